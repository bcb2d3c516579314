"""A grid's air cells as an OpenFOAM mesh."""

from pathlib import Path

import numpy as np

from finwright.cfd.foam import packed, write_file
from finwright.cfd.grid import Grid, Indices

_PATCHES = {"wall": "wall", "adiabatic": "wall", "open": "patch", "inlet": "patch"} | {
    f"mirror{axis}": "symmetryPlane" for axis in range(3)
}


def write_mesh(grid: Grid, case: Path) -> None:
    """The faces of the patch `wall` are the grid's live ones, in their order."""
    shape = [len(lines) for lines in grid.lines]
    point = np.arange(np.prod(shape)).reshape(shape)
    inner = []
    patches: dict[str, list[tuple[Indices, Indices]]] = {name: [] for name in _PATCHES}
    for axis, sign, here, there, edge in grid.neighbours():
        normal, u, v = np.roll(np.eye(3, dtype=int), -axis, axis=0)
        origin = here + (sign > 0) * normal
        # Anticlockwise, as seen from outside the cell.
        corners = np.stack([point[tuple((origin + e).T)] for e in (0, u, u + v, v)], 1)[:, ::sign]
        own, beyond = grid.number[tuple(here.T)], grid.number[tuple(there.T)]
        if sign > 0:
            shared = ~edge & (beyond >= 0)
            inner.append((own[shared], beyond[shared], corners[shared]))
        live = grid.conductivity[0][tuple(there.T)] > 0
        outside = f"mirror{axis}" if sign < 0 and grid.mirrored[axis] else "open"
        if grid.has_inlet and (axis, sign) == (0, -1):
            outside = "inlet"
        for name, which in (("wall", live), ("adiabatic", (beyond < 0) & ~live), (outside, edge)):
            patches[name].append((own[which], corners[which]))

    own, neighbour, corners = map(np.concatenate, zip(*inner, strict=True))
    order = np.lexsort((neighbour, own))
    owners, faces, boundary = [own[order]], [corners[order]], []
    for name, parts in patches.items():
        if count := sum(len(cells) for cells, _ in parts):
            start = sum(map(len, owners))
            boundary.append(f"{name} {{type {_PATCHES[name]}; nFaces {count}; startFace {start};}}")
            owners += [cells for cells, _ in parts]
            faces += [quads for _, quads in parts]
    used, labels = np.unique(np.concatenate(faces).ravel(), return_inverse=True)
    points = np.stack(np.meshgrid(*grid.lines, indexing="ij"), -1).reshape(-1, 3)[used]
    starts = np.arange(0, len(labels) + 1, 4)
    files: dict[str, tuple[str, str | bytes]] = {
        "points": ("vectorField", packed(points, "<f8")),
        "faces": ("faceCompactList", packed(starts, "<i4") + packed(labels, "<i4")),
        "owner": ("labelList", packed(np.concatenate(owners), "<i4")),
        "neighbour": ("labelList", packed(neighbour[order], "<i4")),
        "boundary": ("polyBoundaryMesh", "\n".join([f"{len(boundary)}\n(", *boundary, ")"])),
    }
    for name, (kind, body) in files.items():
        write_file(case / "constant/polyMesh" / name, kind, body)
