"""A fan's curve, and where it meets the pressure that a sink or a box needs. SI units."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from finwright.arrays import Array

RATED_DENSITY = 1.2  # kg/m³
_HALVINGS, _SECANTS = 6, 3


@dataclass(frozen=True)
class Curve:
    """Pressure against flow, as shares of `most_pressure` and `free_flow`. It never rises."""

    free_flow: Array
    most_pressure: Array
    flows: Array
    pressures: Array

    def at(self, speed: Array, density: Array) -> "Curve":
        """The fan laws, for a share of the rated speed."""
        pressure = self.most_pressure * speed**2 * density / RATED_DENSITY
        return Curve(self.free_flow * speed + 1e-30, pressure, self.flows, self.pressures)

    def pressure(self, flow: Array) -> Array:
        if len(self.flows) == 2:  # the straight line between the two ends
            return self.most_pressure * np.maximum(1 - flow / self.free_flow, 0)
        return self.most_pressure * np.interp(flow / self.free_flow, self.flows, self.pressures)


def crossing(surplus: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """Where a falling function passes zero. Every design takes the same number of steps."""
    for _ in range(_HALVINGS):
        half = (high - low) / 2
        low = low + half * (surplus(low + half) > 0)
        high = low + half
    above, below = surplus(low), surplus(high)

    def where_the_chord_crosses() -> Array:
        return np.clip(above / np.maximum(above - below, 1e-300), 0, 1)

    for _ in range(_SECANTS):
        middle = low + where_the_chord_crosses() * (high - low)
        found = surplus(middle)
        is_short = found > 0
        low, above = np.where(is_short, middle, low), np.where(is_short, found, above)
        high, below = np.where(is_short, high, middle), np.where(is_short, below, found)
    return low + where_the_chord_crosses() * (high - low)
