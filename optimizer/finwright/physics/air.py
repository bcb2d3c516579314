"""Dry air as an ideal gas.

Viscosity and conductivity are those of the U.S. Standard Atmosphere (1976). From −40 to 200 °C
they are within 1.3 % and 1.6 % of CoolProp, and density and specific heat within 0.3 %.
"""

from functools import cached_property

import numpy as np

from finwright.arrays import Array
from finwright.physics.constants import GRAVITY, SEA_LEVEL_PRESSURE

GAS_CONSTANT = 287.05  # J/(kg·K)
_COLDEST = 20.0  # K; the formulas fail below this, where only a solver passes through
_LN_10 = float(np.log(10))


class Air:
    """Air at a temperature [K] and a pressure [Pa]. Its properties are in SI units."""

    def __init__(self, temperature: Array, pressure: Array) -> None:
        self.temperature = temperature
        self.pressure = pressure
        three_halves = temperature * np.sqrt(temperature)
        # This is Sutherland's law.
        self.viscosity: Array = 1.458e-6 * three_halves / (temperature + 110.4)
        # The fraction is a Padé form of 10^(−12/T). It is far quicker, and good to 1e-4.
        offset = 245.4 * (temperature - 6 * _LN_10) / (temperature + 6 * _LN_10)
        self.conductivity: Array = 2.64638e-3 * three_halves / (temperature + offset)

    @cached_property
    def density(self) -> Array:
        return self.pressure / GAS_CONSTANT / self.temperature

    @cached_property
    def specific_heat(self) -> Array:
        # The parabola would run away in the absurdly hot states that a solver passes through.
        return 1002.5 + 2.75e-4 * (np.minimum(self.temperature, 1000.0) - 200.0) ** 2

    @cached_property
    def kinematic_viscosity(self) -> Array:
        return self.viscosity / self.density

    @cached_property
    def prandtl(self) -> Array:
        return self.viscosity * self.specific_heat / self.conductivity

    @cached_property
    def buoyancy(self) -> Array:
        """The Rayleigh number per kelvin and cubic metre, gβ/(να)."""
        weight = GRAVITY * self.density**2 * self.specific_heat
        return weight / (self.temperature * self.viscosity * self.conductivity)

    def rayleigh(self, rise: Array, length: Array) -> Array:
        """Return Ra on a length, for a rise of either sign."""
        return self.buoyancy * abs(rise) * (length * length * length)

    def richardson(self, rise: Array, length: Array, speed: Array) -> Array:
        """Return Gr/Re² on a length, or NaN in still air."""
        lift = GRAVITY * abs(rise) / self.temperature * length
        return np.where(speed > 0, lift / speed**2, np.nan)


def film(first: Array, second: Array, pressure: Array) -> Air:
    """Return the air at the film temperature, which is the mean of these two."""
    return Air(np.maximum(0.5 * (first + second), _COLDEST), pressure)


def pressure_at(altitude: Array) -> Array:
    """Return the pressure of the U.S. Standard Atmosphere (1976), for altitudes up to 11 km."""
    return SEA_LEVEL_PRESSURE * (1 - 2.25577e-5 * altitude) ** 5.25588
