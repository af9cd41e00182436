"""A file gives the same result however it was saved or typed."""

import codecs
import json
import re

import pytest

from razmer.core.files.document import load_document
from razmer.plugin import RazmerError, solve
from tests.routes import DATA

CLEAN = (DATA / "sleeve.yaml").read_text("utf-8")
NUMBER = re.compile(r"(?<![A-Z]\d)(?<=\d)\.(?=\d)")


def in_values(pattern, replacement):
    return re.sub(rf"((?:from|to|cut): ){pattern}", rf"\1{replacement}", CLEAN)


SAVED = {
    "bom": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "cp1251": CLEAN.encode("cp1251"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "decimal commas": NUMBER.sub(",", CLEAN).encode(),
    "minus signs": re.sub(r"-(?=\d)", "\u2212", CLEAN).encode(),
    "every dash typeset": CLEAN.replace("-", "\u2013").encode(),
    "semicolons": NUMBER.sub(",", CLEAN.replace(", ", "; ")).encode(),
    "en dashes": re.sub(r"-(?=\d)", "\u2013", CLEAN).encode(),
    "non-breaking spaces": CLEAN.replace(" ", "\u00a0").encode(),
    "capital keys": re.sub(r"\b[a-z]+(?=:)", lambda key: key[0].upper(), CLEAN).encode(),
    "capital choices": CLEAN.replace("left", "Left").replace("-mould-", " Mould ").encode(),
    "small names": in_values("F", "f").encode(),
    "look-alike keys": CLEAN.replace("cut:", "сut:").replace("tolerance", "tоlеrаnсе").encode(),
    "empty lines": CLEAN.replace("\n", "\n\n").encode(),
    "document marks": f"---\n{CLEAN}...\n".encode(),
    "json": json.dumps(load_document(DATA / "sleeve.yaml").data, indent="\t").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_the_result_is_the_same(tmp_path, form):
    path = tmp_path / "мои детали" / "втулка 1.yaml"
    path.parent.mkdir()
    path.write_bytes(SAVED[form])
    assert SAVED[form] != CLEAN.encode()
    assert solve(path).to_json() == solve(DATA / "sleeve.yaml").to_json()


@pytest.mark.parametrize(
    "name",
    [
        "Hülse".encode("cp1252"),
        "轴套零件".encode("gbk"),
        "Втулка".encode("cp866"),
        "Втулка".encode() + b"\xff",
    ],
)
def test_another_code_page_is_refused_at_its_line(tmp_path, name):
    path = tmp_path / "process.yaml"
    path.write_bytes(b"razmer: 1\npart: {name: " + name + b"}\n")
    with pytest.raises(RazmerError, match=r":2: .*Save it as UTF-8"):
        solve(path)


def solved(tmp_path, text):
    path = tmp_path / "process.yaml"
    path.write_text(text, "utf-8")
    return solve(path)


def test_a_cyrillic_look_alike_names_the_same_surface(tmp_path):
    text = "razmer: 1\npart: {cylinders: {B1: inner}, diameters: {В1: 92Н12}}\n"
    result = solved(tmp_path, text + "operations: [{steps: [{name: d, cut: в1, tolerance: IT12}]}]")
    assert str(result.dimensions["d"]) == "92H12(+0.35)"


@pytest.mark.parametrize(
    "profile",
    [
        "[[0, 20.5], [12.5, 20.5]]",
        "[[0, 20,5], [12,5, 20,5]]",
        "[[0; 20,5], [12,5; 20,5]]",
        "[[0,0], [0,20.5], [12.5,20.5], [12.5,0]]",
    ],
)
def test_decimal_commas_in_a_profile(tmp_path, profile):
    text = f"razmer: 1\npart:\n  profile: {profile}\noperations: [{{steps: [{{cut: D1}}]}}]"
    shape = solved(tmp_path, text).solution.process.part.profile
    assert (shape.length, shape.diameter) == (12.5, 20.5)


def test_scalars_stay_as_typed_and_anchors_work(tmp_path):
    text = """\
razmer: 1
part: {number: 1.10, name: no, cylinders: {D1: outer}, diameters: {D1: 30h8}}
operations:
  - {number: 010, steps: [&turn {cut: D1, tolerance: +0.11}]}
  - {number: 015, steps: [{<<: *turn, tolerance: 0.02, zmin: 0.3}]}
"""
    data = solved(tmp_path, text).to_json()
    assert data["part"] == {"name": "no", "number": "1.10", "material": ""}
    assert [operation["number"] for operation in data["operations"]] == ["010", "015"]
    assert [(d["upper"], d["lower"]) for d in data["dimensions"].values()] == [
        (0.11, 0),
        (0, -0.02),
    ]
