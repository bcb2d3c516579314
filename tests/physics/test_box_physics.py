import numpy as np
import pytest

from finwright.physics.air import Air
from finwright.physics.box.geometry import WALLS, Cuboid, Face, Gap
from finwright.physics.box.radiation import centred_view_factor, exchange_areas
from finwright.physics.box.vents import FlowResistance, draught
from finwright.physics.sky import clear_sky_temperature


def one(value):
    return np.array([float(value)])


def cuboid(*size):
    return Cuboid(tuple(map(one, size)), "top")


def areas_with_equal_walls(box, emissivity, *inside, **named):
    return exchange_areas(box, dict.fromkeys(WALLS, emissivity), *inside, **named)


def gaps(box, length, width, standoff):
    faces = cuboid(length, width, 0).faces
    distances = {"back": one(standoff), "front": box.size[2] - standoff}
    return {wall: Gap(faces[wall], box.faces[wall], d) for wall, d in distances.items()}


def sent(areas, name):
    return sum(area for pair, area in areas.items() if name in pair)


def test_a_black_cube_has_the_published_view_factors():
    areas = areas_with_equal_walls(cuboid(1, 1, 1), one(1))
    assert areas["top", "bottom"] == pytest.approx(0.19982, abs=1e-5)
    assert areas["left", "bottom"] == pytest.approx(0.20004, abs=1e-5)


def test_the_view_between_unequal_rectangles_matches_random_rays():
    rng = np.random.default_rng(0)
    x, y, u, turn = rng.random((4, 200_000))
    reach = 0.3 * np.sqrt(u / (1 - u))
    along = (x - 0.5) * 0.8 + reach * np.cos(2 * np.pi * turn)
    across = (y - 0.5) * 0.4 + reach * np.sin(2 * np.pi * turn)
    hits = (abs(along) < 0.5) & (abs(across) < 0.45)
    board, wall = Face(one(0.8), one(0.4), 0, one(1)), Face(one(1), one(0.9), 0, one(1))
    assert centred_view_factor(board, wall, one(0.3)) == pytest.approx(hits.mean(), abs=0.004)


@pytest.mark.parametrize(("walls", "board"), [(1, 1), (0.9, 0.5), (0.05, 0.9)])
def test_a_board_that_fills_a_thin_box_radiates_as_parallel_plates(walls, board):
    box = cuboid(1, 1, 0.002)
    areas = areas_with_equal_walls(box, one(walls), (gaps(box, 1, 1, 0.001), one(board)))
    assert sent(areas, "board") == pytest.approx(2 / (1 / walls + 1 / board - 1), rel=0.005)


@pytest.mark.parametrize("walls", [0.05, 0.9])
def test_a_small_board_or_even_contents_radiate_as_an_enclosed_body(walls):
    def christiansen(area):
        return area / (1 / 0.8 + area / 6 * (1 / walls - 1))

    box = cuboid(1, 1, 1)
    with_board = areas_with_equal_walls(box, one(walls), (gaps(box, 0.2, 0.2, 0.5), one(0.8)))
    assert sent(with_board, "board") == pytest.approx(christiansen(0.08), rel=0.005)
    with_contents = areas_with_equal_walls(box, one(walls), contents=(one(3), one(0.8)))
    assert sent(with_contents, "contents") == pytest.approx(christiansen(3))


def test_mirrors_exchange_nothing():
    areas = areas_with_equal_walls(cuboid(1, 2, 3), one(0))
    assert all(sent(areas, wall) == 0 for wall in WALLS)


def test_stack_flow_matches_a_hand_calculation():
    inside, outside = Air(one(318.15), one(101325)), Air(one(298.15), one(101325))
    # Two openings of 1000 mm² with C_d = 0.6, which are 200 mm apart.
    quadratic = (1 / inside.density + 1 / outside.density) / (2 * 0.36 * 1e-6)
    flow = FlowResistance(one(0), quadratic).flow(draught(inside.temperature, outside, one(0.2)))
    assert flow == pytest.approx(0.2454e-3, rel=1e-3)


def test_clear_sky():
    assert clear_sky_temperature(np.array([298.15, 340])) == pytest.approx([284.2, 340], abs=0.05)
