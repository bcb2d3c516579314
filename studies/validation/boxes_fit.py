"""Fit the constants of a box's convection to the simulated boxes.

Run from `studies/` as `python -m validation.boxes_fit`, and copy what it prints into `BoxFit`.
It also repeats the fit with each fifth of the shapes left out, and stores those constants.
"""

import json

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

import finwright
from finwright.arrays import Array
from finwright.physics.box.convection import BoxFit
from finwright.physics.constants import ZERO_CELSIUS
from validation.boxes import FOLDS, Row, constants, model, read_boxes, shape

FOLD_COUNT = 5
START = BoxFit(1, 1, 0.5, 1, 1, 0.5, 1, 0.5, 300, 300, 3000)
FITTED_TO = {"box_outside": BoxFit._fields[:4], "box_inside": BoxFit._fields[4:]}


def fit(rows: list[Row]) -> BoxFit:
    found = START
    for kind, names in FITTED_TO.items():
        found = _fit_some(found, names, [row for row in rows if row["kind"] == kind])
    return BoxFit(*(float(f"{value:.3g}") for value in found))


def _fit_some(start: BoxFit, names: tuple[str, ...], rows: list[Row]) -> BoxFit:
    cold = np.array([row["ambient_K"] for row in rows]) - ZERO_CELSIUS
    rise = np.array([row["rise_K"] for row in rows])
    designs = pd.json_normalize([model(row, room) for row, room in zip(rows, cold, strict=True)])
    base, inside = model(rows[0], cold[0]), rows[0]["kind"] == "box_inside"
    if inside:
        with constants(start):
            walls = finwright.evaluate(base, designs)["wall_temperature_C"]
        designs["environment.ambient"] = 2 * cold - walls

    def trial(logs: Array) -> BoxFit:
        return start._replace(**dict(zip(names, np.exp(logs), strict=True)))

    def residuals(logs: Array) -> Array:
        with constants(trial(logs)):
            table = finwright.evaluate(base, designs, terms=not inside)
        wall = table["wall_temperature_C"].to_numpy()
        if inside:
            return np.log((table["board_temperature_C"].to_numpy() - wall) / rise)
        return np.concatenate([np.log((wall - cold) / rise), *_share_errors(table, rows)])

    logs = np.log([getattr(start, name) for name in names])
    # The step of the differences must stand well clear of the solver's own tolerance.
    shifted = least_squares(lambda x: residuals(x - 10), logs + 10, diff_step=1e-4, ftol=1e-3)
    return trial(shifted.x - 10)


def _share_errors(table: pd.DataFrame, rows: list[Row]) -> list[Array]:
    """The errors in the lid's and the underside's share of the heat."""
    upright = np.array([row["orientation"] == "vertical" for row in rows])
    heat = np.array([row["convection_W"] for row in rows])
    errors = []
    for surface, walls in {"top": ("top", "front"), "bottom": ("bottom", "back")}.items():
        found = np.where(upright, *(table[f"terms.{wall}_convection.heat_W"] for wall in walls))
        errors.append((found - [row["by_surface_W"][surface] for row in rows]) / heat)
    return errors


def main() -> None:
    rows = read_boxes()
    shapes = sorted(set(map(shape, rows)))
    folds = []
    for number in range(FOLD_COUNT):
        left_out = shapes[number::FOLD_COUNT]
        found = fit([row for row in rows if shape(row) not in left_out])
        folds.append({"left_out": left_out, "constants": found._asdict()})
    FOLDS.write_text("[\n" + ",\n".join(map(json.dumps, folds)) + "\n]\n")
    for name, value in fit(rows)._asdict().items():
        print(f"{name}: float = {value}")


if __name__ == "__main__":
    main()
