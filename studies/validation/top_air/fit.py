"""Fit how much hotter the air is at the top of a box. Fit `enclosures` first."""

from typing import Any

import numpy as np

from finwright.arrays import Array
from finwright.physics.box import fitted_top_air
from validation.shared import coupled
from validation.shared.data import Row
from validation.shared.fitting import Constant
from validation.top_air import DATA

CONSTANTS = {
    "level_share": Constant(
        0.1,
        "The top air's excess over the mean, as a share of the driving difference, if level.",
        (0, "upright_share"),
    ),
    "upright_share": Constant(0.2, "The same share if it is not level.", (0, "level_share")),
    "contents_share": Constant(
        0.3, "The same share in a box with equipment spread through it.", (0, "upright_share")
    ),
}


class TopAirFit(coupled.CoupledFit):
    """Errors are shares of the source's rise, as the likely error is."""

    title = "The air at the top of a box"
    module, data, constants = fitted_top_air, DATA, CONSTANTS
    fold_count = 5
    start_weight = 0.003

    def __init__(self) -> None:
        runs = coupled.sound("slots", "panel", "cabinet")
        self.rows = [row for row in runs if "air_rise_K" in row]

    def group(self, row: Row) -> str:
        if "contents" in row["model"]["enclosure"]:
            return "contents"
        is_level = row["model"]["enclosure"].get("orientation") == "horizontal_up"
        return "level" if is_level else "upright"

    def errors(self) -> Array:
        simulated = [(row["air_rise_K"]["top"], row["source_rise_K"]["part"]) for row in self.rows]
        top, source = np.transpose(simulated)
        return (self._rises.of("top_air_temperature_C") - top) / source

    def likely_errors(self) -> dict[str, Any]:
        return {}


FIT = TopAirFit()
