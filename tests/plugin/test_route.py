import inspect
import runpy
from pathlib import Path

import cadquery as cq
import pytest

from razmer.plugin import RazmerError, Route, open_solid, solve

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="module")
def pin():
    """F1 | Ø30 × 40 | F2 | Ø40 × 12 | F3"""
    solid = cq.Workplane("YZ").circle(15).extrude(40).faces(">X").workplane().circle(20).extrude(12)
    return solid.faces(">X").tag("head").end()


def routed(model, head="F3", stem="D1", **part):
    route = Route(model, **part).dimension("F1", head, "52-0.3").diameter(stem, "30f9", ra=3.2)
    route.blank("bar")
    first = route.operation("Turn", machine="cnc-lathe").setup("three-jaw-chuck", head, "D2")
    first.cut("F1", head).cut(stem, method="rough-turning").cut(stem, method="finish-turning")
    first.cut("F2", from_="F1")
    second = route.operation(machine="cnc-lathe").setup("three-jaw-chuck", "F2", stem)
    second.cut(head, "F1").cut("D2")
    return route


def here():
    return inspect.currentframe().f_back.f_lineno


def test_it_gives_the_sizes_of_the_same_words_in_a_file(pin):
    chuck = {"fixture": "three-jaw-chuck"}
    turns = [{"cut": "D1", "method": f"{kind}-turning"} for kind in ("rough", "finish")]
    process = {
        "part": {
            "profile": [[0, 30], [40, 30], [40, 40], [52, 40]],
            "dimensions": {"K1": {"from": "F1", "to": "F3", "size": "52-0.3"}},
            "diameters": {"D1": {"size": "30f9", "ra": 3.2}},
        },
        "blank": "bar",
        "operations": [
            {
                "machine": "cnc-lathe",
                "setup": {**chuck, "face": "F3", "cylinder": "D2"},
                "steps": [{"cut": "F1", "from": "F3"}, *turns, {"cut": "F2", "from": "F1"}],
            },
            {
                "machine": "cnc-lathe",
                "setup": {**chuck, "face": "F2", "cylinder": "D1"},
                "steps": [{"cut": "F3", "from": "F1"}, {"cut": "D2"}],
            },
        ],
    }
    assert routed(pin).solve().dimensions == solve(process).dimensions


def test_every_way_of_picking_a_surface_gives_the_same(pin):
    expected = routed(pin).solve().dimensions
    nearest = cq.selectors.NearestToPointSelector((60, 0, 0))
    for head in ("f3", ">X", "head", nearest, pin.faces(">X"), pin.faces(">X").val()):
        assert routed(pin, head, "%CYLINDER and <X").solve().dimensions == expected


def test_a_selector_gives_a_pinned_surface_its_own_name(pin):
    result = routed(pin, ">X", surfaces={"top": {"z": 52}}).solve()
    assert result.solution.links["K1"].surfaces == ("F1", "top")


@pytest.mark.parametrize(
    ("surface", "keys", "said"),
    [
        ("F9", {}, "F9"),
        ("%CYLINDER", {}, "takes one surface.*D1, D2"),
        ("%TORUS", {}, "picks no face"),
        (">X[7]", {}, "picks no face"),
        (">>>", {}, "not a surface's name"),
        (None, {}, "faces"),
        ("D2", {"metod": "turning"}, "method"),
        ("D2", {"size": "40q7"}, "q"),
    ],
)
def test_a_mistake_names_the_line_that_made_it(pin, surface, keys, said):
    route = routed(pin)
    operation = route.operation(machine="lathe")
    _, line = operation.cut(surface, **keys), here()
    with pytest.raises(RazmerError, match=said) as caught:
        route.solve()
    assert (caught.value.place.file, caught.value.place.line) == (__file__, line)


def test_a_size_given_twice_is_refused(pin):
    route, line = routed(pin).diameter("%CYLINDER", "h12"), here()
    with pytest.raises(RazmerError, match="“D1” is given twice") as caught:
        route.solve()
    assert caught.value.place.line == line


def test_an_automatic_name_leaves_a_later_given_one_free(pin):
    links = routed(pin).dimension("F1", "F2", "40±0.3", name="K1").solve().solution.links
    assert (links["K1"].surfaces, links["K2"].surfaces) == (("F1", "F2"), ("F1", "F3"))


def test_a_saved_route_solves_to_the_same_sizes_from_the_shell(tmp_path, razmer):
    script = runpy.run_path(str(EXAMPLES / "cq_editor_shaft.py"))
    path = script["route"].save(tmp_path / "new" / "shaft.yaml")
    assert razmer("solve", path).exit_code == 0
    assert solve(path).dimensions == script["result"].dimensions
    assert "      - {cut: F4, from: F1, method: finish-milling}\n" in path.read_text("utf-8")
    first = {file.name: file.read_bytes() for file in path.parent.iterdir()}
    script["route"].save(path)
    assert {file.name: file.read_bytes() for file in path.parent.iterdir()} == first


@pytest.mark.parametrize("words", ["a: b, {c} #d", "null", "- «Вал» 'x' \"y\"", "1,5; b: 2", "007"])
def test_saved_words_come_back_as_they_were(pin, tmp_path, words):
    route = routed(pin, name=words).note(words)
    route.operation(words).text(words)
    process = solve(route.save(tmp_path / "pin.yaml")).solution.process
    last = process.operations[-1]
    assert {process.part.name, *process.notes, last.name, last.steps[0].text} == {words}


def test_a_route_on_a_file_refers_to_that_file(pin, tmp_path):
    pin.findSolid().exportStep(str(tmp_path / "pin.step"))
    path = routed(open_solid(tmp_path / "pin.step"), ">X").save(tmp_path / "out" / "pin.yaml")
    assert "  model: ../pin.step\n" in path.read_text("utf-8")
    assert list(path.parent.iterdir()) == [path]
    assert solve(path).dimensions == routed(pin).solve().dimensions
