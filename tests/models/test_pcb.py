import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import finwright
from finwright.models.result import part_of
from finwright.physics.pcb.field import HeatedBoard
from finwright.physics.pcb.layout import via_conduction
from validation.boards import simulate as board_conduction

THETA = "sources.u.junction_to_ambient_K_W"
PART = {"package": "SOT-223", "power": 1, "junction_to_case": 15}


def board(part=PART, **keys):
    return {"pcb": {"length": 50, "width": 50} | keys, "sources": {"u": part}}


def codes(model):
    return {warning.code for warning in finwright.solve(model).warnings}


def test_a_via_has_the_resistance_of_its_barrel():
    section = np.pi / 4 * (0.3e-3**2 - 0.26e-3**2)
    assert via_conduction(9, 0.3e-3) == pytest.approx(9 * 390 * section)


def test_a_solved_board_and_its_map_match_resolved_layers():
    part = {"power": 1, "size": [4, 4], "position": [10, -5]}
    result = finwright.solve(board(part, width=30, copper_area=200, vias={"count": 4}))
    h = 1 / (2 * 50e-3 * 30e-3 * (result.board_temperature_C - 25))
    case = {"size": [50, 30], "thickness": 1.6, "layers": 2, "copper": 0.035, "top": 200, "h": h}
    case |= {"back": 1500, "vias": 4, "drill": 0.3, "tab": 0, "pads": [[4, 4, 10, -5]]}
    [peak] = board_conduction.solve(case)["peak_K_W"]
    along, across, kelvin = part_of(result, HeatedBoard).top()
    assert result.peak_temperature_C - 25 == pytest.approx(peak, rel=0.03)
    assert kelvin.max() - 298.15 == pytest.approx(peak, rel=0.04)
    i, j = np.unravel_index(kelvin.argmax(), kelvin.shape)
    assert (along[i], across[j]) == pytest.approx((0.010, -0.005), abs=0.001)


@pytest.mark.parametrize("layers", [1, 2, 4])
def test_a_tiny_pad_on_a_thick_board_sees_a_half_space(layers):
    # An isothermal square has 0.434/kc, where k is the geometric mean of the laminate's two.
    half_space = 0.434 / (np.sqrt(0.8 * 0.3) * 0.5e-3)
    model = board({"power": 0.01, "size": [0.5, 0.5]}, thickness=10, layers=layers)
    assert finwright.solve(model).sources.u.junction_to_ambient_K_W == pytest.approx(
        half_space, rel=0.05
    )


def test_a_tiny_pad_over_planes_is_as_hot_on_a_huge_board_as_on_a_large_one():
    sides = [200, 500, 2000]
    model = board({"power": 0.1, "size": [1, 1]}, layers=4)
    table = finwright.evaluate(model, pd.DataFrame({"pcb.length": sides, "pcb.width": sides}))
    assert table[THETA].to_numpy() == pytest.approx(table[THETA][0], rel=0.02)


def test_an_evenly_heated_board_is_a_plate_with_two_faces():
    plate = {"length": 80, "width": 50, "orientation": "vertical", "emissivity": 0.9}
    sink = plate | {"base_thickness": 1.6, "fin_count": 0, "back": "exposed"}
    expected = finwright.solve({"heatsink": sink, "sources": {"u": {"power": 3}}})
    found = finwright.solve(board({"power": 3}, **plate))
    assert found.board_temperature_C == pytest.approx(expected.base_temperature_C, abs=0.05)


@pytest.mark.parametrize("layers", [1, 2, 4])
@pytest.mark.parametrize(("length", "width"), [(30, 30), (114, 76), (100, 30)])
def test_it_falls_with_copper_and_with_vias(length, width, layers):
    model = board(length=length, width=width, layers=layers, copper_area=200)
    for key, values in {
        "copper_area": np.geomspace(10, length * width, 30),
        "copper_thickness": [0.018, 0.035, 0.07, 0.105],
        "vias.count": np.arange(17),
        **({"back_copper_area": np.linspace(0, length * width, 5)} if layers == 2 else {}),
    }.items():
        table = finwright.evaluate(model, pd.DataFrame({f"pcb.{key}": values}))
        assert (np.diff(table[THETA]) < 0).all(), key


@settings(max_examples=20)
@given(
    st.floats(20, 300), st.floats(20, 300), st.integers(1, 8), st.floats(0, 1), st.floats(0.01, 3),
    st.sampled_from(["SOT-23", "D2PAK", "QFN", "TO-92"]), st.floats(0, 5),
)  # fmt: skip
def test_more_power_is_hotter_and_all_of_it_leaves(
    length, width, layers, share, power, package, speed
):
    model = board(
        {"package": package},
        length=length,
        width=width,
        layers=layers,
        copper_area=share * length * width,
    )
    rows = pd.DataFrame({"sources.u.power": [power, 1.01 * power], "environment.air_speed": speed})
    table = finwright.evaluate(model, rows)
    cooler, hotter = table["sources.u.junction_temperature_C"] - 25
    assert cooler < hotter < 1.011 * cooler
    assert (table.convection_W + table.radiation_W).tolist() == pytest.approx([power, 1.01 * power])


def test_a_row_does_not_depend_on_its_batch():
    areas = np.linspace(10, 2500, 1100)
    table = finwright.evaluate(board(), pd.DataFrame({"pcb.copper_area": areas}))
    alone = finwright.solve(board(copper_area=areas[700])).sources.u.junction_to_ambient_K_W
    assert table[THETA][700] == pytest.approx(alone, rel=1e-9)


def test_a_neighbour_warms_a_part_and_more_so_when_it_is_near():
    def beside(distance):
        model = board(PART | {"position": [-15, 0]}, copper_area=100)
        model["sources"]["v"] = PART | {"position": [distance - 15, 0]}
        return finwright.solve(model).sources.u.junction_temperature_C

    alone = finwright.solve(board(PART | {"position": [-15, 0]}, copper_area=100))
    assert alone.sources.u.junction_temperature_C + 5 < beside(30) < beside(12)


def test_copper_is_given_in_ounces_or_as_a_length():
    same = [
        finwright.solve(board(copper_thickness=t)).peak_temperature_C
        for t in ("2 oz", "70 µm", 0.07)
    ]
    assert same == pytest.approx([same[0]] * 3)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"copper_area": 3000}, "more than the board's 2500"),
        ({"layers": 1, "back_copper_area": 100}, "one layer has no copper on the back"),
        ({"vias": {"count": 200}}, "fewer or smaller vias"),
        ({"copper_thickness": 35}, "out of range"),
        ({"layers": 12, "thickness": 0.3}, "less than its 12 layers"),
    ],
)
def test_boards_that_cannot_be_made_are_refused(keys, words):
    with pytest.raises(finwright.InputError, match=words):
        finwright.solve(board(**keys))


def test_what_would_read_too_cool_or_too_hot_is_said():
    assert "even_heating" in codes(board({"power": 1}, copper_area=100))
    assert "no_junction_to_case" in codes(board({"power": 1, "package": "SOT-223"}))
    plate = {"length": 50, "width": 50, "base_thickness": 1.6, "fin_count": 0, "material": "FR-4"}
    assert "bare_laminate" in codes({"heatsink": plate, "sources": {"u": PART | {"power": 0.2}}})
    assert not codes(board())


def test_the_board_of_a_large_box_is_nearly_that_of_open_air():
    copper = {"length": 50, "width": 50, "copper_area": 300, "vias": {"count": 4}}
    box = {"length": 400, "width": 400, "depth": 300, "board": copper}
    inside = finwright.solve({"enclosure": box, "sources": {"u": PART}})
    outside = finwright.solve(board(**copper, orientation="vertical"))
    assert inside.sources.u.junction_to_ambient_K_W == pytest.approx(
        outside.sources.u.junction_to_ambient_K_W, rel=0.1
    )
    assert inside.convection_W + inside.radiation_W == pytest.approx(1)
    copper["conductivity"] = 17
    with pytest.raises(finwright.InputError, match="one or the other"):
        finwright.solve({"enclosure": box, "sources": {"u": PART}})


def test_more_power_is_hotter_while_cold_walls_hold_the_boards_mean_at_the_air():
    model = {
        "environment": {"ambient": 14, "surroundings": -25},
        "pcb": {"length": 50, "width": 105, "layers": 1, "thickness": 0.7},
        "sources": {"a": {"power": 1, "size": [8, 8]}},
    }
    table = finwright.evaluate(model, pd.DataFrame({"sources.a.power": np.linspace(0, 2.5, 200)}))
    assert (np.diff(table["sources.a.junction_temperature_C"]) > 0).all()
