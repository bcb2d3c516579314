"""Forced convection from a plate-fin sink in an open stream, which is free to bypass the fins.

The stream's dynamic pressure drives the channels, against the losses of Culham and Muzychka
(2001); their heat follows Teertstra et al. (2000), and the outside is a flat plate. The way these
are joined is ours, and no CFD backs it. It holds for laminar channels, with Re* of 0.26 to 175.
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
    """Return the mean speed between the fins, of a stream that comes along them at `approach`."""
    gap, height = fins.mean_gap, np.maximum(fins.fin_height, 1e-9)
    diameter = 2 * gap * height / (gap + height)
    aspect = np.minimum(gap, height) / np.maximum(gap, height)
    friction = np.polynomial.polynomial.polyval(aspect, _FRICTION)
    viscous = 2 * friction * air.kinematic_viscosity * fins.length / diameter**2
    open_share = 1 - fins.fin_count * fins.mean_thickness / fins.width
    contraction_loss = 0.42 * (1 - open_share**2)
    inertial = 1 + _ENTRANCE_LOSS + contraction_loss
    # This is the root of: inertial × speed² + 2 × viscous × speed = approach².
    return approach**2 / (viscous + np.sqrt(viscous**2 + inertial * approach**2))


def forced_conductances(
    fins: FinArray, air: Air, *, speed: Array, along_fins: Array, exposed_back: bool
) -> Conductances:
    """Return the sink's conductances in a stream of this `speed`.

    `along_fins` is the share of the speed that runs along the channels, from 0 to 1.
    """
    viscosity, gap = air.kinematic_viscosity, fins.mean_gap
    run = along_fins * fins.length + (1 - along_fins) * fins.width
    plate = correlations.nusselt_forced_plate(reynolds=speed * run / viscosity, prandtl=air.prandtl)
    h_plate = air.conductivity / run * plate.value

    reynolds = channel_speed(fins, air, speed * along_fins) * gap**2 / (viscosity * fins.length)
    channel = correlations.nusselt_forced_channel(channel_reynolds=reynolds, prandtl=air.prandtl)
    h_channel = air.conductivity / gap * channel.value
    return Conductances(
        # Even closed to the stream, the channels' open side loses what a flat face would.
        channels=np.maximum(h_channel * fins.channel_area, h_plate * fins.opening_area),
        outer=h_plate * fins.outer_area,
        back=h_plate * fins.footprint * exposed_back,
    )
