"""Convection and radiation from a board that is warm only near its sources.

The warm part is taken as a plate of its own, at one temperature. Its area and its rise are those
that give the same sums of the rise and of the squared rise as the real board has.
"""

from dataclasses import replace

import numpy as np

from finwright.arrays import Array
from finwright.models.core.terms import AMBIENT, SURROUNDINGS, State, Term, total
from finwright.models.parts.environment import Environment
from finwright.models.parts.materials import Solid
from finwright.models.sinks.plate import PlateFinSink
from finwright.models.sinks.terms import SinkTerms
from finwright.physics.plate_fins.geometry import FinArray, bare_plate

BOARD = "board"
_NAMES = {"outer": "front", "back": "back", "radiation": "radiation"}


class Surface:
    """`concentration` is the board's area over that of its warm part."""

    def __init__(
        self,
        plate: FinArray,
        solid: Solid,
        stance: tuple[Array, bool],
        concentration: Array,
        environment: Environment,
    ) -> None:
        area = plate.footprint / concentration
        length = np.clip(np.sqrt(area), area / plate.width, plate.length)
        warm = bare_plate(length, area / length, plate.base_thickness / concentration**2)
        self.warm = SinkTerms(PlateFinSink(solid, *stance, True, warm), environment, base=BOARD)
        self._concentration = concentration
        self.terms = [self._on_the_mean(term) for term in self.warm.terms() if term.name in _NAMES]

    def warm_state(self, state: State) -> State:
        rise = self._concentration * (state[BOARD] - state[AMBIENT])
        surface = np.maximum(state[AMBIENT] + rise, np.minimum(state[BOARD], state[SURROUNDINGS]))
        return State(
            {node: state[node] for node in (AMBIENT, SURROUNDINGS)} | {self.warm.surface: surface}
        )

    def cooling(self, state: State) -> Array:
        return total([term.conductance(state) for term in self.terms])

    def _on_the_mean(self, term: Term) -> Term:
        def conductance(state: State) -> Array:
            return self._concentration * term.conductance(state.once(self.warm_state))

        def details(state: State) -> dict[str, Array | str]:
            assert term.details
            found = dict(term.details(state.once(self.warm_state)))
            return found | {"correlation": "plate, CFD fit"} if "correlation" in found else {}

        return replace(
            term, name=_NAMES[term.name], source=BOARD, conductance=conductance, details=details
        )
