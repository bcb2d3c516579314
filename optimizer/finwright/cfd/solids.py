"""Conduction in a grid's solid cells, by finite volumes."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from finwright.arrays import Array
from finwright.cfd.grid import Grid
from finwright.cfd.radiation import Radiation
from finwright.cfd.scene import Region, Scene
from finwright.correlations.definitions import STEFAN_BOLTZMANN

_HOLDING = 1e3  # W/K from each cell of a held block to its temperature
_RADIATION_PASSES = 8


def _diagonal(values: Array) -> sparse.csr_array:
    places = np.arange(len(values))
    return sparse.csr_array((values, (places, places)))


class Solids:
    """The unknowns are the solid cells' temperatures, then those of the live faces.

    After `solve`, `cells` has the first, and `under` the mean of each heater's regions.
    """

    def __init__(self, grid: Grid, scene: Scene, radiation: Radiation) -> None:
        self._grid, self._scene, self._radiation = grid, scene, radiation
        self.solid = grid.conductivity[0] > 0
        self._count = int(self.solid.sum())
        self.cells = np.zeros(self._count)
        self.under: dict[str, list[float]] = {}
        self.junctions: dict[str, float] = {}
        held = np.array([block.temperature for block in scene.blocks])[grid.owner[self.solid]]
        holding = self._padded(np.where(held > 0, _HOLDING, 0.0))
        self._matrix = self._conduction() + _diagonal(holding)
        self._held = holding * self._padded(held)
        paths = [path for heater in scene.heaters for path in heater.paths]
        self._entries = np.array([self._padded(self._shares(region)) for region, _ in paths])

    def solve(self, faces: Array, convected: Array, slope: Array) -> Array:
        """New face temperatures, if each convects `convected` plus `slope` times its change."""
        live, new = self._grid.live, faces.copy()
        glow = 4 * STEFAN_BOLTZMANN * self._radiation.emissivity * self._grid.area * faces**3
        cooling = np.r_[np.zeros(self._count), (slope + glow)[live]]
        factor = splu(
            sparse.csc_array(self._matrix + _diagonal(cooling)),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
        per_watt = [factor.solve(entry / self._grid.copies) for entry in self._entries]
        for _ in range(_RADIATION_PASSES):
            gain = slope * faces - convected + glow * new - self._radiation.net(new)
            field = factor.solve(self._held + np.r_[np.zeros(self._count), gain[live]])
            if per_watt:
                field = self._heated(field, np.array(per_watt))
            new[live] = field[self._count :]
        self.cells = field[: self._count]
        return new

    def _heated(self, unheated: Array, per_watt: Array) -> Array:
        """Each heater shares its power among its paths so that they all start at its junction."""
        heaters = self._scene.heaters
        owner = np.array([at for at, heater in enumerate(heaters) for _ in heater.paths])
        own = np.diag([resistance for heater in heaters for _, resistance in heater.paths])
        feeds = (owner[:, None] == np.arange(len(heaters))) * 1.0
        system = np.block(
            [[self._entries @ per_watt.T + own, -feeds], [feeds.T, np.zeros((len(heaters),) * 2)]]
        )
        known = np.r_[-self._entries @ unheated, [heater.power for heater in heaters]]
        heats, junctions = np.split(np.linalg.solve(system, known), [len(owner)])
        field = unheated + heats @ per_watt
        means = self._entries @ field
        self.under = {h.name: means[owner == at].tolist() for at, h in enumerate(heaters)}
        self.junctions = {h.name: float(t) for h, t in zip(heaters, junctions, strict=True)}
        return field

    def _conduction(self) -> sparse.csr_array:
        grid, solid, links = self._grid, self.solid, []
        number = np.where(solid, np.cumsum(solid).reshape(solid.shape) - 1, -1)
        for axis, size in enumerate(grid.sizes):
            low, high = (
                tuple(part if other == axis else slice(None) for other in range(3))
                for part in (slice(-1), slice(1, None))
            )
            both = solid[low] & solid[high]
            resistance = sum(
                size[s][both] / 2 / grid.conductivity[axis][s][both] for s in (low, high)
            )
            area = (grid.volume / size)[low][both]
            links.append((number[low][both], number[high][both], area / resistance))
        to_face = (grid.face_conductivity * grid.area / grid.solid_depth)[grid.live]
        behind = number[tuple(grid.faces.solid[grid.live].T)]
        links.append((behind, self._count + np.arange(len(behind)), to_face))
        i, j, conductance = map(np.concatenate, zip(*links, strict=True))
        shape = (self._count + len(behind),) * 2
        joined = sparse.csr_array((np.tile(conductance, 2), (np.r_[i, j], np.r_[j, i])), shape)
        return sparse.csr_array(_diagonal(joined @ np.ones(shape[0])) - joined)

    def _shares(self, region: Region) -> Array:
        """Each solid cell's share of a region."""
        a, b, c = (
            np.diff(np.clip(lines, *span))
            for lines, span in zip(self._grid.lines, region, strict=True)
        )
        overlap = (a[:, None, None] * b[:, None] * c)[self.solid]
        return overlap / overlap.sum()

    def _padded(self, of_cells: Array) -> Array:
        return np.r_[of_cells, np.zeros(self._grid.live.sum())]
