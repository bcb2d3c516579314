"""What `fit` returns, in Python and as JSON."""

from dataclasses import dataclass, field
from typing import Any

from finwright.models.result import Result
from finwright.reports.text import fit_summary
from finwright.reports.text.display import Display
from finwright.studies.fit.run import Fitted


@dataclass(frozen=True)
class ModelFit:
    """The values at which a model gives the readings.

    Attributes
    ----------
    reached : bool
        Whether every reading is reproduced. If not, `variables` are the nearest allowed values.
    variables : dict
        The values by dotted path [mm, °C, W, K/W].
    ranges : dict
        For each of them, the low and the high end of its likely range.
    residuals : dict
        By result field, the model minus the reading. From a table it is a list with one value for
        each row, and None where there is no reading.
    result : Result
        The model with those values.
    notes : list of str
        The outcome and the cautions, in words.
    """

    reached: bool
    variables: dict[str, float]
    ranges: dict[str, list[float]]
    residuals: dict[str, Any]
    result: Result
    notes: list[str]
    _fitted: Fitted = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The object that `fit --json` prints."""
        public = {name: value for name, value in vars(self).items() if name != "_fitted"}
        return public | {"result": self.result.to_dict()}

    def _repr_html_(self) -> str:
        from finwright.reports.pages.fit import fit_page

        return fit_page(self._fitted, Display()).fragment()


def model_fit(found: Fitted) -> ModelFit:
    inverse, estimate = found.inverse, found.estimate
    residuals: dict[str, list[float | None]] = {
        name: [None] * len(inverse.points) for name in inverse.points.values
    }
    for reading, miss in zip(inverse.readings, estimate.misses.tolist(), strict=True):
        residuals[reading.field][reading.point] = miss
    paths = [unknown.path for unknown in inverse.unknowns]
    return ModelFit(
        not found.missed,
        dict(zip(paths, estimate.values.tolist(), strict=True)),
        {
            path: [float(estimate.low[at]), float(estimate.high[at])]
            for at, path in enumerate(paths)
        },
        {name: row if inverse.points.labels[0] else row[0] for name, row in residuals.items()},
        found.result,
        [fit_summary.verdict(found, Display()).sentence, *fit_summary.notes(found, Display())],
        found,
    )
