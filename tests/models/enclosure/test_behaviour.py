import math

import pytest

import finwright

VENTS = {"vents.inlet_area": 600, "vents.outlet_area": 600, "vents.height": 120}
FINS = {"fins.fin_count": 10, "fins.fin_height": 20, "fins.fin_thickness": 2}
METAL = {"material": "6063-T5", "finish": "black paint"}
SIGMA = 5.670374e-8


def codes(result):
    return {warning.code for warning in result.warnings}


def test_defaults_are_listed_and_draw_no_warning(solve):
    result = solve()
    assert result.assumed["enclosure.material"] == "ABS"
    assert result.assumed["sources.cpu.on"] == "board"
    assert not result.warnings
    assert result.contents_temperature_C is result.solar_rise_K is result.richardson is None
    assert 25 < result.wall_temperature_C < result.air_temperature_C < result.board_temperature_C
    assert result.mass_g == pytest.approx(1.05 * (16 * 12 * 5 - 15.6 * 11.6 * 4.6))


def test_an_isothermal_box_radiates_as_a_gray_body(solve):
    result = solve({"conductivity": 1e5, "emissivity": 0.7})
    area, wall = 2 * (0.16 * 0.12 + 0.28 * 0.05), result.wall_temperature_C + 273.15
    assert result.radiation_W == pytest.approx(0.7 * SIGMA * area * (wall**4 - 298.15**4), rel=1e-3)


def test_a_wall_obeys_fouriers_law(solve):
    result = solve({"sources.cpu.on": "front", "wall_thickness": 3})
    drop = result.sources.cpu.sink_temperature_C - result.walls.front.temperature_C
    assert result.terms.front_wall.heat_W == pytest.approx(0.17 * 0.157 * 0.117 / 0.003 * drop)


def test_metal_walls_share_heat_and_plastic_ones_do_not(solve):
    def spread(changes):
        walls = solve(changes | {"sources.cpu.on": "front"}).walls
        return (walls.left.temperature_C - 25) / (walls.front.temperature_C - 25)

    assert spread({}) < 0.3
    assert spread(METAL) > 0.7


def test_plastic_is_hot_opposite_a_small_close_board(solve):
    close = {"board.length": 70, "board.width": 50, "board.standoff": 3}
    plastic, metal = solve(close), solve(close | METAL)
    assert plastic.hottest_wall_temperature_C > plastic.walls.back.temperature_C + 15
    assert metal.hottest_wall_temperature_C < metal.walls.back.temperature_C + 1.5


def test_a_narrow_gap_conducts_as_still_air(solve):
    gap = solve({"board.standoff": 1}).terms.back_gap
    assert gap.k_eff_W_mK == pytest.approx(0.0275, rel=0.03)  # air at 45 °C
    assert gap.h_W_m2K == pytest.approx(gap.k_eff_W_mK / 0.001, rel=0.04)


def test_only_the_gap_above_a_level_board_convects(solve):
    terms = solve({"orientation": "horizontal_up", "board.standoff": 22}).terms
    assert terms.back_gap.Nu == 1
    assert terms.front_gap.Nu > 2


def test_turning_the_box_and_its_dimensions_together_changes_nothing(solve):
    swapped = {"length": 120, "width": 160, "board.length": 100, "board.width": 140}
    turned = solve(swapped | {"orientation": "sideways"})
    assert turned.board_temperature_C == pytest.approx(solve().board_temperature_C)
    flipped = solve({"orientation": "horizontal_down", "board.standoff": 46 - 1.6 - 10})
    upward = solve({"orientation": "horizontal_up"})
    assert flipped.board_temperature_C == pytest.approx(upward.board_temperature_C)


@pytest.mark.parametrize(
    ("mounting", "orientation", "wall"),
    [
        ("wall", "vertical", "back"),
        ("floor", "vertical", "bottom"),
        ("floor", "horizontal_up", "back"),
    ],
)
def test_a_mounted_face_loses_nothing(solve, mounting, orientation, wall):
    free = solve({"orientation": orientation})
    mounted = solve({"orientation": orientation, "mounting": mounting})
    assert {f"{wall}_convection", f"{wall}_radiation"} <= free.terms.keys() - mounted.terms.keys()
    assert mounted.board_temperature_C > free.board_temperature_C


def test_shiny_walls_trap_the_boards_radiation(solve):
    shiny = solve({"inside_emissivity": 0.04})
    assert shiny.board_temperature_C > solve().board_temperature_C + 15


def test_a_small_source_makes_a_hot_spot_on_the_board(solve):
    sized = {"sources.cpu.size": [20, 20]}
    spot, even = solve(sized), solve(sized | {"board.conductivity": 1e5})
    assert spot.board_temperature_C == pytest.approx(even.board_temperature_C)
    assert even.peak_temperature_C == pytest.approx(even.board_temperature_C, abs=0.05)
    assert spot.peak_temperature_C > spot.sources.cpu.sink_temperature_C
    assert spot.sources.cpu.sink_temperature_C > spot.board_temperature_C + 20


def test_bolting_a_source_to_plastic_melts_it(solve):
    bolted = {"sources.cpu.on": "front", "sources.cpu.size": [13, 9]}
    assert "material_limit" in codes(solve(bolted))
    assert not codes(solve(bolted | METAL))


def test_a_part_in_the_air_needs_a_resistance_to_it(solve):
    part = {"sources.cpu.on": "air", "sources.cpu.junction_to_case": 2}
    assert codes(solve(part)) == {"no_case_resistance"}
    cooled = solve(part | {"sources.cpu.interface": 10})
    assert not cooled.warnings
    assert cooled.sources.cpu.junction_temperature_C == pytest.approx(cooled.air_temperature_C + 60)


def test_fins_cool_and_weigh(solve):
    bolted = METAL | {"sources.cpu.on": "front"}
    bare, finned = solve(bolted), solve(bolted | FINS)
    assert finned.peak_temperature_C < bare.peak_temperature_C - 2
    assert finned.mass_g - bare.mass_g == pytest.approx(10 * 2 * 0.2 * 16 * 2.7)
    assert finned.fin_spacing_mm == pytest.approx(100 / 9)


def test_fins_beyond_the_simulated_ones_warn_and_are_less_certain(solve):
    bolted = METAL | FINS | {"sources.cpu.on": "front", "emissivity": 0}
    usual, tall = solve(bolted), solve(bolted | {"fins.fin_height": 300})
    assert not usual.warnings
    assert "finned wall's fin height [mm] is 300" in tall.warnings[0].message
    usual_share, tall_share = (r.uncertainty_K / (r.peak_temperature_C - 25) for r in (usual, tall))
    assert tall_share > 1.3 * usual_share


@pytest.mark.parametrize("wall", ["front", "top", "left"])
@pytest.mark.parametrize("weather", [{}, {"environment.sun": 800, "environment.air_speed": 1}])
def test_no_fins_are_a_bare_wall(solve, wall, weather):
    heated = weather | {"sources.cpu.on": wall}
    none = solve(heated | FINS | {"fins.fin_count": 0, "fins.wall": wall})
    assert none.air_temperature_C == pytest.approx(solve(heated).air_temperature_C, abs=1e-3)


def test_vents_follow_the_stack_formula(solve):
    wide_openings = {"inlet_area": 8000, "outlet_area": 8000, "height": 600}
    in_air = {
        "enclosure": {"length": 600, "width": 200, "depth": 200, "vents": wide_openings},
        "sources": {"cpu": {"power": 40, "on": "air"}},
    }
    result = finwright.solve(in_air)
    rise = result.air_temperature_C - 25
    # Small-rise limit for equal openings: ρ c_p C_d A √(g z ΔT/T) ΔT.
    expected = 1.16 * 1006 * 0.6 * 8e-3 * math.sqrt(9.81 * 0.6 * rise / 303) * rise
    assert result.vent_W == pytest.approx(expected, rel=0.02)
    assert solve(VENTS).board_temperature_C < solve().board_temperature_C


@pytest.mark.parametrize(
    ("closed", "warnings"),
    [
        ({"vents.inlet_area": 0, "vents.outlet_area": 0}, set()),
        ({"vents.outlet_area": 0}, {"single_vent"}),
        ({"vents.height": 0}, {"vents_at_one_height"}),
    ],
)
def test_vents_with_no_draught_are_a_sealed_box(solve, closed, warnings):
    result = solve(VENTS | closed)
    # Two holes at one height still let a little radiation out.
    assert result.board_temperature_C == pytest.approx(solve().board_temperature_C, abs=0.15)
    assert result.vent_W == pytest.approx(0, abs=1e-9)
    assert codes(result) == warnings


def test_the_sun_meets_the_largest_shadow_and_its_share_is_apart(solve):
    lit = solve({"environment.sun": 1000, "absorptance": 0.4})
    assert lit.solar_W == pytest.approx(400 * math.hypot(0.16 * 0.12, 0.16 * 0.05, 0.12 * 0.05))
    assert lit.electronics_rise_K == pytest.approx(solve().air_temperature_C - 25)
    assert lit.electronics_rise_K + lit.solar_rise_K == pytest.approx(lit.air_temperature_C - 25)


def test_colour_matters_only_in_the_sun(solve):
    def white_over_black(sun):
        white, black = (
            solve({"finish": f"{colour} plastic", "environment.sun": sun}).air_temperature_C
            for colour in ("white", "black")
        )
        return white - black

    assert white_over_black(0) == 0
    assert white_over_black(1000) < -10


def test_a_clear_night_cools_an_idle_box_below_the_air(solve):
    result = solve({"sources.cpu.power": 0, "environment.sky": "clear"})
    assert 284.2 - 273.15 < result.walls.top.temperature_C < result.walls.bottom.temperature_C < 25
    assert solve({"environment.sky": 25}).air_temperature_C == pytest.approx(
        solve().air_temperature_C
    )


def test_moving_air(solve):
    still = solve()
    assert solve({"environment.air_speed": 0}).air_temperature_C == still.air_temperature_C
    up, down = (
        solve({"environment.air_speed": 0.2, "environment.air_direction": direction})
        for direction in ("up", "down")
    )
    assert up.wall_temperature_C < min(still.wall_temperature_C, down.wall_temperature_C)
    rise = up.wall_temperature_C - 25
    assert up.richardson == pytest.approx(
        9.81 * rise / (298.15 + rise / 2) * 0.16 / 0.2**2, rel=1e-3
    )
    assert "moving_air" in codes(up)
    assert up.uncertainty_K > still.uncertainty_K


def test_the_cabinet_against_the_trades_figures(repo):
    cabinet = finwright.load_model(repo / "models/steel-cabinet.toml")
    result = finwright.solve(cabinet)
    assert 13.8 < result.air_temperature_C - 25 < 16.7
    assert "unvalidated" in codes(result)
    heated_air = finwright.solve(cabinet.with_values({"sources.equipment.on": "air"}))
    assert heated_air.air_temperature_C - 25 == pytest.approx(
        29, rel=0.05
    )  # by hand, plate by plate


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"board.length": 157}, "board.length = 157 mm does not fit the 156 mm"),
        ({"board.width": 130}, "board.width = 130 mm does not fit"),
        ({"board.standoff": 45}, "standoff = 45 mm.*no gap to the front"),
        ({"wall_thickness": 25}, "wall_thickness = 25 mm"),
        ({"length": 0.16}, "did you mean metres"),
        (VENTS | {"vents.height": 170}, "longest side, 160 mm"),
        (VENTS | {"vents.inlet_area": "1 m²"}, "of all the walls"),
        ({"vents.inlet_area": 600}, "outlet_area is missing"),
        (FINS | {"fins.wall": "back", "mounting": "wall"}, "mounted on its back wall"),
        (FINS | {"fins.fin_count": 70}, "fin_count = 70"),
        ({"fins.fin_height": 20}, "needs fin_count or fin_spacing"),
        ({"sources.cpu.on": "left", "sources.cpu.size": [20, 50]}, "overhangs"),
        ({"sources.cpu.on": "frnt"}, "front"),
        ({"contents.area": 5000}, "contents.area does not apply"),
    ],
)
def test_what_does_not_fit_is_refused(solve, changes, words):
    with pytest.raises(finwright.InputError, match=words):
        solve(changes)


def test_vents_are_no_further_apart_than_the_box_stands(solve):
    level = VENTS | {"orientation": "horizontal_up"}
    turned = solve(level)
    assert "vents_beyond_box" in codes(turned)
    assert turned.vent_W == solve(level | {"vents.height": 50}).vent_W


def test_a_source_needs_its_place_and_a_box_needs_heat():
    empty = {"enclosure": {"length": 100, "width": 100, "depth": 50}}
    with pytest.raises(finwright.InputError, match="there is no heat"):
        finwright.solve(empty)
    with pytest.raises(finwright.InputError, match="but there is none"):
        finwright.solve(empty | {"sources": {"cpu": {"power": 1, "on": "board"}}})
    assert finwright.solve(empty | {"environment": {"sun": 500}}).solar_rise_K > 5
