"""The public Python API, the command line and CQ-editor."""

from razmer.core.errors import RazmerError
from razmer.core.sizes import Size
from razmer.plugin.api import build, inspect, solve
from razmer.plugin.editor.showing import open_solid, show
from razmer.plugin.result import LinkRange, Result
from razmer.plugin.route import Route
from razmer.plugin.simulation import simulate

__all__ = [
    "LinkRange",
    "RazmerError",
    "Result",
    "Route",
    "Size",
    "build",
    "inspect",
    "open_solid",
    "show",
    "simulate",
    "solve",
]
