"""The air that buoyancy moves through a ducted sink and its stopped fan.

The weight of the warm air balances the losses of the passage, as in a chimney. The form is ours,
no CFD backs it, and it is meant for laminar flow at rises up to about 150 K. SI units.
"""

import numpy as np

from finwright.arrays import Array
from finwright.physics.air import Air
from finwright.physics.constants import GRAVITY
from finwright.physics.forced.passages import Passage

# In dynamic pressures on the fan's frame. It is that of a grille which is about 45 % open.
STOPPED_FAN_LOSS = 6.0
# In a level duct, air enters by the lower half of each end and leaves by the upper half. The
# exchange through one opening is 0.2 A √(g' H), which this share of H gives as a chimney's height.
_LEVEL_HEAD = 0.1
_CREEPING_SPEED = 1e-4  # m/s
_USUAL_SPEED = 0.2  # m/s; the film and the inertial loss are those at this speed


def chimney_height(length: Array, opening_height: Array, upright: Array) -> Array:
    """Give the height of warm air that drives a duct. `upright` is the cosine of its tilt."""
    return length * upright + _LEVEL_HEAD * opening_height * (1 - upright)


class Draught:
    """`inlet` is the air that enters, and `loss` is in dynamic pressures, without friction."""

    def __init__(self, inlet: Air, passage: Passage, height: Array, loss: Array) -> None:
        creeping, usual = np.array([_CREEPING_SPEED]), np.array([_USUAL_SPEED])
        viscous = creeping * passage.friction(inlet, creeping)  # m/s
        inertial = loss + np.maximum(passage.friction(inlet, usual) - viscous / usual, 0)
        # The speed V solves V² + 2 V × drag × ν = lift × ΔT/T.
        self._drag = viscous / (2 * inertial * inlet.kinematic_viscosity)
        self._lift = 2 * GRAVITY * height / inertial
        self._carried = inlet.density * inlet.specific_heat * passage.opening  # W/K per m/s
        self._film = passage.film(inlet, usual) * passage.wetted  # W/K
        self._opening = passage.opening

    def flow(self, air: Air, rise: Array) -> tuple[Array, Array]:
        """Give the volume flow [m³/s] and the conductance to the inlet air [W/K].

        `air` is at the film temperature. The conductance never exceeds what the flow can carry.
        """
        difference = abs(rise) + 1e-9
        lift = self._lift * difference / (air.temperature + 0.5 * difference)
        drag = self._drag * air.kinematic_viscosity
        if_fully_warmed = lift / (drag + np.sqrt(drag * drag + lift))
        # Air that passes quickly warms less. Where friction limits the flow, the square of the
        # speed then falls as the number of transfer units does. Where inertia does, it falls less.
        warming = self._film / (self._film + 2 * self._carried * if_fully_warmed)
        speed = if_fully_warmed * np.sqrt(warming)
        carried = self._carried * speed
        return speed * self._opening, carried * (1 - np.exp(-self._film / carried))
