"""A board by 3-D finite volumes, with each copper layer and the laminate between them resolved.

Lengths are in mm. Both faces lose heat with `h`, and the edges lose none. Vias are spread evenly
over their pad. The copper keeps one distance from its pad on all sides, up to the board's edges.
"""

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import splu

from finwright.arrays import Array
from validation.shared import cfd
from validation.shared.data import Row

_FINEST = 0.1  # mm; cells grow with their distance from an edge of copper, plus this
_COPPER, _ALONG, _THROUGH, _PLATING = 390.0, 0.8, 0.3, 0.02


def solve(case: Row) -> Row:
    """`rise_K_W[i][j]` is the mean rise of pad j for a watt in pad i, and `peak_K_W[i]` the top.

    The edges of copper make the error fall only as the cell size to the power 1.3, as five grids
    on two boards showed. So two grids are extrapolated.
    A case with a `model` is solved by coupled CFD instead.
    """
    if "model" in case:
        return cfd.solve(case)
    pairs = zip(("rise_K_W", "peak_K_W"), _on_grid(case, 0.6), _on_grid(case, 1.2), strict=True)
    return {
        name: (fine + (fine - coarse) / (2**1.3 - 1)).round(3).tolist()
        for name, coarse, fine in pairs
    }


def _on_grid(case: Row, fineness: float) -> tuple[Array, Array]:
    pads = [_grown(case, pad, 0) for pad in case["pads"]]
    tops = [_with_area(case, pad, case["top"]) for pad in case["pads"]]
    backs = [_with_area(case, pad, case["back"]) for pad in case["pads"] if case["back"]]
    boxes = np.array([*pads, *tops, *backs])
    x, y = (_lines(case["size"][axis], boxes[:, axis], fineness) for axis in (0, 1))

    def inside(rectangles: list[Array]) -> Array:
        middles = [(lines[1:] + lines[:-1]) / 2 for lines in (x, y)]
        found = np.zeros((len(x) - 1, len(y) - 1), bool)
        for box in rectangles:
            found |= np.outer(*((m > a) & (m < b) for m, (a, b) in zip(middles, box, strict=True)))
        return found

    count, foil = max(case["layers"], 2), case["copper"]
    barrel = case["vias"] * _COPPER * np.pi * _PLATING * (case["drill"] - _PLATING)
    vias = sum(inside([pad]) * barrel / np.prod(np.diff(pad)) for pad in pads)
    depths, along, through = [], [], []
    for layer in range(count):
        copper = inside(tops if layer == 0 else backs) if layer in (0, count - 1) else vias >= 0
        # Where a face has no copper, this cell is a film that neither conducts nor resists.
        tab = inside(pads) * case["tab"] / foil * (layer == 0)
        depths.append(foil)
        along.append(np.where(copper, _COPPER * (1 + tab), 1e-6))
        through.append(np.full(copper.shape, _COPPER))
        # The field is steepest under the top copper.
        cuts = np.linspace(0, 1, (round(5 * fineness) + 2 * (count == 2) if layer == 0 else 2) + 1)
        for share in np.diff(cuts ** (2 if layer == 0 else 1)) if layer < count - 1 else ():
            depths.append(share * case["thickness"] / (count - 1))
            along.append(np.full(copper.shape, _ALONG))
            through.append(_THROUGH + vias)
    sizes = np.meshgrid(
        *(1e-3 * np.array(s) for s in (depths, np.diff(x), np.diff(y))), indexing="ij"
    )
    volume, number = np.prod(sizes, axis=0), np.arange(sizes[0].size).reshape(sizes[0].shape)
    links = []
    for axis, (size, k) in enumerate(zip(sizes, (through, along, along), strict=True)):
        half, cell = (np.moveaxis(a, axis, 0) for a in (size**2 / volume / np.array(k) / 2, number))
        links.append([part.ravel() for part in (cell[1:], cell[:-1], 1 / (half[1:] + half[:-1]))])
    i, j, conductance = map(np.concatenate, zip(*links, strict=True))
    joined = sparse.coo_matrix((conductance, (i, j)), (number.size,) * 2)
    joined, face, cooled = joined + joined.T, (volume / sizes[0])[0], np.zeros(number.shape)
    cooled[[0, -1]] = case["h"] * face
    matrix = sparse.diags(joined @ np.ones(number.size) + cooled.ravel()) - joined
    loads = np.zeros((len(pads), *number.shape))
    loads[:, 0] = [inside([pad]) * face / (inside([pad]) * face).sum() for pad in pads]
    loads = loads.reshape(len(pads), -1)
    factor = splu(matrix.tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    rises = factor.solve(loads.T).T
    return rises @ loads.T, rises.max(axis=1)


def _grown(case: Row, pad: list[float], distance: float) -> Array:
    """A pad is its length, its width and its centre. Gives the two spans of the rectangle."""
    half, edge = np.array(pad[:2]) / 2 + distance, np.array(case["size"]) / 2
    return np.c_[np.maximum(pad[2:] - half, -edge), np.minimum(pad[2:] + half, edge)]


def _with_area(case: Row, pad: list[float], area: float) -> Array:
    def surplus(distance: float) -> float:
        return np.prod(np.diff(_grown(case, pad, distance))) - area * (1 - 1e-12)

    return _grown(case, pad, 0 if surplus(0) >= 0 else brentq(surplus, 0, max(case["size"])))


def _lines(side: float, spans: Array, fineness: float) -> Array:
    """On every edge of copper, and fine beside each."""
    ends = np.unique(np.r_[-side / 2, spans.ravel(), side / 2].round(4))
    lines = [ends[:1]]
    for start, end in pairwise(ends):
        growth = np.log1p((end - start) / 2 / _FINEST)
        half = _FINEST * np.expm1(np.linspace(0, growth, int(np.ceil(1.5 * fineness * growth)) + 1))
        lines += [start + half[1:], end - half[-2::-1]]
    return np.concatenate(lines)
