"""Whether a fixture pays. Money is in the user's currency; a piece time is in minutes."""

from enum import StrEnum

from razmer.fixtures_calc.guards import guarded


class System(StrEnum):
    """The six systems of fixtures."""

    UNIVERSAL = "universal"  # a chuck or a vice, used as bought
    ADJUSTABLE = "adjustable"  # a universal base with change parts
    MODULAR = "modular"  # built from a kit for one job
    DEMOUNTABLE = "demountable"  # standard units with a few special parts
    SPECIALISED = "specialised"  # a base with change parts, for one family of parts
    SPECIAL = "special"  # made for one operation on one part


@guarded(positive="hours")
def load_factor(piece_time: float, monthly: float, hours: float) -> float:
    """The share of a month's `hours` that the fixture works: t·Nm/(60·F).

    >>> load_factor(6, 800, 160)
    0.5
    """
    return piece_time * monthly / (60 * hours)


@guarded()
def wage(piece_time: float, hourly_rate: float) -> float:
    """For one part: t·R/60."""
    return piece_time * hourly_rate / 60


@guarded(positive="life")
def yearly_cost(cost: float, design: float, life: float, upkeep: float) -> float:
    """Of owning a fixture for `life` years: A·((1 + qd)/i + qu).

    Design qd is about 0.5 of the cost, and a year's upkeep qu 0.2…0.3.
    """
    return cost * ((1 + design) / life + upkeep)


@guarded(positive="yearly")
def cost_per_part(wage: float, overhead: float, owning: float, yearly: float) -> float:
    """L·(1 + Z/100) + Ay/N, for an overhead of Z per cent and N parts a year.

    >>> cost_per_part(10, 200, 5000, 1000)
    35.0
    """
    return wage * (1 + overhead / 100) + owning / yearly


@guarded()
def break_even(
    first_owning: float,
    second_owning: float,
    first_wage: float,
    second_wage: float,
    overhead: float,
) -> float | None:
    """The parts a year at which two fixtures cost the same: (Ay2 − Ay1)/((L1 − L2)·(1 + Z/100)).

    None where one of them is never the dearer.
    """
    extra, saving = second_owning - first_owning, (first_wage - second_wage) * (1 + overhead / 100)
    return extra / saving if extra * saving > 0 else None
