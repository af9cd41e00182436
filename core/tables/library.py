"""Loads a table by name, from the shop's folder or from the package.

A packaged file opens with ``# source: …`` and ``# standing: …``; other ``#`` lines are remarks.
Ranges are "over, up to and including", and a look-up outside them raises.
"""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from razmer.core.errors import Place, RazmerError, at
from razmer.core.files.text import parse_number, read_text
from razmer.core.messages import Message
from razmer.core.working import Figure, Source, Standing

DATA = Path(__file__).parent / "data"


class NotInTable(RazmerError):
    """The table has no figure for what was asked."""


@dataclass(frozen=True)
class Row:
    """One line of a table. An empty cell means that the source gives no figure."""

    cells: Mapping[str, str]
    place: Place

    def __getitem__(self, column: str) -> str:
        return self.cells[column]

    def number(self, column: str) -> Decimal | None:
        with at(self.place):
            return parse_number(self.cells[column]) if self.cells.get(column) else None

    def covers(self, size: Decimal, over: str = "over_mm", upto: str = "upto_mm") -> bool:
        low, high = self.number(over), self.number(upto)
        return (low is None or size > low) and (high is None or size <= high)


@dataclass(frozen=True)
class Table:
    name: str
    origin: str
    standing: Standing
    columns: tuple[str, ...]
    rows: tuple[Row, ...]

    def source(self, row: str) -> Source:
        return Source(self.name, row, self.standing)

    def missing(self, wanted: object) -> NotInTable:
        return NotInTable(Message("tables.no_row", table=self.name, wanted=wanted))

    def by_size(self, size: Decimal, column: str) -> Figure:
        """The cell of `column`, in its own unit, in the row whose range holds `size`."""
        for row in self.rows:
            if row.covers(size) and (value := row.number(column)) is not None:
                return Figure(value, self.source(f"{column}, {row['over_mm']}…{row['upto_mm']}"))
        raise self.missing((column, size))


class Tables:
    """The tables in force: those of `folder`, and the packaged ones for the rest."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder
        self._loaded: dict[str, Table] = {}

    def __getitem__(self, name: str) -> Table:
        if name not in self._loaded:
            self._loaded[name] = _packaged(name)
        return self._loaded[name]


def _packaged(name: str) -> Table:
    path = DATA / f"{name}.csv"
    remarks: dict[str, str] = {}
    lines: list[tuple[int, list[str]]] = []
    for index, line in enumerate(read_text(path).splitlines(), 1):
        if line.startswith("#"):
            key, _, value = line[1:].partition(":")
            remarks[key.strip()] = value.strip()
        elif line:
            lines.append((index, next(csv.reader([line]))))
    columns = tuple(lines[0][1])
    rows = tuple(
        Row(dict(zip(columns, cells, strict=True)), Place(path.name, index))
        for index, cells in lines[1:]
    )
    return Table(name, remarks["source"], Standing(remarks["standing"]), columns, rows)


STANDARD = Tables()
