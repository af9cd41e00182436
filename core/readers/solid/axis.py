"""The lines that a solid may have been turned about."""

import numpy as np

from razmer.core.errors import RazmerError
from razmer.core.files.text import keyword
from razmer.core.messages import Message
from razmer.core.readers.solid.body import COAXIAL, Body
from razmer.core.readers.solid.frame import Array, Frame

DIRECTIONS = dict(zip("xyz", np.eye(3), strict=True))
MAX_CANDIDATES = 4


def direction_named(name: str) -> Array:
    if keyword(name) not in DIRECTIONS:
        raise RazmerError(Message("solid.bad_axis", axis=name))
    return np.asarray(DIRECTIONS[keyword(name)])


def candidate_axes(body: Body, wanted: str | None) -> list[Frame]:
    """The likeliest first: the axes of large round faces, then the axes of inertia."""
    frames = _of_round_faces(body)
    spare = _of_inertia(body)
    if wanted is not None:
        direction = direction_named(wanted)
        frames = [frame for frame in frames if abs(frame.axis @ direction) > 0.999]
        spare = [Frame.along(spare[0].origin, direction)]
    frames = frames[:MAX_CANDIDATES]
    return frames + [new for new in spare if not any(same_axis(new, old) for old in frames)]


def same_axis(a: Frame, b: Frame, slack: float = 0.01) -> bool:
    return abs(a.axis @ b.axis) > 1 - 1e-7 and a.section(b.origin[None])[0, 1] < slack


def _of_round_faces(body: Body) -> list[Frame]:
    frames, weights, exact = [], [], []
    for patch in body.patches:
        if frame := patch.frame:
            # A nearly flat face has a far axis, which must not weigh more for being far.
            width = float(np.linalg.norm(np.ptp(patch.boundary, axis=0)))
            radius = min(float(frame.section(patch.points)[:, 1].mean()), width)
            frames.append(frame)
            weights.append(patch.area * radius * (1 if patch.looks_out(frame) else 0.3))
            exact.append(patch.exact)
    origins, axes = np.array([f.origin for f in frames]), np.array([f.axis for f in frames])
    left = np.ones(len(frames), dtype=bool)
    slack = np.where(exact, COAXIAL, 10 * COAXIAL)
    ranked = []
    for index in sorted(range(len(frames)), key=lambda i: (not exact[i], -weights[i])):
        if left[index]:
            frame = frames[index]
            same = (np.abs(axes @ frame.axis) > 1 - 1e-7) & (frame.section(origins)[:, 1] < slack)
            ranked.append((float(np.array(weights)[same & left].sum()), frame))
            left &= ~same
    return [frame for _, frame in sorted(ranked, key=lambda pair: -pair[0])]


def _of_inertia(body: Body) -> list[Frame]:
    """The principal axes, that one first about which the other two moments are alike."""
    centre = np.array(body.inertia.CentreOfMass().Coord())
    matrix = body.inertia.MatrixOfInertia()
    tensor = np.array([[matrix.Value(i, j) for j in (1, 2, 3)] for i in (1, 2, 3)])
    moments, axes = np.linalg.eigh(tensor)
    order = (0, 2, 1) if moments[1] - moments[0] > moments[2] - moments[1] else (2, 0, 1)
    return [Frame.along(centre, axes[:, index]) for index in order]
