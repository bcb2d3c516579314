"""How close each engine comes to brute force, on the example studies.

    python studies/benchmarks/search_quality.py

A grid alone is easy to beat between its lines, so it is laid again, finer, around its best point.
Exits 1 if SciPy is over 0.2 % worse than that on any seed, Optuna over 2 % at its default budget,
or a front holds under 99 % of the grid's hypervolume.
"""

import argparse
import math
import sys
from pathlib import Path

import numpy as np

import finwright
from finwright.search.pareto import non_dominated
from finwright.search.problem import Continuous
from finwright.studies.scoring import Scorer
from finwright.studies.study import read_study

STUDIES = Path(__file__).parents[1]
SINGLE = ("lightest", "desert-and-mountain", "card-spacing", "vents", "finned-box")
FRONT = "mass-temperature"
TOLERANCE = {"scipy": 0.002, "optuna": 0.02}
LEAST_HYPERVOLUME = 0.99
ZOOMS = 3


def first_axes(study, designs):
    """Every discrete value, and as many continuous ones as about `designs` allows."""
    free = [varied for varied in study.vary if isinstance(varied.variable, Continuous)]
    axes = {varied.path: varied.grid() for varied in study.vary if varied not in free}
    share = designs / math.prod(map(len, axes.values()))
    for varied in free:
        count = max(round(share ** (1 / len(free))), 5)
        axes[varied.path] = np.linspace(*varied.variable.codes, count)
    return axes


def feasible_points(scorer, axes):
    """The grid's feasible designs, as columns, and their objectives, signed to be minimized."""
    mesh = np.meshgrid(*axes.values(), indexing="ij")
    points = {path: values.ravel() for path, values in zip(axes, mesh, strict=True)}
    found = scorer.assess(points, mesh[0].size)
    signed = np.column_stack([aim.sign * found.objectives[aim.name] for aim in scorer.objectives])
    return {path: values[found.feasible] for path, values in points.items()}, signed[found.feasible]


def brute_force(study, designs):
    """The least signed objective on the grid and on its refinements."""
    scorer, axes, least = Scorer(study), first_axes(study, designs), math.inf
    for _ in range(ZOOMS + 1):
        points, signed = feasible_points(scorer, axes)
        if signed.min(initial=math.inf) >= least:
            break
        row, least = signed.argmin(), signed.min()
        for varied in study.vary:
            centre, axis = points[varied.path][row], axes[varied.path]
            if isinstance(varied.variable, Continuous):
                reach = 2 * (axis[1] - axis[0])
                ends = np.clip([centre - reach, centre + reach], *varied.variable.codes)
                axes[varied.path] = np.linspace(*ends, min(len(axis), 25))
            else:
                axes[varied.path] = np.array([centre])
    return least


def signed_objectives(optimum, design):
    return [-v if name in optimum.maximized else v for name, v in design.objectives.items()]


def excess(study, reference, engine, seed):
    """The share by which an engine's answer is worse than the reference."""
    optimum = finwright.optimize(study, engine=engine, seed=seed)
    (value,) = signed_objectives(optimum, optimum)
    return (value - reference) / abs(reference) if optimum.feasible else math.inf


def grid_front(study, designs):
    _, signed = feasible_points(Scorer(study), first_axes(study, designs))
    return signed[non_dominated(signed)]


def hypervolume_share(study, grid, engine, seed):
    """Of two objectives, measured from the worst corner of the grid's front."""
    corner = grid.max(axis=0)

    def area(front):
        front = front[(front < corner).all(axis=1)]
        return np.diff(np.r_[front[:, 0], corner[0]]) @ (corner[1] - front[:, 1])

    optimum = finwright.optimize(study, engine=engine, seed=seed)
    front = np.array([signed_objectives(optimum, design) for design in optimum.front])
    return area(front) / area(grid)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", default=[*SINGLE, FRONT], help="default: all")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--designs", type=int, default=300_000, help="in the first grid")
    arguments = parser.parse_args()
    seeds, passed = range(arguments.seeds), True
    print(f"The worst of {arguments.seeds} seeds: excess over brute force, or hypervolume")
    for name in arguments.names:
        study = read_study(STUDIES / f"{name}.toml")
        if name == FRONT:
            grid = grid_front(study, arguments.designs)
            worst = {e: min(hypervolume_share(study, grid, e, s) for s in seeds) for e in TOLERANCE}
            passed &= min(worst.values()) >= LEAST_HYPERVOLUME
        else:
            reference = brute_force(study, arguments.designs)
            worst = {e: max(excess(study, reference, e, s) for s in seeds) for e in TOLERANCE}
            passed &= all(worst[engine] <= TOLERANCE[engine] for engine in worst)
        shares = "".join(f"{engine:>8} {100 * share:z8.3f} %" for engine, share in worst.items())
        print(f"{name:20}{shares}", flush=True)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
