"""A part for timing the planner."""


def planning_part() -> dict[str, object]:
    """A hardened shaft of 40 surfaces, with fits, lengths, a runout and a keyway."""
    diameters = [30, 35, 40, 45, 50, 55, 60, 65, 70, 76, 70, 65, 60, 55, 50, 45, 40, 35]
    profile = [[0, 27]]
    for index, diameter in enumerate(diameters):
        profile += [[25 * index, diameter], [25 * (index + 1), diameter]]
    profile[1][0] += 2
    profile[-1:] = [[448, 35], [450, 32]]
    profile[19:20] = [[225, 73], [227, 76]]
    fits = {2: "k6", 4: "h9", 6: "n6", 8: "d11", 13: "f7", 15: "h8", 17: "k6"}
    lengths = {"K1": {"from": "F1", "to": "F19", "size": "450-1"}}
    for face, datum in ((3, 1), (5, 3), (7, 5), (10, 1), (11, 10), (14, 19), (17, 19)):
        size = f"{25 * abs(face - datum)}±0.2"
        lengths[f"K{len(lengths) + 1}"] = {"from": f"F{datum}", "to": f"F{face}", "size": size}
    keyway = {"kind": "keyway", "on": "D6", "z": [128, 147], "width": "16N9", "depth": 6}
    return {
        "part": {
            "material": "Steel 45",
            "hardness": "40...45 HRC",
            "profile": profile,
            "general_tolerance": "IT14",
            "ra": 6.3,
            "dimensions": lengths,
            "diameters": {f"D{n}": {"size": fit} for n, fit in fits.items()},
            "runouts": {"E1": {"of": "D6", "to": ["D2", "D17"], "max": 0.03}},
            "features": {"KW1": {**keyway, "size": "49-0.2"}},
        }
    }
