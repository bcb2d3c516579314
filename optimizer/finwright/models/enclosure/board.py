"""A board in a box. Each face loses heat across its gap to a wall, and to the box's air."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.correlations.definitions import black_body_coefficient
from finwright.models.board.copper import COPPER_KEYS, VIAS
from finwright.models.board.part import COPPER_ERROR, Board
from finwright.models.core.change import Doubt
from finwright.models.core.part import Fields
from finwright.models.core.solids import first
from finwright.models.core.terms import Balance, Network, State, Term, total
from finwright.models.enclosure.keys import AIR, BOARD
from finwright.models.enclosure.site import Site
from finwright.models.enclosure.terms import film_details, shadow
from finwright.models.enclosure.vents import Vents
from finwright.models.parts.environment import celsius
from finwright.models.parts.jet import stream_error
from finwright.models.parts.materials import LAMINATE, warn_past_service_limit
from finwright.physics.air import Air, film
from finwright.physics.box import fitted
from finwright.physics.box.convection import GapFlow, gap_flow, stream_coefficient
from finwright.physics.box.geometry import Gap

_SHORT_POSTS = 3.0  # mm


class BoardInBox(Board):
    def __init__(self, site: Site, vents: Vents | None) -> None:
        box = site.box
        assert box.board
        super().__init__(box.board.section, box.board.plate, box.stance, site.inside)
        self._site, self._vents = site, vents
        self.floor = box.panels["back"].depth + box.board.gaps["back"].distance
        self.faces = {wall: _Face(self, site, wall, gap) for wall, gap in box.board.gaps.items()}
        if vents:
            filling = self.plate.footprint / box.inside.faces["back"].area
            if not box.outside.faces["front"].facing:
                filling = filling * fitted.CONSTANTS["board.upright_factor"]
            factor = fitted.CONSTANTS["board.draught_factor"]
            vents.sweep(BOARD, self._film_in_a_stream, filling, factor)

    def unswept(self, state: State) -> Array | float:
        """Give the share of its faces that the vents' stream does not reach."""
        return self._vents.unswept(BOARD, state) if self._vents else 1.0

    def _film_in_a_stream(self, state: State, factor: Array | float) -> Array:
        return total([face.film_in_a_stream(state, factor) for face in self.faces.values()])

    @property
    def has_copper(self) -> bool:
        """A package stands on copper, unless the user has given the board's conductivity."""
        section = self.section
        described = [key.name for key in (*COPPER_KEYS, VIAS) if section.has(key.name)]
        if described and section.has("conductivity"):
            raise section.error(
                f"{section.path()} has a conductivity and keys of its copper. Give one or the "
                "other.",
                "conductivity",
            )
        has_package = any(contact.source.body for contact in self.contacts)
        return bool(described) or (has_package and not section.has("conductivity"))

    @cached_property
    def error(self) -> Array:
        """The share by which a drop from the board may be off."""
        error, speed = self._site.error, self.faces["front"].speed
        if self.copper and self.patches:
            error = np.maximum(error, COPPER_ERROR)
        return error if speed is None else error + stream_error(speed)

    def network(self) -> Network:
        if not self.patches:
            self.section.unused("conductivity", "no source on the board has a size")
        elif not self.copper:
            self.section.number("conductivity")  # its default is then listed as assumed
            self.section.caveat(
                np.ones(1, bool),
                lambda _: "parts on the board are taken to have many vias",
                may_be=None,
            )
        return Network(
            [term for face in self.faces.values() for term in face.terms()],
            contacts=self.spreading(self.error),
            capacities={BOARD: self.capacity},
        )

    def radiating(self, term: Term) -> Term:
        """Give a term of the board's radiation as its warm part gives it off."""
        if not self.copper:
            return term

        def conductance(state: State) -> Array:
            mean, wall = state[BOARD], state[term.target]
            warm = self.open_surface.warm_temperature(state)
            gain = black_body_coefficient(warm, wall) / black_body_coefficient(mean, wall)
            return gain * term.conductance(state)

        return replace(term, conductance=conductance, error=self.error)

    @property
    def edge_gain(self) -> Array:
        """The factor by which its edges add to its radiation. In a usual box they are left out."""
        warm = self.open_surface.warm_part
        edges = (warm.length + warm.width) * warm.base_thickness / warm.footprint
        return 1 + edges * self.faces["front"].openness

    def doubts(self) -> dict[str, Doubt]:
        """A board that is taken to be midway usually stands on short posts."""
        assert self._site.box.board
        midway = round(first(self._site.box.board.gaps["back"].distance) * 1e3, 9)
        if self.section.has("standoff") or midway <= _SHORT_POSTS:
            return super().doubts()
        return super().doubts() | {
            self.section.path("standoff"): Doubt(_SHORT_POSTS, midway, midway)
        }

    def fields(self, balance: Balance) -> Fields:
        hottest = self.hottest(balance)
        warn_past_service_limit(self.section, LAMINATE, hottest)
        self.around.environment.warn_if_hot(hottest)
        return {
            "peak_temperature_C": celsius(hottest),
            "board_temperature_C": celsius(balance.temperatures[BOARD]),
        }


class _Face:
    """One face of the board, and the gap between it and the `wall` that it looks at."""

    def __init__(self, board: BoardInBox, site: Site, wall: str, gap: Gap) -> None:
        self._board, self._wall, self._gap = board, wall, gap
        self._box, self._pressure = site.box, site.environment.pressure
        self._bare = np.ones(1)  # the share that no sink stands on
        if wall == "front" and site.box.sink:
            self._bare = 1 - site.box.over_sink.face.area / gap.face.area
        self.openness, self._solid = gap.openness, site.solid_share(wall)
        # Between solid walls, the stream prefers the wider of the board's two gaps.
        assert site.box.board
        widest = np.maximum(*(each.distance for each in site.box.board.gaps.values()))
        self._share_of_stream = 1 - self._solid * (1 - gap.distance / widest)
        self.speed = site.stirring_speed  # of the air that a fan in the box moves along it
        if wall == "front":
            self.speed = site.speed_on(BOARD, gap.face.width * gap.distance)
        elif self.speed is not None:
            self.speed = self.speed * self._share_of_stream

    def terms(self) -> list[Term]:
        name, error = f"{self._wall}_gap", self._board.error
        across = Term(
            name, BOARD, shadow(self._wall), "convection", self._across, self._cavity, error=error
        )
        to_air = Term(
            f"{name}_to_air", BOARD, AIR, "convection", self._to_air, self._plate, error=error
        )
        return [across, to_air]

    def hidden_area(self, state: State) -> Array:
        """Give the area of the wall that the box's air does not reach, behind a closed gap."""
        return state.once(self._flow).closed * self._gap.face.area

    def _across(self, state: State) -> Array:
        """The stream also sweeps away the plume that would cross an open gap."""
        flow = state.once(self._flow)
        kept = flow.closed + (1 - flow.closed) * self._board.unswept(state)
        return kept * flow.across

    def _to_air(self, state: State) -> Array:
        return self._board.unswept(state) * self._with_fan(state.once(self._flow).around, state)

    def film_in_a_stream(self, state: State, factor: Array | float) -> Array:
        """Give the conductance that it has in open air, as far as the stream enters its gap."""
        reached = self._bare * (1 - state.once(self._flow).closed) * self._share_of_stream
        natural = factor * reached * self._board.open_surface.conductance(self._wall, state)
        return self._with_fan(natural, state)

    def _with_fan(self, natural: Array, state: State) -> Array:
        """Add what a fan's stream takes from the face, as from a flat plate [W/K]."""
        if self.speed is None:
            return natural
        h = stream_coefficient(state.once(self._air), self.speed, self._gap.face.length)
        forced = h * self._bare * self._gap.face.area
        return correlations.nusselt_mixed(forced=forced, natural=natural).value

    def _air(self, state: State) -> Air:
        return film(state[BOARD], state[shadow(self._wall)], self._pressure)

    def _flow(self, state: State) -> GapFlow:
        board, air = state[BOARD], state.once(self._air)
        flow = gap_flow(self._gap, air, board - state[shadow(self._wall)], board - state[AIR])
        closed, across, around = self._solid * flow.closed, self._solid * flow.across, flow.around
        if self.openness.any():
            in_the_open = self._board.open_surface.conductance(self._wall, state)
            across = (1 - self.openness) * across
            around = around + self.openness * (in_the_open - around)
        return flow._replace(closed=closed, across=self._bare * across, around=self._bare * around)

    def _cavity(self, state: State) -> dict[str, Array | str]:
        flow = state.once(self._flow)
        return {
            "h_W_m2K": flow.across / self._gap.face.area,
            "Ra": flow.rayleigh,
            "Nu": flow.nusselt,
            "k_eff_W_mK": self._air(state).conductivity * flow.nusselt,
            "closed_share": flow.closed,
            "correlation": "cavity",
        }

    def _plate(self, state: State) -> dict[str, Array | str]:
        face, rise = self._gap.face, state[BOARD] - state[AIR]
        h = self._to_air(state) / face.area
        return film_details(face, self._air(state), h, rise, "open gap, CFD fit")
