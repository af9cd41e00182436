"""Processes that the schemes and the report are tried on."""

import random
from functools import cache

from razmer.plugin import solve
from tests.core.chains.workshop import random_route
from tests.routes import DATA, EXAMPLES, random_process

FILES = {path.stem: path for path in EXAMPLES.glob("*.yaml")}
FILES |= {name: DATA / f"{name}.yaml" for name in ("holder", "journal", "sleeve-as-printed")}
FILES["every-key"] = DATA / "format-1" / "every-key.yaml"
MARKUP = r"<b>&amp; \P %%c {x} =1"


def long_names(count=30):
    """A shaft that is skimmed again in each of `count` operations with very long names."""
    first = [
        {"cut": cut, "from": datum, "method": "rough-turning"}
        for cut, datum in (("F3", "F1"), ("F1", "F3"), ("F2", "F3"))
    ]
    operations = [
        {
            "name": "Токарная получистовая с числовым программным управлением " * 4 + "Ш" * 70,
            "machine": "cnc-lathe",
            "setup": {"fixture": "centres", "face": "F1"},
            "steps": first * (index == 0)
            + [
                {"cut": cut, "name": f"{cut}-{'диаметр' * 5}-{index}", "method": "finish-turning"}
                for cut in ("D1", "D2")
            ],
        }
        for index in range(count)
    ]
    profile = [[0, 80], [90, 80], [90, 40], [200, 40]]
    part = {"name": "Вал промежуточный " * 12, "number": "АБВГ." * 20, "profile": profile}
    return {"part": part, "blank": "bar", "operations": operations}


def marked_up():
    process = long_names(1)
    process["part"] |= {"name": MARKUP, "number": ""}
    process["operations"][0]["name"] = MARKUP
    return process | {"notes": [MARKUP]}


def loose_fixture():
    """Every link holds, but the fixture is made to 5 mm."""
    process = long_names(1)
    process["operations"][0] |= {"number": "005", "name": "Turning"}
    process["operations"][0]["setup"] |= {"accuracy": {"making": 5}}
    return process


@cache
def solved(name, language="ru"):
    kind, _, seed = name.partition(":")
    makers = {
        "part": lambda: random_process(int(seed)),
        "faces": lambda: random_route(int(seed), slack=random.Random(seed).choice([0, 30])),
        "large": lambda: random_route(1, faces=70),
        "long-names": long_names,
        "marked-up": marked_up,
        "loose-fixture": loose_fixture,
    }
    process = makers[kind]() if kind in makers else FILES[name]
    return solve(process, allow_scripts=True, language=language)
