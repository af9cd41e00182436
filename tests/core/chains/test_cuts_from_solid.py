"""A first cut must lie within the metal that is there, or its next allowance is a fiction."""

from razmer.plugin import solve

ENDS = [{"cut": "F1", "from": "LAST"}, {"cut": "LAST", "from": "F1"}]


def solved(profile, last, steps, **part):
    ends = [{key: last if name == "LAST" else name for key, name in step.items()} for step in ENDS]
    operations = [{"machine": "cnc-lathe", "steps": ends + steps}]
    return solve({"part": {"profile": profile, **part}, "blank": "bar", "operations": operations})


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def counterbore(zmin):
    profile = [[0, 20], [0, 50], [40, 50], [40, 21], [30, 21], [30, 20]]
    steps = [{"cut": "D1"}, {"cut": "B1", "size": "20+0.3"}, {"name": "a", "cut": "B2"}]
    steps += [{"cut": "F2", "from": "F3"}, {"cut": "B2", "zmin": zmin}]
    return solved(profile, "F3", steps)


def test_a_counterbore_cannot_be_roughed_smaller_than_the_hole_it_widens():
    assert counterbore("0.3").ok
    assert "Za" not in counterbore("0.3").links
    assert [link.step for link in counterbore("2").solution.failures] == ["a"]


def groove(zmin):
    profile = [[0, 40], [20, 40], [20, 34], [23, 34], [23, 40], [50, 40]]
    steps = [{"cut": name} for name in ("D1", "D3", "D2")]
    steps += [{"cut": "F2", "from": "F1"}, {"name": "a", "cut": "F3", "from": "F2"}]
    steps += [{"cut": "F2", "from": "F1", "zmin": zmin}, {"cut": "F3", "from": "F2", "zmin": zmin}]
    return solved(profile, "F4", steps)


def test_a_rough_groove_needs_a_width():
    assert groove("0.3").ok
    assert [link.step for link in groove("2").solution.failures] == ["a"]


def test_a_size_that_runs_backwards_says_so_and_can_be_fixed():
    part = {
        "faces": {"F1": "left", "F2": "left", "F3": "right"},
        "dimensions": {
            "K1": {"from": "F1", "to": "F3", "size": "40±0.1"},
            "K2": {"from": "F1", "to": "F2", "size": "0.5±0.1"},
        },
    }

    def route(**rough):
        steps = [
            {"cut": "F1", "from": "F3", "tolerance": "±0.1"},
            {"name": "a", "cut": "F2", "from": "F1", **rough},
            {"cut": "F2", "from": "F1", "tolerance": "±0.1", "zmin": "2"},
        ]
        return solve({"part": part, "operations": [{"steps": steps}]})

    free = route(tolerance="±0.1")
    assert warned(free, "a runs backwards") and warned(free, "beyond the end F1")
    assert route(size="1.7±0.1", reversed="true").links == free.links
    assert not route(size="1.7±0.1").ok


def test_a_tube_keeps_a_bore():
    part = {"profile": [[0, 3], [0, 60], [30, 60], [30, 3]]}
    steps = [{"cut": "D1"}, {"cut": "B1", "method": "rough-boring"}]
    result = solve({"part": part, "blank": "tube", "operations": [{"steps": steps}]})
    assert not result.ok
    assert all(size.min > 0 for size in result.dimensions.values())


def test_a_forgotten_roughing_pass_or_drill_is_reported():
    steps = [{"cut": "D1"}, {"cut": "D2", "method": "finish-grinding"}, {"cut": "F2", "from": "F1"}]
    shaft = solved([[0, 100], [20, 100], [20, 20], [50, 20]], "F3", steps)
    assert warned(shaft, "too deep for finish-grinding")
    steps = [{"cut": "D1"}, {"cut": "B1", "method": "finish-reaming"}]
    assert warned(solved([[0, 20], [0, 50], [30, 50], [30, 20]], "F2", steps), "no hole yet")


def test_a_wall_that_can_vanish_and_a_general_roughness_out_of_reach_are_reported():
    steps = [{"cut": "D1", "method": "rough-turning"}, {"cut": "B1"}]
    result = solved([[0, 50], [0, 50.5], [30, 50.5], [30, 50]], "F2", steps, ra="0.4")
    assert warned(result, "B1 and D1 can meet or cross")
    assert warned(result, "asks Ra 0.4 of")
