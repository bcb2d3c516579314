"""Solve one case with OpenFOAM.

A case with a `model` is solved as `finwright verify` solves it. Any other is an isothermal body.
"""

import tempfile
from pathlib import Path

import numpy as np

import finwright
from finwright.cfd.foam import find_foam
from finwright.cfd.grid import Grid, grid_lines
from finwright.cfd.plan import plan
from finwright.cfd.scene import Scene
from finwright.cfd.solver import Simulation, simulate
from validation.shared import isothermal
from validation.shared.data import Row


def solve(case: Row) -> Row:
    refine = case.get("mesh", case).get("refine", 1.0)
    if "model" in case:
        planned = plan(finwright.solve(case["model"]), refine)
        scene, grid = planned.scene, planned.grid
    else:
        scene = isothermal.scene(case)
        grid = Grid(scene, grid_lines(scene, refine))
    with tempfile.TemporaryDirectory() as folder:
        run = simulate(scene, grid, find_foam(), Path(folder), lambda _: None)
    if not np.isfinite(run.drift) or run.fault.startswith("OpenFOAM"):
        return {"failed": True}
    found = _coupled(run, scene.ambient) if "model" in case else isothermal.heats(case, scene, run)
    if "enclosure" in case.get("model", {}):
        found |= _air_in_box(run, scene)
    return found | {
        "cells": int(grid.air.sum()),
        "iterations": run.iterations,
        "drift": round(run.drift, 4),
    }


def _coupled(run: Simulation, ambient: float) -> Row:
    return {
        "source_rise_K": {name: round(t - ambient, 2) for name, t in run.under.items()},
        "junction_rise_K": {name: round(t - ambient, 2) for name, t in run.junctions.items()},
        "convection_W": round(run.convection, 3),
        "radiation_W": round(run.radiation, 3),
    }


def _air_in_box(run: Simulation, scene: Scene) -> Row:
    """Return the mean rise of all the air in a box, and of that in its highest quarter."""
    grid, hollow = run.grid, scene.blocks[0].region
    places = np.meshgrid(*grid.middles, indexing="ij")
    is_inside = grid.air.copy()
    for place, (low, high) in zip(places, hollow, strict=True):
        is_inside &= (place > low) & (place < high)
    height = sum(up * place for up, place in zip(scene.up, places, strict=True))
    ends = sorted(np.dot(scene.up, corner) for corner in zip(*hollow, strict=True))
    is_top = is_inside & (height > ends[1] - (ends[1] - ends[0]) / 4)
    rises = {
        name: np.average(run.temperature[cells], weights=grid.volume[cells]) - scene.ambient
        for name, cells in (("mean", is_inside), ("top", is_top))
    }
    return {"air_rise_K": {name: round(float(rise), 2) for name, rise in rises.items()}}
