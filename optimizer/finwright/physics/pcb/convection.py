"""Convection from both faces of a thin isothermal board, at any tilt or in a stream."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.physics.air import Air
from finwright.physics.pcb import fitted
from finwright.physics.plate_fins.convection import Conductances, FinConvection
from finwright.physics.plate_fins.envelope import Envelope, Face
from finwright.physics.plate_fins.geometry import FinArray


class _Flow(NamedTuple):
    """The flow that one component of gravity drives. `edges` is their coefficient times area."""

    front: Face
    back: Face
    edges: Array


class BoardConvection(FinConvection):
    """It is the convection of a sink with no fins, except on the face that looks up.

    That face lies in the air that the lower face has warmed. Its Nu/Ra^¼ is fitted to laminar CFD
    of boards 32 to 100 mm long. The edges count with the front, as a sink's do.
    """

    def __init__(self, board: FinArray, *, tilt: Array, sideways: bool) -> None:
        super().__init__(board, tilt=tilt, sideways=sideways, exposed_back=True)

    def conductances(self, air: Air, rise: Array) -> Conductances:
        buoyancy, lift = air.buoyancy * np.abs(rise), self._lift(rise)
        fronts, backs = [], []
        for flow, share in self._flows(lift):
            front = flow.front.coefficient * self._fins.footprint + flow.edges
            back = flow.back.coefficient * self._fins.footprint
            fronts.append(front * flow.front.buoyancy_factor(share * buoyancy))
            backs.append(back * flow.back.buoyancy_factor(share * buoyancy))
        front = air.conductivity * (_blended(fronts) + self._conduction)
        return Conductances(np.zeros(1), front, air.conductivity * _blended(backs))

    def _flows(self, lift: Array) -> Iterator[tuple[_Flow, Array]]:
        """Yield the flows that some design has, each with the share of gravity that drives it."""
        if self._cos.any():
            yield self._upright, self._cos
        if (lift > 0).any():
            yield self._front_up, np.maximum(lift, 0)
        if (lift < 0).any():
            upper, lower, edges = self._front_up
            yield _Flow(lower, upper, edges), np.maximum(-lift, 0)

    @cached_property
    def _upright(self) -> _Flow:
        height, breadth = self._fins.length, self._fins.width
        if self._sideways:
            height, breadth = breadth, height
        thickness = self._fins.base_thickness
        envelope = Envelope(height, (breadth, thickness))
        edges = envelope.side.coefficient * height + envelope.mean_level_coefficient * breadth
        return _Flow(envelope.side, envelope.side, 2 * thickness * edges)

    @cached_property
    def _front_up(self) -> _Flow:
        board = self._fins
        envelope = Envelope(board.base_thickness, (board.length, board.width))
        in_the_wake = fitted.CONSTANTS["upper_face_nusselt"] * envelope.level_factor
        upper = envelope.top(board.base_thickness)._replace(coefficient=in_the_wake)
        edge_area = 2 * (board.length + board.width) * board.base_thickness
        return _Flow(upper, envelope.bottom, envelope.side.coefficient * edge_area)


def in_a_stream(board: FinArray, air: Air, speed: Array, along_length: Array) -> Conductances:
    """Return its forced convection as a flat plate: see `correlations.nusselt_forced_plate`.

    `along_length` is the share of the speed that runs along its length, from 0 to 1.
    """
    run = along_length * board.length + (1 - along_length) * board.width
    reynolds = speed * run / air.kinematic_viscosity
    nusselt = correlations.nusselt_forced_plate(reynolds=reynolds, prandtl=air.prandtl).value
    h = nusselt * air.conductivity / run
    return Conductances(np.zeros(1), h * board.outer_area, h * board.footprint)


def _blended(flows: list[Array]) -> Array:
    """Return their 8-norm, which keeps a quarter-power law as gravity turns."""
    if len(flows) == 1:
        return flows[0]
    return sum((flow**8 for flow in flows), np.zeros(1)) ** (1 / 8)
