"""Natural convection from a plate-fin array in any orientation."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics import fin_convection_limits as limits
from finwright.physics.air import Air
from finwright.physics.fin_convection_fit import CONSTANTS
from finwright.physics.fin_convection_limits import TINY, Constants, Limits, Shape, root4
from finwright.physics.fin_geometry import FinArray


class Conductances(NamedTuple):
    """Of an isothermal sink, referred to ambient air. W/K."""

    channels: Array
    outer: Array
    back: Array


class FinConvection:
    """Tilt is in degrees: 0 vertical, +90 fins up, −90 fins down."""

    def __init__(
        self,
        fins: FinArray,
        *,
        tilt: Array,
        sideways: bool,
        exposed_back: bool,
        constants: Mapping[str, Constants] = CONSTANTS,
    ) -> None:
        self._fins, self._shape = fins, Shape(fins)
        self._tilt, self._sideways, self._exposed_back = tilt, sideways, exposed_back
        self._constants = constants
        self._hot = self._limits(tilt)

    @cached_property
    def _cold(self) -> Limits:
        return self._limits(-self._tilt)

    def _limits(self, tilt: Array) -> Limits:
        shape, c = self._shape, self._constants
        if self._sideways:
            return limits.sideways(shape, c["sideways"])
        if np.all(tilt == 0):
            return limits.vertical(shape, c["vertical"])
        up, down = (
            limits.fins_up(shape, c["horizontal_up"]),
            limits.fins_down(shape, c["horizontal_down"]),
        )
        flat = [np.where(tilt > 0, a, b) for a, b in zip(up, down, strict=True)]
        share = np.sin(np.radians(tilt)) ** 2
        upright = limits.vertical(shape, c["vertical"])
        return Limits(
            *(
                np.sqrt((1 - share) * a * a + share * b * b)
                for a, b in zip(upright, flat, strict=True)
            )
        )

    def conductances(self, air: Air, rise: Array) -> Conductances:
        """With `air` at the film temperature."""
        m = self._hot
        if np.any(rise < 0):
            m = Limits(*(np.where(rise < 0, a, b) for a, b in zip(self._cold, m, strict=True)))
        ra = air.buoyancy * np.abs(rise) + TINY
        layer = root4(ra * np.cbrt(1 + ra * m.turbulence))
        viscous, inertial = m.viscous * ra, m.inertial * np.sqrt(ra)
        supply = m.leak * layer + viscous * inertial / (viscous + inertial)
        walls = m.walls_still + m.walls * layer
        fed = supply / np.sqrt(supply * supply + walls * walls)
        channels = m.front_still + m.front * layer + fed * walls
        outer = m.outer_still + (m.outer + fed * m.outer_drawn) * layer
        back = np.zeros(1)
        if self._exposed_back:
            back = m.front_still + m.front * layer
        k = air.conductivity
        return Conductances(k * channels, k * outer, k * back)

    def relative_error(self, air: Air, rise: Array) -> Array:
        """The share of the convective heat that covers 90 % of cross-validated cases."""
        return np.full(1, 0.07)

    def ranges(self, air: Air, rise: Array) -> list[tuple[str, Array, float, float]]:
        """Each quantity in words, its values, and the lowest and highest validated."""
        return [("length [mm]", 1e3 * self._fins.length, 15.0, 350.0)]


class TextbookConvection(FinConvection):
    """Bar-Cohen–Rohsenow channels and isolated outer faces, whatever the orientation."""

    def conductances(self, air: Air, rise: Array) -> Conductances:
        s, k = self._shape, air.conductivity
        ra = air.buoyancy * np.abs(rise) + TINY
        elenbaas = ra * s.gap**4 / s.length
        channel = k / s.gap / np.sqrt(576 / elenbaas**2 + 2.873 / np.sqrt(elenbaas))
        plate = k * (0.68 + 0.515 * root4(ra * s.length**3)) / s.length
        return Conductances(
            channel * (s.walls + s.footprint - s.tips),
            plate * (s.tips + s.sides + s.ends),
            plate * s.footprint * self._exposed_back,
        )
