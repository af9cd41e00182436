import re
from pathlib import Path

from razmer.core.assembly.file import solve_chain
from razmer.core.files.document import parse_document

MANUAL = Path(__file__).parents[3] / "docs" / "assembly-chains.md"


def test_every_example_in_the_manual_holds_without_warnings():
    examples = re.findall(r"```yaml\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)
    assert examples
    for example in examples:
        report = solve_chain(parse_document(example, MANUAL.name, MANUAL.parent))
        assert report.ok and not report.warnings, example
