"""Fit vents and sinks inside boxes to the coupled simulations, and write them into the package.

Run from `studies/` as `python -m validation.fit_enclosures`, after `fit_clearance`.
"""

import numpy as np

from finwright.physics.box import fitted
from validation import coupled
from validation.coupled import Row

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


def main() -> None:
    rows = coupled.sound("box", "inside")
    constants, folds = coupled.fit_in_folds(
        coupled.Rises(rows, fitted).errors, START, rows, FOLDS, "enclosure"
    )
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
