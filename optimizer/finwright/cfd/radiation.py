"""Gray, diffuse radiation among a grid's faces, from rays that are followed through its cells."""

import numpy as np
from scipy import sparse

from finwright.arrays import Array
from finwright.cfd.grid import Grid, Indices
from finwright.cfd.scene import Scene
from finwright.correlations.definitions import STEFAN_BOLTZMANN

_RAYS_PER_FACE, _LEAST_RAYS, _MOST_RAYS = 40, 150_000, 600_000
_REFLECTIONS = 12  # in each call, starting from the last one's


class Radiation:
    def __init__(self, grid: Grid, scene: Scene) -> None:
        emissivities = np.array([min(block.emissivity, 0.999) for block in scene.blocks])
        self.emissivity: Array = emissivities[grid.face_block] * grid.live
        self._area, self._room = grid.area, STEFAN_BOLTZMANN * scene.surroundings**4
        count = len(grid.area)
        self._radiosity = np.full(count, self._room)
        self._exchange, self._to_room = sparse.csr_array((count, count)), grid.area
        if self.emissivity.any():
            weights = np.sqrt(grid.area) / np.sqrt(grid.area).sum()
            total = np.clip(_RAYS_PER_FACE * count, _LEAST_RAYS, _MOST_RAYS)
            rays = np.maximum(6, total * weights).astype(int)
            start = np.repeat(np.arange(count), rays)
            end, share = _trace(grid, start), (grid.area / rays)[start]
            hit = end >= 0
            seen = sparse.csr_array((share[hit], (start[hit], end[hit])), (count, count))
            self._exchange = sparse.csr_array((seen + seen.T) / 2)  # reciprocal, so energy is kept
            self._to_room = np.bincount(start[~hit], share[~hit], count).astype(float)
        self._seen = self._exchange @ np.ones(count) + self._to_room

    def net(self, temperature: Array) -> Array:
        """The heat that each face loses [W]."""
        own, reflectivity = self.emissivity * self._area, 1 - self.emissivity
        black = STEFAN_BOLTZMANN * temperature**4
        for _ in range(_REFLECTIONS):
            arriving = self._exchange @ self._radiosity + self._to_room * self._room
            leaving = own * black + reflectivity * arriving
            self._radiosity = leaving / (own + reflectivity * self._seen)
        return own * (black - self._radiosity) / reflectivity

    def to_room(self) -> float:
        """What reaches the surroundings [W], at the temperatures of the last `net`."""
        return float(self._to_room @ (self._radiosity - self._room))


def _trace(grid: Grid, start: Indices) -> Indices:
    """The face that a random ray from each of these faces meets, or −1 if it leaves the scene."""
    random, faces, axes = np.random.default_rng(0), grid.faces, np.arange(3)
    alive, axis, sign = np.arange(len(start)), faces.axis[start], faces.sign[start]
    cell, longest = faces.air[start], max(map(len, grid.lines))
    lines = np.array([np.pad(nodes, (0, longest - len(nodes))) for nodes in grid.lines])
    within = random.random(cell.shape)
    within[alive, axis] = sign > 0
    point = lines[axes, cell] * (1 - within) + lines[axes, cell + 1] * within
    heading = random.normal(size=point.shape)
    heading /= np.linalg.norm(heading, axis=1)[:, None]
    heading[alive, axis] -= sign  # a unit sphere that rests on the face gives Lambert's law

    face_at = np.full((*grid.air.shape, 3, 2), -1, np.int32)
    face_at[(*faces.air.T, faces.axis, (faces.sign > 0) * 1)] = np.arange(len(grid.area))
    solid = np.argwhere(~grid.air)
    lowest = np.maximum(solid.min(axis=0) - 1, 0)
    highest = np.minimum(solid.max(axis=0) + 1, np.array(grid.air.shape) - 1)
    end, mirrored = np.full(len(start), -1), np.array(grid.mirrored)
    while len(alive):
        rows, forward = np.arange(len(alive)), (heading > 0) * 1
        distances = (lines[axes, cell + forward] - point) / heading
        axis = distances.argmin(axis=1)
        point += heading * distances[rows, axis][:, None]
        ahead = forward[rows, axis]
        end[alive] = face_at[(*cell.T, axis, ahead)]
        place = cell[rows, axis] + 2 * ahead - 1
        reflected = (place < 0) & mirrored[axis]
        heading[rows[reflected], axis[reflected]] *= -1
        cell[rows, axis] = place = np.where(reflected, 0, place)
        going = (end[alive] < 0) & (place >= lowest[axis]) & (place <= highest[axis])
        alive, point, heading, cell = alive[going], point[going], heading[going], cell[going]
    return end
