"""Whether a solid is a turned part at all."""

import math

import numpy as np
import shapely

from razmer.core.readers.solid.body import Body
from razmer.core.readers.solid.contour import Stretch
from razmer.core.readers.solid.envelope import TOUCH, Envelope, swept_volume
from razmer.core.readers.solid.frame import TURN, Frame, widest_gap

HEXAGON = math.radians(
    61
)  # corners or teeth no further apart count as round: hexagon bar is turned
LEAST_COVER = 0.3  # of a turned surface, that must be left between its flats and grooves
LEAST_ROUND = 0.2  # of the envelope's volume, that must lie under round surfaces


def may_be_turned(body: Body, frame: Frame) -> bool:
    """A quick test: a turned face looks outwards, or the outermost points stand all round."""
    if any(patch.looks_out(frame) and patch.turns_about(frame) for patch in body.patches):
        return True
    radii = frame.section(body.points)[:, 1]
    return widest_gap(frame.angles(body.points[radii > 0.98 * radii.max()]))[0] < HEXAGON


def round_share(stretches: list[Stretch], envelope: Envelope) -> float:
    """The share of the volume under the envelope's outside where the solid itself is round."""
    outside = [stretch for stretch in stretches if stretch.advance > TOUCH]
    volumes = [swept_volume(stretch.points) for stretch in outside]
    held = sum(v for v, s in zip(volumes, outside, strict=True) if _is_round(s, envelope))
    return held / sum(volumes) if held else 0.0


def _is_round(stretch: Stretch, envelope: Envelope) -> bool:
    if stretch.meridian is not None:
        line = shapely.LineString(stretch.points)
        area = sum(
            patch.area
            for patch, meridian in envelope.meridians.items()
            if meridian.form is stretch.meridian.form
            and line.dwithin(shapely.Point(np.mean(meridian.points[:2], axis=0)), TOUCH)
        )
        if area >= LEAST_COVER * TURN * line.centroid.y * line.length:
            return True
    return envelope.widest_gap(stretch.points) < HEXAGON
