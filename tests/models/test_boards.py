import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st

import finwright

RACK = {"length": 200, "width": 150, "count": 8, "spacing": 12, "power": 10}


def model(environment=None, **changes):
    boards = {key: value for key, value in (RACK | changes).items() if value is not None}
    return {"environment": environment or {}, "boards": boards}


def solve(environment=None, **changes):
    return finwright.solve(model(environment, **changes))


def flux_rayleigh(flux, length, rise):
    """Ra* and the conductivity, with CoolProp's air at the film temperature."""
    film = 298.15 + rise / 2
    k, mu, rho, pr = (
        PropsSI(name, "T", film, "P", 101325, "Air") for name in ("L", "V", "D", "Prandtl")
    )
    return 9.80665 / film * flux * length**4 * pr / (k * (mu / rho) ** 2), k


@pytest.mark.parametrize("gap", [0.005, 0.012, 0.06])
@pytest.mark.parametrize(("sides", "developed", "optimum"), [(2, 48, 2.12), (1, 24, 1.69)])
def test_without_radiation_it_is_bar_cohen_rohsenow(gap, sides, developed, optimum):
    result = solve(spacing=gap * 1e3, heated_sides=sides, emissivity=0, power=5)
    rise, flux = result.peak_temperature_C - 25, 5 / (sides * 0.2 * 0.15)
    rayleigh, k = flux_rayleigh(flux, gap, rise)
    elenbaas = rayleigh * gap / 0.2
    nusselt = (developed / elenbaas + 2.51 / elenbaas**0.4) ** -0.5
    assert rise == pytest.approx(flux * gap / (k * nusselt), rel=0.015)
    best = optimum * (rayleigh / (gap**4 * 0.2)) ** -0.2
    assert result.textbook_spacing_mm == pytest.approx(best * 1e3, rel=0.01)
    assert result.outer_board_temperature_C < result.peak_temperature_C
    assert ("wide_gap" in [warning.code for warning in result.warnings]) == (gap == 0.06)


def test_one_board_is_a_plate():
    # Çengel's 0.6 m plate sheds 114.6 W from one face at a rise of 60 K; the top edge is 15 % up.
    lone = {"length": 600, "width": 600, "count": 1, "spacing": None, "emissivity": 0}
    result = solve({"ambient": 30}, **lone, power=2 * 114.6)
    assert result.peak_temperature_C - 30 == pytest.approx(1.15 * 60, rel=0.02)
    assert result.spacing_mm is None


@pytest.mark.parametrize("sides", [1, 2])
def test_best_gap_at_a_limit_is_a_third_wider_than_the_textbooks(sides):
    thin = {"spacing": None, "depth": 3000, "thickness": 0, "emissivity": 0, "heated_sides": sides}
    counts = pd.DataFrame({"boards.count": np.arange(100, 900)})
    table = finwright.evaluate(model(**thin, power=None, board_temperature=75), counts)
    best = table.loc[table["heat_W"].idxmax()]
    assert best["spacing_mm"] / best["textbook_spacing_mm"] == pytest.approx(4 / 3, rel=0.03)


def test_black_boards_radiate_as_their_envelope():
    # With almost no air and no power, the boards are nearly uniform and only their outline shows.
    rack = {"emissivity": 1, "count": 40, "spacing": 3, "power": None, "board_temperature": 25.01}
    result = solve({"pressure": 2000}, **rack)
    rim = 2 * (0.2 + 0.15) * (3 + 1.6) * 1e-3 * 38
    per_kelvin = 4 * 5.670374e-8 * 298.15**3
    # A choked channel's mean rise is half that of its exit.
    assert result.terms["inner_radiation"].heat_W == pytest.approx(
        rim * per_kelvin * 0.01 / 2, rel=0.05
    )


@pytest.mark.parametrize(
    ("layout", "count", "gap"),
    [
        ({"spacing": None, "depth": 100}, 8, (100 - 8 * 1.6) / 7),
        ({"count": None, "depth": 100}, 8, (100 - 8 * 1.6) / 7),
        ({"count": None, "depth": 96.8}, 8, 12),
        ({"depth": 96.8}, 8, 12),
    ],
)
def test_any_two_of_count_spacing_and_depth(layout, count, gap):
    result = solve(**layout)
    assert (result.count, result.spacing_mm) == (count, pytest.approx(gap))
    assert result.depth_mm == pytest.approx(layout["depth"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"spacing": None}, "two of count, spacing and depth"),
        ({"depth": 120}, "disagrees"),
        ({"spacing": None, "depth": 12}, "leaves no gap"),
        ({"power": None}, "power or board_temperature"),
        ({"board_temperature": 80}, "power or board_temperature"),
        ({"power": None, "board_temperature": 20}, "warmer than that"),
        ({"heated_sides": 3}, "heated_sides"),
        ({"length": 0.2}, "metres"),
        ({"environment": {"air_speed": 1}}, "still air"),
        ({"environment": {"sun": 500}}, "shade"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(finwright.InputError, match=message):
        solve(**changes)


def test_boards_too_hot_for_their_laminate_draw_a_warning():
    assert solve().warnings == []
    assert [warning.code for warning in solve(power=60).warnings] == ["material_limit"]


def test_zero_speed_is_still_air(repo):
    cage = finwright.load_model(repo / "models/card-cage.toml")
    calm = cage.with_values({"environment.air_speed": 0, "environment.air_direction": "down"})
    assert finwright.solve(calm).peak_temperature_C == finwright.solve(cage).peak_temperature_C


racks = st.fixed_dictionaries(
    {
        "length": st.floats(30, 600),
        "width": st.floats(30, 600),
        "count": st.sampled_from([1, 2, 3, 20]),
        "spacing": st.floats(2, 60),
        "heated_sides": st.sampled_from([1, 2]),
        "emissivity": st.floats(0, 1),
    }
)


@given(racks)
def test_more_power_is_hotter_and_all_of_it_leaves(rack):
    powers = np.r_[0, np.geomspace(1e-3, 1e3, 300)]  # 4.7 % apart
    table = finwright.evaluate(model(**rack), pd.DataFrame({"boards.power": powers}))
    rises = table["peak_temperature_C"].to_numpy() - 25
    solved = np.isfinite(rises)
    assert table["error"][~solved].str.contains("no temperatures balance").all()
    assert solved.all() or np.nanmax(rises) > 300
    assert rises[0] == pytest.approx(0, abs=1e-9)
    assert np.diff(rises[solved]).min() > 0
    assert np.diff(np.log(rises[1:][rises[1:] < 200])).max() < 0.06
    lost = (table["convection_W"] + table["radiation_W"])[solved].to_numpy()
    assert lost == pytest.approx(powers[solved] * rack["count"], rel=1e-6)


@given(racks, st.floats(40, 120), st.floats(0, 30))
def test_the_power_at_a_limit_gives_that_limit_and_thin_air_is_hotter(rack, limit, surroundings):
    room = {"surroundings": surroundings}
    found = solve(room, **rack, power=None, board_temperature=limit)
    assert found.peak_temperature_C == pytest.approx(limit)
    assert found.heat_W == pytest.approx(found.convection_W + found.radiation_W)
    altitudes = pd.DataFrame({"environment.altitude": [0, 2000]})
    powered = model(room, **rack, power=found.power_per_board_W)
    low, high = finwright.evaluate(powered, altitudes)["peak_temperature_C"]
    assert low == pytest.approx(limit, abs=1e-3)
    assert high > low
