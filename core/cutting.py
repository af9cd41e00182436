"""The cutting data of each step: D, L, t, i, S, n, V and the machining time."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from razmer.core.chains.solution import Direction, Solution, SolvedStep
from razmer.core.part import Feature, FeatureKind, Part, Side
from razmer.core.process.model import Action
from razmer.core.sizes import exact
from razmer.core.stages.stage import Removal, Stage
from razmer.core.tables import Tables
from razmer.core.tables.clamping import centre_hole
from razmer.core.tables.materials import material_of
from razmer.core.vocabulary import Machine, Method
from razmer.core.working import Source

OVERRUN = 3.0  # mm of approach and overrun in a stroke
TOP_SPEED = 2500  # rev/min; a default speed never asks for more
_CUTTER_TO_FACE = 1.25  # a face mill's diameter over the width that it cuts
_HOLE_TOOLS = ("drilling", "deep-drilling", "core-drilling", "reaming")
_THREAD_DEPTH = 0.6  # of the pitch


@dataclass(frozen=True)
class CuttingData:
    """Millimetres and minutes. What is unknown is None."""

    diameter: float | None  # D: of the workpiece where it turns, otherwise of the tool
    length: float | None  # L: the stroke
    stock: float | None  # the greatest allowance, per side
    depth: float | None  # t: of one pass
    passes: int | None  # i
    feed: float | None  # S, mm a revolution
    rpm: float | None  # n
    speed: float | None  # V, m/min
    time: float | None  # To = L·i / (n·S)
    defaults: tuple[str, ...] = ()  # which of "feed", "speed" and "passes" are defaults
    sources: tuple[Source, ...] = ()


@dataclass(frozen=True)
class _Path:
    diameter: float | None = None
    length: float | None = None
    stock: float | None = None
    repeats: int = 1
    pitch: float | None = None


def find_cuts(solution: Solution, stages: Sequence[Stage]) -> Mapping[tuple[str, int], CuttingData]:
    """By the number of the operation and of the step, for each step that removes metal."""
    part, tables = solution.process.part, solution.process.settings.tables
    removals = {stage.operation.number: stage.removals for stage in stages if stage.operation}
    cuts = {}
    for solved in solution.steps:
        if solved.step.method:
            key = solved.operation.number, solved.step.number
            path = _path(solution, solved, removals.get(key[0], {}).get(key[1]))
            cuts[key] = _data(solved, path, part, tables)
    return cuts


def _path(solution: Solution, solved: SolvedStep, removal: Removal | None) -> _Path:
    part, step, link = solution.process.part, solved.step, solved.allowance
    if step.action is Action.CENTRE:
        if part.profile is None:
            return _Path()
        hole = centre_hole(solution.process.settings.tables, exact(part.profile.diameter))
        return _Path(float(hole.pilot), float(hole.depth), float(hole.pilot) / 2)
    if feature := part.feature(step.target):
        return _feature_path(part, feature)
    stock = None
    if link:
        stock = float(link.max) / (2 if link.direction is Direction.DIAMETRAL else 1)
    surface = part.by_name[step.target]
    if removal is None:
        ends = [d.end for d in solved.dimensions if d.end and surface.is_cylinder]
        return _Path(solution.positions[ends[0]] if ends else None, None, stock)
    along, across = removal.z[1] - removal.z[0], (removal.d[1] - removal.d[0]) / 2
    if surface.is_face and step.method and step.method.family == "milling":
        cutter = round(_CUTTER_TO_FACE * removal.d[1], -1) or 10
        return _Path(cutter, removal.d[1] + cutter / 2, stock or along)
    if step.machine is Machine.SURFACE_GRINDER:  # the table travels, and nothing turns
        return _Path(None, removal.d[1], stock or along)
    if step.method and step.method.family in _HOLE_TOOLS and solved.dimensions:
        return _Path(float(solved.dimensions[0].size.nominal), along, stock or across)
    if surface.is_face and link:
        return _Path(removal.d[1], across, stock)
    if step.method in (Method.GROOVING, Method.PARTING, Method.CHAMFERING):
        return _Path(removal.d[1], across, along)
    return _Path(removal.d[1], along, stock or across)


def _feature_path(part: Part, feature: Feature) -> _Path:
    extent = feature.z[1] - feature.z[0] if feature.z else None
    surface = part.by_name.get(feature.on or "")
    if feature.kind in (FeatureKind.CROSS_HOLE, FeatureKind.HOLE_CIRCLE):
        if feature.kind is FeatureKind.CROSS_HOLE:
            extent = surface.d[1] if surface and surface.points else None
        radius = feature.diameter / 2 if feature.diameter else None
        return _Path(feature.diameter, feature.depth or extent, radius, feature.count)
    if feature.kind is FeatureKind.THREAD:
        stock = _THREAD_DEPTH * feature.pitch if feature.pitch else None
        return _Path(feature.diameter, extent, stock, pitch=feature.pitch)
    if feature.kind is FeatureKind.TEETH:
        tall = (
            (feature.diameter - feature.circle) / 2 if feature.diameter and feature.circle else None
        )
        return _Path(None, extent, tall)
    inside = surface is not None and surface.side is Side.IN
    cutter = None if inside else feature.width
    return _Path(cutter, extent, feature.depth, feature.count)


def _data(solved: SolvedStep, path: _Path, part: Part, tables: Tables) -> CuttingData:
    step, table = solved.step, tables["cutting-defaults"]
    row = next((row for row in table.rows if row["method"] == step.method), None)
    usual = {key: row.number(key) if row else None for key in ("feed", "speed", "depth_mm")}
    feed = float(step.feed or path.pitch or usual["feed"] or 0) or None
    speed = float(step.speed or usual["speed"] or 0) or None
    given = {"feed": step.feed or path.pitch, "speed": step.speed}
    defaults = tuple(key for key, value in given.items() if not value and usual[key])
    if step.passes is None and usual["depth_mm"]:
        defaults += ("passes",)
    sources = [table.source(str(step.method))] if defaults else []
    if speed and "speed" in defaults and not (step.method and step.method.abrasive):
        factors, group = tables["cutting-materials"], material_of(tables, part.material).group
        factor = next((r.number("factor") for r in factors.rows if r["group"] == group), None)
        speed *= float(factor or 1)
        sources.append(factors.source(group))
    rpm = None
    if speed and path.diameter:
        rpm = max(float(round(1000 * speed / (math.pi * path.diameter))), 1.0)
        if "speed" in defaults:
            rpm = min(float(f"{rpm:.2g}"), TOP_SPEED)
            speed = math.pi * path.diameter * rpm / 1000
    passes = step.passes
    if passes is None and path.stock:
        passes = math.ceil(path.stock / float(usual["depth_mm"] or path.stock) - 1e-9)
    length = path.length + OVERRUN if path.length else None
    time = None
    if length and passes and feed and rpm:
        time = length * passes * path.repeats / (rpm * feed)
    depth = path.stock / passes if path.stock and passes else None
    return CuttingData(
        path.diameter,
        length,
        path.stock,
        depth,
        passes,
        feed,
        rpm,
        speed,
        time,
        defaults,
        tuple(sources),
    )
