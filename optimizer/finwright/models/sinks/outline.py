"""The cross-section of a solved sink, in mm: x across the fins, y up from the back of the base."""

from dataclasses import dataclass
from itertools import pairwise

from finwright.models.result import Result

Point = tuple[float, float]


@dataclass(frozen=True)
class Profile:
    """Every run of points is counter-clockwise. A fin's starts and ends at its root."""

    width: float
    base: float
    fins: list[list[Point]]

    def outline(self) -> list[Point]:
        """The closed contour, without repeating its first point."""
        return [(0.0, 0.0), (self.width, 0.0), *self._top([p for fin in self.fins for p in fin])]

    def triangles(self) -> list[tuple[Point, Point, Point]]:
        """A tiling whose corners are those of the outline, and that meets edge to edge."""
        roots = self._top([point for fin in self.fins for point in (fin[0], fin[-1])])
        base = [(0.0, 0.0), (self.width, 0.0), *roots]
        return [(piece[0], *pair) for piece in (base, *self.fins) for pair in pairwise(piece[1:])]

    def _top(self, of_fins: list[Point]) -> list[Point]:
        return of_fins or [(self.width, self.base), (0.0, self.base)]


def profile(sink: Result) -> Profile:
    width, base, top = sink.width_mm, sink.base_thickness_mm, sink.height_mm
    fins = []
    for i in reversed(range(sink.fin_count)):
        root, tip = sink.fin_thickness_mm, sink.fin_tip_thickness_mm
        left, taper = i * (root + sink.fin_spacing_mm), (root - tip) / 2
        xs = [round(left + x, 9) for x in (root, root - taper, taper, 0.0)]
        fins.append(list(dict.fromkeys(zip(xs, (base, top, top, base), strict=True))))
    return Profile(round(width, 9), base, fins)
