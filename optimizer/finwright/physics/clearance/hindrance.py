"""The shares of its open-air convection and radiation that a sink keeps near walls.

The forms are ours. Each share is 1 with no wall, and has a finite limit as a gap shuts:

- A face in a gap loses its boundary layer, as a plate does that becomes one wall of a channel.
- A wall at the channels' ends throttles the air that passes through them.
- A wall above or below makes all the air pass through the slot around the sink. What that slot can
  carry is a buoyant exchange flow, area × √(g β ΔT × head), and other walls close parts of it.
- A wall sends radiation back, less what it passes on to the room and to the air.

`c` holds the constants, which `validation.clearance` fits to coupled CFD.
"""

from collections.abc import Mapping
from functools import cache, cached_property, reduce
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.box.geometry import WALLS, axes_of, opposite
from finwright.physics.plate_fins.envelope import root4
from finwright.physics.radiation import parallel_view_factor

Constants = Mapping[str, float]
_ONE, _SHUT = np.ones(1), 1e-7
_ENDS = ("bottom", "top")
_WAYS = {"top": "vertical", "bottom": "vertical", "front": "up", "back": "down"}


class Shares(NamedTuple):
    channels: Array
    outer: Array
    back: Array


class Surrounded:
    """A sink's envelope, and the `gaps` from some of its sides to a wall. Metres.

    `hollow` is the share of its ends and front that is open to the channels.
    """

    def __init__(
        self,
        size: tuple[Array, Array, Array],
        hollow: Array,
        spacing: Array,
        gaps: Mapping[str, Array],
        c: Constants,
    ) -> None:
        self._size, self._hollow, self._spacing, self._c = size, hollow, spacing, c
        self._gaps = {side: gap + _SHUT for side, gap in gaps.items()}
        # These do not depend on the temperature, so a solve needs each only once.
        self._through, self._run = cache(self._past_end_walls), cache(self._layer_run)
        self._outlets, self._ease = cache(self._outlets_around), cache(self._channel_ease)

    def convection(self, upper: str, buoyancy: Array, whole: Array) -> Shares:
        """With the side `upper` facing up. `whole` is the open-air conductance over the air's k."""
        c, way = self._c, _WAYS.get(upper, "sideways")
        thinness = root4(buoyancy / self._run(upper))
        free = {side: _opening(gap * thinness / c["half_gap"]) for side, gap in self._gaps.items()}
        back = _ONE
        if "back" in free:
            layers = c["down.back.half_gap" if way == "down" else "back.half_gap"]
            back = _opening(self._gaps["back"] * thinness / layers)
        channels = outer = _ONE
        for side in (side for side in free if side != "back"):
            outer = outer - self._outer_shares[side] * (1 - free[side])
        if "back" in free and way == "down":  # a ceiling holds the warm air around the sink
            channels = 1 - (1 - back) * (c["down.ceiling_loss"])
        if any(side in free for side in _ENDS):
            through, by_front = (
                self._through(way),
                (c["down.front_bypass" if way == "down" else "front_bypass"]),
            )
            channels = channels * (through + (1 - through) * by_front * free.get("front", 1.0))
            outer = outer * (1 - (c["end_wall_outer_loss"]) * (1 - through))
        if holding := [
            side for side in (upper, opposite(upper)) if side in free and side != "back"
        ]:
            root = np.sqrt(buoyancy)
            # The speed in the channels, over that at which friction and inertia hold it back alike.
            ease = self._ease(WALLS[upper][0]) * root
            for side in holding:
                role = "above" if side == upper else "below"
                ratio = whole / (self._slot(side, role, thinness, ease) * root + _SHUT)
                square = ratio * ratio
                channels = channels / np.sqrt(1 + square)
                outer = outer / np.sqrt(1 + c["slot.outer_loss"] * square)
                if side == "front":  # narrow channels are the first to lose their air
                    channels = channels / (
                        1 + c["slot.narrow_channel_loss"] * ratio / (ease * (1 + ratio) + _SHUT)
                    )
        return Shares(channels, outer, back)

    def radiation(self, black_area: Array, emissivity: Array, down: Array) -> tuple[Array, Array]:
        """The shares of the front's and the back's. `black_area` is the front's in open air.

        `down` is 1 where the fins point down, and 0 where they are upright or point up.
        """
        c, faces = self._c, self._areas
        envelope = sum(area for side, area in faces.items() if side != "back")
        apparent = black_area / envelope
        front = back = shaded = _ONE
        for side, gap in self._gaps.items():
            a, b = (self._size[axis] for axis in axes_of(side))
            view = parallel_view_factor(a, b, c["view_distance_factor"] * gap)
            # The wall opposite the front is cooled by the channels' air, however near it is.
            cooled = c["wall_convection"] * (1 if side == "front" else 1 - view * view)
            passed_on = 1 - view + cooled
            escape = 1 - view + view * passed_on / (view + passed_on)
            own = emissivity if side == "back" else apparent
            kept = escape / (escape + own * (1 - escape) + _SHUT)
            if side == "back":
                back = kept
            else:
                front = front - faces[side] / envelope * (1 - kept)
            shaded = shaded * (1 - c["wall_reradiation"] * view * apparent)
        # Warm air stays under a ceiling with a floor near it, and cools neither of them.
        shaded = shaded * (1 - down * (c["down.stratification_loss"]) * self._held_between(2))
        return front * shaded, back * shaded

    def _past_end_walls(self, way: str) -> Array:
        """The share of the channels' air that still gets in and out at their ends."""
        reach = (
            self._c["vertical.end_blockage_gap" if way == "vertical" else "level.end_blockage_gap"]
            * self._size[2]
        )
        distances = [self._gaps[side] / reach for side in _ENDS if side in self._gaps]
        blocked = [1 / (1 + x + x * x) for x in distances]
        if way == "vertical":  # air needs both ends of a chimney, but either end of a level channel
            return reduce(np.multiply, [1 - share for share in blocked])
        return 1 - reduce(np.add, blocked) / 2

    def _slot(self, side: str, role: str, thinness: Array, ease: Array) -> Array:
        """What the air can carry around the sink's upper or lower side, over k √buoyancy."""
        c, gap = self._c, self._gaps[side]
        own, widths, open_widths, flow = self._outlets(side, role)
        clear = (
            gap * gap / (gap + c["slot.viscous_gap"] / thinness)
        )  # a gap within the boundary layer is slow
        # Air also passes along the sink's own height, mostly where the channels open.
        through_channels = own * self._hollow * ease / (ease + c["slot.channel_friction"])
        return flow * (
            widths * (clear + c["slot.closed_side_factor"] * own) + open_widths * through_channels
        )

    def _outlets_around(self, side: str, role: str) -> tuple[Array, Array, Array, Array]:
        """The height of the sink that takes part, the free width of all edges and of those with
        channels, and the flow through a unit of area."""
        c, axis, size = self._c, WALLS[side][0], self._size
        name = f"{'level' if side == 'front' else 'upright'}.{role}"
        own = c[f"{name}.active_height"] * size[axis]
        head, widths = self._gaps[side] + c["slot.stack_height"] * own, {}
        for edge, (across, _) in WALLS.items():
            if across != axis:
                widths[edge] = size[3 - axis - across]
                if (gap := self._gaps.get(edge)) is not None:
                    widths[edge] = widths[edge] * gap / (gap + c["slot.corner_gap"] * head)
        opening = [width for edge, width in widths.items() if edge == "front" or edge in _ENDS]
        flow = c[f"{name}.discharge_coefficient"] * np.sqrt(head)
        flow = flow * (1 - (c[f"{role}.confinement_loss"]) * self._held_between(axis))
        return own, reduce(np.add, widths.values()), reduce(np.add, opening), flow

    def _channel_ease(self, axis: int) -> Array:
        """Level channels are crossed along their length, and upright ones left by the front."""
        run = self._size[0] if axis == 2 else self._size[2]
        return self._spacing**2 * np.sqrt(self._size[axis]) / run

    def _held_between(self, axis: int) -> Array:
        """From 0 to 1, how closely two walls hold the sink between them along an axis."""
        gaps = [gap for side, gap in self._gaps.items() if WALLS[side][0] == axis]
        if len(gaps) < 2:
            return np.zeros(1)
        plan = np.sqrt(np.prod(np.broadcast_arrays(*self._size), axis=0) / self._size[axis])
        return 1 - _opening(
            (gaps[0] + gaps[1] + self._size[axis]) / (self._c["confinement_spacing"] * plan)
        )

    def _layer_run(self, upper: str) -> Array:
        """The length over which the boundary layers grow."""
        a, b = (self._size[axis] for axis in axes_of(upper))
        return self._size[WALLS[upper][0]] + a * b / (a + b)

    @cached_property
    def _areas(self) -> dict[str, Array]:
        return {side: self._size[axes_of(side)[0]] * self._size[axes_of(side)[1]] for side in WALLS}

    @cached_property
    def _outer_shares(self) -> dict[str, Array]:
        """Of the outer faces' heat. Thin tips and fin ends lose more than their area's share."""
        solid = np.sqrt(1 - self._hollow)
        areas = {
            side: area * (1 if side in ("left", "right") else solid)
            for side, area in self._areas.items()
            if side != "back"
        }
        whole = sum(areas.values())
        return {side: area / whole for side, area in areas.items()}


def _opening(gap_over_layer: Array) -> Array:
    square = gap_over_layer * gap_over_layer
    return square / (1 + square)
