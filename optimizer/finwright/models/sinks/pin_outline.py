"""A pin-fin sink's shape for drawings and CAD files, in mm. The axes are those of `Outline`."""

import math
from dataclasses import dataclass
from itertools import pairwise, product

from finwright.models.sinks.outline import Corner, Outline, Point

_CHORDS = 8  # in each quarter of a round pin
# Three crossed rectangles with the section of a circle: their half sides over its radius.
_STEPS = ((1.016, 0.394), (0.767, 0.767), (0.394, 1.016))


@dataclass(frozen=True)
class PinOutline(Outline):
    """`fins` are the pins as they are seen from an end. `xs` and `zs` are their centres."""

    xs: list[float]
    zs: list[float]
    size: float
    is_round: bool

    def loops(self) -> list[list[Point]]:
        """The plan, since no section runs the whole length."""
        base = [(0.0, 0.0), (self.width, 0.0), (self.width, self.length), (0.0, self.length)]
        return [base, *self.roots()]

    def roots(self) -> list[list[Point]]:
        return [self.root(x, z) for x, z in product(self.xs, self.zs)]

    def root(self, x: float, z: float) -> list[Point]:
        """Of a pin with this centre."""
        return [point for turn in range(4) for point in self._arc(x, z, turn)[:-1]]

    def blocks(self) -> list[tuple[Point, Point]]:
        r, steps = self.size / 2, _STEPS if self.is_round else ((1.0, 1.0),)
        return [
            ((z - a * r, z + a * r), (x - b * r, x + b * r))
            for x, z in product(self.xs, self.zs)
            for a, b in steps
        ]

    @property
    def approximation(self) -> str:
        return "Round pins have a stepped outline with the same section." * self.is_round

    def facets(self) -> list[list[Corner]]:
        """The base is divided at the edges and the centre of every pin, so that all faces meet."""
        r, faces = self.size / 2, list[list[Corner]]()
        xs, zs = (
            [round(c + d, 9) for c in centres for d in (-r, 0, r)] for centres in (self.xs, self.zs)
        )

        def level(points: list[Point], y: float, *, up: bool) -> None:
            corners = [(x, y, z) for x, z in (points[::-1] if up else points)]
            faces.extend([corners[0], a, b] for a, b in pairwise(corners[1:]))

        def wall(loop: list[Point], low: float, high: float) -> None:
            for (ax, az), (bx, bz) in pairwise([*loop, loop[0]]):
                faces.append([(ax, low, az), (bx, high, bz), (bx, low, bz)])
                faces.append([(ax, low, az), (ax, high, az), (bx, high, bz)])

        for (i, (x0, x1)), (j, (z0, z1)) in product(
            enumerate(pairwise(xs)), enumerate(pairwise(zs))
        ):
            cell = [(x0, z0), (x1, z0), (x1, z1), (x0, z1)]
            level(cell, 0.0, up=False)
            if 2 in (i % 3, j % 3):
                level(cell, self.base, up=True)
        rim = [(x, zs[0]) for x in xs[:-1]] + [(xs[-1], z) for z in zs[:-1]]
        wall(
            rim + [(x, zs[-1]) for x in xs[:0:-1]] + [(xs[0], z) for z in zs[:0:-1]], 0.0, self.base
        )
        for (x, z), root in zip(product(self.xs, self.zs), self.roots(), strict=True):
            wall(root, self.base, self.height)
            for a, b in pairwise([*root, root[0]]):
                level([(x, z), a, b], self.height, up=True)
            for turn in range(4 * self.is_round):
                corner = self._turned(x, z, turn, [(1, 1)])[0]
                for a, b in pairwise(self._arc(x, z, turn)):
                    level([corner, b, a], self.base, up=True)
        return faces

    def _arc(self, x: float, z: float, turn: int) -> list[Point]:
        """One quarter of a pin's outline, counter-clockwise in x and z."""
        angles = [math.pi / 2 * step / _CHORDS for step in range(_CHORDS + 1)]
        arc = [(math.cos(angle), math.sin(angle)) for angle in angles]
        return self._turned(x, z, turn, arc if self.is_round else [(1, 0), (1, 1), (0, 1)])

    def _turned(self, x: float, z: float, turn: int, points: list[Point]) -> list[Point]:
        turned = (complex(*point) * 1j**turn * self.size / 2 for point in points)
        return [(round(x + point.real, 9), round(z + point.imag, 9)) for point in turned]
