"""The closed surface of each piece: flat faces that share their edges, and round pins."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Mask
from finwright.models.sinks.outline import Corner, Outline
from finwright.models.sinks.pin_outline import PinOutline
from finwright.reports.solids.pieces import Brick, Piece, around

Loop = list[Corner]
Index = tuple[int, ...]


class Face(NamedTuple):
    """From outside, its first loop runs counter-clockwise, and those of its holes clockwise."""

    normal: Corner
    loops: list[Loop]


class Pin(NamedTuple):
    """A round pin that stands along z on the last face of its body."""

    foot: Corner
    radius: float
    height: float


class Body(NamedTuple):
    name: str
    faces: list[Face]
    pins: Sequence[Pin] = ()


def bodies_of(piece: Piece) -> list[Body]:
    """Give one body, or several where a piece falls apart."""
    outline, (low, _) = piece.outline, around(piece.bricks)
    if isinstance(outline, PinOutline) and outline.is_round:
        return [_with_round_pins(piece, outline)]
    if outline and not isinstance(outline, PinOutline):
        return [Body(piece.name, _extruded(outline, *low))]
    lines, filled = _cells(piece.bricks)
    labels, count = _connected(filled)
    names = [piece.name, *(f"{piece.name} {number}" for number in range(2, count + 1))]
    return [Body(name, _faces(lines, labels == at)) for at, name in enumerate(names, 1)]


def triangles_of(piece: Piece) -> list[list[Corner]]:
    """Give a watertight mesh. Each triangle runs counter-clockwise from outside."""
    if outline := piece.outline:  # its length is along z there
        left, bottom, back = around(piece.bricks)[0]
        top = bottom + outline.length
        return [[(left + x, top - z, back + y) for x, y, z in facet] for facet in outline.facets()]
    lines, filled = _cells(piece.bricks)
    squares = [loop for *_, loops in _squares(filled) for loop in loops.values()]
    corners = [[_corner(lines, index) for index in square] for square in squares]
    return [[a, *pair] for a, *rest in corners for pair in pairwise(rest)]


def _extruded(outline: Outline, left: float, bottom: float, back: float) -> list[Face]:
    contour = outline.contour()
    near, far = (
        [(left + x, y, back + z) for x, z in contour] for y in (bottom, bottom + outline.length)
    )
    faces = [Face((0, -1, 0), [near]), Face((0, 1, 0), [far[::-1]])]
    for start, end in pairwise([*range(len(contour)), 0]):
        run, rise = np.subtract(contour[end], contour[start])
        normal = rise / np.hypot(run, rise), 0.0, -run / np.hypot(run, rise)
        faces.append(Face(normal, [[near[end], near[start], far[start], far[end]]]))
    return faces


def _with_round_pins(piece: Piece, outline: PinOutline) -> Body:
    """The pins at the edges are moved in by a hair, since a face must not touch its own hole."""
    base, hair = piece.bricks[0], 0.005
    faces = sorted(_faces(*_cells([base])), key=lambda face: face.normal[2])
    (left, bottom, _), top, radius = base[0], base[1, 2], outline.size / 2
    xs = np.clip(outline.xs, radius + hair, outline.width - radius - hair)
    ys = np.clip(outline.zs, radius + hair, outline.length - radius - hair)
    height = outline.height - outline.base
    pins = [Pin((left + x, bottom + y, top), radius, height) for x, y in product(xs, ys)]
    return Body(piece.name, faces, pins)


def _cells(bricks: list[Brick]) -> tuple[list[list[float]], Mask]:
    """Divide the space at every side of a brick, and tell which cells are filled."""
    lines = [sorted(set(ends)) for ends in np.vstack(bricks).T.tolist()]
    filled = np.zeros([len(each) - 1 for each in lines], bool)
    for brick in bricks:
        spans = (np.searchsorted(lines[axis], brick[:, axis]) for axis in range(3))
        filled[tuple(slice(*span) for span in spans)] = True
    return lines, filled


def _connected(cells: Mask) -> tuple[NDArray[Any], int]:
    from scipy import ndimage  # slow to load

    return ndimage.label(cells)


def _corner(lines: list[list[float]], index: Index) -> Corner:
    return lines[0][index[0]], lines[1][index[1]], lines[2][index[2]]


def _squares(filled: Mask) -> Iterator[tuple[int, int, dict[Index, list[Index]]]]:
    """Yield the axis and the sign of each connected flat patch, and the loops of its cells."""
    for axis, sign in product(range(3), (-1, 1)):
        turned = np.moveaxis(filled, [axis, (axis + 1) % 3, (axis + 2) % 3], [0, 1, 2])
        steps = np.diff(np.pad(turned, [(1, 1), (0, 0), (0, 0)]).astype(int), axis=0)
        for level, plane in enumerate(steps == -sign):
            labels, _ = _connected(plane)
            patches: dict[int, dict[Index, list[Index]]] = defaultdict(dict)
            for u, v in np.argwhere(plane).tolist():
                loop = [(level, u, v), (level, u + 1, v), (level, u + 1, v + 1), (level, u, v + 1)]
                in_xyz = [tuple(corner[(each - axis) % 3] for each in range(3)) for corner in loop]
                patches[labels[u, v]][u, v] = in_xyz[::sign]
            yield from ((axis, sign, patch) for patch in patches.values())


def _faces(lines: list[list[float]], filled: Mask) -> list[Face]:
    patches = [(axis, sign, _rims(cells)) for axis, sign, cells in _squares(filled)]
    # A point in a straight edge stays if it is a corner of any other face.
    kept = {point for *_, rims in patches for rim in rims for point in _turns(rim)}
    faces = []
    for axis, sign, rims in patches:
        loops = [[_corner(lines, point) for point in rim if point in kept] for rim in rims]
        x, y, z = (float(sign * (each == axis)) for each in range(3))
        faces.append(Face((x, y, z), sorted(loops, key=min)))  # the outer loop has the least corner
    return faces


def _rims(cells: dict[Index, list[Index]]) -> list[list[Index]]:
    """Join the edges that only one cell has into closed loops."""
    edges = {edge for loop in cells.values() for edge in pairwise([*loop, loop[0]])}
    following: dict[Index, list[Index]] = defaultdict(list)
    for start, end in sorted(edges):
        if (end, start) not in edges:
            following[start].append(end)
    rims = []
    for start, ends in list(following.items()):
        while ends:
            rim = [start]
            while (point := following[rim[-1]].pop()) != start:
                rim.append(point)
            rims.append(rim)
    return rims


def _turns(rim: list[Index]) -> Iterator[Index]:
    for before, point, after in zip([rim[-1], *rim], rim, [*rim[1:], rim[0]], strict=False):
        if sum(a != b for a, b in zip(before, after, strict=True)) > 1:
            yield point
