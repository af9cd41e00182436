"""What the search for unturned features starts from, and what it finds."""

from dataclasses import dataclass, field

from razmer.core.part import Feature
from razmer.core.readers.dxf.linework import Path
from razmer.core.readers.dxf.sheet import Stroke

THREAD_ROOT = 0.68  # the least share of the major diameter that a thread's minor one has


@dataclass(frozen=True)
class Known:
    """Radii that the sheet vouches for, by a diameter or a circle in the end view, and threads."""

    turned: tuple[float, ...] = ()
    threads: tuple[complex, ...] = ()  # where each is dimensioned, at its major radius
    flats: tuple[tuple[float, float], ...] = ()  # opposite floors: their radius and their circle's


@dataclass
class Finding:
    """A feature in a view: the lines that go with it, and those that close the outline again."""

    feature: Feature | None
    strokes: list[Stroke]
    added: list[Path] = field(default_factory=list)
