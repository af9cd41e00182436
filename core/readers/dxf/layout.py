"""Which view each dimension stands in, and what the dimensions say before they are attached."""

from collections.abc import Sequence
from dataclasses import dataclass

from razmer.core.readers.dxf.choice import is_other_part
from razmer.core.readers.dxf.endviews import opposite_floors
from razmer.core.readers.dxf.figures import Round
from razmer.core.readers.dxf.known import Known
from razmer.core.readers.dxf.notation import Sign, read_label
from razmer.core.readers.dxf.plane import Box, parallel
from razmer.core.readers.dxf.scale import Sample
from razmer.core.readers.dxf.sheet import Dimension, Measure
from razmer.core.readers.dxf.view import View
from razmer.core.readers.dxf.views import Candidate, Survey


@dataclass(frozen=True)
class Layout:
    """`dimensions` are all but those of other parts; `own` are those of the chosen view."""

    dimensions: tuple[Dimension, ...]
    own: tuple[Dimension, ...]
    rounds: dict[Round, list[Dimension]]


def _distance(box: Box, point: complex) -> float:
    return abs(
        complex(
            max(box.x[0] - point.real, point.real - box.x[1], 0),
            max(box.y[0] - point.imag, point.imag - box.y[1], 0),
        )
    )


def lay_out(
    found: Survey, chosen: Candidate, dimensions: Sequence[Dimension], one_layer: bool
) -> Layout:
    """With `one_layer`, a dimension far from all that is read belongs to a part on another."""
    homes: list[tuple[Box, object]] = [(chosen.proposal.box, chosen)]
    homes += [(c.proposal.box, c) for c in found.candidates if c is not chosen]
    homes += [(r.box, r) for r in found.rounds]
    homes += [(box, None) for box in found.others if box.size > 0.15 * chosen.proposal.box.size]
    kept, own = [], []
    rounds: dict[Round, list[Dimension]] = {r: [] for r in found.rounds}
    twice: set[tuple[object, ...]] = set()
    for dimension in dimensions:
        ends = dimension.first, dimension.second
        same = (
            dimension.text,
            dimension.measure,
            frozenset((round(p.real, 3), round(p.imag, 3)) for p in ends),
            round(dimension.span, 3),
        )
        if same in twice:
            continue
        twice.add(same)
        box, home = min(homes, key=lambda h: round(sum(_distance(h[0], p) for p in ends), 6))
        if isinstance(home, Candidate) and home is not chosen and is_other_part(home, chosen):
            continue
        if one_layer and min(_distance(box, p) for p in ends) > 0.2 * box.size:
            continue
        kept.append(dimension)
        if home is chosen or (home is None and _in_reach(dimension, chosen.view)):
            own.append(dimension)
        elif isinstance(home, Round):
            rounds[home].append(dimension)
    return Layout(tuple(kept), tuple(own), rounds)


def _in_reach(dimension: Dimension, view: View) -> bool:
    """Whether both extension lines are in line with corners of the view."""
    moved = dimension.moved(view.move)
    corners = [p for stroke in view.contour for p in (stroke.start, stroke.end)]
    return dimension.measure is Measure.LINEAR and all(
        any(abs(((p - corner) / moved.direction).real) < view.gap / 2 for corner in corners)
        for p in (moved.first, moved.second)
    )


def samples_of(layout: Layout, view: View) -> list[Sample]:
    """The sizes that tell the view's scale: its own, or else those of the end views."""
    own = [d.moved(view.move) for d in layout.own]
    # A plain size from the axis may be a radius or a diameter, so it tells no scale.
    sure = [d for d in own if not _from_axis(d, view)]
    return (
        _samples(sure, view)
        or _samples(own, view)
        or _samples([d for found in layout.rounds.values() for d in found], None)
    )


def _from_axis(dimension: Dimension, view: View) -> bool:
    label = read_label(dimension.text)
    on_axis = min(abs(dimension.first.imag), abs(dimension.second.imag)) < view.snap
    return on_axis and parallel(dimension.direction, 1j) and bool(label and label.sign is Sign.NONE)


def _samples(dimensions: Sequence[Dimension], view: View | None) -> list[Sample]:
    samples = []
    for dimension in dimensions:
        label = read_label(dimension.text)
        if (
            label is None
            or not label.nominal
            or dimension.measure in (Measure.CALLOUT, Measure.ANGLE)
        ):
            continue
        drawn = dimension.span
        a, b = dimension.first.imag, dimension.second.imag
        if label.sign in (Sign.DIAMETER, Sign.THREAD):
            if dimension.measure is Measure.RADIUS:
                drawn *= 2
            elif (
                view
                and parallel(dimension.direction, 1j)
                and a * b <= view.snap
                and not label.holes
            ):
                drawn = 2 * max(abs(a), abs(b))
        if drawn > 0 and label.sign not in (Sign.ANGLE, Sign.TAPER):
            samples.append(Sample(label, drawn, dimension.factor))
    return samples


def round_scale(dimensions: Sequence[Dimension], unit: float) -> float | None:
    """An end view's own scale, where at least two of its sizes agree on one."""
    ratios = sorted(
        float(s.label.nominal or 0) * unit / s.drawn for s in _samples(dimensions, None)
    )
    middle = ratios[len(ratios) // 2] if ratios else 0
    agreeing = sum(abs(ratio - middle) < 0.002 * middle for ratio in ratios)
    return float(f"{middle:.3g}") if agreeing > max(1, len(ratios) / 2) else None


def known_radii(layout: Layout, view: View) -> Known:
    """`view` is the chosen one, in mm."""
    labels = {d: read_label(d.text) for d in layout.dimensions}
    signed = any(label and label.sign is Sign.DIAMETER for label in labels.values())
    turned, threads = [], []
    for dimension in layout.own:
        label, moved = labels[dimension], dimension.moved(view.move)
        a, b = sorted((moved.first, moved.second), key=lambda p: abs(p.imag))
        across = parallel(moved.direction, 1j) and a.imag * b.imag <= view.snap
        if label is None or label.holes or not (across or dimension.measure is Measure.CALLOUT):
            continue
        if label.sign is Sign.THREAD:
            radius = (
                abs(b.imag)
                if dimension.measure is not Measure.CALLOUT
                else float(label.nominal or 0) / 2
            )
            threads.append(complex(b.real, radius))
        elif dimension.measure is Measure.CALLOUT:
            turned += [float(label.nominal or 0) / 2] if label.sign is Sign.DIAMETER else []
        elif label.sign is Sign.DIAMETER or (not signed and abs(a.imag + b.imag) < view.gap):
            turned.append(abs(b.imag))
    for figure in layout.rounds:
        if abs(view.move(figure.centre).imag) < view.gap:
            turned += [radius * view.move.scale for radius in figure.radii]
    scale = view.move.scale
    flats = [
        (floor * scale, circle * scale)
        for figure in layout.rounds
        for floor, circle in opposite_floors(figure, view.gap / scale / 2)
        if all(abs(floor * scale - radius) > view.gap for radius in turned) or not signed
    ]
    return Known(tuple(turned), tuple(threads), tuple(flats))
