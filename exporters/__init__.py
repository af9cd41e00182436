"""DXF, PDF, JSON and CSV writers. They compute nothing."""
