"""What a process file leaves out, and what it overrides."""

import pytest

from razmer.plugin import RazmerError, solve
from tests.routes import DATA

PROFILE = [[0, 30], [20, 30], [20, 40], [50, 40]]
STEPS = [
    {"cut": "F3", "from": "F1"},
    {"cut": "F1", "from": "F3"},
    {"cut": "D2"},
    {"cut": "D1"},
    {"cut": "F2", "from": "F1"},
]


def stepped(steps=STEPS, blank="bar", **part):
    operations = [{"machine": "cnc-lathe", "steps": steps}]
    return solve({"part": {"profile": PROFILE, **part}, "blank": blank, "operations": operations})


def required(result):
    return {link.surfaces: str(link.size) for link in result.solution.links.values() if link.size}


def test_free_surfaces_take_the_general_tolerance_and_the_output_says_so():
    result = stepped(general_tolerance="IT14")
    assert required(result) == {
        ("F1", "F3"): "50-0.62", ("F1", "F2"): "20±0.26", ("D1",): "30-0.52", ("D2",): "40-0.62"
    }  # fmt: skip
    assert "general tolerance IT14: F1–F3, F1–F2, D1, D2" in result.warnings[0]
    assert required(stepped(general_tolerance="ISO 2768-m"))["F1", "F2"] == "20±0.2"
    assert "IT14 is taken" in stepped().assumptions[0]


def test_a_size_that_disagrees_with_the_model_is_reported_and_wins():
    result = stepped(diameters={"D1": "32h12", "D2": "39.9±0.2"})
    assert [w for w in result.warnings if "on the model" in w] == [
        "D1 is 32h12(-0.25) in the file but 30 on the model. "
        "The file's size is used; correct one of them."
    ]
    assert result.links["D1"].max == 32


def test_pinned_names_outlive_an_edit_of_the_model():
    pins = {"seat": {"kind": "outer", "z": 35}, "end": {"z": 50}}
    for profile in (PROFILE, [[0, 24], [8, 24], [8, 30], *PROFILE[1:]]):
        part = {"profile": profile, "surfaces": pins, "diameters": {"seat": "h9"}}
        count = len(profile) // 2
        steps = [{"cut": name} for name in ["seat", *(f"D{n}" for n in range(1, count))]]
        result = solve({"part": part, "operations": [{"steps": steps}]})
        assert required(result)["seat",] == "40h9(-0.062)"
        assert result.solution.process.part.ends == ("F1", "end")
    with pytest.raises(RazmerError, match="No surface lies at z = 70"):
        stepped(surfaces={"seat": {"z": 70}})


def test_a_forging_has_the_steps_of_the_part_and_a_bar_has_none():
    def surfaces(kind):
        return {(d.surface, d.datum) for d in stepped(blank=kind).solution.process.blank.dimensions}

    assert surfaces("bar") == {("F3", "F1"), ("D2", None)}
    assert surfaces("die-forging") == {("F3", "F1"), ("F2", "F3"), ("D1", None), ("D2", None)}


def test_a_bar_that_is_not_turned_keeps_its_own_tolerance():
    result = stepped([step for step in STEPS if step["cut"] != "D2"])
    assert str(result.dimensions["D0.1"]) == "40+0.4/-0.7"
    assert any("No step cuts D2" in warning for warning in result.warnings)


def test_a_guessed_method_that_sets_an_allowance_is_shown():
    part = {"cylinders": {"D1": "outer"}, "diameters": {"D1": "30h11"}}
    steps = [{"cut": "D1", "tolerance": "0.3"}, {"cut": "D1", "tolerance": "0.1"}]
    result = solve({"part": part, "operations": [{"steps": steps}]})
    assert "005.1 rough-turning" in result.assumptions[0]


def test_a_short_step_is_not_forged_and_odd_model_sizes_are_rounded():
    result = stepped(blank="die-forging", profile=[[0, 30], [3, 30], [3, 60.8177], [50, 60.8177]])
    assert {d.surface for d in result.solution.process.blank.dimensions} == {"F3", "D2"}
    assert required(result)["D2",] == "60.82-0.74"


def test_a_free_face_is_tied_to_its_datum_where_that_stays_raw():
    result = stepped([step for step in STEPS if step["cut"] != "F1"])
    assert {("F1", "F2"), ("F1", "F3")} <= required(result).keys()
    assert result.ok


def test_stock_can_carry_a_face_past_its_datum():
    part = {
        "faces": {"F1": "left", "F2": "left", "F3": "right"},
        "dimensions": {
            "K1": {"from": "F1", "to": "F3", "size": "40±0.1"},
            "K2": {"from": "F1", "to": "F2", "size": "0.5±0.1"},
        },
    }
    steps = [
        {"cut": "F1", "from": "F3", "tolerance": "±0.1"},
        {"name": "a", "cut": "F2", "from": "F1", "tolerance": "±0.1"},
        {"cut": "F2", "from": "F1", "tolerance": "±0.1", "zmin": "2"},
    ]
    result = solve({"part": part, "operations": [{"steps": steps}]})
    assert str(result.dimensions["a"]) == "1.7±0.1"  # 2 + 0.1 + 0.1 − 0.5, on the other side of F1
    assert result.ok


def bushing(**part):
    steps = [{"cut": "F3", "from": "F1"}, {"cut": "F1", "from": "F3"}, {"cut": "F2", "from": "F3"}]
    steps += [{"cut": name} for name in ("D1", "D2", "B1", "C1")]
    part["model"] = str(DATA / "kompas_like_1to1.dxf")
    return solve({"part": part, "blank": "bar", "operations": [{"steps": steps}]})


def test_all_that_a_drawing_says_flows_into_the_process():
    result = bushing()
    part = result.solution.process.part
    assert (
        required(result).items()
        >= {
            ("F1", "F3"): "60-0.2",
            ("F2", "F3"): "46±0.1",
            ("D2",): "50f7(-0.025/-0.05)",
            ("B1",): "30H7(+0.021)",
            ("D1",): "90-0.87",
        }.items()
    )
    assert [(r.of, r.to, float(r.max)) for r in part.runouts] == [("D2", ("B1",), 0.03)]
    assert part.name and part.number and part.material and part.roughness["D2"]


def test_the_process_file_overrides_the_drawing():
    result = bushing(
        name="Другая",
        dimensions={"L": {"from": "F3", "to": "F1", "size": "60-0.5"}},
        diameters={"D2": {"size": "50h9", "ra": "3.2"}},
        runouts={"E": {"of": "D2", "to": "B1", "max": "0.2"}},
    )
    part = result.solution.process.part
    assert (required(result)["F1", "F3"], required(result)["D2",]) == ("60-0.5", "50h9(-0.062)")
    assert (part.name, float(part.roughness["D2"])) == ("Другая", 3.2)
    assert [(runout.name, float(runout.max)) for runout in part.runouts] == [("E", 0.2)]
