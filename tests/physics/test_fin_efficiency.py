import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from finwright.physics.plate_fins.efficiency import fin_efficiency
from finwright.physics.plate_fins.geometry import FinArray


def efficiency(height=0.05, root=0.002, tip=0.002, k=200.0, h=10.0, count=5.0):
    values = [np.atleast_1d(v) for v in (0.1, 0.1, 0.005, count, height, root, tip, k, h)]
    return fin_efficiency(FinArray(*values[:7]), *values[7:])


@pytest.mark.parametrize("tip", [0.002, 0.0019, 0.001, 0.0])
@pytest.mark.parametrize("k", [200.0, 16.0, 0.5])
def test_matches_the_fin_equation_integrated_from_the_tip(tip, k):
    height, root, h = 0.05 + tip / 2, 0.002, 10.0

    def slopes(x, state):
        rise, heat = state
        return heat / (k * (tip + (root - tip) * x / height)), 2 * h * rise

    rise, heat = solve_ivp(slopes, (1e-12, height), [1.0, 0.0], rtol=1e-9, atol=1e-12).y[:, -1]
    assert efficiency(tip=tip, k=k) == pytest.approx(heat / (2 * h * height * rise), rel=1e-5)


@pytest.mark.parametrize("taper", [1e-12, 0.9e-7, 1.1e-7, 1e-5])
def test_no_jump_as_the_taper_vanishes(taper):
    assert efficiency(tip=0.002 * (1 - taper)) == pytest.approx(efficiency(), rel=taper + 1e-9)


@pytest.mark.parametrize("tip", [0.002, 0.001, 0.0])
def test_is_one_without_cooling_or_without_fins(tip):
    assert efficiency(tip=tip, h=0.0) == pytest.approx(1, abs=1e-12)
    assert efficiency(tip=tip, height=0.0, count=0.0) == pytest.approx(1, abs=1e-12)


def test_straight_and_tapered_rows_share_a_batch():
    tips = [0.002, 0.001, 0.0]
    assert efficiency(tip=tips).tolist() == [efficiency(tip=tip)[0] for tip in tips]
    assert efficiency(tip=0.001, h=[10.0, 10.0]).tolist() == [efficiency(tip=0.001)[0]] * 2


@given(tip=st.floats(0, 0.002), k=st.floats(0.1, 1e5), h=st.floats(0.1, 1e3))
def test_more_cooling_lowers_it(tip, k, h):
    assert 0 < efficiency(tip=tip, k=k, h=2 * h) < efficiency(tip=tip, k=k, h=h) < 1
