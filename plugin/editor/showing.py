"""`show` and `open_solid`: the same calls serve CQ-editor, Jupyter and plain Python."""

import inspect
import sys
from collections.abc import Callable, Mapping
from dataclasses import asdict
from io import StringIO
from os import PathLike
from pathlib import Path
from types import FrameType
from typing import TYPE_CHECKING, Any

from rich.console import Console

from razmer.core.errors import RazmerError
from razmer.core.messages import Language, Message
from razmer.core.readers.reading import ReadOptions
from razmer.plugin.api import solve
from razmer.plugin.result import Result
from razmer.plugin.route import Route
from razmer.plugin.sources import Source
from razmer.plugin.terminal.page import Page, terminal_language, tolerate_encodings
from razmer.plugin.terminal.tables import print_reading, print_solution, print_verdict

if TYPE_CHECKING:
    import cadquery as cq

    from razmer.plugin.editor.model import Model


def open_solid(
    path: str | PathLike[str],
    *,
    layer: str | None = None,
    view: int | None = None,
    axis: str | None = None,
    units: str | None = None,
    scale: str | None = None,
    variant: str | None = None,
    solid: int | None = None,
) -> "cq.Workplane":
    """A DXF drawing or a STEP file as a solid. `show` and `Route` still know its tolerances."""
    from razmer.plugin.editor.model import model_from, workplane_of

    options = ReadOptions(layer, view, axis, units, scale, variant, solid)
    return workplane_of(model_from(Path(path), options))


def show(
    model: object,
    route: Route | Source | None = None,
    *,
    language: Language | None = None,
    folder: str | PathLike[str] | None = None,
    panel: bool = True,
) -> Result | None:
    """Show a part with its surface names and, with a route, the process on it.

    `model` is a CadQuery object or a file. `route` is a `Route`, a process file, a mapping with
    its keys, or "plan" for a proposed route. `folder` is where the panel's button writes the
    documents. Without a route the result is None. Bad input raises `RazmerError`.
    """
    from razmer.plugin.editor.model import model_from

    frames = _frames()
    script = next((f.f_globals for f in frames if callable(f.f_globals.get("show_object"))), {})
    if any(frame.f_code.co_name == "run_script" and _is_ours(frame) for frame in frames):
        return _as_model(script, model, route, language)
    window = _window(frames)
    read = None
    try:
        read = route._read(model) if isinstance(route, Route) else model_from(model)
        result = _solved(read, route, language)
        stated = result.solution.process.settings.stated_language if result else None
        words = terminal_language(language, stated)
        if window:
            window.present(read, result, words, script, _folder(folder, script), panel)
        elif script:
            _hand_over(script["show_object"], read, result, words)
        _report(read, result, words, script.get("log") if script else None)
    except RazmerError as error:
        if window:
            window.refuse(read, terminal_language(language), panel)
        raise error.with_traceback(None) from None  # the script's own line says all
    return result


def _solved(
    model: "Model", route: Route | Source | None, language: Language | None
) -> Result | None:
    if route is None:
        return None
    if isinstance(route, Route):
        return route._solve(model, language)
    if isinstance(route, str) and route == "plan":
        from razmer.plugin.planning import plan

        if model.file:  # the plan then keeps the file's own names for curves
            return plan(model.file, language=language, **asdict(model.options)).result
        return plan(model.reading, language=language).result
    if not isinstance(route, str | PathLike | Mapping):
        raise RazmerError(Message("editor.bad_route", kind=type(route).__name__))
    return solve(route, model=model.reading, language=language)


def _as_model(
    script: Mapping[str, Any],
    model: object,
    route: Route | Source | None,
    language: Language | None,
) -> Result | None:
    """The script is being read as a model, so it shows the part and nothing else."""
    from razmer.plugin.editor.model import model_from

    read = route._read(model) if isinstance(route, Route) else model_from(model)
    script["show_object"](read.solid)
    return _solved(read, route, language)


def _frames() -> list[FrameType]:
    frames, frame = [], inspect.currentframe()
    while frame := frame and frame.f_back:
        frames.append(frame)
    return frames


def _is_ours(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).startswith("razmer.")


def _window(frames: list[FrameType]) -> Any:
    if "cq_editor.main_window" not in sys.modules:
        return None
    from razmer.plugin.editor.window import attach

    return attach(frames)


def _folder(folder: str | PathLike[str] | None, script: Mapping[str, Any]) -> Path | None:
    """None for a script that has no file yet."""
    if folder is not None:
        return Path(folder).resolve()
    file = script.get("__file__")
    return Path(file).resolve().with_name(f"{Path(file).stem}-documents") if file else None


def _hand_over(
    show_object: Callable[..., object], model: "Model", result: Result | None, language: Language
) -> None:
    """Another viewer gets what CQ-editor shows at first, without the lettering."""
    from razmer.plugin.editor.scene import WHOLE, scene_of

    for item in scene_of(model, result, language):
        if WHOLE in item.views and not item.labels:
            options = {"color": item.colour, "alpha": 1 - item.opacity}
            show_object(item.shape(), name=item.name, options=options)


def _report(
    model: "Model", result: Result | None, language: Language, log: Callable[[str], object] | None
) -> None:
    if result and not log and _in_notebook():
        return  # the result shows itself
    text = StringIO()
    if not log:
        tolerate_encodings()
    page = Page(Console(file=text if log else None), language)
    if result:
        print_solution(page, result.verdict)
        print_verdict(page, result.verdict)
    else:
        print_reading(page, model.reading)
    if log:
        log("\n" + text.getvalue().rstrip())


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return hasattr(ipython and ipython.get_ipython(), "kernel")
