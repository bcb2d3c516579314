"""A sink's envelope, cooled as if it were a solid block."""

from typing import NamedTuple

import numpy as np

from finwright.arrays import Array

# Laminar Nu/Ra^¼ in air. Upright faces are on their height (Churchill and Chu 1975), level ones on
# area/perimeter (McAdams 1954).
UPRIGHT, UPWARD, DOWNWARD = 0.515, 0.54, 0.27
# Where those laws cross the turbulent ones: 0.103 Ra^⅓ (Raithby and Hollands 1998) and 0.15 Ra^⅓.
_UPRIGHT_TRANSITION, _UPWARD_TRANSITION = 2.4e8, 4.7e6


def root4(x: Array) -> Array:
    return np.sqrt(np.sqrt(x))


def area_over_perimeter(a: Array, b: Array) -> Array:
    return 0.5 * a * b / (a + b)


class Face(NamedTuple):
    """h/k is `film` times `layer(buoyancy)`; buoyancy is the Rayleigh number per cubic metre."""

    film: Array
    turbulence: Array  # one over the buoyancy at transition

    def layer(self, buoyancy: Array) -> Array:
        """The quarter power, turning smoothly into a cube root. The blend is ours."""
        return root4(buoyancy * np.cbrt(1 + buoyancy * self.turbulence))


class Envelope:
    """A cuboid that is `run` high. Air passes its bottom, sides and top, and is ever warmer.

    A face with nothing before it, as on a thin plate, follows its published law. The bottom adds
    `approach` times its area/perimeter to the run of the sides. `wake` is how fast the sides' air
    smothers the top, and `smothered` the Nu/Ra^¼ that is then left.
    """

    def __init__(
        self,
        run: Array,
        across: tuple[Array, Array],
        approach: float,
        wake: float,
        smothered: float,
    ) -> None:
        self._run, self._wake, self._smothered = run, wake, smothered
        self._plan = area_over_perimeter(*across)
        self.rim = across[0] + across[1]  # half the edge that meets fresh air
        self.level = 1 / root4(self._plan)
        film = UPRIGHT / root4(run + approach * self._plan)
        self.side = Face(film, run * run * run / _UPRIGHT_TRANSITION)
        # The layer under a hot face is stable, so it stays laminar.
        self.bottom = Face(DOWNWARD * self.level, np.zeros(1))

    def top(self, above: Array) -> Face:
        """A top that has this height of hot sides below it."""
        plan, wake = self._plan, self._wake * above
        coefficient = (UPWARD * plan + self._smothered * wake) / (plan + wake)
        return Face(coefficient * self.level, plan * plan * plan / _UPWARD_TRANSITION)

    @property
    def caps(self) -> Array:
        """The mean film of the top and the bottom."""
        return 0.5 * (self.top(self._run).film + self.bottom.film)
