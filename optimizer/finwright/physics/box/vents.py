"""Air that passes through a box by a low and a high opening, and the heat that it takes."""

from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.air import Air
from finwright.physics.constants import GRAVITY


class FlowResistance(NamedTuple):
    """A mass flow m needs the pressure `linear` × m + `quadratic` × m². SI units."""

    linear: Array
    quadratic: Array

    def pressure(self, flow: Array) -> Array:
        return (self.linear + self.quadratic * flow) * flow

    def flow(self, pressure: Array) -> Array:
        root = np.sqrt(self.linear * self.linear + 4 * self.quadratic * pressure)
        return 2 * pressure / (self.linear + root + 1e-300)


def draught(inside: Array, outside: Air, height: Array) -> Array:
    """Give the pressure of a column of air at the temperature `inside` [Pa] (the stack effect)."""
    return outside.density * abs(1 - outside.temperature / inside) * GRAVITY * height


def slot_permeance(length: Array, width: Array, depth: Array) -> Array:
    """Give volume flow times viscosity over pressure, for creeping flow through a slot [m³].

    It adds the loss of a slit in a thin plate (Roscoe 1949) to that of plane Poiseuille flow
    through the wall's `depth`. It holds for a slot that is longer than it is wide. Added to the
    loss in dynamic pressures, it matters below a Reynolds number of about 100 on the width.
    """
    return length * width * width / (32 / np.pi + 12 * depth / width)


def swept_share(capacity_rate: Array, film: Array, transfer_units: Array | float) -> Array:
    """Give the share of a surface that the entering air sweeps. The form is ours.

    A weak stream of `capacity_rate` ṁ c_p sweeps just enough of the conductance `film` to have
    these `transfer_units`. A strong one sweeps all of it, and can take no more than that film.
    """
    return -np.expm1(-transfer_units * capacity_rate / (film + 1e-300))
