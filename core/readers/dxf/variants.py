"""The table of variants, which gives values to the sizes that are printed as letters."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from razmer.core.errors import RazmerError
from razmer.core.files.text import fold, latin
from razmer.core.messages import Message
from razmer.core.readers.dxf.notation import Label, read_label
from razmer.core.readers.dxf.sheet import Text

_HEADING = re.compile(r"∅? ?([^\W\d_]\d?)(?: ?[,(] ?\w{2}\)?| ?[±+-].*)?")
_MAX_HEADINGS = 30
_PITCH = 6.0  # text heights; rows lie closer than this


@dataclass(frozen=True)
class Row:
    name: str
    values: Mapping[str, Label]


@dataclass
class Variants:
    rows: Sequence[Row]
    wanted: str | None
    chosen: Row | None = None

    def values(self, drawn: Mapping[str, float], warnings: list[Message]) -> dict[str, Label]:
        """By letter: the wanted row's sizes, or those of the row that is drawn."""
        names = [row.name for row in self.rows]
        if self.wanted is not None:
            self.chosen = self._named(self.wanted)
        elif self.rows:
            self.chosen = min(self.rows, key=lambda row: round(_miss(row, drawn), 2))
            warnings.append(Message("dxf.variant_taken", name=self.chosen.name, names=names))
        return dict(self.chosen.values) if self.chosen else {}

    def _named(self, wanted: str) -> Row:
        if not self.rows:
            raise RazmerError(Message("dxf.no_variants"))
        typed = fold(wanted).strip("- ")
        for row in self.rows:
            name = fold(row.name)
            if typed in (name.strip("- "), f"{fold(self.rows[0].name)}{name}"):
                return row
        for row in self.rows:
            suffix = re.search(r"-\s*(\d+)$", row.name)
            if typed.isdecimal() and suffix and int(suffix[1]) == int(typed[:9]):
                return row
        raise RazmerError(
            Message("dxf.no_such_variant", name=wanted[:40], names=[row.name for row in self.rows])
        )

    def number(self, base: str) -> str:
        """The chosen variant's drawing number."""
        name = self.chosen.name if self.chosen else ""
        if name.startswith("-") and len(name) > 1 and base:
            return base + name.replace(" ", "")
        return name if base and name.startswith(base) else base


def _miss(row: Row, drawn: Mapping[str, float]) -> float:
    return sum(
        abs(float(label.nominal or 0) - drawn[letter])
        for letter, label in row.values.items()
        if letter in drawn
    )


def find_variants(texts: Sequence[Text], letters: set[str], wanted: str | None) -> Variants:
    """A heading that is one of the letters, with sizes under it or to its right."""
    known = {latin(letter): letter for letter in sorted(letters)}
    matches = ((text, _HEADING.fullmatch(text.words)) for text in texts)
    headings = [(known[latin(m[1])], text) for text, m in matches if m and latin(m[1]) in known]
    for way in (-1j, 1):
        found = ((k, text, _column(text, texts, way)) for k, text in headings[:_MAX_HEADINGS])
        columns = {letter: (text, cells) for letter, text, cells in found if cells}
        if columns:
            return Variants(_rows(columns, texts, way), wanted)
    return Variants((), wanted)


def _place(text: Text, origin: Text, way: complex) -> complex:
    """How far `text` lies from `origin` along `way`, and (the imaginary part) beside it."""
    return (text.centre - origin.centre) / origin.direction / way / origin.height


def _column(heading: Text, texts: Sequence[Text], way: complex) -> list[Text]:
    def in_line(text: Text) -> bool:
        room = (text.width + heading.width) / 2 / heading.height + 1 if way == -1j else 0.6
        return _place(text, heading, way).real > 0.5 and abs(_place(text, heading, way).imag) < room

    cells, last = [], 0.0
    for text in sorted(filter(in_line, texts), key=lambda t: _place(t, heading, way).real):
        label, place = read_label(text.words), _place(text, heading, way).real
        if (
            label is None
            or label.nominal is None
            or place - last > _PITCH * (1 if way == -1j else 2.5)
        ):
            break
        cells.append(text)
        last = place
    return cells


def _rows(
    columns: Mapping[str, tuple[Text, list[Text]]], texts: Sequence[Text], way: complex
) -> list[Row]:
    _, leading = max(columns.values(), key=lambda column: len(column[1]))
    back = -1 if way == -1j else 1j  # towards the rows' names
    cells = {text for _, column in columns.values() for text in column}
    rows = []
    for index, cell in enumerate(leading):
        values = {}
        for letter, (_, column) in columns.items():
            same = min(column, key=lambda t: abs(_place(t, cell, way).real))
            if label := read_label(same.words):
                values[letter] = label
        beside = sorted(
            (place.real, i)
            for i, t in enumerate(texts)
            if (place := _place(t, cell, back)).real > 0
            and abs(place.imag) < (0.7 if way == -1j else 3)
        )
        chain = [
            i for k, (far, i) in enumerate(beside) if far < 18 * (k + 1) and texts[i] not in cells
        ]
        name = texts[chain[-1]].words if chain else str(index + 1)
        rows.append(Row(name, values))
    return rows
