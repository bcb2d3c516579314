"""The shares of its open-air convection and radiation that a sink keeps near walls.

Each share is 1 with no wall, and has a finite limit as a gap shuts:

- A face in a gap loses its boundary layer, as a plate does that becomes one wall of a channel.
- A wall at the channels' ends throttles the air that passes through them.
- A wall above or below makes all the air pass through the slot around the sink. What that slot can
  carry is a buoyant exchange flow, area × √(g β ΔT × head), and other walls close parts of it.
- A wall sends back a part of the radiation.

The forms are ours, and their constants are fitted to coupled CFD. `fitted.RANGES` and
`fitted.SIMULATED` hold the sizes and the sets of walls that this covers. `buoyancy` is the Rayleigh
number per cubic metre.
"""

from collections.abc import Mapping
from functools import cache, cached_property, reduce
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.box.geometry import DEPTH_AXIS, WALLS, axes_of, opposite, third_axis
from finwright.physics.plate_fins.envelope import root4
from finwright.physics.radiation import parallel_view_factor

_ONE = np.ones(1)
_TINY = 1e-7  # it keeps a shut gap from dividing by zero
_CHANNEL_ENDS = ("bottom", "top")


class Shares(NamedTuple):
    """The share of its open-air convection that each part of the sink keeps."""

    channels: Array
    outer: Array
    back: Array


class _Slot(NamedTuple):
    """The space between a sink and the wall above or below it, whose edges let the air pass."""

    active_height: Array
    """The part of the sink's own height that the air can pass too."""
    edge_length: Array
    open_edge_length: Array
    """The length of those edges at which the channels open."""
    discharge: Array
    """The flow through a unit of area, over √buoyancy."""


class Surrounded:
    """The envelope of a sink, with `gaps` from some of its sides to a wall. Lengths are in metres.

    `hollow` is the share of its ends and front that is open to the channels, and `spacing` is the
    gap between its fins. `constants` are those of `fitted.py`.
    """

    def __init__(
        self,
        size: tuple[Array, Array, Array],
        hollow: Array,
        spacing: Array,
        gaps: Mapping[str, Array],
        constants: Mapping[str, float],
    ) -> None:
        self._size = size
        self._hollow = hollow
        self._spacing = spacing
        self._gaps = {side: gap + _TINY for side, gap in gaps.items()}
        self._constants = constants
        # These do not depend on the temperature, so a solve needs each only once.
        self._layer_length = cache(self._find_layer_length)
        self._share_past_ends = cache(self._find_share_past_ends)
        self._slot = cache(self._find_slot)
        self._channel_permeability = cache(self._find_channel_permeability)

    def convection(self, upper: str, buoyancy: Array, whole: Array) -> Shares:
        """Return the shares of the convection, with the side `upper` facing up.

        `whole` is the sink's conductance in open air, over the air's conductivity.
        """
        constants, gaps, fins_down = self._constants, self._gaps, upper == "back"
        inverse_layer = root4(buoyancy / self._layer_length(upper))
        channels = outer = back = _ONE

        kept = {}  # by each outer face that has a wall
        for side, gap in gaps.items():
            if side != "back":
                kept[side] = _kept_in_gap(gap * inverse_layer / constants["half_gap"])
                outer = outer - self._outer_shares[side] * (1 - kept[side])

        if "back" in gaps and fins_down:  # a ceiling holds the warm air around the sink
            back = _kept_in_gap(gaps["back"] * inverse_layer / constants["down.back.half_gap"])
            channels = 1 - constants["down.ceiling_loss"] * (1 - back)
        elif "back" in gaps:
            back = _kept_in_gap(gaps["back"] * inverse_layer)

        if any(side in gaps for side in _CHANNEL_ENDS):
            passing = self._share_past_ends(upper in _CHANNEL_ENDS)
            # Some of the blocked air uses the open front instead, unless the front faces down.
            bypass = 0.0 if fins_down else constants["front_bypass"] * kept.get("front", 1.0)
            channels = channels * (passing + (1 - passing) * bypass)
            outer = outer * (1 - constants["end_wall_outer_loss"] * (1 - passing))

        for side, place in ((upper, "above"), (opposite(upper), "below")):
            if side in kept:
                capacity_rate = self._slot_capacity_rate(side, place, buoyancy, inverse_layer)
                ntu_squared = np.square(whole / (capacity_rate + _TINY))
                channels = channels / np.sqrt(1 + ntu_squared)
                outer = outer / np.sqrt(1 + constants["slot.outer_loss"] * ntu_squared)
        return Shares(channels, outer, back)

    def radiation(self, black_area: Array, emissivity: Array, down: Array) -> tuple[Array, Array]:
        """Return the shares of the front's and of the back's radiation.

        `black_area` is the radiating area of the front in open air. `down` is 1 where the fins
        point down, and 0 where they are upright or point up.
        """
        constants, areas = self._constants, self._areas
        envelope = sum(area for side, area in areas.items() if side != "back")
        apparent_emissivity = black_area / envelope
        front = back = overall = _ONE
        for side, gap in self._gaps.items():
            length, width = (self._size[axis] for axis in axes_of(side))
            view = parallel_view_factor(length, width, constants["view_distance_factor"] * gap)
            if side == "back":
                back = _kept_facing_wall(view, emissivity)
            else:
                lost = 1 - _kept_facing_wall(view, apparent_emissivity)
                front = front - areas[side] / envelope * lost
            overall = overall * (1 - constants["wall_reradiation"] * view * apparent_emissivity)
        # Warm air stays under a ceiling with a floor near it, and cools neither of them.
        stratified = down * self._confinement(DEPTH_AXIS)
        overall = overall * (1 - constants["down.stratification_loss"] * stratified)
        return front * overall, back * overall

    def _slot_capacity_rate(
        self, side: str, place: str, buoyancy: Array, inverse_layer: Array
    ) -> Array:
        """Return what the air can carry around the sink's upper or lower side, over k."""
        constants, gap, slot = self._constants, self._gaps[side], self._slot(side, place)
        # Friction slows the air in a gap that lies within the boundary layer.
        effective_gap = gap * gap / (gap + constants["slot.viscous_gap"] / inverse_layer)
        beside_sink = constants["slot.closed_side_factor"] * slot.active_height
        area = slot.edge_length * (effective_gap + beside_sink)

        # More air passes where the channels open, if their friction lets it.
        root_buoyancy = np.sqrt(buoyancy)
        reynolds = self._channel_permeability(WALLS[side][0]) * root_buoyancy
        unhindered = reynolds / (reynolds + constants["slot.channel_friction"])
        area = area + slot.open_edge_length * slot.active_height * self._hollow * unhindered
        return slot.discharge * area * root_buoyancy

    def _find_slot(self, side: str, place: str) -> _Slot:
        constants, axis = self._constants, WALLS[side][0]
        active_height = constants["slot.active_height"] * self._size[axis]
        head = self._gaps[side] + constants["slot.stack_height"] * active_height

        edge_length = open_edge_length = np.zeros(1)
        for edge, (edge_axis, _) in WALLS.items():
            if edge_axis == axis:
                continue
            length = self._size[third_axis(axis, edge_axis)]
            if edge in self._gaps:  # a wall beside this edge closes a part of it
                length = length * self._gaps[edge] / (self._gaps[edge] + head)
            edge_length = edge_length + length
            if edge == "front" or edge in _CHANNEL_ENDS:
                open_edge_length = open_edge_length + length

        stance = "level" if side == "front" else "upright"
        unconfined = 1 - constants[f"{place}.confinement_loss"] * self._confinement(axis)
        discharge = constants[f"{stance}.{place}.discharge_coefficient"] * np.sqrt(head)
        return _Slot(active_height, edge_length, open_edge_length, discharge * unconfined)

    def _find_share_past_ends(self, upright_channels: bool) -> Array:
        """Return the share of the channels' air that still gets in and out at their ends."""
        blocking_gap = self._size[DEPTH_AXIS]
        if upright_channels:
            blocking_gap = self._constants["vertical.end_blockage_gap"] * blocking_gap
        ratios = [self._gaps[side] / blocking_gap for side in _CHANNEL_ENDS if side in self._gaps]
        blocked = [1 / (1 + ratio + ratio * ratio) for ratio in ratios]
        if upright_channels:  # air needs both ends of a chimney, but either end of a level channel
            return reduce(np.multiply, [1 - share for share in blocked])
        return 1 - reduce(np.add, blocked) / 2

    def _find_channel_permeability(self, upright_axis: int) -> Array:
        """Return the channels' Reynolds number, times spacing/path, over √buoyancy.

        The air's path is along the length of level channels, and to the front of upright ones.
        """
        length, _, height = self._size
        path = length if upright_axis == DEPTH_AXIS else height
        return self._spacing**2 * np.sqrt(self._size[upright_axis]) / path

    def _find_layer_length(self, upper: str) -> Array:
        """Return the length over which the boundary layers grow."""
        a, b = (self._size[axis] for axis in axes_of(upper))
        return self._size[WALLS[upper][0]] + a * b / (a + b)

    def _confinement(self, axis: int) -> Array:
        """Return how closely two walls hold the sink between them along an axis, from 0 to 1."""
        sides = [side for side in self._gaps if WALLS[side][0] == axis]
        if len(sides) < 2:
            return np.zeros(1)
        first, second = sides
        wall_to_wall = self._gaps[first] + self._gaps[second] + self._size[axis]
        half_confined = self._constants["confinement_spacing"] * np.sqrt(self._areas[first])
        return 1 - _kept_in_gap(wall_to_wall / half_confined)

    @cached_property
    def _areas(self) -> dict[str, Array]:
        areas = {}
        for side in WALLS:
            first, second = axes_of(side)
            areas[side] = self._size[first] * self._size[second]
        return areas

    @cached_property
    def _outer_shares(self) -> dict[str, Array]:
        """Each side's share of the heat of the outer faces."""
        # Thin tips and fin ends lose more than the share of their area, hence the root.
        solid = np.sqrt(1 - self._hollow)
        weights = {"left": self._areas["left"], "right": self._areas["right"]}
        for side in ("front", *_CHANNEL_ENDS):
            weights[side] = solid * self._areas[side]
        whole = sum(weights.values())
        return {side: weight / whole for side, weight in weights.items()}


def _kept_in_gap(relative_gap: Array) -> Array:
    """Return a share that is 0 for a shut gap, a half at 1, and 1 for a wide gap."""
    square = relative_gap * relative_gap
    return square / (1 + square)


def _kept_facing_wall(view: Array, emissivity: Array) -> Array:
    """Return the share of its radiation that a gray face keeps opposite a reradiating wall."""
    escape = 1 - view * view
    return escape / (escape + emissivity * (1 - escape) + _TINY)
