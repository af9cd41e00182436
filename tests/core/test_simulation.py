import math

import pytest

from razmer.core.files.document import load_document
from razmer.plugin import RazmerError, simulate, solve
from tests.core.chains.test_linked_chains import keyway
from tests.core.chains.workshop import random_route
from tests.routes import DATA, random_process

PARTS = 40_000
PROCESSES = [
    *(random_route(seed) for seed in range(8)),
    *(random_process(seed) for seed in range(4)),
    keyway({"tolerance": "-0.1"}),
    keyway({"tolerance": "+0.1"}, "inner", ("39.6+0.1", "40H7", "43.3+0.2")),
    {
        "part": {
            "cylinders": {"B1": "inner"},
            "diameters": {"B1": "30±0.1"},
            "layers": {"L1": {"on": "B1", "depth": "1±0.3"}},
        },
        "operations": [
            {"steps": [{"cut": "B1", "tolerance": "0.1"}]},
            {"steps": [{"case": "B1"}]},
            {
                "steps": [
                    {"cut": "B1", "tolerance": "0.05", "zmin": "0.2"},
                    {"coat": "B1", "size": "0.02..0.03"},
                ]
            },
        ],
    },
]


@pytest.mark.parametrize("process", PROCESSES)
def test_a_uniform_batch_stays_within_the_worst_case(process):
    links = solve(process).links
    batch = simulate(process, parts=PARTS, law="uniform")
    assert set(batch["links"]) == set(links)
    for name, gauged in batch["links"].items():
        assert (
            float(links[name].min) - 1e-8
            <= gauged["min"]
            < gauged["max"]
            <= float(links[name].max) + 1e-8
        )
    assert batch["rejects"] == 0


@pytest.mark.parametrize("process", PROCESSES)
def test_a_normal_batch_agrees_with_the_statistical_method(process):
    process = process | {"settings": {"method": "statistical"}}
    links = solve(process).links
    for name, gauged in simulate(process, parts=PARTS)["links"].items():
        sigma = float(links[name].max - links[name].min) / 6
        middle = float(links[name].max + links[name].min) / 2
        assert gauged["mean"] == pytest.approx(
            middle, abs=4.5 * sigma / math.sqrt(PARTS) + 1e-4 * sigma
        )
        assert gauged["sigma"] == pytest.approx(sigma, rel=4.5 / math.sqrt(2 * PARTS))


@pytest.mark.parametrize(("law", "k"), [("normal", 1), ("triangular", 1.22), ("uniform", 1.73)])
def test_each_law_has_its_scatter(law, k):
    (gauged,) = simulate(DATA / "gearbox-gap.yaml", parts=200_000, law=law)["links"].values()
    assert gauged["mean"] == pytest.approx(1.425, abs=0.001)
    assert 3 * gauged["sigma"] == pytest.approx(0.1396 * k, rel=0.012)


@pytest.mark.parametrize(("risk", "t"), [("0.27", 3), ("1", 2.58), ("10", 1.64)])
def test_the_risk_sets_the_width_of_a_statistical_link(risk, t):
    process = load_document(DATA / "holder.yaml").data
    link = solve(process | {"settings": {"method": "statistical", "risk": risk}}).links["K4"]
    assert float(link.max - link.min) == pytest.approx(t / 3 * math.hypot(0.46, 0.16), abs=1e-5)


def test_auto_is_statistical_from_four_components():
    process = load_document(DATA / "sleeve.yaml").data | {"settings": {"method": "auto"}}
    links = solve(process).solution.links.values()
    assert {(len(link.chain), link.statistical) for link in links} == {
        (1, False), (2, False), (3, False), (4, True), (5, True)
    }  # fmt: skip


def test_a_size_held_directly_loses_its_tails():
    gauged = simulate(DATA / "journal.yaml", parts=400_000)["links"]["D1"]
    assert gauged["rejects"] == pytest.approx(0.0027, abs=0.0004)


def test_a_runout_is_passed_as_seldom_as_any_statistical_limit():
    steps = [
        {"cut": name, "tolerance": "0.1", "eccentricity": e}
        for name, e in (("D1", "0.03"), ("D2", "0.04"))
    ]
    part = {
        "cylinders": {"D1": "outer", "D2": "outer"},
        "diameters": {"D1": "40h11", "D2": "30h11"},
        "runouts": {"E1": {"of": "D2", "to": "D1", "max": "0.1"}},
    }
    batch = simulate({"part": part, "operations": [{"steps": steps}]}, parts=400_000)
    assert batch["links"]["E1"]["rejects"] == pytest.approx(0.0027, abs=0.0004)


def test_the_seed_decides_the_batch():
    first, again, other = (simulate(DATA / "holder.yaml", parts=100, seed=s) for s in (1, 1, 2))
    assert first == again != other
    with pytest.raises(RazmerError, match="at least one part"):
        simulate(DATA / "holder.yaml", parts=0)
