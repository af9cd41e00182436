"""Reference tables: CSV package data that a shop can override, and the look-ups in them."""

from razmer.core.tables.library import STANDARD, Row, Table, Tables

__all__ = ["STANDARD", "Row", "Table", "Tables"]
