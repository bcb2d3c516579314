"""Fit the model of pin fins to the coupled simulations, and write it into the package.

Run from `studies/` as `python -m validation.fit_pins`.
"""

import numpy as np

import finwright
from finwright.models.result import sink_of
from finwright.physics.pin_fins import fitted
from finwright.physics.pin_fins.convection import range_quantities
from validation import coupled

START = {
    "blend": 1.5, "around": 1.0, "floor": 1.0, "tip": 0.5, "trapping": 0.5, "wake": 0.2,
    "vertical.still": 1.5, "vertical.rising": 1.8, "vertical.standing": 2.0,
    "vertical.viscous": 0.15, "vertical.sides": 0.1, "vertical.inertia": 1.0,
    "level.still": 1.5, "level.run": 1.0,
    "up.rising": 2.3, "up.standing": 1.0, "up.viscous": 0.2, "up.reach": 1.0, "up.inertia": 1.0,
    "down.rising": 2.3, "down.standing": 1.0, "down.viscous": 0.2, "down.reach": 1.0,
    "down.inertia": 1.0,
}  # fmt: skip
FOLDS = 10


def main() -> None:
    rows = coupled.sound("pin")
    fitted.CONSTANTS = START
    names = ("longest side [mm]", "pin height [mm]", "pin size [mm]", "pin gap [mm]")
    fitted.RANGES = dict.fromkeys(names, (0.0, np.inf))
    constants, folds = coupled.fit_in_folds(
        coupled.Rises(rows, fitted).errors, START, rows, FOLDS, "pin"
    )
    spans = [range_quantities(sink_of(finwright.solve(row["model"])).pins) for row in rows]
    values = {name: np.hstack([span[name] for span in spans]) for name in names}
    ranges = {
        name: (round(float(0.85 * v.min()), 1), round(float(1.2 * v.max()), 1))
        for name, v in values.items()
    }
    # The least share of the convection with which the likely error covers nine cases in ten.
    fitted.ERROR = 0.0
    errors, others = coupled.held_out(rows, fitted, folds).T
    fitted.ERROR = 1.0
    per_share = coupled.held_out(rows, fitted, folds)[:, 1] - others
    share = float(np.ceil(1e3 * np.quantile((abs(errors) - others) / per_share, 0.92)) / 1e3)
    coupled.write_fitted(fitted, {"CONSTANTS": constants, "ERROR": share, "RANGES": ranges})
    print(
        f"{len(rows)} cases, cross-validated: mean {abs(errors).mean():.1%}, worst "
        f"{abs(errors).max():.1%}"
    )


if __name__ == "__main__":
    main()
