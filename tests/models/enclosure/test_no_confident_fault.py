"""Ordinary boxes whose answer must not be confident and wrong."""

import pandas as pd
import pytest

import finwright
from finwright.reports.text.display import Display
from finwright.reports.text.verdict import verdict_on

BOX = {"length": 120, "width": 80, "depth": 40, "orientation": "horizontal_up"}
BOARD = {"length": 100, "width": 60}
VENTS = {"inlet_area": 1000, "outlet_area": 1000, "height": 40}
SINK = {"length": 50, "width": 50, "fin_count": 2, "fin_height": 20, "fin_thickness": 1.5}
SINK |= {"base_thickness": 3, "finish": "bare aluminium"}


def solve(box=(), source=(), **tables):
    enclosure = BOX | {"board": BOARD} | dict(box)
    return finwright.solve(
        {"enclosure": enclosure, "sources": {"u": {"power": 5} | dict(source)}} | tables
    )


def rise(result):
    return result.sources.u.junction_temperature_C - 25


def first_line(result):
    return verdict_on(result, Display()).sentence


@pytest.mark.parametrize("orientation", ["vertical", "horizontal_up"])
def test_large_vents_leave_a_board_and_a_sink_about_as_hot_as_open_air(orientation):
    """In coupled CFD, the draught cools such boxes only a little better than open air does."""
    stance, heat = {"orientation": orientation}, {"sources": {"u": {"power": 5}}}
    tall = 180 if orientation == "vertical" else 100
    vents = {"inlet_area": 8000, "outlet_area": 8000, "height": tall}
    box = {"length": 180, "width": 140, "depth": 100, "vents": vents} | stance
    board = finwright.solve({"pcb": BOARD | stance} | heat)
    assert rise(solve(box)) == pytest.approx(rise(board), rel=0.15)
    sink = finwright.solve({"heatsink": SINK | stance} | heat)
    in_box = solve(box | {"heatsink": SINK}, {"on": "heatsink"})
    assert rise(in_box) == pytest.approx(rise(sink), rel=0.15)


def test_an_inlet_against_the_floor_is_low_in_the_sides_and_the_answer_says_so():
    result = solve({"mounting": "floor", "vents": VENTS})
    named = solve({"mounting": "floor", "vents": VENTS | {"inlet_on": "left, right, top, bottom"}})
    assert "side walls" in result.assumed["enclosure.vents.inlet_on"]
    assert rise(result) == pytest.approx(rise(named), rel=0.01)
    assert rise(result) > 1.1 * rise(solve({"vents": VENTS}))


def test_vents_move_from_the_sides_to_the_floor_and_the_lid_with_no_jump():
    heights = pd.DataFrame({"enclosure.vents.height": [30 + step / 20 for step in range(201)]})
    table = finwright.evaluate(solve({"vents": VENTS}).model, heights)
    assert table["board_temperature_C"].diff().abs().max() < 0.5


def test_the_vents_carry_what_their_flow_can():
    result = solve({"vents": VENTS})
    capacity_rate = result.vent_flow_L_s * 1e-3 * 1.184 * 1007  # W/K, of air at 25 °C
    leaving = 25 + result.vent_W / capacity_rate
    assert result.air_temperature_C < leaving < result.board_temperature_C


@pytest.mark.parametrize(
    ("box", "message"),
    [
        ({"mounting": "floor", "vents": VENTS | {"inlet_on": "below"}}, "mounted on its back"),
        ({"vents": VENTS | {"inlet_on": "left", "inlet_area": 5000}}, "do not fit in the 4176"),
        ({"vents": VENTS | {"outlet_on": ["left", "roof"]}}, "not a known name"),
    ],
)
def test_a_vent_that_cannot_be_made_is_refused(box, message):
    with pytest.raises(finwright.InputError, match=message):
        solve(box)


def test_a_foot_height_is_used_or_named_as_unused():
    assert rise(solve({"foot_height": 2})) == rise(solve({"foot_height": 2, "mounting": "feet"}))
    on_floor = solve({"foot_height": 2, "mounting": "floor"})
    assert "foot_height is not used" in on_floor.warnings[0].message
    assert "enclosure.foot_height" not in solve().assumed


def test_a_part_that_is_taken_to_have_many_vias_is_named_beside_the_verdict():
    result = solve(source={"size": [15, 15], "max_temperature": 200})
    assert result.verdict == "holds"
    assert "many vias" in first_line(result)


TOP_PATH = {"size": [5, 5], "cooled_by": "front", "junction_to_case": 2, "power": 2}
FAN = {"free_flow": 0.7, "max_pressure": 30}


@pytest.mark.parametrize(
    ("box", "source", "tables", "limit", "reason"),
    [
        ({}, TOP_PATH | {"junction_to_board": 20, "interface": "grease"}, {}, 200, "nothing fills"),
        ({}, TOP_PATH | {"interface": 5}, {}, 200, "no junction_to_board"),
        ({"material": "PLA"}, {"power": 10}, {}, 200, "PLA is"),
        ({"vents": VENTS}, {}, {"fan": FAN}, 40, "blowing on the parts is left out"),
        ({}, {"package": "SOT-223", "power": 1}, {}, 200, "usual 15 K/W"),
    ],
)
def test_what_is_left_out_makes_the_verdict_uncertain(box, source, tables, limit, reason):
    result = solve(box, source | {"max_temperature": limit}, **tables)
    assert first_line(result).startswith("Uncertain")
    assert reason in first_line(result)
    rows = pd.DataFrame({"environment.ambient": [25]})
    assert finwright.evaluate(result.model, rows)["verdict"].tolist() == ["uncertain"]


def test_a_doubt_that_cannot_reverse_the_verdict_leaves_it():
    assert solve({"material": "PLA"}, {"power": 10, "max_temperature": 60}).verdict == "fails"
    assert solve({"vents": VENTS}, {"max_temperature": 200}, fan=FAN).verdict == "holds"


def test_the_likely_error_grows_smoothly_beyond_the_simulated_boxes():
    model = {
        "enclosure": {"length": 100, "width": 20, "depth": 10},
        "sources": {"u": {"power": 1, "on": "back"}},
    }
    model["enclosure"] |= {"material": "6063-T5", "finish": "clear anodized"}
    table = finwright.evaluate(model, pd.DataFrame({"enclosure.length": range(100, 800, 5)}))
    share = table["uncertainty_K"] / (table["sources.u.junction_temperature_C"] - 25)
    assert share.iloc[-1] > 2.5 * share.iloc[0]
    assert share.diff().between(-1e-4, 0.01)[1:].all()
