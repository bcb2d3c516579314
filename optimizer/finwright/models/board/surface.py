"""Convection and radiation from a board that is warm only near its sources.

The warm part is taken as a plate of its own, at one temperature. Its area and its rise are those
that give the same sums of the rise and of the squared rise as the real board has.
"""

from dataclasses import replace

import numpy as np

from finwright.arrays import Array
from finwright.models.core.terms import State, Term
from finwright.models.parts.materials import laminate
from finwright.models.parts.surroundings import Surroundings
from finwright.models.sinks.plate import PlateFinSink
from finwright.models.sinks.sink import Stance
from finwright.models.sinks.terms import SinkTerms
from finwright.physics.plate_fins.geometry import FinArray, bare_plate

BOARD = "board"
_MOVING_AIR_ERROR = 0.3  # judgement
# The board's name for each term of a bare plate.
_NAMES = {"outer": "front", "back": "back", "radiation": "radiation"}


class Surface:
    """The faces of a board with nothing near them. `warm_part` is the plate that stands for them.

    `concentration` is the board's area over that of its warm part.
    """

    def __init__(
        self,
        plate: FinArray,
        emissivity: Array,
        stance: Stance,
        concentration: Array,
        around: Surroundings,
    ) -> None:
        area = plate.footprint / concentration
        length = np.clip(np.sqrt(area), area / plate.width, plate.length)
        self.warm_part = bare_plate(length, area / length, plate.base_thickness / concentration**2)
        as_sink = PlateFinSink(laminate(emissivity), *stance, True, self.warm_part)
        self._warm = SinkTerms(as_sink, around, base=BOARD)
        self._own = {_NAMES[term.name]: term for term in self._warm.terms() if term.name in _NAMES}
        self._concentration, self._around = concentration, around

    def terms(self, error: float) -> list[Term]:
        """Give the terms from the board's mean, with this error in still air."""
        return [self._on_the_mean(name, error) for name in self._own]

    def conductance(self, name: str, state: State) -> Array:
        """Give the conductance of the "front", the "back" or the "radiation" [W/K]."""
        return self._concentration * self._own[name].conductance(state.once(self._warm_state))

    def warm_temperature(self, state: State) -> Array:
        air, radiant = state[self._around.air], state[self._around.radiant]
        warm = air + self._concentration * (state[BOARD] - air)
        return np.maximum(warm, np.minimum(state[BOARD], radiant))

    def richardson(self, state: State) -> Array:
        return self._warm.richardson(state.once(self._warm_state))

    def _warm_state(self, state: State) -> State:
        around = {node: state[node] for node in (self._around.air, self._around.radiant)}
        return State(around | {self._warm.surface: self.warm_temperature(state)})

    def _on_the_mean(self, name: str, in_still_air: float) -> Term:
        term = self._own[name]

        def details(state: State) -> dict[str, Array | str]:
            assert term.details
            found = dict(term.details(state.once(self._warm_state)))
            return found | {"correlation": "plate, CFD fit"} if "correlation" in found else {}

        def in_a_stream(state: State) -> Array:
            forced_share = np.nan_to_num(1 / (1 + self.richardson(state)))
            return in_still_air + _MOVING_AIR_ERROR * forced_share

        return replace(
            term,
            name=name,
            source=BOARD,
            conductance=lambda state: self.conductance(name, state),
            details=details,
            error=in_a_stream if self._around.direction else in_still_air,
        )
