import io
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import finwright
from finwright.models.result import sink_of
from finwright.reports.exports import shapes

PINS = {
    "shape": "pin",
    "length": 50,
    "width": 40,
    "pin_count": [6, 5],
    "pin_size": 3,
    "fin_height": 25,
    "base_thickness": 3,
}


def model(power=6, **keys):
    return {"heatsink": PINS | keys, "sources": {"u": {"power": power}}}


@pytest.mark.parametrize("orientation", ["vertical", "horizontal_up", "horizontal_down"])
def test_the_heat_peaks_at_a_finite_gap(orientation):
    counts = np.arange(2, 17)
    held = {"heatsink": PINS | {"width": 50, "base_temperature": 75, "orientation": orientation}}
    heat = finwright.evaluate(
        held,
        pd.DataFrame({"heatsink.pin_count.length": counts, "heatsink.pin_count.width": counts}),
    )["heat_W"]
    assert 5 <= counts[heat.argmax()] <= 11
    assert heat.max() > 1.5 * max(heat.iloc[0], heat.iloc[-1])


def test_touching_pins_are_a_block():
    block = {"length": 50, "width": 50, "base_thickness": 28, "fin_count": 0}
    packed = finwright.solve(
        model(width=50, pin_count=[10, 10], pin_size=4.99, pin_section="square")
    )
    solid = finwright.solve({"heatsink": block, "sources": {"u": {"power": 6}}})
    assert packed.resistance_K_W == pytest.approx(solid.resistance_K_W, rel=0.1)


def test_sideways_is_the_same_sink_turned():
    turned = model(length=40, width=50, pin_count=[5, 6], orientation="sideways")
    assert finwright.solve(turned).resistance_K_W == pytest.approx(
        finwright.solve(model()).resistance_K_W, rel=0.01
    )


def test_radiation_against_a_traced_array():
    sink = sink_of(
        finwright.solve(
            model(length=93, width=93, pin_count=[10, 10], fin_height=30, base_thickness=0.05)
        )
    )
    assert sink.radiating_area(np.array([0.85])) == pytest.approx(154e-4, rel=0.08)


@given(
    st.integers(2, 12),
    st.floats(3, 60),
    st.floats(-90, 89.9),
    st.floats(0.1, 30),
    st.sampled_from(["round", "square"]),
)
def test_more_power_is_hotter_and_a_tilt_makes_no_jump(count, height, tilt, power, section):
    rows = pd.DataFrame(
        {"sources.u.power": [power, 1.01 * power, power], "heatsink.tilt": [tilt, tilt, tilt + 0.1]}
    )
    table = finwright.evaluate(
        model(pin_count=[count, count], fin_height=height, pin_section=section), rows
    )
    first, stronger, turned = table["base_temperature_C"] - 25
    assert first < stronger
    assert turned == pytest.approx(first, rel=0.01)
    assert (table.convection_W + table.radiation_W).tolist() == pytest.approx(table.heat_W.tolist())


@pytest.mark.parametrize(("section", "area"), [("round", math.pi * 9 / 4), ("square", 9)])
def test_the_solid_is_one_closed_body_of_the_stated_mass(section, area):
    trimesh = pytest.importorskip("trimesh")
    result = finwright.solve(model(pin_section=section))
    mesh, volume = (
        trimesh.load(io.BytesIO(shapes.stl(result, "")), "stl"),
        50 * 40 * 3 + 30 * area * 25,
    )
    assert (mesh.is_watertight, mesh.is_winding_consistent, mesh.euler_number) == (True, True, 2)
    assert mesh.volume == pytest.approx(volume, rel=0.004)
    assert result.mass_g == pytest.approx(2.7e-3 * volume)
    assert shapes.svg(result, "").count("Z") == 31


def test_walls_a_box_and_a_stream_work_with_a_wider_error():
    free, lidded = (
        finwright.solve(model(orientation="horizontal_up", **more))
        for more in ({}, {"clearance": {"back": 0, "front": 5}})
    )
    assert lidded.resistance_K_W > 1.1 * free.resistance_K_W
    assert lidded.uncertainty_K > 2 * free.uncertainty_K
    box = {"length": 120, "width": 90, "depth": 50, "heatsink": PINS}
    boxed = finwright.solve({"enclosure": box, "sources": {"u": {"power": 6, "on": "heatsink"}}})
    assert boxed.heatsink_temperature_C > free.base_temperature_C
    assert all("unvalidated" in {warning.code for warning in r.warnings} for r in (lidded, boxed))
    assert (
        finwright.solve(model() | {"environment": {"air_speed": 2}}).resistance_K_W
        < 0.6 * free.resistance_K_W
    )


def test_a_study_chooses_the_shape():
    both = model(fin_count=5, fin_thickness=3, orientation="horizontal_up")
    study = {
        "model": both,
        "vary": {"heatsink.shape": ["plate", "pin"]},
        "optimize": {"minimize": "mass_g", "process": "machined"},
    }
    both["heatsink"]["fin_height"] = 20
    best = finwright.optimize(study)
    assert best.variables == {"heatsink.shape": "pin"}
    assert "fin_count, fin_thickness" in best.result.warnings[0].message


def test_design_takes_the_lighter_shape_and_keeps_its_process():
    request = {
        "power": 6,
        "max_temperature": 80,
        "envelope": "50x50x25",
        "orientation": "horizontal_up",
    }
    plate, either = (finwright.design(**request, shape=shape).result for shape in ("plate", "any"))
    assert either.mass_g < plate.mass_g
    assert either.feasible
    assert min(either.pin_size_mm, either.pin_spacing_mm) >= 1.5
    assert either.fin_height_mm <= 25 * either.pin_size_mm


def test_too_many_pins_are_refused_and_a_header_of_pins_passes_through():
    with pytest.raises(finwright.InputError, match="do not fit on 50 × 40 mm"):
        finwright.solve(model(pin_count=[20, 5]))
    plates = {
        "length": 50,
        "width": 40,
        "fin_count": 5,
        "fin_thickness": 2,
        "fin_height": 25,
        "base_thickness": 3,
    }
    rows = pd.DataFrame({"Power": [3], "Pin count": [64], "Shape": ["oval"], "Duration": [2]})
    assert finwright.evaluate(model() | {"heatsink": plates}, rows)["error"].isna().all()
