"""The output shaft of a gearbox, along +X. Sizes are in millimetres."""

import cadquery as cq

STEPS = [  # diameter and length, from the left
    (35, 32),  # bearing seat
    (40, 46),  # gear seat
    (48, 12),  # collar
    (35, 34),  # bearing seat
    (32, 36),  # seal land
    (28, 60),  # output end
]
CHAMFER = 1.6


def keyway(step, length, width, depth):
    """A closed keyway in the middle of a step, as the solid that the cutter takes away."""
    diameter, step_length = STEPS[step]
    middle = sum(size for _, size in STEPS[:step]) + step_length / 2
    floor = cq.Workplane("XY", origin=(middle, 0, diameter / 2 - depth))
    return floor.slot2D(length, width).extrude(depth)


shaft = cq.Workplane("YZ")
left = 0
for diameter, length in STEPS:
    shaft = shaft.union(
        cq.Workplane("YZ", origin=(left, 0, 0)).circle(diameter / 2).extrude(length)
    )
    left += length
shaft = shaft.faces("<X or >X").chamfer(CHAMFER)

gear_keyway = keyway(step=1, length=36, width=12, depth=5)
output_keyway = keyway(step=5, length=50, width=8, depth=4)

result = shaft.cut(gear_keyway).cut(output_keyway)
