"""Sizes, parts, processes, chains and drawings. Imports no other Razmer package."""
