"""Conduction through and along the walls, and the hot spots of the sources bolted to them."""

from collections.abc import Sequence

import numpy as np

from finwright.arrays import Array
from finwright.models.core.steady import Balance, State, Term
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.inside import Inside
from finwright.models.enclosure.outside import Outside
from finwright.models.enclosure.terms import inner, shadow
from finwright.models.parts.sources import Source, spread
from finwright.physics.box.geometry import EDGES, WALLS, Gap, axes_of
from finwright.physics.conduction.sheet import corner_conductance, edge_dip, patch_conductance
from finwright.physics.conduction.spreading import Patch
from finwright.physics.plate_fins.geometry import bare_plate
from finwright.physics.radiation import parallel_view_factor


class Walls:
    def __init__(self, box: Box, inside: Inside, outside: Outside) -> None:
        self._box, self._inside, self._outside = box, inside, outside
        per_area = box.solid.conductivity / box.thickness
        self._through = {wall: per_area * face.area for wall, face in box.midway.faces.items()}

    def terms(self) -> list[Term]:
        box, size = self._box, self._box.midway.size
        gaps = box.board.gaps if box.board else {}
        terms = [self._shadow_term(wall, gap) for wall, gap in gaps.items()]
        for (first, second), axis in EDGES.items():
            spans = size[WALLS[second][0]], size[WALLS[first][0]]
            along = corner_conductance(box.sheet, size[axis], *spans)
            terms.append(_steady(_corner(first, second), inner(first), inner(second), along))
        return terms + [
            _steady(f"{wall}_wall", inner(wall), wall, self._through[wall]) for wall in box.exposed
        ]

    def hot_spots(
        self, wall: str, balance: Balance, sources: Sequence[Source], patches: dict[str, Patch]
    ) -> tuple[dict[str, Array], Array]:
        """Rises above the mean of a wall's inner face: under each source, and at the hottest."""
        box, state, face = self._box, balance.state, self._box.midway.faces[wall]
        plate = bare_plate(face.length, face.width, box.thickness)
        if box.fins and wall == box.finned:
            plate = box.fins
        h = self._outside.cooling(wall, state) / face.area + self._inside.coefficient(wall, state)
        rises, peak = spread(plate, box.solid.conductivity, h * plate.footprint, sources, patches)
        if not patches:
            return rises, peak
        # `spread` has insulated edges. Heat that leaves by them bows the wall as well.
        above_hottest = peak - np.maximum.reduce(np.broadcast_arrays(*rises.values()))
        for name, patch in patches.items():
            rises[name] = rises[name] - self._dip(wall, balance, h, patch)
        return rises, np.maximum.reduce(np.broadcast_arrays(*rises.values())) + above_hottest

    def _dip(self, wall: str, balance: Balance, h: Array, patch: Patch) -> Array:
        size, dip = self._box.midway.size, np.zeros(1)
        centre = dict(zip(axes_of(wall), (patch.along, patch.across), strict=True))
        for pair, edge in EDGES.items():
            if wall in pair:
                axis, end = WALLS[pair[pair[0] == wall]]
                leaving = balance.heat[_corner(*pair)] * (1 if pair[0] == wall else -1)
                distance = size[axis] / 2 - end * centre[axis]
                dip = dip + leaving * edge_dip(self._box.sheet, h, size[edge], size[axis], distance)
        return dip

    def _shadow_term(self, wall: str, gap: Gap) -> Term:
        """A wall that conducts poorly is hotter opposite the board than on average."""
        uncovered = 1 - parallel_view_factor(gap.face.length, gap.face.width, gap.distance)

        def conductance(state: State) -> Array:
            beyond, through = self._outside.cooling(wall, state), self._through[wall]
            outward = beyond * through / (beyond + through) / gap.wall.area
            h = outward + uncovered * self._inside.coefficient(wall, state)
            return patch_conductance(self._box.sheet, h, gap.shadow, gap.wall.area)

        return Term(f"{wall}_spreading", shadow(wall), inner(wall), "conduction", conductance)


def _corner(first: str, second: str) -> str:
    return f"{first}_to_{second}_conduction"


def _steady(name: str, source: str, target: str, conductance: Array) -> Term:
    return Term(name, source, target, "conduction", lambda _: conductance)
