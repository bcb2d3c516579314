"""Fit vents and sinks inside boxes to the coupled simulations. Fit `clearance` first."""

from functools import cached_property, partial
from operator import setitem
from typing import Any
from unittest.mock import patch

import numpy as np

import finwright
from finwright.arrays import Array
from finwright.physics.box import fitted
from validation.boxes import cases as boxes
from validation.enclosures import DATA
from validation.shared import coupled
from validation.shared.data import Row
from validation.shared.fitting import Constant, Observation, Values

GROUPS = ("box", "inside", "tight", "open", "slots")
CONSTANTS = {
    "draught.transfer_units": Constant(
        0.5, "The NTU of a weak draught past a board or a sink that fills its box.", (0,)
    ),
    "board.upright_factor": Constant(
        1.0, "The factor on that NTU for an upright board, which lies along the draught.", (1,)
    ),
    "plume.stack_factor": Constant(
        2.0, "The draught of a plume from the floor to the lid, over that of mixed air.", (1,)
    ),
    "board.draught_factor": Constant(
        1.0, "The film of a board in a strong draught, over that in open air.", (1,)
    ),
    "feet.loss_factor": Constant(
        10.0,
        "The loss of draught under a box on feet, over that of cold air in a gap of that height.",
        (1,),
    ),
    "sink.channel_factor": Constant(
        1.7, "The factor that the box's circulation puts on the heat of a sink's channels.", (1,)
    ),
    "sink.outer_factor": Constant(
        0.6, "The factor that the box's circulation puts on the heat of a sink's outer faces.", (1,)
    ),
    "sink.level_factor": Constant(1.05, "The further factor on both in a level box.", (1,)),
}


class EnclosureFit(coupled.CoupledFit):
    title = "Vents, and sinks in boxes"
    module, data, constants = fitted, DATA, CONSTANTS
    fold_count = 5

    def __init__(self) -> None:
        self.rows = coupled.sound(*GROUPS)

    @cached_property
    def observations(self) -> list[Observation]:
        """Small vents are the usual ones, so those boxes count double, and are judged apart."""
        observations = []
        for seen in super().observations:
            is_usual = seen.case.startswith(("box", "inside"))
            usual = seen._replace(weight=2.0, group=f"{seen.group}, usual")
            observations.append(usual if is_usual else seen)
        return observations

    def group(self, row: Row) -> str:
        box = row["model"]["enclosure"]
        if "heatsink" in box:
            return "sink"
        return "vented" if "vents" in box else "sealed"

    def errors_of_each(self, sets: list[Values]) -> Array:
        return self._rises.log_errors_of_each(fitted.CONSTANTS, sets)

    def held_out(self, rows: list[Row]) -> Array:
        """The insides of closed boxes use none of these constants, but do use the likely error."""
        if rows and rows[0].get("kind") == "box_inside":
            return np.array([_compared_inside(row) for row in rows])
        return super().held_out(rows)

    def likely_errors(self) -> dict[str, Any]:
        """The shares of large vents and of unequal walls add to others, so they come last."""
        sealed = [row for row in self.rows if "vents" not in row["model"]["enclosure"]]
        panels = coupled.sound("finned", "sides", "lid", "panel")
        of_equal_sheets = [row for row in panels if not _has_unequal_sheets(row)]
        insides = [row for row in boxes.read_boxes() if row["kind"] == "box_inside"]
        families = {
            "sealed": [
                [row for row in sealed if self.group(row) != "sink"],
                of_equal_sheets,
                insides,
            ],
            "sealed, with a sink": [[row for row in sealed if self.group(row) == "sink"]],
            "vented": [[row for row in coupled.sound("box", "inside") if row not in sealed]],
            "large vents": [coupled.sound("open"), coupled.sound("slots")],
            "unequal walls": [list(filter(_has_unequal_sheets, panels))],
        }
        with patch.dict(fitted.ERRORS, dict.fromkeys(families, 0.0)):
            for group, own in families.items():
                put = partial(setitem, fitted.ERRORS, group)
                put(max(self.least_share(rows, put) for rows in own))
            return {"ERRORS": dict(fitted.ERRORS)}


def _compared_inside(row: Row) -> tuple[float, float]:
    """Give the error of the rise from wall to board, and the likely error, both as shares."""
    ambient = row["ambient_K"] - 273.15
    result = finwright.solve(boxes.model(row, ambient))
    rise = result.board_temperature_C - result.wall_temperature_C
    return rise / row["rise_K"] - 1, result.uncertainty_K / (result.board_temperature_C - ambient)


def _has_unequal_sheets(row: Row) -> bool:
    walls = row["model"]["enclosure"].get("walls", {}).values()
    return any("conductivity" in wall or "thickness" in wall for wall in walls)


FIT = EnclosureFit()
