"""A source bolted to a metal wall, against finite differences on the whole shell."""

from collections import defaultdict
from itertools import product

import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve

import finwright
from finwright.physics.box.geometry import WALLS, axes_of

CELL_MM = 4
CELLS = (50, 40, 16)  # of the surface midway through the walls
CONTACT_MM = 24
POWER = 10


def shell_rise(result, sheet, wall, position):
    """The mean rise under the source, with the model's own film coefficients on each wall."""
    cells = []  # wall and centre, in half cells from the middle of the box
    for name, (axis, end) in WALLS.items():
        spans = [range(1 - n, n, 2) if a != axis else [end * n] for a, n in enumerate(CELLS)]
        cells += [(name, centre) for centre in product(*spans)]
    air, links, sharing = len(cells), [], defaultdict(list)
    area = (CELL_MM / 1e3) ** 2
    to_room = np.zeros(air + 1)
    for i, (name, centre) in enumerate(cells):
        for axis, step in product(axes_of(name), (-1, 1)):
            sharing[tuple(c + step * (a == axis) for a, c in enumerate(centre))].append(i)
        links.append((i, air, area * result.terms[f"air_to_{name}"].h_W_m2K))
        if through := result.terms.get(f"{name}_wall"):
            count = np.prod([CELLS[axis] for axis in axes_of(name)])
            to_room[i] = through.heat_W / (result.walls[name].temperature_C - 25) / count
    links += [(first, second, sheet) for first, second in sharing.values()]
    i, j, g = map(np.array, zip(*links, strict=True))
    every = np.arange(air + 1)
    matrix = coo_array(
        (np.r_[g, g, -g, -g, to_room], (np.r_[i, j, i, j, every], np.r_[i, j, j, i, every]))
    )
    under = [
        index
        for index, (name, centre) in enumerate(cells)
        if name == wall
        and all(
            abs(centre[axis] * CELL_MM / 2 - at) < CONTACT_MM / 2
            for axis, at in zip(axes_of(wall), position, strict=True)
        )
    ]
    load = np.zeros(air + 1)
    load[under] = POWER / len(under)
    return spsolve(matrix.tocsc(), load, permc_spec="MMD_AT_PLUS_A")[under].mean()


@pytest.mark.parametrize(("conductivity", "thickness"), [(200, 3), (200, 1), (16, 1)])
@pytest.mark.parametrize(
    ("wall", "position", "mounting"),
    [
        ("front", (0, 0), "free"),
        ("back", (0, 0), "wall"),
        ("left", (20, 0), "free"),
        ("front", (60, -40), "free"),
    ],
)
def test_bolted_source_matches_the_shell(conductivity, thickness, wall, position, mounting):
    length, width, depth = (n * CELL_MM + thickness for n in CELLS)
    result = finwright.solve(
        {
            "enclosure": {
                "length": length, "width": width, "depth": depth, "wall_thickness": thickness,
                "conductivity": conductivity, "inside_emissivity": 0, "mounting": mounting,
            },
            "sources": {
                "q": {"power": POWER, "on": wall, "size": [CONTACT_MM] * 2, "position": position}
            },
        }
    )  # fmt: skip
    expected = shell_rise(result, conductivity * thickness / 1e3, wall, position)
    ratio = (result.sources.q.sink_temperature_C - 25) / expected
    assert 0.975 < ratio < (1.02 if position == (0, 0) else 1.21)  # near an edge it errs hot
