"""Write the fluid cells of a grid as an OpenFOAM mesh."""

from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array, Mask
from validation.cfd.foam_files import listing, write_file
from validation.cfd.grids import Grid, Names, centres

Indices = NDArray[np.int64]
HOT = [
    "channel", "tips", "fin_ends", "outer_faces", "base_edges", "exposed_back",
    "top", "sides", "bottom", "board",
]  # fmt: skip
MIRRORS = ["mirror0", "mirror1", "mirror2"]


class Faces(NamedTuple):
    owner: Indices
    neighbour: Indices
    corners: Indices
    area_over_distance: Array  # to the owner's centre
    patch: Names  # empty between two fluid cells

    def pick(self, which: Mask | Indices) -> "Faces":
        return Faces._make(field[which] for field in self)


def write_mesh(grid: Grid, folder: Path) -> dict[str, Faces]:
    """Write constant/polyMesh, and return the faces of each hot surface."""
    faces = _joined([_faces(grid, axis, sign) for axis, sign in product(range(3), (1, -1))])
    inner = faces.pick((faces.patch == "") & (faces.owner < faces.neighbour))
    inner = inner.pick(np.lexsort((inner.neighbour, inner.owner)))
    names = [name for name in (*HOT, "back", grid.boundary, *MIRRORS) if name in faces.patch]
    patches = {name: faces.pick(faces.patch == name) for name in names}

    start, boundary = len(inner.owner), []
    for name, patch in patches.items():
        kind = "symmetryPlane" if name in MIRRORS else "patch" if name == "open" else "wall"
        boundary.append(f"{name} {{type {kind}; nFaces {len(patch.owner)}; startFace {start};}}")
        start += len(patch.owner)
    ordered = _joined([inner, *patches.values()])
    used, corners = np.unique(ordered.corners, return_inverse=True)
    points = np.stack(np.meshgrid(*grid.nodes, indexing="ij"), -1).reshape(-1, 3)[used]

    files = {
        "points": ("vectorField", [f"({x:.9g} {y:.9g} {z:.9g})" for x, y, z in points.tolist()]),
        "faces": ("faceList", [f"4({a} {b} {c} {d})" for a, b, c, d in corners.tolist()]),
        "owner": ("labelList", list(map(str, ordered.owner.tolist()))),
        "neighbour": ("labelList", list(map(str, inner.neighbour.tolist()))),
        "boundary": ("polyBoundaryMesh", boundary),
    }
    for name, (kind, rows) in files.items():
        write_file(folder / "constant/polyMesh" / name, kind, listing(rows))
    return {name: patch for name, patch in patches.items() if name in HOT}


def _joined(parts: list[Faces]) -> Faces:
    return Faces._make(np.concatenate(field) for field in zip(*parts, strict=True))


def _faces(grid: Grid, axis: int, sign: int) -> Faces:
    """The face on one side of every fluid cell."""
    fluid, shape = ~grid.solid, grid.solid.shape
    label = np.where(fluid, np.cumsum(fluid).reshape(shape) - 1, -1)
    cells = np.argwhere(fluid)
    here = tuple(cells.T)
    normal, u, v = np.roll(np.eye(3, dtype=int), -axis, 0)

    beyond = cells + sign * normal
    outside = (beyond[:, axis] < 0) | (beyond[:, axis] >= shape[axis])
    neighbour = label[tuple(np.where(outside[:, None], cells, beyond).T)]
    edge = MIRRORS[axis] if sign < 0 and grid.mirrored[axis] else grid.boundary
    surface = grid.surface(*(c[here] for c in centres(grid.nodes)))
    patch = np.where(outside, edge, np.where(neighbour < 0, surface, ""))

    origin, point_shape = cells + (sign > 0) * normal, [n + 1 for n in shape]
    corners = [np.ravel_multi_index((origin + step).T, point_shape) for step in (0, u, u + v, v)]
    sizes = np.array([np.diff(nodes)[i] for nodes, i in zip(grid.nodes, here, strict=True)])
    weight = 2 * sizes.prod(0) / sizes[axis] ** 2
    # Corners go anticlockwise as seen from outside the owner.
    return Faces(label[here], neighbour, np.stack(corners, 1)[:, ::sign], weight, patch)
