"""Seeded random processes, as the mappings that `solve` takes."""

import random
from itertools import pairwise
from pathlib import Path

from razmer.core.part import Profile, Side

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests" / "data"
EXAMPLES = ROOT / "examples"


def random_profile(rng, kind):
    """The corners of a stepped "shaft", "bushing" or "disc", with some chamfers and a groove."""
    steps = {"shaft": rng.randint(3, 7), "bushing": rng.randint(2, 4), "disc": rng.randint(2, 3)}
    top = {"shaft": rng.randint(45, 70), "bushing": rng.randint(70, 110)}.get(kind)
    top = top or rng.randint(150, 240)
    peak = rng.randrange(steps[kind])
    drop = {"shaft": (3, 5), "bushing": (5, 9), "disc": (25, 40)}[kind]
    diameters = [top] * steps[kind]
    for index in sorted(range(steps[kind]), key=lambda i: abs(i - peak))[1:]:
        inner = index + (1 if index < peak else -1)
        diameters[index] = diameters[inner] - rng.randint(*drop)
    reach = {"shaft": (20, 90), "bushing": (12, 35), "disc": (7, 16)}[kind]
    bore = 0 if kind == "shaft" else rng.randint(18, min(diameters) - 20)
    grooved = rng.randrange(steps[kind]) if kind != "disc" and rng.random() < 0.4 else None
    corners, z = [[0, bore]], 0
    for index, d in enumerate(diameters):
        length = rng.randint(*reach)
        corners.append([z, d])
        if index == grooved and length >= 18:
            corners += [[z + 7, d], [z + 7, d - 4], [z + 11, d - 4], [z + 11, d]]
        z += length
        corners.append([z, d])
    corners.append([z, bore])
    if bore and z > 25 and rng.random() < 0.5:
        corners[-1:] = [[z, bore + 8], [z - 9, bore + 8], [z - 9, bore]]
    if rng.random() < 0.7:
        corners[1:2] = [[0, diameters[0] - 4], [2, diameters[0]]]
    if rng.random() < 0.7:
        end = corners.index([z, diameters[-1]])
        corners[end : end + 1] = [[z - 2, diameters[-1]], [z, diameters[-1] - 4]]
    return corners


def random_process(seed, kind=None):
    """A turned part with a plain route: rough and finish each end in a chuck, then grind."""
    rng = random.Random(seed)
    kind = kind or ("shaft", "bushing", "disc")[seed % 3]
    corners = random_profile(rng, kind)
    profile = Profile.from_corners(corners)
    surfaces = profile.surfaces
    faces = [s for s in surfaces if s.is_face]
    left, right = faces[0].name, faces[-1].name
    outers = [s for s in surfaces if s.is_cylinder and s.side is Side.OUT]
    bores = sorted((s for s in surfaces if s.is_cylinder and s.side is Side.IN), key=lambda s: s.d)
    top = max(outers, key=lambda s: (s.d[0], s.z))
    groove = next(
        (b for a, b, c in zip(outers, outers[1:], outers[2:], strict=False) if b.d < min(a.d, c.d)),
        None,
    )
    walls = list(profile.neighbours(groove.name)) if groove else []
    inner_faces = [f for f in faces[1:-1] if bores and f.d[1] <= bores[-1].d[0]]
    shoulders = [f for f in faces[1:-1] if f not in walls and f not in inner_faces]

    def end(side, method):
        own, other = (right, left) if side is Side.RIGHT else (left, right)
        steps = [{"cut": own, "from": other, "method": method}]
        mine = [s for s in outers if (s.z >= top.z) == (side is Side.RIGHT) and s is not groove]
        steps += [{"cut": s.name, "method": method} for s in sorted(mine, key=lambda s: -s.d[0])]
        steps += [
            {"cut": f.name, "from": own, "method": method} for f in shoulders if f.side is side
        ]
        grip = outers[0] if side is Side.RIGHT else outers[-1]
        setup = {"fixture": "three-jaw-chuck", "face": other, "cylinder": grip.name}
        return {"name": "Токарная с ЧПУ", "machine": "cnc-lathe", "setup": setup, "steps": steps}

    operations = [
        end(side, f"{p}-turning") for p in ("rough", "finish") for side in (Side.RIGHT, Side.LEFT)
    ]
    for index, bore in enumerate(bores):
        operations[0]["steps"].append(
            {"cut": bore.name, "method": "rough-boring" if index else "drilling"}
        )
        operations[2]["steps"].append({"cut": bore.name, "method": "finish-boring"})
    operations[2]["steps"] += [
        {"cut": f.name, "from": right, "method": "finish-turning"} for f in inner_faces
    ]
    last = operations[3]["steps"]
    if groove:
        last.append({"cut": groove.name, "method": "grooving"})
        last += [
            {"cut": b, "from": a, "method": "grooving"}
            for a, b in pairwise([left, *(w.name for w in walls)])
        ]
    last += [{"cut": s.name} for s in surfaces if profile.is_chamfer(s.name)]
    ground = rng.choice([s for s in outers if s is not groove])
    operations.append(
        {
            "name": "Круглошлифовальная",
            "machine": "cylindrical-grinder",
            "setup": {"fixture": "taper-mandrel", "cylinder": bores[0].name}
            if bores
            else {"fixture": "centres"},
            "steps": [{"cut": ground.name, "method": "finish-grinding"}],
        }
    )
    if not bores:
        operations[0]["steps"].append({"centre": right})
        operations[1]["steps"].append({"centre": left})
    return {
        "part": {
            "name": f"Деталь {seed}",
            "material": "Сталь 45",
            "profile": corners,
            "general_tolerance": "IT14",
            "diameters": {ground.name: {"size": rng.choice(["k6", "f7", "h7", "js6"]), "ra": 0.8}},
            "chamfers": {s.name: "±0.4" for s in surfaces if profile.is_chamfer(s.name)},
        },
        "blank": {"kind": "die-forging" if kind == "disc" or rng.random() < 0.3 else "bar"},
        "operations": operations,
    }
