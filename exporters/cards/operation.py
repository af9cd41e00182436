"""The operation card, GOST 3.1404 forms 3 and 2a, and the sketch card, GOST 3.1105."""

from collections.abc import Iterator, Sequence

from razmer.core.cards.content import machining_time
from razmer.core.cards.model import BlankFacts, CardStep, Entry, OperationCard, Phrase
from razmer.core.cutting import CuttingData
from razmer.core.messages import Language, number, text
from razmer.core.sketch.model import Drawing, Item
from razmer.exporters.cards.cells import LINE, ROW, Cell, across, boxed
from razmer.exporters.cards.frame import OPERATION, SKETCH, Frame, Page, captions
from razmer.exporters.cards.rows import FULL, MARGIN, Row, body, paginate, rows_of

HEADERS = {
    "work": (78.0, 65.0, 28.6, 10.4, 18.2, 54.6, 18.2, 13.0),
    "machine": (78.0, 65.0, 18.2, 20.8, 18.2, 20.8, 65.0),
}
CUTTING = (109.2, 18.2, 28.6, 23.4, 13.0, 15.6, 26.0, 18.2, 20.8)
STEP = (234.0, 18.2, 20.8)
_ROWS = 13, 17
_BOTTOM = 17.0


def operation_pages(frame: Frame, card: OperationCard, blank: BlankFacts) -> list[Page]:
    language = frame.language
    header, overflow = _header(frame, card, blank)
    blocks = [rows_of("", FULL, [words]) for words in overflow]
    blocks += [_step(step, index, language) for index, step in enumerate(card.steps, 1)]
    sheets = paginate(blocks, *_ROWS)
    totals = machining_time(card.cuts, language), blank.mass, blank.part_mass
    labels = [text("cards.letter_cutting", language), *captions("captions_cutting", language)]
    pages = []
    for index, rows in enumerate(sheets):
        count = _ROWS[index > 0]
        top = _BOTTOM + count * ROW
        items = (
            *(() if index else header),
            *boxed(across((MARGIN, *CUTTING), top + LINE, LINE), labels),
            *body(rows, top, count),
        )
        marked = any(row.defaults for row in rows) or (not index and _any_default(totals))
        note = text("cards.footnote", language) if marked else ""
        pages.append(
            Page(OPERATION, index + 1, len(sheets), items, _BOTTOM, card.operation.number, note)
        )
    return pages


def sketch_pages(sketches: Sequence[Drawing], operation: str) -> list[Page]:
    return [
        Page(SKETCH, index, len(sketches), (), _BOTTOM, operation, sketch=sketch)
        for index, sketch in enumerate(sketches, 1)
    ]


def _header(frame: Frame, card: OperationCard, blank: BlankFacts) -> tuple[list[Item], list[str]]:
    """The two bands of form 3, and the texts that must go on in the body."""
    language, operation = frame.language, card.operation
    time = machining_time(card.cuts, language).marked
    values = {
        "work": [
            card.name,
            frame.analysis.solution.process.part.material,
            card.hardness,
            text("cards.kg", language) if blank.part_mass.text or blank.mass.text else "",
            blank.part_mass.marked,
            blank.profile,
            blank.mass.marked,
            "",
        ],
        "machine": [card.equipment, operation.program, time, "", "", "", operation.coolant],
    }
    items: list[Item] = []
    overflow, top = [], OPERATION.head_bottom(True)
    for key, widths in HEADERS.items():
        labels = captions(f"captions_{key}", language)
        cells: list[Cell] = across(widths, top - LINE, ROW)
        items += (*boxed(across(widths, top, LINE), labels), *boxed(cells, values[key]))
        entries = zip(labels, values[key], cells, strict=True)
        overflow += [f"{label}: {words}" for label, words, cell in entries if not cell.holds(words)]
        top -= LINE + ROW
    return items, overflow


def _any_default(entries: Sequence[Entry]) -> bool:
    return any(entry.default and entry.text for entry in entries)


def _step(step: CardStep, index: int, language: Language) -> list[Row]:
    """Lines O, T and R: the step, its tooling and its cutting data."""
    time = machining_time(step.cuts, language)
    minutes = text("cards.time", language, minutes=time.marked) if time.text else ""
    cells: list[str | Phrase] = [(f"{index}. {step.phrase[0]}", *step.phrase[1:]), minutes]
    rows = rows_of(text("cards.letter_step", language), STEP, cells, defaults=time.default)
    if step.tooling:
        tooling = step.tooling_text
        letter = text("cards.letter_tooling", language)
        rows += rows_of(letter, FULL, [tooling], defaults=_any_default(step.tooling))
    for cut in step.cuts:
        if any(figures := list(_figures(cut, language))):
            letter = text("cards.letter_cutting", language)
            rows += rows_of(letter, CUTTING, ["", "", *figures], defaults=bool(cut.defaults))
    return rows


def _figures(cut: CuttingData, language: Language) -> Iterator[str]:
    """D, L, t, i, S, n and V."""
    speed = "speed" in cut.defaults
    for value, places, default in (
        (cut.diameter, 1, False),
        (cut.length, 1, False),
        (cut.depth, 2 if (cut.depth or 0) >= 0.1 else 3, "passes" in cut.defaults),
        (cut.passes, 0, "passes" in cut.defaults),
        (cut.feed, 3, "feed" in cut.defaults),
        (cut.rpm, 0, speed),
        (cut.speed, 0 if speed and (cut.speed or 0) >= 10 else 1, speed),
    ):
        yield Entry(number(value, language, places) if value else "", default).marked
