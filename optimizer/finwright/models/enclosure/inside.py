"""The terms inside a box: from the board, the contents and the air to the walls' inner faces."""

from dataclasses import replace
from functools import partial

import numpy as np

from finwright.arrays import Array
from finwright.correlations.definitions import black_body_coefficient
from finwright.models.core.terms import State, Term
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.keys import AIR, BOARD, CONTENTS
from finwright.models.enclosure.sink_inside import SURFACE
from finwright.models.enclosure.terms import film_details, inner, radiation_term, shadow
from finwright.physics.air import Air, film
from finwright.physics.box.convection import GapFlow, gap_flow, plate_coefficient
from finwright.physics.box.geometry import WALLS, Face
from finwright.physics.box.radiation import Standing, exchange_areas

# Of the walls' area: the surface of a block that fills a third of the box. A judgement.
_CONTENTS_AREA = 0.5
_NODES = {wall: inner(wall) for wall in WALLS} | {"sink": SURFACE}


class Inside:
    def __init__(self, box: Box, pressure: Array, *, has_contents: bool) -> None:
        self._box, self._pressure = box, pressure
        self._gaps = box.board.gaps if box.board else {}
        self._flows = {wall: partial(self._flow, wall) for wall in self._gaps}
        # Seen from within, each wall faces the other way.
        self._faces = {
            inner(wall): replace(face, facing=-face.facing)
            for wall, face in box.inside.faces.items()
        }
        self._contents = None
        if has_contents:
            section = box.section.table("contents")
            if not section.has("area"):
                section.assume("area", "half that of the walls")
            area = section.number_or("area", _CONTENTS_AREA * box.inside.area)
            self._contents = area, section.number("emissivity")
            height = box.inside.height * np.sqrt(np.minimum(area / box.inside.area, 1))
            self._faces[CONTENTS] = Face(height, area / height, 0, height)
        self._films = {node: partial(self._film, node) for node in self._faces}

    def terms(self) -> list[Term]:
        terms = [term for wall in self._gaps for term in self._gap_terms(wall)]
        if self._contents:
            terms.append(self._air_term("contents_to_air", CONTENTS, AIR))
        terms += [self._air_term(f"air_to_{wall}", AIR, inner(wall)) for wall in WALLS]
        return terms + self._radiation_terms()

    def coefficient(self, wall: str, state: State) -> Array:
        """How well a warm spot on a wall's inner face is cooled by the inside [W/m²K]."""
        radiation = black_body_coefficient(state[inner(wall)], state[AIR])
        return state.once(self._films[inner(wall)])[1] + self._box.inside_emissivity * radiation

    def _film(self, node: str, state: State) -> tuple[Air, Array]:
        air = film(state[node], state[AIR], self._pressure)
        return air, plate_coefficient(self._faces[node], air, state[node] - state[AIR])

    def _flow(self, wall: str, state: State) -> GapFlow:
        board, opposite = state[BOARD], state[shadow(wall)]
        air = film(board, opposite, self._pressure)
        flow = gap_flow(self._gaps[wall], air, board - opposite, board - state[AIR])
        if wall == "front" and self._box.sink:
            bare = 1 - self._box.over_sink.face.area / self._gaps[wall].face.area
            flow = flow._replace(across=bare * flow.across, around=bare * flow.around)
        return flow

    def _air_term(self, name: str, source: str, target: str) -> Term:
        node = target if source == AIR else source
        face, at = self._faces[node], self._films[node]
        behind = next((wall for wall in self._gaps if inner(wall) == node), None)

        def conductance(state: State) -> Array:
            area = face.area
            if behind:  # the box's air does not reach the wall of a closed gap
                area = area - state.once(self._flows[behind]).closed * self._gaps[behind].face.area
            return state.once(at)[1] * np.maximum(area, 0)

        def details(state: State) -> dict[str, Array | str]:
            correlation = "horizontal plate" if face.facing else "Churchill–Chu"
            return film_details(face, *state.once(at), state[node] - state[AIR], correlation)

        return Term(name, source, target, "convection", conductance, details)

    def _gap_terms(self, wall: str) -> list[Term]:
        gap, at = self._gaps[wall], self._flows[wall]

        def cavity(state: State) -> dict[str, Array | str]:
            flow = state.once(at)
            air = film(state[BOARD], state[shadow(wall)], self._pressure)
            return {
                "h_W_m2K": flow.across / gap.face.area,
                "Ra": flow.rayleigh,
                "Nu": flow.nusselt,
                "k_eff_W_mK": air.conductivity * flow.nusselt,
                "closed_share": flow.closed,
                "correlation": "cavity",
            }

        def plate(state: State) -> dict[str, Array | str]:
            air = film(state[BOARD], state[shadow(wall)], self._pressure)
            h = state.once(at).around / gap.face.area
            return film_details(gap.face, air, h, state[BOARD] - state[AIR], "open gap, CFD fit")

        return [
            Term(
                f"{wall}_gap",
                BOARD,
                shadow(wall),
                "convection",
                lambda s: s.once(at).across,
                cavity,
            ),
            Term(
                f"{wall}_gap_to_air", BOARD, AIR, "convection", lambda s: s.once(at).around, plate
            ),
        ]

    def _radiation_terms(self) -> list[Term]:
        box = self._box
        board = (self._gaps, box.board.emissivity) if box.board else None
        sink = None
        if box.sink:
            black_area = box.sink.radiating_area(box.sink.solid.emissivity)
            sink = Standing(box.over_sink, box.sink.size[2], black_area)
        areas = exchange_areas(box.inside, box.inside_emissivity, board, self._contents, sink)
        terms = []
        for (first, second), area in sorted(areas.items(), key=lambda item: item[0][0] in WALLS):
            source, target = (_NODES.get(name, name) for name in (first, second))
            if (first == BOARD and second in self._gaps) or (first, second) == ("sink", "front"):
                target = shadow(second)
            terms.append(radiation_term(f"{first}_to_{second}_radiation", source, target, area))
        return terms
