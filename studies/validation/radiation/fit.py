"""Fit the radiating area of a channel to the traced channels that are marked "fit"."""

from functools import cached_property

import numpy as np

from finwright.arrays import Array
from finwright.physics import fitted_radiation
from validation.radiation import DATA
from validation.radiation.report import channel_errors
from validation.shared.fitting import Constant, Fit, Observation

CONSTANTS = {
    "floor_shading": Constant(
        1.0, "How much the floor shades the fins' view out of the channel's ends.", (0, 1)
    ),
    "reflection_resistance": Constant(
        0.1, "The resistance of repeated reflections, for each unit of the channel's depth.", (0,)
    ),
    "linear_absorption": Constant(
        0.1, "How absorption by the walls limits that resistance in a shallow channel.", (0,)
    ),
    "quadratic_absorption": Constant(
        0.1, "How absorption by the walls limits that resistance in a deep channel.", (0,)
    ),
}


class RadiationFit(Fit):
    """Other channels are kept for the test, so this fit needs no folds."""

    title = "Radiation from channels"
    module, data, constants = fitted_radiation, DATA, CONSTANTS
    fold_count = 0
    start_weight = 0.0
    tolerance = 1e-8

    @cached_property
    def observations(self) -> list[Observation]:
        fitted = [Observation("fit", "fit", "")] * len(channel_errors("fit"))
        tested = [Observation("test", "test", "channels", 0.0)] * len(channel_errors("test"))
        return fitted + tested

    def errors(self) -> Array:
        fitted = channel_errors("fit")
        stressed = fitted * np.hypot(1, fitted / 0.01)  # weighs the worst more than squares do
        return np.r_[stressed, channel_errors("test")]


FIT = RadiationFit()
