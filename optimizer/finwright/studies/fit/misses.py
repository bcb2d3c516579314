"""By how much a model misses its readings, for any values of the unknowns.

The search works on codes, which `Unknown` turns into values. A trial is one code for each unknown.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from finwright.arrays import Array
from finwright.models.evaluation import Evaluation, evaluate_columns
from finwright.models.model import Model
from finwright.models.parts.environment import USUAL_AMBIENT
from finwright.studies.fit.readings import Reading, Readings, is_empty
from finwright.studies.fit.unknowns import Unknown

STEP = 1e-3  # of a code, for slopes
_UNSOLVED = 1e6  # the weighted miss of a trial that cannot be solved
_AMBIENT = "environment.ambient"


@dataclass(frozen=True)
class Inverse:
    """The inverse problem: a model, the keys to find in it, and the readings that it is to give."""

    model: Model
    unknowns: Sequence[Unknown]
    points: Readings
    readings: Sequence[Reading]

    @property
    def reading_errors(self) -> Array:
        return np.array([reading.error for reading in self.readings])

    @property
    def spans(self) -> Array:
        """The lowest code of each unknown in one row, and the highest in another."""
        return np.array([unknown.span for unknown in self.unknowns]).T

    def values(self, codes: Array) -> Array:
        """Return the values of one trial, or of a row for each of several."""
        columns = zip(self.unknowns, codes.T, strict=True)
        return np.array([unknown.value(code) for unknown, code in columns]).T

    def evaluate(self, trials: Array) -> Evaluation:
        """Solve each trial at each operating point. The points of one trial follow each other."""
        columns = {path: np.tile(cells, len(trials)) for path, cells in self.points.keys.items()}
        for unknown, values in zip(self.unknowns, self.values(trials).T, strict=True):
            columns[unknown.path] = np.repeat(values, len(self.points))
        return evaluate_columns(self.model, columns, len(trials) * len(self.points))

    def weighted_misses(self, trials: Array) -> Array:
        """Return a row for each trial, with each miss over its reading's error; NaN if unsolved."""
        fields = self.evaluate(trials).fields
        misses = np.full((len(trials), len(self.readings)), np.nan)
        for column, reading in enumerate(self.readings):
            if reading.field in fields:
                predicted = fields[reading.field][reading.point :: len(self.points)]
                misses[:, column] = predicted - reading.value
        return misses / self.reading_errors

    def residuals(self, codes: Array) -> Array:
        """Return the weighted misses of one trial, with a large one where it cannot be solved."""
        return np.nan_to_num(self.weighted_misses(codes[None])[0], nan=_UNSOLVED)

    def slopes(self, codes: Array) -> Array:
        """Return the slope of each weighted miss (a row) against each code (a column).

        The differences are central, but one-sided at the edge of what is allowed or can be solved.
        """
        steps = STEP * np.eye(len(codes))
        trials = np.r_[codes[None], codes + steps, codes - steps]
        misses = self.weighted_misses(trials)
        here = misses[0]
        above, below = np.split(misses[1:], 2)
        one_sided = np.array([above - here, here - below]) / STEP
        has_moved = (self.values(trials[1:]) != self.values(codes)).any(axis=1)
        usable = has_moved.reshape(2, -1, 1) & np.isfinite(one_sided)
        mean = np.where(usable, one_sided, 0).sum(axis=0) / np.maximum(usable.sum(axis=0), 1)
        return mean.T

    def model_errors(self, codes: Array) -> Array:
        """Return the model's likely error in each reading, with the sign of a model too hot.

        A temperature has the share of the likely error that it has of the hottest surface's rise.
        A heat is too low by the share by which that rise is too high.
        """
        fields = self.evaluate(codes[None]).fields
        ambient = self._ambient(codes)
        peak_rise = abs(fields["peak_temperature_C"] - ambient) + 1e-9
        likely_error = fields["uncertainty_K"]
        errors = []
        for field, point, value, _ in self.readings:
            if field.endswith("_C"):
                share = np.clip((value - ambient[point]) / peak_rise[point], -1, 1)
                errors.append(likely_error[point] * share)
            elif field.endswith("_W"):
                errors.append(-value * likely_error[point] / peak_rise[point])
            else:
                errors.append(0.0)
        return np.array(errors)

    def _ambient(self, codes: Array) -> Array:
        """Return each point's ambient [°C]: from its cell, an unknown, the model or the default."""
        usual = self.model.given().get(_AMBIENT, USUAL_AMBIENT)
        for unknown, value in zip(self.unknowns, self.values(codes), strict=True):
            if unknown.path == _AMBIENT:
                usual = value
        place = self.model.locate(_AMBIENT)
        cells = self.points.keys.get(_AMBIENT, [None] * len(self.points))
        return np.array([usual if is_empty(cell) else place.read(cell) for cell in cells], float)
