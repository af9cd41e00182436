"""Settles each free tolerance against the drawing, and where it lies about its nominal."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from razmer.core.chains.closing import Closing, Role
from razmer.core.chains.optimiser import Budget, share
from razmer.core.chains.rounding import FINE
from razmer.core.chains.scheme import ALONG
from razmer.core.chains.summation import Summer
from razmer.core.chains.tolerances import Band
from razmer.core.chains.tree import Edge
from razmer.core.sizes import Size
from razmer.core.sizes.size import ZERO


@dataclass(frozen=True)
class Restraint:
    """Free sizes that must give way, where fixed ones leave too little stock."""

    economic: frozenset[str] = frozenset()  # these are not widened to the drawing's tolerance
    finest: frozenset[str] = frozenset()  # these take the machine's finest


def held_directly(closings: list[Closing]) -> dict[str, Size]:
    """The drawing's size for each operation size that is a whole chain."""
    return {
        next(iter(link.chain)): link.size
        for link in closings
        if link.size and list(link.chain.values()) == [1]
    }


def settle_deviations(
    bands: Mapping[str, Band], closings: list[Closing], summer: Summer, restraint: Restraint
) -> dict[str, Size]:
    """Each size with its deviations; the nominal is zero unless the file fixes it."""
    edges, direct = summer.tree.edges, held_directly(closings)
    options = {}
    for name, band in bands.items():
        if band.widths:
            exact = [direct[name].tolerance] if name in direct else []
            widths = {*band.widths, *(w for w in exact if band.widths[0] < w < band.widths[-1])}
            options[name] = sorted(widths)[: 1 if name in restraint.finest else None]
    drawing = [link for link in closings if link.size]
    budgets = [b for link in drawing if (b := _budget(link, bands, options, summer)).loads]
    widths_of = {name: band.size.tolerance for name, band in bands.items()} | share(
        options, budgets
    )
    held = restraint.economic | restraint.finest
    _widen(widths_of, bands, closings, {n: s for n, s in direct.items() if n not in held}, summer)
    return {
        name: edge.size or _placed(edge, bands[name], widths_of[name], direct.get(name))
        for name, edge in edges.items()
    }


def _budget(
    link: Closing, bands: Mapping[str, Band], options: Mapping[str, list[Decimal]], summer: Summer
) -> Budget:
    assert link.size
    loads = {
        name: [summer.load(link.chain, name, width) for width in options[name]]
        for name in link.chain
        if name in options
    }
    given = (name for name in link.chain if name not in options)
    taken = sum(summer.load(link.chain, name, bands[name].size.tolerance) for name in given)
    roomy = Budget(loads, summer.budget(link.chain, _usable(link, summer)) - taken)
    if roomy.holds(dict.fromkeys(loads, 0)):
        return roomy
    return Budget(loads, summer.budget(link.chain, link.size.tolerance) - taken)


def _usable(link: Closing, summer: Summer) -> Decimal:
    """Halves and roots leave odd digits, so such a chain keeps room to round its nominal."""
    assert link.size
    odd = summer.is_statistical(link.chain) or any(ratio % 1 for ratio in link.chain.values())
    return link.size.tolerance - (FINE if odd and link.size.tolerance > 5 * FINE else 0)


def _widen(
    widths: dict[str, Decimal],
    bands: Mapping[str, Band],
    closings: list[Closing],
    direct: Mapping[str, Size],
    summer: Summer,
) -> None:
    """Give a size held directly the drawing's tolerance, where that costs no other size."""
    locating = {name for band in bands.values() for name in band.located_through}
    links_of: dict[str, list[Closing]] = {name: [] for name in direct if bands[name].widths}
    for link in closings:
        for name in links_of.keys() & link.chain.keys():
            links_of[name].append(link)
    for name, links in links_of.items():
        edge = summer.tree.edges[name]
        method = edge.step.method if edge.step else None
        ground_face = edge.end.direction is ALONG and method and method.abrasive
        others = any(link.role is Role.ALLOWANCE and link.edge is not edge for link in links)
        if direct[name].tolerance <= widths[name] or name in locating or ground_face or others:
            continue
        before, widths[name] = widths[name], direct[name].tolerance
        for link in links:
            load = sum(summer.load(link.chain, each, widths[each]) for each in link.chain)
            if link.size and load > summer.budget(link.chain, _usable(link, summer)):
                widths[name] = before


def _placed(edge: Edge, band: Band, width: Decimal, drawing: Size | None) -> Size:
    """Into the metal; but a size held directly lies so that it can keep the drawing's nominal."""
    if edge.tolerance:
        as_drawn = drawing and drawing.fit and drawing.tolerance == width
        if drawing and as_drawn and not edge.tolerance.signed:
            return Size(ZERO, drawing.upper, drawing.lower)
        return Size(ZERO, band.size.upper, band.size.lower)
    if not band.widths:
        return Size(ZERO, band.size.upper, band.size.lower)
    upper, lower = edge.body.deviations(width)
    if drawing and not (drawing.lower <= lower and upper <= drawing.upper):
        if drawing.upper == 0 or drawing.lower == 0:
            upper = ZERO if drawing.upper == 0 else width
        else:
            upper = (drawing.upper + drawing.lower + width) / 2
    return Size(ZERO, upper, upper - width)
