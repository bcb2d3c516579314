"""The graded Cartesian grid of a scene, and the faces between its air and its blocks."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array, Mask
from finwright.cfd.scene import FAR, Scene

Indices = NDArray[np.intp]
_THIN = 2.1e-3  # m; a solid that is no thicker gets two cells


class Neighbours(NamedTuple):
    """Every air cell and the cell beyond it in one direction; on the `edge`, itself."""

    axis: int
    sign: int
    here: Indices
    there: Indices
    edge: Mask


class Faces(NamedTuple):
    """Between an `air` cell and the `solid` cell that lies in the direction `axis` and `sign`."""

    air: Indices
    solid: Indices
    axis: Indices
    sign: Indices


def grid_lines(scene: Scene, refine: float) -> list[Array]:
    """On every block's faces, fine beside them, and stretched out into the open air."""
    corners = np.array([block.region for block in scene.blocks])
    corners[abs(corners) >= FAR] = np.nan
    reach = float(np.max(np.nanmax(corners, axis=(0, 2)) - np.nanmin(corners, axis=(0, 2))))
    return [_lines(scene, axis, reach, refine) for axis in range(3)]


class Grid:
    """`owner` is each cell's block, or −1 for air. A face is `live` if its block conducts.

    `conductivity` is by axis, then by cell.
    """

    def __init__(self, scene: Scene, lines: list[Array]) -> None:
        self.lines, self.has_inlet = lines, bool(scene.inflow)
        self.mirrored = [scene.is_mirrored(axis) for axis in range(3)]
        self.copies = 2 ** sum(self.mirrored)
        self.middles = [(nodes[1:] + nodes[:-1]) / 2 for nodes in lines]
        self.sizes = np.meshgrid(*map(np.diff, lines), indexing="ij")
        self.volume: Array = np.prod(self.sizes, axis=0)
        self.owner = np.full(self.volume.shape, -1)
        for number, block in enumerate(scene.blocks):
            spans = zip(self.middles, block.region, strict=True)
            inside = np.ix_(*((middle > low) & (middle < high) for middle, (low, high) in spans))
            self.owner[inside] = -1 if block.conductivity is None else number
        self.air: Mask = self.owner < 0
        in_plane = [block.conductivity or 0.0 for block in scene.blocks]
        through = [b.through or k for b, k in zip(scene.blocks, in_plane, strict=True)]
        self.conductivity = np.array([[*k, 0.0] for k in (in_plane, in_plane, through)])[
            :, self.owner
        ]
        self.number = np.where(self.air, np.cumsum(self.air).reshape(self.air.shape) - 1, -1)

        found: list[tuple[Any, ...]] = []
        for axis, sign, here, there, edge in self.neighbours():
            wall = ~edge & ~self.air[tuple(there.T)]
            found.append((here[wall], there[wall], *np.full((wall.sum(), 2), (axis, sign)).T))
        self.faces = faces = Faces._make(map(np.concatenate, zip(*found, strict=True)))
        self.air_depth, self.solid_depth = (
            np.choose(faces.axis, [size[tuple(cells.T)] for size in self.sizes]) / 2
            for cells in (faces.air, faces.solid)
        )
        self.area = self.volume[tuple(faces.air.T)] / (2 * self.air_depth)
        self.face_block = self.owner[tuple(faces.solid.T)]
        self.face_conductivity = self.conductivity[(faces.axis, *faces.solid.T)]
        self.live: Mask = self.face_conductivity > 0

    def centres(self, cells: Indices) -> Array:
        """Their coordinates, one row for each axis."""
        return np.array([middle[at] for middle, at in zip(self.middles, cells.T, strict=True)])

    def neighbours(self) -> Iterator[Neighbours]:
        here = np.argwhere(self.air)
        for axis in range(3):
            for sign in (1, -1):
                there = here + sign * np.eye(3, dtype=int)[axis]
                edge = (there[:, axis] < 0) | (there[:, axis] >= self.air.shape[axis])
                there[edge] = here[edge]
                yield Neighbours(axis, sign, here, there, edge)


def _lines(scene: Scene, axis: int, reach: float, refine: float) -> Array:
    mirrored, up = scene.is_mirrored(axis), scene.up[axis]
    ends = np.array([block.region[axis] for block in scene.blocks]).ravel()
    ends = np.unique(np.round(ends[abs(ends) < FAR], 7))
    solids = np.array([b.region[axis] for b in scene.blocks if b.conductivity is not None])
    heated = [region[axis] for heater in scene.heaters for region, _ in heater.paths]
    sizes = []
    for start, span in zip(ends, np.diff(ends), strict=False):
        sources = [high - low for low, high in heated if low < start + span and high > start]
        largest = min([max(span / 12, min(span / 6, 2.5e-3)), *(max(s / 4, 3e-3) for s in sources)])
        low_end, high_end = (np.isclose(solids, at, atol=1e-7).T for at in (start, start + span))
        is_passage = low_end[1].any() and high_end[0].any() and not (low_end[0] & high_end[1]).any()
        if span <= _THIN and not is_passage:
            half = np.array([span / 2])
        else:
            finest = max(min(span / 11, 0.8e-3), 0 if is_passage else 0.45e-3)
            half = _graded(span / 2, finest / refine, 1.35 ** (1 / refine), largest / refine)
        sizes += [half, half[::-1]]

    def room(has_plume: bool) -> Array:
        length = reach + 0.05 if has_plume else 0.6 * reach + 0.03
        return _graded(length, 0.9e-3 / refine, 1.38 ** (1 / refine))

    below, above = room(up < -0.1)[::-1], room(up > 0.1)
    lines = ends[0] - below.sum() + np.r_[0, np.cumsum(np.concatenate([below, *sizes, above]))]
    return np.r_[0, lines[lines > 1e-7]] if mirrored else lines


def _graded(length: float, first: float, growth: float, largest: float = np.inf) -> Array:
    """Cell sizes that start near `first`, grow up to `largest`, and add up to `length`."""
    sizes = [first]
    while sum(sizes) < length:
        sizes.append(min(sizes[-1] * growth, max(largest, first)))
    return np.array(sizes) * length / sum(sizes)
