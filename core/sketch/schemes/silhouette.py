"""The part with its allowances, stretched so that each state lies on its line."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping

from razmer.core.chains.solution import Direction
from razmer.core.part import Point, Profile, Side
from razmer.core.sketch.model import XY, Hatch, Item, Polyline, Style, line, rectangle
from razmer.core.sketch.schemes.content import Content, Line, LineKind

PART_HEIGHT = 30.0
WALL_HEIGHT = 9.0
_WALL = 2.2  # its thickness
_BEYOND = 3.0  # how far the outline may reach past the outermost lines


def walls(content: Content, xs: Mapping[Line, float], top: float) -> Iterator[Item]:
    """The latest state of each surface as a wall, hatched on its metal side, with its stock."""
    bottom = top - WALL_HEIGHT
    states = sorted((each.state, x) for each, x in xs.items() if each.state)
    latest = {state.surface: x for state, x in states}
    for each, x in xs.items():
        if each.state is None:
            continue
        name, part = each.state.surface, content.part
        along = content.direction is Direction.LONGITUDINAL
        side = part.facing(name) if along else part.by_name[name].side
        if x != latest[name]:
            yield rectangle((latest[name], bottom + 1), (x, top - 1), Style.ALLOWANCE)
        elif side is Side.AXIS:
            yield line((x, bottom), (x, top), Style.CENTRE)
        else:
            yield Hatch((rectangle((x, bottom), (x - side.sign * _WALL, top)).points,), spacing=1.2)
            yield line((x, bottom), (x, top), Style.OUTLINE)


def half_section(
    content: Content, profile: Profile, xs: Mapping[Line, float], top: float
) -> Iterator[Item]:
    """The axis runs across a longitudinal scheme, and down a diametral one."""
    along = content.direction is Direction.LONGITUDINAL
    u, v = (0, 1) if along else (1, 0)
    finals = {each.state.surface: x for each, x in xs.items() if each.state and each.final}
    axes = [x for each, x in xs.items() if each.kind is LineKind.AXIS]
    knots = {each.position: x for each, x in xs.items() if each.state or (along and each.final)}
    knots |= {0.0: max(axes)} if axes else {}
    reach = [point[u] for point in profile.outline]
    knots.setdefault(min(*reach, *knots), min(knots.values()) - _BEYOND)
    knots.setdefault(max(*reach, *knots), max(knots.values()) + _BEYOND)
    to_x, to_share = _through(knots), _evened(profile, v)
    flat = (s for s in profile.contour if s.name in finals and (s.is_face or s.is_cylinder))
    own = {point: finals[surface.name] for surface in flat for point in surface.points}
    for each, x in xs.items():  # two chamfers may end at one z, and yet each has its own line
        edge = profile[each.chamfer].points if each.chamfer else ()
        own |= {point: x for point in edge if point.z == each.position}

    def to_y(value: float) -> float:
        return top - PART_HEIGHT * (1 - to_share(value) if along else to_share(value))

    def placed(point: Point) -> XY:
        return own.get(point, to_x(point[u])), to_y(point[v])

    outline = tuple(map(placed, profile.outline))
    yield Hatch((outline,))
    for each, x in xs.items():
        surface = content.part.by_name.get(each.state.surface) if each.state else None
        if surface and not each.final and surface.name in finals:
            low, high = map(to_y, surface.d if along else surface.z)
            yield rectangle((finals[surface.name], low), (x, high), Style.ALLOWANCE)
    for surface in profile.contour:
        yield Polyline(tuple(map(placed, surface.points)), Style.OUTLINE)
    if along:
        left, right = min(knots.values()) - 1, max(knots.values()) + 1
        yield line((left, to_y(0)), (right, to_y(0)), Style.CENTRE)
    elif axes:
        yield line((max(axes), top + 1), (max(axes), top - PART_HEIGHT - 1), Style.CENTRE)


def _evened(profile: Profile, index: int) -> Callable[[float], float]:
    """A coordinate as a share of the height: half to scale, half in even steps."""
    ends = (point[index] for s in profile.contour for point in (s.points[0], s.points[-1]))
    levels = sorted({0.0, *ends, max(point[index] for point in profile.outline)})
    steps = len(levels) - 1
    return _through({at: (at / levels[-1] + n / steps) / 2 for n, at in enumerate(levels)})


def _through(knots: Mapping[float, float]) -> Callable[[float], float]:
    """The broken line through the knots, level beyond its ends."""
    keys = sorted(knots)

    def value(at: float) -> float:
        index = bisect_left(keys, at)
        if index in (0, len(keys)):
            return knots[keys[0] if index == 0 else keys[-1]]
        a, b = keys[index - 1], keys[index]
        return knots[a] + (knots[b] - knots[a]) * (at - a) / (b - a)

    return value
