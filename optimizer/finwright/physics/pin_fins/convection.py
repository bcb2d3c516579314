"""Natural convection from an isothermal array of pins, in any orientation.

The sink loses what its base would as a bare plate, plus what the pins add. They add the lesser of
two things: what they would lose in fresh air, and what the air can take that passes around the
array as a block and through it as a porous chimney. The forms are ours, and the constants are
fitted to CFD of square pins. Conductances here are divided by the air's conductivity.
"""

from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.air import Air
from finwright.physics.pin_fins import fitted
from finwright.physics.pin_fins.geometry import PinArray
from finwright.physics.plate_fins.convection import (
    Conductances,
    FinConvection,
    Ranged,
    extrapolation_variance,
)
from finwright.physics.plate_fins.envelope import area_over_perimeter, root4
from finwright.physics.plate_fins.geometry import bare_plate

_BACK_ERROR, _ROUND_ERROR, _UNEVEN_ERROR = 0.06, 0.04, 0.12  # judgement


class _Way(NamedTuple):
    """With gravity along one axis. In fresh air the pins lose `still` + `rising` × buoyancy^¼."""

    still: Array
    rising: Array
    thinness: Array  # of the base's warm layer, over the pins' height
    viscous: Array
    inertia: Array


class PinConvection:
    """As `FinConvection`."""

    name = "pin array, CFD fit"

    def __init__(self, pins: PinArray, *, tilt: Array, sideways: bool, exposed_back: bool) -> None:
        self._pins, self._sideways, self._exposed_back = pins, sideways, exposed_back
        self._plate, self._block = (
            FinConvection(shape, tilt=tilt, sideways=sideways, exposed_back=exposed_back)
            for shape in (pins.base, bare_plate(pins.length, pins.width, pins.height))
        )
        self._sin = np.zeros(1) if sideways else np.sin(np.radians(tilt))
        self._ways: dict[str, _Way] = {}

    def conductances(self, air: Air, rise: Array) -> Conductances:
        c, k = fitted.CONSTANTS, air.conductivity
        plate, block = self._plate.conductances(air, rise), self._block.conductances(air, rise)
        buoyancy, lift = air.buoyancy * abs(rise) + 1e-12, np.where(rise < 0, -self._sin, self._sin)
        root, quarter = np.sqrt(buoyancy), root4(buoyancy)
        weights = {
            "vertical": 1 - lift**2,
            "up": np.maximum(lift, 0) ** 2,
            "down": np.minimum(lift, 0) ** 2,
        }
        fresh = through = np.zeros(1)
        for name, weight in weights.items():
            if weight.any():
                way = self._ways.get(name) or self._ways.setdefault(name, self._way(name))
                standing = way.thinness * quarter
                fresh = fresh + weight * (way.still + way.rising * quarter) * standing / (
                    1 + standing
                )
                through = through + weight * way.viscous * buoyancy / (1 + way.inertia * root)
        around = np.maximum(block.outer - plate.outer, 0) / k * c["envelope_factor"]
        supply = around + through + 1e-12
        added = (
            k
            * fresh
            * supply
            / (fresh ** c["blend_exponent"] + supply ** c["blend_exponent"])
            ** (1 / c["blend_exponent"])
        )
        inside = added * through / supply
        return Conductances(inside, plate.outer + added - inside, block.back)

    def relative_error(self, air: Air, rise: Array) -> Array:
        """The share of the heat that covers 90 % of the cases left out of the fit, or more."""
        along, across = self._pins.pitches
        uneven = _UNEVEN_ERROR * np.minimum(abs(np.log(along / across)), 2)
        fixed = (
            fitted.ERROR**2
            + (_BACK_ERROR * self._exposed_back) ** 2
            + (_ROUND_ERROR * self._pins.is_round) ** 2
        )
        return np.sqrt(fixed + uneven**2 + extrapolation_variance(self.ranges(air, rise)))

    def ranges(self, air: Air, rise: Array) -> list[Ranged]:
        return [
            (name, values, *fitted.RANGES[name])
            for name, values in range_quantities(self._pins).items()
        ]

    def _way(self, name: str) -> _Way:
        c, pins = fitted.CONSTANTS, self._pins
        side, height = pins.side, pins.pin_height
        (along, across), run, breadth, rows = pins.pitches, pins.length, pins.width, pins.rows
        if self._sideways:
            across, run, breadth, rows = along, pins.width, pins.length, pins.columns
        plan = area_over_perimeter(pins.length, pins.width)
        if name == "vertical":
            pitch, head, layer = across, run, run
            opening = breadth * height + c["vertical.side_inflow"] * run * (breadth + 2 * height)
            # A pin lies in the wake of those below it, the more so the nearer they are.
            wakes = 1 + c["vertical.wake_loss"] * np.log(rows) * np.sqrt(side * rows / run)
            rising = c["vertical.pin_nusselt"] * (side**0.75) / wakes
        else:
            pitch, head, layer = np.sqrt(along * across), height, plan
            opening = (
                pins.base.footprint * height / (height + c[f"{name}.penetration_height"] * plan)
            )
            rising = c[f"{name}.pin_nusselt"] * side / root4(height + c["level.run_length"] * side)
        gap = pitch - side
        # Slow flow between the pins, which the base slows too.
        permeability = 1 / (pitch / gap**3 + c["floor_friction"] / height**2)
        viscous = c[f"{name}.darcy_coefficient"] * permeability
        reach = pins.count * (height + c["tip_length"] * side)
        return _Way(
            reach * c["vertical.pin_conduction" if name == "vertical" else "level.pin_conduction"],
            reach * rising,
            c[f"{name}.inverse_layer_thickness"] * height / root4(layer),
            viscous * opening,
            viscous * c[f"{name}.forchheimer_coefficient"] / np.sqrt(head),
        )


def range_quantities(pins: PinArray) -> dict[str, Array]:
    """The quantities whose validated range is recorded."""
    return {
        "longest side [mm]": 1e3 * np.maximum(pins.length, pins.width),
        "pin height [mm]": 1e3 * pins.pin_height,
        "pin size [mm]": 1e3 * pins.size,
        "pin gap [mm]": 1e3 * pins.gap,
    }
