"""Holes parallel to the axis, seen from the side."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from razmer.core.part import Feature, FeatureKind
from razmer.core.readers.dxf.known import THREAD_ROOT, Finding, Known
from razmer.core.readers.dxf.linework import Path, spans
from razmer.core.readers.dxf.plane import overlap
from razmer.core.readers.dxf.sheet import Dash, Stroke
from razmer.core.readers.dxf.view import View


def axial_holes(view: View, known: Known) -> Iterator[Finding]:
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
        yield Finding(hole, strokes + cones, ends if not cones else [])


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
        walls = abs(radius) - width, abs(radius) + width
        if all(any(abs(r - wall) < slack for r in known.turned) for wall in walls):
            continue  # a face groove
        hatched = view.hatching.in_box(
            (outer.x[0] + slack, outer.x[1] - slack), (radius - slack, radius + slack)
        )
        if outer.pen.dash is Dash.HIDDEN or not hatched:
            yield width, spans(s.x for s in (outer, *inner))[0], [outer, *inner]


def unmarked_holes(view: View, known: Known) -> Iterator[Finding]:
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
                yield Finding(
                    hole,
                    [a, b],
                    [
                        (complex(z, low), complex(z, high))
                        for z in a.x
                        if not view.index.near(complex(z, (low + high) / 2), view.gap)
                    ],
                )
