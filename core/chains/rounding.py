"""Picks a round nominal within a range."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

STEPS = tuple(
    map(Decimal, ("1", "0.5", "0.1", "0.05", "0.01", "0.005", "0.001", "0.0005", "0.0001"))
)
COARSE, FINE = Decimal("0.1"), Decimal("0.01")
_FINE_BELOW = Decimal("0.2")


def allowance_steps(zmin: Decimal, rounding: Decimal | None) -> list[Decimal]:
    """0.1, or 0.01 where the least allowance is under 0.2; then finer ones, should it not fit."""
    first = rounding or (FINE if zmin < _FINE_BELOW else COARSE)
    return [first, *(step for step in STEPS if step < first)]


def drawing_steps(rounding: Decimal | None, coarsest: Decimal = STEPS[0]) -> list[Decimal]:
    """From the coarsest down. With `rounding`, its multiples come first."""
    if rounding is None:
        return [step for step in STEPS if step <= coarsest]
    coarser = [step for step in STEPS if rounding < step <= coarsest and not step % rounding]
    return [*coarser, rounding, *(step for step in STEPS if step < rounding)]


def nearest_round(
    target: Decimal, low: Decimal, high: Decimal, steps: Sequence[Decimal]
) -> Decimal:
    """The multiple nearest to `target` within `low`…`high`, of the first step that has one.

    >>> nearest_round(Decimal("20.349"), Decimal("20.33"), Decimal("20.368"), STEPS)
    Decimal('20.35')
    """
    target = min(max(target, low), high)
    for step in steps:
        around = [
            (target / step).to_integral_value(way) * step for way in (ROUND_FLOOR, ROUND_CEILING)
        ]
        fitting = [value for value in around if low <= value <= high]
        if fitting:
            return min(fitting, key=lambda value: abs(value - target))
    return target


def nearest_of(
    values: Sequence[Decimal], target: Decimal, low: Decimal, high: Decimal
) -> Decimal | None:
    """The real size of bar or drill that is nearest to `target` within `low`…`high`."""
    fitting = (value for value in values if low <= value <= high)
    return min(fitting, key=lambda value: abs(value - target), default=None)
