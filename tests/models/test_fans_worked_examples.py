"""Fans against calculations from published relations, which use no code of finwright.

The relations are those of Teertstra, Yovanovich and Culham (2000) for the heat of a channel, of
Muzychka and Yovanovich (2009) for its friction, and of Culham and Muzychka (2001) for its entry.
These tests check the arithmetic, and how the parts are joined. `tests/validation` checks the
physics.
"""

import numpy as np
import pytest
from scipy.optimize import brentq

import finwright

# Air at 25 °C and 1 atm, in SI units, from CoolProp.
DENSITY, SPECIFIC_HEAT, CONDUCTIVITY, VISCOSITY, PRANDTL = 1.184, 1006, 0.02625, 1.558e-5, 0.707
LENGTH, WIDTH, HEIGHT, FIN, FINS, METAL = 0.1, 0.06, 0.03, 0.001, 16, 200
GAP = (WIDTH - FINS * FIN) / (FINS - 1)
OPENING = (FINS - 1) * GAP * HEIGHT
OPEN_SHARE = (FINS - 1) * GAP / WIDTH
CONTRACTION = 0.42 * (1 - OPEN_SHARE**2)
FLOW = 5e-3  # m³/s
# This fan is so strong that it gives that flow, whatever the sink needs.
PUMP = {"free_flow": 1e3 * FLOW, "max_pressure": 2e4}
FAN = {"free_flow": 10, "max_pressure": 40, "size": 60}


def solve(fan):
    sink = {
        "length": 1e3 * LENGTH,
        "width": 1e3 * WIDTH,
        "fin_count": FINS,
        "fin_height": 1e3 * HEIGHT,
        "fin_thickness": 1e3 * FIN,
        "base_thickness": 0.5,
        "conductivity": METAL,
        "emissivity": 0,
    }
    return finwright.solve({"heatsink": sink, "fan": fan, "sources": {"u": {"power": 20}}})


def dynamic_pressure(speed):
    return DENSITY * speed**2 / 2


def fan_pressure(flow):
    """The straight curve of `FAN`, whose data sheet is for air of 1.2 kg/m³."""
    return 40 * DENSITY / 1.2 * (1 - flow / 10e-3)


def friction_loss(speed, gap=GAP, height=HEIGHT, length=LENGTH):
    """Developing laminar flow in a rectangular duct, in dynamic pressures."""
    aspect, root_area = gap / height, np.sqrt(gap * height)
    reynolds = speed * root_area / VISCOSITY
    series = 1 - 192 * aspect / np.pi**5 * np.tanh(np.pi / (2 * aspect))
    developed = 12 / (np.sqrt(aspect) * (1 + aspect) * series)
    developing = 3.44 / np.sqrt(length / (root_area * reynolds))
    fanning = np.hypot(developed, developing) / reynolds
    return 4 * fanning * length * (gap + height) / (2 * gap * height)


def needed_pressure(flow):
    """From a 60 mm fan into the room, where the air loses all its speed."""
    speed = flow / OPENING
    between_fins = (CONTRACTION + friction_loss(speed) + 1) * dynamic_pressure(speed)
    return between_fins - dynamic_pressure(flow / 0.06**2)


def resistance(flow, length=LENGTH):
    """The resistance from the base to the inlet air, for one pass along this length."""
    reynolds = flow / OPENING * GAP**2 / (VISCOSITY * length)
    developed = reynolds * PRANDTL / 2
    developing = 0.664 * np.sqrt(reynolds * (1 + 3.65 / np.sqrt(reynolds))) * PRANDTL ** (1 / 3)
    h = (developed**-3 + developing**-3) ** (-1 / 3) * CONDUCTIVITY / GAP
    fin_number = HEIGHT * np.sqrt(2 * h / (METAL * FIN))
    efficiency = np.tanh(fin_number) / fin_number
    return 1 / (h * (FINS - 1) * length * (2 * HEIGHT * efficiency + GAP))


def test_a_ducted_sink_at_a_given_flow():
    found = solve(PUMP | {"size": 60})
    assert found.fan_pressure_Pa == pytest.approx(needed_pressure(FLOW), rel=0.01)
    assert found.resistance_K_W == pytest.approx(resistance(FLOW), rel=0.025)


def test_a_fan_settles_where_its_curve_meets_the_sinks():
    flow = brentq(lambda flow: fan_pressure(flow) - needed_pressure(flow), 1e-4, 10e-3)
    found = solve(FAN)
    assert found.fan_flow_L_s == pytest.approx(1e3 * flow, rel=0.01)
    assert found.fan_pressure_Pa == pytest.approx(fan_pressure(flow), rel=0.01)
    assert found.resistance_K_W == pytest.approx(resistance(flow), rel=0.025)


def test_a_fan_on_top_cools_two_halves_with_half_of_the_air_each():
    found = solve(PUMP | {"position": "top"})
    assert found.resistance_K_W == pytest.approx(resistance(FLOW / 2, LENGTH / 2) / 2, rel=0.025)
    # The air leaves by the ends, and passes at most half of the length on its way.
    speed = FLOW / 2 / OPENING
    most = CONTRACTION + friction_loss(speed, length=LENGTH / 2) + 1
    assert 1 < found.fan_pressure_Pa / dynamic_pressure(speed) < most


def test_regression_of_the_pressure_under_a_fan_on_top():
    """The form of this loss is finwright's own, so this only pins its output."""
    assert solve(PUMP | {"position": "top"}).fan_pressure_Pa == pytest.approx(4.91, rel=0.025)


@pytest.mark.parametrize("duct_gap", [0.003, 0.006, 0.009])
def test_air_divides_so_that_fins_and_bypass_lose_the_same_pressure(duct_gap):
    def imbalance(through_fins):
        speed = through_fins / OPENING
        beside = (FLOW - through_fins) / (WIDTH * duct_gap)
        fins = (CONTRACTION + friction_loss(speed) + 1) * dynamic_pressure(speed)
        bypass = (friction_loss(beside, duct_gap, WIDTH) + 1) * dynamic_pressure(beside)
        return fins - bypass

    through_fins = brentq(imbalance, 0.1 * FLOW, 0.99 * FLOW)
    found = solve(PUMP | {"duct_gap": 1e3 * duct_gap})
    assert found.resistance_K_W == pytest.approx(resistance(through_fins), rel=0.025)


def test_a_fan_on_a_box_works_against_the_orifice_of_its_inlet():
    inlet, loss = 2000e-6, 2.8
    flow = brentq(lambda flow: fan_pressure(flow) - loss * dynamic_pressure(flow / inlet), 0, 10e-3)
    vents = {"inlet_area": 1e6 * inlet, "outlet_area": 1e5, "loss_coefficient": loss}
    vents |= {"inlet_on": "bottom", "outlet_on": "top"}  # one wide slot has no viscous loss
    box = {"length": 400, "width": 400, "depth": 400, "vents": vents}
    found = finwright.solve(
        {"enclosure": box, "fan": FAN, "sources": {"u": {"power": 50, "on": "air"}}}
    )
    assert found.fan_flow_L_s == pytest.approx(1e3 * flow, rel=0.01)
    warming = found.vent_W / (DENSITY * SPECIFIC_HEAT * flow)
    assert found.air_temperature_C - 25 == pytest.approx(warming, rel=0.015)
