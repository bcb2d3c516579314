"""A ducted sink against one that is cut into slices along the flow."""

import numpy as np
import pandas as pd
import pytest

import finwright
from finwright.models.result import part_of
from finwright.models.sinks.part import HeatedPlate
from finwright.physics.forced.hot_end import WarmingStream

SLICES = 300
CENTRES = (np.arange(SLICES) + 0.5) / SLICES
SINK = {
    "length": 150,
    "width": 30,
    "height": 30,
    "base_thickness": 5,
    "fin_count": 7,
    "fin_thickness": 1.5,
    "conductivity": 200,
    "emissivity": 0,
}
LENGTHWISE = 0.15 / (200 * (30 * 5 + 7 * 1.5 * 25) * 1e-6)  # K/W


def sliced(heats, lengthwise, conductance, capacity):
    """Solve the rises of the slices. Each warms the air by a share of its own excess."""
    share = 1 - (1 - conductance / capacity) ** (1 / SLICES)
    behind = np.subtract.outer(np.arange(SLICES), np.arange(SLICES))
    air = np.where(behind > 0, share * (1 - share) ** (abs(behind) - 1.0), 0)
    steps = np.diff(np.eye(SLICES), axis=0)
    matrix = steps.T @ steps * SLICES / lengthwise + capacity * share * (np.eye(SLICES) - air)
    return np.linalg.solve(matrix, heats)


def spread_over(start, end):
    inside = (start < CENTRES) & (end > CENTRES)
    return inside / inside.sum()


def ducted(sources, **tables):
    fan = {"free_flow": "4 CFM", "max_pressure": 35}
    return {"heatsink": SINK, "fan": fan, "sources": sources} | tables


def like(result, heats):
    return sliced(heats, LENGTHWISE, 1 / result.resistance_K_W, 1.191 * result.fan_flow_L_s)


def pair(first=30, second=30):
    part = {"size": [20, 30]}
    return {
        "a": part | {"power": first, "position": [-60, 0]},
        "b": part | {"power": second, "position": [60, 0]},
    }


def rise(result, name):
    return result.sources[name].junction_temperature_C - 25


@pytest.mark.parametrize("lengthwise", [0.01, 2, 100])
@pytest.mark.parametrize("effectiveness", [0.1, 0.95])
@pytest.mark.parametrize("span", [(0, 1), (0.1, 0.2), (0.6, 1)])
def test_the_closed_form_matches_slices(lengthwise, effectiveness, span):
    heats = spread_over(*span)
    added = sliced(heats, lengthwise, 1, 1 / effectiveness) - sliced(heats, lengthwise, 1, 1e7)
    stream = WarmingStream(*np.array([[lengthwise], [1.0], [effectiveness]]))
    tolerance = 0.01 * abs(added).max()
    assert stream.added_rise(*np.array(span)[:, None], CENTRES) == pytest.approx(
        added, abs=tolerance
    )
    if span == (0, 1):
        assert stream.at_outlet() == pytest.approx(added[-1], abs=tolerance)


@pytest.mark.parametrize("powers", [(30, 30), (45, 15), (15, 45)])
def test_two_parts_differ_as_their_slices_do(powers):
    found = finwright.solve(ducted(pair(*powers)))
    first, second = spread_over(5 / 150, 25 / 150), spread_over(125 / 150, 145 / 150)
    rises = like(found, powers[0] * first + powers[1] * second)
    # Slices leave out the spreading into the fins, which is larger under the stronger part.
    tolerance = 0.3 + 0.12 * abs(powers[0] - powers[1])
    assert rise(found, "b") - rise(found, "a") == pytest.approx(
        rises @ (second - first), abs=tolerance
    )


def test_the_hot_end_shows_in_the_peak_on_the_map_and_over_time():
    found = finwright.solve(ducted(pair()))
    difference = rise(found, "b") - rise(found, "a")
    assert 7 < difference < 9
    base = part_of(found, HeatedPlate).temperatures(np.linspace(-75, 75, 31), np.zeros(1))[:, 0]
    assert base[27] - base[3] == pytest.approx(difference, rel=0.03)
    assert found.peak_temperature_C == pytest.approx(base.max(), abs=0.7)
    late = finwright.solve(ducted(pair(), time={"duration": 3000}))
    assert rise(late, "b") - rise(late, "a") == pytest.approx(difference, rel=0.01)


def test_a_lone_part_is_as_hot_at_either_end():
    """Reversing the flow in a linear problem leaves the temperature of its one source as it is."""
    model = ducted({"a": pair()["a"]})
    table = finwright.evaluate(model, pd.DataFrame({"sources.a.position.length": [-60, 60]}))
    at_inlet, at_outlet = table["sources.a.junction_temperature_C"]
    assert at_inlet == pytest.approx(at_outlet, abs=0.1)


def test_the_limit_of_an_even_source_applies_at_the_hot_end():
    found = finwright.solve(ducted({"a": {"power": 60}}))
    outlet = like(found, 60 * spread_over(0, 1))[-1]
    assert outlet > found.base_temperature_C - 25 + 2
    assert rise(found, "a") == pytest.approx(outlet, abs=0.1)
    assert found.peak_temperature_C == pytest.approx(25 + outlet, abs=0.1)
