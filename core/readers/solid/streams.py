"""Keeping what Open CASCADE and users' scripts print off the standard output."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from pathlib import Path

OUTPUT, ERROR = 1, 2


@contextmanager
def silenced() -> Iterator[None]:
    """Drop all that compiled code prints."""
    with Path(os.devnull).open("wb") as sink, _sent(sink.fileno(), OUTPUT, ERROR):
        yield


@contextmanager
def output_to_error() -> Iterator[None]:
    with _sent(ERROR, OUTPUT), redirect_stdout(sys.stderr):
        yield


@contextmanager
def _sent(target: int, *descriptors: int) -> Iterator[None]:
    _flush()
    with ExitStack() as undo:
        for descriptor in descriptors:
            with suppress(OSError):  # a windowed program has no standard streams
                saved = os.dup(descriptor)
                undo.callback(os.close, saved)
                undo.callback(os.dup2, saved, descriptor)
                os.dup2(target, descriptor)
        undo.callback(_flush)
        yield


def _flush() -> None:
    for stream in (sys.__stdout__, sys.__stderr__):
        if stream is not None:
            with suppress(OSError, ValueError):
                stream.flush()
