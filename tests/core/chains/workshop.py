"""Random routes without geometry, and a plain walk through their steps that uses no chain."""

import random
from decimal import Decimal


def random_tolerance(rng):
    width = Decimal(rng.choice([2, 4, 6, 10, 16, 22, 30, 46])) / 100
    return rng.choice([f"-{width}", f"+{width}", f"±{width / 2}", f"+{width}/-0.01", f"{width}"])


def random_route(seed, faces=None, slack=None, rounding=None):
    """Random datums, held stock, axes and diameters. `slack` is the drawing's tolerance."""
    rng = random.Random(seed)
    count = faces or rng.randint(2, 8)
    names = [f"F{n}" for n in range(1, count + 1)]
    sides = {name: rng.choice(["left", "right", "left", "right", "axis"]) for name in names}
    sides |= {names[0]: "left", names[-1]: "right"}
    z = {name: Decimal(60 * n) + Decimal(rng.randint(0, 900)) / 100 for n, name in enumerate(names)}
    order, dimensions = rng.sample(names, count), {}
    for index in range(1, count):
        a, b = order[index], rng.choice(order[:index])
        width = Decimal(slack or rng.randint(900, 1200)) / 100
        deviations = rng.choice([f"-{width}", f"+{width}", f"±{width / 2}"])
        dimensions[f"K{index}"] = {"from": a, "to": b, "size": f"{abs(z[a] - z[b])}{deviations}"}
    made = [names[0], names[-1], *(name for name in names[1:-1] if rng.random() < 0.4)]
    blank = {
        f"A0.{n}": {"from": rng.choice(made[:n]), "to": made[n], "tolerance": "+0.5/-0.3"}
        for n in range(1, len(made))
    }
    cylinders = {f"D{n}": rng.choice(["outer", "inner"]) for n in range(1, rng.randint(1, 4))}
    cuts = [n for n in names for _ in range(1 if sides[n] == "axis" else rng.randint(1, 3))]
    cuts = [n for n in cuts if sides[n] != "axis" or n not in made]
    cuts += [name for name in cylinders for _ in range(rng.randint(1, 4))]
    rng.shuffle(cuts)
    steps = []
    for index, name in enumerate(cuts, 1):
        step = {"name": f"A{index}", "cut": name, "tolerance": random_tolerance(rng)}
        if name in made and rng.random() < 0.12:
            del step["tolerance"]
            step |= {"remove": "0.3±0.05", "zmin": "0.25"}
        elif name in made:
            step["zmin"] = rng.choice(["0.05", "0.12", "0.3", "0.5", "1.2"])
        if name in sides and "remove" not in step:
            step["from"] = rng.choice([other for other in made if other != name and other in sides])
        made += [] if name in made else [name]
        steps.append(step)
    operations = [{"steps": steps[n : n + 3]} for n in range(0, len(steps), 3)]
    return {
        "settings": {"rounding": rounding},
        "part": {
            "faces": sides,
            "cylinders": cylinders,
            "dimensions": dimensions,
            "diameters": {name: f"{rng.randint(30, 90)}±0.6" for name in cylinders},
        },
        "blank": {"dimensions": blank},
        "operations": operations,
    }


def steps_of(process):
    return [step for operation in process["operations"] for step in operation["steps"]]


def machine(process, sizes):
    """Cut one workpiece to `sizes`. Returns each drawing size, and the stock of each step."""
    part = process["part"]
    order = list(part["faces"])
    outwards = {"left": -1, "right": 1, "axis": 0, "outer": 1, "inner": -1}
    kinds = part["faces"] | part["cylinders"]
    at, measured = {order[0]: Decimal(0)}, {}

    def place(name, datum, size):
        return at[datum] + (size if order.index(name) > order.index(datum) else -size)

    for name, entry in process["blank"]["dimensions"].items():
        at[entry["to"]] = place(entry["to"], entry["from"], sizes[name])
    for step in steps_of(process):
        name, size = step["cut"], sizes[step["name"]]
        if "remove" in step:
            new = at[name] - outwards[kinds[name]] * size
        else:
            new = place(name, step["from"], size) if "from" in step else size
        if name in at:
            measured[step["name"]] = (at[name] - new) * outwards[kinds[name]]
        at[name] = new
    for name, entry in part["dimensions"].items():
        measured[name] = abs(at[entry["to"]] - at[entry["from"]])
    return measured | {name: at[name] for name in part["cylinders"]}


def extremes(process, dimensions):
    """The least and greatest of each measured value, over workpieces cut at extreme sizes."""
    middle = {name: size.mid for name, size in dimensions.items()}
    base = machine(process, middle)
    nudged = {n: machine(process, middle | {n: size.max}) for n, size in dimensions.items()}

    def cut(key, way):
        grows = {name: (nudged[name][key] - base[key]) * way > 0 for name in dimensions}
        sizes = {n: size.max if grows[n] else size.min for n, size in dimensions.items()}
        return machine(process, sizes)[key]

    return {key: (cut(key, -1), cut(key, 1)) for key in base}
