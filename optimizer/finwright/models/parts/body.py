"""The body of a package: its size, its heat capacity, and the heat that it loses by itself."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.correlations.definitions import black_body_coefficient
from finwright.models.core.section import Choice
from finwright.models.core.terms import State, Term
from finwright.models.parts.packages import PACKAGES
from finwright.models.parts.surroundings import Surroundings

_METAL = 3.4e6  # J/(m³·K), of copper
_MOULDING = 1.6e6  # J/(m³·K), of filled epoxy
OWN_ERROR = 0.2  # of what a package loses by itself: judgement, since the makes differ that much


class Seating(NamedTuple):
    """How many of a body's two large faces lose heat by themselves, and whether its leads do."""

    open_faces: int
    has_leads: bool


FREE = Seating(2, has_leads=True)
BOLTED = Seating(1, has_leads=True)
SOLDERED = Seating(0, has_leads=False)  # its top and its leads are counted with the board


@dataclass(frozen=True)
class Body:
    """The package of each design, in SI."""

    names: Choice

    def value(self, name: str) -> Array:
        """Give one field of `Package`, in the unit that it has there."""
        return self.names.lookup(lambda each: getattr(PACKAGES[each], name))

    @cached_property
    def contact(self) -> tuple[Array, Array]:
        return self._side("contact", 0), self._side("contact", 1)

    @cached_property
    def size(self) -> tuple[Array, Array, Array]:
        return self._side("body", 0), self._side("body", 1), self._side("body", 2)

    @cached_property
    def footprint(self) -> Array:
        length, width, _ = self.size
        return length * width

    @property
    def capacity(self) -> Array:
        """The heat capacity of its tab and its moulding [J/K]."""
        length, width = self.contact
        metal = length * width * self.value("tab") * 1e-3
        return _METAL * metal + _MOULDING * (self.footprint * self.size[2] - metal)

    def terms(self, node: str, prefix: str, around: Surroundings, seating: Seating) -> list[Term]:
        """Give its own loss. It convects as a sphere of equal area, as compact bodies do."""
        length, width, height = self.size
        edges = 2 * (length + width) * height
        diameter = np.sqrt((2 * self.footprint + edges) / np.pi)
        area = seating.open_faces * self.footprint + edges
        black_area, speed = area * self.value("emissivity"), around.speed
        is_in_stream = speed.any()
        leads = 1 / self.value("leads") if seating.has_leads else 0.0

        def convection(state: State) -> Array:
            air = state.once(around.film, node)
            rayleigh = air.rayleigh(state[node] - state[around.air], diameter)
            nusselt = correlations.nusselt_sphere(rayleigh=rayleigh, prandtl=air.prandtl).value
            if is_in_stream:
                reynolds = speed * diameter / air.kinematic_viscosity
                forced = correlations.nusselt_forced_sphere(reynolds=reynolds, prandtl=air.prandtl)
                # Both relations hold the 2 of conduction into still air.
                added = correlations.nusselt_mixed(forced=forced.value - 2, natural=nusselt - 2)
                nusselt = 2 + added.value
            return nusselt * air.conductivity / diameter * area + leads

        def radiation(state: State) -> Array:
            return black_area * black_body_coefficient(state[node], state[around.radiant])

        return [
            Term(
                f"{prefix}_convection", node, around.air, "convection", convection, error=OWN_ERROR
            ),
            Term(
                f"{prefix}_radiation", node, around.radiant, "radiation", radiation, error=OWN_ERROR
            ),
        ]

    def _side(self, name: str, axis: int) -> Array:
        return self.names.lookup(lambda each: getattr(PACKAGES[each], name)[axis] * 1e-3)
