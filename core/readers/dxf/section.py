"""Decides which cells of a view are metal, from both sides of the axis together.

A keyway or a flat takes metal from one side only, so the part is all that either side covers,
less the hollows that the sides agree on. A hatched side outvotes one seen from outside.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from razmer.core.errors import RazmerError
from razmer.core.messages import Message
from razmer.core.part import Feature, FeatureKind
from razmer.core.readers.dxf.holes import Known
from razmer.core.readers.dxf.hollows import Hollow, Side
from razmer.core.readers.dxf.linework import Path, cells_of, merged
from razmer.core.readers.dxf.plane import Shape, polygons_in
from razmer.core.readers.dxf.view import View


@dataclass(frozen=True)
class Section:
    metal: Shape
    slots: tuple[Feature, ...]


def section_of(view: View, known: Known, warnings: list[Message]) -> Section:
    sides = [Side(view, side) for side in view.sides if not view.outlines[side].shape.is_empty]
    if not sides:
        raise RazmerError(Message("dxf.no_view"))
    judge = _Judge(view, sides, known)
    paths: list[Path] = [path for side in sides for path in side.paths]
    for z in {z for hollows in judge.hollows for h in hollows for span in h.cut for z in span}:
        paths.append((complex(z, 0), complex(z, view.radius)))
    cells = [cell for cell in cells_of(paths, view.grid) if judge.is_metal(cell.point_on_surface())]
    pieces = sorted(polygons_in(merged(cells)), key=lambda piece: -piece.area)
    if not pieces:
        raise RazmerError(Message("dxf.no_view"))
    for piece in pieces[1:]:
        low, _, high, top = piece.bounds
        if piece.area > 0.1 * pieces[0].area:
            raise RazmerError(Message("dxf.falls_apart", start=low, end=high))
        if piece.area > view.gap**2:
            warnings.append(Message("dxf.lines_unused", places=[place(low, high, top)]))
    if any(side.outline.was_open for side in sides) and any(side.outline.mouths for side in sides):
        warnings.append(Message("dxf.outline_closed"))
    if judge.unhatched:
        warnings.append(Message("dxf.no_hatching"))
    return Section(shapely.Polygon(pieces[0].exterior), tuple(judge.slots))


def place(low: float, high: float, radius: float) -> Message:
    return Message("dxf.place", start=round(low, 2), end=round(high, 2), d=round(2 * radius, 2))


class _Judge:
    def __init__(self, view: View, sides: Sequence[Side], known: Known) -> None:
        self._view, self._sides, self._known = view, sides, known
        self.unhatched = False  # visible lines alone were taken for a bore
        self.slots: dict[Feature, None] = {}
        self.hollows = [[h for h in side.hollows() if self._plausible(h, side)] for side in sides]
        self._bodies = [self._body(side) for side in sides]

    def _body(self, side: Side) -> Shape:
        """The side's outline, less the cells that a sign or a stray line closes on it."""
        others = [other for other in self._sides if other is not side]
        if not others:
            return side.outline.shape
        other, snap = others[0], self._view.snap
        low, _, high, _ = other.outline.shape.bounds
        paths = [line.points for line in side.outline.lines]
        paths.append((complex(self._view.box.x[0] - snap), complex(self._view.box.x[1] + snap)))
        strays = [
            cell
            for cell in cells_of(paths, self._view.grid)
            if cell.bounds[1] > snap
            and cell.intersection(other.outline.shape).area < 0.01 * cell.area
            and not side.hatching.area_in(cell.buffer(-2 * snap)) > 0
            and (not other.outline.was_open or low < cell.centroid.x < high)
        ]
        return side.outline.shape.difference(merged(strays)) if strays else side.outline.shape

    def _dimensioned(self, hollow: Hollow) -> bool:
        slack = 2 * self._view.snap
        return any(abs(r - known) < slack for r in hollow.radii for known in self._known.turned)

    def _plausible(self, hollow: Hollow, side: Side) -> bool:
        view = self._view
        if hollow.cut or hollow.hidden or len(view.sides) == 1:
            return True
        if not hollow.on_axis:
            return not view.hatching and not hollow.crossed
        if hollow.under_hatching or self._dimensioned(hollow) or hollow.through:
            return True
        if hollow.unclosed and side.edges and len(hollow.radii) == 1:
            low, _, high, top = hollow.shape.bounds
            self.slots[Feature(FeatureKind.SLOT, (low, high), width=2 * top, depth=high - low)] = (
                None
            )
            return False
        return hollow.unclosed or not (hollow.crossed or view.hatching)

    def is_metal(self, point: Shape) -> bool:
        if not any(body.contains(point) for body in self._bodies):
            return False
        found = [next((h for h in hs if h.shape.contains(point)), None) for hs in self.hollows]
        hollows = [hollow for hollow in found if hollow]
        if not hollows:
            return True
        z = point.x
        # A recess whose mouth has no line across it lies outside its side's outline.
        empty = [
            h is not None or not body.contains(point)
            for h, body in zip(found, self._bodies, strict=True)
        ]
        cut = [
            any(low < z < high for h in hs if h.on_axis for low, high in h.cut)
            for hs in self.hollows
        ]
        if any(cut) and any(h.on_axis for h in hollows):
            return not all(e for e, is_cut in zip(empty, cut, strict=True) if is_cut)
        if not all(empty) and not self._half_section(hollows[0], self._sides[empty.index(False)]):
            return True
        plain = not any(
            h.cut or h.under_hatching or h.hidden or h.unclosed or self._dimensioned(h)
            for h in hollows
        )
        self.unhatched |= plain
        return False

    def _half_section(self, hollow: Hollow, other: Side) -> bool:
        """Whether a hollow that one side shows stands, because the other is seen from outside."""
        low, _, high, _ = hollow.shape.bounds
        snap = self._view.snap
        if other.hatching.in_box((low + snap, high - snap), (snap, self._view.radius)):
            return False
        theirs = self.hollows[self._sides.index(other)]
        if not hollow.cut and any(h.shape.intersection(hollow.shape).area > 0 for h in theirs):
            return False
        if hollow.cut or (hollow.on_axis and hollow.under_hatching):
            return True
        return hollow.on_axis and (
            self._dimensioned(hollow) or (hollow.through and not hollow.hidden)
        )
