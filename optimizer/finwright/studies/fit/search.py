"""The values that reproduce the readings best, by least squares, and how well they are known."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array, Mask
from finwright.inputs.errors import InputError
from finwright.inputs.units import RISE, TEMPERATURE, field_quantity
from finwright.models.evaluation import Evaluation, evaluate_columns
from finwright.models.model import Model
from finwright.models.parts.environment import USUAL_AMBIENT
from finwright.studies.fit.readings import Readings
from finwright.studies.fit.unknowns import Unknown

_OTHER_ERROR = 0.02  # of a reading that is not a temperature
_UNSTATED_ERROR = 0.1  # of a rise, for a kind that gives no likely error
_SURVEY, _STARTS, _STEP, _UNSOLVED = 20_000, 3, 1e-3, 1e6
_ALIKE = 1e-3  # unknowns whose effects differ by less than this cannot be told apart


class Reading(NamedTuple):
    field: str
    point: int
    value: float
    error: float


class Estimate(NamedTuple):
    """By unknown, then by reading. `model_errors` are the likely errors of the predictions."""

    values: Array
    low: Array
    high: Array
    misses: Array
    model_errors: Array


@dataclass(frozen=True)
class Inverse:
    model: Model
    unknowns: Sequence[Unknown]
    points: Readings
    readings: Sequence[Reading]

    def estimate(self) -> Estimate:
        from scipy.optimize import least_squares

        bounds = np.array([unknown.span for unknown in self.unknowns]).T
        runs = [
            least_squares(
                self._residuals, start, self._slopes, tuple(bounds), xtol=1e-10, max_nfev=80
            )
            for start in self._starts(bounds)
        ]
        # Of equally good answers, that from the model's own values comes first.
        least = min(run.cost for run in runs)
        codes = next(run.x for run in runs if run.cost <= least + 1e-4)
        codes, is_flat = self._to_edges_of_plateaus(codes)
        slopes, sigma = self._slopes(codes) * ~is_flat, self._errors
        misses = self._residuals(codes) * sigma
        if (abs(misses) <= sigma).all() or not np.isclose(codes, bounds, atol=1e-3).any():
            self._refuse_undetermined(slopes, ~is_flat)
        model_errors = self._model_errors(codes)
        # Each reading errs by itself. The model errs in one direction for all of them.
        inverse = np.linalg.pinv(slopes)
        values = self._values(codes)
        per_code = (self._values(codes + _STEP) - self._values(codes - _STEP)) / (2 * _STEP)
        per_code = per_code * (1 + np.isclose(codes, bounds, atol=_STEP).any(axis=0))
        reach = per_code * np.sqrt(
            (inverse**2).sum(axis=1) + (inverse @ (model_errors / sigma)) ** 2
        )
        low, high = np.array([unknown.bounds for unknown in self.unknowns]).T
        low, high = np.maximum(values - reach, low), np.minimum(values + reach, high)
        for at in np.flatnonzero(is_flat).tolist():
            trials, changes = self._along(codes, at)
            alike = (changes <= np.hypot(1, model_errors / sigma)).all(axis=1)
            low[at], high[at] = self._values(trials[alike])[[0, -1], at]
        return Estimate(values, low, high, misses, model_errors)

    def _to_edges_of_plateaus(self, codes: Array) -> tuple[Array, Mask]:
        """A key may have no effect here and some elsewhere, as copper beyond the board has."""
        is_flat = np.zeros(len(codes), bool)
        is_idle = np.linalg.norm(self._slopes(codes), axis=0) < _ALIKE
        for at in np.flatnonzero(is_idle).tolist():
            trials, changes = self._along(codes, at)
            most = changes.max(axis=1)
            beside_change = np.convolve(most > _ALIKE, [1, 0, 1], "same") > 0
            if len(edges := trials[beside_change & (most <= _ALIKE)]):
                codes, is_flat[at] = edges[abs(edges[:, at] - codes[at]).argmin()], True
        return codes, is_flat

    def _along(self, codes: Array, at: int) -> tuple[Array, Array]:
        """Trials over the span of one unknown, and how far each moves the weighted misses."""
        least, most = self.unknowns[at].span
        scan = np.linspace(least, most, min(max(_SURVEY // len(self.points), 20), 1000))
        trials = np.tile(codes, (len(scan) + 1, 1))
        trials[:, at] = np.sort(np.r_[scan, codes[at]])
        return trials, abs(self._weighted(trials) - self._weighted(codes[None]))

    @property
    def _errors(self) -> Array:
        return np.array([reading.error for reading in self.readings])

    def _values(self, codes: Array) -> Array:
        return np.array([u.value(code) for u, code in zip(self.unknowns, codes.T, strict=True)]).T

    def _evaluate(self, trials: Array) -> Evaluation:
        """Each trial at each point."""
        columns = {path: np.tile(cells, len(trials)) for path, cells in self.points.keys.items()}
        for unknown, values in zip(self.unknowns, self._values(trials).T, strict=True):
            columns[unknown.path] = np.repeat(values, len(self.points))
        return evaluate_columns(self.model, columns, len(trials) * len(self.points))

    def _weighted(self, trials: Array) -> Array:
        """A row of misses over their errors for each trial; NaN where it cannot be solved."""
        fields, unsolved = (
            self._evaluate(trials).fields,
            np.full(len(trials) * len(self.points), np.nan),
        )
        found = [
            fields.get(r.field, unsolved)[r.point :: len(self.points)] - r.value
            for r in self.readings
        ]
        return np.array(found).T / self._errors

    def _residuals(self, codes: Array) -> Array:
        return np.nan_to_num(self._weighted(codes[None])[0], nan=_UNSOLVED)

    def _slopes(self, codes: Array) -> Array:
        """Central differences in one batch; one-sided at the edge of what is allowed."""
        steps = _STEP * np.eye(len(codes))
        trials = np.r_[codes[None], codes + steps, codes - steps]
        found, moved = self._weighted(trials), self._values(trials) != self._values(codes)
        sides = (found[1:] - found[0]).reshape(2, len(codes), -1) / _STEP * [[[1]], [[-1]]]
        usable = moved[1:].any(axis=1).reshape(2, -1, 1) & np.isfinite(sides)
        return (np.where(usable, sides, 0).sum(axis=0) / np.maximum(usable.sum(axis=0), 1)).T

    def _starts(self, bounds: Array) -> Array:
        """The best of a survey of all allowed values, and the same with the model's own values."""
        count = min(_SURVEY // len(self.points), 256 * len(self.unknowns) ** 2)
        trials = np.random.default_rng(0).uniform(bounds[0], bounds[1], (count, len(self.unknowns)))
        given, own = self.model.given(), trials[: count // 4 + 1]
        for column, unknown in zip(own.T, self.unknowns, strict=True):
            if isinstance(value := given.get(unknown.path), float | int):
                column[:] = unknown.coded(np.array(value))
        costs = np.nan_to_num((self._weighted(trials) ** 2).sum(axis=1), nan=np.inf)
        if np.isinf(costs).all():
            reasons = self._evaluate(trials[:1]).errors()
            for point, reason in sorted(reasons.items()):
                raise InputError(f"{self.points.labels[point]}: {reason}".removeprefix(": "))
            names = " or ".join(dict.fromkeys(reading.field for reading in self.readings))
            raise InputError(f"this model gives no value for {names}. Name another result.")
        best = [int(costs[: len(own)].argmin()), *np.argsort(costs)[: _STARTS - 1].tolist()]
        return trials[[row for row in dict.fromkeys(best) if np.isfinite(costs[row])]]

    def _refuse_undetermined(self, slopes: Array, chosen: Mask) -> None:
        paths, slopes = np.array([u.path for u in self.unknowns])[chosen], slopes[:, chosen]
        sizes = np.linalg.norm(slopes, axis=0)
        if (idle := sizes < _ALIKE).any():
            raise InputError(
                f"no reading depends on {' or '.join(paths[idle])}, so it cannot be found. "
                "Measure a temperature that it changes."
            )
        _, strengths, directions = np.linalg.svd(slopes / sizes, full_matrices=False)
        if (weak := strengths < _ALIKE).any():
            alike = paths[abs(directions[weak]).max(axis=0) > 0.05]
            raise InputError(
                f"the readings cannot tell {' and '.join(alike)} apart, since these change them in "
                "the same way. Give one of them, or add a reading at another place."
            )

    def _model_errors(self, codes: Array) -> Array:
        """A temperature has the share of the likely error that it has of the surface's rise."""
        fields = self._evaluate(codes[None]).fields
        ambient = self._ambient(codes)
        peak = abs(fields["peak_temperature_C"] - ambient) + 1e-9
        whole = fields.get("uncertainty_K", _UNSTATED_ERROR * peak)
        errors = []
        for field, point, value, _ in self.readings:
            size = (
                value - ambient[point]
                if field_quantity(field) is TEMPERATURE
                else -value * field.endswith("_W")
            )
            errors.append(
                whole[point]
                * (
                    np.clip(size / peak[point], -1, 1)
                    if field.endswith("_C")
                    else size / peak[point]
                )
            )
        return np.array(errors)

    def _ambient(self, codes: Array) -> Array:
        path, found = (
            "environment.ambient",
            dict(zip((u.path for u in self.unknowns), self._values(codes), strict=True)),
        )
        usual = found.get(path, self.model.given().get(path, USUAL_AMBIENT))
        place, cells = (
            self.model.locate(path),
            self.points.keys.get(path, [None] * len(self.points)),
        )
        return np.array(
            [usual if cell is None or cell != cell else place.read(cell) for cell in cells], float
        )


def listed(points: Readings, temperature_error: float) -> list[Reading]:
    def error(field: str, value: float) -> float:
        is_temperature = field_quantity(field) in (TEMPERATURE, RISE)
        return temperature_error if is_temperature else max(_OTHER_ERROR * abs(value), 1e-9)

    return [
        Reading(field, point, float(values[point]), error(field, values[point]))
        for point in range(len(points))
        for field, values in points.values.items()
        if np.isfinite(values[point])
    ]
