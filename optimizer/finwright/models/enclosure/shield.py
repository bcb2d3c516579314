"""A sun shield: a thin sheet outside one wall, with open edges."""

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.models.core.likely_error import SUN_ERROR
from finwright.models.core.solids import Block, Matter
from finwright.models.core.terms import AMBIENT, SKY, SURROUNDINGS, State, Term
from finwright.models.enclosure.accuracy import UNSIMULATED_TERM_ERROR
from finwright.models.enclosure.panel import Shield
from finwright.models.enclosure.site import Site
from finwright.models.enclosure.terms import radiation_term
from finwright.physics.air import Air, film
from finwright.physics.box.convection import plate_coefficient, stream_coefficient
from finwright.physics.clearance import fitted
from finwright.physics.clearance.hindrance import Surrounded
from finwright.physics.radiation import parallel_view_factor

# It is simulated and drawn as 1 mm of aluminium. Its mass and its heat capacity are left out.
_THICKNESS, _CONDUCTIVITY = 1e-3, 200.0
# For a wall that faces up, sideways or down: the side of a sink that is up while its back does so.
_UPPER_SIDE = {1: "back", 0: "top", -1: "front"}


class SunShield:
    """It shades the node `behind`, takes its radiation, and hinders the air in the gap."""

    def __init__(self, site: Site, wall: str, shield: Shield, behind: str) -> None:
        self.node, self._behind = f"{wall}_shield", behind
        self._site, self._wall, self._shield = site, wall, shield
        self._face = face = site.box.outside.faces[wall]
        self.covered = parallel_view_factor(face.length, face.width, shield.gap)
        size = (face.length, face.width, face.body_height)
        if face.facing == 0:
            size = (face.body_height, face.area / face.body_height, face.body_height)
        self._gap = Surrounded(size, np.zeros(1), size[0], {"back": shield.gap}, fitted.CONSTANTS)

    @property
    def sunlit_area(self) -> Array:
        return self._shield.absorptance * self._face.area

    def openness(self, air: Air, rise: Array) -> Array:
        """Give the share of its convection that a face in the gap keeps."""
        buoyancy = air.buoyancy * abs(rise) + 1e-12
        return self._gap.convection(_UPPER_SIDE[self._face.facing], buoyancy, np.zeros(1)).back

    def terms(self, radiating_behind: Array) -> list[Term]:
        """`radiating_behind` is the black area of the wall that it covers."""
        node, area, emissivity = self.node, self._face.area, self._shield.emissivity
        error = self._site.error + UNSIMULATED_TERM_ERROR
        behind = np.minimum(radiating_behind / area, 1)
        exchange = correlations.exchange_emissivity(
            inner=behind, outer=emissivity, area_ratio=np.ones(1)
        )
        has_sky = self._site.environment.sky is not None
        to_sky = (1 + self._face.facing) / 2 if has_sky else 0
        to_room = 2 - to_sky - self.covered
        terms = [
            Term(f"{node}_convection", node, AMBIENT, "convection", self._convection, error=error),
            Term(f"{node}_gap", self._behind, node, "conduction", self._across, error=error),
            radiation_term(
                f"{node}_gap_radiation", self._behind, node, exchange * self.covered * area, error
            ),
            radiation_term(
                f"{node}_radiation", node, SURROUNDINGS, to_room * emissivity * area, error
            ),
        ]
        if to_sky:
            black_area = to_sky * emissivity * area
            terms.append(radiation_term(f"{node}_sky", node, SKY, black_area, error + SUN_ERROR))
        return terms

    def solid(self, fin_height: Array | float) -> Block:
        start = fin_height + self._shield.gap
        region = self._site.box.layer(self._wall, start, start + _THICKNESS)
        sheet = Matter(_CONDUCTIVITY, self._shield.emissivity)
        return Block("shield", "metal", region, sheet, self.node)

    def _convection(self, state: State) -> Array:
        """Both its faces are lone plates, but the wall hinders the inner one."""
        environment, face = self._site.environment, self._face
        air = film(state[self.node], state[AMBIENT], environment.pressure)
        rise = state[self.node] - state[AMBIENT]
        outer, inner = plate_coefficient(face, air, rise), plate_coefficient(face, air, -rise)
        if environment.air_speed.any():
            forced = stream_coefficient(air, environment.air_speed, np.sqrt(face.area))
            outer = correlations.nusselt_mixed(forced=forced, natural=outer).value
            inner = correlations.nusselt_mixed(forced=forced, natural=inner).value
        return (outer + inner * self.openness(air, rise)) * face.area

    def _across(self, state: State) -> Array:
        """Where the air in the gap stands still, it conducts."""
        air = film(state[self._behind], state[self.node], self._site.environment.pressure)
        is_still = 1 - self.openness(air, state[self._behind] - state[AMBIENT])
        return is_still * air.conductivity * self._face.area / self._shield.gap
