import random
from dataclasses import replace
from decimal import Decimal

import pytest

from razmer.core.sizes import parse_size
from razmer.plugin import solve
from tests.core.chains.workshop import extremes, random_route, steps_of


def limits(process):
    """What the file asks of each measured value."""
    part = process["part"]
    drawn = {name: entry["size"] for name, entry in part["dimensions"].items()} | part["diameters"]
    wanted = {name: (parse_size(text).min, parse_size(text).max) for name, text in drawn.items()}
    return wanted | {
        s["name"]: (Decimal(s["zmin"]), None) for s in steps_of(process) if "zmin" in s
    }


def broken(process, result):
    found = extremes(process, result.dimensions)
    for name, link in result.solution.links.items():
        assert (link.min, link.max) == found[link.step or name]
    return {
        name
        for name, (low, high) in limits(process).items()
        if found[name][0] < low or (high is not None and found[name][1] > high)
    }


@pytest.mark.parametrize("seed", range(150))
def test_no_limit_is_broken_at_extreme_sizes(seed):
    process = random_route(seed)
    result = solve(process)
    assert result.ok
    assert broken(process, result) == set()


@pytest.mark.parametrize("seed", range(150, 300))
def test_fine_rounding_wastes_no_stock(seed):
    process = random_route(seed, rounding="0.001")
    result = solve(process)
    found = extremes(process, result.dimensions)
    assert broken(process, result) == set()
    for step in steps_of(process):
        if "zmin" in step:
            assert found[step["name"]][0] == Decimal(step["zmin"])


@pytest.mark.parametrize("seed", range(300, 360))
def test_rounding_adds_less_than_one_step_to_each_allowance(seed):
    process = random_route(seed)
    found = extremes(process, solve(process).dimensions)
    for step in steps_of(process):
        if "zmin" in step:
            zmin = Decimal(step["zmin"])
            assert found[step["name"]][0] - zmin < Decimal(
                "0.1" if zmin >= Decimal("0.2") else "0.01"
            )


@pytest.mark.parametrize("seed", range(400, 460))
def test_a_tight_drawing_fails_only_the_links_that_no_sizes_can_hold(seed):
    process = random_route(seed, slack=60)
    result = solve(process)
    found, wanted = extremes(process, result.dimensions), limits(process)
    too_wide = {
        name
        for name, (low, high) in wanted.items()
        if high is not None and found[name][1] - found[name][0] > high - low
    }
    assert broken(process, result) == too_wide
    assert {name for name, link in result.links.items() if not link.ok} == too_wide


def fix(process, sizes):
    entries = process["blank"]["dimensions"] | {step["name"]: step for step in steps_of(process)}
    for name, size in sizes.items():
        if entries[name].pop("tolerance", None):
            entries[name]["size"] = str(size)


@pytest.mark.parametrize("seed", range(500, 650))
def test_any_mix_of_fixed_and_free_sizes_is_solved_where_a_solution_exists(seed):
    """The fixed sizes come from a solution with more stock and off-centre drawing sizes."""
    rng = random.Random(seed)
    other = random_route(seed, rounding="0.001")
    for step in steps_of(other):
        if "zmin" in step and "remove" not in step:
            step["zmin"] = Decimal(step["zmin"]) + Decimal(rng.randint(0, 400)) / 1000
    for name, link in solve(other).solution.links.items():
        if name in other["part"]["dimensions"]:
            width = link.max - link.min
            edge = rng.choice([link.low, link.high - width])
            other["part"]["dimensions"][name]["size"] = f"{edge}+{width}"
    known = solve(other)
    assert known.ok
    process = random_route(seed)
    fix(process, {name: size for name, size in known.dimensions.items() if rng.random() < 0.5})
    result = solve(process)
    assert result.ok
    assert broken(process, result) == set()


@pytest.mark.parametrize("seed", range(700, 760))
def test_the_verdict_on_spoilt_fixed_sizes_is_that_of_the_walk(seed):
    rng, process = random.Random(seed), random_route(seed)
    fix(
        process,
        {
            name: replace(size, nominal=size.nominal + Decimal(rng.randint(-30, 30)) / 100)
            for name, size in solve(process).dimensions.items()
            if rng.random() < 0.8
        },
    )
    result = solve(process)
    assert {link.step or link.name for link in result.solution.failures} == broken(process, result)
