"""A route built in Python as a process file, with the geometry beside it."""

import json
import os
import re
import tempfile
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from razmer.core.errors import Place, RazmerError
from razmer.core.files.document import Data, Document
from razmer.core.messages import Message
from razmer.core.readers.solid.streams import output_to_error
from razmer.plugin.editor.model import Model
from razmer.plugin.output import write_files

_PLAIN = re.compile(r"(?!null$)(?:\.\./)*[\w±+](?:[\w±+./()×… -]*[\w.)])?")
_ONE_LINE_FROM = 3  # the depth of a step, a set-up or a drawing's size
_STEP_HEADER = b"FILE_NAME('','',(''),(''),'Open CASCADE','Razmer','');"


def save_process(document: Document, model: Model, path: Path) -> None:
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise RazmerError(Message("editor.save_as_yaml"), Place(str(path)))
    data = json.loads(json.dumps(document.data))
    files: dict[str, bytes] = {}
    part = data["part"]
    if model.file and model.file.suffix.lower() in (".dxf", ".step", ".stp"):
        geometry = {"model": _relative(model.file, path.parent)}
        geometry |= {key: str(value) for key, value in asdict(model.options).items() if value}
    else:
        geometry = {"model": f"{path.stem}.model.step"}
        files[geometry["model"]] = _step_bytes(model)
        part.pop("solid", None)
    data["part"] = geometry | {key: value for key, value in part.items() if key not in geometry}
    if tables := data.get("settings", {}).get("tables"):
        data["settings"]["tables"] = _relative(Path(tables), path.parent)
    files[path.name] = "".join(f"{line}\n" for line in _block(data, 1)).encode()
    write_files(path.parent, files)


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.resolve().as_posix()


def _step_bytes(model: Model) -> bytes:
    """Without the time and the running number that the writer puts in."""
    with tempfile.TemporaryDirectory() as folder, output_to_error():
        file = Path(folder) / "model.step"
        model.solid.exportStep(str(file))
        content = re.sub(rb"(?s)FILE_NAME\(.*?\);", _STEP_HEADER, file.read_bytes(), count=1)
    return re.sub(rb"'Open CASCADE STEP translator [^']*'", b"'part'", content)


def _block(data: dict[str, Data], depth: int) -> Iterator[str]:
    for key, value in data.items():
        if not value or isinstance(value, str) or (depth >= _ONE_LINE_FROM and key != "steps"):
            yield f"{_inline(key)}: {_inline(value)}"
        elif isinstance(value, dict):
            yield f"{_inline(key)}:"
            yield from (f"  {line}" for line in _block(value, depth + 1))
        else:
            yield f"{_inline(key)}:"
            for item in value:
                whole = key == "operations" and isinstance(item, dict)
                lines = list(_block(item, depth + 2)) if isinstance(item, dict) and whole else []
                first, *rest = lines or [_inline(item)]
                yield f"  - {first}"
                yield from (f"    {line}" for line in rest)


def _inline(value: Data) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_inline(k)}: {_inline(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if value is not None and _PLAIN.fullmatch(value):
        return value
    return json.dumps(value, ensure_ascii=False)
