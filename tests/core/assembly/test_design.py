"""The design problem, on the worked examples of two university textbooks."""

import math
import random
from decimal import Decimal as D

import pytest

from razmer.core.assembly.sharing import tolerance_unit
from razmer.core.sizes import parse_size
from razmer.core.tables.library import STANDARD
from tests.core.assembly.helper import corners, ends, pair, sizes, solved, warned

# The book prints a closing nominal of 2, but its nominals close at 1.
FIVE = (
    "closing: 1+0.25/-0.15",
    "decreasing: {A1: 52}",
    "increasing: {A2: 7, A3: {size: 14, body: shaft}, A4: {size: 12, body: shaft}, A5: 20}",
    "adjusting: A5",
)
STATISTICAL = "method: statistical"


@pytest.mark.parametrize(
    ("size", "unit"),
    [
        (3, 0.55),
        (6, 0.73),
        (10, 0.9),
        (18, 1.08),
        (30, 1.31),
        (50, 1.56),
        (80, 1.86),
        (120, 2.17),
        (180, 2.52),
        (250, 2.9),
        (315, 3.23),
        (400, 3.54),
        (500, 3.89),
    ],
)
def test_tolerance_unit_matches_the_printed_table(size, unit):
    slack = 0.011 if size == 3 else 0  # the formula gives 0.542 for the first range
    assert float(tolerance_unit(D(size), STANDARD)) == pytest.approx(unit, abs=slack)


def test_equal_tolerances_by_the_worst_case():
    report = solved(*FIVE, "share: equal-tolerances")
    assert sizes(report) == {
        "A1": "52±0.04",
        "A2": "7±0.04",
        "A3": "14-0.08",
        "A4": "12-0.08",
        "A5": "20+0.17/+0.09",
    }
    assert ends(report.worst_case) == pair("0.85", "1.25")
    assert not report.warnings


def test_equal_tolerances_statistically():
    report = solved(*FIVE, "share: equal-tolerances", settings=STATISTICAL)
    assert round(report.workings[0].value, 3) == 0.179
    assert sizes(report)["A1"] == "52±0.089"
    assert report.ok


def test_one_grade_by_the_worst_case():
    report = solved(*FIVE, "share: one-grade")
    assert report.workings[0].value == pytest.approx(400 / 6.23)
    assert report.grade == 10
    assert sizes(report) == {
        "A1": "52js10(±0.06)",
        "A2": "7js10(±0.029)",
        "A3": "14h10(-0.07)",
        "A4": "12h10(-0.07)",
        "A5": "20+0.161/+0.079",
    }


def test_one_grade_statistically():
    report = solved(*FIVE, "share: one-grade", settings=STATISTICAL)
    assert round(report.workings[0].value, 2) == 138.69
    assert report.grade == 11
    assert [link.size.tolerance for link in report.links if link.name != "A5"] == [
        D("0.09"),
        D("0.11"),
        D("0.11"),
        D("0.19"),
    ]
    assert report.ok


def test_adjusting_link_takes_the_printed_deviations():
    report = solved(
        "closing: 1+0.25/-0.15",
        "decreasing: {A1: 52±0.05}",
        "increasing: {A2: 7±0.04, A3: 14-0.06, A4: 12-0.08, A5: 20}",
    )
    assert sizes(report)["A5"] == "20+0.16/+0.08"


def test_nominals_that_do_not_close_are_reported():
    report = solved("closing: 2+0.25/-0.15", *FIVE[1:], "share: equal")
    assert warned(report) == {"nominals"}
    assert sizes(report)["A5"] == "20+1.17/+1.09"


@pytest.mark.parametrize("last", ["9", "'?'", "{tolerance: 0.05}", "9+0.05"])
def test_adjusting_link_by_the_worst_case(last):
    report = solved(
        "closing: 1+0.8",
        "increasing: {A1: 60+0.65}",
        f"decreasing: {{A2: 10-0.05, A3: 40-0.05, A4: {last}}}",
        "adjusting: A4",
    )
    assert sizes(report)["A4"] == "9-0.05"


def test_adjusting_link_statistically():
    report = solved(
        "closing: 1+0.8",
        "increasing: {A1: 60+0.72}",
        "decreasing: {A2: 10-0.2, A3: 40-0.2, A4: {size: 9, tolerance: 0.2}}",
        "adjusting: A4",
        settings=STATISTICAL,
    )
    assert sizes(report)["A4"] == "9+0.26/+0.06"
    assert report.ok


def test_choices_that_the_file_leaves_open_are_shown():
    assert warned(solved(*FIVE[:3])) == {"adjusting_chosen", "share_chosen"}


def test_nothing_left_gives_a_failing_attempt():
    report = solved("closing: 1+0.1", "increasing: {A: 11+0.2}", "decreasing: {B: 10}")
    assert not report.ok
    assert "nothing_left" in warned(report)


def test_tolerance_too_fine_to_make_is_flagged():
    report = solved(
        "closing: 1+0.004", "increasing: {A: 101}", "decreasing: {B: 100}", "share: equal"
    )
    assert report.ok
    assert "too_fine" in warned(report)


@pytest.mark.parametrize("method", ["worst-case", "statistical"])
@pytest.mark.parametrize("share", ["equal-tolerances", "one-grade"])
def test_random_designs_hold_and_use_the_tolerance(method, share):
    rng = random.Random(1)
    for _ in range(40):
        sides = {1: [], -1: []}
        nominal = 0
        for index in range(rng.randint(3, 6)):
            sign, size, angle = (
                rng.choice([1, -1]),
                rng.randint(5, 200),
                rng.choice([0, 0, 20, 45, 60]),
            )
            body = rng.choice(["shaft", "hole", "other"])
            sides[sign].append(f"L{index}: {{size: {size}, angle: {angle}, body: {body}}}")
            nominal += sign * size * math.cos(math.radians(angle))
        low, width = round(D(nominal), 2), D(rng.randint(60, 1500)) / 1000
        report = solved(
            f"closing: {{min: {low}, max: {low + width}}}",
            f"increasing: {{{', '.join(sides[1])}}}",
            f"decreasing: {{{', '.join(sides[-1])}}}",
            f"share: {share}",
            settings=f"method: {method}",
        )
        terms = [(link.ratio, parse_size(str(link.size))) for link in report.links]
        least, greatest = min(corners(terms)), max(corners(terms))
        if method == "statistical":
            middle = (least + greatest) / 2
            half = sum((ratio * size.tolerance) ** 2 for ratio, size in terms).sqrt() / 2
            least, greatest = middle - half, middle + half
        assert report.ok
        assert low <= least and greatest <= low + width
        assert greatest - least >= D("0.9") * width


def test_a_found_size_that_reaches_below_zero_is_flagged():
    report = solved("closing: 10.1±0.5", "increasing: {A: 10±0.1, B: 0.1}")
    assert warned(report) == {"below_zero"}
