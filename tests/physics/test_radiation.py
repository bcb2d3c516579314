import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from finwright.physics import radiation
from finwright.physics.fitted_radiation import CONSTANTS
from finwright.physics.plate_fins.geometry import FinArray
from validation.radiation import report as traced
from validation.radiation.fit import FIT
from validation.radiation.simulate import channel_areas, effective_area

sizes = st.floats(-4, 0).map(lambda power: np.array([10.0**power]))


def sink(count=9, height=0.025, root=0.002, tip=0.002):
    return FinArray(*np.array([0.1, 0.075, 0.005, count, height, root, tip])[:, None])


def envelope(height):
    return 0.1 * 0.075 + 2 * (0.1 + 0.075) * (0.005 + height)


@pytest.mark.parametrize("name", ["usual_sinks", "wide_sinks"])
def test_sinks_match_ray_tracing(name):
    errors = abs(traced.sink_errors(name))
    assert errors.mean() < 0.006
    assert errors.max() < 0.015


def test_channels_left_out_of_the_fit_match_ray_tracing():
    errors = abs(traced.channel_errors("test"))
    assert errors.mean() < 0.007
    assert errors.max() < 0.03


def test_the_constants_are_those_of_the_fit():
    assert FIT.solve({}).values == pytest.approx(CONSTANTS, rel=0.01)


def test_the_ray_tracer_reproduces_its_stored_result():
    case = traced.load("usual_sinks")[2]
    assert effective_area(case | {"rays": 50_000}) == pytest.approx(case["effective_area_m2"], 0.01)


def black_channel(gap, length, height):
    facing = radiation.parallel_view_factor(length, height, gap)
    to_floor = radiation.perpendicular_view_factor(length, height, gap)
    return length * (gap + 2 * height * (1 - facing - 2 * to_floor))


def test_the_ray_tracer_and_the_view_factors_agree():
    shape = 0.008, 0.1, 0.03
    assert channel_areas(*shape, [1.0], 100_000) == pytest.approx(black_channel(*shape), rel=0.005)


@given(gap=sizes, length=sizes, height=sizes)
def test_a_black_channel_of_any_shape_is_near_the_exact_one(gap, length, height):
    area = radiation.channel_radiating_area(gap, length, height, np.ones(1))
    assert area == pytest.approx(black_channel(gap, length, height), rel=0.025)


@given(gap=sizes, length=sizes, height=sizes)
def test_a_channel_rises_with_emissivity_within_its_bounds(gap, length, height):
    emissivity = np.linspace(0, 1, 101)
    area = radiation.channel_radiating_area(gap, length, height, emissivity)
    assert area[0] == 0
    assert (np.diff(area) > 0).all()
    assert (area <= gap * (length + 2 * height)).all()
    assert (area <= emissivity * length * (gap + 2 * height)).all()


@pytest.mark.parametrize("emissivity", [0.0, 0.3, 1.0])
def test_a_bare_plate_and_a_closed_sink_are_convex_bodies(emissivity):
    plate, block = sink(0, 0, 0, 0), sink(3, 0.025, 0.025, 0.025)
    for fins, height in (plate, 0), (block, 0.025):
        area = radiation.radiating_area(fins, np.array([emissivity]))
        assert area == pytest.approx(emissivity * envelope(height), rel=1e-6)


@given(count=st.integers(2, 37), tip=st.floats(0, 0.002), emissivity=st.floats(0, 1))
def test_no_sink_beats_its_black_envelope(count, tip, emissivity):
    area = radiation.radiating_area(sink(count, tip=tip), np.array([emissivity]))
    assert 0 <= area <= envelope(0.025)


def test_view_factors_of_a_cube():
    assert radiation.parallel_view_factor(1.0, 1.0, 1.0) == pytest.approx(0.19982, abs=1e-5)
    assert radiation.perpendicular_view_factor(1.0, 1.0, 1.0) == pytest.approx(0.20004, abs=1e-5)


@given(a=sizes, b=sizes, c=sizes)
def test_view_factors_in_a_box_sum_to_one(a, b, c):
    sides = radiation.perpendicular_view_factor(a, b, c) + radiation.perpendicular_view_factor(
        b, a, c
    )
    assert radiation.parallel_view_factor(a, b, c) + 2 * sides == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize("walls", [1.0, 2.0])
def test_open_channel_limits(walls):
    one = np.ones(1)
    narrow = radiation.open_channel_area(one, one, 1e-4 * one, one, walls * one)
    assert narrow == pytest.approx(4e-4, rel=2e-3)  # a black body the size of its four openings
    assert radiation.open_channel_area(
        one, one, 1e3 * one, 0.3 * one, walls * one
    ) == pytest.approx(0.3 * walls)


def test_the_report_section_shows_its_plot(tmp_path):
    assert "(radiation.png)" in traced.section(tmp_path)
    assert (tmp_path / "radiation.png").stat().st_size < 100_000
