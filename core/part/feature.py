"""What a turned part carries that is not turned."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum


class FeatureKind(StrEnum):
    KEYWAY = "keyway"
    CROSS_HOLE = "cross-hole"
    HOLE_CIRCLE = "hole-circle"  # holes parallel to the axis
    FLAT = "flat"
    TEETH = "teeth"
    THREAD = "thread"
    SLOT = "slot"
    SOCKET = "socket"
    OTHER = "other"


_LETTERS = {
    FeatureKind.KEYWAY: "KW",
    FeatureKind.CROSS_HOLE: "H",
    FeatureKind.HOLE_CIRCLE: "H",
    FeatureKind.FLAT: "FL",
    FeatureKind.TEETH: "G",
    FeatureKind.THREAD: "T",
    FeatureKind.SLOT: "SL",
    FeatureKind.SOCKET: "SK",
    FeatureKind.OTHER: "X",
}


@dataclass(frozen=True)
class Feature:
    """A feature with its nominal sizes in mm. A size that does not apply or is unknown is None."""

    kind: FeatureKind
    z: tuple[float, float] | None  # its extent along the axis; a cross hole's axis is midway
    on: str | None = None  # the surface that it is cut into
    name: str = ""
    count: int = 1  # holes, flats, keyways or teeth
    width: float | None = None  # of a keyway or slot; across the flats of a polygon or socket
    depth: float | None = None  # from the surface `on`; None for a through hole
    diameter: float | None = None  # of a hole; a thread's major diameter; the teeth's tips
    circle: float | None = None  # the diameter that holes stand on; the teeth's root diameter
    pitch: float | None = None  # of a thread
    text: str = ""  # as the drawing prints it, such as "M12×1.5-6g"


def name_features(features: Iterable[Feature]) -> tuple[Feature, ...]:
    """Name features from left to right: KW1, H1, FL1, G1, T1, SL1, SK1, X1."""
    counts: Counter[str] = Counter()
    named = []
    for feature in sorted(features, key=lambda f: (f.z or (0, 0), f.kind, f.circle or 0)):
        letters = _LETTERS[feature.kind]
        counts[letters] += 1
        named.append(replace(feature, name=f"{letters}{counts[letters]}"))
    return tuple(named)
