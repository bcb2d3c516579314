"""The outer face of a wall, bare or with fins. Its node has the wall's name."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.correlations.definitions import black_body_coefficient
from finwright.models.core.likely_error import SUN_ERROR
from finwright.models.core.part import Fields
from finwright.models.core.solids import Block, Matter, about, first, with_span
from finwright.models.core.terms import AMBIENT, SKY, SURROUNDINGS, State, Term, total
from finwright.models.enclosure.accuracy import MOVING_AIR_ERROR
from finwright.models.enclosure.panel import Fins
from finwright.models.enclosure.shield import SunShield
from finwright.models.enclosure.site import Site
from finwright.models.enclosure.terms import film_details, radiation_term
from finwright.models.parts.surroundings import Surroundings
from finwright.models.sinks.fin_row import shape_fields
from finwright.models.sinks.plate import PlateFinSink
from finwright.models.sinks.terms import SinkTerms
from finwright.physics.air import Air, film
from finwright.physics.box.convection import outside_coefficient, stream_coefficient
from finwright.physics.box.geometry import WALLS, axes_of
from finwright.physics.clearance import fitted as clearance
from finwright.physics.clearance.hindrance import Surrounded
from finwright.physics.plate_fins.geometry import FinArray, bare_plate

_NO_BASE = np.array([1e-7])  # m; the wall is the fins' base, and has its own terms


class Sunlit(NamedTuple):
    """A black area for sunlight, as it is seen along one axis of the box, and the node it heats."""

    axis: int
    node: str
    area: Array


class BareFace:
    """It loses heat to the room and the sky from the node `surface`, past any `shield`."""

    def __init__(self, site: Site, wall: str, surface: str | None = None) -> None:
        box, self.wall, self.surface = site.box, wall, surface or wall
        self._site, self._box, self._around = site, box, Surroundings(site.environment)
        self._face, self._direction = box.outside.faces[wall], self._around.direction
        self._panel, self._solid = box.panels[wall], site.solid_share(wall)
        self._as_plate = site.films.add(self.surface, AMBIENT, self._face)
        self.shield = None
        if self._panel.shield:
            self.shield = SunShield(site, wall, self._panel.shield, self.surface)
        self._over_table = None
        if box.feet is not None and self._face.facing < 0:
            # The box is a solid sink that lies on its back, near a floor that no stream reaches.
            size = self._face.length, self._face.width, box.outside.height
            gaps = {"back": box.feet}
            self._over_table = Surrounded(size, np.zeros(1), size[0], gaps, clearance.CONSTANTS)

    def terms(self) -> list[Term]:
        of_shield = self.shield.terms(self._black_area) if self.shield else []
        return [*self._convection_terms(), *self._radiation_terms(), *of_shield]

    def cooling(self, state: State) -> Array:
        """Give the whole conductance from the wall to the outside [W/K]."""
        black = black_body_coefficient(state[self.wall], state[SURROUNDINGS])
        return self._bare_convection(state) + self._radiating * black

    @property
    def unshaded(self) -> Array | float:
        """The share of the sunlight that its shield lets by, through the open edges."""
        return 1 - self.shield.covered if self.shield else 1.0

    def sunlit(self) -> list[Sunlit]:
        area, axis = self.unshaded * self._absorptance * self._face.area, WALLS[self.wall][0]
        lit = [Sunlit(axis, self.surface, area)]
        return (
            [*lit, Sunlit(axis, self.shield.node, self.shield.sunlit_area)] if self.shield else lit
        )

    def fields(self, state: State) -> Fields:
        return {}

    def solids(self) -> list[Block]:
        fins = self._panel.fins
        if self.shield is None:
            return []
        sheet = self.shield.solid(fins.row.fin_height if fins else 0.0)
        return [sheet._replace(piece=f"{self.wall} shield")]

    @property
    def _absorptance(self) -> Array:
        return self._panel.solid.absorptance

    @cached_property
    def _black_area(self) -> Array:
        return self._solid * self._panel.solid.emissivity * self._face.area

    @cached_property
    def _radiating(self) -> Array:
        """The black area that radiates to the room and the sky."""
        if self._over_table:
            apparent = np.minimum(self._black_area / (self._solid * self._face.area), 1)
            _, kept = self._over_table.radiation(np.zeros(1), apparent, np.zeros(1))
            return kept * self._black_area
        return self.unshaded * self._black_area

    def _convection_terms(self) -> list[Term]:
        def details(state: State) -> dict[str, Array | str]:
            rise = state[self.wall] - state[AMBIENT]
            air, h = state.once(self._air), state.once(self._film)
            return film_details(self._face, air, h, rise, "face of a box, CFD fit")

        name, conductance = f"{self.wall}_convection", self._bare_convection
        return [
            Term(name, self.wall, AMBIENT, "convection", conductance, details, error=self._error)
        ]

    def _radiation_terms(self) -> list[Term]:
        has_sky, error = self._site.environment.sky is not None, self._site.error
        to_sky = (1 + self._face.facing) / 2 if has_sky else 0
        terms = []
        if to_sky < 1:
            name, area = f"{self.wall}_radiation", (1 - to_sky) * self._radiating
            terms.append(radiation_term(name, self.surface, SURROUNDINGS, area, error))
        if to_sky > 0:  # the sky is as uncertain as the sun
            name, area = f"{self.wall}_sky", to_sky * self._radiating
            terms.append(radiation_term(name, self.surface, SKY, area, error + SUN_ERROR))
        return terms

    def _bare_convection(self, state: State) -> Array:
        return state.once(self._film) * self._face.area * self._solid

    def _error(self, state: State) -> Array:
        if not self._direction:
            return self._site.error
        air, rise = state.once(self._air), state[self.surface] - state[AMBIENT]
        richardson = air.richardson(rise, self._box.outside.height, self._around.speed)
        return self._site.error + MOVING_AIR_ERROR * np.nan_to_num(1 / (1 + richardson))

    def _air(self, state: State) -> Air:
        return film(state[self.surface], state[AMBIENT], self._around.pressure)

    def _film(self, state: State) -> Array:
        """Give the h that the wall has if it is bare."""
        rise, h = self._as_plate(state).rise, state.once(self._in_still_air)
        if self._over_table:
            buoyancy = state.once(self._air).buoyancy * abs(rise) + 1e-12
            return h * self._over_table.convection("front", buoyancy, np.zeros(1)).back
        if self._direction:
            h = self._in_stream(h, state.once(self._air), rise)
        return h * self.shield.openness(state.once(self._air), rise) if self.shield else h

    def _in_still_air(self, state: State) -> Array:
        plate, area = self._as_plate(state), self._box.outside.area
        return outside_coefficient(self._face, plate, area, self._wake(state, plate.rise))

    def _wake(self, state: State, rise: Array) -> Array:
        """Give the mean rise of the faces around it over its own, from 0 to 1."""
        around = total([share * state[wall] for wall, share in self._neighbours.items()])
        return ((around - state[AMBIENT]) * rise / (rise * rise + 1e-12)).clip(0, 1)

    @cached_property
    def _neighbours(self) -> dict[str, Array]:
        """The share of each exposed face in the area of those around it."""
        axis, exposed = WALLS[self.wall][0], self._box.exposed
        areas = {wall: face.area for wall, face in exposed.items() if WALLS[wall][0] != axis}
        return {wall: area / total(list(areas.values())) for wall, area in areas.items()}

    def _in_stream(self, still: Array, air: Air, rise: Array) -> Array:
        shape, face, around = self._box.outside, self._face, self._around
        level = min(axis for axis in range(3) if axis != shape.upright_axis)
        stream = level if self._direction == "across" else shape.upright_axis
        run = shape.size[stream] if stream in axes_of(self.wall) else np.sqrt(face.area)
        mixed = correlations.nusselt_mixed(
            forced=stream_coefficient(air, around.speed, run),
            natural=still,
            opposing=around.environment.opposes(rise) & (face.facing == 0),
        )
        return mixed.value


class FinnedFace(BareFace):
    """Its convection is a sink's, less what the base loses by being one face of a box.

    So fins add to a wall what they add to a lone plate, and no fins are exactly a bare wall. The
    table or the mounting is a wall near that sink, and so is a shield.
    """

    def __init__(self, site: Site, wall: str, fins: Fins) -> None:
        super().__init__(site, wall, f"{wall}_surface")
        self._fins, row = fins, fins.row
        self._sink = self._as_sink(replace(row, base_thickness=_NO_BASE))
        self._finned = [term for term in self._sink.terms() if term.mode == "convection"]
        plate = self._as_sink(bare_plate(row.length, row.width, _NO_BASE))
        self._lone = [term for term in plate.terms() if term.mode == "convection"]

    def cooling(self, state: State) -> Array:
        return self._sink.cooling(state)

    def sunlit(self) -> list[Sunlit]:
        (row, along, across), edges = self._fins, self._absorptance * self._fins.row.fin_height
        ends, flanks = edges * row.width, edges * row.length
        return [
            *super().sunlit(),
            Sunlit(along, self.surface, ends),
            Sunlit(across, self.surface, flanks),
        ]

    def fields(self, state: State) -> Fields:
        self._sink.warn_unvalidated(self._box.section, state, "The finned wall's")
        return shape_fields(self._fins.row) | {"fin_efficiency": self._sink.fin_efficiency(state)}

    def solids(self) -> list[Block]:
        """Give the fins of the first design, each with its mean thickness."""
        (row, _, across), solid = self._fins, self._panel.solid
        metal = Matter(solid.conductivity, solid.emissivity, solid.density)
        envelope = self._box.layer(self.wall, 0.0, row.fin_height)
        start, pitch = envelope[across][0], row.root_thickness + row.root_gap
        blocks = super().solids()
        for number in range(int(first(row.fin_count))):
            span = about(row.mean_thickness, start + row.root_thickness / 2 + number * pitch)
            region = with_span(envelope, across, span)
            blocks.append(Block("fins", "metal", region, metal, self.surface, f"{self.wall} wall"))
        return blocks

    @property
    def _absorptance(self) -> Array:
        return self._sink.absorptance()

    @cached_property
    def _black_area(self) -> Array:
        return self._solid * self._sink.sink.radiating_area(self._panel.solid.emissivity)

    def _convection_terms(self) -> list[Term]:
        def on_box(term: Term) -> Term:
            def conductance(state: State) -> Array:
                return term.conductance(state) * state.once(self._exposure)

            return replace(term, conductance=conductance, error=self._error)

        [through] = [term for term in self._sink.terms() if term.mode == "conduction"]
        return [replace(through, error=self._site.error), *map(on_box, self._finned)]

    def _error(self, state: State) -> Array:
        """The fins' error is independent of the box's. Near a table it is larger."""
        return np.hypot(super()._error(state), self._sink.error(state))

    def _exposure(self, state: State) -> Array:
        """The wake of the other walls hinders only the plain wall's share of the heat.

        The formulas of a bare wall and of a sink with no fins differ a little besides. That
        difference fades as the square of that share, since the sink's formula is fitted to fins.
        """
        finned = total([term.conductance(state) for term in self._finned])
        lone = total([term.conductance(state) for term in self._lone])
        on_box = state.once(self._film) * self._face.area
        plate, area = self._as_plate(state), self._box.outside.area
        alone = outside_coefficient(self._face, plate, area, wake=np.zeros(1))
        in_wake, share = state.once(self._in_still_air) / alone, np.minimum(lone / finned, 1)
        exposure = self._solid * in_wake**share * (on_box / lone / in_wake) ** (share * share)
        return exposure * (1 - self._taken_from_sides * (1 - share))

    @cached_property
    def _taken_from_sides(self) -> Array | float:
        """The share of the fins' gain that the side walls lose, in the air that the fins warmed.

        It is counted on the fins, and only under the box. We take the sides' share of the area that
        this air passes, so a flat box has little to lose. CFD has boxes 5 to 21 mm above a table.
        """
        if self._face.facing >= 0:
            return 0.0
        sides = self._box.outside.area - 2 * self._face.area
        return sides / (sides + self._face.area)

    def _as_sink(self, row: FinArray) -> SinkTerms:
        tilt = np.array([90.0 * self._face.facing])
        sideways = self._fins.across == self._box.outside.upright_axis
        sink = PlateFinSink(self._panel.solid, tilt, sideways, exposed_back=False, fins=row)
        around = replace(self._around, gaps=self._gaps(row))
        return SinkTerms(sink, around, base=self.wall, prefix=f"{self.wall}_")

    def _gaps(self, row: FinArray) -> dict[str, Array]:
        """Give the distances to what is near, by the sink's own sides."""
        gaps = {"front": self._panel.shield.gap} if self._panel.shield else {}
        if self._box.support is None:
            return gaps
        side, distance = self._box.support
        axis, is_above = WALLS[side][0], side == self._box.outside.upper
        if side == self.wall:
            gaps["front"] = np.maximum(distance - row.fin_height, 0)
        elif axis == self._fins.along:
            gaps["top" if is_above else "bottom"] = distance
        elif axis == self._fins.across:
            gaps["right" if is_above else "left"] = distance
        return gaps
