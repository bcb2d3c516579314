"""The solids of a product: the one description of its shape that drawings and simulations share.

The axes are length, width and depth, in metres, from the centre of the product's back.
"""

from typing import Literal, NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.conduction.series import Patch

Length = Array | float
Span = tuple[Length, Length]
Region = tuple[Span, Span, Span]
# What a solid is, which decides how it is drawn. A block of air is a hollow or an opening.
Role = Literal["case", "air", "metal", "board", "sink", "bridge", "source"]


class Matter(NamedTuple):
    """What a block is made of, in SI. One with no density is left out of the mass."""

    conductivity: Array | float
    emissivity: Array | float
    density: Array | float = 0.0


class Block(NamedTuple):
    """A rectangular solid. Later blocks replace earlier ones where they overlap.

    A block without `matter` is air, or is only drawn. `node` has its temperature. Blocks of one
    `piece`, or else of one name, are one body.
    """

    name: str
    role: Role
    region: Region
    matter: Matter | None = None
    node: str = ""
    piece: str = ""

    @property
    def mass(self) -> Array:
        length, width, depth = (high - low for low, high in self.region)
        density = self.matter.density if self.matter else 0.0
        return np.atleast_1d(density * length * width * depth)


class Seat(NamedTuple):
    """A plate on which parts are mounted. They stand on the side that `way` (±1) names."""

    plate: Region
    normal: int = 2
    way: int = 1

    def under(self, patch: Patch | None) -> Region:
        """Give the part of the plate that a patch covers, or else all of it."""
        if patch is None:
            return self.plate
        region = self.plate
        in_plane = [axis for axis in range(3) if axis != self.normal]
        sizes, centres = (patch.length, patch.width), (patch.along, patch.across)
        for axis, size, centre in zip(in_plane, sizes, centres, strict=True):
            low, high = self.plate[axis]
            region = with_span(region, axis, about(size, centre + (low + high) / 2))
        return region

    def above(self, patch: Patch | None, height: Length) -> Region:
        """Give the space that a part of this height takes on a patch."""
        low, high = self.plate[self.normal]
        span = (high, high + height) if self.way > 0 else (low - height, low)
        return with_span(self.under(patch), self.normal, span)


def about(size: Length, centre: Length = 0.0) -> Span:
    return centre - size / 2, centre + size / 2


def with_span(region: Region, axis: int, span: Span) -> Region:
    spans = list(region)
    spans[axis] = span
    return spans[0], spans[1], spans[2]


def first(values: Length) -> float:
    """Give the value of the first design, which is the only one of a solved model."""
    return float(np.asarray(values).item(0))
