"""One wall of a box: the heat that reaches it from the air, crosses it, and spreads in it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.correlations.definitions import black_body_coefficient
from finwright.models.core.part import Fields
from finwright.models.core.solids import Block, Matter, Seat
from finwright.models.core.terms import Balance, Network, Slab, Spread, State, Term
from finwright.models.enclosure.air import InnerFilm, InsideAir
from finwright.models.enclosure.board import BoardInBox
from finwright.models.enclosure.faces import BareFace, FinnedFace
from finwright.models.enclosure.keys import AIR
from finwright.models.enclosure.site import Site
from finwright.models.enclosure.terms import inner, shadow
from finwright.models.parts.environment import celsius
from finwright.models.parts.place import Place
from finwright.models.parts.placement import lay_out
from finwright.physics.box.geometry import WALLS, Gap, axes_of
from finwright.physics.conduction.series import Patch
from finwright.physics.conduction.sheet import edge_dip, patch_conductance
from finwright.physics.conduction.spreading import Plate, spreading
from finwright.physics.plate_fins.geometry import bare_plate
from finwright.physics.radiation import parallel_view_factor


class Wall(Place):
    """Its node is the mean of its inner face. A wall that the box stands on has no `outer`."""

    def __init__(self, site: Site, name: str, air: InsideAir, board: BoardInBox | None) -> None:
        super().__init__(name, inner(name), site.inside)
        box = site.box
        self._site, self._box, self._air = site, box, air
        self._board_face = board.faces.get(name) if board else None
        self._midway, self._within = box.midway.faces[name], box.inside.faces[name]
        self._through = box.solid.conductivity / box.thickness * self._midway.area
        from_within = replace(self._within, facing=-self._within.facing)
        self._film = InnerFilm(self.node, from_within, site.environment.pressure)
        self.fins = box.fins if name == box.finned else None
        self.outer: BareFace | None = None
        if name != box.mounted:
            self.outer = FinnedFace(site, name, self.fins) if self.fins else BareFace(site, name)

    def network(self) -> Network:
        error, terms, capacities = self._site.error, [self._air_term()], {}
        if gap := self._box.facing.get(self.name):
            terms.append(self._shadow_term(gap))
        if self.outer:
            through = Term(
                f"{self.name}_wall",
                self.node,
                self.name,
                "conduction",
                lambda _: self._through,
                slab=Slab(1 / self._through, self._capacity),
                error=error,
            )
            terms += [through, *self.outer.terms()]
        else:
            capacities[self.node] = self._capacity
        return Network(terms, contacts=self.spreading(error), capacities=capacities)

    def fields(self, balance: Balance) -> Fields:
        mean = balance.temperatures[self.name if self.outer else self.node]
        return {
            "peak_temperature_C": celsius(self.hottest(balance)),
            **(self.outer.fields(balance.state) if self.outer else {}),
            f"walls.{self.name}.temperature_C": celsius(mean),
        }

    def hottest(self, balance: Balance) -> Array:
        at, inside = balance.temperatures, super().hottest(balance)
        if self.name in self._box.facing:
            inside = np.maximum(inside, at[shadow(self.name)])
        return np.maximum(inside, at[self.name]) if self.outer else inside

    def lay_out(self) -> dict[str, Patch]:
        return lay_out(self.contacts, self._within.length, self._within.width)

    def spread(self, state: State, heats: Sequence[Array], rate: float) -> Spread:
        solid, patches = self._box.solid, list(self.patches.values())
        shape = self.fins or bare_plate(
            self._midway.length, self._midway.width, self._box.thickness
        )
        h = self._outer_cooling(state) / self._midway.area + self._inner_coefficient(state)
        plate, storing = Plate(shape, solid.conductivity), rate * solid.volumetric
        resistances, peak = spreading(plate, h * shape.footprint, patches, heats, storing)
        # A contact may lie opposite the board, where the wall is warmer than on average.
        warmer = np.zeros(1)
        if self.name in self._box.facing:
            warmer = np.maximum(state[shadow(self.name)] - state[self.node], 0)
        # `spreading` has insulated edges. Heat that leaves by them bends the profile as well.
        insulated = Spread(resistances, [warmer] * len(patches), peak + warmer)
        cooled = insulated._replace(offsets=[warmer - self._dip(state, h, p) for p in patches])
        of_even_sources = [warmer] if len(patches) < len(self.contacts) else []
        before = reduce(np.maximum, insulated.rises(heats) + of_even_sources)
        after = reduce(np.maximum, cooled.rises(heats) + of_even_sources)
        return cooled._replace(peak=insulated.peak + after - before)

    def seat(self) -> Seat:
        axis, outward = WALLS[self.name]
        plate = self._box.layer(self.name, -self._box.thickness, 0.0, self._box.hollow)
        return Seat(plate, axis, -outward)

    def solids(self) -> list[Block]:
        box, solid = self._box, self._box.solid
        sheet = Matter(solid.conductivity, solid.emissivity, solid.density)
        blocks = [Block("walls", "case", box.slab(self.name), sheet, self.node)]
        if (box.inside_emissivity != solid.emissivity).any():
            lining = box.layer(self.name, -box.thickness, -box.thickness / 2, box.hollow)
            finish = Matter(solid.conductivity, box.inside_emissivity)
            blocks.append(Block("walls", "case", lining, finish, self.node))
        return blocks + (self.outer.solids() if self.outer else [])

    def mass(self) -> Array:
        volume = self._box.shell_volume * self._midway.area / self._box.midway.area
        if fins := self.fins:
            volume = volume + fins.fin_count * fins.mean_thickness * fins.fin_height * fins.length
        return self._box.solid.density * volume

    @property
    def _capacity(self) -> Array:
        share = self._midway.area / self._box.midway.area
        return self._box.solid.volumetric * self._box.shell_volume * share

    def _outer_cooling(self, state: State) -> Array:
        return self.outer.cooling(state) if self.outer else np.zeros(1)

    def _inner_coefficient(self, state: State) -> Array:
        """Tell how well the inside cools a warm spot on the inner face [W/m²K]."""
        black = black_body_coefficient(state[self.node], state[AIR])
        return self._film.coefficient(state) + self._box.inside_emissivity * black

    def _air_term(self) -> Term:
        def conductance(state: State) -> Array:
            area = self._within.area * self._site.solid_share(self.name)
            if self._board_face:
                area = np.maximum(area - self._board_face.hidden_area(state), 0)
            return self._film.coefficient(state) * area

        name, details, error = f"air_to_{self.name}", self._film.details, self._air.error
        return Term(name, AIR, self.node, "convection", conductance, details, error=error)

    def _shadow_term(self, gap: Gap) -> Term:
        """A wall that conducts poorly is hotter opposite the board than on average."""
        uncovered = 1 - parallel_view_factor(gap.face.length, gap.face.width, gap.distance)

        def conductance(state: State) -> Array:
            beyond = self._outer_cooling(state)
            outward = beyond * self._through / (beyond + self._through) / gap.wall.area
            h = outward + uncovered * self._inner_coefficient(state)
            return patch_conductance(self._box.sheet, h, gap.shadow, gap.wall.area)

        name, error = f"{self.name}_spreading", self._site.error
        return Term(name, shadow(self.name), self.node, "conduction", conductance, error=error)

    def _dip(self, state: State, h: Array, patch: Patch) -> Array:
        """Tell how far the heat that leaves by the four edges cools the wall under a patch."""
        box, size = self._box, self._box.midway.size
        centre = dict(zip(axes_of(self.name), (patch.along, patch.across), strict=True))
        dip = np.zeros(1)
        for (first, second), (along_edge, conductance) in box.edges.items():
            if self.name not in (first, second):
                continue
            neighbour = second if first == self.name else first
            axis, end = WALLS[neighbour]
            leaving = conductance * (state[self.node] - state[inner(neighbour)])
            distance = size[axis] / 2 - end * centre[axis]
            dip = dip + leaving * edge_dip(box.sheet, h, size[along_edge], size[axis], distance)
        return dip
