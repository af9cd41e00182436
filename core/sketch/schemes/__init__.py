"""The dimensional schemes of a solved process, and the graphs of its chains."""

from razmer.core.sketch.schemes.graph import chain_graph, chain_graphs
from razmer.core.sketch.schemes.tiling import diametral_scheme, longitudinal_scheme, scheme_sheets

__all__ = [
    "chain_graph",
    "chain_graphs",
    "diametral_scheme",
    "longitudinal_scheme",
    "scheme_sheets",
]
