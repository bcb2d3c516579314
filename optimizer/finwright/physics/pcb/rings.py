"""Conduction outward from one pad, by finite volumes on rings that follow its outline.

The temperatures lie on the edges between the rings, one at each depth of the `Stack`. Rings end
where the pad, the top copper and the back copper end. Each stretch has a fixed number of them, so
the cost does not grow with the board.
"""

from collections.abc import Mapping

import numpy as np

from finwright.arrays import Array, stacked
from finwright.physics.pcb.layout import COPPER_STORES, LAMINATE_THROUGH, Land, Outlines, Stack

_EDGES_IN_PAD = np.array([0, 0.45, 0.75, 0.92])[:, None]  # as shares of the pad's size
_EDGES_IN_STRETCH = np.linspace(0, 1, 9)[1:, None]  # before they are graded
_NARROWEST, _LEAK = 1e-8, 1e-12  # m and W/K; they keep a stretch of no width solvable
_TOP, _BACK = 0, 3  # among the depths


class Rings:
    """Arrays have a row for each ring, or for each edge between two rings, from the centre.

    A distance is measured from the pad's outline, and is negative within it. The top copper ends
    at `top_distance`. Heat may grow exponentially at a `rate` [1/s].
    """

    def __init__(self, stack: Stack, land: Land) -> None:
        self._stack, self._land = stack, land
        self.outlines = Outlines(stack, land.pad)
        self.top_distance = self.outlines.distance_for(land.top)
        self._back_distance = self.outlines.distance_for(land.back)
        outside = self._edges_outside_pad()
        self._half_side = (land.pad.length + land.pad.width) / 4 + np.zeros_like(outside[0])
        self._edges = np.concatenate([self._half_side * (_EDGES_IN_PAD - 1), outside])
        self._middles = (self._edges[1:] + self._edges[:-1]) / 2
        self._in_pad = self._middles < 0

        length, width = self._sides(self._edges)
        middle_length, middle_width = self._sides(self._middles)
        area, middle_area = length * width, middle_length * middle_width
        self._inner_half, self._outer_half = middle_area - area[:-1], area[1:] - middle_area
        self._edge_areas = self._at_edges(1.0)[:, None]
        end_area = np.diff(length, axis=0) * middle_width
        side_area = np.diff(width, axis=0) * middle_length
        ring_area = end_area + side_area + 1e-30
        # A square front conducts as a circle does, and a front that fills a strip as a line.
        roundness = 1 - (4 - np.pi) * end_area * side_area / ring_area**2
        self._shape_factors = roundness * ring_area / np.diff(self._edges, axis=0) ** 2

    def layered(self, films: Array, rate: float = 0.0) -> tuple[Array, Array]:
        """Return the pad's mean rise and that of its centre, above the ambient [K/W].

        `films` lists film coefficients of both faces together, each of which gives a row.
        """
        stack, land = self._stack, self._land
        on_top = self._middles < self.top_distance
        on_back = (self._middles < self._back_distance) * (land.back > 0)
        sheets = [*stack.sheets]
        sheets[_TOP] = sheets[_TOP] + stack.foil * on_top + land.tab * self._in_pad
        sheets[_BACK] = sheets[_BACK] + stack.foil * on_back
        lateral = stacked(sheets).swapaxes(0, 1) * self._shape_factors[:, None]

        vias = self._in_pad * land.vias / (land.pad.length * land.pad.width)
        vertical = self._at_edges(LAMINATE_THROUGH + vias)[:, None] / stack.gaps

        losses = dict.fromkeys((_TOP, _BACK), films / 2 * self._edge_areas)
        if rate:
            stores, foil_stores = [*stack.stores], COPPER_STORES * stack.copper
            stores[_TOP] = stores[_TOP] + foil_stores * on_top
            stores[_BACK] = stores[_BACK] + foil_stores * on_back
            for depth, per_area in enumerate(stores):
                losses[depth] = losses.get(depth, 0) + rate * self._at_edges(per_area)[:, None]
        return _solve_layers(lateral, vertical, losses, self._load(self._in_pad.astype(float)))

    def as_one_sheet(self, sheet: Array, reach: Array, films: Array) -> Array:
        """Return the spreading resistance of a uniform sheet, heated to `reach` beyond the pad."""
        heated = np.clip((reach - self._edges[:-1]) / np.diff(self._edges, axis=0), 0, 1)
        mean = _solve_sheet(
            sheet * self._shape_factors, films * self._edge_areas, self._load(heated)
        )
        return mean - 1 / (films * self._stack.area)

    def _edges_outside_pad(self) -> Array:
        """Divide the stretches between the pad, the ends of the copper and the farthest edge."""
        pad = self._land.pad
        farthest = self.outlines.farthest
        ends = stacked([self.top_distance, self._back_distance, farthest])
        ends = np.sort(np.where(ends > 0, ends, farthest), axis=0)
        # Heat crosses the laminate within about its thickness, so rings start finer than that.
        finest = np.minimum(self._stack.gaps[0], 0.5 * np.sqrt(pad.length * pad.width))
        edges = [np.zeros(np.broadcast_shapes(ends[:1].shape, (1, *finest.shape)))]
        for end in ends:
            start = edges[-1][-1]
            span = np.maximum(end - start, _NARROWEST)
            edges.append(start + finest * np.expm1(_EDGES_IN_STRETCH * np.log1p(span / finest)))
            if (end >= farthest - _NARROWEST).all():  # any further rings would have no area
                break
        return np.concatenate(edges)

    def _sides(self, distance: Array) -> tuple[Array, Array]:
        """Return the length and the width of an outline. Within the pad it is the pad, shrunk."""
        scale = 1 + np.minimum(distance, 0) / self._half_side
        length, width = self.outlines.sides(np.maximum(distance, 0))
        return length * scale, width * scale

    def _at_edges(self, per_area: Array | float) -> Array:
        """Sum a quantity onto the edges. Each takes the nearer half of the rings beside it."""
        inner, outer = self._inner_half * per_area, self._outer_half * per_area
        return np.concatenate([inner[:1], inner[1:] + outer[:-1], outer[-1:]])

    def _load(self, heated: Array) -> Array:
        """Return each edge's share of a watt, from the share of each ring that is heated."""
        areas = self._at_edges(heated)
        return areas / areas.sum(axis=0)


def _solve_sheet(lateral: Array, losses: Array, load: Array) -> Array:
    """Return the mean rise under the load, by eliminating the edges from the outside in.

    `lateral` is the conductance across each ring, and `losses` that from each edge to the ambient.
    """
    lateral = lateral + _LEAK
    outward = heat = mean = np.zeros(1)  # of all that has been eliminated
    for edge in reversed(range(len(load))):
        inward = lateral[edge - 1] if edge else 0.0
        outward, heat = outward + losses[edge], heat + load[edge]
        passed_inward = inward / (inward + outward)
        mean = mean + heat * heat / (inward + outward)
        outward, heat = outward * passed_inward, heat * passed_inward
    return mean


def _solve_layers(
    lateral: Array, vertical: Array, losses: Mapping[int, Array], load: Array
) -> tuple[Array, Array]:
    """Return the mean rise under the load, and that of the centre, by block elimination.

    It is `_solve_sheet` with a matrix of depths on each edge. `lateral` and `vertical` are
    conductances by depth, and `losses` has those of each depth by film coefficient. The load
    enters at the top.
    """
    depths, films = lateral.shape[1], losses[_TOP].shape[1]
    designs = max(part.shape[-1] for part in (lateral, vertical, *losses.values(), load))
    lateral = lateral[:, :, None] + _LEAK
    matrix = np.zeros((depths, depths, films, designs))
    diagonal = np.einsum("ii...->i...", matrix)  # a view, through which the matrix is changed
    heat, mean = np.zeros((depths, films, designs)), np.zeros((films, designs))
    last_loaded = np.flatnonzero(load.any(axis=-1))[-1]
    for edge in reversed(range(len(load))):
        for depth, conductances in losses.items():
            diagonal[depth] += conductances[edge]
        for depth, link in enumerate(vertical[edge]):
            diagonal[depth : depth + 2] += link
            matrix[depth, depth + 1] -= link
            matrix[depth + 1, depth] -= link
        inward = lateral[edge - 1] if edge else np.zeros_like(lateral[0])
        diagonal += inward
        _invert(matrix)
        if edge <= last_loaded:
            heat[_TOP] += load[edge]
            rises = (matrix * heat).sum(axis=1)
            mean += (rises * heat).sum(axis=0)
            heat = inward * rises
        # This leaves the conductances of all that has been eliminated, as the next edge sees them.
        matrix *= -inward[:, None] * inward
        diagonal += inward
    return mean, rises[_TOP]


def _invert(matrix: Array) -> None:
    """Invert in place, on the first two axes. LAPACK is slower on so many small matrices."""
    for pivot in range(len(matrix)):
        column = matrix[:, pivot].copy()
        matrix[:, pivot] = 0
        matrix[pivot, pivot] = 1
        row = matrix[pivot] / column[pivot]
        matrix -= column[:, None] * row
        matrix[pivot] = row
