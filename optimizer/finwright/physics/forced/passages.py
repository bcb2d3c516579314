"""The pressure that air needs to pass through a sink, and the heat that it takes there."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.physics.air import Air

LAMINAR, _TURBULENT, _LEAST_TURBULENT = 2300.0, 1e4, 500.0  # Reynolds numbers
# In pin sizes. The data of tube banks end at the first pitch, and from the second pins stand alone.
_DENSE_PITCH, _SPARSE_PITCH = 3.0, 6.0
_WAKE_LENGTH = 2.0  # the gap, in pin sizes, at which a pin is half out of the wake before it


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
        return self.to_inlet(air, speed, self.film(air, speed) * self.wetted)

    def to_inlet(self, air: Air, speed: Array, local: Array) -> Array:
        """Refer a conductance to the air that enters, instead of the air beside the surface."""
        carried = air.density * air.specific_heat * speed * self.opening
        return -carried * np.expm1(-local / (carried + 1e-200))


@dataclass(frozen=True)
class Channels(Passage):
    """Rectangular ducts.

    Laminar friction is that of Muzychka and Yovanovich (2009), and heat that of Teertstra et al.
    (2000). From Re 2300 to 10⁴ the heat goes over to that of Gnielinski (1976), whose entrance
    factor holds for ducts that are longer than wide. A wider duct is taken to be as wide as it is
    long, which is our own rule. Its walls then lose about what flat plates do.
    """

    gap: Array
    height: Array

    @cached_property
    def diameter(self) -> Array:
        return 2 * self.gap * self.height / (self.gap + self.height)

    def reynolds(self, air: Air, speed: Array) -> Array:
        return speed * self.diameter / air.kinematic_viscosity

    def friction(self, air: Air, speed: Array) -> Array:
        developing, developed = self._laminar
        reynolds = self.reynolds(air, speed) + 1e-12
        darcy = np.sqrt(developing * reynolds + developed) / reynolds
        if (reynolds > _LEAST_TURBULENT).any():
            turbulent = _darcy(np.maximum(reynolds, _LEAST_TURBULENT))
            darcy = np.maximum(darcy, turbulent * (reynolds > _LEAST_TURBULENT))
        return darcy * self.run / self.diameter

    def film(self, air: Air, speed: Array) -> Array:
        diameter, prandtl = np.minimum(self.diameter, self.run), air.prandtl
        reynolds = speed * diameter / air.kinematic_viscosity
        slow = np.minimum(speed, LAMINAR * air.kinematic_viscosity / diameter) + 1e-12
        slender = slow * self.gap**2 / (air.kinematic_viscosity * self.run)
        nusselt = correlations.nusselt_forced_channel(
            channel_reynolds=slender, prandtl=prandtl
        ).value
        # That relation refers to the inlet.
        carried = slender * prandtl / 2
        used = np.minimum(nusselt / carried, 1 - 1e-9)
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
        entrance = 1 + (diameter / self.run) ** (2 / 3)
        turbulent = developed * entrance * air.conductivity / diameter
        share = np.clip((reynolds - LAMINAR) / (_TURBULENT - LAMINAR), 0, 1)
        return laminar + share * np.maximum(turbulent - laminar, 0)

    @cached_property
    def _laminar(self) -> tuple[Array, Array]:
        """The square of Darcy's f·Re is the first of these times Re, plus the second."""
        aspect = np.minimum(self.gap / self.height, self.height / self.gap)
        ends = 1 - 192 * aspect / np.pi**5 * np.tanh(np.pi / (2 * aspect))
        # The source has Fanning's f, and Re on the root of the section.
        stretch = np.sqrt(self.gap * self.height) / self.diameter
        developing = (4 * 3.44) ** 2 * self.diameter / self.run
        return developing, (4 * 12) ** 2 / (aspect * ((1 + aspect) * ends * stretch) ** 2)


@dataclass(frozen=True)
class PinBank(Passage):
    """Round pins in line. No CFD backs it here, and square pins are taken as round.

    A dense bank follows Khan, Culham and Yovanovich (2005), for Re 40 to 1000 on the pin. Their
    friction factor for unequal pitches is left out, as it leads away from Zukauskas's charts.

    In a sparse bank each pin is a cylinder of Churchill and Bernstein (1977), and the base is a
    flat plate. A pin in a wake loses less, so that touching pins lose about what a plate fin
    does. That rule is ours, and so is the blend between pitches of 3 and 6 pin sizes.

    The pitches `along` and `across` are in pin sizes. `floor_share` is the base's part of `wetted`.
    """

    size: Array
    height: Array
    along: Array
    across: Array
    rows_per_metre: Array
    floor_share: Array

    def friction(self, air: Air, speed: Array) -> Array:
        viscous_length = air.kinematic_viscosity / (speed + 1e-12)
        of_row = 0.233 + 45.78 * viscous_length / (self._gap_term * self.size)
        # The base and the duct hold the air back as two parallel plates do.
        of_walls = 24 * viscous_length / self.height**2
        return self.run * (self.rows_per_metre * of_row + self.sparseness * of_walls)

    def film(self, air: Air, speed: Array) -> Array:
        dense = self.dense_film(air, speed)
        if not self.sparseness.any():
            return dense
        reynolds = speed * self.run / air.kinematic_viscosity
        plate = correlations.nusselt_forced_plate(reynolds=reynolds, prandtl=air.prandtl).value
        of_floor = self.floor_share * plate * air.conductivity / self.run
        of_pins = (1 - self.floor_share) * self.sparse_pin_film(air, speed)
        return dense + self.sparseness * (of_floor + of_pins - dense)

    def dense_film(self, air: Air, speed: Array) -> Array:
        """Give the film coefficient of a dense bank, whose eddies cool the base as well."""
        along, across = np.minimum(self.along, _DENSE_PITCH), np.minimum(self.across, _DENSE_PITCH)
        shape = (0.2 + np.exp(-0.55 * along)) * across**0.285 * along**0.212
        reynolds = speed * self.size / air.kinematic_viscosity
        return shape * np.sqrt(reynolds) * np.cbrt(air.prandtl) * air.conductivity / self.size

    def sparse_pin_film(self, air: Air, speed: Array) -> Array:
        """Give the mean film coefficient of the pins in a sparse bank."""
        reynolds = speed * self.size / air.kinematic_viscosity
        alone = correlations.nusselt_forced_cylinder(reynolds=reynolds, prandtl=air.prandtl).value
        # On touching pins one boundary layer grows, whose mean falls as the root of its length.
        if_touching = 1 / np.sqrt(np.maximum(self.run * self.rows_per_metre, 1))
        exposed = (self.along - 1) / (self.along - 1 + _WAKE_LENGTH)
        return alone * (if_touching + (1 - if_touching) * exposed) * air.conductivity / self.size

    @cached_property
    def sparseness(self) -> Array:
        """It is 0 for a dense bank, and rises smoothly to 1 where the pins stand alone."""
        pitch = np.maximum(self.along, self.across)
        share = np.clip((pitch - _DENSE_PITCH) / (_SPARSE_PITCH - _DENSE_PITCH), 0, 1)
        return share * share * (3 - 2 * share)

    @cached_property
    def _gap_term(self) -> Array:
        return (self.across - 1) ** 1.1


def _darcy(reynolds: Array) -> Array:
    """Petukhov's friction factor of a smooth duct."""
    return 1 / (0.79 * np.log(reynolds) - 1.64) ** 2
