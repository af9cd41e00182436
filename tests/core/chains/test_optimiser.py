import itertools
import random
from decimal import Decimal

import pytest

from razmer.plugin import solve

MACHINE = [Decimal(n) / 100 for n in range(12, 21, 2)]  # a CNC lathe: 0.12 at best, 0.2 as a rule


def random_steps(seed, method):
    """Shoulders cut in one set-up from random datums, against a drawing that is often too tight."""
    rng = random.Random(seed)
    names = [f"F{n}" for n in range(1, 7)]
    datums = {name: rng.choice(names[:index]) for index, name in enumerate(names) if index}

    def ancestry(name):
        return {name} | ancestry(datums[name]) if name in datums else set()

    order, drawing, chains = rng.sample(names, 6), {}, []
    for index in range(1, 6):
        a, b = order[index], rng.choice(order[:index])
        chain = ancestry(a) ^ ancestry(b)
        count = len(chain) if method == "worst-case" else len(chain) ** 0.5
        width = (
            Decimal(round(count * rng.randint(14, 20) + 0.5)) / 100
            if len(chain) > 1
            else Decimal("0.2")
        )
        nominal = 10 * abs(names.index(a) - names.index(b))
        drawing[f"K{index}"] = {"from": a, "to": b, "size": f"{nominal}±{width / 2}"}
        chains.append((chain, width))
    steps = [{"cut": "F1"}]
    steps += [
        {"name": f"A{n}", "cut": n, "from": d, "method": "rough-turning"} for n, d in datums.items()
    ]
    process = {
        "settings": {"method": method},
        "part": {"faces": dict.fromkeys(names, "left"), "dimensions": drawing},
        "operations": [{"machine": "cnc-lathe", "steps": steps}],
    }
    return process, list(datums), chains


def cost(widths):
    return sum(0.2 / float(width) for width in widths)


@pytest.mark.parametrize("method", ["worst-case", "statistical"])
@pytest.mark.parametrize("seed", range(25))
def test_the_optimiser_matches_a_search_of_all_combinations(seed, method):
    process, names, chains = random_steps(seed, method)

    def holds(widths):
        for chain, limit in chains:
            own = [w for name, w in zip(names, widths, strict=True) if name in chain]
            if method == "statistical" and len(own) > 1:
                # A statistical chain keeps 0.01 in hand for rounding.
                if sum(w * w for w in own) >= (limit - Decimal("0.01")) ** 2:
                    return False
            elif sum(own) > limit:
                return False
        return True

    best = min(map(cost, filter(holds, itertools.product(MACHINE, repeat=len(names)))))
    result = solve(process)
    assert result.ok
    assert cost(result.dimensions[f"A{name}"].tolerance for name in names) == pytest.approx(best)
