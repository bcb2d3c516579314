"""Bare packages, bought sinks, and heat from electrical figures."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import finwright

SINK = {
    "length": 40,
    "width": 40,
    "fin_count": 6,
    "fin_height": 15,
    "fin_thickness": 1.5,
    "base_thickness": 3,
}
BOX = {"length": 90, "width": 60, "depth": 30, "board": {"length": 70, "width": 50}}
FET = {"current": 5, "electrical_resistance": "20 mΩ", "temperature_coefficient": "0.7 %/K"}


def solve(part, **tables):
    return finwright.solve({"sources": {"u": part}, **tables})


def codes(result):
    return {warning.code for warning in result.warnings}


@pytest.mark.parametrize(
    ("package", "power", "to_case", "low", "high"),
    [
        ("TO-220", 1, 0, 55, 75),
        ("TO-220", 1, 5, 55, 75),
        ("TO-247", 2, 1, 35, 50),
        ("TO-92", 0.5, 83, 160, 230),
    ],
)
def test_bare_packages_have_the_figures_of_data_sheets(package, power, to_case, low, high):
    result = solve({"package": package, "power": power, "junction_to_case": to_case})
    assert low <= result.sources.u.junction_to_ambient_K_W <= high
    assert result.convection_W + result.radiation_W == pytest.approx(power)


@given(
    st.floats(13, 120),
    st.floats(0.2, 6),
    st.floats(0, 1),
    st.floats(0, 100),
    st.sampled_from([0, 2, 4]),
    st.floats(-90, 90),
)
def test_nothing_on_an_exposed_back_makes_a_part_hotter(
    side, base, emissivity, interface, fins, tilt
):
    part = {"package": "TO-220", "power": 1}
    sink = SINK | {"length": side, "width": side, "base_thickness": base, "fin_count": fins}
    sink |= {"emissivity": emissivity, "tilt": tilt, "back": "exposed"}
    on_sink = solve(part | {"interface": interface}, heatsink=sink)
    assert on_sink.sources.u.junction_temperature_C <= solve(part).sources.u.junction_temperature_C
    assert on_sink.convection_W + on_sink.radiation_W == pytest.approx(1)


def test_an_insulated_back_covers_the_package_on_a_usual_sink():
    packaged = solve({"package": "TO-220", "power": 10}, heatsink=SINK)
    sized = solve({"size": [13, 9], "power": 10}, heatsink=SINK)
    assert packaged.peak_temperature_C == pytest.approx(sized.peak_temperature_C, abs=0.1)


def test_a_small_sink_with_an_insulated_back_says_so_and_is_no_worse_than_none():
    coin = {"length": 15, "width": 15, "base_thickness": 2, "fin_count": 0}
    part = {"package": "TO-220", "power": 1}
    on_coin = solve(part, heatsink=coin)
    assert on_coin.sources.u.case_temperature_C < solve(part).sources.u.case_temperature_C
    assert "insulated_back" in codes(on_coin)


def test_a_data_sheets_figure_is_used_with_its_condition():
    result = solve({"junction_to_ambient": "62 C/W", "junction_to_case": 2, "power": 0.5})
    assert (
        result.sources.u.junction_temperature_C,
        result.sources.u.case_temperature_C,
    ) == pytest.approx((56, 55))
    assert "data_sheet_board" in codes(result)


def test_a_rating_holds_at_its_rise_and_grows_as_the_fourth_root_below_it():
    part = {"size": [13, 9], "junction_to_case": 3, "interface": "grease", "power": 5}
    result = solve(part, heatsink={"rating": "15 K/W"})
    assert result.sources.u.junction_temperature_C == pytest.approx(
        100 + 5 * (3 + 0.4 / 1.17), abs=1e-3
    )
    low = finwright.solve({"heatsink": {"rating": 15, "rated_rise": 80, "base_temperature": 30}})
    assert low.resistance_K_W == pytest.approx(30)


def test_a_rating_replaces_the_dimensions_when_it_is_set():
    model = finwright.load_model({"heatsink": SINK, "sources": {"u": {"power": 5}}})
    assert finwright.solve(
        model.with_values({"heatsink.rating": 15})
    ).base_temperature_C == pytest.approx(100, abs=1e-3)


@pytest.mark.parametrize(
    "figures",
    [
        {"input_power": "10 W", "efficiency": "95 %"},
        {"current": "250 mA", "voltage_drop": "2 V"},
        {"current": 5, "electrical_resistance": "20 mohm"},
        {"current": "0.5 mA", "electrical_resistance": "2000 kΩ"},
    ],
)
def test_each_form_gives_its_watts_and_gives_way_to_a_power(figures):
    result = solve({"package": "TO-220"} | figures)
    assert result.heat_W == pytest.approx(0.5)
    assert finwright.solve(result.model.with_values({"sources.u.power": 1})).heat_W == 1


@pytest.mark.parametrize("share", [0.3, 0.9, 0.999])
def test_a_fixed_resistance_follows_the_closed_form_up_to_runaway(share):
    limit = (0.007 * 0.02 * 62) ** -0.5
    part = FET | {"junction_to_ambient": 62, "current": share * limit, "max_temperature": 150}
    cold_rise = 62 * 0.02 * (share * limit) ** 2
    found = solve(part, environment={"ambient": 40}).sources.u
    assert found.junction_temperature_C - 25 == pytest.approx(
        (15 + cold_rise) / (1 - share**2), rel=1e-5
    )
    assert found.max_current_A == pytest.approx((110 / 62 / 0.02 / (1 + 0.007 * 125)) ** 0.5)
    with pytest.raises(finwright.InputError, match="thermal runaway"):
        solve(part | {"current": limit / share})


@pytest.mark.parametrize(
    "tables",
    [
        {"heatsink": SINK},
        {"heatsink": {"rating": 12}},
        {"pcb": {"length": 50, "width": 50}},
        {"enclosure": BOX},
    ],
    ids=str,
)
@pytest.mark.parametrize(
    "figures",
    [FET, {"current": 1, "voltage_drop": 0.8, "temperature_coefficient": "-0.25 %/K"}],
    ids=["fet", "diode"],
)
def test_the_most_current_meets_the_limit_exactly(tables, figures):
    part = figures | {"package": "DPAK", "junction_to_case": 2, "max_temperature": 120}
    first = finwright.solve({"sources": {"u": part, "v": {"power": 0.4}}, **tables})
    at_most = finwright.solve(
        first.model.with_values({"sources.u.current": first.sources.u.max_current_A})
    )
    assert at_most.sources.u.junction_temperature_C == pytest.approx(
        120, abs=0.01 if "heatsink" in tables else 0.5
    )
    assert at_most.convection_W + at_most.radiation_W == pytest.approx(at_most.heat_W, rel=1e-4)


def test_runaway_fails_only_its_own_rows():
    model = {"heatsink": SINK, "sources": {"u": FET | {"junction_to_case": 3}}}
    table = finwright.evaluate(model, pd.DataFrame({"Current [A]": [5, 40, 60]}))
    assert table["error"].isna().tolist() == [True, True, False]
    assert "thermal runaway" in table["error"][2]
    assert "thermal_runaway" in table["warnings"][1]


def test_released_headers_still_pass_through():
    model = {"heatsink": SINK, "sources": {"u": {"power": 2}}}
    rows = pd.DataFrame({"Power": [3], "Current": [7], "Rating": ["A"], "Efficiency": [0.9]})
    assert finwright.evaluate(model, rows)["heat_W"].tolist() == [3]


@pytest.mark.parametrize(
    ("part", "tables", "words"),
    [
        ({"power": 1}, {}, "nothing cools sources.u"),
        ({"power": 1, "current": 2, "package": "TO-220"}, {}, "has power and current"),
        ({"current": 2, "package": "TO-220"}, {}, "needs voltage_drop or electrical_resistance"),
        ({"input_power": 9, "efficiency": 85, "package": "TO-220"}, {}, "out of range"),
        (FET | {"temperature_coefficient": 0.7}, {}, "out of range"),
        (FET | {"electrical_resistance": "2 MΩ"}, {}, "not a unit"),
        (
            {"power": 1, "junction_to_ambient": 5, "junction_to_case": 9},
            {},
            "includes junction_to_case",
        ),
        ({"power": 1}, {"heatsink": {"rating": 9, "length": 40}}, "rating or the dimensions"),
        ({"power": 1}, {"heatsink": {"rating": 9}, "environment": {"air_speed": 2}}, "still air"),
        ({"power": 1}, {"heatsnk": {"rating": 9}}, "Did you mean .heatsink"),
    ],
)
def test_bad_input_is_named(part, tables, words):
    with pytest.raises(finwright.InputError, match=words):
        solve(part, **tables)


def test_the_likely_error_includes_the_heat_that_an_error_adds():
    part = {"current": 5, "electrical_resistance": 0.025, "temperature_coefficient": 0.0075}

    def solved(resistance):
        return finwright.solve({"sources": {"q": part | {"junction_to_ambient": resistance}}})

    # The likely error of a bare part is 20 % of its resistance.
    slope = (solved(60.6).peak_temperature_C - solved(59.4).peak_temperature_C) / 0.02
    assert solved(60).uncertainty_K == pytest.approx(0.2 * slope, rel=1e-3)


def test_a_typical_interface_is_named_where_it_decides_the_verdict():
    def codes(interface, limit):
        part = {"power": 8, "package": "TO-220", "interface": interface, "max_temperature": limit}
        result = finwright.solve({"heatsink": {"rating": 3}, "sources": {"q": part}})
        return result.feasible, "typical_interface" in [each.code for each in result.warnings]

    assert codes("silicone pad", 84) == (True, True)
    assert codes("silicone pad", 125) == codes("3.5 K cm2/W", 84) == codes(3, 84) == (True, False)
