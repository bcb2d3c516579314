"""A fan inside a box or with no duct, and the air at the top of a box."""

import pandas as pd
import pytest

import finwright

BOX = {"length": 160, "width": 120, "depth": 60, "board": {"length": 120, "width": 90}}
FAN = {"free_flow": 3, "max_pressure": 30, "size": 40}


def solve(fan=None, **box):
    model = {"enclosure": BOX | box, "sources": {"u": {"power": 10, "max_temperature": 120}}}
    return finwright.solve(model | ({"fan": fan} if fan else {}))


def test_stirring_cools_the_board_but_not_the_outside_and_aiming_cools_it_more():
    still, stirred, aimed = solve(), solve(FAN), solve(FAN | {"blows_on": "board"})
    assert still.board_temperature_C > stirred.board_temperature_C > aimed.board_temperature_C
    # The walls of a sealed box must lose the same heat.
    assert aimed.wall_temperature_C == pytest.approx(still.wall_temperature_C, abs=1)
    assert aimed.uncertainty_K / (aimed.board_temperature_C - 25) > 0.1


def test_a_fan_on_a_part_that_is_not_there_is_refused():
    with pytest.raises(finwright.InputError, match=r"Add \[enclosure.heatsink\]"):
        solve(FAN | {"blows_on": "heatsink"})


def test_a_fan_with_no_duct_cools_less_than_a_ducted_one(repo):
    model = finwright.load_model(repo / "models/fan-cooled.toml")
    table = finwright.evaluate(model, pd.DataFrame({"fan.position": ["end", "open"]}))
    assert table.base_temperature_C.is_monotonic_increasing
    assert table.uncertainty_K.is_monotonic_increasing


def test_the_limit_of_the_air_is_that_of_its_top_and_counts_everywhere():
    free = solve()
    assert free.air_temperature_C < free.top_air_temperature_C < free.board_temperature_C
    limited = solve(max_air_temperature=free.top_air_temperature_C - 1)
    assert (limited.verdict, limited.feasible, limited.margin_K) == (
        "fails",
        False,
        pytest.approx(-1),
    )
    study = {
        "model": limited.model,
        "vary": {"sources.u.power": {"min": 5, "max": 12, "step": 0.1}},
        "optimize": {"maximize": "heat_W"},
    }
    assert 0 <= finwright.optimize(study).result.margin_K < 0.5
