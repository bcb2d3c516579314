"""The outer face of a wall, bare or with fins. Its node has the wall's name."""

from dataclasses import replace

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.correlations.definitions import black_body_coefficient
from finwright.models.core.likely_error import SUN_ERROR
from finwright.models.core.part import Fields
from finwright.models.core.solids import Block, Matter, about, first, with_span
from finwright.models.core.terms import AMBIENT, SKY, SURROUNDINGS, State, Term, total
from finwright.models.enclosure.accuracy import MOVING_AIR_ERROR
from finwright.models.enclosure.site import Site
from finwright.models.enclosure.terms import film_details, radiation_term
from finwright.models.parts.surroundings import Surroundings
from finwright.models.sinks.fin_row import shape_fields
from finwright.models.sinks.plate import PlateFinSink
from finwright.models.sinks.terms import LEAST_EXPONENT, SinkTerms
from finwright.physics.air import Air, film
from finwright.physics.box.convection import outside_coefficient, stream_coefficient
from finwright.physics.box.geometry import WALLS, axes_of
from finwright.physics.clearance import fitted as clearance
from finwright.physics.clearance.hindrance import Surrounded
from finwright.physics.plate_fins.geometry import FinArray, bare_plate

_NO_BASE = np.array([1e-7])  # m; the wall is the fins' base, and has its own terms


class BareFace:
    """It loses heat to the room and the sky from the node `surface`."""

    def __init__(self, site: Site, wall: str) -> None:
        box, self.wall, self.surface = site.box, wall, wall
        self._site, self._box, self._around = site, box, Surroundings(site.environment)
        self._face, self._direction = box.outside.faces[wall], self._around.direction
        self._solid = site.solid_share(wall)
        self._radiating = self._solid * box.solid.emissivity * self._face.area
        self._over_table = None
        if box.feet is not None and self._face.facing < 0:
            # The box is a solid sink that lies on its back, near a floor that no stream reaches.
            size = self._face.length, self._face.width, box.outside.height
            gaps = {"back": box.feet}
            self._over_table = Surrounded(size, np.zeros(1), size[0], gaps, clearance.CONSTANTS)
            _, kept = self._over_table.radiation(np.zeros(1), box.solid.emissivity, np.zeros(1))
            self._radiating = kept * self._radiating

    def terms(self) -> list[Term]:
        return [*self._convection_terms(), *self._radiation_terms()]

    def cooling(self, state: State) -> Array:
        """Give the whole conductance from the wall to the outside [W/K]."""
        black = black_body_coefficient(state[self.wall], state[SURROUNDINGS])
        return self._bare_convection(state) + self._radiating * black

    def sunlit_areas(self) -> dict[int, Array]:
        """Give its black area for sunlight, as it is seen along each axis of the box."""
        return {WALLS[self.wall][0]: self._box.solid.absorptance * self._face.area}

    def fields(self, state: State) -> Fields:
        return {}

    def solids(self) -> list[Block]:
        return []

    def _convection_terms(self) -> list[Term]:
        def details(state: State) -> dict[str, Array | str]:
            rise = state[self.wall] - state[AMBIENT]
            air, h = state.once(self._film)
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
        return state.once(self._film)[1] * self._face.area * self._solid

    def _error(self, state: State) -> Array:
        if not self._direction:
            return self._site.error
        air, rise = state.once(self._film)[0], state[self.surface] - state[AMBIENT]
        richardson = air.richardson(rise, self._box.outside.height, self._around.speed)
        return self._site.error + MOVING_AIR_ERROR * np.nan_to_num(1 / (1 + richardson))

    def _film(self, state: State) -> tuple[Air, Array]:
        """Give the air on the wall, and the h that the wall has if it is bare."""
        shape, face, around = self._box.outside, self._face, self._around
        rise = state[self.surface] - state[AMBIENT]
        air = film(state[self.surface], state[AMBIENT], around.pressure)
        still = outside_coefficient(face, air, rise, shape.area)
        if self._over_table:
            buoyancy = air.buoyancy * abs(rise) + 1e-12
            return air, still * self._over_table.convection("front", buoyancy, np.zeros(1)).back
        if not self._direction:
            return air, still
        level = min(axis for axis in range(3) if axis != shape.upright_axis)
        stream = level if self._direction == "across" else shape.upright_axis
        run = shape.size[stream] if stream in axes_of(self.wall) else np.sqrt(face.area)
        mixed = correlations.nusselt_mixed(
            forced=stream_coefficient(air, around.speed, run),
            natural=still,
            opposing=around.environment.opposes(rise) & (face.facing == 0),
        )
        return air, mixed.value


class FinnedFace(BareFace):
    """Its convection is a sink's, less what the base loses by being one face of a box.

    So fins add to a wall what they add to a lone plate, and no fins are exactly a bare wall.
    """

    def __init__(self, site: Site, wall: str, fins: FinArray) -> None:
        super().__init__(site, wall)
        self.fins = fins
        self._sink = self._as_sink(replace(fins, base_thickness=_NO_BASE))
        self._finned = [term for term in self._sink.terms() if term.mode == "convection"]
        plate = self._as_sink(bare_plate(fins.length, fins.width, _NO_BASE))
        self._lone = [term for term in plate.terms() if term.mode == "convection"]
        self.surface = self._sink.surface
        self._radiating = self._solid * self._sink.sink.radiating_area(site.box.solid.emissivity)

    def cooling(self, state: State) -> Array:
        return self._sink.cooling(state)

    def sunlit_areas(self) -> dict[int, Array]:
        fins, (along, across) = self.fins, axes_of(self.wall)
        absorptance = self._sink.absorptance()
        return {
            WALLS[self.wall][0]: absorptance * fins.footprint,
            along: absorptance * fins.width * fins.fin_height,
            across: absorptance * fins.length * fins.fin_height,
        }

    def fields(self, state: State) -> Fields:
        self._sink.warn_unvalidated(self._box.section, state, "The finned wall's")
        return shape_fields(self.fins) | {"fin_efficiency": self._sink.fin_efficiency(state)}

    def solids(self) -> list[Block]:
        """Give the fins of the first design, each with its mean thickness."""
        fins, solid, across = self.fins, self._box.solid, axes_of(self.wall)[1]
        metal = Matter(solid.conductivity, solid.emissivity, solid.density)
        envelope = self._box.layer(self.wall, 0.0, fins.fin_height)
        start, pitch = envelope[across][0], fins.root_thickness + fins.root_gap
        blocks = []
        for number in range(int(first(fins.fin_count))):
            span = about(fins.mean_thickness, start + fins.root_thickness / 2 + number * pitch)
            region = with_span(envelope, across, span)
            blocks.append(Block("fins", "metal", region, metal, self.surface))
        return blocks

    def _convection_terms(self) -> list[Term]:
        def on_box(term: Term) -> Term:
            def conductance(state: State) -> Array:
                return term.conductance(state) * state.once(self._exposure)

            return replace(term, conductance=conductance, error=self._error)

        [through] = [term for term in self._sink.terms() if term.mode == "conduction"]
        return [replace(through, error=self._site.error), *map(on_box, self._finned)]

    def _error(self, state: State) -> Array:
        return super()._error(state) + self._sink.still_air_error(state) / LEAST_EXPONENT

    def _exposure(self, state: State) -> Array:
        finned = total([term.conductance(state) for term in self._finned])
        lone = total([term.conductance(state) for term in self._lone])
        on_box = state.once(self._film)[1] * self._face.area
        return self._solid * (on_box / lone) ** np.minimum(lone / finned, 1)

    def _as_sink(self, fins: FinArray) -> SinkTerms:
        tilt = np.array([90.0 * self._face.facing])
        sideways = axes_of(self.wall)[1] == self._box.outside.upright_axis
        sink = PlateFinSink(self._box.solid, tilt, sideways, exposed_back=False, fins=fins)
        return SinkTerms(sink, self._around, base=self.wall, prefix=f"{self.wall}_")
