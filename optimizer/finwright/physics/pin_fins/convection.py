"""Natural convection from an isothermal array of pins, in any orientation.

The sink loses what its base would as a bare plate, plus what the pins add. They add the lesser of
two things: what they would lose in fresh air, and what the air can take that passes around the
array as a block and through it as a porous medium. The forms are ours, and the constants are
fitted to coupled CFD of square pins, over `fitted.RANGES`.

Conductances here are divided by the air's conductivity. `buoyancy` is the Rayleigh number per
cubic metre.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.air import Air
from finwright.physics.pin_fins import fitted
from finwright.physics.pin_fins.fitted import CONSTANTS
from finwright.physics.pin_fins.geometry import PinArray
from finwright.physics.plate_fins.convection import (
    Conductances,
    FinConvection,
    Ranged,
    extrapolation_variance,
)
from finwright.physics.plate_fins.envelope import UPRIGHT, area_over_perimeter, root4
from finwright.physics.plate_fins.geometry import bare_plate
from finwright.physics.plate_fins.limits import TINY

# These shares of the heat are estimates, since few or no simulations have the features.
_BACK_ERROR = 0.06
_ROUND_ERROR = 0.04
_UNEVEN_ERROR = 0.12  # for each factor of e between the two pitches


class _Limits(NamedTuple):
    """The two limits of what the pins add, with gravity along one axis."""

    conduction: Array
    """What the pins lose into air at rest."""
    convection: Array
    """What they lose to rising fresh air, over buoyancy^¼."""
    height_in_layers: Array
    """Their height over the thickness of the base's boundary layer, over buoyancy^¼."""
    darcy: Array
    """The heat capacity rate of slow flow through the array, over the buoyancy."""
    forchheimer: Array
    """The inertial loss over the viscous one, over √buoyancy."""

    def in_fresh_air(self, quarter_power: Array) -> Array:
        """Pins add little until they stand out of the warm boundary layer on the base."""
        layers = self.height_in_layers * quarter_power
        return (self.conduction + self.convection * quarter_power) * layers / (1 + layers)

    def capacity_rate(self, buoyancy: Array) -> Array:
        return self.darcy * buoyancy / (1 + self.forchheimer * np.sqrt(buoyancy))


class PinConvection:
    """The convection of a pin array. Its arguments and methods are those of `FinConvection`."""

    name = "pin array, CFD fit"

    def __init__(self, pins: PinArray, *, tilt: Array, sideways: bool, exposed_back: bool) -> None:
        self._pins = pins
        self._sideways = sideways
        self._exposed_back = exposed_back
        block = bare_plate(pins.length, pins.width, pins.height)
        self._plate = FinConvection(
            pins.base, tilt=tilt, sideways=sideways, exposed_back=exposed_back
        )
        self._block = FinConvection(block, tilt=tilt, sideways=sideways, exposed_back=exposed_back)
        self._sin = np.zeros(1) if sideways else np.sin(np.radians(tilt))
        self._limits = cache(self._find_limits)

    def conductances(self, air: Air, rise: Array) -> Conductances:
        k = air.conductivity
        plate = self._plate.conductances(air, rise)
        block = self._block.conductances(air, rise)
        buoyancy = air.buoyancy * abs(rise) + TINY
        quarter_power = root4(buoyancy)
        lift = np.where(rise < 0, -self._sin, self._sin)  # cold air falls
        weights = {
            "vertical": 1 - lift**2,
            "up": np.maximum(lift, 0) ** 2,
            "down": np.minimum(lift, 0) ** 2,
        }
        in_fresh_air = through = np.zeros(1)
        for facing, weight in weights.items():
            if weight.any():
                limits = self._limits(facing)
                in_fresh_air = in_fresh_air + weight * limits.in_fresh_air(quarter_power)
                through = through + weight * limits.capacity_rate(buoyancy)
        around = CONSTANTS["envelope_factor"] * np.maximum(block.outer - plate.outer, 0) / k
        supply = around + through + TINY
        added = k * in_fresh_air * supply / np.sqrt(in_fresh_air * in_fresh_air + supply * supply)
        inside = added * through / supply
        return Conductances(inside, plate.outer + added - inside, block.back)

    def relative_error(self, air: Air, rise: Array) -> Array:
        """Return a share of the heat that covers at least 90 % of the cases left out of the fit."""
        along, across = self._pins.pitches
        uneven = _UNEVEN_ERROR * np.minimum(abs(np.log(along / across)), 2)
        variance = fitted.ERROR**2 + uneven**2 + extrapolation_variance(self.ranges(air, rise))
        if self._exposed_back:
            variance = variance + _BACK_ERROR**2
        if self._pins.is_round:
            variance = variance + _ROUND_ERROR**2
        return np.sqrt(variance)

    def ranges(self, air: Air, rise: Array) -> list[Ranged]:
        """Return each quantity that has a validated range, with that range."""
        quantities = range_quantities(self._pins)
        return [(name, values, *fitted.RANGES[name]) for name, values in quantities.items()]

    def _find_limits(self, facing: str) -> _Limits:
        if facing != "vertical":
            return _on_level_base(self._pins, facing)
        return _on_upright_base(self._pins.turned() if self._sideways else self._pins)


def _on_upright_base(pins: PinArray) -> _Limits:
    """Air enters at the lower end of the array, and rises along its length."""
    _, pitch_across = pins.pitches
    # A pin lies in the wake of those below it, the more so the nearer they are.
    nearness = np.sqrt(pins.side * pins.rows / pins.length)
    wakes = 1 + CONSTANTS["vertical.wake_loss"] * np.log(pins.rows) * nearness
    per_height = CONSTANTS["vertical.pin_nusselt"] * pins.side**0.75 / wakes
    permeability = CONSTANTS["vertical.darcy_coefficient"] * _permeability(pins, pitch_across)
    forchheimer = CONSTANTS["vertical.forchheimer_coefficient"]
    return _Limits(
        conduction=CONSTANTS["pin_conduction"] * pins.total_height,
        convection=per_height * pins.total_height,
        height_in_layers=UPRIGHT * pins.pin_height / root4(pins.length),
        darcy=permeability * pins.width * pins.pin_height,
        forchheimer=forchheimer * permeability / np.sqrt(pins.length),
    )


def _on_level_base(pins: PinArray, facing: str) -> _Limits:
    """Air passes between the sides of the array and its front, which faces "up" or "down"."""
    height, plan_scale = pins.pin_height, area_over_perimeter(pins.length, pins.width)
    layer_length = height + CONSTANTS["level.run_length"] * pins.side
    per_height = CONSTANTS[f"{facing}.pin_nusselt"] * pins.side / root4(layer_length)
    inverse_layer = UPRIGHT if facing == "up" else CONSTANTS["down.inverse_layer_thickness"]
    along, across = pins.pitches
    pitch = np.sqrt(along * across)
    permeability = CONSTANTS["level.darcy_coefficient"] * _permeability(pins, pitch)
    # Air does not reach the middle of a low, wide array.
    reached = height / (height + CONSTANTS[f"{facing}.penetration_height"] * plan_scale)
    return _Limits(
        conduction=CONSTANTS["pin_conduction"] * pins.total_height,
        convection=per_height * pins.total_height,
        height_in_layers=inverse_layer * height / root4(plan_scale),
        darcy=permeability * reached * pins.base.footprint,
        forchheimer=CONSTANTS[f"{facing}.forchheimer_coefficient"] * permeability / np.sqrt(height),
    )


def _permeability(pins: PinArray, pitch: Array) -> Array:
    """Return the permeability to slow flow, up to a factor [m²]. The pins and the base drag."""
    gap = pitch - pins.side
    return 1 / (pitch / gap**3 + CONSTANTS["floor_friction"] / pins.pin_height**2)


def range_quantities(pins: PinArray) -> dict[str, Array]:
    """Return the quantities whose validated range is recorded."""
    return {
        "longest side [mm]": 1e3 * np.maximum(pins.length, pins.width),
        "pin height [mm]": 1e3 * pins.pin_height,
        "pin size [mm]": 1e3 * pins.size,
        "pin gap [mm]": 1e3 * pins.gap,
    }
