"""The stored simulations in which flow, conduction and radiation are solved together."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

import finwright
from finwright.arrays import Array
from finwright.cfd.solver import MOST_DRIFT, MOST_UNACCOUNTED
from finwright.models.evaluation import evaluate_columns
from validation.shared.data import Row, read_rows
from validation.shared.fitting import Fit, Observation, Values

_LOW_SHARE, _HIGH_SHARE = 0.04, 0.08


def power(row: Row) -> float:
    return sum(source["power"] for source in row["model"]["sources"].values())


def is_sound(row: Row) -> bool:
    """The run ended, its temperature has settled, and its heat reaches the room."""
    if "failed" in row:
        return False
    unaccounted = (row["convection_W"] + row["radiation_W"]) / power(row) - 1
    return row["drift"] <= MOST_DRIFT and abs(unaccounted) <= MOST_UNACCOUNTED


def group_of(row: Row) -> str:
    return row["id"].split("-")[0]


def simulated(*groups: str) -> list[Row]:
    """Return the rows of any subject whose id starts with one of these words, sound or not."""
    files = sorted(Path(__file__).parents[1].glob("*/data/coupled.jsonl"))
    return [row for file in files for row in read_rows(file) if group_of(row) in groups]


def sound(*groups: str) -> list[Row]:
    return list(filter(is_sound, simulated(*groups)))


def describe_runs(*groups: str) -> str:
    runs = len(simulated(*groups))
    return f"""\
The reference is CFD in which flow, conduction and radiation are solved together, as in
`finwright verify`. The error is that of the source's rise; positive is hotter. Of {runs} runs,
{runs - len(sound(*groups))} are left out because they failed, did not settle, or lost more than
{100 * MOST_UNACCOUNTED:g} % of their heat."""


def compare(row: Row) -> tuple[float, float]:
    """Return the error of the source's rise and its likely error, over the simulated rise."""
    result, simulated = finwright.solve(row["model"]), row["source_rise_K"]["part"]
    rise = result.sources.part.sink_temperature_C - row["model"]["environment"]["ambient"]
    return rise / simulated - 1, result.uncertainty_K / simulated


class Rises:
    """Models with the same keys are solved together, which makes a fit ten times as quick."""

    def __init__(self, rows: list[Row]) -> None:
        self._simulated = np.array([row["source_rise_K"]["part"] for row in rows])
        models = [finwright.load_model(row["model"]) for row in rows]
        given = [model.given() for model in models]
        alike = defaultdict(list)
        for place, values in enumerate(given):
            form = tuple((k, v if isinstance(v, str) else "") for k, v in values.items())
            alike[form].append(place)
        self._batches = []
        for form, places in alike.items():
            numeric = [key for key, text in form if not text]
            columns = {key: np.array([given[place][key] for place in places]) for key in numeric}
            self._batches.append((models[places[0]], columns, places))

    def log_errors(self) -> Array:
        return np.log(self.of("sources.part.sink_temperature_C") / self._simulated)

    def of(self, field: str) -> Array:
        """Return the rise of this temperature in each case."""
        rises = np.zeros(len(self._simulated))
        for model, columns, places in self._batches:
            fields = evaluate_columns(model, columns, len(places)).fields
            # Absurd constants may leave a case unsolved. The fit then takes a shorter step.
            temperatures = fields.get(field, np.nan)
            rises[places] = temperatures - columns["environment.ambient"]
        return rises

    def log_errors_of_each(self, constants: dict[str, Any], sets: list[Values]) -> Array:
        """Solve all sets of constants at once, for a model whose constants may be arrays."""
        rises = np.zeros((len(sets), len(self._simulated)))
        for model, columns, places in self._batches:
            repeated = {key: np.tile(column, len(sets)) for key, column in columns.items()}
            by_row = {name: np.repeat([s[name] for s in sets], len(places)) for name in sets[0]}
            with patch.dict(constants, by_row):
                fields = evaluate_columns(model, repeated, len(sets) * len(places)).fields
            found = fields["sources.part.sink_temperature_C"] - repeated["environment.ambient"]
            rises[:, places] = found.reshape(len(sets), -1)
        return np.log(rises / self._simulated)


class CoupledFit(Fit):
    """A fit to the rise of the source in coupled simulations."""

    rows: list[Row]
    checks: Sequence[Row] = ()
    """Cases that are never fitted."""
    coverage = 0.92
    """The share of the cases that the likely error must cover: nine in ten, and a margin."""

    def group(self, row: Row) -> str:
        """Return the group in which the removal test counts this case."""
        return row["model"]["heatsink"].get("orientation", "inclined")

    @property
    def observations(self) -> list[Observation]:
        fitted = [Observation(row["id"], row["id"], self.group(row)) for row in self.rows]
        checks = [Observation(row["id"], row["id"], "never fitted", 0.0) for row in self.checks]
        return fitted + checks

    def errors(self) -> Array:
        return self._rises.log_errors()

    @cached_property
    def _rises(self) -> Rises:
        return Rises([*self.rows, *self.checks])

    def held_out(self, rows: list[Row]) -> Array:
        """Return `compare` of each row, with constants that were fitted without it."""
        found = []
        for row in rows:
            with self.using(self.constants_without(row["id"])):
                found.append(compare(row))
        return np.array(found)

    def likely_errors(self) -> dict[str, float]:
        with patch.object(self.module, "ERROR"):
            share = self.least_share(self.rows, lambda share: setattr(self.module, "ERROR", share))
        return {"ERROR": share}

    def least_share(self, rows: list[Row], put: Callable[[float], None]) -> float:
        """Return the least share with which the likely error covers enough of these rows.

        `put` makes the package use a share. `uncertainty_K` is nearly linear in it, so two shares
        tell which one each row needs.
        """
        found = {}
        for share in (_LOW_SHARE, _HIGH_SHARE):
            put(share)
            errors, found[share] = self.held_out(rows).T
        slopes = (found[_HIGH_SHARE] - found[_LOW_SHARE]) / (_HIGH_SHARE - _LOW_SHARE)
        needed = _LOW_SHARE + (abs(errors) - found[_LOW_SHARE]) / np.maximum(slopes, 1e-9)
        covered = int(np.ceil(self.coverage * len(rows)))
        return max(float(np.ceil(1000 * np.sort(needed)[covered - 1] + 0.2)), 1.0) / 1000
