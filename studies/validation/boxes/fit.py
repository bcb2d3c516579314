"""Fit the convection in and around a closed box to the simulated boxes."""

from functools import cached_property

import numpy as np
import pandas as pd

import finwright
from finwright.arrays import Array
from finwright.physics.box import fitted_convection
from finwright.physics.constants import ZERO_CELSIUS
from validation.boxes import DATA
from validation.boxes.cases import model, read_boxes, shape
from validation.shared.data import Row, column
from validation.shared.fitting import Constant, Fit, Observation

CONSTANTS = {
    "outside.wall_factor": Constant(
        1.0, "The heat of a box's sides and underside, over that of lone plates.", (1,)
    ),
    "outside.lid_factor": Constant(
        0.5,
        "The heat of the lid, which lies in the wake of the sides, over that of a lone plate.",
        (1,),
    ),
    "upright.open_gap_share": Constant(
        0.5,
        "The share of a cavity's heat that still crosses an upright gap that is wide open.",
        (0,),
    ),
    "upward.plate_factor": Constant(
        1.0, "The heat of a board's upper face under a lid, over that of a lone plate.", (1,)
    ),
    "upward.downdraught_gain": Constant(
        0.5, "What that factor gains if the board reaches the cold air at the side walls.", (0,)
    ),
    "upright.transition_rayleigh": Constant(
        300.0,
        "The channel Rayleigh number at which an upright gap is half cavity and half open.",
        ("upward.transition_rayleigh",),
    ),
    "upward.transition_rayleigh": Constant(
        300.0, "The same number for the gap above a board.", ("downward.transition_rayleigh",)
    ),
    "downward.transition_rayleigh": Constant(
        3000.0, "The same number for the gap below a board.", (np.inf, "upward.transition_rayleigh")
    ),
}


class Boxes:
    """Simulations of one kind, which are solved together."""

    def __init__(self, rows: list[Row]) -> None:
        self.rows, self._is_inside = rows, rows[0]["kind"] == "box_inside"
        self._cold = column(rows, "ambient_K") - ZERO_CELSIUS
        self._rise = column(rows, "rise_K")
        models = [model(row, cold) for row, cold in zip(rows, self._cold, strict=True)]
        self._base, self._designs = models[0], pd.json_normalize(models)
        if self._is_inside:
            # The CFD holds the walls at that temperature, so cool the room by the walls' rise.
            walls = finwright.evaluate(self._base, self._designs)["wall_temperature_C"]
            self._designs["environment.ambient"] = 2 * self._cold - walls

    def log_errors(self) -> Array:
        """The first row is the error of each rise. Further rows are errors of the heat's shares."""
        table = finwright.evaluate(self._base, self._designs, terms=not self._is_inside)
        wall = table["wall_temperature_C"].to_numpy()
        if self._is_inside:
            return np.log([(table["board_temperature_C"].to_numpy() - wall) / self._rise])
        return np.array(
            [np.log((wall - self._cold) / self._rise), *_share_errors(table, self.rows)]
        )


def _share_errors(table: pd.DataFrame, rows: list[Row]) -> list[Array]:
    """The errors in the lid's and the underside's share of the heat."""
    upright = np.array([row["orientation"] == "vertical" for row in rows])
    heat = np.array([row["convection_W"] for row in rows])
    errors = []
    for surface, walls in {"top": ("top", "front"), "bottom": ("bottom", "back")}.items():
        found = np.where(upright, *(table[f"terms.{wall}_convection.heat_W"] for wall in walls))
        errors.append((found - [row["by_surface_W"][surface] for row in rows]) / heat)
    return errors


class BoxFit(Fit):
    title = "Convection in and around boxes"
    module, data, constants = fitted_convection, DATA, CONSTANTS
    fold_count = 5
    start_weight = 0.0
    tolerance = 1e-2

    @cached_property
    def _kinds(self) -> dict[str, Boxes]:
        rows = read_boxes()
        return {
            side: Boxes([row for row in rows if row["kind"] == f"box_{side}"])
            for side in ("outside", "inside")
        }

    @cached_property
    def observations(self) -> list[Observation]:
        def rises(side: str) -> list[Observation]:
            return [
                Observation(row["id"], shape(row), f"{side}, {row['orientation']}")
                for row in self._kinds[side].rows
            ]

        shares = [seen._replace(group="") for seen in rises("outside")]
        return rises("outside") + shares + shares + rises("inside")

    def errors(self) -> Array:
        return np.hstack([boxes.log_errors().ravel() for boxes in self._kinds.values()])


FIT = BoxFit()
