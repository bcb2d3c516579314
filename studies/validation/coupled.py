"""The stored simulations in which flow, conduction and radiation are solved together."""

import json
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy.optimize import least_squares

import finwright
from finwright.arrays import Array
from finwright.cfd.solver import MOST_DRIFT, MOST_UNACCOUNTED
from finwright.models.evaluation import evaluate_columns
from validation.sinks import DATA, read_rows

Row = dict[str, Any]
Constants = dict[str, float]
START_WEIGHT = 0.03  # holds a constant near its start where the cases say little of it


def power(row: Row) -> float:
    return sum(source["power"] for source in row["model"]["sources"].values())


def is_sound(row: Row) -> bool:
    """The run ended, its temperature has settled, and its heat reaches the room."""
    if "failed" in row:
        return False
    unaccounted = (row["convection_W"] + row["radiation_W"]) / power(row) - 1
    return row["drift"] <= MOST_DRIFT and abs(unaccounted) <= MOST_UNACCOUNTED


def simulated(*groups: str) -> list[Row]:
    """Every row whose id starts with one of these, sound or not."""
    return [row for row in read_rows("coupled.jsonl") if row["id"].split("-")[0] in groups]


def sound(*groups: str) -> list[Row]:
    return list(filter(is_sound, simulated(*groups)))


def near_walls() -> list[Row]:
    """All but the one that was run in a duct, which finwright refuses."""
    duct = {"back", "front", "left", "right"}
    return [
        row
        for row in sound("near", "winner")
        if not duct <= set(row["model"]["heatsink"]["clearance"])
    ]


def compare(row: Row) -> tuple[float, float]:
    """finwright's error in the source's rise, and its likely error, over the simulated rise."""
    result, simulated = finwright.solve(row["model"]), row["source_rise_K"]["part"]
    rise = result.sources.part.sink_temperature_C - row["model"]["environment"]["ambient"]
    return rise / simulated - 1, result.uncertainty_K / simulated


class Rises:
    """Models with the same keys are solved together, which makes the fit ten times as quick."""

    def __init__(self, rows: list[Row], fitted: ModuleType) -> None:
        self._fitted = fitted
        self._simulated = np.array([row["source_rise_K"]["part"] for row in rows])
        self._models = [finwright.load_model(row["model"]) for row in rows]
        self._alike = defaultdict(list)
        for place, model in enumerate(self._models):
            form = tuple((k, v if isinstance(v, str) else "") for k, v in model.given().items())
            self._alike[form].append(place)

    def errors(self, constants: Constants) -> Array:
        errors = np.zeros(len(self._models))
        for form, places in self._alike.items():
            given = [self._models[place].given() for place in places]
            columns = {key: np.array([own[key] for own in given]) for key, text in form if not text}
            with patch.object(self._fitted, "CONSTANTS", constants):
                fields = evaluate_columns(self._models[places[0]], columns, len(places)).fields
            rise = fields["sources.part.sink_temperature_C"] - columns["environment.ambient"]
            errors[places] = np.log(rise / self._simulated[places])
        return errors


def fit_in_folds(
    errors: Callable[[Constants], Array], start: Constants, rows: list[Row], count: int, name: str
) -> tuple[Constants, dict[str, Constants]]:
    """The constants of all rows, and by row those fitted without its fold, which are stored too."""
    usual = np.array(list(start.values()))

    def constants(logs: Array) -> Constants:
        return {name: float(value) for name, value in zip(start, usual * np.exp(logs), strict=True)}

    def fit(used: Array, first: Array) -> Array:
        def residuals(logs: Array) -> Array:
            return np.r_[errors(constants(logs))[used], START_WEIGHT * logs]

        return least_squares(residuals, first, ftol=5e-3).x

    def rounded(logs: Array) -> Constants:
        return {name: float(f"{value:.4g}") for name, value in constants(logs).items()}

    places = np.arange(len(rows)) % count
    whole = fit(places >= 0, np.zeros(len(start)))
    folds = [
        {
            "left_out": [row["id"] for row in rows[fold::count]],
            "constants": rounded(fit(places != fold, whole)),
        }
        for fold in range(count)
    ]
    (DATA / f"{name}_folds.json").write_text("[\n" + ",\n".join(map(json.dumps, folds)) + "\n]\n")
    return rounded(whole), stored_folds(name)


def stored_folds(name: str) -> dict[str, Constants]:
    folds = json.loads((DATA / f"{name}_folds.json").read_text())
    return {case: fold["constants"] for fold in folds for case in fold["left_out"]}


def held_out(rows: list[Row], fitted: ModuleType, folds: dict[str, Constants]) -> Array:
    """`compare` for each row, with constants that have not seen it."""
    found = []
    for row in rows:
        with patch.object(fitted, "CONSTANTS", folds.get(row["id"], fitted.CONSTANTS)):
            found.append(compare(row))
    return np.array(found)


def write_fitted(module: ModuleType, values: dict[str, Any]) -> None:
    def literal(value: Any) -> str:
        if isinstance(value, dict):
            return "{" + "".join(f"{key!r}: {literal(item)}," for key, item in value.items()) + "}"
        return repr(value)

    lines = [f'"""{module.__doc__}"""\n', *(f"{n} = {literal(v)}" for n, v in values.items())]
    Path(module.__file__).write_text("\n".join(lines) + "\n")
    subprocess.run([sys.executable, "-m", "ruff", "format", "-q", module.__file__], check=True)
