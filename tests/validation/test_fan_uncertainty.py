"""The likely error of a sink with a fan, against references from outside the model."""

import ht
import numpy as np
import pytest

import finwright
from validation.ducts import report as ducts

AMBIENT = 25


def fixed_flow(litres):
    """Return a fan that gives this flow whatever the sink needs. Its curve is known."""
    return {"curve": [[0, 2e4], [litres, 0]]}


def rise(result):
    """The references give the mean of the base, and not its hot end."""
    return result.base_temperature_C - AMBIENT


def test_it_covers_the_simulated_channels():
    errors, likely = [], []
    for case in ducts.simulated():
        model = ducts.model(case)
        result = finwright.solve(model | {"fan": fixed_flow(model["fan"]["free_flow"])})
        simulated = case["resistance_K_W"] * case["power_W"]
        errors.append(abs(rise(result) / simulated - 1))
        likely.append(result.uncertainty_K / simulated)
    assert np.mean(np.array(errors) <= likely) >= 0.9
    assert np.mean(likely) <= 4 * np.mean(errors)


@pytest.mark.parametrize("litres", [1, 2, 3])
def test_it_covers_the_tube_bank_of_the_heat_exchanger_design_handbook(litres):
    count, size, pitch, height, power = 10, 0.003, 0.006, 0.025, 20
    side = (count - 1) * pitch + size
    sink = {
        "shape": "pin",
        "length": 1e3 * side,
        "width": 1e3 * side,
        "pin_count": [count, count],
        "pin_size": 1e3 * size,
        "fin_height": 1e3 * height,
        "base_thickness": 3,
        "conductivity": 1e5,
        "emissivity": 0,
    }
    result = finwright.solve(
        {"heatsink": sink, "fan": fixed_flow(litres), "sources": {"u": {"power": power}}}
    )

    # The air is at 25 °C, with CoolProp's properties.
    between_pins = 1e-3 * litres / ((side - count * size) * height)
    reynolds = between_pins * (1 - size / pitch) * size / 1.558e-5
    nusselt = ht.Nu_HEDH_tube_bank(reynolds, 0.707, size, count, pitch, pitch)
    area = count**2 * np.pi * size * height + side**2 - count**2 * np.pi * size**2 / 4
    capacity_rate = 1.184 * 1006 * 1e-3 * litres
    effectiveness = 1 - np.exp(-nusselt * 0.02625 / size * area / capacity_rate)
    published = power / (effectiveness * capacity_rate)
    assert abs(rise(result) - published) <= result.uncertainty_K


def test_a_curve_that_is_guessed_from_its_ends_adds_the_effect_of_its_usual_miss():
    """The manual says that the straight line misses the flow by 5 % on average."""
    model = ducts.model(ducts.simulated()[0])
    flow = model["fan"]["free_flow"]
    guessed = finwright.solve(model)
    known = finwright.solve(model | {"fan": fixed_flow(flow)})
    weaker = finwright.solve(model | {"fan": fixed_flow(0.95 * flow)})
    assert guessed.uncertainty_K - known.uncertainty_K >= 0.5 * (rise(weaker) - rise(known))


def test_it_grows_with_the_air_that_passes_over_the_fins():
    """No reference covers a bypass, so only the direction is checked."""
    model = ducts.model(ducts.simulated()[2])
    shares = []
    for gap in (0, 3, 10):
        result = finwright.solve(model | {"fan": model["fan"] | {"duct_gap": gap}})
        shares.append(result.uncertainty_K / rise(result))
    assert shares[0] < shares[1] < shares[2]
    assert shares[2] > 1.2 * shares[0]
