"""Fit vents and sinks inside boxes to the coupled simulations, and write them into the package.

Run from `studies/` as `python -m validation.fit_enclosures`, after `fit_clearance`.
"""

from collections import defaultdict
from unittest.mock import patch

import numpy as np

import finwright
from finwright.arrays import Array
from finwright.models.evaluation import evaluate_columns
from finwright.physics.box import fitted
from validation import coupled
from validation.coupled import Constants, Row

START = {
    "board.draught.upright": 0.1,
    "board.draught.level": 0.6,
    "heatsink.draught.upright": 1.5,
    "heatsink.draught.level": 3.0,
    "sink.channels": 1.7,
    "sink.outer": 0.6,
    "sink.level": 1.05,
    "across": 1.0,
}
FOLDS = 5


def group(row: Row) -> str:
    box = row["model"]["enclosure"]
    return "sink" if "heatsink" in box else "vented" if "vents" in box else "sealed"


class Rises:
    """Boxes with the same keys are solved together, which makes the fit ten times as quick."""

    def __init__(self, rows: list[Row]) -> None:
        self._simulated = np.array([row["source_rise_K"]["part"] for row in rows])
        self._models = [finwright.load_model(row["model"]) for row in rows]
        self._alike = defaultdict(list)
        for place, model in enumerate(self._models):
            form = tuple((k, v if isinstance(v, str) else "") for k, v in model.given().items())
            if group(rows[place]) != "sealed":  # no constant here acts on those
                self._alike[form].append(place)

    def errors(self, constants: Constants) -> Array:
        errors = np.zeros(len(self._models))
        for form, places in self._alike.items():
            given = [self._models[place].given() for place in places]
            columns = {key: np.array([own[key] for own in given]) for key, text in form if not text}
            with patch.object(fitted, "CONSTANTS", constants):
                fields = evaluate_columns(self._models[places[0]], columns, len(places)).fields
            rise = fields["sources.part.sink_temperature_C"] - columns["environment.ambient"]
            errors[places] = np.log(rise / self._simulated[places])
        return errors


def main() -> None:
    rows = coupled.sound("box", "inside")
    constants, folds = coupled.fit_in_folds(Rises(rows).errors, START, rows, FOLDS, "enclosure")
    fitted.CONSTANTS = constants
    errors, groups = coupled.held_out(rows, fitted, folds)[:, 0], np.array(list(map(group, rows)))
    covering = {}
    for name in ("sealed", "vented", "sink"):
        own = np.sort(abs(errors / (1 + errors))[groups == name])
        covering[name] = float(np.ceil(1e3 * np.quantile(own, 0.9)) / 1e3)
        print(f"{len(own)} {name}, cross-validated: mean {own.mean():.1%}, worst {own[-1]:.1%}")
    coupled.write_fitted(fitted, {"CONSTANTS": constants, "ERRORS": covering})


if __name__ == "__main__":
    main()
