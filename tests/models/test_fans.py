import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import finwright
from finwright.models.result import sink_of
from finwright.physics.air import Air

SINK = {
    "length": 100,
    "width": 60,
    "fin_count": 16,
    "fin_height": 30,
    "fin_thickness": 1,
    "base_thickness": 0.5,
    "emissivity": 0,
}
PINS = {
    "length": 60,
    "width": 60,
    "pin_count": [8, 8],
    "pin_size": 3,
    "fin_height": 25,
    "base_thickness": 3,
}
BOX = {"length": 150, "width": 100, "depth": 60, "board": {"length": 120, "width": 80}}
VENTS = {"inlet_area": 1200, "outlet_area": 1200, "height": 120}
FAN, AIR = (
    {"free_flow": 10, "max_pressure": 40, "size": 60},
    Air(np.array([298.15]), np.array([101325.0])),
)


def model(fan, sink=SINK, power=20):
    return {"heatsink": sink, "sources": {"u": {"power": power}}} | ({"fan": fan} if fan else {})


def at_flow(litres, **more):
    return finwright.solve(model({"free_flow": litres, "max_pressure": 2e4} | more))


def test_turbulent_channels_follow_gnielinski():
    ht = pytest.importorskip("ht")
    channels = sink_of(at_flow(5)).passage()
    speed = 2e4 * AIR.kinematic_viscosity / channels.diameter
    developed = ht.turbulent_Gnielinski(2e4, AIR.prandtl[0], (0.79 * np.log(2e4) - 1.64) ** -2)
    entrance = 1 + (channels.diameter / 0.1) ** (2 / 3)
    assert channels.film(AIR, speed) * channels.diameter / AIR.conductivity == pytest.approx(
        developed * entrance
    )


@given(
    st.sampled_from([SINK, PINS, SINK | {"fin_count": 5}, PINS | {"pin_count": [2, 3]}]),
    st.sampled_from(["vertical", "horizontal_up", "horizontal_down", "sideways"]),
    st.floats(1, 200),
    st.floats(10, 3000),
    st.sampled_from([{}, {"duct_gap": 5}, {"position": "top"}]),
)
def test_the_laws_of_a_fan_that_slows_and_stops(sink, orientation, flow, pressure, layout):
    speeds, sink = np.r_[0, np.geomspace(1e-5, 2, 480)], sink | {"orientation": orientation}
    fan = {"free_flow": flow, "max_pressure": pressure} | layout
    table = finwright.evaluate(model(fan, sink, 5), pd.DataFrame({"fan.speed": speeds}))
    rises = table["base_temperature_C"].to_numpy() - 25
    assert rises[0] > finwright.solve(model(None, sink, 5)).base_temperature_C - 25
    assert (np.diff(rises) <= 1e-4 * rises[1:]).all()
    assert (np.diff(np.log(rises)) > -0.06).all()  # no jump between speeds 2.6 % apart, or to 0
    assert (table["convection_W"] <= 1.184e-3 * 1006 * table["fan_flow_L_s"] * rises).all()
    assert table["uncertainty_K"][0] > 0.25 * rises[0]


def test_the_draught_of_narrow_upright_channels_is_poiseuille_flow():
    sink = SINK | {"length": 300, "fin_count": 24, "emissivity": 0.9, "base_temperature": 30}
    found = finwright.solve({"heatsink": sink, "fan": FAN | {"speed": 0}})
    gap, height = 36e-3 / 23, 30e-3
    speed = 9.81 * 5 / 303 * gap**2 / (12 * 1.58e-5)
    # Friction on the floor and the lid, and the air that is not yet warm, take a little.
    assert 0.7 < found.fan_flow_L_s / (1e3 * speed * 23 * gap * height) < 1


def test_a_package_under_a_ducted_sink_gives_the_air_no_more_than_it_can_carry():
    sink = SINK | {"length": 30, "fin_height": 4, "orientation": "horizontal_down"}
    sources = {"u": {"power": 0.5, "package": "TO-220"}}
    found = finwright.solve({"heatsink": sink, "fan": FAN | {"speed": 0}, "sources": sources})
    assert found.convection_W <= 1.191 * found.fan_flow_L_s * (found.base_temperature_C - 25)


def test_a_level_duct_draws_far_less_than_an_upright_one():
    stopped = FAN | {"speed": 0}
    upright = finwright.solve(model(stopped, power=5))
    level = finwright.solve(model(stopped, SINK | {"orientation": "horizontal_up"}, 5))
    assert level.fan_flow_L_s < 0.2 * upright.fan_flow_L_s


@pytest.mark.parametrize("pins", [2, 3])
@pytest.mark.parametrize("is_ducted", [True, False])
def test_a_few_pins_are_cylinders_on_a_flat_plate(pins, is_ducted):
    ht = pytest.importorskip("ht")
    sink = PINS | {"pin_count": [pins, pins], "emissivity": 0, "conductivity": 2000}
    speed, floor = 4, 0.06**2
    if is_ducted:
        flow = speed * (60 - 3 * pins) * 25e-3
        found = finwright.solve(model({"free_flow": flow, "max_pressure": 2e4}, sink, 2))
    else:
        found = finwright.solve(model(None, sink, 2) | {"environment": {"air_speed": speed}})
        floor += 4 * 0.06 * 0.003  # the edges of the base
    of_pin = ht.Nu_cylinder_Zukauskas(speed * 0.003 / 1.56e-5, 0.71) * np.pi * 0.025
    of_floor = ht.Nu_horizontal_plate_laminar_Baehr(speed * 0.06 / 1.56e-5, 0.71) * floor / 0.06
    assert 0.8 < 1 / found.resistance_K_W / (0.0262 * (pins**2 * of_pin + of_floor)) < 1.05


@pytest.mark.parametrize(
    "air", [{"fan": {"free_flow": 4, "max_pressure": 2e4}}, {"environment": {"air_speed": 3}}]
)
@pytest.mark.parametrize("side", ["length", "width"])
def test_each_added_row_of_a_sparse_bank_cools(air, side):
    sink = PINS | {"pin_count": [2, 2], "pin_size": 1.5}
    counts = pd.DataFrame({f"heatsink.pin_count.{side}": np.arange(2, 8)})
    resistances = finwright.evaluate(model(None, sink, 5) | air, counts)["resistance_K_W"]
    assert (np.diff(np.log(resistances)) < -0.01).all()


@pytest.mark.parametrize("length", [10, 60])
@pytest.mark.parametrize("speed", [1, 4, 15])
def test_two_fins_far_apart_are_flat_plates(length, speed):
    sink = SINK | {"length": length, "width": 102, "fin_count": 2, "fin_height": 60}
    channel = sink_of(finwright.solve(model(FAN, sink, 1))).passage()
    plate = 0.664 * np.sqrt(speed * length * 1e-3 / 1.56e-5) * 0.71 ** (1 / 3) * 26.2 / length
    # A fast stream in a duct is turbulent, and then takes more than a laminar layer does.
    assert 0.9 < channel.film(AIR, np.array([speed])) / plate < (1.15 if speed < 10 else 1.7)


def test_a_curve_and_its_units():
    line = finwright.solve(model({"free_flow": "21.19 CFM", "max_pressure": "4.079 mmH2O"}))
    same = finwright.solve(model({"curve": [[0, 40], ["18 m3/h", "0.0803 inH2O"], [10, 0]]}))
    assert same.fan_flow_L_s == pytest.approx(line.fan_flow_L_s, rel=1e-3)
    assert line.fan_pressure_Pa == pytest.approx(
        40 * 1.184 / 1.2 * (1 - line.fan_flow_L_s / 10), rel=1e-3
    )


def test_a_dip_in_the_curve_gives_the_lowest_flow_and_a_warning():
    dipped = finwright.solve(model({"curve": [[0, 40], [2, 6], [5, 30], [10, 0]]}))
    assert dipped.fan_flow_L_s < 2
    assert "fan_stall" in {warning.code for warning in dipped.warnings}


def test_thin_air_gives_the_same_volume_and_less_cooling():
    high = finwright.solve(model(FAN | {"max_pressure": 2e4}) | {"environment": {"altitude": 4000}})
    low = finwright.solve(model(FAN | {"max_pressure": 2e4}))
    assert high.fan_flow_L_s == pytest.approx(low.fan_flow_L_s, rel=0.01)
    assert high.resistance_K_W > 1.15 * low.resistance_K_W


def test_a_box_cools_steadily_from_its_natural_draught():
    box = {"enclosure": BOX | {"vents": VENTS}, "sources": {"u": {"power": 10}}}
    table = finwright.evaluate(
        box | {"fan": FAN}, pd.DataFrame({"fan.speed": np.r_[0, np.geomspace(1e-3, 2, 60)]})
    )
    assert table["board_temperature_C"][0] == pytest.approx(
        finwright.solve(box).board_temperature_C
    )
    assert (np.diff(table["board_temperature_C"]) <= 0.005).all()


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"heatsink": {"rating": 3}}, "not modelled together with heatsink.rating"),
        ({"heatsink": SINK | {"clearance": {"back": 0}}}, "with heatsink.clearance"),
        ({"heatsink": SINK | {"fin_count": 0}}, "needs fins"),
        ({"heatsink": SINK, "environment": {"air_speed": 2}}, "the fan sets"),
        ({"heatsink": SINK, "fan": FAN | {"position": "top", "duct_gap": 2}}, "duct_gap is for"),
        ({"heatsink": SINK, "fan": {"curve": [[0, 0], [5, 40]]}}, "must fall"),
    ],
)
def test_what_is_not_modelled_is_refused(tables, words):
    with pytest.raises(finwright.InputError, match=words):
        finwright.solve({"fan": FAN, "sources": {"u": {"power": 9}}} | tables)


def test_design_names_a_fan_that_works_and_fins_that_suit_it():
    request = {"power": 60, "max_temperature": 80, "envelope": "60x50x30"}
    [flag] = [
        note.split("--fan ")[1][:-1]
        for note in finwright.design(**request).notes
        if "--fan" in note
    ]
    assert finwright.design(**request, fan=flag).feasible
    coolest = finwright.design(**request, fan=flag, minimize="temperature", process="skived").result
    counts = pd.DataFrame({"heatsink.fin_count": np.arange(5, 50)})
    others = finwright.evaluate(coolest.model, counts)["sources.source.junction_temperature_C"]
    assert coolest.sources["source"].junction_temperature_C <= others.min() + 1e-6


def test_a_stopped_fan_warns_of_what_is_left_out(repo):
    model = finwright.load_model(repo / "models/fan-cooled.toml")
    table = finwright.evaluate(model, pd.DataFrame({"fan.speed": [0, 1]}))
    assert ["fan_stopped" in str(codes) for codes in table["warnings"]] == [True, False]


def test_a_curve_may_have_the_headers_of_a_data_sheet():
    text = "Airflow (L/s),Static pressure (kPa)\n0,0.04\n10,0\n"
    model = finwright.load_model(
        {"heatsink": SINK | {"base_temperature": 60}, "fan": {"curve": text}}
    )
    assert model.to_dict()["fan"]["curve"] == [[0, 40], [10, 0]]
