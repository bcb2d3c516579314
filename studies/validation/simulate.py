"""Simulate the cases of one file, a JSON object a line, and append the results to another.

    OMP_NUM_THREADS=1 python -m validation.simulate CASES RESULTS SCRATCH

A case with a `model` is solved as `finwright verify` solves it. Any other is an isothermal body.
Start one worker for each core. They may share all three paths: a case belongs to the worker that
makes its folder, and the cases are read again before each one.
"""

import argparse
import json
import shutil
from pathlib import Path

import numpy as np

import finwright
from finwright.cfd.foam import find_foam
from finwright.cfd.grid import Grid, grid_lines
from finwright.cfd.plan import plan
from finwright.cfd.solver import Simulation, simulate
from validation import isothermal
from validation.coupled import Row


def solve(case: Row, folder: Path) -> Row:
    refine = case.get("mesh", case).get("refine", 1.0)
    if "model" in case:
        planned = plan(finwright.solve(case["model"]), refine)
        scene, grid = planned.scene, planned.grid
    else:
        scene = isothermal.scene(case)
        grid = Grid(scene, grid_lines(scene, refine))
    run = simulate(scene, grid, find_foam(), folder, lambda _: None)
    if not np.isfinite(run.drift) or run.fault.startswith("OpenFOAM"):
        return case | {"failed": True}
    found = _coupled(run, scene.ambient) if "model" in case else isothermal.heats(case, scene, run)
    return (
        case
        | found
        | {"cells": int(grid.air.sum()), "iterations": run.iterations, "drift": round(run.drift, 4)}
    )


def _coupled(run: Simulation, ambient: float) -> Row:
    return {
        "source_rise_K": {name: round(t - ambient, 2) for name, t in run.under.items()},
        "junction_rise_K": {name: round(t - ambient, 2) for name, t in run.junctions.items()},
        "convection_W": round(run.convection, 3),
        "radiation_W": round(run.radiation, 3),
    }


def claim(cases: Path, scratch: Path) -> Row | None:
    for case in map(json.loads, cases.read_text().splitlines()):
        try:
            (scratch / case["id"]).mkdir(parents=True)
        except FileExistsError:
            continue
        return case
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("cases", "results", "scratch"):
        parser.add_argument(name, type=Path)
    paths = parser.parse_args()
    while case := claim(paths.cases, paths.scratch):
        row = solve(case, paths.scratch / case["id"])
        shutil.rmtree(paths.scratch / case["id"] / "constant")
        with paths.results.open("a") as results:
            results.write(json.dumps(row) + "\n")


if __name__ == "__main__":
    main()
