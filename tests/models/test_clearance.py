"""A sink near walls: the laws that it must keep, and its keys."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import finwright

SINK = {
    "length": 70, "width": 55, "fin_count": 7, "fin_height": 22, "fin_thickness": 1.5,
    "base_thickness": 3,
}  # fmt: skip
SIDES = ["back", "front", "bottom", "top", "left", "right"]
ORIENTATIONS = ["vertical", "horizontal_up", "horizontal_down", "sideways"]


def model(environment=None, **changes):
    sources = {} if "base_temperature" in changes else {"sources": {"part": {"power": 6}}}
    return {"environment": environment or {}, "heatsink": SINK | changes, **sources}


def rise(**changes):
    return finwright.solve(model(**changes)).base_temperature_C - 25


def codes(**changes):
    return {warning.code for warning in finwright.solve(model(**changes)).warnings}


@pytest.mark.parametrize("orientation", ORIENTATIONS)
@pytest.mark.parametrize("side", SIDES)
def test_a_wall_only_warms_the_sink_and_fades_smoothly_to_open_air(orientation, side):
    base = model(orientation=orientation, back="exposed")
    gaps = pd.DataFrame({f"heatsink.clearance.{side}": np.r_[0, np.geomspace(0.01, 1000, 400)]})
    rises = finwright.evaluate(base, gaps).base_temperature_C.to_numpy() - 25
    assert (np.diff(rises) <= 1e-6).all()
    assert abs(np.diff(np.log(rises))).max() < 0.015
    assert rises[-1] == pytest.approx(finwright.solve(base).base_temperature_C - 25, rel=0.003)


@given(
    st.sampled_from(ORIENTATIONS),
    st.dictionaries(st.sampled_from(SIDES), st.floats(0, 60), min_size=1, max_size=3),
    st.floats(0.1, 15),
)
def test_heat_balances_and_more_power_is_hotter(orientation, clearance, power):
    powers = pd.DataFrame({"sources.part.power": [power, 1.1 * power]})
    table = finwright.evaluate(model(orientation=orientation, clearance=clearance), powers)
    assert (table.convection_W + table.radiation_W).tolist() == pytest.approx([power, 1.1 * power])
    assert table.base_temperature_C.is_monotonic_increasing


def test_a_back_on_a_wall_loses_nothing():
    mounted = {"clearance": {"back": 0}}
    assert rise(back="exposed", **mounted) == pytest.approx(rise(**mounted), rel=0.003)


def test_a_tilt_runs_from_the_vertical_sink_to_the_level_one():
    lid = {"clearance": {"front": 5}}
    for tilt, orientation in ((0, "vertical"), (90, "horizontal_up"), (-90, "horizontal_down")):
        assert rise(tilt=tilt * 0.9999, **lid) == pytest.approx(
            rise(orientation=orientation, **lid), rel=0.005
        )
    assert "unvalidated" in codes(tilt=45, **lid)


def test_a_cold_sink_is_a_hot_one_upside_down():
    def heat(ambient, base, orientation):
        keys = {"base_temperature": base, "orientation": orientation, "emissivity": 0}
        return finwright.solve(model({"ambient": ambient}, clearance={"front": 5}, **keys)).heat_W

    assert heat(40, 20, "horizontal_down") == pytest.approx(
        -heat(20, 40, "horizontal_up"), rel=1e-3
    )


@pytest.mark.parametrize(
    ("orientation", "above", "below"),
    [
        ("vertical", "top", "bottom"),
        ("horizontal_up", "front", "back"),
        ("sideways", "right", "left"),
    ],
)
def test_above_and_below_follow_gravity(orientation, above, below):
    named = rise(orientation=orientation, clearance={above: 6, below: 11})
    assert rise(orientation=orientation, clearance={"above": 6, "below": 11}) == pytest.approx(
        named
    )


def error_shares(column, values, **keys):
    table = finwright.evaluate(model(**keys), pd.DataFrame({f"heatsink.{column}": values}))
    return (table["uncertainty_K"] / (table["base_temperature_C"] - 25)).to_numpy()


@pytest.mark.parametrize("orientation", ["vertical", "horizontal_up", "horizontal_down"])
def test_the_error_of_a_short_sink_that_touches_its_lid_covers_the_worst_known_miss(orientation):
    keys = {"length": 30, "orientation": orientation, "clearance": {"back": 0, "front": 0}}
    assert (error_shares("clearance.front", [0, 1], **keys) > 1 / (1 - 0.08) - 1).all()


@pytest.mark.parametrize(
    ("column", "values", "walls"),
    [
        ("clearance.front", np.linspace(0, 4, 200), {"front": 0}),
        ("length", np.geomspace(8, 500, 400), {"front": 1}),
        ("clearance.left", np.geomspace(0.5, 300, 400), {"front": 3, "top": 5, "left": 1}),
        ("tilt", np.linspace(-90, 90, 400), {"front": 3}),
    ],
)
def test_the_error_grows_without_a_step(column, values, walls):
    shares = error_shares(column, values, clearance={"back": 0} | walls, tilt=90)
    assert np.ptp(shares) > 0.02
    assert abs(np.diff(shares)).max() < 0.07 * np.ptp(shares)


def test_walls_that_were_not_simulated_together_warn_and_widen_the_error():
    usual, odd = {"back": 0, "top": 6}, {"back": 0, "top": 6, "left": 20, "front": 30}
    assert ("unvalidated" in codes(clearance=usual), "unvalidated" in codes(clearance=odd)) == (
        False,
        True,
    )
    first, second = (finwright.solve(model(clearance=walls)) for walls in (usual, odd))
    assert second.uncertainty_K > 1.2 * first.uncertainty_K


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"clearance": dict.fromkeys(["back", "front", "left", "right"], 5)},
            r"duct.*\[enclosure\]",
        ),
        ({"clearance": dict.fromkeys(SIDES, 5)}, "a box"),
        ({"clearance": {"top": 5, "above": 6}}, "Remove one"),
        ({"clearance": {"above": 6}, "tilt": 30}, "tilted"),
        ({"clearance": {"front": -1}}, "out of range"),
        ({"clearance": {"front": 5}, "environment": {"air_speed": 1}}, "not modelled near walls"),
    ],
)
def test_what_is_not_modelled_is_refused_by_name(changes, words):
    with pytest.raises(finwright.InputError, match=words):
        finwright.solve(model(**changes))


def test_a_released_header_keeps_its_meaning():
    designs = pd.DataFrame({"Front": [3], "Top": [4], "Length": [70]})
    assert finwright.evaluate(model(), designs).base_temperature_C[0] == pytest.approx(25 + rise())


def test_design_leaves_the_air_a_way_out_under_a_lid():
    asked = {
        "power": 5,
        "max_temperature": 80,
        "envelope": "60x50x28",
        "orientation": "horizontal_up",
    }
    found = finwright.design(**asked, walls="back, above")
    assert found.feasible
    assert found.variables["heatsink.clearance.back"] == 0
    assert found.variables["heatsink.clearance.front"] == 28 - found.result.height_mm > 0
    assert found.result.mass_g > finwright.design(**asked).result.mass_g
    with pytest.raises(finwright.InputError, match=r"--walls.*duct"):
        finwright.design(**asked, walls=["back", "front", "left", "right"])
