"""Fit vents and sinks inside boxes to the coupled simulations. Fit `clearance` first."""

from functools import partial
from operator import setitem
from typing import Any
from unittest.mock import patch

from finwright.physics.box import fitted
from validation.enclosures import DATA
from validation.shared import coupled
from validation.shared.data import Row
from validation.shared.fitting import Constant

CONSTANTS = {
    "board.draught.upright": Constant(
        0.1,
        "The weight of an upright board in the temperature of the leaving air, per √(area ratio).",
        (0,),
    ),
    "board.draught.level": Constant(
        0.6, "The weight of a level board in the temperature of the leaving air.", (0,)
    ),
    "heatsink.draught.upright": Constant(
        1.5,
        "The weight of a sink that fills an upright box in the temperature of the leaving air.",
        (0, "heatsink.draught.level"),
    ),
    "heatsink.draught.level": Constant(
        3.0,
        "The weight of a sink that fills a level box in the temperature of the leaving air.",
        (0, "heatsink.draught.upright"),
    ),
    "sink.channel_factor": Constant(
        1.7, "The factor that the box's circulation puts on the heat of a sink's channels.", (1,)
    ),
    "sink.outer_factor": Constant(
        0.6, "The factor that the box's circulation puts on the heat of a sink's outer faces.", (1,)
    ),
    "sink.level_factor": Constant(1.05, "The further factor on both in a level box.", (1,)),
    "sink.gap_conduction": Constant(
        1.0, "The factor on the conduction from a sink's front to the wall over it.", (0, 1)
    ),
}


class EnclosureFit(coupled.CoupledFit):
    title = "Vents, and sinks in boxes"
    module, data, constants = fitted, DATA, CONSTANTS
    fold_count = 5
    coverage = 0.9  # the groups are so small that a margin would mean nearly every case
    tolerance = 2e-2

    def __init__(self) -> None:
        self.rows = coupled.sound("box", "inside")

    def group(self, row: Row) -> str:
        box = row["model"]["enclosure"]
        if "heatsink" in box:
            return "sink"
        return "vented" if "vents" in box else "sealed"

    def likely_errors(self) -> dict[str, Any]:
        shares = {}
        with patch.dict(fitted.ERRORS):
            for group in fitted.ERRORS:
                rows = [row for row in self.rows if self.group(row) == group]
                shares[group] = self.least_share(rows, partial(setitem, fitted.ERRORS, group))
        return {"ERRORS": shares}


FIT = EnclosureFit()
