"""Operation sketches: the workpiece after an operation, with the sizes that it holds."""

import math
from dataclasses import replace
from itertools import groupby

from razmer.core.chains.solution import Solution
from razmer.core.messages import Language, text
from razmer.core.sketch.model import Drawing
from razmer.core.sketch.workpiece.layout import lay_out
from razmer.core.sketch.workpiece.sheet import HEIGHT, WIDTH, Sheet, sheet_of
from razmer.core.sketch.workpiece.subject import Subject
from razmer.core.sketch.workpiece.view import view_of
from razmer.core.stages.stage import Stage

_ROOM = 215.0, 96.0  # the most paper that the workpiece itself takes
_LEAST_ROOM = 90.0, 30.0
_ATTEMPTS = 5
_MOST_SIZES = 28  # on one card; more are not even tried


def operation_sketch(solution: Solution, stage: Stage, language: Language) -> Drawing:
    """The whole sketch as one drawing: 280 × 135 mm, or larger where that cannot hold it."""
    subject = _subject(solution, stage, language)
    if len(subject.dimensions) <= _MOST_SIZES and (sheet := _on_field(subject)).fits:
        return sheet.drawing
    return _sheet(subject, *_ROOM)[0].drawing


def operation_sketches(solution: Solution, stage: Stage, language: Language) -> tuple[Drawing, ...]:
    """The sketch on as many fields of 280 × 135 mm as its sizes need, each size on one of them.

    A sheet is larger only where the workpiece with a single step's sizes does not fit.
    """
    return tuple(_split(_subject(solution, stage, language)))


def fits_field(drawing: Drawing) -> bool:
    return drawing.width <= WIDTH and drawing.height <= HEIGHT


def _subject(solution: Solution, stage: Stage, language: Language) -> Subject:
    return Subject(solution, stage, solution.dimensions_of(stage.operation), language)


def _split(subject: Subject) -> list[Drawing]:
    steps = [tuple(sizes) for _, sizes in groupby(subject.dimensions, lambda d: d.step or d.name)]
    if len(subject.dimensions) <= _MOST_SIZES or len(steps) < 2:
        sheet = _on_field(subject)
        if sheet.fits or len(steps) < 2 or not _on_field(replace(subject, dimensions=())).fits:
            return [sheet.drawing]
    middle = math.ceil(len(steps) / 2)
    return [
        drawing
        for half in (steps[:middle], steps[middle:])
        for drawing in _split(replace(subject, dimensions=sum(half, ())))
    ]


def _on_field(subject: Subject) -> Sheet:
    """Shrink the workpiece by what the sheet overflows, until it fits or can shrink no more."""
    width, height = _ROOM
    for _ in range(_ATTEMPTS):
        sheet, drawn_width, drawn_height = _sheet(subject, width, height)
        before = width, height
        if sheet.width > WIDTH:
            width = max(min(width, drawn_width) - (sheet.width - WIDTH) - 3, _LEAST_ROOM[0])
        if sheet.height > HEIGHT:
            height = max(min(height, drawn_height) - (sheet.height - HEIGHT) - 2, _LEAST_ROOM[1])
        if (width, height) == before:
            break
    return sheet


def _sheet(subject: Subject, width: float, height: float) -> tuple[Sheet, float, float]:
    view = view_of(subject, width, height)
    return sheet_of(subject, lay_out(view), _title(subject)), view.box.width, view.box.height


def _title(subject: Subject) -> str:
    operation = subject.stage.operation
    if operation is None:
        return text("sketch.blank", subject.language)
    number = text("sketch.operation", subject.language, number=operation.number)
    return f"{number}. {operation.name}" if operation.name else number
