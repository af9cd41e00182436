"""Seeded random toleranced shafts, bushings and discs, as the `part` of a process file."""

import random

from razmer.core.part import Profile, Side

MATERIALS = ["Steel 45", "Steel 45", "40Х", "40Х", "12Х18Н10Т", "Д16Т", "СЧ20", "БрАЖ9-4"]


def random_part(seed):
    rng = random.Random(seed)
    corners = (_shaft, _bushing, _disc)[seed % 3](rng)
    profile = Profile.from_corners(corners)
    part = {
        "profile": corners,
        "material": rng.choice(MATERIALS),
        "ra": rng.choice([3.2, 6.3, 12.5]),
    }
    if part["material"] in ("Steel 45", "40Х") and rng.random() < 0.5:
        part["hardness"] = rng.choice(["45...50 HRC", "58 HRC", "HB 240...280"])
    part["quantity"] = rng.choice([10, 500, 20000])
    part["general_tolerance"] = rng.choice(["IT14", "IT14", "ISO 2768-m", "IT12"])
    part["diameters"] = _diameters(rng, profile)
    part["dimensions"] = _lengths(rng, profile)
    fits = list(part["diameters"])
    if len(fits) > 1 and rng.random() < 0.6:
        of, to = rng.sample(fits, 2)
        limit = rng.choice([0.03, 0.05, 0.1]) * (2 if profile.diameter > 100 else 1)
        part["runouts"] = {"E1": {"of": of, "to": to, "max": limit}}
    part["features"] = _features(rng, profile)
    return part


def _steps(rng, diameters, lengths, chamfer):
    corners, z = [], 0
    for index, (d, length) in enumerate(zip(diameters, lengths, strict=True)):
        rises = index + 1 < len(diameters) and diameters[index + 1] > d
        corners.append([z, d])
        if length > 14 and d > 12 and rng.random() < 0.25:
            start = z + length - 3 if rises else z + length // 2
            corners += [[start, d], [start, d - 2], [start + 3, d - 2]]
            corners += [] if rises else [[start + 3, d], [z + length, d]]
        else:
            corners.append([z + length, d])
        z += length
    if chamfer:
        corners[:1] = [[0, diameters[0] - 2 * chamfer], [chamfer, diameters[0]]]
        corners[-1:] = [[z - chamfer, diameters[-1]], [z, diameters[-1] - 2 * chamfer]]
    return corners


def _shaft(rng):
    top = rng.choice([10, 16, 24, 36, 50, 70, 110])
    step = max(1, top // 9)
    left, right = rng.randint(0, 3), rng.randint(1, 3)
    diameters = [top - step * n for n in (*range(left, 0, -1), *range(right + 1))]
    lengths = [rng.randint(top // 2 + 2, 2 * top) for _ in diameters]
    return _steps(rng, diameters, lengths, rng.choice([0, 0.5 if top < 20 else 1.5]))


def _bored(rng, outside, bore, wall):
    length = outside[-1][0]
    inside = [[length, bore], [0, bore]]
    if wall >= 6 and length >= 16 and rng.random() < 0.5:
        depth, wide = length // 3, bore + wall
        inside = [[length, bore], [depth, bore], [depth, wide], [0, wide]]
    elif wall >= 4 and rng.random() < 0.5:
        inside = [[length, bore + 2], [length - 1, bore], [1, bore], [0, bore + 2]]
    return [*outside, *inside]


def _bushing(rng):
    bore = rng.choice([6, 10, 16, 25, 32, 45, 60, 90])
    wall = rng.randint(3, 5) + bore // 8
    body = bore + 2 * wall
    length = rng.randint(bore + 6, 2 * bore + 12)
    if rng.random() < 0.25:
        diameters, lengths = [body], [length]
    else:
        diameters, lengths = [body + rng.randint(6, body), body], [4 + bore // 5, length]
    return _bored(rng, _steps(rng, diameters, lengths, rng.choice([0, 1])), bore, wall - 1)


def _disc(rng):
    top = rng.choice([60, 90, 140, 220, 320, 480])
    bore, hub, rim = top // 5, top * 2 // 5, rng.randint(top // 12 + 3, top // 5)
    diameters, lengths = rng.choice(
        [([top], [rim]), ([top, hub], [rim, rim]), ([hub, top, hub], [rim // 2 + 2, rim, rim])]
    )
    return _bored(rng, _steps(rng, diameters, lengths, rng.choice([0, 1])), bore, top // 10)


def _diameters(rng, profile):
    found = {}
    for surface in profile.contour:
        if surface.is_cylinder and surface.length > 3.5 and rng.random() < 0.55:
            fits = ["H7", "H7", "H8", "H9", "H11"]
            fits = fits if surface.side is Side.IN else ["k6", "f7", "h8", "h9", "d11", "js6"]
            size = rng.choice(fits)
            ra = {"6": 0.8, "7": 1.25, "8": 1.6, "9": 3.2, "1": 6.3}[size[-1]]
            found[surface.name] = {"size": size, "ra": ra}
    return found


def _lengths(rng, profile):
    """A random tree over some of the faces."""
    faces = [s for s in profile.contour if s.is_face]
    rng.shuffle(faces)
    found = {}
    for index, face in enumerate(faces[1:], 1):
        other = rng.choice(faces[:index])
        span = abs(face.z[0] - other.z[0])
        if span and rng.random() < 0.75:
            width = rng.choice([0.1, 0.2, 0.3, 0.5, 0.8]) * (2 if span > 120 else 1)
            size = f"{span:g}±{width / 2:g}"
            found[f"K{index}"] = {"from": face.name, "to": other.name, "size": size}
    return found


def _features(rng, profile):
    seats = [s for s in profile.contour if s.is_cylinder and s.length > 14 and s.d[0] > 14]
    if not seats or rng.random() < 0.5:
        return {}
    seat = rng.choice(seats)
    z = list(seat.z) if seat.side is Side.IN else [seat.z[0] + 3, seat.z[1] - 3]
    size = f"{seat.d[0] + 2:g}+0.3" if seat.side is Side.IN else f"{seat.d[0] - 2:g}-0.2"
    return {
        "KW1": {"kind": "keyway", "on": seat.name, "z": z, "width": 5, "depth": 2, "size": size}
    }
