"""Common parts, drawn as draughtsmen draw them."""

import math

import pytest

from razmer.core.part import FeatureKind
from tests.core.readers.dxf.scratch import BUSHING, SHAFT, corners, mirrored, sizes, warned

THIN = {"lineweight": 13}


def both_sides(sheet, *points, **style):
    sheet.lines(*points, **style).lines(*mirrored(points), **style)


def test_centre_holes_in_local_sections(sheet):
    hole = [(0, 3.35), (3.1, 1.575), (7, 1.575), (7.9, 0)]
    for end, way, r in ((0, 1, 10), (100, -1, 12)):
        points = [(end + way * z, radius) for z, radius in hole]
        both_sides(sheet, *points)
        sheet.lines(points[1], mirrored(points)[1]).lines(points[2], mirrored(points)[2])
        edge = [
            (end, r - 2),
            (end + way * 8, r - 3),
            (end + way * 12, 1),
            (end + way * 9, -6),
            (end, 2 - r),
        ]
        sheet.msp.add_spline(edge, dxfattribs=THIN)
        sheet.hatch([*edge, *mirrored(points), *points[-2::-1]])
    reading = sheet.outside().read()
    assert corners(reading) == {*SHAFT[1:-1], *hole, *((100 - z, r) for z, r in hole)}
    assert (reading.features, warned(reading)) == ((), [])


@pytest.mark.parametrize("thread_pen", [THIN, {}])
def test_a_blind_threaded_hole_in_a_local_section(sheet, thread_pen):
    hole = [(100, 5), (99.25, 4.25), (78, 4.25), (75.5, 0)]
    both_sides(sheet.outside(), *hole)
    both_sides(sheet, (100, 5), (82, 5), **thread_pen)
    sheet.lines((82, -5), (82, 5)).lines((78, -4.25), (78, 4.25)).lines(
        (99.25, -4.25), (99.25, 4.25)
    )
    edge = [(100, 12), (73, 12), (72, 3), (73.5, -4), (72.5, -12), (100, -12)]
    sheet.msp.add_spline(edge[1:-1], dxfattribs=THIN)
    sheet.hatch([*edge, *mirrored(hole), *hole[-2::-1]]).diameter(100, 5, "М10-7Н", at=110)
    sheet.length((82, -5), (100, -12), y=-25)
    sheet.length((78, -4.25), (100, -12), y=-33)
    reading = sheet.read()
    assert (corners(reading), warned(reading)) == ({*SHAFT[:-1], *hole}, [])
    assert sizes(reading) == {"М10-7Н": ("B1", "T1"), "18": ("T1", "F4"), "22": ("C1", "F4")}


def test_a_gear_blank_with_drafted_recesses_and_chamfered_teeth(sheet):
    left = [(0, 15), (0, 26), (10, 28), (10, 58), (0, 60), (0, 78), (2, 80)]
    loop = [*left, *((30 - z, r) for z, r in reversed(left))]
    for side in (loop, mirrored(loop)):
        sheet.polyline(side, close=True)
    body = [(z, min(r, 73.25)) for z, r in loop]
    both_sides(sheet.hatch(body, mirrored(body)), (0, 73.25), (30, 73.25))
    for z in (0, 30):
        sheet.lines((z, -78), (z, 78))
    reading = sheet.axis(0, 30).axis(0, 30, 77).axis(0, 30, -77).read()
    assert (corners(reading), warned(reading)) == (set(loop), ["teeth_uncounted"])
    assert [(f.kind, f.diameter, f.circle) for f in reading.features] == [
        (FeatureKind.TEETH, 160, 146.5)
    ]


def test_a_split_bushing_has_one_wall_unhatched(sheet):
    sheet.polyline(BUSHING, close=True).polyline(mirrored(BUSHING), close=True)
    reading = sheet.hatch(mirrored(BUSHING)).axis(0, 40).read()
    assert corners(reading) == set(BUSHING)


@pytest.mark.parametrize("across", [False, True])
def test_a_slot_through_one_wall(sheet, across):
    upper = [(z if z < 40 else 32, r) for z, r in BUSHING]
    for side in (upper, mirrored(BUSHING)):
        sheet.polyline(side, close=True).hatch(side)
    if across:
        sheet.lines((0, -10), (0, 10)).lines((40, -10), (40, 17.5), (32, 17.5))
    assert corners(sheet.axis(0, 40).read()) == set(BUSHING)


def test_a_cross_hole_through_one_wall(sheet):
    pieces = [*BUSHING[:4], (22, 18), (22, 10)], [(28, 10), (28, 18), (40, 18), (40, 10)]
    for piece in (*pieces, mirrored(BUSHING)):
        sheet.polyline(piece, close=True).hatch(piece)
    reading = sheet.axis(0, 40).lines((25, 7), (25, 21), linetype="CENTER").read()
    assert (corners(reading), warned(reading)) == (set(BUSHING), [])
    assert [(f.kind, f.z) for f in reading.features] == [(FeatureKind.CROSS_HOLE, (22, 28))]


def test_counterbored_holes_are_no_face_groove(sheet):
    disc = [(0, 15), (0, 80), (20, 80), (20, 15)]
    hub = [(0, 15), (0, 52), (8, 52), (8, 55), (20, 55), (20, 15)]
    rim = [(0, 68), (0, 80), (20, 80), (20, 65), (8, 65), (8, 68)]
    for flip in (list, mirrored):
        sheet.polyline(flip(disc), close=True).hatch(flip(hub), flip(rim))
        sheet.lines(*flip(hub[1:5])).lines(*flip([*rim[3:], rim[0]])).lines(
            *flip([(8, 55), (8, 65)])
        )
    reading = sheet.axis(0, 20).axis(0, 20, 60).axis(0, 20, -60).read()
    assert (corners(reading), warned(reading)) == (set(disc), ["holes_uncounted"])
    assert [(f.diameter, f.circle, f.z) for f in reading.features] == [(10, 120, (0, 20))]


@pytest.mark.parametrize("axis", ["CENTER", "DASHED", "CONTINUOUS", None])
def test_a_shaft_drawn_as_rectangles(sheet, axis):
    for (a, r), (b, _) in zip(SHAFT[1:-1:2], SHAFT[2::2], strict=True):
        sheet.polyline([(a, 60 + r), (b, 60 + r), (b, 60 - r), (a, 60 - r)], close=True)
    if axis:
        sheet.polyline([(-4, 60), (104, 60)], linetype=axis)
    reading = sheet.read()
    assert (corners(reading), warned(reading)) == (set(SHAFT), [] if axis else ["axis_assumed"])


def test_a_sketch_that_is_not_to_scale(sheet):
    sheet.outside()
    for z, r, length, diameter in ((30, 10, 42, 25), (70, 15, 155, 48), (100, 12, 180, 30)):
        sheet.length((0, -10), (z, -r), str(length), y=-20 - z / 3)
        sheet.diameter(z - 10, r, f"%%c{diameter}")
    expected = {(0, 0), (0, 12.5), (42, 12.5), (42, 24), (155, 24), (155, 15), (180, 15), (180, 0)}
    assert corners(sheet.read()) == expected


def test_diameters_from_the_axis_with_a_factor_of_two(sheet):
    sheet.lines(*SHAFT).length((0, 0), (100, 0))
    for z, r in ((10, 10), (50, 15), (90, 12)):
        sheet.size((z, 0), (z, r), (z, 0), angle=90, dimlfac=2)
    reading = sheet.read()
    assert corners(reading) == set(SHAFT)
    assert [d.nominal for d in reading.dimensions] == [100, 20, 30, 24]


@pytest.mark.parametrize("zoom", [1, 2])
def test_two_keyways_with_their_cross_sections(sheet, zoom):
    sheet.outside().length((0, -10), (100, -12))
    for x, start, end, r, width, depth in ((10, 8, 22, 10, 6, 3.5), (90, 40, 60, 15, 8, 4)):
        half = width / 2
        sheet.polyline(
            [(start, half), (end, half, -1), (end, -half), (start, -half, -1)], close=True
        )
        sheet.lines((end - 2, 20), (end - 2, 28), lineweight=100).text("А", (end + 1, 26), 5)
        edge, bulge = math.sqrt(r * r - half * half), math.tan((math.pi - math.asin(half / r)) / 2)
        cut = [(edge, half, bulge), (edge, -half, 0), (r - depth, -half, 0), (r - depth, half, 0)]
        cut = [(x + zoom * a, -110 + zoom * b, bulge) for a, b, bulge in cut]
        sheet.polyline(cut, close=True).hatch(cut).axis(x - zoom * r, x + zoom * r, -110)
        sheet.size(cut[2][:2], cut[3][:2], (x + 40, 0), f"{width}N9", 90)
        sheet.size(cut[3][:2], (x + zoom * r, -110), (0, -72), f"{depth}+0,2")
    reading = sheet.read()
    assert [(f.on, f.z, f.width, f.depth) for f in reading.features] == [
        ("D1", (5, 25), 6, 3.5),
        ("D2", (36, 64), 8, 4),
    ]
    assert (corners(reading), warned(reading)) == (set(SHAFT), [])


def test_a_disc_whose_longest_centre_line_runs_across_the_axis(sheet):
    ring = [(0, 15), (0, 60), (14, 60), (14, 15)]
    sheet.section(ring).lines((7, -70), (7, 70), linetype="CENTER")
    for radius in (15, 60):
        sheet.msp.add_circle((130, 0), radius)
        sheet.msp.add_diameter_dim((130, 0), radius=radius, angle=30, dimstyle="Standard").commit()
    reading = sheet.axis(70, 190).lines((130, -70), (130, 70), linetype="CENTER").read()
    assert (corners(reading), sizes(reading)) == (set(ring), {"∅30": ("B1",), "∅120": ("D1",)})


def test_a_threaded_end_with_a_relief_groove(sheet):
    half = [*SHAFT[:5], (70, 10.4), (74, 10.4), (75.6, 12), (98, 12), (100, 10), (100, 0)]
    both_sides(sheet.outside(half), (74.7, 11.1), (98.9, 11.1), **THIN)
    sheet.diameter(90, 12, "M<>x1.5-6g")
    reading = sheet.read()
    assert (corners(reading), warned(reading)) == (set(half), [])
    assert [(f.on, f.pitch) for f in reading.features] == [("D4", 1.5)]


def test_the_centre_lines_of_holes_out_of_the_plane_are_no_teeth(sheet):
    flange = [(0, 15), (0, 75), (25, 75), (25, 15)]
    reading = sheet.section(flange).axis(0, 25, 65).axis(0, 25, -65).read()
    assert (corners(reading), reading.features) == (set(flange), ())


def test_blind_hidden_holes_with_drill_points(sheet):
    for side in (1, -1):
        hole = [(0, 24 + 2), (8, 24 + 2), (9.2, 24), (8, 24 - 2), (0, 24 - 2)]
        sheet.lines(*((z, side * r) for z, r in hole), linetype="DASHED").axis(0, 9, side * 24)
    reading = sheet.section().read()
    assert (corners(reading), warned(reading)) == (set(BUSHING), ["holes_uncounted"])
    assert [(f.on, f.diameter, f.circle, f.depth) for f in reading.features] == [("F1", 4, 48, 8)]
