"""Fit the model of pin fins to the coupled simulations."""

from typing import Any

import numpy as np

import finwright
from finwright.models.result import sink_of
from finwright.physics.pin_fins import fitted
from finwright.physics.pin_fins.convection import range_quantities
from validation.pin_fins import DATA
from validation.shared import coupled
from validation.shared.fitting import Constant

CONSTANTS = {
    "envelope_factor": Constant(
        1.0, "The heat that air takes from around the array, over that of a solid block.", (1,)
    ),
    "floor_friction": Constant(1.0, "The friction of the base on the flow between the pins.", (0,)),
    "pin_conduction": Constant(
        1.5, "Conduction from a pin into still air, over k × its height.", (0, 1)
    ),
    "vertical.wake_loss": Constant(
        0.2, "How much a pin loses in the wakes of the pins below it.", (0,)
    ),
    "vertical.pin_nusselt": Constant(
        1.8,
        "Nu/Ra^¼ of a pin in fresh air, times its perimeter over its side.",
        ("up.pin_nusselt",),
    ),
    "vertical.darcy_coefficient": Constant(
        0.15,
        "The slow flow through the array, which friction limits.",
        ("level.darcy_coefficient",),
    ),
    "vertical.forchheimer_coefficient": Constant(
        1.0,
        "The inertial loss, which limits the fast flow through the array.",
        (0, "down.forchheimer_coefficient"),
    ),
    "level.run_length": Constant(
        1.0,
        "The run, in pin sides, that is added to the height for the layer on an upright pin.",
        (0,),
    ),
    "level.darcy_coefficient": Constant(
        0.2,
        "The slow flow through the array, which friction limits.",
        ("vertical.darcy_coefficient",),
    ),
    "up.pin_nusselt": Constant(
        2.3,
        "Nu/Ra^¼ of a pin in fresh air, times its perimeter over its side.",
        ("down.pin_nusselt",),
    ),
    "up.penetration_height": Constant(
        1.0,
        "The pin height, over the base's area/perimeter, at which air reaches half of the array.",
        ("down.penetration_height",),
    ),
    "up.forchheimer_coefficient": Constant(
        1.0,
        "The inertial loss, which limits the fast flow through the array.",
        (0, "down.forchheimer_coefficient"),
    ),
    "down.pin_nusselt": Constant(
        2.3,
        "Nu/Ra^¼ of a pin in fresh air, times its perimeter over its side.",
        ("up.pin_nusselt",),
    ),
    "down.inverse_layer_thickness": Constant(
        1.0,
        "One over the thickness of the base's boundary layer, over Ra^¼/length.",
        (0.515,),
    ),
    "down.penetration_height": Constant(
        1.0,
        "The pin height, over the base's area/perimeter, at which air reaches half of the array.",
        ("up.penetration_height",),
    ),
    "down.forchheimer_coefficient": Constant(
        1.0,
        "The inertial loss, which limits the fast flow through the array.",
        (0, "up.forchheimer_coefficient"),
    ),
}


class PinFit(coupled.CoupledFit):
    title = "Pin fins"
    module, data, constants = fitted, DATA, CONSTANTS

    def __init__(self) -> None:
        self.rows = coupled.sound("pin")
        self.checks = coupled.sound("best", "round")

    def ranges(self) -> dict[str, Any]:
        sinks = [range_quantities(sink_of(finwright.solve(row["model"])).pins) for row in self.rows]
        ranges = {}
        for name in sinks[0]:
            values = np.hstack([sink[name] for sink in sinks])
            ranges[name] = round(float(0.85 * values.min()), 1), round(float(1.2 * values.max()), 1)
        return {"RANGES": ranges}


FIT = PinFit()
