"""Takes out of a view what is drawn there but is not turned: holes, keyways and thread lines."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from razmer.core.part import Feature, FeatureKind
from razmer.core.readers.dxf.linework import Path, spans
from razmer.core.readers.dxf.plane import overlap
from razmer.core.readers.dxf.sheet import Dash, Stroke, box_of
from razmer.core.readers.dxf.view import View

THREAD_ROOT = 0.68  # the least share of the major diameter that a thread's minor one has


@dataclass(frozen=True)
class Known:
    """Radii that the sheet vouches for, by a diameter or a circle in the end view, and threads."""

    turned: tuple[float, ...] = ()
    threads: tuple[complex, ...] = ()  # where each is dimensioned, at its major radius
    flats: tuple[tuple[float, float], ...] = ()  # opposite floors: their radius and their circle's


@dataclass
class _Finding:
    feature: Feature | None
    strokes: list[Stroke]
    added: list[Path] = field(default_factory=list)


def without_features(view: View, known: Known) -> tuple[View, list[Feature]]:
    """The view with only its turned lines. Thread lines go to its thin ones."""
    features: dict[Feature, None] = {}
    view = _bore_behind_keyway(view, known)
    for find in (_opposite_floors, _seen_from_above, _cross_holes, _axial_holes, _unmarked_holes):
        findings = list(find(view, known))
        if findings:
            view = view.without(
                [s for f in findings for s in f.strokes], [p for f in findings for p in f.added]
            )
        features |= dict.fromkeys(f.feature for f in findings if f.feature)
    wavy = [s for s in view.contour if s.freehand and len(view.sides) == 2 and _is_break(s, view)]
    gone = [*wavy, *_thread_lines(view, known)]
    return view.without(gone) if gone else view, list(features)


def _bore_behind_keyway(view: View, known: Known) -> View:
    """A view through a bore's keyway shows the keyway's edge, which lies inside the bore.

    The edge is moved out, with its chamfers, to the radius that the other side or a size gives.
    """
    lines = view.contour + view.hidden
    lone = [s for s in lines if s.level and not view.has_twin(s)]
    drawn = [abs(s.start.imag) for s in lines if s.level]
    undrawn = [r for r in known.turned if all(abs(r - other) > view.gap / 2 for other in drawn)]
    moved: dict[Stroke, Stroke] = {}
    for edge in lone if len(view.sides) == 2 and len(lone) < 200 else ():
        side = math.copysign(1, edge.start.imag)
        heights = [side * s.start.imag for s in lone if overlap(s.x, edge.x) > 0.5 * edge.length]
        low, top = abs(edge.start.imag), view.top(edge.middle.real, int(side))
        radii = [
            r
            for r in (*(-height for height in heights), *undrawn)
            if 0.85 * r < low < r and any(r < floor < min(1.7 * r, top) for floor in heights)
        ]
        if radii and not any(0 < height < low for height in heights):
            joined = [s for s in lines if s.straight and not s.level and _meets(s, edge, view.gap)]
            ends = {*edge.points, *(p for s in joined if not s.upright for p in s.points)}
            ends |= {p for s in joined for p in s.points if p.imag == edge.start.imag}
            for s in (edge, *joined):
                points = tuple(p + 1j * side * (radii[0] - low) * (p in ends) for p in s.points)
                moved[s] = replace(s, points=points)
    contour, hidden = (tuple(moved.get(s, s) for s in part) for part in (view.contour, view.hidden))
    return replace(view, contour=contour, hidden=hidden) if moved else view


def _meets(a: Stroke, b: Stroke, gap: float) -> bool:
    return any(abs(b.near_end(p) - p) < gap for p in a.points)


def _is_break(stroke: Stroke, view: View) -> bool:
    """The edge of a local section has no mirror image, or crosses the axis."""
    points = stroke.points[1 : -1 : max(len(stroke.points) // 5, 1)] or (stroke.middle,)
    lone = sum(not view.index.near(p.conjugate(), 2 * view.snap) for p in points)
    side = 1 if stroke.middle.imag > 0 else -1
    return (
        2 * lone > len(points)
        and abs(stroke.middle.imag) < view.top(stroke.middle.real, side) - view.snap
    )


def _seen_from_above(view: View, known: Known) -> Iterator[_Finding]:
    """Circles and round-ended slots on the axis: cross holes and keyways that face the viewer."""
    lines = view.contour + view.hidden
    arcs: dict[tuple[float, float], list[Stroke]] = {}
    for s in lines:
        if s.centre is not None and abs(s.centre.imag) < view.gap:
            near = (k for k in arcs if abs(k[0] - s.centre.real) + abs(k[1] - s.radius) < view.gap)
            arcs.setdefault(next(near, (s.centre.real, s.radius)), []).append(s)
        elif s.is_circle or (not s.straight and s.start == s.end and s.length < view.radius * 4):
            yield _Finding(None, [s])
    taken: list[tuple[float, float]] = []
    for (z, radius), parts in sorted(arcs.items(), key=lambda item: item[0][1]):
        if view.top(z, view.sides[0]) < radius + view.snap:
            continue  # a ball on the outline
        sweep = sum(s.length for s in parts) / radius * (3 - len(view.sides))
        if sweep > 6:
            first = not any(abs(z - other) < view.gap for other, _ in taken)
            hole = Feature(FeatureKind.CROSS_HOLE, (z - radius, z + radius), diameter=2 * radius)
            taken.append((z, radius))
            yield _Finding(hole if first else None, parts)
        elif (
            sweep > 2.9
            and len(view.sides) == 2
            and (slot := _slot(view, z, radius, parts, arcs, known))
        ):
            yield slot


def _slot(
    view: View,
    z: float,
    radius: float,
    parts: list[Stroke],
    arcs: dict[tuple[float, float], list[Stroke]],
    known: Known,
) -> _Finding | None:
    walls = [
        s
        for s in view.contour + view.hidden
        if s.level
        and abs(abs(s.start.imag) - radius) < view.gap
        and min(abs(x - z) for x in s.x) < view.gap
    ]
    if len(walls) < 2:
        return None
    low, high = box_of(walls).x
    ends = [
        p
        for (at, r), p in arcs.items()
        if abs(r - radius) < view.gap and min(abs(at - low), abs(at - high)) < view.gap
    ]
    beside = (radius + view.snap, radius + 4 * view.gap)
    if len(ends) == 1 and (
        view.hatching.in_box((low, high), beside)
        or any(abs(r - radius) < view.snap for r in known.turned)
    ):
        return None  # a bore with a round bottom
    strokes = [*walls, *(s for end in ends for s in end)]
    z_range = round(box_of(strokes).x[0], 4), round(box_of(strokes).x[1], 4)
    return _Finding(Feature(FeatureKind.KEYWAY, z_range, width=round(2 * radius, 4)), strokes)


def _opposite_floors(view: View, known: Known) -> Iterator[_Finding]:
    """Two flats or keyways seen edge on look like a step, until an end view shows the circle."""
    for floor, circle in known.flats:
        for line in view.contour:
            if (
                not line.level
                or abs(abs(line.start.imag) - floor) > view.gap / 2
                or not view.has_twin(line)
            ):
                continue
            side = 1 if line.start.imag > 0 else -1
            if view.top(line.middle.real, side) > floor + view.gap:
                continue
            ends = [complex(z, side * floor) for z in line.x]
            walls = [s for p in ends for s in view.index.near(p, view.gap) if s.upright]
            if any(max(map(abs, s.y)) > circle - view.gap for s in walls):
                a, b = (complex(p.real, side * circle) for p in ends)
                flats = Feature(FeatureKind.FLAT, line.x, depth=circle - floor)
                yield _Finding(flats, [line], [(ends[0], a), (a, b), (b, ends[1])])


def _cross_holes(view: View, known: Known) -> Iterator[_Finding]:
    """Holes across the axis that lie in the plane of the view."""
    centres = [s.start.real for s in view.chains if s.upright]
    found: list[tuple[float, float]] = []
    for side in view.sides:
        for low, high in (*_wall_pairs(view, side, centres), *_notches(view, side, centres)):
            if not any(overlap((low, high), other) > 0 for other in found):
                found.append((low, high))
    for low, high in found:
        inside = [
            s
            for s in view.contour + view.hidden
            if s.x[0] > low - view.snap and s.x[1] < high + view.snap and not s.level
        ]
        left = {
            p
            for s in view.contour + view.hidden
            if s.level
            for p in s.points
            if abs(p.real - low) < view.gap
        }
        right = {
            p
            for s in view.contour + view.hidden
            if s.level
            for p in s.points
            if abs(p.real - high) < view.gap
        }
        across = [(a, b) for a in left for b in right if a.imag == b.imag]
        chords = [
            s
            for s in view.contour
            if s.level and s.x[0] > low - view.snap and s.x[1] < high + view.snap
        ]
        hole = Feature(FeatureKind.CROSS_HOLE, (low, high), diameter=high - low)
        yield _Finding(
            hole, inside + (chords if across else []), sorted(across, key=lambda pair: pair[0].imag)
        )


def _wall_pairs(view: View, side: int, centres: Sequence[float]) -> Iterator[tuple[float, float]]:
    walls: dict[tuple[int, int, Dash], list[Stroke]] = {}
    for s in view.contour + view.hidden:
        low, high = sorted(side * y for y in s.y)
        if (
            s.upright
            and high > 0
            and view.box.x[0] + view.gap < s.start.real < view.box.x[1] - view.gap
        ):
            key = next(
                (
                    k
                    for k in walls
                    if k[2] is s.pen.dash
                    and abs(k[0] * view.snap - max(low, 0)) + abs(k[1] * view.snap - high)
                    < 2 * view.gap
                ),
                (round(max(low, 0) / view.snap), round(high / view.snap), s.pen.dash),
            )
            walls.setdefault(key, []).append(s)
    for (bottom, top, dash), group in walls.items():
        low, high = bottom * view.snap, top * view.snap
        for a, b in pairwise(sorted({s.start.real for s in group})):
            if b - a > 1.6 * high or high < 0.96 * view.top((a + b) / 2, side):
                continue
            marked = any(abs(z - (a + b) / 2) < view.gap / 2 for z in centres)
            if dash is Dash.HIDDEN:
                through = low == 0 or all(map(view.has_twin, group))
                if through or (marked and high - low > b - a):
                    yield a, b
            elif _cuts_wall(view, side, (a, b), (low, high), marked):
                yield a, b


def _cuts_wall(
    view: View, side: int, z: tuple[float, float], r: tuple[float, float], marked: bool
) -> bool:
    """Whether two visible lines bound a hole through the wall, and not a groove or a step."""
    edge, band = 2 * view.snap, (side * (r[0] + view.snap), side * (r[1] - view.snap))
    reach = 8 * view.gap
    beside = (z[0] - reach, z[0] - edge), (z[1] + edge, z[1] + reach)
    if all(view.hatching.in_box(span, band) for span in beside):
        return not view.hatching.in_box((z[0] + edge, z[1] - edge), (0, side * r[1]))
    corners = [complex(x, side * y) for x in (z[0] - 2 * view.gap, z[1] + 2 * view.gap) for y in r]
    walled = all(any(s.level for s in view.index.near(p, view.gap)) for p in corners)
    return marked and r[0] > 0 and walled and not view.hatching


def _notches(view: View, side: int, centres: Sequence[float]) -> Iterator[tuple[float, float]]:
    """Seen from outside, a hole is a notch on a centre line; a groove has lines across as well."""
    for s in view.contour if not view.hatching and len(view.sides) == 2 else ():
        if (
            not s.straight
            and s.start.imag == s.end.imag
            and 0 < side * s.middle.imag < side * s.start.imag
        ):
            marked = any(abs(z - sum(s.x) / 2) < view.gap / 2 for z in centres)
            edges = [
                o for p in (s.start, s.end) for o in view.index.near(p, view.snap) if o.upright
            ]
            if marked and not edges:
                yield s.x


def _axial_holes(view: View, known: Known) -> Iterator[_Finding]:
    """Holes parallel to the axis: the pair of lines about a centre line of their own."""
    levels = [s for s in view.contour + view.hidden if s.level]
    for centre in view.chains:
        radius = centre.start.imag
        if not centre.level or abs(radius) < view.gap:
            continue
        steps = sorted(_pairs_about(view, centre, levels, known), key=lambda step: step[0])
        if not steps:
            continue
        bore = steps[0][0]
        # A second, slightly wider pair along the same length is its thread.
        width = max(
            w for w, z, _ in steps if w < bore / THREAD_ROOT and overlap(z, steps[0][1]) > 0
        )
        z = min(z[0] for _, z, _ in steps), max(z[1] for _, z, _ in steps)
        strokes = [s for _, _, lines in steps for s in lines]
        ends: list[Path] = [
            (complex(x, radius - w), complex(x, radius + w))
            for w, span, lines in steps
            for x in span
            if all(s.pen.dash is Dash.SOLID for s in lines)
            and not view.index.near(complex(x, radius), view.gap)
        ]
        widest = steps[-1][0]
        cones = [
            s
            for s in view.contour + view.hidden
            if s.straight
            and not s.level
            and not s.upright
            and s.x[0] > z[0] - 2 * widest
            and s.x[1] < z[1] + 2 * widest
            and any(
                abs(abs(p.imag - radius) - w) < view.snap
                and min(abs(p.real - x) for x in span) < view.gap
                for p in s.points
                for w, span, _ in steps
            )
            and view.index.near(complex(s.middle.real, 2 * radius - s.middle.imag), view.snap)
            and abs(s.middle.imag - radius) > view.snap
        ]
        hole = Feature(
            FeatureKind.HOLE_CIRCLE,
            z,
            diameter=round(2 * width, 4),
            circle=round(2 * abs(radius), 4),
        )
        yield _Finding(hole, strokes + cones, ends if not cones else [])


def _pairs_about(
    view: View, centre: Stroke, levels: Sequence[Stroke], known: Known
) -> Iterator[tuple[float, tuple[float, float], list[Stroke]]]:
    radius, slack = centre.start.imag, 2 * view.snap
    side = 1 if radius > 0 else -1
    along = [
        s
        for s in levels
        if s.x[0] > centre.x[0] - view.gap
        and s.x[1] < centre.x[1] + view.gap
        and side * s.start.imag > 0
    ]
    for outer in along:
        width = side * (outer.start.imag - radius)
        inner = [
            s
            for s in along
            if abs(side * (radius - s.start.imag) - width) < slack and overlap(s.x, outer.x) > 0
        ]
        if (
            width < slack
            or not inner
            or view.top(outer.middle.real, side) < abs(outer.start.imag) + slack
        ):
            continue
        if any(abs(r - abs(s.start.imag)) < slack for r in known.turned for s in (outer, *inner)):
            if all(
                any(abs(r - abs(radius) - k * width) < slack for r in known.turned) for k in (-1, 1)
            ):
                continue  # the walls of a face groove
        between = side * (abs(radius) - width + slack), side * (abs(radius) + width - slack)
        hatched = view.hatching.in_box(
            (outer.x[0] + slack, outer.x[1] - slack), (radius - slack, radius + slack)
        )
        if outer.pen.dash is Dash.HIDDEN or not hatched or between[0] == between[1]:
            yield width, spans(s.x for s in (outer, *inner))[0], [outer, *inner]


def _unmarked_holes(view: View, known: Known) -> Iterator[_Finding]:
    """Holes with no centre line: a bare strip that runs right through the hatching."""
    rows: dict[tuple[int, int, bool], list[Stroke]] = {}
    for s in view.contour if view.hatching else ():
        if s.level:
            rows.setdefault(
                (round(s.x[0] / view.gap), round(s.x[1] / view.gap), s.start.imag > 0), []
            ).append(s)
    edge, reach = 2 * view.snap, 8 * view.gap
    for row in rows.values():
        for a, b in pairwise(sorted(row, key=lambda s: s.start.imag)):
            low, high = a.start.imag, b.start.imag
            walls = (low - reach, low - edge), (high + edge, high + reach)
            strip = view.hatching.in_box(
                (a.x[0] - reach, a.x[1] + reach), (low + edge, high - edge)
            )
            if not strip and all(view.hatching.in_box(a.x, wall) for wall in walls):
                hole = Feature(
                    FeatureKind.HOLE_CIRCLE, a.x, diameter=high - low, circle=abs(low + high)
                )
                yield _Finding(
                    hole,
                    [a, b],
                    [
                        (complex(z, low), complex(z, high))
                        for z in a.x
                        if not view.index.near(complex(z, (low + high) / 2), view.gap)
                    ],
                )


def _thread_lines(view: View, known: Known) -> list[Stroke]:
    """The lines of a dimensioned thread that are drawn as heavy as the contour, or dashed."""
    levels = [s for s in view.contour + view.hidden if s.level]
    found = []
    for thread in known.threads:
        major = [s for s in levels if abs(abs(s.start.imag) - thread.imag) < 2 * view.snap]
        nearest = min(major, key=lambda s: -overlap(s.x, (thread.real, thread.real)), default=None)
        for line in (s for s in major if nearest and overlap(s.x, nearest.x) > 0):
            side = 1 if line.start.imag > 0 else -1
            minor = [
                s
                for s in levels
                if THREAD_ROOT * thread.imag < side * s.start.imag < thread.imag - 2 * view.snap
                and overlap(s.x, line.x) > 0.5 * min(s.length, line.length)
            ]
            if view.top(line.middle.real, side) > thread.imag + 2 * view.snap:
                found += [line] if minor else []
            else:
                found += [
                    s
                    for s in minor
                    if not any(abs(r - abs(s.start.imag)) < view.snap for r in known.turned)
                    and not _bounds_hatching(view, s)
                ]
    return found


def _bounds_hatching(view: View, line: Stroke) -> bool:
    r, step = line.start.imag, 4 * view.gap
    above, below = (
        view.hatching.in_box(line.x, (r + k * view.snap, r + k * step)) for k in (1, -1)
    )
    return above != below
