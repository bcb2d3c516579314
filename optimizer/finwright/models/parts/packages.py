"""Packages as bodies: their sizes, and the heat that they lose by themselves."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.correlations.definitions import black_body_coefficient
from finwright.models.core.section import Choice
from finwright.models.core.terms import AMBIENT, SURROUNDINGS, State, Term
from finwright.models.parts.environment import Environment
from finwright.models.parts.package_names import package_aliases
from finwright.physics.air import Air, film


class Package(NamedTuple):
    """Typical values, in mm and K/W. `contact` is the metal that touches a sink or a pad.

    `span` is the length that it covers on a board, with its leads. `tab` is the thickness of that
    metal. `leads` is from the case to the air through the leads and their small solder pads; it is
    an estimate that gives a bare part the junction-to-ambient figure of usual data sheets.
    """

    contact: tuple[float, float]
    body: tuple[float, float, float]
    span: float
    tab: float
    emissivity: float
    leads: float
    junction_to_case: float
    surface_mount: bool = False


PACKAGES = {
    "TO-220": Package((13, 9), (15.6, 10, 3.2), 15.6, 1.3, 0.5, 140, 3),
    "TO-247": Package((16.5, 13.5), (21, 16, 5), 21, 2, 0.7, 120, 0.7),
    "TO-264": Package((20, 16), (26, 20, 5), 26, 2, 0.7, 120, 0.5),
    "TO-3": Package((24.5, 24.5), (27, 25, 8), 27, 1.5, 0.3, 200, 1.5),
    "TO-126": Package((7, 5), (11, 8, 2.7), 11, 0.5, 0.75, 220, 6),
    "TO-92": Package((2, 3.5), (4.8, 4.8, 3.7), 2.5, 0.1, 0.9, 250, 70),
    "D2PAK": Package((7, 8), (10, 10, 4.4), 15, 1.3, 0.7, 130, 2, True),
    "DPAK": Package((5.8, 6.4), (7, 6.5, 2.3), 10, 0.5, 0.7, 180, 4, True),
    "SOT-223": Package((2, 3.8), (3.5, 6.5, 1.6), 7, 0.25, 0.9, 200, 15, True),
    "SOT-23": Package((0.9, 1), (1.3, 2.9, 1), 2.4, 0.13, 0.9, 400, 100, True),
    "SOIC-8-EP": Package((2.3, 3), (3.9, 4.9, 1.5), 6, 0.2, 0.9, 160, 10, True),
    "QFN": Package((3.3, 3.3), (5, 5, 0.9), 5, 0.2, 0.9, 160, 5, True),
}
PACKAGE_ALIASES = package_aliases()
_METAL_HEAT_CAPACITY = 3.4e6  # J/(m³·K), of copper
_MOULDING_HEAT_CAPACITY = 1.6e6  # J/(m³·K), of filled epoxy
_STILL_SPHERE_NUSSELT = 2  # by conduction alone
OWN_ERROR = 0.2  # of what a package loses by itself: judgement, since the makes differ that much


@dataclass(frozen=True)
class Body:
    """The package of each design, in SI."""

    names: Choice

    def value(self, name: str) -> Array:
        """Look up a field of `Package` that is one number, in the unit that it is listed in."""
        return self.names.lookup(lambda each: getattr(PACKAGES[each], name))

    def sides(self, name: str) -> list[Array]:
        """Look up the sides of the `contact` or of the `body` [m]."""
        count = len(getattr(PACKAGES["TO-220"], name))
        return [self._side(name, axis) for axis in range(count)]

    @property
    def footprint(self) -> Array:
        """The area that the body covers [m²]."""
        length, width, _ = self.sides("body")
        return length * width

    @property
    def edges(self) -> Array:
        """The area of its four narrow sides [m²]."""
        length, width, height = self.sides("body")
        return 2 * (length + width) * height

    @property
    def capacity(self) -> Array:
        """The heat capacity of the tab and the moulding [J/K]."""
        length, width = self.sides("contact")
        _, _, height = self.sides("body")
        metal_volume = length * width * self.value("tab") * 1e-3
        moulding_volume = self.footprint * height - metal_volume
        return _METAL_HEAT_CAPACITY * metal_volume + _MOULDING_HEAT_CAPACITY * moulding_volume

    def terms(
        self,
        node: str,
        prefix: str,
        environment: Environment,
        *,
        on_board: bool = False,
        air: str = AMBIENT,
        radiant: str = SURROUNDINGS,
    ) -> list[Term]:
        """Return the convection and the radiation by which the package loses heat by itself.

        Convection is that of a sphere of equal area, which holds for compact bodies. On a board,
        the top and the leads are counted with the board, so only the narrow sides are added.
        """
        whole_area = 2 * self.footprint + self.edges
        diameter = np.sqrt(whole_area / np.pi)
        area = self.edges if on_board else whole_area
        lead_conductance = np.zeros(1) if on_board else 1 / self.value("leads")
        speed = environment.air_speed if air == AMBIENT else np.zeros(1)
        black_area = area * self.value("emissivity")

        def convection(state: State) -> Array:
            around = film(state[node], state[air], environment.pressure)
            nusselt = _sphere_nusselt(around, state[node] - state[air], speed, diameter)
            return nusselt * around.conductivity / diameter * area + lead_conductance

        def radiation(state: State) -> Array:
            return black_area * black_body_coefficient(state[node], state[radiant])

        return [
            Term(f"{prefix}_convection", node, air, "convection", convection),
            Term(f"{prefix}_radiation", node, radiant, "radiation", radiation),
        ]

    def _side(self, name: str, axis: int) -> Array:
        return self.names.lookup(lambda each: getattr(PACKAGES[each], name)[axis] * 1e-3)


def _sphere_nusselt(air: Air, rise: Array, speed: Array, diameter: Array) -> Array:
    """Return the Nusselt number of a warm sphere in still or moving air."""
    rayleigh = air.rayleigh(rise, diameter)
    natural = correlations.nusselt_sphere(rayleigh=rayleigh, prandtl=air.prandtl).value
    if not speed.any():
        return natural
    reynolds = speed * diameter / air.kinematic_viscosity
    forced = correlations.nusselt_forced_sphere(reynolds=reynolds, prandtl=air.prandtl).value
    # Both relations include conduction into still air, which must count only once.
    by_flow = correlations.nusselt_mixed(
        forced=forced - _STILL_SPHERE_NUSSELT, natural=natural - _STILL_SPHERE_NUSSELT
    )
    return _STILL_SPHERE_NUSSELT + by_flow.value
