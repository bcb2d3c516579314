"""Conduction through and along the walls, and the hot spots of the sources bolted to them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.models.core.terms import Slab, Spread, State, Term
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.inside import Inside
from finwright.models.enclosure.outside import Outside
from finwright.models.enclosure.terms import inner, shadow
from finwright.models.parts.mount import Mount
from finwright.models.parts.placement import place
from finwright.models.parts.sources import Source
from finwright.physics.box.geometry import EDGES, WALLS, Gap, axes_of
from finwright.physics.conduction.series import Patch
from finwright.physics.conduction.sheet import corner_conductance, edge_dip, patch_conductance
from finwright.physics.conduction.spreading import Plate, spreading
from finwright.physics.plate_fins.geometry import bare_plate
from finwright.physics.radiation import parallel_view_factor


class Walls:
    def __init__(self, box: Box, inside: Inside, outside: Outside) -> None:
        self._box, self._inside, self._outside = box, inside, outside
        per_area = box.solid.conductivity / box.thickness
        self._through = {wall: per_area * face.area for wall, face in box.midway.faces.items()}
        size = box.midway.size
        self._along = {
            (a, b): corner_conductance(box.sheet, size[axis], size[WALLS[b][0]], size[WALLS[a][0]])
            for (a, b), axis in EDGES.items()
        }

    def terms(self) -> list[Term]:
        box = self._box
        terms = [self._shadow_term(wall, gap) for wall, gap in box.facing.items()]
        for (first, second), along in self._along.items():
            name = f"{first}_to_{second}_conduction"
            terms.append(_steady(name, inner(first), inner(second), along))
        return terms + [
            replace(
                _steady(f"{wall}_wall", inner(wall), wall, self._through[wall]),
                slab=Slab(1 / self._through[wall], self._capacity(wall)),
            )
            for wall in box.exposed
        ]

    def capacities(self) -> dict[str, Array]:
        """A mounted wall has no outer face. Any other's capacity lies along its term."""
        mounted = self._box.mounted
        return {inner(mounted): self._capacity(mounted)} if mounted else {}

    def mount(self, wall: str, sources: Sequence[Source]) -> Mount:
        """Sources that are bolted to a wall's inner face."""
        box, face = self._box, self._box.midway.faces[wall]
        shape = bare_plate(face.length, face.width, box.thickness)
        if box.fins and wall == box.finned:
            shape = box.fins
        plate, within = Plate(shape, box.solid.conductivity), box.inside.faces[wall]
        opposite_board = wall in box.facing

        def spread(
            state: State, patches: Sequence[Patch], heats: Sequence[Array], rate: float
        ) -> Spread:
            h = self._outside.cooling(wall, state) / face.area
            h = h + self._inside.coefficient(wall, state)
            resistances, peak = spreading(
                plate, h * shape.footprint, patches, heats, rate * box.solid.volumetric
            )
            # A contact may lie opposite the board, where the wall is warmer than on average.
            mean = state[inner(wall)]
            warmer = np.maximum(state[shadow(wall)] - mean, 0) if opposite_board else np.zeros(1)
            # `spreading` has insulated edges. Heat that leaves by them bends the profile as well.
            insulated = Spread(resistances, [warmer] * len(patches), peak + warmer)
            offsets = [warmer - self._dip(wall, state, h, patch) for patch in patches]
            cooled = insulated._replace(offsets=offsets)
            even = [warmer] * (len(patches) < len(sources))
            before, after = (reduce(np.maximum, s.rises(heats) + even) for s in (insulated, cooled))
            return cooled._replace(peak=insulated.peak + after - before)

        return Mount(inner(wall), sources, place(sources, within.length, within.width), spread)

    def _capacity(self, wall: str) -> Array:
        box = self._box
        share = box.midway.faces[wall].area / box.midway.area
        return box.solid.volumetric * (box.outside.volume - box.inside.volume) * share

    def _dip(self, wall: str, state: State, h: Array, patch: Patch) -> Array:
        size, dip = self._box.midway.size, np.zeros(1)
        centre = dict(zip(axes_of(wall), (patch.along, patch.across), strict=True))
        for pair, edge in EDGES.items():
            if wall in pair:
                other = pair[pair[0] == wall]
                axis, end = WALLS[other]
                leaving = self._along[pair] * (state[inner(wall)] - state[inner(other)])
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


def _steady(name: str, source: str, target: str, conductance: Array) -> Term:
    return Term(name, source, target, "conduction", lambda _: conductance)
