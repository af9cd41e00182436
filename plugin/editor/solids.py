"""The workpiece after each operation as a solid, in the model's own place."""

import math
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import cadquery as cq
import shapely

from razmer.core.errors import RazmerError
from razmer.core.messages import Message
from razmer.core.part import Point, Surface
from razmer.core.process.model import Process
from razmer.core.readers.reading import Reading
from razmer.core.readers.solid import revolve, solid_of, surface_face, surfaces_of
from razmer.core.readers.solid.revolution import ALONG_X
from razmer.core.stages.stage import Stage
from razmer.plugin.editor.model import Model
from razmer.plugin.result import Result

_CRUMB = 1e-3  # mm³
_HAIR = 1e-4  # mm
_STRIDE = 1.5  # mm; a pocket is carried through the stock in moves no longer than this
_MOST_STRIDES = 4
_MOST_MOUTHS = 4
_FEW_FACES = 80  # naming more of them would delay every run


@dataclass(frozen=True)
class _Pocket:
    """Metal that the turned body has and the model lacks. It opens onto `mouths`."""

    solid: cq.Shape
    feature: str | None
    mouths: tuple[tuple[Surface, cq.Face], ...]

    def is_made(self, stage: Stage) -> bool:
        return any(feature.name == self.feature for feature in stage.features)


class Workpiece:
    """Solids are made when they are first asked for: few of them are ever looked at."""

    def __init__(self, model: Model, result: Result | None) -> None:
        self.part, self._exact = model.solid, model.reading.profile
        self.reading = (
            _as_named(model.reading, result.solution.process) if result else model.reading
        )
        self.stages = result.stages if result else ()
        self.placement = self.reading.placement or ALONG_X
        self.origin, self.axis = cq.Vector(self.placement.origin), cq.Vector(self.placement.axis)
        self._solids: dict[int, cq.Shape] = {}
        self._tools: dict[int, list[cq.Shape]] = {}

    def solid(self, index: int) -> cq.Shape:
        """The stage with this index, with the keyways and holes made so far."""
        while index and _same(self.stages[index - 1], self.stages[index]):
            index -= 1
        if index not in self._solids:
            solid: cq.Shape = revolve(self.stages[index].outline, self.placement)
            for tools in self._tools_until(index):
                solid = max(solid.cut(*tools).Solids(), key=lambda s: s.Volume(), default=solid)
            if not solid.isValid():
                raise RazmerError(Message("editor.no_solid"))
            self._solids[index] = solid
        return self._solids[index]

    def removes(self, index: int) -> bool:
        before, after = self.stages[index - 1], self.stages[index]
        modelled = {feature.name for feature in self.reading.features}
        made = {feature.name for feature in after.features if feature not in before.features}
        return bool(after.removals or made & modelled)

    def removed(self, index: int) -> cq.Shape:
        """The metal that an operation takes away."""
        before, after = self.stages[index - 1], self.stages[index]
        if after.features:
            return self.solid(index - 1).cut(self.solid(index))
        chips = shapely.Polygon(before.outline).difference(shapely.Polygon(after.outline))
        sound = chips.buffer(-_HAIR, join_style="mitre").buffer(_HAIR, join_style="mitre")
        rings = []
        for piece in shapely.get_parts(sound):
            if not piece.is_empty:
                outer, *holes = (
                    revolve([Point(z, max(d, 0)) for z, d in ring.coords[:-1]], self.placement)
                    for ring in (piece.exterior, *piece.interiors)
                )
                rings.append(outer.cut(*holes) if holes else outer)
        return cq.Compound.makeCompound(rings)

    def faces(self, names: set[str], stage: Stage | None = None) -> cq.Shape:
        """These surfaces as they are at a stage, or on the finished part."""
        if stage:
            lines = [(edge.start, edge.end) for edge in stage.edges if edge.surface in names]
            lines = [(a, b) for a, b in lines if max(a.d, b.d) > 0 and math.dist(a, b) > 1e-4]
            return cq.Compound.makeCompound(surface_face(line, self.placement) for line in lines)
        found = [face for face, own in self._part_faces if names.intersection(own)]
        return cq.Compound.makeCompound(face.copy() for face in found)

    def spot_on(self, feature: str, up: cq.Vector) -> cq.Vector | None:
        """A place for a leader: the middle of the uppermost of the feature's larger faces."""
        if len(self.part.Faces()) > _FEW_FACES:
            return None
        own = [(face.Area(), face.Center()) for face, names in self._part_faces if feature in names]
        least = 0.9 * max((area for area, _ in own), default=0)
        return max((centre for area, centre in own if area >= least), key=up.dot, default=None)

    def across(self, point: cq.Vector) -> cq.Vector:
        """From the axis to a point."""
        offset = point - self.origin
        return offset - self.axis * offset.dot(self.axis)

    @cached_property
    def _part_faces(self) -> list[tuple[cq.Face, tuple[str, ...]]]:
        return [(face, self._names(face)) for face in self.part.Faces()]

    def _names(self, face: cq.Face) -> tuple[str, ...]:
        with suppress(RazmerError):
            return surfaces_of(face, self.reading)
        return ()

    @cached_property
    def _turned(self) -> cq.Shape:
        return solid_of(self._exact, self.placement)

    @cached_property
    def _pockets(self) -> list[_Pocket]:
        surfaces = {surface.name: surface for surface in self.reading.profile.contour}
        pockets = []
        for solid in self._turned.cut(self.part).Solids():
            if solid.Volume() > _CRUMB:
                named = [(name, face) for face in solid.Faces() for name in self._names(face)]
                owners = Counter(name for name, _ in named if name not in surfaces)
                mouths = tuple((surfaces[name], face) for name, face in named if name in surfaces)
                pockets.append(
                    _Pocket(solid, max(owners, key=owners.__getitem__, default=None), mouths)
                )
        return pockets

    def _tools_until(self, index: int) -> list[list[cq.Shape]]:
        """What cuts the features, in batches. A feature's tool is the same at every stage."""
        stage = self.stages[index]
        if not stage.features or not self._has_pockets:
            return []
        batches: dict[int, list[cq.Shape]] = {}
        for number, pocket in enumerate(self._pockets):
            first = next((s for s in self.stages[: index + 1] if pocket.is_made(s)), None)
            if first:
                if number not in self._tools:
                    self._tools[number] = self._through_stock(pocket, first)
                for turn, tool in enumerate(self._tools[number]):
                    batches.setdefault(turn, []).append(tool)
        return list(batches.values())

    @cached_property
    def _has_pockets(self) -> bool:
        return self._turned.Volume() - self.part.Volume() > _CRUMB

    def _through_stock(self, pocket: _Pocket, stage: Stage) -> list[cq.Shape]:
        """The pocket, and copies moved outwards that open it through the stock left over it."""
        along: dict[int, cq.Vector] = {}
        outwards: list[tuple[cq.Vector, float]] = []
        for surface, face in pocket.mouths:
            if surface.name not in stage.positions:
                continue
            sign, level = surface.side.sign, stage.positions[surface.name]
            stock = sign * (level - surface.z[0] if surface.is_face else (level - surface.d[0]) / 2)
            if stock > 1e-4 and surface.is_face:
                along[sign] = self.axis * (sign * (stock + 0.01))
            elif stock > 1e-4 and (way := self.across(face.Center())).Length > 1e-3:
                _join(outwards, way * (sign * face.Area()), 1.5 * stock + 0.01)
        radial = [way.normalized() * reach for way, reach in outwards]
        radial = radial if len(radial) <= _MOST_MOUTHS else []
        moves = [a + b for a, b in product(_strides([*along.values()]), _strides(radial))][1:]
        moved = (pocket.solid.translate(move).cut(self._turned) for move in moves)
        return [pocket.solid, *(tool for tool in moved if tool.Solids())]


def _as_named(own: Reading, process: Process) -> Reading:
    """The model under the process's names. A planned process states the features itself."""
    named, modelled = process.reading or own, {feature.name for feature in own.features}
    features = named.features or tuple(f for f in process.part.features if f.name in modelled)
    return replace(named, features=features, placement=own.placement)


def _same(a: Stage, b: Stage) -> bool:
    return (a.outline, a.features) == (b.outline, b.features)


def _join(ways: list[tuple[cq.Vector, float]], way: cq.Vector, reach: float) -> None:
    """A seam may part one mouth into two faces; they look nearly the same way."""
    for index, (other, other_reach) in enumerate(ways):
        if other.normalized().dot(way.normalized()) > 0.5:
            ways[index] = other + way, max(reach, other_reach)
            return
    ways.append((way, reach))


def _strides(moves: list[cq.Vector]) -> list[cq.Vector]:
    """No move at all, and then each move in parts."""
    parts = [cq.Vector()]
    for move in moves:
        count = min(math.ceil(move.Length / _STRIDE), _MOST_STRIDES)
        parts += [move * (step / count) for step in range(1, count + 1)]
    return parts
