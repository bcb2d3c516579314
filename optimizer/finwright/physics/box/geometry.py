"""The shape of a box and of the board in it, in metres. The axes are length, width and depth."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from finwright.arrays import Array

# Each wall's axis, and which end of that axis it closes.
WALLS = {
    "bottom": (0, -1), "top": (0, 1), "left": (1, -1), "right": (1, 1), "back": (2, -1),
    "front": (2, 1),
}  # fmt: skip
DEPTH_AXIS = 2


def third_axis(first: int, second: int) -> int:
    """Return the axis that is at right angles to two others."""
    return 3 - first - second


# The pairs of walls that meet, and the axis along which each edge runs.
EDGES = {
    (first, second): third_axis(WALLS[first][0], WALLS[second][0])
    for first, second in combinations(WALLS, 2)
    if WALLS[first][0] != WALLS[second][0]
}
# The distances to the nearest wall, in sizes of a face, between which it passes into open air.
_BOXED, _OPEN = 1.0, 4.0


@dataclass(frozen=True)
class Face:
    """A rectangle that looks up (`facing` 1), down (−1) or sideways (0).

    `body_height` is the upright size of the body that it belongs to.
    """

    length: Array
    width: Array
    facing: int
    body_height: Array

    @cached_property
    def area(self) -> Array:
        return self.length * self.width

    @cached_property
    def area_per_perimeter(self) -> Array:
        return self.area / (2 * (self.length + self.width))


@dataclass(frozen=True)
class Cuboid:
    """The outside or the inside of a box. `upper` names the wall that looks up."""

    size: tuple[Array, Array, Array]
    upper: str

    @property
    def upright_axis(self) -> int:
        return WALLS[self.upper][0]

    @property
    def height(self) -> Array:
        return self.size[self.upright_axis]

    @cached_property
    def faces(self) -> dict[str, Face]:
        """The face of each wall, as it is seen from outside."""
        faces = {}
        for wall, (axis, end) in WALLS.items():
            length, width = (self.size[other] for other in axes_of(wall))
            facing = end * WALLS[self.upper][1] if axis == self.upright_axis else 0
            faces[wall] = Face(length, width, facing, self.height)
        return faces

    @cached_property
    def area(self) -> Array:
        length, width, depth = self.size
        return 2 * (length * width + (length + width) * depth)

    @cached_property
    def volume(self) -> Array:
        return self.size[0] * self.size[1] * self.size[2]


@dataclass(frozen=True)
class Gap:
    """The air between one `face` of a centred board and the `wall` that it looks at."""

    face: Face
    wall: Face
    distance: Array

    @cached_property
    def clearance(self) -> Array:
        """The mean width of the opening around the board's edges."""
        perimeter = 2 * (self.face.length + self.face.width)
        return np.maximum(self.wall.area - self.face.area, 0) / perimeter

    @cached_property
    def openness(self) -> Array:
        """From 0 to 1, how far the face is in open air. It is 0 in every box that was simulated."""
        along, across = self.wall.length - self.face.length, self.wall.width - self.face.width
        nearest = np.minimum(self.distance, np.minimum(along, across) / 2)
        way = np.clip((nearest / np.sqrt(self.face.area) - _BOXED) / (_OPEN - _BOXED), 0, 1)
        return way * way * (3 - 2 * way)

    @cached_property
    def shadow(self) -> Array:
        """The area of the wall that takes the board's heat: its outline, widened by the gap."""
        length = np.minimum(self.face.length + self.distance, self.wall.length)
        width = np.minimum(self.face.width + self.distance, self.wall.width)
        return length * width


def axes_of(wall: str) -> list[int]:
    """Return the two axes in a wall's plane: its own length, then its own width."""
    return [axis for axis in range(3) if axis != WALLS[wall][0]]


def opposite(wall: str) -> str:
    axis, end = WALLS[wall]
    return next(other for other, place in WALLS.items() if place == (axis, -end))
