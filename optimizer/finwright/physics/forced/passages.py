"""The pressure that air needs to pass through a sink, and the heat that it takes there."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.physics.air import Air

LAMINAR, _TURBULENT, _LEAST_TURBULENT = 2300.0, 1e4, 500.0  # Reynolds numbers


@dataclass(frozen=True)
class Passage(ABC):
    """`opening` is the free section, and `open_share` its share of the face."""

    opening: Array
    open_share: Array
    wetted: Array
    run: Array

    @abstractmethod
    def friction(self, air: Air, speed: Array) -> Array:
        """The loss along the run, in dynamic pressures at the speed in the opening."""

    @abstractmethod
    def film(self, air: Air, speed: Array) -> Array:
        """The film coefficient, referred to the air beside the surface [W/(m²·K)]."""

    @property
    def contraction(self) -> Array:
        return 0.42 * (1 - self.open_share**2)

    def conductance(self, air: Air, speed: Array) -> Array:
        """From the surface to the air that enters. It never exceeds what that air can carry."""
        carried = air.density * air.specific_heat * speed * self.opening
        return -carried * np.expm1(-self.film(air, speed) * self.wetted / (carried + 1e-300))


@dataclass(frozen=True)
class Channels(Passage):
    """Rectangular ducts.

    Laminar friction is that of Muzychka and Yovanovich (2009), and heat that of Teertstra et al.
    (2000). From Re 2300 to 10⁴ the heat goes over to that of Gnielinski (1976).
    """

    gap: Array
    height: Array

    @cached_property
    def diameter(self) -> Array:
        return 2 * self.gap * self.height / (self.gap + self.height)

    def reynolds(self, air: Air, speed: Array) -> Array:
        return speed * self.diameter / air.kinematic_viscosity

    def friction(self, air: Air, speed: Array) -> Array:
        root, developed = self._laminar
        on_root = speed * root / air.kinematic_viscosity + 1e-12
        darcy = 4 * np.sqrt(3.44**2 * on_root * root / self.run + developed) / on_root
        if ((reynolds := self.reynolds(air, speed)) > _LEAST_TURBULENT).any():
            turbulent = _darcy(np.maximum(reynolds, _LEAST_TURBULENT)) * (
                reynolds > _LEAST_TURBULENT
            )
            darcy = np.maximum(darcy, turbulent)
        return darcy * self.run / self.diameter

    def film(self, air: Air, speed: Array) -> Array:
        reynolds, prandtl = self.reynolds(air, speed), air.prandtl
        slow = np.minimum(speed, LAMINAR * air.kinematic_viscosity / self.diameter) + 1e-12
        slender = slow * self.gap**2 / (air.kinematic_viscosity * self.run)
        nusselt = correlations.nusselt_forced_channel(
            channel_reynolds=slender, prandtl=prandtl
        ).value
        # That relation refers to the inlet.
        carried, used = (
            slender * prandtl / 2,
            np.minimum(2 * nusselt / (slender * prandtl), 1 - 1e-9),
        )
        laminar = -carried * np.log1p(-used) * air.conductivity / self.gap
        if not (reynolds > LAMINAR).any():
            return laminar
        fast = np.maximum(reynolds, _TURBULENT)
        eighth = _darcy(fast) / 8
        developed = (
            eighth
            * (fast - 1000)
            * prandtl
            / (1 + 12.7 * np.sqrt(eighth) * (prandtl ** (2 / 3) - 1))
        )
        turbulent = (
            developed
            * (1 + (self.diameter / self.run) ** (2 / 3))
            * air.conductivity
            / self.diameter
        )
        share = np.clip((reynolds - LAMINAR) / (_TURBULENT - LAMINAR), 0, 1)
        return laminar + share * np.maximum(turbulent - laminar, 0)

    @cached_property
    def _laminar(self) -> tuple[Array, Array]:
        """The root of the section, and the square of f·Re of developed flow on it."""
        aspect = np.minimum(self.gap / self.height, self.height / self.gap)
        ends = 1 - 192 * aspect / np.pi**5 * np.tanh(np.pi / (2 * aspect))
        return np.sqrt(self.gap * self.height), 144 / (aspect * ((1 + aspect) * ends) ** 2)


@dataclass(frozen=True)
class PinBank(Passage):
    """Round pins in line, after Khan, Culham and Yovanovich (2005); Re 40 to 1000 on the pin.

    The pitches are in pin sizes. No CFD backs it here, and square pins are taken as round.
    Their friction factor for unequal pitches is left out, as it leads away from Zukauskas's charts.
    """

    size: Array
    along: Array
    across: Array

    def friction(self, air: Air, speed: Array) -> Array:
        reynolds = speed * self.size / air.kinematic_viscosity + 1e-12
        return self.run / (self.along * self.size) * (0.233 + 45.78 / (self._gap_term * reynolds))

    def film(self, air: Air, speed: Array) -> Array:
        shape = (0.2 + np.exp(-0.55 * self.along)) * self.across**0.285 * self.along**0.212
        nusselt = (
            shape * np.sqrt(speed * self.size / air.kinematic_viscosity) * np.cbrt(air.prandtl)
        )
        return nusselt * air.conductivity / self.size

    @cached_property
    def _gap_term(self) -> Array:
        return (self.across - 1) ** 1.1


def _darcy(reynolds: Array) -> Array:
    """Petukhov's friction factor of a smooth duct."""
    return 1 / (0.79 * np.log(reynolds) - 1.64) ** 2
