"""Cosine series between heated rectangles on a plate, lumped onto a few modes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from finwright.arrays import Array, stacked
from finwright.physics.conduction.strips import plain_response

# A mode's response is close to a sum of terms 1/(n² + pole²), and the series of such a term is
# the closed form of a plain line. Interpolating at MODES turns those into one weight a mode.
MODES = np.array([0, 1, 2, 4, 9, 21, 53, 145, 480])
_POLES = 0.9 * np.pi * MODES[1:]
BASIS = 1 / (_POLES[:, None] ** 2 + (np.pi * MODES[1:]) ** 2)
_LUMPING = np.linalg.inv(BASIS)
MOST_RESOLVED = 300  # a side over a patch, up to which the lumping errs by about 1 %
POINT = 1e-5  # the share of a side that stands for a point


@dataclass(frozen=True)
class Patch:
    """A rectangle of uniform flux. Lengths are in metres.

    `along` and `across` place its centre from the base's centre. `length` and `along` run along
    the fins.
    """

    length: Array
    width: Array
    along: Array
    across: Array


def sheet_spreading(
    length: Array, width: Array, patches: Sequence[Patch], sheet: Array, cooling: Array
) -> Array:
    """Return the mean rise of patch j above that of a thin sheet, for a watt in patch i [K/W].

    `sheet` is conductivity times thickness. `cooling` has rows of film coefficients of both faces
    together, and the result has the shape (cooling, i, j, designs).
    """
    along_edges, across_edges = patch_edges(length, width, patches, cells=1)
    along = lumped_weights(along_edges, len(patches))[..., 0, :]
    across = lumped_weights(across_edges, len(patches))[..., 0, :]
    waves = (np.pi * MODES[:, None]) ** 2
    stiffness = sheet * (waves[:, None] / length**2 + waves / width**2)
    kernel = 1 / (stiffness + cooling[:, None, None])
    kernel[:, 0, 0] = 0  # this mode is the mean of the sheet
    # h counts the rows of `cooling`, m the modes along, and k the modes across.
    summed = np.einsum("hmk...,kij...->hmij...", kernel, across)
    return np.einsum("hmij...,mij...->hij...", summed, along) / (length * width)


def lumped_weights(edges: Array, sources: int) -> Array:
    """Return the terms of a cosine series between sources and targets, lumped onto `MODES`."""
    if edges.shape[-1] == 1:  # all designs share them, and each pass of a solve asks again
        return _shared_weights(tuple(map(tuple, edges[..., 0].tolist())), sources)
    return _weights(edges, sources)


@lru_cache(maxsize=32)
def _shared_weights(edges: tuple[tuple[float, ...], ...], sources: int) -> Array:
    weights = _weights(np.array(edges)[..., None], sources)
    weights.flags.writeable = False
    return weights


def _weights(edges: Array, sources: int) -> Array:
    sums = plain_response(_POLES, edges, sources) - 1 / _POLES.reshape(-1, 1, 1, 1, 1) ** 2
    weights = np.ones((len(MODES), *sums.shape[1:]))
    np.einsum("mp,p...->m...", _LUMPING, sums, out=weights[1:])
    return weights


def patch_edges(
    length: Array, width: Array, patches: Sequence[Patch], cells: int = 3
) -> tuple[Array, Array]:
    """Return the `cell_edges` of the patches along the length, and across the width."""
    lengths = stacked([patch.length for patch in patches])
    widths = stacked([patch.width for patch in patches])
    along = stacked([patch.along for patch in patches])
    across = stacked([patch.across for patch in patches])
    return cell_edges(lengths, along, length, cells), cell_edges(widths, across, width, cells)


def cell_edges(size: Array, centre: Array, side: Array, cells: int = 3) -> Array:
    """Return the edges of each interval's equal cells, as shares of the side.

    The result has the shape (intervals, cells + 1, designs).
    """
    share = (size / side).clip(POINT, 1)
    middle = (centre / side + 0.5).clip(share / 2, 1 - share / 2)
    offsets = np.arange(cells + 1)[:, None] / cells - 0.5
    return (middle[:, None] + share[..., None, :] * offsets).clip(0, 1)
