"""The other files that a document names: a model, and a folder of tables."""

from pathlib import Path

from razmer.core.errors import RazmerError
from razmer.core.files.document import Document
from razmer.core.tables import STANDARD, Tables


def beside(folder: Path, typed: str) -> Path:
    """A path that a file gives relative to itself, with either kind of slash."""
    path = folder / typed.replace("\\", "/")
    # A planned file is solved before its folder is made, and `..` leads out of no missing folder.
    return path if folder.is_dir() else path.resolve()


def tables_of(document: Document, typed: str | None) -> Tables:
    """The tables in force under `settings.tables`, all checked."""
    if not typed:
        return STANDARD
    tables = Tables(beside(document.folder, typed))
    try:
        tables.check()
    except RazmerError as error:
        if error.message.key == "tables.no_folder":  # then the fault is in this file's line
            error.place = document.place("settings", "tables")
        raise
    return tables
