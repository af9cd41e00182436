"""The workpiece as it is after each operation."""
