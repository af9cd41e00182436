import math

import pytest

from razmer.core.part import Profile

BUSHING = [(0, 30), (0, 90), (14, 90), (14, 50), (58.4, 50), (60, 46.8), (60, 30)]


def summary(profile):
    return {s.name: (s.side.value, s.z, s.d) for s in profile.surfaces}


def test_surfaces_are_named_from_left_to_right():
    assert summary(Profile.from_corners(BUSHING)) == {
        "F1": ("left", (0, 0), (30, 90)),
        "F2": ("right", (14, 14), (50, 90)),
        "F3": ("right", (60, 60), (30, 46.8)),
        "D1": ("out", (0, 14), (90, 90)),
        "D2": ("out", (14, 58.4), (50, 50)),
        "B1": ("in", (0, 60), (30, 30)),
        "C1": ("out", (58.4, 60), (46.8, 50)),
    }


@pytest.mark.parametrize(
    "corners",
    [
        BUSHING[::-1],
        BUSHING[3:] + BUSHING[:3],
        [*BUSHING, BUSHING[0]],
        [(z - 25, d) for z, d in BUSHING],
        [*BUSHING[:4], (30, 50), (30, 50), *BUSHING[4:]],
    ],
    ids=["backwards", "another start", "closed", "shifted", "needless corners"],
)
def test_the_order_and_origin_of_corners_do_not_matter(corners):
    assert summary(Profile.from_corners(corners)) == summary(Profile.from_corners(BUSHING))


def test_an_outside_alone_is_a_solid_part():
    outside = [(0, 20), (30, 20), (30, 40), (50, 40)]
    expected = summary(Profile.from_corners([(0, 0), *outside, (50, 0)]))
    assert set(expected) == {"F1", "F2", "F3", "D1", "D2"}
    assert summary(Profile.from_corners(outside)) == expected
    assert summary(Profile.from_corners([(0, 0), *outside])) == expected


def test_a_chamfer_is_told_from_a_fillet_and_a_taper():
    corners = [(0, 16), (2, 20), (28, 20), (30, 24), (30, 40), (40, 40), (70, 30)]
    profile = Profile.from_corners(corners)
    assert [profile.is_chamfer(name) for name in ("C1", "C2", "C3")] == [True, False, False]
    assert [s.name for s in profile.corner("C2")] == ["F2", "D1"]
    assert profile.corner("C3") is None


def test_many_short_chords_are_one_curve_and_the_volume_is_a_spheres():
    angles = [math.pi * n / 200 for n in range(201)]
    profile = Profile.from_corners((-10 * math.cos(a), 20 * math.sin(a)) for a in angles)
    assert [surface.name for surface in profile.surfaces] == ["R1"]
    assert profile.volume == pytest.approx(4 / 3 * math.pi * 1000, rel=1e-3)
