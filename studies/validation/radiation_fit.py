"""Fit the constants of a channel's radiating area to the traced channels marked "fit".

Run from `studies/` as `python -m validation.radiation_fit`, and copy them into `ChannelFit`.
"""

import numpy as np
from scipy.optimize import least_squares

from finwright.arrays import Array
from finwright.physics.radiation import ChannelFit
from validation.radiation import channel_errors


def fit() -> ChannelFit:
    def residuals(constants: Array) -> Array:
        errors = channel_errors("fit", ChannelFit(*constants))
        return errors * np.hypot(1, errors / 0.01)  # weighs the worst more than plain squares do

    return ChannelFit(*least_squares(residuals, [1, 1, 0.1, 0.1, 0.1], bounds=(0, np.inf)).x)


if __name__ == "__main__":
    for name, value in fit()._asdict().items():
        print(f"{name}: float = {value:.3g}")
