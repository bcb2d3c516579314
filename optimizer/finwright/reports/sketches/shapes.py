"""What a sketch is made of. Points are in mm, with y upward."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from finwright.arrays import Array
from finwright.models.sinks.outline import Point

Look = Literal[
    "metal", "lit", "shade", "wall", "case", "air", "board", "copper", "sink", "bridge", "source",
    "hidden", "behind", "line", "space",
]  # fmt: skip


class Shape(NamedTuple):
    """A polygon, or an open `line`. One with a `label` is listed in the legend."""

    points: Sequence[Point]
    look: Look
    label: str = ""

    def moved(self, right: float, up: float) -> "Shape":
        return Shape([(x + right, y + up) for x, y in self.points], self.look, self.label)


class Dimension(NamedTuple):
    """It is drawn on the right of the way from `start` to `end`."""

    start: Point
    end: Point
    text: str


class Note(NamedTuple):
    at: Point
    text: str
    anchor: Literal["start", "middle", "end"] = "start"


class Sketch(NamedTuple):
    """Later shapes cover earlier ones."""

    caption: str
    shapes: list[Shape]
    dimensions: Sequence[Dimension] = ()
    notes: Sequence[Note] = ()


def rectangle(left: float, right: float, low: float, high: float) -> list[Point]:
    """Counter-clockwise."""
    return [(left, low), (right, low), (right, high), (left, high)]


def around(x: float, y: float, wide: float, tall: float) -> list[Point]:
    return rectangle(x - wide / 2, x + wide / 2, y - tall / 2, y + tall / 2)


def mm(metres: Array) -> float:
    return float(metres[0]) * 1e3
