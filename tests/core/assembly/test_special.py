"""Groups, compensators and fitting, checked by assembling parts of extreme sizes."""

import random
from decimal import Decimal as D

import pytest

from tests.core.assembly.helper import corners, ends, pair, sizes, solved, warned

FIT = "increasing: {H: 20+0.03}", "decreasing: {S: 20+0.01/-0.02}"


def gap(link, *lines):
    """Without K this chain measures 3…3.5."""
    return solved(
        "closing: 0.1..0.25",
        "increasing: {A1: 60+0.3}",
        f"decreasing: {{A2: 57-0.2, K: {link}}}",
        *lines,
    )


def check_groups(report):
    for group in report.selection.groups:
        found = corners(zip([link.ratio for link in report.links], group.sizes, strict=True))
        assert (min(found), max(found)) == ends(group.closing)
        assert group.ok == (report.required.min <= min(found) and max(found) <= report.required.max)
    for index, link in enumerate(report.links):
        slices = sorted(ends(group.sizes[index]) for group in report.selection.groups)
        assert [low for low, _ in slices] == [link.size.min] + [high for _, high in slices[:-1]]
        assert slices[-1][1] == link.size.max


@pytest.mark.parametrize(
    ("groups", "count", "ok"), [("auto", 3, True), (3, 3, True), (2, 2, False)]
)
def test_groups_of_a_fit(groups, count, ok):
    report = solved("closing: 0.01..0.03", *FIT, f"groups: {groups}")
    assert (len(report.selection.groups), report.ok) == (count, ok)
    assert ends(report.worst_case) == pair("-0.01", "0.05")
    check_groups(report)


def test_groups_need_no_requirement():
    assert ends(solved(*FIT, "groups: 3").achieved) == pair("0.01", "0.03")


def test_unequal_tolerances_drift():
    report = solved(
        "closing: 0.02..0.05", "increasing: {H: 20+0.04}", "decreasing: {S: 20-0.02}", "groups: 2"
    )
    assert [ends(group.closing) for group in report.selection.groups] == [
        pair("0.01", "0.04"),
        pair("0.02", "0.05"),
    ]
    assert not report.ok
    assert "unbalanced" in warned(report)


def test_links_of_one_side_pair_large_with_small():
    report = solved("closing: 30±0.05", "increasing: {A: 10±0.1, B: 20±0.1}", "groups: auto")
    assert len(report.selection.groups) == 4
    check_groups(report)


def test_design_for_groups():
    report = solved(
        "closing: 0.01..0.03",
        "increasing: {H: {size: 20, body: hole}}",
        "decreasing: {S: {size: 20, body: shaft}}",
        "groups: 3",
    )
    assert sizes(report) == {"H": "20+0.03", "S": "20+0.01/-0.02"}


def test_open_side_matches_the_given_side():
    report = solved(
        "closing: 0.01..0.03", "increasing: {H: 20H7}", "decreasing: {S: 20}", "groups: 4"
    )
    assert report.links[1].size.tolerance == D("0.021")
    assert report.ok


@pytest.mark.parametrize("share", ["equal-tolerances", "one-grade"])
def test_random_designs_for_groups_hold(share):
    rng = random.Random(2)
    for _ in range(30):
        report = solved(
            f"closing: 1+{rng.randint(40, 300) / 1000}",
            "increasing: {A: 61, B: 10}",
            f"decreasing: {{C: 40{rng.choice(['', '-0.011'])}, E: 20, F: {{size: 20, ratio: .5}}}}",
            f"groups: {rng.randint(1, 7)}",
            f"share: {share}",
        )
        assert report.ok
        check_groups(report)


def test_rings():
    # Each ring serves 0.15 − 0.02 of a scatter of 0.5.
    found = gap("3-0.02", "compensator: K").compensation
    assert [str(step.size) for step in found.steps] == [
        "2.9-0.02",
        "3.03-0.02",
        "3.16-0.02",
        "3.29-0.02",
    ]
    assert found.amount == D("0.35")


def test_shims_on_a_base_ring():
    found = gap("{tolerance: -0.02}", "compensator: {link: K, shim: 0.1-0.005}").compensation
    assert str(found.base) == "2.9-0.02"
    assert [step.shims for step in found.steps] == [0, 1, 2, 3, 4]


def test_exact_shims_alone():
    report = gap("3", "compensator: {link: K, shim: 0.1}")
    assert (report.compensation.steps[0].shims, report.compensation.steps[-1].shims) == (29, 33)
    assert warned(report) == {"exact_shim"}


@pytest.mark.parametrize(("link", "travel"), [("3", ("2.9", "3.25")), ("3±0.01", ("2.89", "3.26"))])
def test_adjustable(link, travel):
    report = gap(link, "compensator: {link: K, kind: adjustable}")
    assert ends(report.compensation.sizes) == pair(*travel)
    assert report.ok


@pytest.mark.parametrize(
    ("link", "compensator", "cause"),
    [
        ("3-0.2", "K", "coarse_ring"),
        ("3-0.2", "{link: K, kind: adjustable}", "coarse_ring"),
        ("3-0.02", "{link: K, shim: 0.2-0.001}", "coarse_shim"),
        ("3", "{link: K, shim: 0.1-0.01}", "coarse_shim"),
    ],
)
def test_compensator_too_coarse(link, compensator, cause):
    report = gap(link, f"compensator: {compensator}")
    assert not report.ok
    assert warned(report) == {cause}


def test_failing_shims_show_what_they_can_reach():
    report = gap("3-0.02", "compensator: {link: K, shim: 0.2}")
    assert D("0.22") <= report.achieved.tolerance <= D("0.223")  # one shim and the ring's error


@pytest.mark.parametrize("kind", ["kind: rings", "kind: adjustable", "shim: 0.05"])
def test_no_room_for_a_compensator(kind):
    report = solved(
        "closing: 0.1..0.25",
        "increasing: {A1: 60+0.3}",
        "decreasing: {A2: 60-0.2, K: 1-0.02}",
        f"compensator: {{link: K, {kind}}}",
    )
    assert not report.ok
    assert "no_room" in warned(report)


def random_chain(rng, link, method):
    sign, ratio = rng.choice([1, -1]), rng.choice([1, 0.5, 0.7])
    sides = {
        1: [f"A: 60+{rng.randint(100, 400) / 1000}"],
        -1: [f"B: {60 + 4 * sign}±{rng.randint(50, 200) / 1000}"],
    }
    sides[sign].append(f"K: {{ratio: {ratio}, {link}}}")
    report = solved(
        f"closing: 0.2+{rng.randint(110, 200) / 1000}",
        f"increasing: {{{', '.join(sides[1])}}}",
        f"decreasing: {{{', '.join(sides[-1])}}}",
        method,
    )
    rests = corners((one.ratio, one.size) for one in report.links if one.name != "K")
    return report, sign * D(str(ratio)), rests


@pytest.mark.parametrize("compensator", ["K", "{link: K, shim: 0.05±0.001}"])
def test_every_assembly_has_a_step_that_closes_it(compensator):
    rng = random.Random(3)
    for _ in range(30):
        report, ratio, rests = random_chain(rng, "tolerance: -0.013", f"compensator: {compensator}")
        found = report.compensation
        assert report.ok
        borders = [
            end + off
            for step in found.steps
            for end in ends(step.measured)
            for off in (D("-1e-6"), 0, D("1e-6"))
        ]
        for rest in rests + [one for one in borders if min(rests) <= one <= max(rests)]:
            steps = [step for step in found.steps if step.measured.min <= rest <= step.measured.max]
            assert steps
            for step in steps:
                parts = (
                    [(ratio, found.base), (ratio * step.shims, found.shim)]
                    if found.shim
                    else [(ratio, step.size)]
                )
                assert all(
                    report.required.min <= rest + one <= report.required.max
                    for one in corners(parts)
                )


def test_fitting_a_spacer():
    # The widest opening, 3.5, with the thinnest spacer must not exceed 0.25.
    report = gap("{size: 3-0.02, body: shaft}", "fitting: K")
    found = report.fitting
    assert (str(found.size), found.correction, found.greatest_stock) == (
        "3.27-0.02",
        D("0.27"),
        D("0.37"),
    )
    assert report.ok
    assert not report.warnings


def test_fitting_states_which_way_it_cuts():
    assert warned(gap("3-0.02", "fitting: K")) == {"fitted_as_shaft"}


@pytest.mark.parametrize(("body", "way"), [("shaft", -1), ("hole", 1)])
@pytest.mark.parametrize("stock", ["0", "0.05"])
def test_cutting_alone_closes_every_assembly_with_the_least_stock(body, way, stock):
    rng = random.Random(4)
    for _ in range(20):
        report, ratio, rests = random_chain(
            rng, f"tolerance: 0.06, body: {body}", f"fitting: {{link: K, stock: {stock}}}"
        )
        found = report.fitting
        cuts = [
            sorted((limit - rest - ratio * size) / (ratio * way) for limit in ends(report.required))
            for rest in rests
            for size in ends(found.size)
        ]
        needed, possible = max(cut[0] for cut in cuts), min(cut[1] for cut in cuts)
        assert 0 <= possible - D(stock) < D("0.001")
        assert 0 <= found.greatest_stock - needed < D("0.0001")
