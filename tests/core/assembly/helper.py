from decimal import Decimal
from itertools import product
from pathlib import Path

from razmer.core.assembly.file import solve_chain
from razmer.core.files.document import parse_document


def solved(*lines, settings=""):
    """The chain of these lines. The first of them is line 4 of the file."""
    body = "".join(f"  {line}\n" for line in lines)
    content = f"razmer: 1\nsettings: {{{settings}}}\nchain:\n{body}"
    return solve_chain(parse_document(content, "chain.yaml", Path(__file__).parent))


def sizes(report):
    return {link.name: str(link.size) for link in report.links}


def ends(limits):
    return limits.min, limits.max


def pair(low, high):
    return Decimal(low), Decimal(high)


def warned(report):
    return {warning.key.removeprefix("assembly.") for warning in report.warnings}


def corners(terms):
    """The closing link at every combination of extreme sizes of (ratio, size) pairs."""
    return [sum(one) for one in product(*([r * s.min, r * s.max] for r, s in terms))]
