"""Any process file gives a result or a clear error."""

import random
import re

import pytest

from razmer.core.files.document import parse_document
from razmer.plugin import RazmerError, solve
from tests.routes import DATA

SAMPLES = [path.read_text("utf-8") for path in sorted((DATA / "format-1").glob("*.yaml"))]
TOKEN = re.compile(r"[\w.±+/-]+|\s+|.")
ODD = [
    *"{}[]:,&*!|>'\"#%@`?-", "", "0", "-1", "1e9", "999999", "0.0000001", "null", "*a", "&a", "<<",
    "F1", "F2", "F3", "D1", "D2", "B1", "C1", "KW1", "axis", "inner", "right", "h7", "IT0", "±0",
    "remove", "from", "size", "tolerance", "case", "coat", "centre", "cut", "tube", "polishing",
]  # fmt: skip


def mutated(seed):
    rng = random.Random(seed)
    lines = rng.choice(SAMPLES).splitlines()
    for _ in range(rng.randint(1, 3)):
        index, kind = rng.randrange(len(lines)), rng.random()
        if kind < 0.2:
            del lines[index]
        elif kind < 0.4:
            lines.insert(rng.randrange(len(lines)), lines.pop(index))
        elif tokens := TOKEN.findall(lines[index]):
            words = [i for i, token in enumerate(tokens) if i > 1 and tokens[i - 2] == ":"]
            at = rng.choice(words) if words and kind < 0.85 else rng.randrange(len(tokens))
            tokens[at] = rng.choice(ODD if rng.random() < 0.6 else TOKEN.findall("\n".join(lines)))
            lines[index] = "".join(tokens)
    return "\n".join(lines)


def outcome(seed):
    try:
        return solve(parse_document(mutated(seed), "fuzz.yaml", DATA)).to_json()
    except RazmerError as error:
        return error


@pytest.mark.parametrize("batch", range(4))
def test_a_result_or_a_placed_error(batch):
    for seed in range(batch * 50, batch * 50 + 50):
        found = outcome(seed)
        if isinstance(found, RazmerError):
            assert found.place.file == "fuzz.yaml", seed
            assert found.render("ru")
        else:
            assert found["ok"] <= all(link["ok"] for link in found["links"].values()), seed
