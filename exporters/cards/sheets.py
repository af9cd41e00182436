"""The order of the set: the route card, the blank's sketch, then each operation's cards."""

from collections.abc import Iterator

from razmer.core.cards.content import cards_of
from razmer.core.messages import text
from razmer.core.process.model import OperationKind
from razmer.exporters.analysis import Analysis, sketch_files
from razmer.exporters.cards.frame import Frame, Page, Sheet
from razmer.exporters.cards.operation import operation_pages, sketch_pages
from razmer.exporters.cards.route import route_pages
from razmer.exporters.sketches import Sketches

Bookmarks = list[tuple[int, str]]


def card_sheets(analysis: Analysis, sketches: Sketches | None = None) -> Iterator[Sheet]:
    frame, place = Frame(analysis), 0
    for pages, bookmarks in _cards(frame, sketches or Sketches(analysis)):
        for page in pages:
            place += 1
            yield frame.sheet(page, place, bookmarks if page.number == 1 else ())


def _cards(frame: Frame, sketches: Sketches) -> Iterator[tuple[list[Page], Bookmarks]]:
    analysis, language = frame.analysis, frame.language
    solution, stages = analysis.solution, analysis.stages
    cards, sketched = cards_of(solution, stages, analysis.cuts, language), sketch_files(solution)
    yield route_pages(frame, cards), [(0, text("cards.route", language))]
    if stages:
        yield sketch_pages(sketches.sheets(0), ""), [(0, text("cards.blank", language))]
    for index, card in enumerate(cards.operations, 1):
        number = card.operation.number
        bookmarks = [(0, f"{number} {card.name}".strip()), (1, text("cards.operation", language))]
        yield operation_pages(frame, card, cards.blank), bookmarks
        if number in sketched or (stages and card.operation.kind is OperationKind.INSPECTION):
            pages = sketch_pages(sketches.sheets(index), number)
            yield pages, [(1, text("cards.sketch", language))]
