"""Each limit is enforced at once: the command runs under a cap on memory and processor time."""

import sys

import ezdxf
import pytest

from tests.plugin.test_cli import shell

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")

CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_DATA, (1_200_000_000, 1_200_000_000))
resource.setrlimit(resource.RLIMIT_CPU, (40, 40))
from razmer.plugin.cli import main
main()
"""
HEAD = "razmer: 1\npart: {cylinders: {D1: outer}}\n"
LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 45))
DEEP_ALIASES = "a0: &a0 x\n" + "".join(f"a{n}: &a{n} [*a{n - 1}]\n" for n in range(1, 60))
STEPS = "operations:\n- &o {steps: [" + "{cut: D1}," * 201 + "]}\n" + "- *o\n" * 99


def refusal(command, path):
    run = shell(command, path, code=CAPPED, OPENBLAS_NUM_THREADS="1")
    assert (run.returncode, run.stdout) == (2, b"")
    return run.stderr.decode()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEAD + "#" * 5 * 1024 * 1024, "limit of 5 MB"),
        (HEAD + "notes: " + "[" * 100_000, "limit of 50 levels"),
        (HEAD + LAUGHS, "aliases expanded"),
        (HEAD + f"a: &a {'x' * 100_000}\nnotes: [{'*a, ' * 100}]", "aliases expanded"),
        (HEAD + DEEP_ALIASES, "limit of 50 levels"),
        (HEAD + "notes: &a [*a]", "cannot hold itself"),
        (HEAD + STEPS, "limit of 20000 dimensions"),
    ],
    ids=["size", "nesting", "aliases", "long aliases", "deep aliases", "own alias", "dimensions"],
)
def test_a_process_file(tmp_path, text, words):
    path = tmp_path / "process.yaml"
    path.write_text(text)
    assert words in refusal("solve", path)


@pytest.mark.parametrize(("name", "megabytes"), [("part.dxf", 100), ("part.step", 200)])
def test_the_size_of_a_model(tmp_path, name, megabytes):
    with (tmp_path / name).open("wb") as file:
        file.truncate(megabytes * 1024 * 1024 + 1)
    assert f"limit of {megabytes} MB" in refusal("inspect", tmp_path / name)


@pytest.mark.parametrize(
    ("levels", "copies", "loops", "words"),
    [(2, 1, True, "itself"), (40, 1, False, "32"), (12, 10, False, "2000000")],
)
def test_the_blocks_of_a_drawing(tmp_path, levels, copies, loops, words):
    drawing = ezdxf.new()
    for level in range(levels):
        block = drawing.blocks.new(f"B{level}")
        block.add_line((0, 0), (1, 1))
        for _ in range(copies if level or loops else 0):
            block.add_blockref(f"B{(level - 1) % levels}", (0, 0))
    drawing.modelspace().add_blockref(f"B{levels - 1}", (0, 0))
    drawing.saveas(tmp_path / "part.dxf")
    assert words in refusal("inspect", tmp_path / "part.dxf")
