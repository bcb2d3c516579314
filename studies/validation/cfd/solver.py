"""Iterate one case until its heat has settled."""

import os
import subprocess
import time
from pathlib import Path

import numpy as np

from validation.cfd.conditions import air_polynomials, write_conditions
from validation.cfd.foam_files import read_scalars, write_file
from validation.cfd.grids import Case, grid
from validation.cfd.mesh import write_mesh

READING = 50  # iterations from one reading of the heat to the next
LEAST_ITERATIONS = 300
SETTLED = 0.006


def solve(case: Case, folder: Path) -> Case:
    """The case with its results. `drift` is the relative spread of the last three readings."""
    began = time.time()
    cells, hot = grid(case), case["ambient_K"] + case["rise_K"]
    air = air_polynomials(case["ambient_K"], hot)
    walls = write_mesh(cells, folder)
    write_conditions(case, cells, air, folder)

    def heat_by_surface(iteration: int) -> list[float]:
        kelvin = read_scalars(folder / str(iteration) / "T")
        potential = air["kappa"]((hot + kelvin) / 2) * (hot - kelvin) * 2 ** sum(cells.mirrored)
        return [potential[wall.owner] @ wall.area_over_distance for wall in walls.values()]

    readings = []
    for until in range(2 * READING, case.get("max_iterations", 700) + 1, 2 * READING):
        _advance(folder, until)
        readings += [heat_by_surface(until - READING), heat_by_surface(until)]
        totals = np.sum(readings, axis=1)
        drift = float(np.ptp(totals[-3:]) / totals[-1])
        if until >= LEAST_ITERATIONS and drift < SETTLED:
            break
    parts = np.mean(readings[-2:], axis=0).round(4)
    return case | {
        "convection_W": round(float(parts.sum()), 3),
        "by_surface_W": dict(zip(walls, parts.tolist(), strict=True)),
        "cells": int((~cells.solid).sum()),
        "iterations": until,
        "drift": round(drift, 4),
        "seconds": round(time.time() - began),
        "history_W": totals.round(3).tolist(),
    }


def _advance(folder: Path, until: int) -> None:
    control = f"""application buoyantSimpleFoam;
startFrom latestTime; stopAt endTime; endTime {until}; deltaT 1;
writeControl timeStep; writeInterval {READING}; purgeWrite 4; writeFormat binary; writePrecision 14;
runTimeModifiable false;"""
    write_file(folder / "system/controlDict", "dictionary", control)
    env = {"WM_PROJECT_DIR": "/usr/share/openfoam"} | dict(os.environ)
    with (folder / "log").open("a") as log:
        subprocess.run(
            ["buoyantSimpleFoam"], cwd=folder, env=env, stdout=log, stderr=log, check=True
        )
