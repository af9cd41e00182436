"""The names of the surfaces and features that faces selected in CadQuery lie on."""

from collections.abc import Sequence

import numpy as np

from razmer.core.errors import RazmerError
from razmer.core.messages import Message
from razmer.core.part import Feature, FeatureKind
from razmer.core.readers.reading import Reading
from razmer.core.readers.solid.body import Body, Patch
from razmer.core.readers.solid.frame import Frame
from razmer.core.readers.solid.layout import ALIKE, Layout
from razmer.core.readers.solid.meridian import meridian_of
from razmer.core.readers.solid.shapes import compound, has_solid, held_by

_HOLES = (FeatureKind.CROSS_HOLE, FeatureKind.HOLE_CIRCLE)


def surfaces_of(selection: object, reading: Reading) -> tuple[str, ...]:
    """Names in the order of the selection, each once. The faces are in the model's own space."""
    if reading.placement is None:
        raise RazmerError(Message("solid.no_placement"))
    shape = compound(held_by(selection))
    patches = [] if has_solid(shape) else Body(shape).patches
    if not patches:
        raise RazmerError(Message("solid.no_faces"))
    layout = Layout(reading.profile, Frame.of(reading.placement))
    names = [name for patch in patches for name in _names(patch, layout, reading.features)]
    return tuple(dict.fromkeys(names))


def _names(patch: Patch, layout: Layout, features: Sequence[Feature]) -> list[str]:
    meridian = meridian_of(patch, layout.frame)
    if meridian and (surfaces := layout.along(meridian.points)):
        return [surface.name for surface in surfaces]
    start, end = layout.z([patch])
    near = [feature for feature in features if _spans(feature, start, end)]
    if not near or layout.radii([patch])[1] > layout.profile.diameter / 2 + ALIKE:
        raise RazmerError(Message("solid.foreign_face", start=start, end=end))
    return [min(near, key=lambda feature: _misfit(feature, patch, layout)).name]


def _spans(feature: Feature, start: float, end: float) -> bool:
    # A drill's point and a countersink reach beyond the hole's own extent.
    slack = ALIKE + ((feature.diameter or 0) if feature.kind in _HOLES else 0)
    return feature.z is not None and feature.z[0] - slack <= start and end <= feature.z[1] + slack


def _misfit(feature: Feature, patch: Patch, layout: Layout) -> tuple[bool, float]:
    """Least for a hole of the face's own size, then for the feature whose extent fits best."""
    z = layout.z([patch])
    low, high = layout.radii([patch])
    along = float(np.abs(np.subtract(feature.z or z, z)).sum())
    if feature.kind in _HOLES:
        size = feature.diameter or 0
        other_size = patch.radius is None or abs(2 * patch.radius - size) > ALIKE
        off_circle = abs(low + high - feature.circle) if feature.circle else 0
        width = float(np.linalg.norm(np.ptp(patch.boundary, axis=0)))
        return other_size, along + off_circle + (max(0, width - 2 * size) if other_size else 0)
    if feature.on is None:
        return True, along
    index = layout.profile.contour.index(layout.profile[feature.on])
    below = float(layout.distances(patch.boundary)[index].max())
    return True, along / 10 + max(0.0, below - (feature.depth or 0))
