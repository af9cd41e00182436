"""The public Python API, the command line and CQ-editor."""
