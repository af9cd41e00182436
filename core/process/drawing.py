"""What the drawing asks of the part: what was read from it, with the process file on top."""

from dataclasses import replace
from decimal import Decimal

from razmer.core.errors import Place, RazmerError, at
from razmer.core.groups import Groups
from razmer.core.messages import Message
from razmer.core.part import DrawingLength, Layer, Part, Runout
from razmer.core.process.context import Context, Names
from razmer.core.process.features import drawn_sizes, has_depth, read_features
from razmer.core.process.geometry import listed_surfaces
from razmer.core.process.schema import PartBlock
from razmer.core.readers.reading import PrintedDimension, PrintedKind, Reading
from razmer.core.sizes import (
    Body,
    GeneralTolerance,
    Size,
    exact,
    parse_general_tolerance,
    parse_size_or_nominal,
    parse_tolerance,
)
from razmer.core.sizes.notation import normalise

DEFAULT_TOLERANCE = GeneralTolerance(grade=14)
_SAME = 0.011  # mm: a model's size within this of the drawing's agrees with it
_FEATURE_KEYS = {"width": "width", "length": "extent", "diameter": "hole", "circle": "circle"}


def read_part(block: PartBlock, reading: Reading | None, context: Context) -> Part:
    """The part with every stated requirement. Surfaces left free get theirs later."""
    surfaces = reading.profile.surfaces if reading else listed_surfaces(block, context)
    general = reading.general_tolerance if reading else None
    if block.general_tolerance:
        with at(context.document.place("part", "general_tolerance")):
            general = parse_general_tolerance(block.general_tolerance)
    if reading and general is None:
        general = DEFAULT_TOLERANCE
        context.assumptions.append(Message("process.default_general", tolerance=general))
    part = Part(
        surfaces,
        profile=reading.profile if reading else None,
        features=read_features(block, reading.features if reading else (), surfaces, context),
        general_roughness=block.ra or (reading.general_roughness if reading else None),
        general_tolerance=general,
        name=block.name or (reading.name if reading else ""),
        number=block.number or (reading.number if reading else ""),
        material=block.material or (reading.material if reading else ""),
        hardness=block.hardness or (reading.hardness if reading else ""),
        mass=block.mass or (reading.mass if reading else None),
        density=block.density,
    )
    return _Requirements(part, block, reading, context).apply()


def names_of(part: Part) -> Names:
    return Names([*part.by_name, *(feature.name for feature in part.features)])


class _Requirements:
    def __init__(
        self, part: Part, block: PartBlock, reading: Reading | None, context: Context
    ) -> None:
        self.part, self.block, self.reading, self.context = part, block, reading, context
        self.names = names_of(part)
        # Faces are no links, so a length may share a face's name.
        self.links = Names(
            [s.name for s in part.surfaces if not s.is_face] + [f.name for f in part.features]
        )
        self.printed = [d for d in reading.dimensions if not d.reference] if reading else []
        self.sizes: dict[str, Size] = {}
        self.general: set[str] = set()
        self.roughness = dict(reading.roughness) if reading else {}
        self.edges: dict[str, float] = {}
        self.lengths: list[DrawingLength] = []
        self.tied: Groups[str] = Groups()

    def place(self, *path: str) -> Place:
        return self.context.document.place("part", *path)

    def apply(self) -> Part:
        for printed in self.printed:
            self.printed_size(printed)
        self.typed_sizes()
        self.typed_lengths()
        layers = tuple(self.layer(name) for name in self.block.layers)
        runouts = self.runouts()
        self.printed_lengths()
        return replace(
            self.part,
            lengths=tuple(self.lengths),
            sizes=self.sizes,
            general=frozenset(self.general),
            edges=self.edges,
            roughness=self.roughness,
            runouts=runouts,
            layers=layers,
        )

    def generally(self, nominal: Decimal, body: Body | None) -> Size:
        """A size under the general tolerance; a `body` of None is a chamfer or a radius."""
        tolerance, tables = self.part.general_tolerance, self.context.tables
        if tolerance is None:
            raise RazmerError(Message("process.bare_size", nominal=nominal))
        if body is None:
            return tolerance.chamfer(nominal, tables)
        return tolerance.size(nominal, body, tables)

    def read(
        self, name: str, typed: str, drawn: float | None, body: Body | None
    ) -> tuple[Size, bool]:
        """A typed size, and whether it takes the general tolerance. ``h9`` alone is the model's."""
        tables = self.context.tables
        if drawn is not None and normalise(typed)[:1] not in "0123456789.":
            return parse_tolerance(typed).on(exact(drawn), body or Body.OTHER, tables), False
        read = parse_size_or_nominal(typed, tables)
        size = self.generally(read, body) if isinstance(read, Decimal) else read
        if drawn is not None and _disagrees(size, drawn):
            self.context.warnings.append(
                Message("process.disagrees", name=name, size=size, model=drawn)
            )
        return size, isinstance(read, Decimal)

    def keep(self, key: str, size: Size, general: bool) -> None:
        self.sizes[key] = size
        (self.general.add if general else self.general.discard)(key)

    def printed_size(self, printed: PrintedDimension) -> None:
        part = self.part
        for name in dict.fromkeys(printed.surfaces):
            surface, feature = part.by_name.get(name), part.feature(name)
            key: str | None = None
            body: Body | None = None
            if feature and printed.kind is PrintedKind.DEPTH and has_depth(part, feature):
                key, body = name, part.body_of(name)
            elif feature and (printed.kind is not PrintedKind.LENGTH or _is_own(printed)):
                for known, (value, way) in drawn_sizes(part, feature).items():
                    if key is None and abs(value - float(printed.nominal)) <= _SAME:
                        key, body = known, way
            elif surface and printed.kind is PrintedKind.CHAMFER and part.is_chamfer(name):
                key = name
            elif surface and printed.kind is PrintedKind.RADIUS and surface.radius:
                key = f"{name}.radius"
            elif surface and printed.kind is PrintedKind.DIAMETER and not surface.is_face:
                widest = abs(surface.d[1] - float(printed.nominal)) <= 0.1
                if surface.is_cylinder or (widest and not part.is_chamfer(name)):
                    key, body = name, part.body_of(name)
            if key and (printed.size or key not in self.sizes):
                size = printed.size or self.generally(printed.nominal, body)
                self.keep(key, size, printed.size is None)
            elif not key and printed.size and printed.kind is not PrintedKind.LENGTH:
                self.context.warnings.append(Message("process.unchecked", text=printed.text))

    def typed_sizes(self) -> None:
        part = self.part
        for typed, entry in self.block.diameters.items():
            place = self.place("diameters", typed)
            name = self.names.find(typed, place)
            surface = part.by_name.get(name)
            if surface is None or surface.is_face or part.is_chamfer(name):
                raise RazmerError(Message("process.no_diameter", name=name), place)
            if entry.size:
                with at(place):
                    drawn = surface.d[1] if surface.points else None
                    self.keep(name, *self.read(name, entry.size, drawn, part.body_of(name)))
            if entry.ra:
                self.roughness[name] = entry.ra
        for typed, size in self.block.chamfers.items():
            with at(place := self.place("chamfers", typed)):
                name = self.names.find(typed, place)
                if not part.is_chamfer(name):
                    raise RazmerError(Message("process.no_chamfer", name=name))
                self.keep(name, *self.read(name, size, part.by_name[name].length, None))
        for typed, ra in self.block.roughness.items():
            self.roughness[self.names.find(typed, self.place("roughness", typed))] = ra
        for typed in self.block.features:
            with at(self.place("features", typed)):
                self.typed_feature(typed)

    def typed_feature(self, typed: str) -> None:
        entry = self.block.features[typed]
        feature = self.part.feature(self.names.find(typed, self.place("features", typed)))
        assert feature
        if entry.size and not has_depth(self.part, feature):
            raise RazmerError(Message("process.no_depth", name=feature.name))
        drawn = drawn_sizes(self.part, feature)
        texts = {f"{feature.name}.{key}": getattr(entry, k) for k, key in _FEATURE_KEYS.items()}
        for key, size in {feature.name: entry.size, **texts}.items():
            value, body = drawn.get(key, (None, self.part.body_of(feature.name)))
            if size and (key in drawn or key == feature.name or key.endswith(".extent")):
                self.keep(key, *self.read(key, size, value, body))
        if entry.ra:
            self.roughness[feature.name] = entry.ra

    def span(self, a: str, b: str, nominal: float | None) -> tuple[str, str, float]:
        """The two ends from left to right, and their distance; settles which edges are meant."""
        options = [(self.edges[n],) if n in self.edges else self.part.reach(n) for n in (a, b)]
        pairs = [(p, q) for p in options[0] for q in options[1]]
        p, q = min(pairs, key=lambda pair: abs(abs(pair[0] - pair[1]) - (nominal or 0)))
        for name, z, choices in zip((a, b), (p, q), options, strict=True):
            if len(choices) > 1:
                self.edges[name] = z
        return (a, b, q - p) if p <= q else (b, a, p - q)

    def typed_lengths(self) -> None:
        for name, entry in self.block.dimensions.items():
            place = self.place("dimensions", name)
            self.links.claim(name, place)
            a, b = (along_axis(self.part, self.names, n, place) for n in (entry.start, entry.to))
            if a == b:
                raise RazmerError(Message("process.same_ends", name=name, surface=a), place)
            with at(self.place("dimensions", name, "size")):
                start, end, drawn = self.span(a, b, self.nominal_of(entry.size))
                body = self.part.body_between(a, b)
                size, general = self.read(
                    name, entry.size, drawn if self.part.profile else None, body
                )
            if not self.tied.join(a, b):
                others = path_between([(k.name, k.start, k.end) for k in self.lengths], a, b)
                message = Message("process.fixed_twice", name=name, a=a, b=b, others=others)
                raise RazmerError(message, place)
            self.lengths.append(DrawingLength(name, start, end, size, general, place))

    def nominal_of(self, typed: str) -> float | None:
        if self.part.profile is None or not normalise(typed)[:1].isdigit():
            return None
        size = parse_size_or_nominal(typed, self.context.tables)
        return float(size if isinstance(size, Decimal) else size.nominal)

    def printed_lengths(self) -> None:
        """Toleranced sizes first, so that a bare one which closes a loop is only a reference."""
        stated = {frozenset((k.start, k.end)) for k in self.lengths}
        lengths = [d for d in self.printed if d.kind is PrintedKind.LENGTH]
        for printed in sorted(lengths, key=lambda d: d.size is None):
            ends = frozenset(printed.surfaces)
            if ends in stated or (_is_own(printed) and self.part.feature(printed.surfaces[0])):
                continue
            if len(ends) != 2 or not all(self.part.reach(name) for name in ends):
                if printed.size:
                    self.context.warnings.append(Message("process.unchecked", text=printed.text))
                continue
            a, b = dict.fromkeys(printed.surfaces)
            start, end, drawn = self.span(a, b, float(printed.nominal))
            on_edge = not all(n in self.part.by_name and self.part.by_name[n].is_face for n in ends)
            if on_edge and abs(drawn - float(printed.nominal)) > 0.1:
                self.context.warnings.append(Message("process.unchecked", text=printed.text))
                continue
            stated.add(ends)
            if not self.tied.join(start, end):
                key = "process.closes_loop" if printed.size else "process.taken_as_reference"
                self.context.warnings.append(Message(key, text=printed.text, a=start, b=end))
                if printed.size is None:
                    continue
            body = self.part.body_between(start, end)
            size = printed.size or self.generally(printed.nominal, body)
            name = self.links.numbered("K")
            self.lengths.append(DrawingLength(name, start, end, size, printed.size is None))

    def layer(self, name: str) -> Layer:
        entry, place = self.block.layers[name], self.place("layers", name)
        on = self.names.find(entry.on, place)
        surface = self.part.by_name.get(on)
        if surface is None or not (surface.is_face or surface.is_cylinder):
            raise RazmerError(Message("process.face_or_cylinder", name=on), place)
        depth, _ = self.context.size_or_tolerance(entry.depth, None, "part", "layers", name)
        assert depth
        return Layer(self.links.claim(name, place), on, depth, place)

    def runouts(self) -> tuple[Runout, ...]:
        typed = []
        for name, entry in self.block.runouts.items():
            place = self.place("runouts", name)
            of, *to = (self.names.find(n, place) for n in (entry.of, *entry.to))
            for datum in to:
                if datum not in self.part.by_name or self.part.by_name[datum].is_face:
                    raise RazmerError(Message("process.runout_datum", name=datum), place)
            if to == [of] or len(to) > 2:
                raise RazmerError(Message("process.runout_ends", name=name), place)
            typed.append(Runout(self.links.claim(name, place), of, tuple(to), entry.max, place))
        stated = {(runout.of, frozenset(runout.to)) for runout in typed}
        printed = [
            replace(runout, name=self.links.numbered("E"))
            for runout in (self.reading.runouts if self.reading else ())
            if (runout.of, frozenset(runout.to)) not in stated
        ]
        return (*typed, *printed)


def along_axis(part: Part, names: Names, typed: str, place: Place) -> str:
    """The name of something that a length can run to."""
    name = names.find(typed, place)
    if not part.reach(name):
        raise RazmerError(Message("process.not_a_face", name=name), place)
    return name


def path_between(edges: list[tuple[str, str, str]], a: str, b: str) -> list[str]:
    """The names of the `(name, one end, other end)` edges that lead from `a` to `b`."""
    around: dict[str, list[tuple[str, str]]] = {}
    for name, start, end in edges:
        around.setdefault(start, []).append((name, end))
        around.setdefault(end, []).append((name, start))
    came: dict[str, tuple[str, str]] = {a: ("", a)}
    queue = [a]
    for node in queue:
        for name, other in around.get(node, ()):
            if other not in came:
                came[other] = (name, node)
                queue.append(other)
    path = []
    while b != a:
        name, b = came[b]
        path.append(name)
    return path[::-1]


def _is_own(printed: PrintedDimension) -> bool:
    """Whether a length runs between two edges of one thing."""
    return len(set(printed.surfaces)) == 1


def _disagrees(size: Size, drawn: float) -> bool:
    inside = float(size.min) - 1e-6 <= drawn <= float(size.max) + 1e-6
    return not inside and abs(drawn - float(size.nominal)) > _SAME
