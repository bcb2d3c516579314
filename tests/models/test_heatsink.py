import ht
import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st

import finwright

SINK = {
    "length": 100, "width": 75, "fin_count": 9, "fin_height": 25, "fin_thickness": 2,
    "base_thickness": 5,
}  # fmt: skip
ISOTHERMAL = {"conductivity": 1e5, "emissivity": 0, "base_temperature": 75}


def solve(sink=(), environment=(), **sources):
    described = {"heatsink": SINK | dict(sink), "environment": dict(environment)}
    return finwright.solve(described | ({"sources": sources} if sources else {}))


def air_at(celsius):
    k, mu, rho, pr = (
        PropsSI(key, "T", celsius + 273.15, "P", 101325, "Air")
        for key in ("L", "V", "D", "Prandtl")
    )
    return k, pr, 9.80665 / (celsius + 273.15) * pr * (rho / mu) ** 2


def test_the_nusselt_number_shown_is_that_of_the_relation_for_tapered_fins_too():
    result = solve(ISOTHERMAL | {"convection": "textbook", "fin_tip_thickness": 0.5})
    channels, mean_gap = result.terms.channels, result.fin_spacing_mm + 0.75
    elenbaas = channels.Ra * mean_gap / 100
    assert channels.Nu == pytest.approx((576 / elenbaas**2 + 2.873 / elenbaas**0.5) ** -0.5)


def test_an_exposed_back_sheds_its_heat_however_poorly_the_base_conducts():
    plate = {"fin_count": 0, "base_thickness": 2, "base_temperature": 75, "emissivity": 0.9}
    both_sides = solve(plate | {"back": "exposed"}).heat_W
    insulator = solve(plate | {"back": "exposed", "conductivity": 0.01}).heat_W
    assert 0.5 < insulator / both_sides < 0.7  # all of one side, and a little of the other


def test_fins_too_thick_for_fin_theory_warn():
    plastic = {"material": "ABS", "fin_count": 3, "base_temperature": 75}
    assert [warning.code for warning in solve(plastic).warnings] == ["cold_fins"]
    assert "Biot" in solve(plastic | {"fin_thickness": 15}).warnings[0].message


def test_a_sink_in_a_network_warns_as_a_lone_one_does():
    plastic = {"material": "ABS"}
    path = {"kind": "heatsink", "from": "base", "to": "ambient"} | SINK | plastic
    network = finwright.solve({"nodes": {"base": {"power": 6}}, "paths": {"sink": path}})
    lone = solve(plastic, part={"power": 6})
    assert [w.code for w in network.warnings] == [w.code for w in lone.warnings] != []


def test_textbook_channels_and_spacing_follow_bar_cohen_and_rohsenow():
    result = solve(ISOTHERMAL | {"convection": "textbook"})
    k, _, buoyancy = air_at(50)
    gap = (0.075 - 9 * 0.002) / 8
    elenbaas = buoyancy * 50 * gap**4 / 0.1
    h = k / gap * (576 / elenbaas**2 + 2.873 / elenbaas**0.5) ** -0.5
    assert result.terms.channels.heat_W == pytest.approx(h * 0.8 * (0.05 + gap) * 50, rel=0.015)
    assert result.textbook_spacing_mm == pytest.approx(271.4 / (buoyancy * 0.05) ** 0.25, rel=0.005)


def test_a_bare_plate_follows_churchill_and_chu():
    plate = {"fin_count": 0, "length": 300, "width": 600, "base_thickness": 0.5}
    k, pr, buoyancy = air_at(50)
    h = k / 0.3 * ht.Nu_vertical_plate_Churchill(pr, buoyancy / pr * 50 * 0.3**3)
    one_side = solve(ISOTHERMAL | plate)
    assert one_side.heat_W == pytest.approx(h * 0.18 * 50, rel=0.1)
    both = solve(ISOTHERMAL | plate | {"back": "exposed"})
    assert both.heat_W == pytest.approx(2 * one_side.heat_W, rel=0.04)
    assert one_side.fin_spacing_mm is one_side.fin_efficiency is None


def test_a_black_sink_with_narrow_gaps_radiates_as_its_envelope():
    result = solve(ISOTHERMAL | {"emissivity": 1, "fin_count": 30}, {"surroundings": 10})
    envelope = 0.1 * 0.075 + 2 * 0.03 * (0.1 + 0.075)
    assert result.radiation_W == pytest.approx(
        5.670374e-8 * envelope * (348.15**4 - 283.15**4), rel=0.003
    )


def test_poor_fins_lose_what_fin_theory_says():
    steel = solve({"material": "stainless", "emissivity": 0, "base_temperature": 75})
    h = steel.terms.channels.h_W_m2K
    fin_number = 0.026 * np.sqrt(2 * h / (16 * 0.002))
    assert steel.fin_efficiency == pytest.approx(np.tanh(fin_number) / fin_number, abs=0.015)
    assert 0.85 < steel.heat_W / solve(ISOTHERMAL).heat_W < steel.fin_efficiency + 0.02


def test_mass_and_volume():
    result = solve({"fin_tip_thickness": 1, "material": "copper"}, a={"power": 5})
    assert result.mass_g == pytest.approx(8.9 * 10 * (7.5 * 0.5 + 9 * 0.15 * 2.5))
    assert result.volume_cm3 == pytest.approx(10 * 7.5 * 3)


def test_the_chain_from_sink_to_junction():
    source = {"power": 10, "junction_to_case": 0.7, "max_temperature": 125, "size": [20, 10]}
    found = solve(a=source | {"interface": "1 K cm2/W"}).sources.a
    assert found.case_temperature_C - found.sink_temperature_C == pytest.approx(5)
    assert found.junction_temperature_C - found.case_temperature_C == pytest.approx(7)
    assert found.margin_K == pytest.approx(125 - found.junction_temperature_C)


def test_sources_without_a_size_add_up():
    two, one = solve(a={"power": 4}, b={"power": 6}), solve(a={"power": 10})
    assert two.sources.a.sink_temperature_C == pytest.approx(one.base_temperature_C)


def test_a_neighbour_warms_more_the_nearer_it_is():
    def idle_part(distance):
        hot = {"power": 20, "size": [10, 10], "position": [-40, 0]}
        idle = {"power": 0, "size": [10, 10], "position": [-40 + distance, 0]}
        return solve(hot=hot, idle=idle).sources.idle.sink_temperature_C

    assert idle_part(10) > idle_part(30) > idle_part(80)


@pytest.mark.parametrize(
    ("size", "expected"),
    [
        ([10, 10], [(-37.5, 0), (-12.5, 0), (12.5, 0), (37.5, 0)]),
        ([30, 10], [(0, -28.125), (0, -9.375), (0, 9.375), (0, 28.125)]),
        ([30, 30], [(-25, -18.75), (-25, 18.75), (25, -18.75), (25, 18.75)]),
    ],
)
def test_sources_without_a_position_are_spaced_evenly(size, expected):
    sources = solve(**{name: {"power": 1, "size": size} for name in "abcd"}).sources.values()
    centres = [(source.position_length_mm, source.position_width_mm) for source in sources]
    assert np.array(centres) == pytest.approx(np.array(expected))


def test_sunlight_on_a_plate():
    plate = {"fin_count": 0, "base_thickness": 0.1, "absorptance": 0.5}
    result = solve(plate, {"sun": 1000}, a={"power": 0})
    assert result.solar_W == pytest.approx(1000 * 0.5 * 0.0075, rel=1e-3)


def test_a_fast_stream_over_a_plate_follows_pohlhausen():
    plate = ISOTHERMAL | {"fin_count": 0, "base_thickness": 0.1}
    result = solve(plate, {"air_speed": 8})
    k, pr, buoyancy = air_at(50)
    nu = (9.80665 / 323.15 * pr / buoyancy) ** 0.5
    h = k / 0.1 * 0.664 * (0.8 / nu) ** 0.5 * pr ** (1 / 3)
    assert result.heat_W == pytest.approx(h * 0.0075 * 50, rel=0.02)
    assert result.richardson == pytest.approx(9.80665 / 323.15 * 50 * 0.1 / 64)
    assert "moving_air" in [warning.code for warning in result.warnings]


def test_a_stream_helps_most_along_the_fins_and_with_buoyancy():
    def heat(speed, direction):
        return solve(ISOTHERMAL, {"air_speed": speed, "air_direction": direction}).heat_W

    still = solve(ISOTHERMAL).heat_W
    assert heat(0, "down") == heat(0, "across") == still
    assert heat(0.5, "assisting") > max(heat(0.5, "opposing"), heat(0.5, "across"))
    assert heat(0.5, "across") > still > heat(0.1, "down")


def test_beyond_the_validated_range_it_warns_and_is_less_sure():
    usual, huge = solve(ISOTHERMAL), solve(ISOTHERMAL | {"length": 1500})
    assert not usual.warnings
    assert any("1500" in warning.message for warning in huge.warnings)
    assert huge.uncertainty_K > 1.3 * usual.uncertainty_K


@st.composite
def sinks(draw):
    count, fin = draw(st.sampled_from([0, 2, 3, 7, 20, 60])), draw(st.floats(0.3, 5))
    sink = {
        "length": draw(st.floats(10, 600)),
        "width": max(count, 2) * (fin + draw(st.floats(0.2, 40))),
        "fin_count": count,
        "fin_thickness": fin,
        "fin_tip_thickness": fin * draw(st.sampled_from([1, 0.5])),
        "fin_height": draw(st.floats(1, 120)),
        "material": draw(st.sampled_from(["6063-T5", "copper", "stainless"])),
        "emissivity": draw(st.floats(0, 1)),
        "back": draw(st.sampled_from(["insulated", "exposed"])),
    }
    sink["width"] = max(sink["width"], 5)
    turned = (
        {"orientation": "sideways"} if draw(st.booleans()) else {"tilt": draw(st.floats(-90, 90))}
    )
    return sink | turned


POWERS = st.floats(-3, 3).map(lambda exponent: 10.0**exponent)
WEATHER = st.fixed_dictionaries(
    {},
    optional={
        "surroundings": st.floats(-30, 60),
        "sun": st.floats(0, 1100),
        "air_speed": st.floats(0, 5),
        "air_direction": st.sampled_from(["up", "down", "across"]),
    },
)


@given(sinks(), WEATHER, POWERS)
def test_energy_balances_and_the_two_modes_agree(sink, weather, power):
    result = solve(sink, weather, a={"power": power})
    scale = abs(result.convection_W) + abs(result.radiation_W)
    assert result.heat_W == power
    assert result.convection_W + result.radiation_W == pytest.approx(
        power + result.solar_W, abs=1e-6 * scale
    )
    if result.base_temperature_C < 500:
        held = solve(sink | {"base_temperature": result.base_temperature_C}, weather)
        assert held.heat_W == pytest.approx(power, abs=1e-4 * scale)


@given(sinks(), WEATHER)
def test_more_power_is_hotter(sink, weather):
    model = {"heatsink": SINK | sink, "environment": weather, "sources": {"a": {"power": 1}}}
    table = finwright.evaluate(
        model, pd.DataFrame({"sources.a.power": np.geomspace(1e-3, 1e3, 60)})
    )
    assert (np.diff(table["base_temperature_C"]) > 0).all()


@given(sinks(), POWERS)
def test_thinner_air_is_hotter_and_no_power_is_ambient(sink, power):
    low, high = (solve(sink, {"altitude": metres}, a={"power": power}) for metres in (0, 4000))
    assert high.base_temperature_C > low.base_temperature_C
    assert solve(sink, a={"power": 0}).peak_temperature_C == pytest.approx(25, abs=1e-9)


@pytest.mark.parametrize(
    ("path", "low", "high"),
    [
        ("heatsink.tilt", -90, 90),
        ("heatsink.length", 20, 1000),
        ("heatsink.width", 18.1, 600),
        ("heatsink.fin_height", 0.01, 200),
        ("heatsink.fin_tip_thickness", 0, 2),
        ("environment.air_speed", 0, 3),
    ],
)
def test_no_jumps(path, low, high):
    """A jump keeps its size as the steps shrink; a slope's share of the change does not."""
    model = {"heatsink": SINK, "sources": {"a": {"power": 15, "size": [10, 10]}}}

    def largest_step(count):
        table = finwright.evaluate(model, pd.DataFrame({path: np.linspace(low, high, count)}))
        return abs(np.diff(table["peak_temperature_C"])).max()

    assert largest_step(4000) < 0.5 * largest_step(400)


def test_plastic_fins_and_sunlight_widen_the_error():
    def share(result):
        return result.uncertainty_K / (result.base_temperature_C - 25)

    metal, plastic = (solve({"material": name}, a={"power": 3}) for name in ("6063-T5", "ABS"))
    assert "cold_fins" in [warning.code for warning in plastic.warnings]
    assert share(plastic) > 2 * share(metal)
    assert share(solve({}, {"sun": 1000}, a={"power": 3})) > 2 * share(metal)
