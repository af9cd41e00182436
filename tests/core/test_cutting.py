import math

import pytest

from razmer.plugin import solve


def cuts(*steps, machine="cnc-lathe"):
    part = {"material": "C45", "profile": [[0, 20], [0, 50], [40, 50], [40, 20]]}
    blank = {
        "kind": "bar",
        "dimensions": {"A0": {"from": "F1", "to": "F2", "size": "42±0.1"}},
        "diameters": {"D1": "56±0.1"},
    }
    first = [
        {"cut": "F2", "from": "F1", "size": "41±0.1"},
        {"cut": "F1", "from": "F2", "size": "40.2±0.05"},
        {"cut": "D1", "size": "49.9±0.1", "feed": "0.3", "speed": "100", "passes": 2},
        {"cut": "B1", "method": "drilling", "size": "20+0.3"},
    ]
    operations = [{"machine": "cnc-lathe", "steps": first}, {"machine": machine, "steps": steps}]
    return solve({"part": part, "blank": blank, "operations": operations}).cuts


def test_given_cutting_data_give_the_machining_time():
    turn = cuts()["005", 3]
    assert (turn.passes, turn.defaults) == (2, ())
    assert turn.depth == pytest.approx((56.1 - 49.8) / 2 / 2)
    assert turn.rpm == pytest.approx(1000 * 100 / (math.pi * 56), abs=2)
    assert turn.time == pytest.approx((40.2 + 3) * 2 / (turn.rpm * 0.3), rel=0.01)


def test_a_drill_has_its_own_diameter_and_marked_defaults():
    drill = cuts()["005", 4]
    assert (drill.diameter, drill.passes, drill.defaults) == (20, 1, ("feed", "speed"))


def test_nothing_turns_on_a_surface_grinder():
    step = {"cut": "F2", "from": "F1", "size": "40-0.1", "method": "finish-grinding"}
    grind = cuts(step, machine="surface-grinder")["010", 1]
    assert (grind.diameter, grind.rpm, grind.time) == (None, None, None)
    assert "passes" in grind.defaults
