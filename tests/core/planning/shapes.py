"""Parts of awkward shapes and sizes, as the `part` of a process file."""

import math


def _arc(z, d, radius, first, last, count=12):
    angles = (math.radians(first + (last - first) * n / count) for n in range(count + 1))
    return [
        [round(z + radius * math.cos(a), 4), round(d + 2 * radius * math.sin(a), 4)] for a in angles
    ]


def _sized(profile, **more):
    return {"profile": profile, **more}


HARD = {"material": "Steel 45", "hardness": "50 HRC"}
SHAPES = {
    "plain pin": _sized([[0, 3], [20, 3]], diameters={"D1": "m6"}, **HARD),
    "solid disc": _sized([[0, 120], [15, 120]]),
    "thin washer": _sized([[0, 10.5], [0, 20], [1, 20], [1, 10.5]]),
    "ground spacer": _sized(
        [[0, 30], [0, 42], [6, 42], [6, 30]],
        dimensions={"K1": {"from": "F1", "to": "F2", "size": "6-0.03"}},
        **HARD,
    ),
    "large ring": _sized([[0, 420], [0, 500], [40, 500], [40, 420]], diameters={"B1": "H8"}),
    "pointed centre": _sized([[0, 0], [17.32, 20], [50, 20], [50, 17], [110, 14]], ra=1.6),
    "cone": _sized([[0, 40], [60, 20]]),
    "full cone": _sized([[0, 40], [50, 0]]),
    "ball": _sized(_arc(15, 0, 15, 180, 0, 24)),
    "ball stud": _sized([[0, 12], [30, 12], *_arc(38, 0, 10, 143.13, 0)[1:]]),
    "taper bore": _sized([[0, 30], [0, 60], [50, 60], [50, 40]]),
    "cup": _sized([[0, 0], [0, 60], [50, 60], [50, 50], [6, 50], [6, 0]], diameters={"B1": "H7"}),
    "blind hole": _sized(
        [[0, 0], [0, 30], [20, 30], [20, 20], [50, 20], [50, 6], [30, 6], [28.2, 0]],
        diameters={"B1": "H7"},
    ),
    "holes in both ends": _sized(
        [[0, 8], [0, 25], [60, 25], [60, 30], [150, 30], [150, 25], [200, 25], [200, 8], [180, 8],
         [177.6, 0], [22.4, 0], [20, 8]],
        diameters={"D1": "k6", "D3": "k6"},
    ),
    "face recess": _sized(
        [[0, 25], [0, 50], [8, 50], [8, 110], [0, 110], [0, 130], [30, 130], [30, 110], [22, 110],
         [22, 50], [30, 50], [30, 25]],
    ),
    "pulley": _sized(
        [[0, 20], [0, 100], [4, 100], [8, 76], [12, 76], [16, 100], [20, 100], [20, 40], [35, 40],
         [35, 20]],
        diameters={"B1": "H7"}, ra=6.3, material="СЧ20",
    ),
    "inner groove": _sized(
        [[0, 30], [0, 50], [40, 50], [40, 30], [24, 30], [24, 36], [20, 36], [20, 30]], ra=3.2
    ),
    "spool": _sized([[0, 40], [10, 40], [10, 20], [50, 20], [50, 40], [60, 40]]),
    "hollow shaft": _sized(
        [[0, 12], [0, 30], [80, 30], [80, 36], [200, 36], [200, 30], [260, 30], [260, 12]],
        diameters={"D1": "k6", "D3": "k6"},
        runouts={"E1": {"of": "D1", "to": "D3", "max": 0.02}},
        **HARD,
    ),
    "long rod": _sized([[0, 20], [500, 20]], diameters={"D1": "f7"}),
    "tiny screw": _sized([[0, 3], [1, 3], [1, 1.6], [5, 1.6]]),
    "face runout": _sized(
        [[0, 30], [0, 90], [15, 90], [15, 50], [45, 50], [45, 30]],
        diameters={"B1": "H7"},
        runouts={f"E{n}": {"of": f"F{n}", "to": "B1", "max": 0.03} for n in (1, 2)},
        **HARD,
    ),
    "case": _sized(
        [[0, 25], [40, 25], [40, 32], [110, 32]],
        diameters={"D1": {"size": "h6", "ra": 0.1}},
        layers={"L1": {"on": "D1", "depth": "1±0.25"}},
        material="20Х", hardness="58...62 HRC",
    ),
}  # fmt: skip
