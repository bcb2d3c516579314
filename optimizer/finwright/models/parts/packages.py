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
from finwright.physics.air import film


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
PACKAGE_ALIASES = {
    "TO-263": "D2PAK", "DDPAK": "D2PAK", "TO-252": "DPAK", "TO-261": "SOT-223", "TO-236": "SOT-23",
    "TO-220AB": "TO-220", "TO-225": "TO-126", "SO-8-EP": "SOIC-8-EP", "HSOIC-8": "SOIC-8-EP",
}  # fmt: skip
_METAL, _MOULDING = 3.4e6, 1.6e6  # J/(m³·K)
OWN_ERROR = 0.2  # of what a package loses by itself: judgement, since the makes differ that much


@dataclass(frozen=True)
class Body:
    """The package of each design, in SI."""

    names: Choice

    def value(self, name: str) -> Array:
        return self.names.lookup(lambda each: getattr(PACKAGES[each], name))

    def sides(self, name: str) -> list[Array]:
        count = len(getattr(PACKAGES["TO-220"], name))
        return [self._side(name, axis) for axis in range(count)]

    @property
    def footprint(self) -> Array:
        length, width, _ = self.sides("body")
        return length * width

    @property
    def edges(self) -> Array:
        """The area of its four narrow sides."""
        length, width, height = self.sides("body")
        return 2 * (length + width) * height

    @property
    def capacity(self) -> Array:
        """Of its tab and its moulding [J/K]."""
        length, width = self.sides("contact")
        metal = length * width * self.value("tab") * 1e-3
        return _METAL * metal + _MOULDING * (self.footprint * self.sides("body")[2] - metal)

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
        """Convection is that of a sphere of equal area, which holds for compact bodies.

        On a board, its top and its leads are counted with the board, and only its sides are added.
        """
        whole = 2 * self.footprint + self.edges
        area, diameter = self.edges if on_board else whole, np.sqrt(whole / np.pi)
        speed = environment.air_speed if air == AMBIENT else np.zeros(1)
        black_area, leads = area * self.value("emissivity"), (not on_board) / self.value("leads")

        def convection(state: State) -> Array:
            around, rise = (
                film(state[node], state[air], environment.pressure),
                state[node] - state[air],
            )
            rayleigh, prandtl = around.rayleigh(rise, diameter), around.prandtl
            nusselt = correlations.nusselt_sphere(rayleigh=rayleigh, prandtl=prandtl).value
            if speed.any():
                reynolds = speed * diameter / around.kinematic_viscosity
                forced = correlations.nusselt_forced_sphere(
                    reynolds=reynolds, prandtl=prandtl
                ).value
                added = correlations.nusselt_mixed(forced=forced - 2, natural=nusselt - 2).value
                nusselt = 2 + added  # both relations hold the 2 of conduction into still air
            return nusselt * around.conductivity / diameter * area + leads

        def radiation(state: State) -> Array:
            return black_area * black_body_coefficient(state[node], state[radiant])

        return [
            Term(f"{prefix}_convection", node, air, "convection", convection),
            Term(f"{prefix}_radiation", node, radiant, "radiation", radiation),
        ]

    def _side(self, name: str, axis: int) -> Array:
        return self.names.lookup(lambda each: getattr(PACKAGES[each], name)[axis] * 1e-3)
