"""Razmer's place in CQ-editor's main window. It is made once and follows every later run."""

from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any

import cadquery as cq
from PyQt5.QtCore import Qt
from PyQt5.QtGui import QFontDatabase
from PyQt5.QtWidgets import QApplication, QDockWidget

from razmer.core.messages import Language, Message
from razmer.plugin.editor.model import Model
from razmer.plugin.editor.modules import libraries, prepare_for_reload, put_back
from razmer.plugin.editor.panel import Panel
from razmer.plugin.editor.scene import WHOLE, Item, scene_of
from razmer.plugin.editor.tree import Tree
from razmer.plugin.result import Result

DOCK = "razmer"
_COMPONENTS = ("debugger", "object_tree", "viewer", "log")


@dataclass(frozen=True)
class _Call:
    """One call of `show` in the run that is under way."""

    items: list[Item]
    model: Model | None
    result: Result | None
    language: Language
    folder: Path | None
    panel: bool


def attach(frames: list[FrameType]) -> "Window | None":
    """None where no main window of a known build is open."""
    for main in QApplication.topLevelWidgets():
        if all(name in getattr(main, "components", ()) for name in _COMPONENTS):
            if not hasattr(main, "razmer"):
                main.razmer = Window(main)
            window: Window = main.razmer
            window.follow(frames)
            return window
    return None


class Window:
    def __init__(self, main: Any) -> None:
        self.main, self.debugger = main, main.components["debugger"]
        self.tree = Tree(main)
        self.dock: Any = None
        self.panel: Panel | None = None
        self.calls: list[_Call] = []
        self.modules: dict[str, ModuleType] = {}
        self.running = False
        main.components["log"].setFont(QFontDatabase.systemFont(QFontDatabase.FixedFont))
        self.debugger.sigRendered.connect(self._rendered)
        self.debugger.sigTraceback.connect(self._ended)

    def follow(self, frames: list[FrameType]) -> None:
        """Note the libraries just before the editor unloads them."""
        own = [
            f.f_locals for f in frames if f.f_globals.get("__name__") == self.debugger.__module__
        ]
        self.running = bool(own)  # otherwise the call comes from the console
        stacks = [v for names in own for v in names.values() if isinstance(v, ExitStack)]
        for stack in stacks:
            stack.callback(self._note_modules)
        if own and not stacks:
            self._note_modules()

    def present(
        self,
        model: Model,
        result: Result | None,
        language: Language,
        script: Mapping[str, Any],
        folder: Path | None,
        panel: bool,
    ) -> None:
        items = scene_of(model, result, language)
        if self.calls:
            items = [replace(item, name=f"{item.name} ({len(self.calls) + 1})") for item in items]
        self.calls.append(_Call(items, model, result, language, folder, panel))
        self.tree.clear()
        if not self.running:
            self._rendered({})
        elif script:
            # Unless something is shown, the editor shows every object of the script.
            corner = cq.Vertex.makeVertex(*model.solid.Center().toTuple())
            script["show_object"](corner, name=items[0].name)

    def refuse(self, model: Model | None, language: Language, panel: bool) -> None:
        """The route has a mistake: the part's names help to mend it."""
        if self.running:
            items = scene_of(model, None, language) if model else []
            self.calls = [_Call(items, None, None, language, None, panel)]

    def _note_modules(self) -> None:
        self.modules = libraries()

    def _after_run(self) -> None:
        put_back(self.modules)
        self.modules = {}
        prepare_for_reload()

    def _rendered(self, _objects: object) -> None:
        self._after_run()
        calls, self.calls = self.calls, []
        self._fill_tree(calls)
        last = calls[-1] if calls else None
        if last and last.panel and last.model:
            panel = self._panel(last.language)
            panel.present(last.model.reading, last.result, last.folder)
            self.tree.show(panel.view, fit=True)
            return
        if last:
            self.tree.show(WHOLE, fit=True)
        if self.panel:
            self.panel.say(Message("editor.not_called"))

    def _ended(self, failure: Any, _script: str) -> None:
        self._after_run()
        if not failure:
            return
        calls, self.calls = self.calls, []
        if calls:
            self._fill_tree(calls)
            self.tree.show(WHOLE, fit=True)
        panel = self._panel(calls[-1].language) if calls and calls[-1].panel else self.panel
        if panel:
            error = failure[1]
            ours = type(error).__name__ == "RazmerError"
            panel.say(error if ours else Message("editor.script_failed", cause=repr(error)), True)

    def _fill_tree(self, calls: list[_Call]) -> None:
        self.tree.clear()
        for call in calls:
            self.tree.language = call.language
            self.tree.add(call.items)

    def _panel(self, language: Language) -> Panel:
        if self.panel is None:
            self.panel = Panel(self.tree.show)
            self.dock = QDockWidget("Razmer", self.main, objectName=DOCK)
            self.dock.setWidget(self.panel.widget)
            self._place(self.dock)
        self.panel.language = language
        return self.panel

    def _place(self, dock: Any) -> None:
        """Where the user left it; the first time, in front of the variables and the inspector."""
        main = self.main
        if not main.restoreDockWidget(dock):
            main.setCorner(Qt.BottomRightCorner, Qt.RightDockWidgetArea)
            main.addDockWidget(Qt.RightDockWidgetArea, dock)
            for name in ("cq_object_inspector", "variables_viewer"):
                other = main.docks.get(name)
                if other and main.dockWidgetArea(other) == Qt.RightDockWidgetArea:
                    main.tabifyDockWidget(dock, other)
            main.resizeDocks([dock], [main.width() // 3], Qt.Horizontal)
            main.resizeDocks([dock], [main.height() * 2 // 3], Qt.Vertical)
            main.resizeDocks([main.docks["log"]], [main.height() // 4], Qt.Vertical)
        for action in main.menuBar().actions():
            if action.text().replace("&", "") == "View":
                action.menu().addAction(dock.toggleViewAction())
        dock.show()
        dock.raise_()
