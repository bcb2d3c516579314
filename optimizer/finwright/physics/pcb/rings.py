"""Conduction outward from one pad, by finite volumes on rings that follow its outline.

Each ring has one temperature at each depth. Rings end where the pad, the top copper and the back
copper end. Their number is fixed, so the cost is the same for every board.
"""

from collections.abc import Mapping

import numpy as np

from finwright.arrays import Array, stacked
from finwright.physics.pcb.layout import COPPER_STORES, LAMINATE_THROUGH, Land, Outlines, Stack

_IN_PAD = np.array([0, 0.45, 0.75, 0.92, 1])[:, None]  # shares of its size
_STEPS = np.linspace(0, 1, 9)[1:, None]  # in each stretch outside it
_NARROWEST, _LEAK = 1e-8, 1e-12  # m and W/K; they keep a stretch of no width solvable


class Rings:
    """Arrays have a row for each ring, or for each edge between two rings, from the centre."""

    def __init__(self, stack: Stack, land: Land) -> None:
        self._stack, self._land, pad = stack, land, land.pad
        self.outlines = outlines = Outlines(stack, pad)
        self.top, self._back = (outlines.distance_for(area) for area in (land.top, land.back))
        ends = np.sort(stacked([self.top, self._back, outlines.farthest]), axis=0)
        # Heat crosses the laminate within about its thickness, so rings start finer than that.
        finest = np.minimum(stack.gaps[0], 0.5 * np.sqrt(pad.length * pad.width))
        edges = [np.zeros(np.broadcast_shapes(ends[:1].shape, (1, *finest.shape)))]
        for end in ends:
            start = edges[-1][-1]
            span = np.maximum(end - start, _NARROWEST)
            edges.append(start + finest * np.expm1(_STEPS * np.log1p(span / finest)))
        distance = np.concatenate(edges)
        half_side = (pad.length + pad.width) / 4 + 0 * distance[0]
        self._distance = np.concatenate([half_side * (_IN_PAD[:-1] - 1), distance])
        self._middle = (self._distance[1:] + self._distance[:-1]) / 2
        self._in_pad = self._middle < 0

        def sides(at: Array) -> tuple[Array, Array]:
            scale = 1 + np.minimum(at, 0) / half_side
            length, width = outlines.sides(np.maximum(at, 0))
            return length * scale, width * scale

        (length, width), (mid_length, mid_width) = sides(self._distance), sides(self._middle)
        area, mid_area = length * width, mid_length * mid_width
        self._inner, self._outer = mid_area - area[:-1], area[1:] - mid_area
        along, across = np.diff(length, axis=0) * mid_width, np.diff(width, axis=0) * mid_length
        whole = along + across + 1e-30
        # A square front conducts as a circle does, and a front that fills a strip as a line.
        roundness = 1 - (4 - np.pi) * along * across / whole**2
        self._shape = roundness * whole / np.diff(self._distance, axis=0) ** 2

    def layered(self, cooling: Array, rate: float = 0.0) -> tuple[Array, Array]:
        """The pad's mean and highest rise per watt, above the ambient.

        `cooling` lists film coefficients of both faces together, each of which gives a row. The
        heat grows exponentially at `rate` [1/s].
        """
        stack, land = self._stack, self._land
        top, upper, lower, back = stack.sheets
        on_top, on_back = self._middle < self.top, (self._middle < self._back) * (land.back > 0)
        top, back = top + stack.foil * on_top + land.tab * self._in_pad, back + stack.foil * on_back
        through = LAMINATE_THROUGH + self._in_pad * land.vias / (land.pad.length * land.pad.width)
        crossing = self._at_edges(through)
        areas = self._at_edges(1.0)[:, None]
        face = cooling / 2 * areas
        taken = {0: face, 3: face}
        if rate:
            foil = COPPER_STORES * stack.copper
            stores = [*stack.stores]
            stores[0], stores[3] = stores[0] + foil * on_top, stores[3] + foil * on_back
            taken = {
                d: taken.get(d, 0) + rate * self._at_edges(c)[:, None] for d, c in enumerate(stores)
            }
        lateral = stacked([top, upper, lower, back]).swapaxes(0, 1) * self._shape[:, None]
        return _sweep(
            lateral, crossing[:, None] / stack.gaps, taken, self._load(self._in_pad.astype(float))
        )

    def plain(self, sheet: Array, reach: Array, cooling: Array) -> Array:
        """The mean rise above that of a uniform sheet, heated to `reach` beyond the pad."""
        heated = np.clip((reach - self._distance[:-1]) / np.diff(self._distance, axis=0), 0, 1)
        faces = cooling * self._at_edges(1.0)[:, None]
        lateral = (sheet * self._shape)[:, None]
        mean, _ = _sweep(lateral, lateral[:, :0], {0: faces}, self._load(heated))
        return mean - 1 / (cooling * self._stack.area)

    def _at_edges(self, per_area: Array | float) -> Array:
        """Each edge takes the nearer half of the rings beside it."""
        inner, outer = self._inner * per_area, self._outer * per_area
        return np.concatenate([inner[:1], inner[1:] + outer[:-1], outer[-1:]])

    def _load(self, heated: Array) -> Array:
        areas = self._at_edges(heated)
        return areas / areas.sum(axis=0)


def _sweep(
    lateral: Array, vertical: Array, taken: Mapping[int, Array], load: Array
) -> tuple[Array, Array]:
    """Eliminate the edges from the outside in. Gives the load's mean rise, and the centre's.

    By edge or ring: `lateral` and `vertical` are conductances by depth, `taken` those to the
    ambient by film coefficient, and `load` is the share of a watt that enters at the top.
    """
    depths = lateral.shape[1]
    size = max(part.shape[-1] for part in (lateral, vertical, *taken.values(), load))
    lateral = lateral[:, :, None] + _LEAK
    matrix = np.zeros((depths, depths, taken[0].shape[1], size))
    diagonal = np.einsum("ii...->i...", matrix)
    heat, mean = np.zeros(diagonal.shape), np.zeros(diagonal.shape[1:])
    last_loaded = np.flatnonzero(load.any(axis=-1))[-1]
    for edge in reversed(range(len(load))):
        for depth, conductances in taken.items():
            diagonal[depth] += conductances[edge]
        for depth, link in enumerate(vertical[edge] if depths > 1 else ()):
            diagonal[depth : depth + 2] += link
            matrix[depth, depth + 1] -= link
            matrix[depth + 1, depth] -= link
        inward = lateral[edge - 1] if edge else 0 * lateral[0]
        diagonal += inward
        _invert(matrix)
        if edge <= last_loaded:
            heat[0] += load[edge]
            rises = (matrix * heat).sum(axis=1)
            mean += (rises * heat).sum(axis=0)
            heat = inward * rises
        matrix *= -inward[:, None] * inward
        diagonal += inward
    return mean, rises[0]


def _invert(matrix: Array) -> None:
    """Gauss–Jordan in place, on the first two axes. LAPACK is slower on so many small matrices."""
    for pivot in range(len(matrix)):
        column = matrix[:, pivot].copy()
        matrix[:, pivot] = 0
        matrix[pivot, pivot] = 1
        row = matrix[pivot] / column[pivot]
        matrix -= column[:, None] * row
        matrix[pivot] = row
