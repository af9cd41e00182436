"""Building blocks for test solids along +Z, and random turned parts with known answers."""

import math
from dataclasses import dataclass, field

import cadquery as cq

from razmer.core.part import FeatureKind, Profile


def rod(diameter, length, z=0):
    return cq.Workplane(origin=(0, 0, z)).circle(diameter / 2).extrude(length)


def drill(diameter, z, start=-200):
    """A cross hole along +Y from y = `start`."""
    return cq.Workplane().add(cq.Solid.makeCylinder(diameter / 2, 400, (0, start, z), (0, 1, 0)))


def box(x, y, z, centre):
    return cq.Workplane().box(x, y, z).translate(centre)


def hexagon(across_flats, length, z=0):
    corners = across_flats / math.cos(math.pi / 6)
    return cq.Workplane(origin=(0, 0, z)).polygon(6, corners).extrude(length)


def turned(corners):
    """From (z, diameter) corners of a closed half-section."""
    outline = cq.Workplane("XZ").polyline([(d / 2, z) for z, d in corners]).close()
    return outline.revolve(360, (0, 0, 0), (0, 1, 0))


def star(teeth, root, tip):
    radii = [tip / 2, root / 2] * teeth
    step = math.pi / teeth
    points = [(r * math.cos(i * step), r * math.sin(i * step)) for i, r in enumerate(radii)]
    return cq.Workplane().polyline(points).close()


def ridge(base, crest, lead, length, z, width=None):
    """A helical ridge from diameter `base` to diameter `crest`."""
    width = width or 0.8 * lead
    helix = cq.Wire.makeHelix(lead, length, base / 2, center=(0, 0, z))
    section = [(base, -width), (crest, -width / 8), (crest, width / 8), (base, width)]
    outline = cq.Workplane("XZ").polyline([(d / 2, z + w / 2) for d, w in section]).close()
    return outline.sweep(cq.Workplane().add(helix), isFrenet=True)


def keyway(width, floor, start, end):
    """A closed keyway with its floor at y = `floor`."""
    plane = cq.Workplane("XZ", origin=(0, floor, (start + end) / 2))
    return plane.slot2D(end - start, width, 90).extrude(-100)


def spun(model, degrees):
    return model.rotate((0, 0, 0), (0, 0, 1), degrees)


@dataclass
class RandomPart:
    """`features` holds (kind, start, end, count, width, depth, diameter, circle)."""

    corners: list
    model: cq.Workplane
    features: list = field(default_factory=list)

    def cut(self, tool, kind, z, count=1, width=None, depth=None, diameter=None, circle=None):
        self.model = self.model.cut(tool)
        self.features.append((kind, *z, count, width, depth, diameter, circle))

    def flipped(self):
        length = max(z for z, _ in self.corners)
        features = [(kind, length - b, length - a, *rest) for kind, a, b, *rest in self.features]
        return RandomPart([(length - z, d) for z, d in self.corners], self.model, features)

    @property
    def profile(self):
        return Profile.from_corners([*self.corners, self.corners[0]])


def random_part(rng):
    """A stepped shaft, sleeve or disc with chamfers, grooves and features that keep apart."""
    disc = rng.random() < 0.3
    diameters = rng.sample(range(60, 200, 8) if disc else range(30, 80, 3), rng.randint(1, 5))
    diameters = [d + rng.choice([0, 0, 0.5, 0.35]) for d in diameters]
    steps, outside, z = [], [], 0
    for index, d in enumerate(diameters):
        length = rng.randint(6, 14) if disc else rng.randint(30, 70) + rng.choice([0, 0.5])
        left, right = (rng.choice([0, 0.5, 1]) for _ in range(2))
        if index == 0 or diameters[index - 1] < d:
            outside += [(z, d - 2 * left), (z + left, d)]
        elif not disc and rng.random() < 0.4:
            outside += [(z, d - 1), (z + 3, d - 1), (z + 3, d)]
        else:
            outside += [(z, d)]
        right *= index == len(diameters) - 1 or diameters[index + 1] < d
        outside += [(z + length - right, d), (z + length, d - 2 * right)]
        steps.append((z, z + length, d))
        z += length
    bore = rng.choice([20, 25, 32] if disc else [0, 0, 6, 10])
    inside = [(z, bore + 2), (z - 1, bore), (1, bore), (0, bore + 2)] if bore else [(z, 0), (0, 0)]
    corners = list(dict.fromkeys(outside + inside))
    part = RandomPart(corners, turned(corners))
    if disc:
        _cut_disc(part, rng, steps, bore)
    else:
        for step in steps:
            _cut_step(part, rng, *step)
    return part


def _cut_step(part, rng, start, end, d):
    angle, middle, z = (
        rng.choice([0, 90, rng.uniform(0, 360)]),
        (start + end) / 2,
        (start + 5, end - 5),
    )
    size, depth = rng.choice([5, 8, 12]), rng.choice([3, 4, 5])
    match rng.choice(["keyway", "keyway", "hole", "blind", "flat", "none"]):
        case "keyway":
            tool = spun(keyway(size, d / 2 - depth, *z), angle)
            part.cut(tool, FeatureKind.KEYWAY, z, width=size, depth=depth)
        case "hole":
            z = (middle - size / 2, middle + size / 2)
            part.cut(spun(drill(size, middle), angle), FeatureKind.CROSS_HOLE, z, diameter=size)
        case "blind":
            tool, z = spun(drill(4, middle, d / 2 - depth), angle), (middle - 2, middle + 2)
            part.cut(tool, FeatureKind.CROSS_HOLE, z, depth=depth, diameter=4)
        case "flat":
            tool = spun(box(100, 20, z[1] - z[0], (0, d / 2 - depth + 10, middle)), angle)
            part.cut(tool, FeatureKind.FLAT, z, depth=depth)


def _cut_disc(part, rng, steps, bore):
    length = steps[-1][1]
    if rng.random() < 0.7:
        tool = spun(box(6, bore / 2 + 2.8, 200, (0, bore / 4 + 1.4, 0)), rng.uniform(0, 360))
        part.cut(tool, FeatureKind.KEYWAY, (0, length), width=6, depth=2.8)
    if rng.random() < 0.7:
        count, circle = rng.randint(2, 8), min(d for *_, d in steps) - 12
        holes = cq.Workplane().polarArray(circle / 2, rng.uniform(0, 360), 360, count).circle(2.5)
        kind = FeatureKind.HOLE_CIRCLE
        part.cut(holes.extrude(length), kind, (0, length), count, diameter=5, circle=circle)


def random_location(rng):
    axis = [rng.gauss(0, 1) for _ in range(3)]
    turn = rng.choice([(axis, rng.uniform(0, 360))] * 2 + [((0, 1, 0), 90), ((1, 0, 0), 90)])
    return cq.Location(tuple(rng.uniform(-500, 500) for _ in range(3)), tuple(turn[0]), turn[1])
