"""A spur gear with a hub, along +X. `python gear.py` writes gear.step beside this file."""

import math
import re
from pathlib import Path

import cadquery as cq

MODULE, TEETH, PRESSURE_ANGLE = 3, 40, math.radians(20)
RIM_WIDTH, HUB, LENGTH, BORE, CHAMFER = 30, 64, 48, 40, 1.6
KEYWAY_WIDTH, KEYWAY_FROM_FAR_SIDE = 12, 43.3

PITCH_RADIUS = MODULE * TEETH / 2
TIP_RADIUS, ROOT_RADIUS = PITCH_RADIUS + MODULE, PITCH_RADIUS - 1.25 * MODULE


def flank(tooth, side, radius):
    """The point of a tooth's involute at `radius`; `side` is -1 or +1, or 0 for the middle."""
    angle = math.acos(min(1, PITCH_RADIUS * math.cos(PRESSURE_ANGLE) / radius))
    roll = math.tan(PRESSURE_ANGLE) - PRESSURE_ANGLE - (math.tan(angle) - angle)
    turn = 2 * math.pi * tooth / TEETH + side * (math.pi / (2 * TEETH) + roll)
    return radius * math.cos(turn), radius * math.sin(turn)


# Each flank is one arc through three points of the involute, which keeps the file small.
outline = cq.Workplane("YZ").moveTo(*flank(0, -1, ROOT_RADIUS))
for tooth in range(TEETH):
    outline = (
        outline.threePointArc(flank(tooth, -1, PITCH_RADIUS), flank(tooth, -1, TIP_RADIUS))
        .threePointArc(flank(tooth, 0, TIP_RADIUS), flank(tooth, 1, TIP_RADIUS))
        .threePointArc(flank(tooth, 1, PITCH_RADIUS), flank(tooth, 1, ROOT_RADIUS))
        .threePointArc(flank(tooth + 0.5, 0, ROOT_RADIUS), flank(tooth + 1, -1, ROOT_RADIUS))
    )
rim = outline.close().extrude(RIM_WIDTH)
hub = cq.Workplane("YZ").circle(HUB / 2).extrude(LENGTH).faces(">X").chamfer(CHAMFER)

r = BORE / 2
corners = [(0, 0), (0, r + CHAMFER), (CHAMFER, r), (LENGTH - CHAMFER, r), (LENGTH, r + CHAMFER)]
bore = cq.Workplane("XY").polyline([*corners, (LENGTH, 0)]).close()
bore = bore.revolve(360, (0, 0, 0), (1, 0, 0))
height = KEYWAY_FROM_FAR_SIDE - r
keyway = cq.Workplane("YZ").center(0, height / 2).rect(KEYWAY_WIDTH, height).extrude(LENGTH)

result = rim.union(hub).cut(bore).cut(keyway)

if __name__ == "__main__":
    path = Path(__file__).with_suffix(".step")
    result.val().exportStep(str(path), write_pcurves=False)
    header = "FILE_NAME('gear.step','',(''),(''),'Open CASCADE','CadQuery','');"
    path.write_text(re.sub(r"FILE_NAME\(.*?\);", header, path.read_text(), count=1, flags=re.S))
