"""Heat that crosses a block from a small source, against closed forms and finite volumes."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from finwright.physics.conduction.block import Layer, through_block
from finwright.physics.conduction.series import Patch
from finwright.physics.conduction.spreading import Plate, spreading
from finwright.physics.plate_fins.geometry import bare_plate

ISOTHERMAL = (1e9, 10)
FILM = 15.0  # W/(m²·K)


def metres(*millimetres):
    return tuple(np.atleast_1d(size) * 1e-3 for size in millimetres)


def layer(conductivity, thickness):
    return Layer(np.atleast_1d(conductivity) * 1.0, *metres(thickness))


def cross(source, section, block, wall=ISOTHERMAL):
    return through_block(metres(*source), metres(*section), layer(*block), layer(*wall))


def with_wall(source, section, block, wall, side):
    """Give the rise per watt of a square source, on a square wall whose far face is cooled."""
    crossing = cross((source, source), (section, section), block, wall)
    plate = Plate(bare_plate(*metres(side, side, wall[1])), layer(*wall).conductivity)
    cooling, patch = FILM * plate.shape.footprint, Patch(*crossing.arrival, *metres(0, 0))
    in_wall = spreading(plate, cooling, [patch], [np.ones(1)]).resistances[:, 0, 0]
    across_wall = wall[1] * 1e-3 / wall[0] / plate.shape.footprint
    return crossing.resistance + in_wall + across_wall + 1 / cooling


def finite_volumes(source, section, block, wall, side):
    """Solve a quarter of the same block and wall, on a grid that is fine at their edges."""

    def graded(length, count):
        return length * 1e-3 * np.diff(1 - np.cos(np.linspace(0, np.pi, count + 1))) / 2

    spans = np.diff([0, source, section, side]) / 2
    dx = np.concatenate(
        [graded(span, count) for span, count in zip(spans, (7, 10, 7), strict=True)]
    )
    dz = np.r_[graded(block[1], 10), graded(wall[1], 4)]
    sizes = np.meshgrid(dz, dx, dx, indexing="ij")
    volume, conductivity = np.prod(sizes, axis=0), np.full(sizes[0].shape, 1e-12)
    conductivity[:10, :17, :17], conductivity[10:] = block[0], wall[0]
    number = np.arange(volume.size).reshape(volume.shape)
    halves = [size**2 / volume / conductivity / 2 for size in sizes]
    links = sparse.csr_array((volume.size, volume.size))
    for axis, half in enumerate(halves):
        half_cells, cells = np.moveaxis(half, axis, 0), np.moveaxis(number, axis, 0)
        ends = cells[1:].ravel(), cells[:-1].ravel()
        links += sparse.csr_array(
            (1 / (half_cells[1:] + half_cells[:-1]).ravel(), ends), links.shape
        )
    links += links.T
    area, cooled, load = np.outer(dx, dx), np.zeros(volume.shape), np.zeros(volume.shape)
    cooled[-1] = 1 / (halves[0][-1] + 1 / (FILM * area))
    load[0, :7, :7] = area[:7, :7] / area[:7, :7].sum()
    matrix = sparse.diags(links @ np.ones(volume.size) + cooled.ravel()) - links
    rises = spsolve(matrix.tocsc(), load.ravel(), "MMD_AT_PLUS_A") + (load * halves[0]).ravel()
    return rises @ load.ravel() / 4


def plain_series(source, section, conductivity, thickness):
    """Sum the series of a channel with an isothermal far face, term by term. Sizes are in mm."""
    modes = np.arange(600)
    weights = [
        np.where(modes, 2, 1) * np.sinc(modes * s / b) ** 2
        for s, b in zip(source, section, strict=True)
    ]
    wavenumber = 2 * np.pi * np.hypot(modes[:, None] / section[0], modes / section[1]) + 1e-12
    drops = np.tanh(wavenumber * thickness) / wavenumber
    return 1e3 * weights[0] @ drops @ weights[1] / (conductivity * np.prod(section))


@pytest.mark.parametrize("thickness", [0.1, 1, 10, 200])
@pytest.mark.parametrize("section", [(6, 4), (5, 40), (30, 30), (150, 20)])
def test_on_an_isothermal_wall_it_is_the_published_series(section, thickness):
    found = cross((5, 3), section, (3, thickness)).resistance
    assert found == pytest.approx(plain_series((5, 3), section, 3, thickness), rel=0.015)


@pytest.mark.parametrize(
    ("block", "wall"),
    [
        ((3, 10), (200, 2)),  # a thick pad on metal
        ((3, 1), (16, 1)),  # a thin pad on steel
        ((3, 3), (0.2, 2)),  # a pad on plastic
        ((0.5, 1), (0.2, 2)),
        ((200, 1), (0.2, 2)),  # a thin metal spreader on plastic
        ((200, 15), (200, 2)),
    ],
)
def test_a_block_and_its_wall_match_finite_volumes(block, wall):
    case = 5, 30, block, wall, 80
    assert 0.96 < with_wall(*case) / finite_volumes(*case) < 1.12


def test_a_block_no_wider_than_its_source_is_a_bar():
    crossing = cross((5, 3), (5, 3), (50, 12), (0.2, 2))
    assert crossing.resistance == pytest.approx(12e-3 / (50 * 15e-6))
    assert np.ravel(crossing.arrival) == pytest.approx([5e-3, 3e-3])


def test_a_thin_pad_passes_the_heat_straight_on():
    crossing = cross((10, 10), (60, 60), (3, 0.05))
    assert crossing.resistance == pytest.approx(0.05e-3 / (3 * 100e-6), rel=0.03)
    assert np.ravel(crossing.arrival) == pytest.approx(10e-3, rel=0.02)


def test_a_thick_block_resists_no_less_than_a_half_space():
    # The mean rise of a square of side c and uniform flux is 0.4732/kc.
    sections = np.geomspace(0.5, 5000, 40)
    shares = cross((0.5, 0.5), (sections, sections), (1, 1000)).resistance * 0.5e-3 / 0.4732
    assert shares.min() >= 0.98
    assert cross((1, 1), (200, 200), (1, 100)).resistance * 1e-3 == pytest.approx(0.4732, rel=0.02)


@pytest.mark.parametrize("wall", [(200, 2), (16, 1), (0.2, 2)])
@pytest.mark.parametrize("block", [(0.5, 1), (3, 1), (3, 10), (200, 1), (200, 20)])
def test_wider_is_never_hotter(block, wall):
    rises = with_wall(5, np.geomspace(5, 150, 60), block, wall, 150)  # lumping leaves a ripple
    assert (rises <= 1.005 * np.minimum.accumulate(rises)).all()
