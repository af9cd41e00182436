"""Warnings about a solution: what holds on paper but would trouble a shop."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from razmer.core.chains.scheme import ACROSS
from razmer.core.chains.solution import Dimension, DimensionKind, Link, LinkKind, SolvedStep
from razmer.core.chains.solver import Attempt
from razmer.core.messages import Message
from razmer.core.process.model import Action
from razmer.core.sizes import grade_width
from razmer.core.tables.accuracy import (
    diameter_grades,
    greatest_depth,
    length_error,
    roughness_reached,
)
from razmer.core.tables.library import NotInTable

_FINEST_GRADE = 4  # nothing short of gauge lapping holds a finer one


def find_remarks(
    attempt: Attempt,
    dimensions: Mapping[str, Dimension],
    links: Sequence[Link],
    steps: Sequence[SolvedStep],
) -> list[Message]:
    remarks = [*_beyond_reach(attempt, dimensions, links), *_nominals(attempt)]
    tight = [n for n, band in attempt.bands.items() if band.widths and _far_under(attempt, n)]
    if tight:
        remarks.append(Message("chains.far_under_economic", names=tight))
    for solved in steps:
        if solved.step.action is Action.CUT:
            try:
                remarks += _step(attempt, solved)
            except NotInTable:
                continue  # a size beyond the tables has no figure to be compared with
        if solved.step.zmin and solved.allowance is None:
            remarks.append(
                Message(
                    "chains.zmin_unused", name=solved.step.target, number=solved.operation.number
                )
            )
    return remarks


def _far_under(attempt: Attempt, name: str) -> bool:
    """Whether a size was tightened to under half of what its pass holds economically."""
    return 2 * attempt.sizes[name].tolerance < attempt.bands[name].size.tolerance


def _beyond_reach(
    attempt: Attempt, dimensions: Mapping[str, Dimension], links: Sequence[Link]
) -> Iterator[Message]:
    """For a chain that fails at the machines' finest: what its last size would have to be."""
    for link in links:
        free = [n for n in link.chain if attempt.bands[n].widths]
        if link.ok or link.kind is not LinkKind.DRAWING or not free:
            continue
        name = max(free, key=list(dimensions).index)
        (low, high), finest = dimensions[name].permitted, attempt.bands[name].widths[0]
        if low is not None and high is not None and 0 < high - low < finest:
            yield Message(
                "chains.beyond_reach", link=link.name, name=name, low=low, high=high, finest=finest
            )


def _nominals(attempt: Attempt) -> Iterator[Message]:
    rounding = attempt.scheme.process.settings.rounding
    for name, edge in attempt.scheme.tree.edges.items():
        nominal, real = attempt.sizes[name].nominal, attempt.bands[name].nominals
        if edge.size:
            continue
        if real and nominal not in real:
            yield Message(
                "chains.no_drill" if edge.step else "chains.no_stock_size", name=name, size=nominal
            )
        elif rounding and nominal % rounding and not real:
            yield Message("chains.finer_step", name=name, size=nominal, step=rounding)
        if nominal < 0:
            yield Message("chains.negative", name=name, size=nominal)


def _step(attempt: Attempt, solved: SolvedStep) -> Iterator[Message]:
    step, tables = solved.step, attempt.figures.tables
    assert step.method and step.machine
    for dimension in solved.dimensions[:1]:
        size, name = dimension.size, dimension.name
        if dimension.end is None or attempt.bands[name].widths:
            continue
        held = max(size.nominal, Decimal(1))
        if size.tolerance < grade_width(held, _FINEST_GRADE, tables):
            yield Message("chains.cannot_be_held", name=name, size=size)
        elif not step.assumed and dimension.kind is not DimensionKind.STOCK:
            if dimension.end.direction is ACROSS:
                finest = grade_width(
                    held, diameter_grades(tables, step.machine, step.method).finest, tables
                )
            else:
                finest = length_error(tables, step.machine, step.method, held).finest.value
                finest += dimension.locating_error
            if size.tolerance < finest:
                yield Message(
                    "chains.too_tight",
                    name=name,
                    size=size,
                    method=step.method.value,
                    finest=finest,
                )
    if link := solved.allowance:
        depth = link.max / (2 if link.direction is ACROSS else 1)
        limit = greatest_depth(tables, step.method).value * (step.passes or 1)
        if depth > limit and (not step.assumed or step.method.abrasive):
            yield Message(
                "chains.too_deep",
                name=link.step,
                depth=depth,
                method=step.method.value,
                limit=limit,
            )
    wanted = attempt.scheme.part.roughness.get(step.target)
    if wanted and solved.last and not step.assumed and step.ra is None:
        reached = roughness_reached(tables, step.method).value
        if reached > wanted:
            yield Message(
                "chains.too_rough",
                name=step.target,
                wanted=wanted,
                method=step.method.value,
                reached=reached,
            )
