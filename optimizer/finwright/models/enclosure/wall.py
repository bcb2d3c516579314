"""One wall of a box: the heat that reaches it from the air, crosses it, and spreads in it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.correlations.definitions import black_body_coefficient
from finwright.models.core.part import Fields
from finwright.models.core.solids import Block, Matter, Seat
from finwright.models.core.terms import Balance, Network, Slab, Spread, State, Term, total
from finwright.models.enclosure.air import InnerFilm, InsideAir
from finwright.models.enclosure.board import BoardInBox
from finwright.models.enclosure.faces import BareFace, FinnedFace
from finwright.models.enclosure.keys import AIR
from finwright.models.enclosure.site import Site
from finwright.models.enclosure.terms import inner, shadow, sheet_node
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
    """Its node is the mean of its inner face. A wall that the box stands on has no `outer`.

    Heat spreads and passes to the other walls from the node `sheet`, which lies behind any lining.
    """

    def __init__(self, site: Site, name: str, air: InsideAir, board: BoardInBox | None) -> None:
        super().__init__(name, inner(name), site.inside)
        box = site.box
        self._site, self._box, self._air, self.panel = site, box, air, box.panels[name]
        self.sheet, self.title = sheet_node(box, name), f"{name} wall"
        self._board_face = board.faces.get(name) if board else None
        self._midway, self._within = box.midway.faces[name], box.inside.faces[name]
        self._through = self.panel.solid.conductivity / self.panel.thickness * self._midway.area
        from_within = replace(self._within, facing=-self._within.facing)
        self._film = InnerFilm(self.node, from_within, site)
        self.outer: BareFace | None = None
        if fins := self.panel.fins:
            self.outer = FinnedFace(site, name, fins)
        elif name != box.mounted:
            self.outer = BareFace(site, name)

    def network(self) -> Network:
        error, terms, capacities = self._site.error, [self._air_term()], {}
        if gap := self._box.facing.get(self.name):
            terms.append(self._shadow_term(gap))
        if lining := self.panel.lining:
            if self.contacts:
                raise self.panel.section.error(
                    f"a source on a wall with a lining is not modelled. Remove "
                    f"{self.panel.section.path('lining')}, or mount the source elsewhere.",
                    "lining",
                )
            capacity = lining.solid.volumetric * lining.thickness * self._within.area
            terms.append(self._layer("lining", self.node, self.sheet, self._lining, capacity))
        capacity = self.panel.solid.volumetric * self.panel.thickness * self._midway.area
        if self.outer:
            terms.append(self._layer("wall", self.sheet, self.name, self._through, capacity))
            terms += self.outer.terms()
        else:
            capacities[self.sheet] = capacity
        return Network(terms, contacts=self.spreading(error), capacities=capacities)

    def fields(self, balance: Balance) -> Fields:
        panel, hottest, outside = self.panel, self.hottest(balance), self.hottest_outside(balance)
        self._warn(hottest, outside)
        own = {
            "temperature_C": celsius(balance.temperatures[self.name if self.outer else self.sheet]),
            "hottest_temperature_C": celsius(outside),
        }
        if panel.section.has("max_temperature") or self._box.section.has("max_temperature"):
            own["margin_K"] = panel.max_temperature - outside
        of_fins = self.outer.fields(balance.state) if self.outer else {}
        fields = {f"walls.{self.name}.{name}": values for name, values in (own | of_fins).items()}
        is_first_finned = self.name == next(
            (w for w, p in self._box.panels.items() if p.fins), None
        )
        return {
            "peak_temperature_C": celsius(hottest),
            **(of_fins if is_first_finned else {}),
            **fields,
        }

    def hottest_outside(self, balance: Balance) -> Array:
        """Give the hottest point of its outer face [K]. The wall weakens a hot spot on its way."""
        at = balance.temperatures
        spot = np.maximum(self._hottest_inside(balance) - at[self.node], 0)
        if self.outer is None:
            return at[self.sheet] + spot
        passed = 1 / (1 + self.outer.cooling(balance.state) / self._crossing)
        return at[self.name] + passed * spot

    def hottest(self, balance: Balance) -> Array:
        return np.maximum(self._hottest_inside(balance), self.hottest_outside(balance))

    def _hottest_inside(self, balance: Balance) -> Array:
        hottest = super().hottest(balance)
        if self.name in self._box.facing:
            return np.maximum(hottest, balance.temperatures[shadow(self.name)])
        return hottest

    def lay_out(self) -> dict[str, Patch]:
        return lay_out(self.contacts, self._within.length, self._within.width)

    def spread(self, state: State, heats: Sequence[Array], rate: float) -> Spread:
        solid, patches, fins = self.panel.solid, list(self.patches.values()), self.panel.fins
        shape = bare_plate(self._midway.length, self._midway.width, self.panel.thickness)
        on_base = patches
        if fins:
            shape = fins.row
            if fins.along > fins.across:  # a sink's length is the way that its fins run
                on_base = [Patch(p.width, p.length, p.across, p.along) for p in patches]
        h = self._outer_cooling(state) / self._midway.area + self._inner_coefficient(state)
        plate, storing = Plate(shape, solid.conductivity), rate * solid.volumetric
        resistances, peak = spreading(plate, h * shape.footprint, on_base, heats, storing)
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
        plate = self._box.layer(self.name, -self.panel.depth, 0.0, self._box.hollow)
        return Seat(plate, axis, -outward)

    def solids(self) -> list[Block]:
        return self._layers() + (self.outer.solids() if self.outer else [])

    def mass(self) -> Array:
        mass, panel = total([block.mass for block in self._layers()]), self.panel
        if self.name in self._site.open_shares:
            per_area = panel.solid.density * panel.thickness
            if panel.lining:
                per_area = per_area + panel.lining.solid.density * panel.lining.thickness
            mass = mass - per_area * self._site.open_shares[self.name] * self._within.area
        if self.panel.fins:
            row = self.panel.fins.row
            volume = row.fin_count * row.mean_thickness * row.fin_height * row.length
            mass = mass + self.panel.solid.density * volume
        return mass

    def _layers(self) -> list[Block]:
        box, panel, solid = self._box, self.panel, self.panel.solid
        sheet = Matter(solid.conductivity, solid.emissivity, solid.density)
        blocks = [
            Block("walls", "case", box.slab(self.name), sheet, self.sheet, f"{self.name} wall")
        ]
        if panel.lining:
            own, start = panel.lining.solid, -panel.thickness
            matter = Matter(own.conductivity, panel.inside_emissivity, own.density)
            region = box.layer(self.name, -panel.depth, start, box.hollow)
            blocks.append(
                Block("lining", "bridge", region, matter, self.node, f"{self.name} lining")
            )
        elif (panel.inside_emissivity != solid.emissivity).any():
            inner_half = box.layer(self.name, -panel.thickness, -panel.thickness / 2, box.hollow)
            finish = Matter(solid.conductivity, panel.inside_emissivity)
            blocks.append(Block("walls", "case", inner_half, finish, self.node))
        return blocks

    @property
    def _lining(self) -> Array:
        assert self.panel.lining
        solid, thickness = self.panel.lining
        return solid.conductivity / thickness * self._within.area

    @property
    def _crossing(self) -> Array:
        """The conductance from its inner face to its outer one [W/K]."""
        return 1 / (1 / self._through + 1 / self._lining) if self.panel.lining else self._through

    def _layer(self, name: str, start: str, end: str, conductance: Array, capacity: Array) -> Term:
        slab, error = Slab(1 / conductance, capacity), self._site.error
        return Term(
            f"{self.name}_{name}",
            start,
            end,
            "conduction",
            lambda _: conductance,
            slab=slab,
            error=error,
        )

    def _warn(self, hottest: Array, outside: Array) -> None:
        """The box warns of the walls that are of its own material."""
        panel, section = self.panel, self.panel.section
        if panel.lining:
            panel.lining.solid.warn_if_soft(section.table("lining"), hottest)
        if panel.material_table is section:
            panel.solid.warn_if_soft(section, outside if panel.lining else hottest)
            panel.solid.warn_if_laminate(section, bool(self.patches))
        has_no_sun = (self._site.environment.sun == 0) | (self.outer is None)
        for key in ("absorptance", "transmittance"):
            section.unused(key, "no sun reaches it", has_no_sun)
        section.table("shield").unused("absorptance", "there is no sun", has_no_sun)

    def _outer_cooling(self, state: State) -> Array:
        return state.once(self.outer.cooling) if self.outer else np.zeros(1)

    def _inner_coefficient(self, state: State) -> Array:
        """Tell how well the inside cools a warm spot on the inner face [W/m²K]."""
        black = black_body_coefficient(state[self.node], state[AIR])
        return self._film.coefficient(state) + self.panel.inside_emissivity * black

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
        lining = self.panel.lining
        sheet = lining.solid.conductivity * lining.thickness if lining else self.panel.sheet

        def conductance(state: State) -> Array:
            beyond = self._outer_cooling(state)
            outward = beyond * self._crossing / (beyond + self._crossing) / gap.wall.area
            h = outward + uncovered * self._inner_coefficient(state)
            return patch_conductance(sheet, h, gap.shadow, gap.wall.area)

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
            leaving = conductance * (state[self.node] - state[sheet_node(box, neighbour)])
            distance = size[axis] / 2 - end * centre[axis]
            dip = dip + leaving * edge_dip(
                self.panel.sheet, h, size[along_edge], size[axis], distance
            )
        return dip
