"""Chains that run through two trees. Each expected range is worked out beside it."""

from decimal import Decimal

import pytest

from razmer.plugin import RazmerError, solve


def process(part, *operations):
    return {"part": part, "operations": [{"steps": steps} for steps in operations]}


def permitted(result, name):
    return tuple(map(float, result.solution.dimensions[name].permitted))


def keyway(depth, side="outer", sizes=("40.3-0.039", "40+0.018/+0.002", "35-0.2")):
    part = {
        "cylinders": {"D1": side},
        "diameters": {"D1": sizes[1]},
        "features": {"KW1": {"kind": "keyway", "on": "D1", "size": sizes[2]}},
    }
    mill = {"name": "H", "cut": "KW1", **depth}
    return process(
        part, [{"cut": "D1", "size": sizes[0]}], [mill], [{"cut": "D1", "size": sizes[1]}]
    )


def test_keyway_in_a_shaft_that_is_ground_afterwards():
    # 34.8 + 40.3/2 − 40.002/2 and 35 + 40.261/2 − 40.018/2
    result = solve(keyway({"tolerance": "-0.1"}))
    assert result.ok
    assert permitted(result, "H") == (34.949, 35.1215)
    assert str(result.dimensions["H"]) == "35.1-0.1"
    assert solve(keyway({"size": "34.949..35.1215"})).ok
    assert not solve(keyway({"size": "34.948..35.1215"})).ok
    assert not solve(keyway({"size": "34.949..35.122"})).ok


def test_keyway_in_a_bore():
    # 43.3 − 40/2 + 39.7/2 and 43.5 − 40.025/2 + 39.6/2
    result = solve(keyway({"tolerance": "+0.1"}, "inner", ("39.6+0.1", "40H7", "43.3+0.2")))
    assert result.ok
    assert permitted(result, "H") == (43.15, 43.2875)


def test_case_depth():
    part = {
        "cylinders": {"D1": "outer"},
        "diameters": {"D1": "25+0.015/+0.002"},
        "layers": {"L1": {"on": "D1", "depth": "1±0.2"}},
    }
    turn, grind = {"cut": "D1", "size": "25.4-0.05"}, {"cut": "D1", "size": "25+0.015/+0.002"}
    result = solve(process(part, [turn], [{"name": "t", "case": "D1"}], [grind]))
    assert result.ok
    # 0.8 + (25.4 − 25.002)/2 and 1.2 + (25.35 − 25.015)/2
    assert permitted(result, "t") == (0.999, 1.3675)
    assert result.solution.process.operations[1].kind == "heat-treatment"
    with pytest.raises(RazmerError, match="case: D1"):
        solve(process(part, [turn], [grind]))


def test_one_case_serves_a_bore_and_a_face():
    part = {
        "faces": {"F1": "left", "F2": "right"},
        "cylinders": {"B1": "inner"},
        "dimensions": {"K1": {"from": "F1", "to": "F2", "size": "20-0.05"}},
        "diameters": {"B1": "30+0.02"},
        "layers": {
            "L1": {"on": "B1", "depth": "0.8..1.3"},
            "L2": {"on": "F2", "depth": "0.7..1.3"},
        },
    }
    before = [{"cut": "F2", "from": "F1", "size": "20.4-0.1"}, {"cut": "B1", "size": "29.7+0.1"}]
    after = [{"cut": "F2", "from": "F1", "size": "20-0.05"}, {"cut": "B1", "size": "30+0.02"}]
    case = {"name": "t", "case": ["B1", "F2"], "tolerance": "±0.1"}
    result = solve(process(part, before, [case], after))
    # The bore loses 0.1…0.16 and the face 0.3…0.45: 0.7 + 0.45 and 1.3 + 0.1.
    assert permitted(result, "t") == (1.15, 1.4)
    assert result.ok


def plated(step):
    part = {"cylinders": {"D1": "outer"}, "diameters": {"D1": "20-0.020/-0.041"}}
    return process(
        part, [{"name": "D", "cut": "D1", **step}], [{"coat": "D1", "size": "0.02..0.03"}]
    )


def test_plating_leaves_a_tolerance_that_cannot_be_held():
    # 19.959 − 2 × 0.02 and 19.98 − 2 × 0.03
    computed = solve(plated({"method": "finish-grinding"}))
    assert permitted(computed, "D") == (19.919, 19.92)
    assert not computed.ok
    assert any("19.919…19.92" in w and "cannot be held" in w for w in computed.warnings)
    given = solve(plated({"tolerance": "-0.001"}))
    assert str(given.dimensions["D"]) == "19.92-0.001"
    assert any("cannot be held" in warning for warning in given.warnings)


def test_a_chamfer_shrinks_when_its_face_and_its_cylinder_are_ground():
    part = {"profile": [[0, 30], [48, 30], [50, 26]], "chamfers": {"C1": "2±0.2"}}
    turn = [
        {"cut": "F1", "from": "F2", "size": "50.3-0.1"},
        {"cut": "D1", "size": "30.4-0.1"},
        {"name": "c", "cut": "C1", "tolerance": "±0.05"},
    ]
    grind = [{"cut": "F2", "remove": "0.25±0.05"}, {"cut": "D1", "size": "30-0.02"}]
    part["dimensions"] = {"K1": {"from": "F1", "to": "F2", "size": "50±0.2"}}
    result = solve(process(part, turn, grind))
    # It loses 0.2…0.3 to the face and 0.15…0.21 to the radius.
    assert permitted(result, "c") == (2.31, 2.55)
    assert result.dimensions["c"].nominal == Decimal("2.5")
    assert result.ok


def test_a_hole_position_is_held_through_a_face_that_is_cut_later():
    part = {
        "faces": {"F1": "left", "H": "axis", "F2": "right"},
        "dimensions": {
            "K1": {"from": "F1", "to": "F2", "size": "60-0.1"},
            "K2": {"from": "H", "to": "F2", "size": "20±0.2"},
        },
    }
    first = [{"cut": "F2", "from": "F1", "size": "61-0.3"}]
    drill = [{"name": "a", "cut": "H", "from": "F1", "tolerance": "0.2"}]
    result = solve(process(part, first, drill, [{"cut": "F2", "from": "F1", "size": "60-0.1"}]))
    assert permitted(result, "a") == (39.8, 40.1)  # 60 − 20.2 and 59.9 − 19.8
    assert result.ok
