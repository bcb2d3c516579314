"""Forced convection from a plate-fin sink in an open stream, which is free to bypass the fins.

The stream's dynamic pressure drives the channels, against the losses of Culham and Muzychka
(2001); their heat follows Teertstra et al. (2000), and the outside is a flat plate. The way these
are joined is ours, and no CFD backs it. Laminar channels, Re* 0.26 to 175.
"""

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.physics.air import Air
from finwright.physics.plate_fins.convection import Conductances
from finwright.physics.plate_fins.geometry import FinArray

# f·Re of developed flow in a rectangular duct, by powers of its aspect ratio (Shah and London).
_FRICTION = (24.0, -32.527, 46.721, -40.829, 22.954, -6.089)
_ENTRANCE_LOSS = 1.0  # dynamic pressures; 0.67 between wide plates, 1.4 in a square duct


def channel_speed(fins: FinArray, air: Air, approach: Array) -> Array:
    """The mean speed between the fins, of a stream that comes along them at `approach`."""
    gap, height = fins.mean_gap, np.maximum(fins.fin_height, 1e-9)
    diameter = 2 * gap * height / (gap + height)
    aspect = np.minimum(gap, height) / np.maximum(gap, height)
    friction = np.polynomial.polynomial.polyval(aspect, _FRICTION)
    viscous = 2 * friction * air.kinematic_viscosity * fins.length / diameter**2
    open_share = 1 - fins.fin_count * fins.mean_thickness / fins.width
    inertial = 1 + _ENTRANCE_LOSS + 0.42 * (1 - open_share**2)
    return approach**2 / (viscous + np.sqrt(viscous**2 + inertial * approach**2))


def forced_conductances(
    fins: FinArray, air: Air, *, speed: Array, along_fins: Array, exposed_back: bool
) -> Conductances:
    """`along_fins` is the share of the speed that runs along the channels, 0 to 1."""
    nu, k, pr = air.kinematic_viscosity, air.conductivity, air.prandtl
    run = along_fins * fins.length + (1 - along_fins) * fins.width
    plate = k / run * correlations.nusselt_forced_plate(reynolds=speed * run / nu, prandtl=pr).value
    gap = fins.mean_gap
    reynolds = channel_speed(fins, air, speed * along_fins) * gap**2 / (nu * fins.length)
    inside = correlations.nusselt_forced_channel(channel_reynolds=reynolds, prandtl=pr).value
    # Even closed to the stream, the channels' open side loses what a flat face would.
    return Conductances(
        np.maximum(k / gap * inside * fins.channel_area, plate * fins.opening_area),
        plate * fins.outer_area,
        plate * fins.footprint * exposed_back,
    )
