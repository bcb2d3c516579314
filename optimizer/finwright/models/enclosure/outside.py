"""The terms from the outer face of each wall to the room and the sky, and the sun on those faces.

A wall's outer face is the node of its name.
"""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.correlations.definitions import black_body_coefficient
from finwright.models.core.terms import AMBIENT, SKY, SURROUNDINGS, State, Term, total
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.terms import film_details, radiation_term
from finwright.models.parts.environment import Environment
from finwright.models.sinks.plate import PlateFinSink
from finwright.models.sinks.terms import SinkTerms
from finwright.physics.air import Air, film
from finwright.physics.box.convection import outside_coefficient, stream_coefficient
from finwright.physics.box.geometry import WALLS, axes_of, opposite
from finwright.physics.clearance import fitted as clearance
from finwright.physics.clearance.hindrance import Surrounded
from finwright.physics.plate_fins.geometry import FinArray, bare_plate

_NO_BASE = np.array([1e-7])  # m; the wall is the fins' base, and has its own terms


class Outside:
    def __init__(self, box: Box, environment: Environment) -> None:
        self._box, self._environment = box, environment
        self._speed = environment.air_speed
        self._direction = environment.air_direction if self._speed.any() else None
        self._surfaces = {wall: wall for wall in box.exposed}
        self._radiating = {w: box.solid.emissivity * face.area for w, face in box.exposed.items()}
        self._films = {wall: partial(self._film, wall) for wall in box.exposed}
        self._feet = None
        if box.feet is not None:
            self._feet = _over_table(box, box.feet)
            lowest = opposite(box.outside.upper)
            _, kept = self._feet.radiation(np.zeros(1), box.solid.emissivity, down=np.zeros(1))
            self._radiating[lowest] = kept * self._radiating[lowest]
        self.sink = None
        if box.finned and box.fins:
            self.sink = self._sink(box.finned, replace(box.fins, base_thickness=_NO_BASE))
            self._surfaces[box.finned] = self.sink.surface
            self._radiating[box.finned] = self.sink.sink.radiating_area(box.solid.emissivity)

    def terms(self) -> list[Term]:
        terms = []
        for wall in self._box.exposed:
            finned = self.sink and wall == self._box.finned
            terms += self._fin_terms(wall) if finned else [self._convection_term(wall)]
            terms += self._radiation_terms(wall)
        return terms

    def cooling(self, wall: str, state: State) -> Array:
        """The whole conductance from a wall's outer face to the outside [W/K]."""
        if wall == self._box.mounted:
            return np.zeros(1)
        if self.sink and wall == self._box.finned:
            return self.sink.cooling(state)
        radiation = self._radiating[wall] * black_body_coefficient(state[wall], state[SURROUNDINGS])
        return state.once(self._films[wall])[1] * self._box.exposed[wall].area + radiation

    def sunlight(self, heated: Collection[str]) -> dict[str, Array]:
        """Sunlight absorbed, by node, from the direction above the horizon that gives the most.

        Of two opposite sides it lights the one that is `heated`, or else the finned one.
        """
        box, sun = self._box, self._environment.sun
        if not sun.any():
            return {}
        lit = {}
        for wall in sorted(box.exposed, key=lambda w: (w in heated, w == box.finned, w == "back")):
            if box.exposed[wall].facing >= 0:
                lit[WALLS[wall][0]] = wall
        # The black area of each node, as seen along each axis.
        seen = {axis: {w: box.solid.absorptance * box.exposed[w].area} for axis, w in lit.items()}
        if self.sink and box.finned and box.fins:
            fins, (along, across) = box.fins, axes_of(box.finned)
            trapping = self.sink.absorptance()
            for axis, side in ((along, fins.width), (across, fins.length)):
                if axis in seen:
                    seen[axis][self.sink.surface] = trapping * side * fins.fin_height
            if box.finned in lit.values():
                seen[WALLS[box.finned][0]] = {self.sink.surface: trapping * fins.footprint}
        shadows = {axis: total(list(parts.values())) for axis, parts in seen.items()}
        largest = np.sqrt(total([shadow**2 for shadow in shadows.values()])) + 1e-300
        absorbed: dict[str, Array] = {}
        for axis, parts in seen.items():
            for node, area in parts.items():
                absorbed[node] = absorbed.get(node, 0.0) + sun * area * shadows[axis] / largest
        return absorbed

    def richardson(self, wall_temperature: Array) -> Array:
        """Gr/Re² on the box's height; NaN in still air."""
        ambient = self._environment.ambient
        air = film(wall_temperature, ambient, self._environment.pressure)
        return air.richardson(wall_temperature - ambient, self._box.outside.height, self._speed)

    def _film(self, wall: str, state: State) -> tuple[Air, Array]:
        """The air on a wall, and the wall's h if it is bare."""
        shape, surface = self._box.outside, state[self._surfaces[wall]]
        face, rise = shape.faces[wall], surface - state[AMBIENT]
        air = film(surface, state[AMBIENT], self._environment.pressure)
        still = outside_coefficient(face, air, rise, shape.area)
        if self._feet and face.facing < 0:
            buoyancy = air.buoyancy * abs(rise) + 1e-12
            return air, still * self._feet.convection("front", buoyancy, np.zeros(1)).back
        if not self._direction:
            return air, still
        level = min(axis for axis in range(3) if axis != shape.upright_axis)
        stream = level if self._direction == "across" else shape.upright_axis
        run = shape.size[stream] if stream in axes_of(wall) else np.sqrt(face.area)
        mixed = correlations.nusselt_mixed(
            forced=stream_coefficient(air, self._speed, run),
            natural=still,
            opposing=self._environment.opposes(rise) & (face.facing == 0),
        )
        return air, mixed.value

    def _convection_term(self, wall: str) -> Term:
        face, at = self._box.exposed[wall], self._films[wall]
        return Term(
            f"{wall}_convection",
            wall,
            AMBIENT,
            "convection",
            lambda state: state.once(at)[1] * face.area,
            lambda state: film_details(
                face, *state.once(at), state[wall] - state[AMBIENT], "face of a box, CFD fit"
            ),
        )

    def _radiation_terms(self, wall: str) -> list[Term]:
        surface, area = self._surfaces[wall], self._radiating[wall]
        sky = (1 + self._box.exposed[wall].facing) / 2 if self._environment.sky is not None else 0
        return [
            radiation_term(f"{wall}_{name}", surface, target, share * area)
            for name, target, share in (("radiation", SURROUNDINGS, 1 - sky), ("sky", SKY, sky))
            if share
        ]

    def _sink(self, wall: str, fins: FinArray) -> SinkTerms:
        shape = self._box.outside
        tilt = np.array([90.0 * shape.faces[wall].facing])
        sideways = axes_of(wall)[1] == shape.upright_axis
        sink = PlateFinSink(self._box.solid, tilt, sideways, exposed_back=False, fins=fins)
        return SinkTerms(sink, self._environment, base=wall, prefix=f"{wall}_")

    def _fin_terms(self, wall: str) -> list[Term]:
        """The sink's own terms, less what its base loses by being one face of a box.

        So fins add to a wall what they add to a lone plate, and no fins are exactly a bare wall.
        """
        assert self.sink
        face, terms = self._box.exposed[wall], self.sink.terms()
        plate = self._sink(wall, bare_plate(face.length, face.width, _NO_BASE)).terms()

        def exposure(state: State) -> Array:
            finned, lone = (
                total([term.conductance(state) for term in group if term.mode == "convection"])
                for group in (terms, plate)
            )
            on_box = state.once(self._films[wall])[1] * face.area
            return (on_box / lone) ** np.minimum(lone / finned, 1)

        def on_box(term: Term) -> Term:
            return replace(term, conductance=lambda s: term.conductance(s) * s.once(exposure))

        return [
            on_box(term) if term.mode == "convection" else term
            for term in terms
            if term.mode != "radiation"
        ]


def _over_table(box: Box, feet: Array) -> Surrounded:
    """The box as a solid sink that lies on its back, near a floor that no stream reaches."""
    a, b = (box.outside.size[axis] for axis in axes_of(box.outside.upper))
    return Surrounded(
        (a, b, box.outside.height), np.zeros(1), a, {"back": feet}, clearance.CONSTANTS
    )
