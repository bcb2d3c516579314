"""Boxes whose walls have tables of their own."""

import pandas as pd
import pytest

import finwright

BOX = {"length": 160, "width": 120, "depth": 50, "board": {"length": 130, "width": 90}}
FINS = {"fin_count": 10, "fin_height": 20, "fin_thickness": 2}
METAL = {"material": "6063-T5", "finish": "black anodized"}
WALLS = ("back", "front", "left", "right", "top", "bottom")
SUN = {"sun": 1000}


def model(box=(), source=(), environment=(), **walls):
    enclosure = BOX | dict(box) | ({"walls": walls} if walls else {})
    sources = {"u": {"power": 6} | dict(source)}
    return {"enclosure": enclosure, "sources": sources, "environment": dict(environment)}


def solve(*tables, **walls):
    return finwright.solve(model(*tables, **walls))


def junction(*tables, **walls):
    return solve(*tables, **walls).sources.u.junction_temperature_C


def test_six_equal_tables_give_the_plain_box():
    plain = solve(METAL | {"wall_thickness": 3})
    tabled = solve(**dict.fromkeys(WALLS, METAL | {"thickness": 3}))
    assert tabled.peak_temperature_C == pytest.approx(plain.peak_temperature_C)
    assert tabled.mass_g == pytest.approx(plain.mass_g)


def test_the_fins_of_the_box_are_those_of_their_wall():
    of_box = junction(METAL | {"fins": FINS | {"wall": "front"}})
    assert junction(METAL, front={"fins": FINS}) == pytest.approx(of_box)


def test_a_box_and_its_mirror_image_are_equally_hot():
    left = junction(METAL, {"on": "left", "size": [20, 20]}, left={"fins": FINS | {"fin_count": 5}})
    right = junction(
        METAL, {"on": "right", "size": [20, 20]}, right={"fins": FINS | {"fin_count": 5}}
    )
    assert left == pytest.approx(right)


def test_upright_fins_cool_better_than_level_ones_and_those_than_none():
    on_front = {"on": "front", "power": 30}
    upright, level = (
        junction(METAL, on_front, front={"fins": FINS | {"along": along}})
        for along in ("length", "width")
    )
    assert upright < level < junction(METAL, on_front)


def test_a_joint_hinders_the_heat_that_leaves_a_wall():
    joints = ("one piece", "screwed", "gasket")
    found = [junction(METAL, {"on": "front"}, front={"joint": joint}) for joint in joints]
    assert found == sorted(set(found))


def test_a_lining_has_the_resistance_of_a_plane_layer():
    lining = {"conductivity": 0.04, "thickness": 5}
    box = {"length": 160, "width": 120, "depth": 50, "walls": {"front": {"lining": lining}}}
    result = finwright.solve(
        {"enclosure": box | METAL, "sources": {"u": {"power": 6, "on": "air"}}}
    )
    drop = result.hottest_wall_temperature_C - result.walls.front.temperature_C
    resistance = drop / result.terms.front_lining.heat_W
    assert resistance == pytest.approx(0.005 / (0.04 * 0.156 * 0.116), rel=1e-3)


def test_a_shield_helps_in_the_sun_and_hinders_in_the_shade():
    shielded = {name: {"shield": {"gap": 20}} for name in ("front", "top")}
    box = {"finish": "black plastic", "mounting": "wall"}
    assert junction(box, {}, SUN, **shielded) < junction(box, {}, SUN) - 5
    assert junction(box, **shielded) > junction(box)


def test_a_clear_wall_lets_the_sun_heat_the_board():
    box = {"material": "polycarbonate", "finish": "white plastic"}
    clear = solve(box, {}, SUN, front={"finish": "clear"})
    assert clear.board_temperature_C > solve(box, {}, SUN).board_temperature_C + 15
    assert clear.convection_W + clear.radiation_W == pytest.approx(6 + clear.solar_W)


def test_a_limit_on_a_wall_counts_in_the_verdict_and_in_tables():
    hottest = solve().walls.front.hottest_temperature_C
    limited = model(front={"max_temperature": hottest - 1})
    result = finwright.solve(limited)
    assert (result.verdict, result.walls.front.margin_K) == ("fails", pytest.approx(-1))
    table = finwright.evaluate(limited, pd.DataFrame({"sources.u.power": [1, 6]}))
    assert table["verdict"].tolist() == ["holds", "fails"]
    assert table["feasible"].tolist() == [True, False]


def test_a_box_that_warms_up_ends_at_its_steady_state():
    walls = {"front": METAL | {"fins": FINS}, "back": {"lining": {"thickness": 4}}}
    steady = model(top={"shield": {"gap": 10}}, **walls)
    warmed = finwright.solve(steady | {"time": {"duration": "20 h"}})
    assert warmed.peak_temperature_C == pytest.approx(
        finwright.solve(steady).peak_temperature_C, abs=0.2
    )


VENTS = {"inlet_area": 500, "outlet_area": 500, "inlet_on": "bottom", "outlet_on": "top"}


@pytest.mark.parametrize(
    ("box", "walls", "words"),
    [
        ({"vents": VENTS | {"inlet_area": 9000}}, {}, "do not fit in the"),
        ({"vents": VENTS, "mounting": "floor"}, {}, "mounted on its bottom wall"),
        ({}, {"front": {"fins": FINS | {"along": "depth"}}}, "points out of the front wall"),
        ({}, {"top": METAL, "above": METAL}, "are the same wall"),
        ({"fins": FINS}, {"front": {"fins": FINS}}, "both on the front wall"),
        (METAL, {"front": {"finish": "clear"}}, "which a metal does not"),
    ],
)
def test_what_cannot_be_built_gets_one_message(box, walls, words):
    with pytest.raises(finwright.InputError, match=words):
        solve(box, **walls)
