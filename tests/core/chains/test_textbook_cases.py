"""Worked examples from textbooks. Two of them print sizes that do not hold."""

from decimal import Decimal

from razmer.core.files.document import load_document
from razmer.plugin import solve
from tests.routes import DATA


def span(link):
    return float(link.min), float(link.max)


def failing(result):
    return {link.step or link.name: span(link) for link in result.solution.failures}


def test_holder():
    result = solve(DATA / "holder.yaml")
    sizes = {name: str(size) for name, size in result.dimensions.items()}
    assert result.ok
    assert sizes.items() >= {
        "A5": "61-0.46", "A7": "25+0.13", "A6": "30+0.16", "A2": "63-0.74", "A1": "64.9+1.1/-0.7"
    }.items()  # fmt: skip
    assert result.dimensions["A4"].nominal in (Decimal("14.7"), Decimal("14.8"))
    assert result.dimensions["A3"].nominal == Decimal("20.35")
    assert span(result.links["K4"]) == (30.38, 31)
    assert result.warnings == ()


def test_holder_as_printed_lets_k2_fall_under_its_limit():
    result = solve(DATA / "holder-as-printed.yaml")
    assert failing(result) == {"K2": (9.99, 10.23)}
    assert result.links["K2"].chain == {"A7": 1, "A4": -1}
    assert span(result.links["Z5"]) == (1.26, 2.46)


def test_sleeve_holds_and_wastes_nothing_at_fine_rounding():
    assert solve(DATA / "sleeve.yaml").ok
    data = load_document(DATA / "sleeve.yaml").data | {"settings": {"rounding": "0.001"}}
    least = {
        link.step: float(link.min) for link in solve(data).solution.links.values() if link.step
    }
    assert least == {"A1.3": 0.5, "A2.1": 0.5, "A2.2": 0.5, "A3.1": 0.1, "A4.1": 0.025}


def test_sleeve_as_printed_leaves_two_cuts_short_of_metal():
    result = solve(DATA / "sleeve-as-printed.yaml")
    assert failing(result) == {"A3.1": (-0.44, 1.25), "A2.2": (0.45, 2.07)}
    assert span(result.links["S3"]) == (23.88, 24.902)


def test_journal():
    sizes = {name: str(size) for name, size in solve(DATA / "journal.yaml").dimensions.items()}
    assert sizes == {"D5.1": "30-0.033", "D1.6": "30.36-0.16", "D1.4": "31.25-0.39"}
