"""A sink inside a box, a chip with two paths, and feet."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import finwright

SINK = {
    "length": 40, "width": 40, "fin_count": 6, "fin_height": 15, "fin_thickness": 1.5,
    "base_thickness": 3,
}  # fmt: skip
BOARD = {"length": 100, "width": 70, "standoff": 6}
CHIP = {
    "power": 4,
    "size": [15, 15],
    "junction_to_case": 1.2,
    "junction_to_board": 8,
    "interface": 0.5,
}
VENTS = {"inlet_area": 500, "outlet_area": 500, "height": 40}


def model(source, **box):
    keys = {"length": 120, "width": 90, "depth": 45, "board": BOARD} | box
    return {
        "enclosure": {k: v for k, v in keys.items() if v is not None},
        "sources": {"chip": source},
    }


def chip(source, **box):
    return finwright.solve(model(source, **box)).sources.chip


@settings(max_examples=12)
@given(
    orientation=st.sampled_from(["vertical", "horizontal_up", "horizontal_down", "sideways"]),
    material=st.sampled_from(["ABS", "6063-T5"]),
    vents=st.sampled_from([None, VENTS]),
    parts=st.sampled_from(
        [
            ({"power": 4, "on": "heatsink"}, {"heatsink": SINK}),
            (
                {"power": 4, "on": "heatsink", "package": "TO-220"},
                {"heatsink": SINK, "board": None},
            ),
            (CHIP | {"cooled_by": "heatsink"}, {"heatsink": SINK, "mounting": "feet"}),
            (CHIP | {"cooled_by": "front", "bridge": {}}, {}),
        ]
    ),
)
def test_heat_balances_and_more_power_is_hotter(orientation, material, vents, parts):
    box = model(parts[0], orientation=orientation, material=material, vents=vents, **parts[1])
    powers = np.array([0.01, 1, 4, 4.1, 12])
    table = finwright.evaluate(box, pd.DataFrame({"sources.chip.power": powers}))
    assert (table.convection_W + table.radiation_W + table.vent_W).tolist() == pytest.approx(
        powers, rel=1e-5
    )
    assert table["sources.chip.junction_temperature_C"].is_monotonic_increasing


def test_the_two_paths_share_the_heat_by_their_resistances():
    found = chip(CHIP | {"cooled_by": "front", "bridge": {}}, material="6063-T5")
    junction, top = found.junction_temperature_C, found.case_heat_W
    assert 0 < top < 4
    assert junction - found.case_temperature_C == pytest.approx(1.2 * top, rel=1e-4)
    assert junction - found.sink_temperature_C == pytest.approx(8 * (4 - top), rel=1e-4)


def test_a_path_that_is_cut_leaves_the_other_alone():
    box = {"heatsink": SINK}
    both = CHIP | {"cooled_by": "heatsink"}
    on_board = {"power": 4, "size": [15, 15], "junction_to_board": 8}
    on_sink = {
        "power": 4,
        "size": [15, 15],
        "junction_to_case": 1.2,
        "interface": 0.5,
        "on": "heatsink",
    }
    for cut, alone in (("junction_to_case", on_board), ("junction_to_board", on_sink)):
        rises = (chip(s, **box).junction_temperature_C - 25 for s in (both | {cut: 1e4}, alone))
        assert next(rises) == pytest.approx(next(rises), rel=0.004)


def test_a_bridge_is_a_bar_across_the_gap():
    gap, area = 45 - 2 * 2 - 6 - 1.6, 15 * 15
    box = {"material": "6063-T5"}
    bridged = finwright.solve(
        model(CHIP | {"cooled_by": "front", "bridge": {"material": "steel"}}, **box)
    )
    padded = finwright.solve(
        model(CHIP | {"cooled_by": "front", "interface": 0.5 + 1e3 * gap / 50 / area}, **box)
    )
    assert bridged.sources.chip.junction_temperature_C == pytest.approx(
        padded.sources.chip.junction_temperature_C
    )
    assert bridged.mass_g - padded.mass_g == pytest.approx(7.85e-3 * gap * area)


def upward_resistance(bridge, **keys):
    """Give the drop per watt from the case of a 5 mm chip to an aluminium wall 10.4 mm above."""
    source = CHIP | {"size": [5, 5], "interface": 0, "cooled_by": "front", "bridge": bridge} | keys
    result = finwright.solve(model(source, material="6063-T5", depth=22))
    found = result.sources.chip
    return (found.case_temperature_C - result.walls.front.temperature_C) / found.case_heat_W


def test_heat_has_to_spread_in_a_wide_pad():
    # A half space gives 0.4732/kc, and an isothermal face at depth d takes ln 2/(2πkd) off that.
    expected = 0.4732 / (3 * 5e-3) - np.log(2) / (2 * np.pi * 3 * 10.4e-3)
    assert upward_resistance({"size": [30, 30], "conductivity": 3}) == pytest.approx(
        expected, rel=0.05
    )


def test_a_wide_bridge_keeps_its_room_and_its_mass():
    def with_bridge(side):
        bridge = {"size": [side, side], "conductivity": 0.5, "material": "steel"}
        return finwright.solve(model(CHIP | {"cooled_by": "front", "bridge": bridge}, depth=13))

    added = 7.85e-3 * 1.4 * (60**2 - 30**2)
    assert with_bridge(60).mass_g - with_bridge(30).mass_g == pytest.approx(added)
    with pytest.raises(finwright.InputError, match="overhangs"):
        with_bridge(100)


def test_a_thin_wide_pad_leaves_a_hot_spot_on_a_plastic_wall():
    def hottest_wall(side):
        bridge = {"size": [side, side], "conductivity": 0.2}
        source = CHIP | {"power": 1, "cooled_by": "front", "bridge": bridge}
        return finwright.solve(model(source, depth=11.8)).hottest_wall_temperature_C - 25

    assert hottest_wall(60) == pytest.approx(hottest_wall(15), rel=0.05)


def test_a_named_interface_lies_only_under_a_narrow_bridge():
    def added_by_grease(side):
        bridge = {"size": [side, side], "material": "copper"}
        return upward_resistance(bridge, interface="grease") - upward_resistance(bridge)

    assert added_by_grease(2.5) == pytest.approx(4 * added_by_grease(5), rel=0.02)


@pytest.mark.parametrize(
    "bridge", [{"conductivity": 0.02}, {"size": [0.5, 0.5], "conductivity": 5}]
)
def test_a_bridge_that_vanishes_leaves_the_board_alone(bridge):
    part = {"power": 2, "size": [5, 5], "junction_to_board": 8}
    bridged = chip(part | {"cooled_by": "front", "bridge": bridge})
    assert bridged.junction_temperature_C - 25 == pytest.approx(
        chip(part).junction_temperature_C - 25, rel=0.005
    )


def test_a_bridge_much_narrower_than_the_part_makes_the_verdict_uncertain():
    source = CHIP | {"cooled_by": "front", "bridge": {"size": [6, 6]}, "max_temperature": 200}
    result = finwright.solve(model(source))
    assert "narrow_bridge" in {warning.code for warning in result.warnings}
    assert result.verdict == "uncertain"


def test_in_a_very_large_box_a_sink_is_nearly_in_open_air():
    room = dict.fromkeys(("length", "width", "depth"), 3000) | {"board": None, "heatsink": SINK}
    inside = chip({"power": 3, "on": "heatsink"}, **room).sink_temperature_C - 25
    mounted = {"heatsink": SINK | {"clearance": {"back": 0}}, "sources": {"chip": {"power": 3}}}
    assert inside == pytest.approx(finwright.solve(mounted).base_temperature_C - 25, rel=0.06)


def test_feet_lie_between_the_floor_and_free_air():
    def rise(**box):
        return chip({"power": 4}, orientation="horizontal_up", **box).sink_temperature_C - 25

    assert rise(mounting="floor") > rise(mounting="feet") > rise()
    assert rise(mounting="feet", foot_height=0) == pytest.approx(rise(mounting="floor"), rel=0.002)
    assert rise(mounting="feet", foot_height=1000) == pytest.approx(rise(), rel=0.002)


def test_a_thin_interface_to_a_distant_wall_warns():
    result = finwright.solve(model(CHIP | {"cooled_by": "front", "interface": "gap pad"}))
    assert "no_bridge" in {warning.code for warning in result.warnings}


@pytest.mark.parametrize(
    ("source", "box", "words"),
    [
        ({"power": 1, "on": "heatsink"}, {}, "there is none"),
        (CHIP | {"cooled_by": "heatsink"}, {}, "there is none"),
        (CHIP | {"cooled_by": "left"}, {}, "does not face the board"),
        (CHIP | {"cooled_by": "front", "on": "back"}, {}, 'on = "board"'),
        (CHIP | {"cooled_by": "front"}, {"heatsink": SINK}, "in the way"),
        (
            CHIP | {"cooled_by": "heatsink", "bridge": {"size": [9, 9]}},
            {"heatsink": SINK},
            "does not apply",
        ),
        (CHIP, {}, "nothing cools its case"),
        ({"power": 1, "cooled_by": "front"}, {}, "size"),
        ({"power": 1}, {"heatsink": SINK | {"fin_height": 40}}, "33.4 mm of space"),
        ({"power": 1}, {"heatsink": SINK | {"orientation": "vertical"}}, "unknown key"),
    ],
)
def test_what_does_not_fit_together_is_refused(source, box, words):
    with pytest.raises(finwright.InputError, match=words):
        finwright.solve(model(source, **box))


def test_a_sink_that_cools_nothing_and_a_missing_path_to_the_board_are_named():
    def said(source):
        return str(finwright.solve(model(source, heatsink=SINK)).warnings)

    joined = CHIP | {"cooled_by": "heatsink"}
    one_path = {key: value for key, value in joined.items() if key != "junction_to_board"}
    assert "cools nothing" in said({"power": 4})
    assert "junction_to_board is not given" in said(one_path)
    assert "cools nothing" not in said(joined)
    assert "junction_to_board" not in said(joined)


@pytest.mark.parametrize("bridge", [{"bridge": {"size": [20, 20]}}, {}])
def test_no_wall_is_hotter_than_the_part_that_heats_it(bridge):
    result = finwright.solve(model(CHIP | {"cooled_by": "front"} | bridge, material="ABS"))
    junction = result.sources.chip.junction_temperature_C
    assert result.walls.front.temperature_C < result.hottest_wall_temperature_C <= junction


def test_a_rating_in_a_box_is_refused_with_the_reason():
    with pytest.raises(finwright.InputError, match="only in free air"):
        finwright.solve(model({"power": 4, "on": "heatsink"}, heatsink={"rating": 5}))
