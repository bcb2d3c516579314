"""Fit the convection of a level board to the boards that were simulated in open air."""

from functools import cached_property
from typing import Any

import numpy as np

import finwright
from finwright.arrays import Array
from finwright.physics.pcb import fitted
from validation.boards import DATA
from validation.shared import coupled
from validation.shared.data import TILTS, Row
from validation.shared.fitting import Constant, Observation

CONSTANTS = {
    "upper_face_nusselt": Constant(
        0.27,
        "Nu/Ra^¼ of a level board's upper face, in the air that its lower face has warmed.",
        (0.54, 0.27),  # the published laws of a lone upper face and of a lone lower face
    ),
}


def radiation_error(row: Row) -> float:
    """Return the error of the radiated heat, which is about that of the board's mean rise."""
    return finwright.solve(row["model"]).radiation_W / row["radiation_W"] - 1


class BoardFit(coupled.CoupledFit):
    """The radiated heat is fitted too, since the mesh in the copper hardly affects it."""

    title = "Circuit boards"
    module, data, constants = fitted, DATA, CONSTANTS
    fold_count = 7

    def __init__(self) -> None:
        self.rows = coupled.sound("pcb")
        self.checks = coupled.sound("pcbcheck")

    def group(self, row: Row) -> str:
        return "level" if TILTS[row["model"]["pcb"]["orientation"]] else "upright"

    @cached_property
    def observations(self) -> list[Observation]:
        radiated = [Observation(row["id"], row["id"], "") for row in self.rows]
        return super().observations + radiated

    def errors(self) -> Array:
        return np.r_[super().errors(), np.log1p([radiation_error(row) for row in self.rows])]

    def likely_errors(self) -> dict[str, Any]:
        """`COPPER_ERROR` is set by the data sheets, which differ more than the simulations do."""
        return {}


FIT = BoardFit()
