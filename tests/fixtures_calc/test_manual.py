"""The examples of the manual run, and give what it says."""

import re
from pathlib import Path

from pytest import approx

from razmer.core.files.document import parse_document
from razmer.fixtures_calc.file import check_fixture
from tests.fixtures_calc.helper import named, run
from tests.fixtures_calc.test_setups import bushing

PAGE = (Path(__file__).parents[2] / "docs" / "fixtures.md").read_text("utf-8")
FILE, ECONOMICS, SETUP = re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL)


def test_the_fixture_file():
    report = check_fixture(parse_document(FILE, "manual", Path()))
    assert report.allowed_fixture_error == approx(0.1216, abs=5e-5)
    assert (report.status, report.drive_size) == ("pass", 200)


def test_the_economics():
    assert [check.status for check in run(*ECONOMICS.splitlines()).checks] == ["info"] * 3


def test_the_set_up():
    result = bushing("005", parse_document(SETUP, "manual", Path()).data["setup"])[1]["005"]
    assert result.status == named(result, "drive").status == "pass"


def test_the_python_lines():
    (code,) = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
    names = {}
    exec(code, names)
    for call, printed in re.findall(r"(.+)  # (.+)", code):
        assert eval(call, names) == approx(float(printed), rel=0.005)
