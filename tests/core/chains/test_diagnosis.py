"""Each remedy is written into the file as a user would, and the file is solved again."""

import copy

import pytest

from razmer.core.files.document import load_document
from razmer.plugin import solve
from tests.routes import DATA


def applied(process, changes):
    process = copy.deepcopy(process)
    entries = dict(process.get("blank", {}).get("dimensions", {}))
    entries |= {s.get("name"): s for o in process["operations"] for s in o["steps"]}
    for change in map(dict, changes):
        if "dimension" in change:
            entries[change.pop("dimension")].update(change)
        elif "operation" in change:
            number = change.pop("operation")
            next(o for o in process["operations"] if o["number"] == number)["setup"].update(change)
        else:
            setup = {key: change.pop(key) for key in ("fixture", "cylinder") if key in change}
            process["operations"].append({"setup": setup or None, "steps": [change]})
    return process


def remedies(process, link):
    found = solve(process).to_json()["diagnoses"][link]["remedies"]
    for remedy in found:
        again = solve(applied(process, remedy["changes"]))
        assert again.links[link].ok
        assert again.solution.ok == remedy["complete"]
    return found


@pytest.mark.parametrize(
    ("name", "link"), [("sleeve", "Z3.1"), ("sleeve", "Z2.2"), ("holder", "K2")]
)
def test_a_printed_fault_gets_a_remedy_that_makes_all_hold(name, link):
    assert remedies(load_document(DATA / f"{name}-as-printed.yaml").data, link)[0]["complete"]


def test_the_excess_and_the_shares():
    diagnosis = solve(DATA / "holder-as-printed.yaml").to_json()["diagnoses"]["K2"]
    assert diagnosis["excess"] == 0.01
    assert diagnosis["shares"] == {"A7": round(13 / 24, 4), "A4": round(11 / 24, 4)}


def test_a_chain_that_is_too_wide_gets_another_datum_and_a_tighter_tolerance():
    process = load_document(DATA / "holder.yaml").data
    process["part"]["dimensions"]["K4"]["size"] = "31-0.5"
    texts = [remedy["text"] for remedy in remedies(process, "K4")]
    assert any(text.startswith("Take A6 from F6 instead of F1") for text in texts)
    assert any(text.startswith("Tighten the tolerance of A5 from 0.46 to 0.34") for text in texts)


def test_a_fit_that_turning_cannot_hold_gets_one_more_pass():
    steps = [{"cut": "D1", "method": "finish-turning"}]
    part = {"cylinders": {"D1": "outer"}, "diameters": {"D1": "40k6"}}
    (remedy,) = remedies({"part": part, "operations": [{"steps": steps}]}, "D1")
    assert remedy["changes"] == [{"cut": "D1", "method": "finish-grinding"}]


def test_a_runout_gets_a_setup_on_its_datum():
    part = {
        "cylinders": {"D1": "outer", "B1": "inner"},
        "diameters": {"D1": "60h8", "B1": "30H8"},
        "runouts": {"E1": {"of": "D1", "to": "B1", "max": "0.05"}},
    }
    operations = [
        {
            "number": n,
            "setup": {"fixture": "three-jaw-chuck", "cylinder": "D1"},
            "steps": [{"cut": s, "method": m}],
        }
        for n, s, m in (
            ("5", "D1", "finish-turning"),
            ("10", "B1", "fine-boring"),
            ("15", "D1", "finish-grinding"),
        )
    ]
    found = remedies({"part": part, "operations": operations}, "E1")
    assert any(remedy["changes"][0].get("cylinder") == "B1" for remedy in found)
