"""Let an optimizer look for holes: python -m validation.laws.hunt [PRODUCTS [SEED]]

For each random product it maximises the breach of each law, over the usual range of every number.
It also minimises the temperature, with the heat, the room and the outer size held. A person should
read the winners, and simulate those that look strange.
"""

import json
import sys
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import differential_evolution

from finwright.arrays import Array
from validation.laws import laws
from validation.laws.products import Batch, draw, from_share, numbers, to_share

_POPULATION, _GENERATIONS = 120, 8
_NOT_SEARCHED = (laws.every_number_counts_or_is_named, laws.more_metal_never_makes_a_burst_hotter)
# What a designer cannot choose, and what would only make a larger or an ideal product win.
_HELD = (
    "power", "current", "resistance", "coefficient", "temperature", "ambient", "altitude",
    "pressure", "surroundings", "sun", "air_speed", "conductivity", "emissivity", "rating",
    "free_flow", "speed", "junction_to_case", "junction_to_board", "interface",
    "enclosure.length", "enclosure.width", "enclosure.depth",
)  # fmt: skip
_REFUSED = 1e9


def maximise(
    score: Callable[[Batch], Array], start: Batch, paths: list[str]
) -> tuple[float, Batch]:
    """Give the highest score that was found by varying these keys, and the design that has it."""
    keys = numbers(start.model)

    def designs(shares: Array) -> Batch:
        alike = start.rows(np.zeros(shares.shape[1], int))
        values = zip(paths, shares, strict=True)
        return alike.changed({path: from_share(keys[path], row) for path, row in values})

    def cost(shares: Array) -> Array:
        batch = designs(shares)
        costs, solved = np.full(batch.size, _REFUSED), ~batch.evaluation.failed
        if solved.any():
            costs[solved] = np.nan_to_num(-score(batch.rows(solved)), nan=_REFUSED)
        return costs

    known = np.array([to_share(keys[path], start.columns[path]) for path in paths]).T
    found = differential_evolution(
        cost,
        [(0, 1)] * len(paths),
        init=np.resize(known, (_POPULATION, len(paths))),
        maxiter=_GENERATIONS,
        mutation=(0.5, 1.9),
        tol=0,
        polish=False,
        vectorized=True,
        updating="deferred",
        seed=0,
    )
    return -found.fun, designs(found.x[:, None])


def hunt(products: int = 22, first_seed: int = 0) -> None:
    for seed in range(first_seed, first_seed + products):
        if (start := draw(seed, _POPULATION)) is None:
            continue
        for law in laws.LAWS:
            if law not in _NOT_SEARCHED and np.isfinite(laws.breach(law, start)).any():
                worst, design = maximise(partial(laws.breach, law), start, list(start.columns))
                if worst > 0:
                    print(f"{seed} {law.__name__} {worst:.3g}: {json.dumps(design.design(0))}")
        if free := [path for path in start.columns if not path.endswith(_HELD)]:
            _, coolest = maximise(lambda batch: -laws.rise(batch), start, free)
            print(f"{seed} {_summary(start, coolest)}: {json.dumps(coolest.design(0))}", flush=True)


def _summary(start: Batch, coolest: Batch) -> str:
    before, after = laws.rise(start)[0], laws.rise(coolest)[0]
    error = coolest.field("uncertainty_K")[0]
    return f"coolest {before:.1f} K → {after:.1f} K ± {error:.1f} {[*coolest.evaluation.warnings]}"


if __name__ == "__main__":
    hunt(*map(int, sys.argv[1:]))
