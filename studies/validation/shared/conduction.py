"""Spreading in a plate-fin sink or a bare plate, by 3-D finite volumes over base and fins.

Uniform-flux sources lie on the otherwise adiabatic back; all other faces lose heat with
`h_W_m2K`. Pairs are across the fins, then along them, from the centre. The body is a prism, so
the equations split exactly into one 2-D system for each eigenvector of the grid along the fins.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg import eigh
from scipy.sparse.linalg import splu

from finwright.arrays import Array
from validation.shared.data import Row


@dataclass(frozen=True)
class Back:
    """The back of the base, cell by cell: across × along."""

    across: Array
    along: Array
    rises: Array
    """Above the back's mean, for a watt in each source in turn."""
    shares: Array
    """Each cell's share of each source's area."""
    mean_rises: Array
    """Of the whole back above ambient, for a watt in each source."""

    @property
    def resistances(self) -> Array:
        """Mean rise under source j, for a watt in source i."""
        return np.einsum("ixy,jxy->ij", self.rises, self.shares)


def solve(case: Row) -> dict[str, float]:
    """Return the mean and the highest rise of one source above the back's mean, per watt."""
    back = solve_back(
        case, np.array([case["source_size_m"]]), np.array([case["source_position_m"]])
    )
    figures = {"spreading_K_W": back.resistances[0, 0], "peak_K_W": back.rises.max()}
    return {key: float(f"{value:.4g}") for key, value in figures.items()}


def solve_back(case: Row, sizes: Array, positions: Array) -> Back:
    """Solve the body of `case` for each source; `sizes` and `positions` have a pair a source.

    With `storing_per_m2`, a rate over the diffusivity, it gives the Laplace transform at that rate.
    """
    k, h = case["conductivity_W_mK"], case["h_W_m2K"]
    low, high = positions - sizes / 2, positions + sizes / 2
    roots = np.linspace(0, case["width_m"] - case["fin_thickness_m"], case["fin_count"])
    roots -= case["width_m"] / 2
    x, y, z = _grid(case, roots, low, high)
    dx, dy, dz = np.diff(x), np.diff(y), np.diff(z)
    across, along = x[1:] - dx / 2, y[1:] - dy / 2

    from_root = across[:, None] - roots
    in_fin = ((from_root > 0) & (from_root < case["fin_thickness_m"])).any(axis=1)
    solid = in_fin[:, None] | (z[:-1] < 0)
    cells = np.where(solid, np.cumsum(solid).reshape(solid.shape) - 1, -1)
    section = _section_matrix(cells, dx, dz, k, h)
    section_areas = sparse.diags_array(np.outer(dx, dz)[solid])
    eigenvalues, modes = eigh(_length_matrix(dy, k, h), np.diag(dy))

    eigenvalues = eigenvalues + k * case.get("storing_per_m2", 0.0)

    def covered(centres: Array, axis: int) -> Array:
        return (centres > low[:, axis, None]) & (centres < high[:, axis, None])

    areas = np.outer(dx, dy)
    flux = covered(across, 0)[:, :, None] * covered(along, 1)[:, None, :]
    flux = flux / sizes.prod(axis=1)[:, None, None]
    loads = (flux * areas) @ modes
    amplitudes, heat = np.empty_like(loads), np.zeros((solid.sum(), len(sizes)))
    for mode, eigenvalue in enumerate(eigenvalues):
        heat[cells[:, 0]] = loads[:, :, mode].T
        factors = splu((section + eigenvalue * section_areas).tocsc(), "MMD_AT_PLUS_A")
        amplitudes[:, :, mode] = factors.solve(heat)[cells[:, 0]].T
    # The surface lies half a cell beyond the first centres.
    rises = amplitudes @ modes.T + flux * dz[0] / (2 * k)
    means = (rises * areas).sum(axis=(1, 2)) / areas.sum()
    return Back(across, along, rises - means[:, None, None], flux * areas, means)


def _grid(case: Row, roots: Array, low: Array, high: Array) -> tuple[Array, Array, Array]:
    """Cell faces across, along and off the base, with one at every edge of a fin or source."""
    refine = case.get("refine", 1.0)
    step = min((high - low).min() / 12, 1.5e-3) / refine
    sides = np.array([-0.5, 0.5])
    fins = np.r_[roots, roots + case["fin_thickness_m"]]
    x = _divide(np.r_[sides * case["width_m"], fins, low[:, 0], high[:, 0]], step)
    y = _divide(np.r_[sides * case["length_m"], low[:, 1], high[:, 1]], step)
    in_base = np.linspace(-case["base_thickness_m"], 0, round(6 * refine) + 1)
    if "storing_per_m2" in case:  # at first, heat reaches only the skin of the back
        in_base = case["base_thickness_m"] * (np.linspace(0, 1, 13) ** 2 - 1)
    in_fins = case["fin_height_m"] * np.linspace(0, 1, round(12 * refine) + 1)[1:] ** 1.7
    return x, y, np.r_[in_base, in_fins] if case["fin_count"] else in_base


def _divide(marks: Array, step: float) -> Array:
    marks = np.unique(np.round(marks, 7))
    parts = [np.linspace(a, b, int(np.ceil((b - a) / step)) + 1)[:-1] for a, b in pairwise(marks)]
    return np.r_[np.concatenate(parts), marks[-1]]


def _section_matrix(cells: Array, dx: Array, dz: Array, k: float, h: float) -> sparse.csc_array:
    """Conductances within the cross-section and out of it, per metre of length."""
    sizes = np.meshgrid(dx, dz, indexing="ij")
    solid, padded = cells >= 0, np.pad(cells, 1, constant_values=-1)
    entries = []
    for axis, shift in (0, 1), (0, -1), (1, 1), (1, -1):
        depth, face = sizes[axis], sizes[1 - axis]
        neighbours = np.roll(padded, shift, axis)[1:-1, 1:-1]
        inner, wetted = solid & (neighbours >= 0), solid & (neighbours < 0)
        if (axis, shift) == (1, 1):
            wetted[:, 0] = False  # the back
        link = (2 * k * face / (depth + np.roll(depth, shift, axis)))[inner]
        loss = (face / (1 / h + depth / (2 * k)))[wetted]
        entries += [
            (link, cells[inner], cells[inner]),
            (-link, cells[inner], neighbours[inner]),
            (loss, cells[wetted], cells[wetted]),
        ]
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    return sparse.csc_array((values, (rows, columns)))


def _length_matrix(dy: Array, k: float, h: float) -> Array:
    """Conductances along the fins and out of both ends, per square metre of cross-section."""
    differences = np.diff(np.eye(len(dy)), axis=0)
    matrix = differences.T @ (differences * (2 * k / (dy[1:] + dy[:-1]))[:, None])
    for end in 0, -1:
        matrix[end, end] += 1 / (1 / h + dy[end] / (2 * k))
    return matrix
