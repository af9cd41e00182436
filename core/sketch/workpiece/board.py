"""Keeps what has been drawn, so that each next thing can be put where the paper is free."""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from typing import TypeVar

from shapely import (
    Geometry,
    LineString,
    MultiLineString,
    box,
    dwithin,
    intersects,
    prepare,
    union_all,
)

from razmer.core.sketch.dimension import primitives
from razmer.core.sketch.geometry import Box, bounds, paths, text_corners
from razmer.core.sketch.model import XY, Circle, Hatch, Item, Polyline, Style, Text
from razmer.core.sketch.workpiece.body import Body
from razmer.core.sketch.workpiece.shapes import grown, strokes

Group = TypeVar("Group", bound=Sequence[Item])

_MARGIN = 0.45  # round lettering
_FOOT = 0.6  # a sign may touch other lines this near the point that it stands on


class Care(Enum):
    """How much a new thing must keep clear of."""

    INSIDE = auto()  # its lettering may lie on metal that is not hatched
    OUTSIDE = auto()  # its lettering keeps off the metal
    APART = auto()  # and its lines cross nothing


class Board:
    def __init__(self, body: Body) -> None:
        self.items: list[Item] = []
        self.boxes: list[Box] = []  # one for each item
        self._lines: list[Geometry] = []
        self._lettering: list[Geometry] = []
        self._symbols: list[Geometry] = []
        self._section, self._metal = body.section, grown(body.metal, -0.1)
        prepare([self._section, self._metal])
        self.add(body.items)

    def add(self, items: Iterable[Item]) -> None:
        listed = list(items)
        self.items += listed
        self.boxes += [bounds([item]) for item in listed]
        lettering, lines = _footprint(listed)
        self._lettering += lettering
        self._lines += map(LineString, lines)

    def add_symbol(self, items: Sequence[Item]) -> None:
        """Add a sign that dimension lines should not run through."""
        self.add(items)
        self._symbols.append(box(*bounds(items).grown(-0.2)))

    def keep_clear(self, start: XY, end: XY) -> None:
        """Let no later line cross this one."""
        self._symbols.append(LineString((start, end)))

    def reserve(self, start: XY, end: XY) -> None:
        """Keep lettering off a line that will be drawn later."""
        self._lines.append(LineString((start, end)))

    def is_free(self, items: Sequence[Item], care: Care, excused: Sequence[XY] = ()) -> bool:
        """`excused` is a point or a line near which the items may touch other lines."""
        lettering, lines = _footprint(items)
        ground = self._section if care is Care.INSIDE else self._metal
        for area in lettering:
            if ground.intersects(area) or _meets(area, self._lines, self._lettering, self._symbols):
                return False
        drawn = MultiLineString(lines)
        if _meets(drawn, self._lettering, self._symbols):
            return False
        if care is not Care.APART:
            return True
        if excused:
            drawn = drawn.difference(LineString([excused[0], *excused]).buffer(_FOOT, quad_segs=2))
        prepare(drawn)
        return not self._metal.intersects(drawn) and not dwithin(drawn, self._lines, 0.2).any()

    def first_free(self, choices: Iterable[Group], care: Care) -> Group | None:
        return next((items for items in choices if self.is_free(items, care)), None)

    def axis(self, left: float, right: float) -> list[Polyline]:
        """The centre line, broken where lettering lies on it."""
        whole = LineString(((left, 0), (right, 0)))
        return strokes(whole.difference(union_all(self._lettering)), Style.CENTRE)


def _meets(shape: Geometry, *groups: list[Geometry]) -> bool:
    prepare(shape)
    return any(group and intersects(shape, group).any() for group in groups)


def _footprint(items: Iterable[Item]) -> tuple[list[Geometry], list[tuple[XY, ...]]]:
    """The boxes of texts and circled numbers, and all other lines."""
    lettering: list[Geometry] = []
    lines: list[tuple[XY, ...]] = []
    for part in primitives(items):
        if isinstance(part, Text):
            lettering.append(box(*Box.around(text_corners(part)).grown(_MARGIN)))
        elif isinstance(part, Circle) and part.style is Style.DIMENSION and not part.filled:
            lettering.append(box(*Box(*part.centre, *part.centre).grown(part.radius + 0.2)))
        elif not isinstance(part, Hatch):
            lines += paths(part)
    return lettering, lines
