"""A board's layers, and the copper around each pad. SI units."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from finwright.arrays import Array, stacked
from finwright.physics.conduction.series import Patch

# W/(m·K): copper, and FR-4 along and through the board. Typical handbook values.
COPPER, LAMINATE_ALONG, LAMINATE_THROUGH = 390.0, 0.8, 0.3
COPPER_STORES, LAMINATE_STORES = 8900 * 385.0, 1850 * 1100.0  # J/(m³·K)
PLATING = 20e-6  # m, on the wall of a via
# The share of the laminate under a face that conducts along with that face. With it, the edge of a
# pad over a plane has the fringing conductance of the conformal map, 2 ln 2 / π.
_FRINGE = (2 * np.log(2) / np.pi) ** 2


@dataclass(frozen=True)
class Stack:
    """Copper layers at equal distances. The inner ones are planes.

    Conduction is solved at four depths: the two faces, the first plane, and the other planes as
    one. Where there are fewer planes, the inner depths lie in the laminate.
    """

    length: Array
    width: Array
    thickness: Array
    layers: Array
    copper: Array  # the thickness of one layer

    @property
    def area(self) -> Array:
        return self.length * self.width

    @property
    def foil(self) -> Array:
        """The conductivity times the thickness of one copper layer [W/K]."""
        return COPPER * self.copper

    @cached_property
    def gaps(self) -> Array:
        """The three distances between those depths."""
        pitch = 1 / np.maximum(self.layers - 1, 3)
        deeper = np.maximum(self.layers - 3, 1)  # the number of planes below the first
        # If each takes an equal share of the heat, they are as a whole this far below the first.
        to_deeper = pitch * (deeper + 1) * (2 * deeper + 1) / (6 * deeper)
        with_planes, without = (
            [pitch, to_deeper, 1 - pitch - to_deeper],
            [[1 / 6], [1 / 3], [1 / 2]],
        )
        return np.where(self.layers < 4, without, with_planes) * self.thickness

    @cached_property
    def stores(self) -> Array:
        """The heat capacity per area at each depth, without the copper on the faces."""
        upper, middle, lower = LAMINATE_STORES * self.gaps / 2
        planes = np.maximum(self.layers - 2, 0) * self.copper * COPPER_STORES
        return stacked([upper, upper + middle, middle + lower + planes, lower])

    @cached_property
    def sheets(self) -> Array:
        """The conductivity times the thickness at each depth, without the copper on the faces."""
        upper, middle, lower = LAMINATE_ALONG * self.gaps
        first_plane = np.where(self.layers < 4, 0, self.foil)
        other_planes = np.maximum(self.layers - 2, 0) * self.foil - first_plane
        return stacked(
            [
                upper * _FRINGE,
                upper * (1 - _FRINGE) + middle / 2 + first_plane,
                lower * (1 - _FRINGE) + middle / 2 + other_planes,
                lower * _FRINGE,
            ]
        )


@dataclass(frozen=True)
class Land:
    """A pad with the areas of the copper around it, on the top and on the back.

    `tab` is conductivity times thickness of the part's own metal on the pad, and `vias` is
    conductivity times section of all the vias under it.
    """

    pad: Patch
    top: Array
    back: Array
    tab: Array
    vias: Array


class Outlines:
    """Rectangles that lie a distance outside a pad, and end at the board's edges."""

    def __init__(self, stack: Stack, pad: Patch) -> None:
        self._pad = pad
        along, across = (stack.length - pad.length) / 2, (stack.width - pad.width) / 2
        # From the pad to the board's bottom, top, left and right edge.
        rooms = along + pad.along, along - pad.along, across + pad.across, across - pad.across
        self._room = [np.maximum(room, 0) for room in rooms]
        self.farthest: Array = stacked(self._room).max(axis=0)

    def sides(self, distance: Array) -> tuple[Array, Array]:
        bottom, top, left, right = (np.minimum(distance, room) for room in self._room)
        return self._pad.length + bottom + top, self._pad.width + left + right

    def patch(self, distance: Array) -> Patch:
        bottom, top, left, right = (np.minimum(distance, room) for room in self._room)
        along, across = self._pad.along + (top - bottom) / 2, self._pad.across + (right - left) / 2
        return Patch(*self.sides(distance), along, across)

    def distance_for(self, area: Array) -> Array:
        """Return the distance at which the outline has this area.

        Until the outline meets the next edge of the board, its area is a quadratic in the distance.
        """
        distance = np.zeros(1)
        for end in np.sort(stacked(self._room), axis=0):
            length, width = self.sides(distance)
            # Each of these is 1 if the outline still grows that way.
            bottom, top, left, right = (1.0 * (room >= end) for room in self._room)
            missing = np.maximum(area - length * width, 0)
            slope = length * (left + right) + width * (bottom + top)
            bend = 4 * (bottom + top) * (left + right) * missing
            distance = np.minimum(distance + 2 * missing / (slope + np.sqrt(slope**2 + bend)), end)
        return distance


def via_conduction(count: Array, drill: Array) -> Array:
    """Return the conductivity times the section of plated barrels [W·m/K]."""
    return count * COPPER * np.pi * PLATING * (drill - PLATING)


def heat_capacity(stack: Stack, lands: Sequence[Land]) -> Array:
    """Return the heat capacity of the whole board [J/K]."""
    top = sum((land.top for land in lands), np.zeros(1))
    back = sum((land.back for land in lands), np.zeros(1))
    copper = (np.minimum(top, stack.area) + np.minimum(back, stack.area)) * stack.copper
    return stack.stores.sum(axis=0) * stack.area + COPPER_STORES * copper
