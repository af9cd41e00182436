"""The process: its file, its checks and the route as values."""
