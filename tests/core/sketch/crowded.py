"""Random shafts, bushings and discs whose operations each cut many surfaces, to crowd a sketch."""

import math
import random

from razmer.core.part import Profile, Side, SurfaceKind


def _steps(dice, count, length, diameters):
    """Corners of steps from left to right, with chamfers, fillets, cones and grooves."""
    weights = [dice.choice((1, 1, 3, 8)) for _ in range(count)]
    ends = [round(length * sum(weights[: i + 1]) / sum(weights), 1) for i in range(count)]
    corners = []
    for index, (start, end, d) in enumerate(zip([0, *ends], ends, diameters, strict=False)):
        roomy = end - start > 9
        falls = index + 1 == count or diameters[index + 1] < d - 4
        corners.append((start, d))
        kind = dice.random() if roomy else 1
        if kind < 0.2:
            corners += [(start + 3, d), (start + 3, d - 2), (start + 5, d - 2), (start + 5, d)]
        elif kind < 0.3:
            turns = [math.pi * step / 12 for step in range(13)]
            corners += [(start + 4 - 2 * math.cos(t), d - 4 * math.sin(t)) for t in turns]
        if roomy and falls and dice.random() < 0.5:
            corners += [(end - dice.choice((1, 1, 1.7)), d), (end, d - 2)]
        else:
            corners.append((end, d))
    return corners


def crowded_process(seed, most_steps=6):
    dice = random.Random(seed)
    shape = ("shaft", "bushing", "disc")[seed % 3]
    length, bore, rise = {
        "shaft": (dice.randint(60, 700), 0, 5),
        "bushing": (dice.randint(30, 160), dice.randint(12, 60), 6),
        "disc": (dice.randint(8, 40), dice.randint(15, 80), 45),
    }[shape]
    count = dice.randint(2, most_steps if shape == "shaft" else 4)
    peak = dice.randrange(count)
    outside = [bore + 24 + rise * (count - abs(index - peak)) for index in range(count)]
    corners = _steps(dice, count, length, outside)
    if bore:
        z = round(length * dice.uniform(0.3, 0.8))
        recess = [(length, bore + 8), (z, bore + 8), (z, bore)]
        corners = [(0, bore), *corners, *dice.choice(([(length, bore)], recess))]
    profile = Profile.from_corners(corners)
    faces = [s for s in profile.surfaces if s.is_face]
    left, right = faces[0].name, max(faces, key=lambda s: s.z).name
    top = max((s for s in profile.surfaces if s.is_cylinder), key=lambda s: s.d)

    def side(end, other, wanted, passes):
        own = [s for s in profile.surfaces if wanted(s) and s.name not in (left, right)]
        own.sort(key=lambda s: (not s.is_cylinder, not s.is_face, -s.d[0] * s.side.sign))
        steps = [{"cut": end, "from": other, "method": "finish-turning"}]
        for surface in own:
            family = "boring" if surface.side is Side.IN else "turning"
            twice = passes > 1 and surface.kind is SurfaceKind.OUTER
            for grade in ("rough", "finish")[0 if twice else 1 :]:
                step = {"cut": surface.name, "method": f"{grade}-{family}"}
                step |= {"from": dice.choice((end, other))} if surface.is_face else {}
                steps.append(step | {"ra": dice.choice(("3.2", "3.2", "3.2", "1.6", "6.3"))})
        fixture = dice.choice(("three-jaw-chuck", "collet", "chuck-and-centre", "v-block"))
        setup = {"fixture": fixture, "face": other, "cylinder": top.name}
        return {"machine": "cnc-lathe", "setup": setup, "steps": steps}

    def on_right(surface):
        inner = surface.d[1] <= bore + 8
        return inner or surface.z[0] >= top.z[1]

    return {
        "razmer": 1,
        "part": {
            "profile": [[round(z, 4), round(d, 4)] for z, d in corners],
            "general_tolerance": "IT14",
        },
        "blank": dice.choice(("bar", "die-forging")),
        "operations": [
            side(right, left, on_right, dice.choice((1, 1, 2))),
            side(left, right, lambda surface: not on_right(surface), 1),
        ],
    }
