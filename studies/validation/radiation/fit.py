"""Fit the radiating area of a channel to the traced channels that are marked "fit"."""

import numpy as np

from finwright.arrays import Array, Mask
from finwright.physics import fitted_radiation
from validation.radiation import DATA
from validation.radiation.report import channel_errors
from validation.shared import designs
from validation.shared.fitting import Constant, Fit

CONSTANTS = {
    "floor_shading": Constant(
        1.0, "How much the floor shades the fins' view out of the channel's ends.", (0, 1)
    ),
    "aspect_weight": Constant(
        1.0,
        "How much deeper a channel acts if its fins are square than if they are slender.",
        (0, 1),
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

    @property
    def families(self) -> dict[str, str]:
        return {}

    def residuals(self, used: Mask) -> Array:
        errors = channel_errors("fit")
        return errors * np.hypot(1, errors / 0.01)  # weighs the worst more than plain squares do

    def group_errors(self) -> dict[str, Array]:
        return {"channels": channel_errors("test")}

    def ordinary_designs(self) -> designs.Designs:
        return designs.plate_sinks()


FIT = RadiationFit()
