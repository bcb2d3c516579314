"""The natural convection of all the flat faces in and around a box."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from finwright.arrays import Array, stacked
from finwright.models.core.terms import State
from finwright.physics.air import film
from finwright.physics.box.convection import Film, facing_coefficient, length_scale
from finwright.physics.box.geometry import Face


class _Plate(NamedTuple):
    node: str
    air: str
    scale: Array


class Films:
    """Faces that look the same way are solved as one array, which is quicker for few designs."""

    def __init__(self, pressure: Array) -> None:
        self._pressure = pressure
        self._plates: dict[int, list[_Plate]] = defaultdict(list)
        self._solvers = {facing: partial(self._solve, facing) for facing in (-1, 0, 1)}

    def add(self, node: str, air: str, face: Face) -> Callable[[State], Film]:
        """Add a face before any is solved, and return the function that gives its film."""
        plates, solve = self._plates[face.facing], self._solvers[face.facing]
        place = len(plates)
        plates.append(_Plate(node, air, length_scale(face)))
        return lambda state: state.once(solve)[place]

    def _solve(self, facing: int, state: State) -> list[Film]:
        plates = self._plates[facing]
        surfaces = stacked([state[plate.node] for plate in plates])
        airs = stacked([state[plate.air] for plate in plates])
        air, rises = film(surfaces, airs, self._pressure), surfaces - airs
        h = facing_coefficient(facing, stacked([plate.scale for plate in plates]), air, rises)
        return list(map(Film, rises, h, air.conductivity))
