"""Reads a turned part from a DXF drawing. The steps are laid out in `reader`."""

from pathlib import Path

from razmer.core.readers.reading import Reading, ReadOptions
from razmer.core.tables.library import STANDARD, Tables

__all__ = ["read_dxf"]

_UNAIDED = ReadOptions()


def read_dxf(path: Path, options: ReadOptions = _UNAIDED, tables: Tables = STANDARD) -> Reading:
    """The profile, sizes and notes of the part that the drawing shows."""
    from razmer.core.readers.dxf.reader import read

    return read(Path(path), options, tables)
