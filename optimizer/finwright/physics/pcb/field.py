"""The temperature of a board's top, for its picture: the same four depths, on a plane grid."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from finwright.arrays import Array, Mask
from finwright.physics.conduction.series import Patch
from finwright.physics.pcb.layout import LAMINATE_THROUGH, Land, Outlines, Stack

_CELLS = 48  # along each side, before the edges of the copper are added
_REFINED_EDGES = 12
_BESIDE_AN_EDGE = np.array([-8e-4, -2.5e-4, 2.5e-4, 8e-4])  # m


@dataclass(frozen=True)
class HeatedBoard:
    """One solved board, with the heat through each pad. `mean` is in K."""

    stack: Stack
    lands: Sequence[Land]
    cooling: Array
    heats: Sequence[Array]
    mean: Array

    def pours(self, face: str) -> list[Patch]:
        """Return the copper on the "top" or the "back", around each pad."""
        pours = []
        for land in self.lands:
            area, outlines = getattr(land, face), Outlines(self.stack, land.pad)
            if area[0] > 0:
                pours.append(outlines.patch(outlines.distance_for(area)))
        return pours

    def top(self) -> tuple[Array, Array, Array]:
        """Return the centres of the cells along and across, and their temperatures [K]."""
        stack, top_pours, back_pours = self.stack, self.pours("top"), self.pours("back")
        grid = _Grid(stack, [*(land.pad for land in self.lands), *top_pours, *back_pours])
        # These are by depth, and then by cell.
        sheets = stack.sheets[:, :, None] + np.zeros_like(grid.areas)
        sheets[0] += stack.foil * grid.inside(top_pours)
        sheets[-1] += stack.foil * grid.inside(back_pours)
        losses, load = np.zeros(sheets.shape), np.zeros(sheets.shape)
        losses[[0, -1]] = self.cooling / stack.area * grid.areas / 2
        through = LAMINATE_THROUGH * grid.areas
        for land, heat in zip(self.lands, self.heats, strict=True):
            on_pad = grid.inside([land.pad])
            shares = on_pad * grid.areas / grid.areas[on_pad].sum()
            sheets[0] += land.tab * on_pad
            through += land.vias * shares
            load[0] += heat * shares
        rises = grid.solve(sheets, through / stack.gaps[:, :, None], losses, load)
        return grid.along, grid.across, self.mean + rises[0] - load.sum() / self.cooling


class _Grid:
    """Cells whose edges lie on those of the patches. `along` and `across` are their centres."""

    def __init__(self, stack: Stack, patches: Sequence[Patch]) -> None:
        x = _lines(stack.length[0], [(patch.along, patch.length) for patch in patches])
        y = _lines(stack.width[0], [(patch.across, patch.width) for patch in patches])
        self.along, self.across = (x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2
        self._lengths, self._widths = np.meshgrid(np.diff(x), np.diff(y), indexing="ij")
        self.areas = self._lengths * self._widths

    def inside(self, patches: Sequence[Patch]) -> Mask:
        found = np.zeros(self.areas.shape, bool)
        for patch in patches:
            rows = abs(self.along - patch.along) < patch.length / 2
            columns = abs(self.across - patch.across) < patch.width / 2
            found |= np.outer(rows, columns)
        return found

    def solve(self, sheets: Array, vertical: Array, losses: Array, load: Array) -> Array:
        """Return the rise of each cell. `vertical` and `losses` are conductances [W/K]."""
        from scipy import sparse
        from scipy.sparse.linalg import spsolve

        number = np.arange(sheets.size).reshape(sheets.shape)
        # These are the resistances from a cell's centre to its edges.
        along = self._lengths / self._widths / sheets / 2
        across = self._widths / self._lengths / sheets / 2
        links = [
            (number[1:], number[:-1], vertical),
            (number[:, 1:], number[:, :-1], 1 / (along[:, 1:] + along[:, :-1])),
            (number[..., 1:], number[..., :-1], 1 / (across[..., 1:] + across[..., :-1])),
        ]
        i, j, conductance = (np.concatenate(parts, axis=None) for parts in zip(*links, strict=True))
        joined = sparse.csc_matrix((np.tile(conductance, 2), (np.r_[i, j], np.r_[j, i])))
        matrix = sparse.diags(joined @ np.ones(sheets.size) + losses.ravel()) - joined
        return spsolve(matrix.tocsc(), load.ravel()).reshape(sheets.shape)


def _lines(side: float, spans: list[tuple[Array, Array]]) -> Array:
    """Return even lines, with more on each edge of copper and beside the first few edges."""
    edges = np.array([centre + way * size / 2 for centre, size in spans for way in (-1, 1)]).ravel()
    beside = (edges[:_REFINED_EDGES, None] + _BESIDE_AN_EDGE).ravel()
    lines = np.r_[np.linspace(-side / 2, side / 2, _CELLS + 1), edges, beside]
    return np.unique(lines.clip(-side / 2, side / 2).round(5))
