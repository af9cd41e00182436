"""Adds up a chain by the method that the settings choose."""

from collections.abc import Mapping
from decimal import Decimal

from razmer.core.chains.tree import Chain, Tree
from razmer.core.process.model import Settings, Summation
from razmer.core.sizes import Size
from razmer.core.stackup import Term, risk_factor, statistical, worst_case

_AUTO_FROM = 4  # components


class Summer:
    def __init__(self, settings: Settings, tree: Tree) -> None:
        self.method, self.tree = settings.method, tree
        self.t = risk_factor(settings.risk)

    def is_statistical(self, chain: Chain) -> bool:
        """A size that is held directly is gauged, so it is never left to chance."""
        least = {Summation.STATISTICAL: 2, Summation.AUTO: _AUTO_FROM}.get(self.method)
        return least is not None and len(chain) >= least

    def limits(self, chain: Chain, sizes: Mapping[str, Size]) -> tuple[Decimal, Decimal]:
        """The least and greatest closing link. Statistics never widen the worst case."""
        edges = self.tree.edges
        terms = [Term(ratio, sizes[name], edges[name].law) for name, ratio in chain.items()]
        low, high = worst_case(terms)
        if self.is_statistical(chain):
            likely = statistical(terms, self.t)
            return max(low, likely[0]), min(high, likely[1])
        return low, high

    def load(self, chain: Chain, name: str, width: Decimal) -> Decimal:
        """What a component with the tolerance `width` takes of the chain's `budget`."""
        share = abs(chain[name]) * width
        return (share * self.tree.edges[name].law.k) ** 2 if self.is_statistical(chain) else share

    def budget(self, chain: Chain, tolerance: Decimal) -> Decimal:
        """The greatest sum of loads under which a closing link keeps `tolerance`."""
        if not self.is_statistical(chain):
            return tolerance
        # The margin covers the outward rounding of a statistical limit.
        return (3 * (tolerance - Decimal("0.000002")) / self.t) ** 2
