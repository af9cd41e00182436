"""Output is replaced whole or not at all."""

import errno
import json
import os
from pathlib import Path

import pytest

from razmer.plugin import RazmerError, solve
from razmer.plugin.output import earlier_sketches, refuse_if_edited, stamped, write_files
from tests.plugin.test_cli import files_in
from tests.routes import random_process

OLD = {"cards.pdf": b"old cards", "result.json": b"old result", "sketches/005.dxf": b"old sketch"}
NEW = {"cards.pdf": b"new cards", "result.json": b"new result", "sketches/010.dxf": b"new sketch"}


def fail_at(monkeypatch, owner, name, call, error, after=False):
    real, calls = getattr(owner, name), iter(range(100))

    def failing(*arguments):
        fails = next(calls) == call
        if after or not fails:
            real(*arguments)
        if fails:
            raise error

    monkeypatch.setattr(owner, name, failing)


@pytest.mark.parametrize("call", range(6))
@pytest.mark.parametrize("after", [False, True])
def test_an_interrupt_at_any_move_leaves_the_earlier_set(tmp_path, monkeypatch, call, after):
    write_files(tmp_path, OLD)
    fail_at(monkeypatch, Path, "replace", call, KeyboardInterrupt(), after)
    with pytest.raises(KeyboardInterrupt):
        write_files(tmp_path, NEW, ["sketches/005.dxf"])
    assert files_in(tmp_path) == OLD


@pytest.mark.parametrize("call", range(6))
def test_a_file_held_open_leaves_the_earlier_set(tmp_path, monkeypatch, call):
    write_files(tmp_path, OLD)
    fail_at(monkeypatch, Path, "replace", call, PermissionError(errno.EACCES, "Access is denied"))
    with pytest.raises(RazmerError, match=r"Access is denied.*Close it in any viewer"):
        write_files(tmp_path, NEW, ["sketches/005.dxf"])
    assert files_in(tmp_path) == OLD


def test_a_full_disk_leaves_the_earlier_set_and_no_new_folder(tmp_path, monkeypatch):
    write_files(tmp_path, OLD)
    for folder in (tmp_path, tmp_path / "new" / "deeper"):
        with monkeypatch.context() as patch:
            fail_at(patch, os, "fsync", 1, OSError(errno.ENOSPC, "No space left on device"))
            with pytest.raises(RazmerError, match="No space left"):
                write_files(folder, NEW)
    assert files_in(tmp_path) == OLD
    assert {path.name for path in tmp_path.iterdir()} == {"cards.pdf", "result.json", "sketches"}


def test_a_folder_or_a_file_in_the_way(tmp_path):
    (tmp_path / "result.json").mkdir()
    (tmp_path / "file").write_bytes(b"mine")
    for folder in (tmp_path, tmp_path / "file"):
        with pytest.raises(RazmerError, match="cannot be written"):
            write_files(folder, NEW)
    assert files_in(tmp_path) == {"file": b"mine"}


def test_stale_sketches_go_and_the_users_files_stay(tmp_path):
    process = random_process(0)
    solve(process).write(tmp_path)
    mine = {"sketches/999.dxf": b"mine", "notes.txt": b"mine"}
    write_files(tmp_path, mine)
    process["operations"][-1]["number"] = "100"
    solve(process).write(tmp_path)
    found = files_in(tmp_path)
    assert found.items() >= mine.items()
    assert "sketches/100.dxf" in found and "sketches/025.dxf" not in found


def test_only_sketches_count_as_stale(tmp_path):
    listed = [{"sketch": name} for name in ("../a.dxf", "sketches/../../b.dxf", "notes.txt", None)]
    (tmp_path / "result.json").write_text(json.dumps({"operations": listed}))
    assert earlier_sketches(tmp_path) == []


def test_an_edit_of_a_planned_file_is_noticed(tmp_path):
    path, planned = tmp_path / "process.yaml", stamped("razmer: 1\n")
    for same in (planned.encode(), planned.replace("\n", "\r\n").encode("utf-8-sig")):
        path.write_bytes(same)
        refuse_if_edited(path)
    for edited in (planned + "# mine\n", planned.replace("1", "2", 1), "razmer: 1\n"):
        path.write_text(edited)
        with pytest.raises(RazmerError, match="--force"):
            refuse_if_edited(path)
