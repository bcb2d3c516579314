"""Natural convection from the envelope of a sink, taken as a solid block.

`buoyancy` is the Rayleigh number per cubic metre. A laminar boundary layer over a length x has
h/k = C (buoyancy/x)^¼, with C = Nu/Ra^¼. A face's "coefficient" is its C/x^¼.
"""

from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.plate_fins.fitted import CONSTANTS

# Laminar Nu/Ra^¼ of a lone plate in air.
UPRIGHT = 0.515  # on its height, for Ra up to 10⁹ (Churchill and Chu 1975)
UPWARD = 0.54  # on area/perimeter, for Ra of 10⁴ to 10⁷ (McAdams 1954)
DOWNWARD = 0.27  # on area/perimeter, for Ra of 10⁵ to 10¹⁰ (McAdams 1954)
# The Rayleigh numbers at which those laws cross the turbulent ones.
_UPRIGHT_TRANSITION = 2.4e8  # with Nu = 0.103 Ra^⅓ (Raithby and Hollands 1998)
_UPWARD_TRANSITION = 4.7e6  # with Nu = 0.15 Ra^⅓


def root4(x: Array) -> Array:
    """Return the fourth root. Two square roots are quicker than one power."""
    return np.sqrt(np.sqrt(x))


def area_over_perimeter(a: Array, b: Array) -> Array:
    """Return the length scale of a level a × b rectangle."""
    return 0.5 * a * b / (a + b)


class Face(NamedTuple):
    """One face of the envelope. Its h/k is `coefficient` times `buoyancy_factor(buoyancy)`."""

    coefficient: Array
    inverse_transition: Array
    """One over the buoyancy at which the boundary layer turns turbulent."""

    def buoyancy_factor(self, buoyancy: Array) -> Array:
        """Return buoyancy^¼, turning smoothly into the turbulent cube root. The blend is ours."""
        return root4(buoyancy * np.cbrt(1 + buoyancy * self.inverse_transition))


class Envelope:
    """A cuboid of this `height`, whose top and bottom have the two sides in `plan`.

    The air passes the bottom, the sides and the top in turn, and reaches each one warmer. A face
    with nothing before it, as on a thin plate, follows its published law.
    """

    def __init__(self, height: Array, plan: tuple[Array, Array], hot_bottom: bool = True) -> None:
        self._height = height
        self._plan_scale = area_over_perimeter(*plan)
        self.level_factor = 1 / root4(self._plan_scale)  # the 1/x^¼ of the top and the bottom

        layer_length = height
        if hot_bottom:  # the layer on the sides has already begun under the bottom
            layer_length = height + CONSTANTS["bottom_preheat_length"] * self._plan_scale
        height_cubed = height * height * height
        self.side = Face(UPRIGHT / root4(layer_length), height_cubed / _UPRIGHT_TRANSITION)
        # The layer under a hot face is stable, so it stays laminar.
        self.bottom = Face(DOWNWARD * self.level_factor, np.zeros(1))

    def top(self, side_height: Array) -> Face:
        """Return the top face, which lies in the wake of hot sides of this height."""
        scale = self._plan_scale
        wake = CONSTANTS["top.wake_length"] * side_height
        nusselt = (UPWARD * scale + CONSTANTS["top.wake_nusselt"] * wake) / (scale + wake)
        return Face(nusselt * self.level_factor, scale * scale * scale / _UPWARD_TRANSITION)

    @property
    def mean_level_coefficient(self) -> Array:
        """The mean of the top's and the bottom's coefficient."""
        return 0.5 * (self.top(self._height).coefficient + self.bottom.coefficient)
