"""Random turned parts whose true shape is known, for drawing and reading back."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import shapely
from ezdxf.math import bulge_to_arc

FILLET = math.tan(math.pi / 8)  # the bulge of a quarter circle


@dataclass
class Step:
    start: float
    end: float
    d: float


@dataclass
class TruePart:
    """`outer` and `inner` are corners (z, radius, bulge to the next), from left to right."""

    kind: str
    steps: list
    outer: list
    bores: list = field(default_factory=list)
    inner: list = field(default_factory=list)
    recess: tuple | None = None  # in the left face: depth, inner radius, outer radius
    chamfer: float = 0
    keyway: tuple | None = None  # step, start, end, width, depth
    flat: tuple | None = None  # the same
    bore_keyway: tuple | None = None  # width, depth
    cross_hole: tuple | None = None  # step, z, diameter
    holes: tuple | None = None  # count, diameter, circle, length
    thread: Step | None = None

    @property
    def length(self):
        return self.steps[-1].end

    @property
    def diameter(self):
        return max(step.d for step in self.steps)

    @property
    def through(self):
        return bool(self.inner) and self.inner[-1][1] > 0

    def loop(self):
        """The closed half-section, clockwise from the left face."""
        inner = [(z, r, 0) for z, r, _ in reversed(self.inner)]
        if not self.through:
            inner = [(self.length, 0, 0), *(inner or [(0, 0, 0)])]
        notch = []
        if self.recess:
            depth, low, high = self.recess
            notch = [(0, low, 0), (depth, low, 0), (depth, high, 0), (0, high, 0)]
        return [*self.outer, *inner, *notch]

    def metal(self):
        corners = self.loop()
        return shapely.Polygon(flattened([*corners, corners[0]]))


def flattened(corners):
    points = []
    for (z, r, bulge), following in pairwise(corners):
        points.append((z, r))
        if bulge:
            centre, start, end, radius = bulge_to_arc((z, r), following[:2], bulge)
            angles = [start + (end - start) % math.tau * k / 16 for k in range(1, 16)]
            arc = [
                (centre.x + radius * math.cos(a), centre.y + radius * math.sin(a)) for a in angles
            ]
            points += arc if bulge > 0 else arc[::-1]
    return [*points, corners[-1][:2]]


def random_part(rng):
    kind = rng.choice(["shaft", "shaft", "sleeve", "disc"])
    steps = {"shaft": _shaft_steps, "sleeve": _sleeve_steps, "disc": _disc_steps}[kind](rng)
    part = TruePart(kind, steps, [], chamfer=rng.choice([0, 1, 1.6, 2]))
    free = list(steps)
    rng.shuffle(free)
    if kind == "shaft":
        _shaft_features(part, free, rng)
    else:
        _bore(part, rng)
    if kind == "sleeve" and len(part.bores) == 1 and rng.random() < 0.3:
        step = max(steps, key=lambda s: s.end - s.start)
        part.cross_hole = step, (step.start + step.end) / 2, 5
        free.remove(step)
    if kind == "disc":
        _disc_features(part, rng)
    part.outer = _outline(part, free, rng)
    return part


def _stacked(lengths, diameters):
    ends = [sum(lengths[: k + 1]) for k in range(len(lengths))]
    return [Step(end - n, end, d) for end, n, d in zip(ends, lengths, diameters, strict=True)]


def _shaft_steps(rng):
    diameters = [rng.choice([16, 20, 24])]
    for _ in range(rng.randint(1, 3)):
        diameters.append(diameters[-1] + rng.choice([5, 6, 8, 12]))
    while diameters[-1] > 27 and rng.random() < 0.75:
        diameters.append(diameters[-1] - rng.choice([5, 7, 10]))
    return _stacked([rng.randrange(44, 90) / 2 for _ in diameters], diameters)


def _sleeve_steps(rng):
    diameters = rng.sample([44, 50, 56, 63, 70], rng.randint(1, 3))
    return _stacked([rng.randint(22, 36) for _ in diameters], diameters)


def _disc_steps(rng):
    return _stacked(
        [rng.randint(12, 20), rng.randint(8, 22)],
        [rng.choice([120, 135, 150]), rng.choice([48, 55])],
    )


def _shaft_features(part, free, rng):
    first, last = part.steps[0], part.steps[-1]
    if rng.random() < 0.35:
        depth, r = rng.choice([10, 14]), rng.choice([3, 4])
        part.bores = [Step(0, depth, 2 * r)]
        part.inner = [(0, r, 0), (depth, r, 0), (depth + rng.choice([0, 0.6 * r]), 0, 0)]
        free.remove(first)
    if part.chamfer > 1 and rng.random() < 0.4:
        part.thread = last
        free.remove(last)
    if free and rng.random() < 0.5:
        step = free.pop()
        part.keyway = step, step.start + 4, step.end - 4, 6, 3.5
    elif last in free and rng.random() < 0.3:
        part.flat = last, last.end - 12, last.end, 0, 2.5
        free.remove(last)
    if free and rng.random() < 0.3:
        step = free.pop()
        part.cross_hole = step, (step.start + step.end) / 2, 5


def _bore(part, rng):
    d, c = rng.choice([20, 25, 28]), rng.choice([0, 1])
    part.bores = [Step(0, part.length, d)]
    if rng.random() < 0.4:
        z = part.length - rng.choice([5.5, 7])
        part.bores = [Step(0, z, d), Step(z, part.length, d + 6)]
    elif rng.random() < 0.4:
        part.bore_keyway = 8, 3.3
    part.inner = [(z, step.d / 2, 0) for step in part.bores for z in (step.start, step.end)]
    if c:
        part.inner[:1] = [(0, d / 2 + c, 0), (c, d / 2, 0)]


def _disc_features(part, rng):
    flange = part.steps[0]
    if rng.random() < 0.6:
        part.holes = rng.choice([3, 4, 6]), rng.choice([7, 9]), flange.d - 20, flange.end
    if rng.random() < 0.4:
        part.recess = 4, 30, 40


def _outline(part, free, rng):
    """Steps with chamfers, and on the free ones fillets, grooves and tapers."""
    corners, c = [], part.chamfer
    for index, step in enumerate(part.steps):
        r = step.d / 2
        before = part.steps[index - 1].d / 2 if index else 0
        extra = rng.choice(["", "", "groove", "fillet", "taper"]) if step in free else ""
        if not index:
            corners += [(0, r - c, 0), (c, r, 0)] if c else [(0, r, 0)]
        elif extra == "fillet" and before > r + 2:
            corners += [(step.start, r + 1.5, FILLET), (step.start + 1.5, r, 0)]
        elif extra == "taper" and before < r and part.kind == "shaft":
            corners += [(step.start + 8, r, 0)]
        else:
            corners.append((step.start, r, 0))
        if extra == "groove" and step.end - step.start > 21:
            z = step.start + 9
            corners += [(z, r, 0), (z, r - 1.25, 0), (z + 3, r - 1.25, 0), (z + 3, r, 0)]
        last = step is part.steps[-1]
        corners += (
            [(step.end - c, r, 0), (step.end, r - c, 0)] if c and last else [(step.end, r, 0)]
        )
    return corners
