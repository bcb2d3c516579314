"""What each part promises, in every place where it may stand."""

import pickle
from copy import deepcopy

import pandas as pd
import pytest

import finwright
from finwright.models.parts.orientation import TILTS
from finwright.models.result import parts_of, product_of

BASE = {"length": 50, "width": 40, "fin_height": 15, "base_thickness": 3}
SHAPES = {
    "plates": BASE | {"fin_count": 5, "fin_thickness": 1.5},
    "pins": BASE | {"pin_count": [5, 4], "pin_size": 3, "pin_section": "square"},
}
BOX = {"length": 120, "width": 80, "depth": 45}
BOARD = {"length": 90, "width": 60}
METAL_BOX = BOX | {"material": "6063-T5", "finish": "black anodized"}
FAN = {"free_flow": 4, "max_pressure": 30}
VENTS = {"inlet_area": 600, "outlet_area": 600, "height": 100}
FINS = {"fin_count": 6, "fin_height": 15, "fin_thickness": 2}
HUGE = {"length": 2000, "width": 2000, "depth": 2000}


def on_node(kind, **keys):
    path = {"from": "base", "to": "ambient", "kind": kind, **keys}
    return {"nodes": {"base": {"heat_capacity": 1}}, "paths": {"out": path}}


def places_of_sink(sink):
    """Give the tables of each place, with the keys that put a source on the sink there."""
    on_it, on_board = {"on": "heatsink"}, {"board": BOARD | {"standoff": 5}, "heatsink": sink}
    return {
        "in the room": ({"heatsink": sink}, {}),
        "with an open back": ({"heatsink": sink | {"back": "exposed"}}, {}),
        "under a lid": ({"heatsink": sink | {"clearance": {"back": 0, "front": 8}}}, {}),
        "in a duct": ({"heatsink": sink, "fan": FAN}, {}),
        "in a wind": ({"heatsink": sink, "environment": {"air_speed": 1}}, {}),
        "in a box": ({"enclosure": BOX | {"heatsink": sink}}, on_it),
        "in a vented box": ({"enclosure": BOX | on_board | {"vents": VENTS}}, on_it),
        "on top": (
            {"enclosure": BOX | on_board},
            {"cooled_by": "heatsink", "junction_to_board": 9},
        ),
        "in a network": (on_node("heatsink", **sink), {"on": "base"}),
    }


BRIDGED = {"cooled_by": "front", "junction_to_board": 9, "bridge": {"material": "copper"}}
PLACES = {
    f"{shape} {place}": tables
    for shape, sink in SHAPES.items()
    for place, tables in places_of_sink(sink).items()
} | {
    "nothing": ({}, {}),
    "a bought sink": ({"heatsink": {"rating": 25, "heat_capacity": 0.6}}, {}),
    "a bought sink in a network": (on_node("rated_sink", resistance=25), {}),
    "a node": (on_node("plate", length=80, width=80, emissivity=0.9), {}),
    "a board in the room": ({"pcb": BOARD}, {}),
    "a board in a box": ({"enclosure": BOX | {"board": BOARD}}, {}),
    "a board in a vented box": ({"enclosure": BOX | {"board": BOARD, "vents": VENTS}}, {}),
    "a board with a fan": ({"enclosure": BOX | {"board": BOARD, "vents": VENTS}, "fan": FAN}, {}),
    "a uniform board": ({"enclosure": BOX | {"board": BOARD | {"conductivity": 20}}}, {}),
    "a board and a bridge": ({"enclosure": METAL_BOX | {"board": BOARD}}, BRIDGED),
    "a wall": ({"enclosure": METAL_BOX}, {"on": "left"}),
    "a mounted wall": ({"enclosure": METAL_BOX | {"mounting": "wall"}}, {"on": "back"}),
    "a finned wall": ({"enclosure": METAL_BOX | {"fins": FINS}}, {"on": "front"}),
    "the air": ({"enclosure": BOX}, {"on": "air", "interface": 30}),
    "the contents": ({"enclosure": BOX}, {"on": "contents", "interface": 30}),
}
PART = {"package": "TO-220", "junction_to_case": 2, "power": 1.5, "max_temperature": 200}
everywhere = pytest.mark.parametrize("place", PLACES)


def model(place, part=PART, **tables):
    own, mounting = deepcopy(PLACES[place])
    return own | tables | {"sources": {"u": part | mounting}}


def junction(result):
    return result.sources.u.junction_temperature_C


@everywhere
def test_the_heat_balances_and_the_answer_has_an_error_and_a_verdict(place):
    result = finwright.solve(model(place))
    assert result.convection_W + result.radiation_W + result.vent_W == pytest.approx(1.5, rel=1e-5)
    assert 0.01 < result.uncertainty_K / (junction(result) - 25) < 0.5
    assert result.verdict == "holds"
    stored = pickle.loads(pickle.dumps(result))
    assert stored.to_dict() == result.to_dict()
    assert parts_of(stored).labels() == parts_of(result).labels()


@everywhere
def test_a_row_of_a_table_is_the_design_alone(place):
    alone = finwright.solve(model(place))
    rows = pd.DataFrame({"sources.u.power": [0.5, 1.5], "sources.u.max_temperature": [25, 200]})
    table = finwright.evaluate(model(place), rows)
    assert table["sources.u.junction_temperature_C"][1] == pytest.approx(junction(alone), abs=1e-6)
    assert table["uncertainty_K"][1] == pytest.approx(alone.uncertainty_K, abs=1e-6)
    assert table["verdict"].tolist()[1] == "holds"
    assert not table["feasible"][0]


@everywhere
def test_a_package_keeps_its_heat_capacity(place):
    """A TO-220 stores about 1 J/K, so 10 J warm its case by 10 K at most."""
    burst = finwright.solve(model(place, PART | {"power": 20}, time={"duration": 0.5}))
    assert burst.sources.u.case_temperature_C < 25 + 10


@pytest.mark.parametrize("place", [name for name in PLACES if not name.startswith("the ")])
def test_a_package_keeps_its_own_loss(place):
    terms = finwright.solve(model(place)).terms
    assert terms["sources.u_convection"].heat_W > 0
    assert terms["sources.u_radiation"].heat_W > 0


@everywhere
def test_a_missing_junction_to_case_makes_the_verdict_uncertain(place):
    part = {key: value for key, value in PART.items() if key != "junction_to_case"}
    result = finwright.solve(model(place, part))
    assert result.verdict == "uncertain"
    assert result.uncertainty_K > 3 * 1.5
    assert "no_junction_to_case" in [warning.code for warning in result.warnings]


@pytest.mark.parametrize("place", [name for name in PLACES if "network" not in name])
def test_the_solids_have_the_mass_of_the_result(place):
    result = finwright.solve(model(place))
    grams = 1e3 * sum(block.mass[0] for block in product_of(result.model).solids())
    vents = result.model.document.get("enclosure", {}).get("vents", {})
    grams -= (vents.get("inlet_area", 0) + vents.get("outlet_area", 0)) * 2 * 1.05e-3  # 2 mm of ABS
    assert grams == pytest.approx(result.to_dict().get("mass_g", 0))


@pytest.mark.parametrize("shape", SHAPES)
def test_a_sink_in_a_network_is_the_sink_alone(shape):
    alone, wired = (finwright.solve(model(f"{shape} in {at}")) for at in ("the room", "a network"))
    assert junction(wired) == pytest.approx(junction(alone), abs=1e-3)
    assert wired.uncertainty_K == pytest.approx(alone.uncertainty_K, rel=1e-3)
    assert wired.mass_g == alone.mass_g


def test_a_bought_sink_in_a_network_is_the_sink_alone():
    alone, wired = (finwright.solve(model(f"a bought sink{at}")) for at in ("", " in a network"))
    assert junction(wired) == pytest.approx(junction(alone), abs=1e-3)


def test_a_source_on_a_held_node_gives_it_all_its_heat():
    plate = {"nodes": {"plate": {"temperature": 40}}}
    source = {"power": 10, "junction_to_case": 2, "interface": 0.5}
    result = finwright.solve(plate | {"sources": {"u": source}})
    assert junction(result) == pytest.approx(65)
    assert (result.heat_W, result.nodes.plate.heat_W) == pytest.approx((10, -10))


@pytest.mark.parametrize("orientation", TILTS)
@pytest.mark.parametrize("layers", [1, 4])
def test_a_board_in_a_huge_box_is_the_board_in_the_room(layers, orientation):
    board, stance = BOARD | {"layers": layers}, {"orientation": orientation}
    sources = {"sources": {"u": {"package": "SOT-223", "power": 1}}}
    in_room = finwright.solve({"pcb": board | stance} | sources)
    in_box = finwright.solve({"enclosure": HUGE | stance | {"board": board}} | sources)
    assert junction(in_box) - 25 == pytest.approx(junction(in_room) - 25, rel=0.01)


@pytest.mark.parametrize("orientation", TILTS)
@pytest.mark.parametrize("shape", SHAPES)
def test_a_sink_in_a_huge_box_is_the_sink_in_the_room(shape, orientation):
    sink, stance = SHAPES[shape], {"orientation": orientation}
    box = HUGE | stance | {"heatsink": sink, "board": {"length": 50, "width": 40}}
    in_room = finwright.solve({"heatsink": sink | stance, "sources": {"u": {"power": 4}}})
    in_box = finwright.solve({"enclosure": box, "sources": {"u": {"power": 4, "on": "heatsink"}}})
    assert junction(in_box) - 25 == pytest.approx(junction(in_room) - 25, rel=0.05)


def on_wall_of_huge_box(sink, orientation, power):
    box = HUGE | {"orientation": orientation, "heatsink": sink}
    return finwright.solve({"enclosure": box, "sources": {"u": {"power": power, "on": "heatsink"}}})


@pytest.mark.parametrize("orientation", ["vertical", "sideways", "horizontal_up"])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_sink_on_a_side_or_the_floor_of_a_huge_box_is_the_sink_in_the_room(shape, orientation):
    sink = SHAPES[shape] | {"orientation": orientation}
    in_room = finwright.solve({"heatsink": sink, "sources": {"u": {"power": 4}}})
    in_box = on_wall_of_huge_box(SHAPES[shape], orientation, power=4)
    assert junction(in_box) - 25 == pytest.approx(junction(in_room) - 25, rel=0.05)


def test_a_sink_that_hangs_from_the_lid_of_a_huge_box_is_the_sink_under_a_ceiling():
    """`verify` gives this sink a rise of 44.7 K with `clearance.back = 0`, and 41.6 K without."""
    sink = {"length": 80, "width": 60, "base_thickness": 4}
    sink |= {"fin_count": 7, "fin_height": 25, "fin_thickness": 1.5}
    in_box = on_wall_of_huge_box(sink, "horizontal_down", power=10)
    assert junction(in_box) - 25 == pytest.approx(44.7, rel=0.03)


def test_writing_out_the_default_layers_changes_nothing():
    written = finwright.load_model(model("a board in a box")).with_values(
        {"enclosure.board.layers": 2}
    )
    assert junction(finwright.solve(written)) == junction(
        finwright.solve(model("a board in a box"))
    )


@pytest.mark.parametrize(
    ("tables", "named"),
    [
        ({"pcb": BOARD, "fan": FAN}, r"\[fan\] is not modelled for a circuit board"),
        ({"fan": FAN}, r"\[fan\] is not modelled for a bare part"),
        ({"boards": {}}, r"\[sources\] is not modelled for a rack"),
        ({"enclosure": BOX, "fan": FAN | {"duct_gap": 2}}, "fan.duct_gap is not modelled"),
        ({"pcb": BOARD, "sources": {"u": BRIDGED}}, "sources.u.cooled_by is not modelled"),
    ],
)
def test_a_combination_that_is_not_modelled_is_refused_by_name(tables, named):
    with pytest.raises(finwright.InputError, match=named):
        finwright.solve({"sources": {"u": PART}} | tables)


def test_every_example_has_a_likely_error_and_a_verdict(repo):
    for path in sorted((repo / "models").glob("*.toml")):
        result = finwright.solve(path)
        has_limit = any(key.endswith("max_temperature") for key in result.model.given())
        assert result.uncertainty_K > 0, path.name
        assert (result.verdict is not None) == has_limit, path.name
