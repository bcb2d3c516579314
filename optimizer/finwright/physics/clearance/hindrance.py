"""The shares of its open-air convection and radiation that a sink keeps near walls.

The forms are ours. Each share is 1 with no wall, and has a finite limit as a gap shuts:

- A face in a gap loses its boundary layer, as a plate does that becomes one wall of a channel.
- A wall at the channels' ends throttles the air that passes through them.
- A wall above or below makes all the air pass through the slot around the sink. What that slot can
  carry is a buoyant exchange flow, area × √(g β ΔT × head), and other walls close parts of it.
- A wall sends radiation back, less what it passes on to the room and to the air.

`c` holds the constants, which studies/validation/fit_clearance.py fits to coupled CFD.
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
        self._between = cache(self._held_between)

    def convection(self, upper: str, buoyancy: Array, whole: Array) -> Shares:
        """With the side `upper` facing up. `whole` is the open-air conductance over the air's k."""
        c, way = self._c, _WAYS.get(upper, "sideways")
        thinness = root4(buoyancy / self._run(upper))
        free = {side: _opening(gap * thinness / c["layer"]) for side, gap in self._gaps.items()}
        back = _ONE
        if "back" in free:
            layers = c["down.back_layer" if way == "down" else "back_layer"]
            back = _opening(self._gaps["back"] * thinness / layers)
        channels = outer = _ONE
        for side in (side for side in free if side != "back"):
            outer = outer - self._outer_shares[side] * (1 - free[side])
        if "back" in free and way == "down":  # a ceiling holds the warm air around the sink
            channels = 1 - (1 - back) * _share(c["ceiling"])
        if any(side in free for side in _ENDS):
            through, by_front = (
                self._through(way),
                _share(c["down.by_front" if way == "down" else "by_front"]),
            )
            channels = channels * (through + (1 - through) * by_front * free.get("front", 1.0))
        for side, role in ((upper, "above"), (opposite(upper), "below")):
            if side in free and side != "back":
                ratio = whole / (self._slot(side, role, np.sqrt(buoyancy)) + _SHUT)
                channels = channels / np.sqrt(1 + ratio * ratio)
                outer = outer / np.sqrt(1 + c["outer"] * ratio * ratio)
        return Shares(channels, outer, back)

    def radiation(self, black_area: Array, emissivity: Array) -> tuple[Array, Array]:
        """The shares of the front's and the back's. `black_area` is the front's in open air."""
        c, faces = self._c, self._areas
        envelope = sum(area for side, area in faces.items() if side != "back")
        apparent = black_area / envelope
        front = back = shaded = _ONE
        for side, gap in self._gaps.items():
            a, b = (self._size[axis] for axis in axes_of(side))
            view = parallel_view_factor(a, b, c["spread"] * gap)
            # The wall opposite the front is cooled by the channels' air, however near it is.
            cooled = c["wall_cooling"] * (1 if side == "front" else 1 - view * view)
            passed_on = 1 - view + cooled
            escape = 1 - view + view * passed_on / (view + passed_on)
            own = emissivity if side == "back" else apparent
            kept = escape / (escape + own * (1 - escape) + _SHUT)
            if side == "back":
                back = kept
            else:
                front = front - faces[side] / envelope * (1 - kept)
            shaded = shaded * (1 - c["warm_wall"] * view * apparent)
        return front * shaded, back * shaded

    def _past_end_walls(self, way: str) -> Array:
        """The share of the channels' air that still gets in and out at their ends."""
        reach = self._c["vertical.reach" if way == "vertical" else "level.reach"] * self._size[2]
        distances = [self._gaps[side] / reach for side in _ENDS if side in self._gaps]
        blocked = [1 / (1 + x + x * x) for x in distances]
        if way == "vertical":  # air needs both ends of a chimney, but either end of a level channel
            return reduce(np.multiply, [1 - share for share in blocked])
        return 1 - reduce(np.add, blocked) / 2

    def _slot(self, side: str, role: str, root_buoyancy: Array) -> Array:
        """What the air can carry that passes around the sink's upper or lower side, over its k."""
        c, axis, size = self._c, WALLS[side][0], self._size
        name = f"{'level' if side == 'front' else 'upright'}.{role}"
        gap, tall = self._gaps[side], size[axis]
        # Air also leaves along the sink's own height, as far as friction in the channels lets it.
        run = size[0] if side == "front" else size[2]
        speed = self._spacing**2 * np.sqrt(tall) * root_buoyancy
        own = c[f"{name}.own"] * tall
        head, area = gap + own * c["head"], np.zeros(1)
        through_channels = own * self._hollow * speed / (speed + c["friction"] * run)
        for edge, (across, _) in WALLS.items():
            if across != axis:
                opens = edge == "front" or edge in _ENDS
                height = gap + through_channels * opens
                if edge in self._gaps:
                    height = height * self._gaps[edge] / (self._gaps[edge] + c["corner"] * head)
                area = area + size[3 - axis - across] * height
        carried = c[f"{name}.flow"] * area * np.sqrt(head) * root_buoyancy
        return carried * (1 - _share(c[f"{role}.between"]) * self._between(axis))

    def _held_between(self, axis: int) -> Array:
        """From 0 to 1, how closely two walls hold the sink between them along an axis."""
        gaps = [gap for side, gap in self._gaps.items() if WALLS[side][0] == axis]
        if len(gaps) < 2:
            return np.zeros(1)
        plan = np.sqrt(np.prod(np.broadcast_arrays(*self._size), axis=0) / self._size[axis])
        return 1 - _opening((gaps[0] + gaps[1] + self._size[axis]) / (self._c["sandwich"] * plan))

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


def _share(odds: Array | float) -> Array | float:
    return odds / (1 + odds)
