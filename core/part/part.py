"""The part as its drawing defines it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from razmer.core.errors import Place
from razmer.core.part.feature import Feature
from razmer.core.part.profile import Profile
from razmer.core.part.surface import Surface
from razmer.core.sizes import GeneralTolerance, Size


@dataclass(frozen=True)
class DrawingLength:
    """A drawing size along the axis. `general` marks one that takes the general tolerance."""

    name: str
    start: str
    end: str
    size: Size
    general: bool = False
    place: Place | None = None


@dataclass(frozen=True)
class Runout:
    """The greatest runout of `of` to the axis of `to`; two datums mean their common axis."""

    name: str
    of: str
    to: tuple[str, ...]
    max: Decimal
    place: Place | None = None


@dataclass(frozen=True)
class Layer:
    """The depth of case that the finished surface `on` must keep."""

    name: str
    on: str
    depth: Size
    place: Place | None = None


@dataclass(frozen=True)
class Part:
    """Surfaces and requirements. Faces stand in `surfaces` from left to right.

    `sizes` holds, by the name of a surface or feature, a cylinder's diameter, a taper's greater
    diameter, a chamfer's length, or a keyway's or flat's size from the far side of its cylinder.
    `general` names those of them that take the general tolerance.
    """

    surfaces: tuple[Surface, ...]
    profile: Profile | None = None
    features: tuple[Feature, ...] = ()
    lengths: tuple[DrawingLength, ...] = ()
    sizes: Mapping[str, Size] = field(default_factory=dict)
    general: frozenset[str] = frozenset()
    roughness: Mapping[str, Decimal] = field(default_factory=dict)  # Ra, µm
    general_roughness: Decimal | None = None
    runouts: tuple[Runout, ...] = ()
    layers: tuple[Layer, ...] = ()
    general_tolerance: GeneralTolerance | None = None
    name: str = ""
    number: str = ""
    material: str = ""
    hardness: str = ""
    mass: Decimal | None = None  # kg, where the drawing or the file gives it
    density: Decimal | None = None  # g/cm³, where the file gives it

    @cached_property
    def by_name(self) -> Mapping[str, Surface]:
        return {surface.name: surface for surface in self.surfaces}

    def feature(self, name: str) -> Feature | None:
        return next((feature for feature in self.features if feature.name == name), None)
