"""The temperature of a board's top, for its picture: the same four depths, on a plane grid."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from finwright.arrays import Array
from finwright.physics.conduction.series import Patch
from finwright.physics.pcb.layout import LAMINATE_THROUGH, Land, Outlines, Stack

_CELLS = 48  # along each side, before the edges of the copper are added


@dataclass(frozen=True)
class HeatedBoard:
    """One solved board, with the heat through each pad. `mean` is in K."""

    stack: Stack
    lands: Sequence[Land]
    cooling: Array
    heats: Sequence[Array]
    mean: Array

    def pours(self, face: str) -> list[Patch]:
        """The copper on the "top" or the "back", around each pad."""
        around = [(Outlines(self.stack, land.pad), getattr(land, face)) for land in self.lands]
        return [lines.patch(lines.distance_for(area)) for lines, area in around if area[0] > 0]

    def top(self) -> tuple[Array, Array, Array]:
        """The centres of the cells along and across, and their temperatures [K]."""
        from scipy import sparse
        from scipy.sparse.linalg import spsolve

        stack, pads = self.stack, [land.pad for land in self.lands]
        patches = [*pads, *self.pours("top"), *self.pours("back")]
        x = _lines(stack.length[0], [(p.along, p.length) for p in patches])
        y = _lines(stack.width[0], [(p.across, p.width) for p in patches])
        dx, dy = np.meshgrid(np.diff(x), np.diff(y), indexing="ij")
        x, y, area = (x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2, dx * dy

        def inside(*some: Patch) -> Array:
            masks = [
                np.outer(abs(x - p.along) < p.length / 2, abs(y - p.across) < p.width / 2)
                for p in some
            ]
            return np.any([area < 0, *masks], axis=0) * 1.0

        sheets = stack.sheets[:, :, None] + 0 * area
        sheets[0] += stack.foil * inside(*self.pours("top"))
        sheets[-1] += stack.foil * inside(*self.pours("back"))
        through, load = LAMINATE_THROUGH * area, np.zeros(sheets.shape)
        for land, heat in zip(self.lands, self.heats, strict=True):
            on_pad = inside(land.pad) * area
            sheets[0] += land.tab * (on_pad > 0)
            through += land.vias * on_pad / on_pad.sum()
            load[0] += heat * on_pad / on_pad.sum()
        number = np.arange(sheets.size).reshape(sheets.shape)
        along, across = dx / dy / sheets / 2, dy / dx / sheets / 2
        links = [
            (number[1:], number[:-1], through / stack.gaps[:, :, None]),
            (number[:, 1:], number[:, :-1], 1 / (along[:, 1:] + along[:, :-1])),
            (number[..., 1:], number[..., :-1], 1 / (across[..., 1:] + across[..., :-1])),
        ]
        i, j, conductance = (
            np.concatenate([p.ravel() for p in parts]) for parts in zip(*links, strict=True)
        )
        joined = sparse.csc_matrix((np.tile(conductance, 2), (np.r_[i, j], np.r_[j, i])))
        faces = np.zeros(sheets.shape)
        faces[[0, -1]] = self.cooling / stack.area * area / 2
        matrix = sparse.diags(joined @ np.ones(sheets.size) + faces.ravel()) - joined
        rises = spsolve(matrix.tocsc(), load.ravel()).reshape(sheets.shape)
        return x, y, self.mean + rises[0] - load.sum() / self.cooling


def _lines(side: float, spans: list[tuple[Array, Array]]) -> Array:
    """Evenly spaced, with more lines on each edge of copper and beside the first few."""
    edges = np.array([centre + way * size / 2 for centre, size in spans for way in (-1, 1)]).ravel()
    beside = (edges[:12, None] + [-8e-4, -2.5e-4, 2.5e-4, 8e-4]).ravel()
    lines = np.r_[np.linspace(-side / 2, side / 2, _CELLS + 1), edges, beside]
    return np.unique(lines.clip(-side / 2, side / 2).round(5))
