"""A scale that is uniform, except that what would be too small to read is stretched."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

_PLACES = 3  # coordinates that agree to a micrometre are one


class Span(NamedTuple):
    """Two real coordinates that must stand at least `least` apart on paper."""

    start: float
    end: float
    least: float


@dataclass(frozen=True)
class Ruler:
    """Maps real coordinates to paper, keeping their order. The first knot goes to zero."""

    knots: tuple[float, ...]
    places: tuple[float, ...]

    @property
    def length(self) -> float:
        return self.places[-1]

    def __call__(self, value: float) -> float:
        value = round(value, _PLACES)
        index = min(max(bisect_right(self.knots, value), 1), len(self.knots) - 1)
        (a, b), (p, q) = self.knots[index - 1 : index + 1], self.places[index - 1 : index + 1]
        return round(p + (q - p) * (value - a) / (b - a), 6)


def ruler(spans: Iterable[Span], scale: float, room: float) -> Ruler:
    """A ruler at `scale`, or at less where stretching the spans would take it past `room`.

    The spans themselves are never given up, so the result can still be longer than `room`.

    >>> ruler([Span(0, 100, 0), Span(0, 1, 5)], 1, 200)(51)
    55.0
    """
    rounded = {
        Span(round(min(a, b), _PLACES), round(max(a, b), _PLACES), least) for a, b, least in spans
    }
    ordered = sorted(rounded, key=lambda span: (span.end - span.start, span))
    knots = sorted({value for span in ordered for value in span[:2]})
    knots += [knots[0] + 1] * (len(knots) == 1)
    index = {knot: number for number, knot in enumerate(knots)}
    floor = scale / 4
    for _ in range(6):
        steps = [(b - a) * scale for a, b in pairwise(knots)]
        for start, end, least in ordered:
            inside = slice(index[start], index[end])
            if 0 < (now := sum(steps[inside])) < least:
                steps[inside] = [step * least / now for step in steps[inside]]
        if sum(steps) <= room + 0.01 or scale <= floor:
            break
        scale = max(floor, scale * (room / sum(steps)) ** 1.5)
    return Ruler(tuple(knots), (0.0, *accumulate(steps)))
