"""Random turned parts with keyways and holes, placed at random, read back the same."""

import random

import cadquery as cq
import pytest

from razmer.core.readers.solid import read_shape, read_step
from tests.core.readers.solid.models import random_location, random_part


def placed(seed):
    """The solid in its place, the part as it should read, and its left end and axis."""
    rng = random.Random(seed)
    part, location = random_part(rng), random_location(rng)
    length = part.profile.length
    start, end = (cq.Vertex.makeVertex(0, 0, z).moved(location).Center() for z in (0, length))
    solid = part.model.val().moved(location)
    if max((end - start).toTuple(), key=abs) < 0:
        part, start, end = part.flipped(), end, start
    return solid, part, start, (end - start).normalized()


def check(reading, part, start, axis):
    assert reading.profile == part.profile
    assert reading.warnings == ()
    found = [
        (f.kind, *f.z, f.count, f.width, f.depth, f.diameter, f.circle) for f in reading.features
    ]
    assert len(found) == len(part.features)
    for feature, expected in zip(sorted(found), sorted(part.features), strict=True):
        assert feature == pytest.approx(expected, abs=1e-3)
    assert reading.placement.origin == pytest.approx(start.toTuple(), abs=1e-3)
    assert reading.placement.axis == pytest.approx(axis.toTuple(), abs=1e-5)


@pytest.mark.parametrize("seed", range(30))
def test_a_shape_reads_back(seed):
    solid, *expected = placed(seed)
    check(read_shape(solid), *expected)


@pytest.mark.parametrize("seed", range(100, 115))
def test_a_step_file_reads_back_in_any_unit(seed, tmp_path):
    solid, *expected = placed(seed)
    solid.exportStep(str(tmp_path / "part.step"), outputUnit=["MM", "INCH", "M"][seed % 3])
    check(read_step(tmp_path / "part.step"), *expected)


@pytest.mark.parametrize("seed", range(200, 207))
def test_a_shape_of_splines_reads_back(seed):
    solid, *expected = placed(seed)
    check(read_shape(solid.toNURBS()), *expected)
