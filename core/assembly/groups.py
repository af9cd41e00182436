"""Selective assembly: parts are sorted by size, and those of one group go together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from razmer.core.assembly.chain import MICRON, Limits, Link, Summing, near, span, up
from razmer.core.messages import Message
from razmer.core.sizes import Size

MAX_GROUPS = 50
USUAL_GROUPS = 5


@dataclass(frozen=True)
class Group:
    """`sizes` are in the order of the chain's links."""

    number: int
    sizes: tuple[Size, ...]
    closing: Limits
    ok: bool


@dataclass(frozen=True)
class Selection:
    groups: tuple[Group, ...]
    closing: Limits
    ok: bool
    warnings: tuple[Message, ...]


def select(links: Sequence[Link], required: Limits | None, count: int | None) -> Selection:
    """Sort into `count` groups, or into the fewest that hold `required`.

    Sizes within a group are far from normal, so each group is summed by the worst case.
    """
    rising = _directions(links)
    if count is None:
        count = _fewest(links, rising, required) if required else 1
    groups = tuple(_group(links, rising, index, count, required) for index in range(count))
    warnings = []
    with_closing, against = _sides(links, rising)
    if count > 1 and with_closing != against:
        warnings.append(
            Message("assembly.unbalanced", one=float(with_closing), other=float(against))
        )
    if count > USUAL_GROUPS:
        warnings.append(Message("assembly.many_groups", count=count, usual=USUAL_GROUPS))
    closing = span(group.closing for group in groups)
    return Selection(groups, closing, all(group.ok for group in groups), tuple(warnings))


def _directions(links: Sequence[Link]) -> list[bool]:
    """Whether each link grows with the group's number.

    All do, unless all act the same way: then large parts must go with small ones.
    """
    rising = [True] * len(links)
    if len({link.ratio > 0 for link in links}) == 1:
        weights = [abs(link.ratio) * link.size.tolerance for link in links]
        balance = Decimal(0)
        for index in sorted(range(len(links)), key=lambda index: -weights[index]):
            rising[index] = balance <= 0
            balance += weights[index] if rising[index] else -weights[index]
    return rising


def _sides(links: Sequence[Link], rising: list[bool]) -> tuple[Decimal, Decimal]:
    """Σ|ξ|·T of the links that raise the closing link from group to group, and of the rest."""
    raising = Summing().loads(
        link for link, grows in zip(links, rising, strict=True) if grows == (link.ratio > 0)
    )
    return raising, Summing().loads(links) - raising


def _fewest(links: Sequence[Link], rising: list[bool], required: Limits) -> int:
    for count in range(1, MAX_GROUPS + 1):
        if all(_group(links, rising, index, count, required).ok for index in range(count)):
            return count
    # No number holds. Show the one that the tolerances alone ask for.
    needed = up(Summing().loads(links) / required.tolerance, Decimal(1))
    return min(max(int(needed), 1), MAX_GROUPS)


def _group(
    links: Sequence[Link], rising: list[bool], index: int, count: int, required: Limits | None
) -> Group:
    sorted_links = [
        replace(link, size=_slice(link.size, index if grows else count - 1 - index, count))
        for link, grows in zip(links, rising, strict=True)
    ]
    closing = Summing().limits(sorted_links)
    ok = required is None or required.holds(closing)
    return Group(index + 1, tuple(link.size for link in sorted_links), closing, ok)


def _slice(size: Size, index: int, count: int) -> Size:
    def border(at: int) -> Decimal:
        offset = min(near(size.tolerance * at / count, MICRON / 10), size.tolerance)
        return size.upper if at == count else size.lower + offset

    return Size(size.nominal, border(index + 1), border(index))
