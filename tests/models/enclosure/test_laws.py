"""Laws that hold for any box. Each example is solved along a sweep, as one batch."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import finwright
from finwright.models.parts.orientation import TILTS
from finwright.physics.box.geometry import WALLS

TEMPERATURES = ["peak_temperature_C", "air_temperature_C", "wall_temperature_C"]
POWERS = np.r_[0, np.geomspace(1e-3, 1e3, 60)]
few = settings(max_examples=15)


@st.composite
def boxes(draw, weather=False):
    def between(low, high):
        return draw(st.floats(low, high))

    def one_of(*options):
        return draw(st.sampled_from(options))

    length, width, depth = between(40, 1200), between(40, 900), between(20, 400)
    box = {
        "length": length, "width": width, "depth": depth, "wall_thickness": between(0.5, 4),
        "orientation": one_of(*TILTS), "material": one_of("ABS", "steel", "6063-T5"),
        "emissivity": between(0, 1), "mounting": one_of("free", "wall", "floor"),
    }  # fmt: skip
    source = {"power": 5, "on": one_of("board", "board", "air", "contents", *WALLS)}
    if source["on"] == "board" or one_of(False, True):
        box["board"] = {
            "length": (length - 8) * between(0.3, 1),
            "width": (width - 8) * between(0.3, 1),
            "standoff": (depth - 10) * between(0.05, 1),
        }
    if one_of(False, True):
        source["size"] = [8, 8]
    if one_of(False, True):
        box["vents"] = {"inlet_area": between(0, 900), "outlet_area": 500, "height": between(0, 20)}
    if box["mounting"] == "free" and one_of(False, True):
        box["fins"] = {"wall": one_of(*WALLS), "fin_count": 3, "fin_height": 15, "fin_thickness": 1}
    environment = {"ambient": between(-40, 70)}
    if weather:
        environment |= {
            "sun": between(0, 1100), "sky": "clear", "air_speed": between(0, 3),
            "air_direction": one_of("up", "down", "across"),
        }  # fmt: skip
    return {"environment": environment, "enclosure": box, "sources": {"q": source}}


def sweep(model, path, values):
    table = finwright.evaluate(model, pd.DataFrame({path: values}))
    assert table[TEMPERATURES].notna().all(axis=None), set(table["error"])
    return table


@few
@given(st.booleans().flatmap(boxes))
def test_any_power_converges_balances_and_more_is_hotter(model):
    table = sweep(model, "sources.q.power", POWERS)
    leaving = table.convection_W + table.radiation_W + table.vent_W
    np.testing.assert_allclose(leaving, POWERS + table.solar_W, rtol=1e-6, atol=1e-8)
    assert (np.diff(table[TEMPERATURES], axis=0) > -1e-5).all()


@few
@given(boxes())
def test_zero_power_gives_ambient(model):
    table = sweep(model, "sources.q.power", [0])
    np.testing.assert_allclose(table[TEMPERATURES], model["environment"]["ambient"], atol=1e-6)


@few
@given(boxes())
def test_thinner_air_is_hotter(model):
    table = sweep(model, "environment.altitude", np.linspace(0, 9000, 10))
    assert (np.diff(table["sources.q.junction_temperature_C"]) > 0).all()


@pytest.mark.parametrize("orientation", ["vertical", "horizontal_up"])
@pytest.mark.parametrize(
    ("path", "low", "high"),
    [
        ("sources.cpu.power", 0.01, 50),
        ("enclosure.board.standoff", 0.5, 43.9),
        ("enclosure.board.length", 30, 156),
        ("enclosure.depth", 41, 400),
        ("enclosure.conductivity", 0.1, 400),
        ("enclosure.vents.inlet_area", 1, 5000),
        ("enclosure.fins.fin_height", 0.5, 60),
        ("environment.air_speed", 0.001, 5),
        ("environment.sun", 1, 1100),
    ],
)
def test_no_jumps(box, orientation, path, low, high):
    model = box.with_values(
        {
            "enclosure.orientation": orientation,
            "enclosure.vents.inlet_area": 300, "enclosure.vents.outlet_area": 300,
            "enclosure.vents.height": 40, "enclosure.fins.fin_count": 8,
            "enclosure.fins.fin_height": 10, "enclosure.fins.fin_thickness": 2,
        }
    )  # fmt: skip
    spaced = np.linspace if "standoff" in path else np.geomspace
    rises = sweep(model, path, spaced(low, high, 800))[TEMPERATURES] - 25
    assert abs(np.diff(np.log(rises), n=2, axis=0)).max() < 0.003


def test_a_row_does_not_depend_on_its_batch(box):
    designs = pd.DataFrame(
        {
            "environment.sun": [0, 900, 0],
            "environment.air_speed": [0, 0, 2],
            "enclosure.board.standoff": [10, 4, 30],
        }
    )
    together = finwright.evaluate(box, designs)
    alone = pd.concat([finwright.evaluate(box, designs.iloc[[i]]) for i in range(3)])
    numbers = together.select_dtypes(float).columns
    np.testing.assert_allclose(together[numbers], alone[numbers], rtol=1e-9)
