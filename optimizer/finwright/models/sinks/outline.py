"""A sink's shape for drawings and CAD files, in mm.

x runs across the fins, y up from the back of the base, and z along the length.
"""

from dataclasses import dataclass
from itertools import pairwise

Point = tuple[float, float]
Corner = tuple[float, float, float]


@dataclass(frozen=True)
class Outline:
    """A cross-section that runs the whole length.

    `fins` are listed from the right. Each is counter-clockwise, and starts and ends at its root.
    """

    length: float
    width: float
    height: float
    base: float
    fins: list[list[Point]]

    def contour(self) -> list[Point]:
        """The closed cross-section, without repeating its first point."""
        return [(0.0, 0.0), (self.width, 0.0), *self._top([p for fin in self.fins for p in fin])]

    def loops(self) -> list[list[Point]]:
        """The closed lines of its drawing."""
        return [self.contour()]

    def roots(self) -> list[list[Point]]:
        """Where each fin stands on the base, in x and z."""
        ends = 0.0, self.length
        return [
            [
                (fin[-1][0], ends[0]),
                (fin[0][0], ends[0]),
                (fin[0][0], ends[1]),
                (fin[-1][0], ends[1]),
            ]
            for fin in self.fins
        ]

    def blocks(self) -> list[tuple[Point, Point]]:
        """The spans in z and x of upright blocks that have the fins' section."""
        spans = [((fin[-1][0] + fin[-2][0]) / 2, (fin[0][0] + fin[1][0]) / 2) for fin in self.fins]
        return [((0.0, self.length), span) for span in spans]

    @property
    def approximation(self) -> str:
        """How `blocks` differ from the fins, if they do."""
        is_tapered = any(fin[0][0] - fin[1][0] > 1e-9 for fin in self.fins)
        return "Tapered fins are straight ones of their mean thickness." * is_tapered

    def facets(self) -> list[list[Corner]]:
        """The triangles of a watertight surface, each counter-clockwise from outside."""
        roots = self._top([point for fin in self.fins for point in (fin[0], fin[-1])])
        contour, end, facets = self.contour(), self.length, []
        for piece in ([(0.0, 0.0), (self.width, 0.0), *roots], *self.fins):
            for cap in ((piece[0], *pair) for pair in pairwise(piece[1:])):
                facets += [[(*p, end) for p in cap], [(*p, 0.0) for p in reversed(cap)]]
        for a, b in pairwise([*contour, contour[0]]):
            facets += [[(*a, 0.0), (*b, 0.0), (*b, end)], [(*a, 0.0), (*b, end), (*a, end)]]
        return facets

    def _top(self, of_fins: list[Point]) -> list[Point]:
        return of_fins or [(self.width, self.base), (0.0, self.base)]
