"""Finds, on one side of a view, the cells inside the outline that may be bores and recesses."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely

from razmer.core.readers.dxf.linework import Path, bridges, cells_of, merged, on_side, spans
from razmer.core.readers.dxf.plane import Mapping2D, Shape, groups_of, points_of, polygons_in
from razmer.core.readers.dxf.sheet import Pen, Stroke, StrokeIndex
from razmer.core.readers.dxf.view import View

_OUTSIDE = -1
_FLIP = Mapping2D(0, 1)


@dataclass(frozen=True)
class Hollow:
    """A space that is open to the outside and has something above it."""

    shape: Shape
    on_axis: bool
    cut: tuple[tuple[float, float], ...]  # where hatching lies right on its roof
    under_hatching: bool
    hidden: bool  # drawn dashed
    unclosed: bool  # no line is drawn across its mouth
    through: bool
    crossed: bool  # an edge of the outside runs over it, which a section would not show
    radii: tuple[float, ...]  # of its level roofs


@dataclass(frozen=True)
class _Border:
    start: complex
    end: complex
    beyond: int  # the neighbouring cell

    @property
    def is_roof(self) -> bool:
        return self.end.real < self.start.real  # cells run anticlockwise

    @property
    def z(self) -> tuple[float, float]:
        return min(self.start.real, self.end.real), max(self.start.real, self.end.real)


class Side:
    """One side of a view, turned upward and cut into cells."""

    def __init__(self, view: View, side: int) -> None:
        self.view, self.outline = view, view.outlines[side]
        self.hatching = view.hatching if side > 0 else view.hatching.moved(_FLIP)
        self.hidden = on_side(view.hidden, side)
        self.edges = self._edges_across()
        self.paths = self._paths()
        shape = self.outline.shape
        shapely.prepare(shape)
        self.cells = [
            shapely.geometry.polygon.orient(cell)
            for cell in cells_of(self.paths, view.grid)
            if shape.contains(cell.point_on_surface())
        ]
        self._borders = self._find_borders()
        self._hatched = [self._hatched_share(cell) for cell in self.cells]

    def _edges_across(self) -> list[float]:
        """Where a line runs from the axis to the outline: a shoulder seen from outside."""
        view, columns = self.view, defaultdict(list)
        for line in self.outline.lines:
            if line.upright:
                columns[round(line.start.real / view.snap)].append(line)
        found = []
        inner = self.outline.shape.buffer(-view.snap)
        for lines in columns.values():
            z = lines[0].start.real
            low, high = spans((line.y for line in lines), view.gap)[0]
            inside = shapely.contains_xy(inner, z, min(high / 2, 4 * view.snap))
            if low <= view.gap and inside and not shapely.contains_xy(inner, z, high + view.snap):
                found.append(z)
        return found

    def _paths(self) -> list[Path]:
        view = self.view
        rings = [
            Stroke(pair, Pen())
            for part in polygons_in(self.outline.shape)
            for pair in pairwise(points_of(part.exterior))
        ]
        lines = [
            line
            for line in self.outline.lines
            if not (
                line.upright
                and any(abs(line.start.real - z) < view.snap for z in self.edges)
                and self._below_outline(line)
            )
        ] + self.hidden
        paths: list[Path] = [line.points for line in (*lines, *rings)]
        if self.hidden:
            paths += bridges([*lines, *rings], view.gap, view.grid)
        index = StrokeIndex([*lines, *rings])
        for z in self.edges:  # a bore's step may hide behind a shoulder's line
            ends = sorted(
                {
                    p.imag
                    for line in lines
                    for p in (line.start, line.end)
                    if abs(p.real - z) < view.gap
                    and p.imag > 0
                    and not line.upright
                    and len(index.near(p, view.snap)) == 1
                }
            )
            ends = [0.0] * (len(ends) % 2) + ends
            for low, high in zip(ends[::2], ends[1::2], strict=True):
                paths.append((complex(z, low), complex(z, high)))
                paths += [(complex(z - view.gap, r), complex(z + view.gap, r)) for r in (low, high)]
        return paths

    def _below_outline(self, line: Stroke) -> bool:
        column = shapely.LineString(
            [(line.start.real, 0), (line.start.real, line.y[0] + self.view.snap)]
        )
        return bool(line.y[0] < self.view.gap or column.within(self.outline.shape))

    def _find_borders(self) -> list[list[_Border]]:
        sides = [
            [
                pair
                for ring in (cell.exterior, *cell.interiors)
                for pair in pairwise(points_of(ring))
            ]
            for cell in self.cells
        ]
        owners = {pair: index for index, pairs in enumerate(sides) for pair in pairs}
        return [[_Border(a, b, owners.get((b, a), _OUTSIDE)) for a, b in pairs] for pairs in sides]

    def _hatched_share(self, cell: Shape) -> float:
        if not self.hatching:
            return 0.0
        core = cell.buffer(-max(2 * self.view.snap, self.view.gap / 4))
        if core.is_empty:
            return float(self.hatching.area_in(cell) > 0.5 * cell.area)
        return float(self.hatching.area_in(core) / core.area)

    def _wide(self, index: int) -> Iterator[_Border]:
        return (b for b in self._borders[index] if b.z[1] - b.z[0] > 4 * self.view.grid)

    def _on_axis(self, index: int) -> bool:
        return any(b.start.imag == b.end.imag == 0 for b in self._wide(index))

    def _roofed(self, index: int) -> bool:
        """Whether the cell is unhatched, with more of the view above it and below it."""
        exposed = sum(
            b.z[1] - b.z[0]
            for b in self._wide(index)
            if b.beyond == _OUTSIDE and (b.start.imag or b.end.imag)
        )
        return exposed <= self.view.snap and self._hatched[index] < 0.08

    def hollows(self) -> list[Hollow]:
        roofed = [i for i in range(len(self.cells)) if self._roofed(i)]
        bores = {i for i in roofed if self._on_axis(i)}
        # What lies right on a bore is a keyway or a thread, not a recess.
        recesses = {
            i
            for i in roofed
            if i not in bores
            and not any(b.beyond in bores and not b.is_roof for b in self._wide(i))
        }
        found = [
            self._hollow(run, True)
            for run in self._runs(bores, sideways_only=False)
            if self._mouths(run, set())
        ]
        for run in self._runs(recesses, sideways_only=True):
            if len(self._mouths(run, bores)) == 1:
                found.append(self._hollow(run, False))
        return found

    def _runs(self, cells: set[int], sideways_only: bool) -> list[list[int]]:
        order = sorted(cells)
        links = [
            (position, order.index(b.beyond))
            for position, i in enumerate(order)
            for b in self._borders[i]
            if b.beyond in cells and not (sideways_only and b.z[1] - b.z[0] > 4 * self.view.grid)
        ]
        return [[order[k] for k in group] for group in groups_of(len(order), links)]

    def _mouths(self, run: Sequence[int], open_cells: set[int]) -> set[bool]:
        """The ways in which the run opens to the outside: True is to the right."""
        return {
            b.end.imag > b.start.imag
            for i in run
            for b in self._borders[i]
            if (b.beyond == _OUTSIDE or b.beyond in open_cells)
            and abs(b.end.imag - b.start.imag) > self.view.snap
        }

    def _hollow(self, run: Sequence[int], on_axis: bool) -> Hollow:
        view, shape = self.view, merged([self.cells[i] for i in run])
        low, _, high, top = shape.bounds
        roofs = [b for i in run for b in self._wide(i) if b.is_roof and b.beyond not in run]
        cut = [b.z for b in roofs if b.beyond != _OUTSIDE and self._hatched[b.beyond] > 0]
        dashes = StrokeIndex(self.hidden)
        dashed = sum(
            b.z[1] - b.z[0] for b in roofs if dashes.near((b.start + b.end) / 2, view.snap)
        )
        knife = any(  # its roof runs out on the outline itself, as a thread's line on a chamfer
            b.start.imag == b.end.imag and self._on_slope(p)
            for b in roofs
            for p in (b.start, b.end)
        )
        return Hollow(
            shape,
            on_axis,
            tuple(spans(cut, view.snap)),
            self.hatching.in_box((low + view.snap, high - view.snap), (top / 2, view.radius)),
            hidden=dashed > 0.5 * (high - low),
            unclosed=any(min(abs(z - low), abs(z - high)) < view.snap for z in self.outline.mouths),
            through=len(self._mouths(run, set())) == 2 and not knife,
            crossed=knife or any(low - view.snap < z < high + view.snap for z in self.edges),
            radii=tuple(sorted({b.start.imag for b in roofs if b.start.imag == b.end.imag})),
        )

    def _on_slope(self, point: complex) -> bool:
        return not shapely.intersects_xy(
            self.outline.shape, point.real, point.imag + 3 * self.view.snap
        )
