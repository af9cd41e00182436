"""The user's model as a reading and a solid, and the surfaces that a script picks on it."""

import math
import re
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import cadquery as cq

from razmer.core.errors import RazmerError
from razmer.core.files.text import fold, keyword
from razmer.core.messages import Message
from razmer.core.part import Feature, FeatureKind, Profile, Side
from razmer.core.readers.reading import Reading, ReadOptions
from razmer.core.readers.solid import read_shape, solid_of, surfaces_of
from razmer.core.readers.solid.revolution import ALONG_X
from razmer.core.readers.solid.script import run_script
from razmer.core.readers.solid.shapes import choose, model_of, solids_of
from razmer.core.readers.solid.step import load_step
from razmer.plugin.sources import reading_of

_OPENED = "_razmer_model"  # on the Workplane from `open_solid`; one derived from it has none
_NAMED_VIEWS = ("x", "y", "z", "xy", "xz", "yz", "top", "bottom", "left", "right", "front", "back")


@dataclass(frozen=True)
class Model:
    """`source` is what the script handed over, and `file` where it came from, if anywhere."""

    source: object
    reading: Reading
    solid: cq.Shape
    file: Path | None = None
    options: ReadOptions = ReadOptions()  # noqa: RUF009  (frozen)

    def names(self, picked: object) -> tuple[str, ...]:
        """The surfaces behind a name, a tag, a selector, selected faces or a list of these."""
        if isinstance(picked, list | tuple):
            return tuple(dict.fromkeys(name for each in picked for name in self.names(each)))
        if isinstance(picked, str):
            return self._named(picked.strip())
        if hasattr(picked, "filter") and not (
            hasattr(picked, "vals") or hasattr(picked, "wrapped")
        ):
            return self._of(picked.filter(self.solid.Faces()), type(picked).__name__)
        return surfaces_of(picked, self.reading)

    def _named(self, typed: str) -> tuple[str, ...]:
        known = [s.name for s in self.reading.profile.surfaces]
        known += [feature.name for feature in self.reading.features]
        tags = getattr(getattr(self.source, "ctx", None), "tags", {})
        if typed in tags and typed not in known:
            return surfaces_of(tags[typed], self.reading)
        if same := [name for name in known if fold(name) == fold(typed)]:
            return (same[0],)
        if re.fullmatch(r"[\w.]+", typed) and typed.lower() not in _NAMED_VIEWS:
            return (typed,)  # a feature of the route's own, or a slip that the process names
        return self._of(self._selected(typed), typed)

    def _selected(self, selector: str) -> list[Any]:
        """CadQuery's choice. Where ``A and B`` has none, B chooses among the faces of A."""
        faces = self.solid.Faces()
        found = _filtered(faces, selector)
        if found or re.search(r"\b(or|exc|except)\b|(^|\s)\(", selector):
            return found
        for term in re.split(r"\s+and\s+", selector):
            faces = _filtered(faces, term)
        return faces

    def _of(self, faces: list[Any], selector: str) -> tuple[str, ...]:
        if not faces:
            raise RazmerError(Message("editor.nothing_selected", selector=selector))
        return surfaces_of(faces, self.reading)


def _filtered(faces: list[Any], selector: str) -> list[Any]:
    try:
        parsed = cq.selectors.StringSyntaxSelector(selector)
    except Exception as error:  # the parser's own classes
        raise RazmerError(Message("editor.bad_selector", selector=selector)) from error
    try:
        return list(parsed.filter(faces))
    except (IndexError, ValueError):  # there is no face with that number
        return []


def model_from(source: object, options: ReadOptions | None = None) -> Model:
    """Read a CadQuery object, a STEP file, a CadQuery script or a DXF drawing."""
    options = options or ReadOptions()
    opened: Model | None = getattr(source, _OPENED, None)
    if opened:
        again = opened if options == ReadOptions() else model_from(opened.file, options)
        return replace(again, source=source)
    if isinstance(source, str | PathLike):
        return _from_file(Path(source), options)
    if keyword(options.units or "mm") != "mm":
        raise RazmerError(Message("editor.units"))
    reading = read_shape(source, options)
    return Model(source, reading, _solid(model_of(source), reading, options), None, options)


def _from_file(path: Path, options: ReadOptions) -> Model:
    if path.suffix.lower() == ".py" and path.is_file():
        return model_from(run_script(path)[0], options)
    reading = reading_of(path, options)
    if path.suffix.lower() in (".step", ".stp"):
        solid = _solid(load_step(path), reading, options)
    else:
        reading = replace(reading, placement=ALONG_X)
        solid = _drawn(reading)
    return Model(path, reading, solid, path.resolve(), options)


def workplane_of(model: Model) -> cq.Workplane:
    """The solid for a script's use. It keeps the sizes and tolerances that its file states."""
    workplane = cq.Workplane(obj=model.solid)
    setattr(workplane, _OPENED, model)
    return workplane


def _solid(shape: Any, reading: Reading, options: ReadOptions) -> cq.Shape:
    if solids := solids_of(shape):
        return cq.Shape.cast(choose(solids, options.solid)[0])
    return solid_of(reading.profile, reading.placement)


def _drawn(reading: Reading) -> cq.Shape:
    """A drawing's solid along +X. It tells no angles, so keyways and first holes look to +Z."""
    solid: cq.Shape = solid_of(reading.profile)
    for feature in reading.features:
        if tools := _tools(feature, reading.profile):
            cut = solid.cut(*tools).Solids()
            solid = cut[0] if len(cut) == 1 and cut[0].isValid() else solid
    return solid


def _tools(feature: Feature, profile: Profile) -> list[cq.Shape]:
    on = next((s for s in profile.contour if s.name == feature.on), None)
    if feature.z is None or feature.z[1] <= feature.z[0]:
        return []
    (start, end), kind, size = feature.z, feature.kind, feature.diameter
    middle, length, tool = (start + end) / 2, end - start, None
    if kind is FeatureKind.HOLE_CIRCLE and size and feature.circle:
        tool = cq.Workplane("YZ", origin=(start, 0, feature.circle / 2))
        tool = tool.circle(size / 2).extrude(length)
    elif kind is FeatureKind.CROSS_HOLE and size:
        floor = on.d[1] / 2 - feature.depth if on and feature.depth else -profile.diameter
        tool = cq.Workplane("XY", origin=(middle, 0, floor))
        tool = tool.circle(size / 2).extrude(2 * profile.diameter)
    elif kind is FeatureKind.KEYWAY and on and feature.width and feature.depth:
        radius, inner = on.d[0] / 2, on.side is Side.IN
        tool = cq.Workplane("XY", origin=(middle, 0, 0 if inner else radius - feature.depth))
        closed = not inner and length > feature.width and on.z[0] < start and end < on.z[1]
        tool = tool.slot2D(length, feature.width) if closed else tool.rect(length, feature.width)
        tool = tool.extrude(radius + feature.depth if inner else feature.depth + 0.1)
    if tool is None:
        return []
    count = min(feature.count, 72)
    turn = math.degrees(math.tau / count)
    return [tool.findSolid().rotate((0, 0, 0), (1, 0, 0), i * turn) for i in range(count)]
