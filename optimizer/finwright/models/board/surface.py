"""Convection and radiation from a board that is warm only near its sources.

The air takes heat quickly from a small warm part, but gives much of it back to the cold board
around that part. So there are two film coefficients:

- The heat that leaves the board is that of an evenly warm board at the same mean temperature.
- The rise of a pad above that mean follows from the higher coefficient of the warm part.

The warm part is taken as a plate of its own, at one temperature. Its area and its rise are those
that give the same sums of the rise and of the squared rise as the real board has. The method is
ours. reports/validation has its error, on simulated boards of 20 to 120 mm in still air.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from finwright.arrays import Array
from finwright.correlations.definitions import black_body_coefficient
from finwright.models.core.terms import SURROUNDINGS, State, Term
from finwright.models.parts.materials import laminate
from finwright.models.parts.surroundings import Surroundings
from finwright.models.sinks.plate import PlateFinSink
from finwright.models.sinks.sink import Stance
from finwright.models.sinks.terms import SinkTerms
from finwright.physics.air import Air
from finwright.physics.pcb.convection import BoardConvection, in_a_stream
from finwright.physics.plate_fins.convection import Conductances
from finwright.physics.plate_fins.geometry import FinArray, bare_plate

BOARD = "board"
_MOVING_AIR_ERROR = 0.3  # judgement
_USUAL_FILM = 5.0  # W/m²K, of natural convection
# The board's name for each term of a bare plate.
_NAMES = {"outer": "front", "back": "back", "radiation": "radiation"}


class Surface:
    """The faces of a board with nothing near them.

    `concentration` is the board's area over that of its `warm_part`, and 1 if it is evenly warm.
    """

    def __init__(
        self,
        plate: FinArray,
        emissivity: Array,
        stance: Stance,
        concentration: Array,
        around: Surroundings,
    ) -> None:
        self._emissivity, self._stance = emissivity, stance
        self._concentration, self._around = concentration, around
        # The more the heat is concentrated, the colder the edges are, and the less they count.
        edge = plate.base_thickness / concentration
        whole = bare_plate(plate.length, plate.width, edge)
        self._whole = self._even_plate(whole, lambda state: state[BOARD])
        self._usual_convection = _USUAL_FILM * 2 * plate.footprint
        area = plate.footprint / concentration
        length = np.clip(np.sqrt(area), area / plate.width, plate.length)
        self.warm_part = bare_plate(length, area / length, edge / np.sqrt(concentration))

    def terms(self, error: float) -> list[Term]:
        """Give the terms from the board's mean, with this error in still air."""
        return [self._term(name, error) for name in self._whole.terms]

    def conductance(self, name: str, state: State) -> Array:
        """Give the conductance of the "front", the "back" or the "radiation" [W/K].

        It gives the heat that leaves the board, from its mean temperature.
        """
        even = self._whole.conductance(name, state)
        if name != "radiation":
            return even
        radiant = state[self._around.radiant]
        warm = black_body_coefficient(self.warm_temperature(state), radiant)
        return even * warm / black_body_coefficient(state[BOARD], radiant)

    def local_gain(self, state: State) -> Array:
        """Give the convection coefficient of the warm part over that of the whole board."""
        return self._concentration * self._warm.convection(state) / self._whole.convection(state)

    def warm_temperature(self, state: State) -> Array:
        return state.once(self._warm_temperature)

    def richardson(self, state: State) -> Array:
        """Give Gr/Re² of the warm part, or NaN in still air."""
        return self._warm.richardson(state)

    @cached_property
    def _warm(self) -> "_EvenPlate":
        return self._even_plate(self.warm_part, self.warm_temperature)

    def _even_plate(self, shape: FinArray, temperature: Callable[[State], Array]) -> "_EvenPlate":
        plate = _ThinPlate(laminate(self._emissivity), *self._stance, True, shape)
        return _EvenPlate(plate, self._around, temperature)

    def _warm_temperature(self, state: State) -> Array:
        """Heat that the air gives back raises the mean, but does not belong to the warm part.

        Its share follows from a laminar film, which goes as the fourth root of rise over size.
        """
        mean, air, radiant = state[BOARD], state[self._around.air], state[self._around.radiant]
        radiation = self._whole.conductance("radiation", state)
        idle = air
        if self._around.radiant == SURROUNDINGS and (radiant != air).any():
            # Without its sources, the board would be between the air and the room's walls.
            idle = air + (radiant - air) * radiation / (radiation + self._usual_convection)
            state = State({BOARD: mean, self._around.air: idle, SURROUNDINGS: radiant})
        convection = self._whole.convection(state)
        local_convection = convection * self._concentration ** (3 / 8)
        conducted_share = (convection + radiation) / (local_convection + radiation)
        warm = mean + (self._concentration - 1) * conducted_share * (mean - idle)
        return np.maximum(warm, np.minimum(mean, radiant))

    def _term(self, name: str, still_air_error: float) -> Term:
        def error_in_a_stream(state: State) -> Array:
            forced_share = np.nan_to_num(1 / (1 + self.richardson(state)))
            return still_air_error + _MOVING_AIR_ERROR * forced_share

        return replace(
            self._whole.terms[name],
            name=name,
            source=BOARD,
            conductance=lambda state: self.conductance(name, state),
            details=lambda state: self._whole.details(name, state),
            error=error_in_a_stream if self._around.direction else still_air_error,
        )


class _ThinPlate(PlateFinSink):
    """A sink with no fins, which has the convection of a board."""

    def convection(self) -> BoardConvection:
        return BoardConvection(self.fins, tilt=self.tilt, sideways=self.sideways)

    def stream_conductances(self, air: Air, speed: Array, along_length: Array) -> Conductances:
        return in_a_stream(self.fins, air, speed, along_length)


class _EvenPlate:
    """A bare plate at one `temperature`, which follows from the board's state.

    `terms` are by the board's names for them.
    """

    def __init__(
        self, plate: PlateFinSink, around: Surroundings, temperature: Callable[[State], Array]
    ) -> None:
        self._sink = SinkTerms(plate, around, base=BOARD)
        self._around, self._temperature = around, temperature
        self.terms = {_NAMES[term.name]: term for term in self._sink.terms() if term.name in _NAMES}

    def conductance(self, name: str, state: State) -> Array:
        return self.terms[name].conductance(state.once(self._own_state))

    def convection(self, state: State) -> Array:
        return self.conductance("front", state) + self.conductance("back", state)

    def details(self, name: str, state: State) -> dict[str, Array | str]:
        describe = self.terms[name].details
        if name == "radiation" or describe is None:
            return {}
        return {**describe(state.once(self._own_state)), "correlation": "plate, CFD fit"}

    def richardson(self, state: State) -> Array:
        return self._sink.richardson(state.once(self._own_state))

    def _own_state(self, state: State) -> State:
        around = {node: state[node] for node in (self._around.air, self._around.radiant)}
        return State(around | {self._sink.surface: self._temperature(state)})
