"""The defaults have no jump, and the literal branches keep theirs."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from finwright import correlations as c

PR = 0.71
RAYLEIGH = np.geomspace(1e-6, 1e13, 10_000)  # 0.44 % apart


def decades(low, high):
    return st.floats(low, high).map(lambda power: 10.0**power)


def steps(estimate):
    return np.diff(np.log(estimate.value))


@given(tilt=st.floats(-90, 90), ratio=decades(-2, 2), rayleigh=decades(0, 12))
def test_plate(tilt, ratio, rayleigh):
    plate = partial(c.nusselt_plate, prandtl=PR, width_ratio=ratio)
    by_rayleigh = steps(plate(rayleigh=RAYLEIGH, tilt_deg=tilt))
    assert 0 <= by_rayleigh.min() <= by_rayleigh.max() < 0.003
    # The horizontal part grows as a fourth root of the tilt, and the vertical part ends as one.
    tilts = 90 * np.sin(np.linspace(-1, 1, 10_001) ** 7 * np.pi / 2)
    assert np.abs(steps(plate(rayleigh=rayleigh, tilt_deg=tilts))).max() < 0.03


@given(angle=st.floats(0, 180), aspect=decades(-1, 2.5), rayleigh=decades(2, 9))
def test_cavity(angle, aspect, rayleigh):
    at = {"rayleigh": rayleigh, "prandtl": PR, "aspect_ratio": aspect, "angle_deg": angle}
    by_rayleigh = steps(c.nusselt_cavity(**at | {"rayleigh": RAYLEIGH}))
    assert -1e-12 <= by_rayleigh.min() <= by_rayleigh.max() < 0.01
    for sweep in (
        # Below its range of aspect ratio, cells die within a tenth of a degree of the vertical.
        {"angle_deg": np.linspace(0, 180, 20_000), "aspect_ratio": max(aspect, 1)},
        {"aspect_ratio": np.geomspace(0.1, 300, 10_000)},
    ):
        assert np.abs(steps(c.nusselt_cavity(**at | sweep))).max() < 0.015


def test_forced_plate():
    assert np.abs(steps(c.nusselt_forced_plate(reynolds=RAYLEIGH, prandtl=PR))).max() < 0.012


@pytest.mark.parametrize("upward", [True, False])
def test_horizontal_plate_conducts_at_no_rise(upward):
    # A disc of radius r on an insulated plane sheds 4 k r ΔT; its area over its perimeter is r/2.
    estimate = c.nusselt_horizontal_plate(rayleigh=0, prandtl=PR, upward=upward)
    assert estimate.value == pytest.approx(4 / np.pi / 2)


@given(natural=st.floats(0, 1e3), opposing=st.booleans())
def test_mixed_is_exactly_natural_at_rest(natural, opposing):
    assert c.nusselt_mixed(forced=0, natural=natural, opposing=opposing).value == natural


def test_opposed_surface_sheds_more_when_hotter():
    rise = np.geomspace(0.01, 100, 5000)
    # The steepest case: a choked channel, whose Nu is proportional to the rise.
    estimate = c.nusselt_mixed(forced=1, natural=rise, opposing=True)
    assert (np.diff(estimate.value * rise) > 0).all()
    assert not c.nusselt_mixed(forced=1, natural=1, opposing=True).in_range


@pytest.mark.parametrize(
    ("relation", "switch", "jump"),
    [
        (c.nusselt_vertical_plate_power_law, 1e9, -0.047),
        (c.nusselt_upward_plate_power_law, 1e7, 0.064),
        (partial(c.nusselt_horizontal_cavity_air, prandtl=PR), 1708, 0.363),
        (partial(c.nusselt_horizontal_cavity_air, prandtl=PR), 4.6e5 * PR, -0.171),
        (partial(c.nusselt_vertical_cavity_air, prandtl=PR, aspect_ratio=20), 2.9e5 * PR, 0.027),
        (
            partial(c.nusselt_vertical_cavity_macgregor_emery, prandtl=PR, aspect_ratio=20),
            1e7,
            0.035,
        ),
    ],
)
def test_literal_branches_switch_where_published(relation, switch, jump):
    below, above = relation(rayleigh=[switch * (1 - 1e-9), switch * (1 + 1e-9)]).value
    assert above / below - 1 == pytest.approx(jump, abs=1e-3)
