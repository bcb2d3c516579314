"""Which constants of the convection fit are needed: `python -m validation.needed_constants`.

Each is set to the value that takes it out of the model, and the others are fitted again. The table
gives the mean error of the orientation that suffers most, with and without that constant.
"""

import numpy as np

from finwright.physics.plate_fins.fitted import CONSTANTS
from validation.fit_convection import fit, fitted_cases
from validation.sinks import ORIENTATIONS

FACTORS = ("up.flanks", "sideways.flanks")  # these drop out at 1
LIMITS = ("up.reach", "down.reach", "thinness")  # and these when they are large; the rest at 0


def neutral(name: str) -> float:
    return 1.0 if name in FACTORS else 1e3 if name.endswith(LIMITS) else 0.0


def main() -> None:
    sinks = fitted_cases()

    def mean_errors(constants: dict[str, float]) -> np.ndarray:
        errors = 100 * abs(sinks.errors(constants=constants))
        return np.array([errors[sinks["orientation"] == way].mean() for way in ORIENTATIONS])

    before = mean_errors(CONSTANTS)
    for name in CONSTANTS:
        after = mean_errors(dict(fit(sinks, CONSTANTS, {name: neutral(name)})))
        worst = int(np.argmax(after - before))
        way = list(ORIENTATIONS)[worst]
        print(f"{name:22}{way:17}{before[worst]:5.2f} % with, {after[worst]:5.2f} % without")


if __name__ == "__main__":
    main()
