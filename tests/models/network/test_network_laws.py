"""Every kind of path, and networks of them, against the laws that any answer must keep."""

import inspect
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import finwright
from finwright import correlations
from finwright.models.network.keys import PATH_KINDS, PATHS

FACE = {"length": 200, "width": 150}
PIPE = {"diameter": 40, "length": 300}
SHELLS = {"inner_diameter": 60, "outer_diameter": 120}
FINS = {"fin_count": 9, "fin_height": 25, "fin_thickness": 2, "base_thickness": 5}
DEFAULTS = [
    {"kind": "vertical_plate", **FACE},
    {"kind": "horizontal_plate", "orientation": "up", **FACE},
    {"kind": "inclined_plate", "tilt": -70, **FACE},
    {"kind": "plate", "tilt": 20, "emissivity": 0.9, **FACE},
    {"kind": "horizontal_cylinder", **PIPE},
    {"kind": "vertical_cylinder", **PIPE},
    {"kind": "sphere", "diameter": 100, "finish": "white paint"},
    {"kind": "channel", "gap": 6, "count": 4, **FACE},
    {
        "kind": "channel",
        "gap": 8,
        "heated_sides": 1,
        "emissivity": 0.9,
        "correlation": "uniform-flux",
        **FACE,
    },
    {"kind": "round_jet", "diameter": 100, "nozzle_diameter": 10, "distance": 60, "speed": 20},
    {"kind": "slot_jet", "nozzle_width": 8, "distance": 40, "speed": 10, **FACE},
    {"kind": "vertical_cavity", "gap": 20, **FACE},
    {"kind": "horizontal_cavity", "gap": 14, "orientation": "up", **FACE},
    {"kind": "inclined_cavity", "gap": 60, "tilt": 40, **FACE},
    {"kind": "cavity", "gap": 25, "tilt": -30, "emissivity": 0.5, **FACE},
    {"kind": "concentric_cylinders", "length": 300, **SHELLS},
    {"kind": "concentric_spheres", "emissivity": 0.3, **SHELLS},
    {"kind": "resistance", "resistance": 2},
    {"kind": "conduction", "material": "copper", **PIPE},
    {"kind": "radiation", "emissivity": 0.8, **FACE},
    {"kind": "heatsink", "length": 100, "width": 75, **FINS},
    {"kind": "rated_sink", "resistance": 3},
]
NAMED = [
    {**shape, "correlation": name}
    for shape, names in [
        (DEFAULTS[0], "churchill-chu-laminar grashof-table similarity power-law uniform-flux"),
        (DEFAULTS[1], "continuous power-law-laminar power-law-turbulent uniform-flux"),
        ({"kind": "plate", "tilt": -40, **FACE}, "churchill-chu"),
        (DEFAULTS[4], "morgan grashof-table"),
        (DEFAULTS[6], "churchill"),
        (DEFAULTS[7], "bar-cohen-rohsenow elenbaas"),
        (DEFAULTS[9], "martin"),
        (DEFAULTS[11], "textbook berkovsky-polevikov macgregor-emery grashof-table"),
        (DEFAULTS[12], "hollands grashof-table"),
        (DEFAULTS[12] | {"gap": 60}, "globe-dropkin"),
        (DEFAULTS[15], "raithby-hollands"),
    ]
    for name in names.split()
]
STREAMED = [
    path for path in DEFAULTS if path["kind"].endswith(("plate", "cylinder", "sphere", "heatsink"))
]


def label(path):
    return f"{path['kind']}-{path.get('correlation', '')}"


def table(path, columns, **environment):
    model = {
        "environment": environment,
        "nodes": {"part": {"power": 5}},
        "paths": {"way": {"from": "part", "to": "ambient", **path}},
    }
    return finwright.evaluate(model, pd.DataFrame(columns))


def test_every_relation_is_reached_from_a_model(one_path):
    called = set()
    sys.setprofile(lambda frame, *_: called.add(frame.f_code))
    try:
        results = [one_path(path) for path in DEFAULTS + NAMED]
        results += [one_path(path, air_speed=1) for path in STREAMED]
    finally:
        sys.setprofile(None)
    relations = [
        item
        for item in map(vars(correlations).get, correlations.__all__)
        if inspect.isfunction(item) and item.__annotations__["return"] is correlations.Estimate
    ]
    assert len(relations) > 30
    assert [item.__name__ for item in relations if item.__code__ not in called] == []
    assert all(result.heat_W > 0 for result in results)
    assert {path["kind"] for path in DEFAULTS} == set(PATH_KINDS)
    used = {result.terms["way"].get("correlation") for result in results if "way" in result.terms}
    assert used - {None} == set(PATHS.key("correlation").options)


@pytest.mark.parametrize("path", NAMED, ids=label)
def test_named_relation_is_near_the_default(one_path, path):
    default = {key: value for key, value in path.items() if key != "correlation"}
    assert one_path(path).heat_W == pytest.approx(one_path(default).heat_W, rel=0.4)


@pytest.mark.parametrize("path", DEFAULTS, ids=label)
def test_more_power_is_hotter_with_no_jump(path):
    powers = np.geomspace(1e-3, 1e3, 1000)  # 1.4 % apart
    found = table(path, {"nodes.part.power": np.r_[0, powers]})
    rises = found["peak_temperature_C"].to_numpy() - 25
    assert rises[0] == pytest.approx(0, abs=1e-9)
    # Air that is hot enough moves less, so a choked path has a most that it can carry.
    solved = np.isfinite(rises)
    assert found["error"][~solved].str.contains("no temperatures balance").all()
    assert solved.all() or np.nanmax(rises) > 500
    assert np.diff(rises[solved]).min() > 0
    assert np.diff(np.log(rises[1:][rises[1:] < 500])).max() < 0.03
    lost = found["convection_W"] + found["radiation_W"] + found["conduction_W"]
    assert lost[solved].to_numpy() == pytest.approx(np.r_[0, powers][solved], rel=1e-6)


@pytest.mark.parametrize("path", DEFAULTS, ids=label)
def test_thinner_air_is_no_cooler(path):
    found = table(path, {"environment.altitude": np.linspace(0, 11000, 12)})
    steps = np.diff(found["peak_temperature_C"])
    airless = path["kind"] in ("resistance", "conduction", "radiation")
    assert steps.min() > -1e-4  # a gap that only conducts does not feel the pressure
    assert (steps.sum() > 0.01) != airless


@pytest.mark.parametrize("path", DEFAULTS + NAMED, ids=label)
def test_power_and_temperature_undo_each_other(one_path, path):
    for temperature in (-15, 75):
        heat = one_path(path, {"temperature": temperature}).heat_W
        assert np.sign(heat) == np.sign(temperature - 25)
        assert one_path(path, {"power": heat}).peak_temperature_C == pytest.approx(
            temperature, abs=0.01
        )


@pytest.mark.parametrize("path", STREAMED, ids=label)
@pytest.mark.parametrize("direction", ["up", "down", "across"])
def test_moving_air_starts_from_still_air(one_path, path, direction):
    speeds = np.r_[0, np.geomspace(1e-6, 10, 600)]
    found = table(path, {"environment.air_speed": speeds}, air_direction=direction)
    rises = found["peak_temperature_C"].to_numpy() - 25
    assert rises[0] == one_path(path, {"power": 5}).peak_temperature_C - 25
    assert np.abs(np.diff(np.log(rises))).max() < 0.05  # for 2.7 % of speed
    assert rises[-1] < 0.6 * rises[0]
    assert (np.diff(rises).max() > 1e-3) == (direction == "down")


@st.composite
def networks(draw):
    """A tree that holds every node to the ambient, and a few paths more."""
    names = ["ambient", *"abcde"[: draw(st.integers(1, 5))]]
    pairs = [(name, draw(st.sampled_from(names[:i]))) for i, name in enumerate(names) if i]
    pairs += draw(st.lists(st.permutations(names).map(lambda order: order[:2]), max_size=3))
    loads = st.one_of(
        st.just({}),
        st.floats(-3, 3).map(lambda power: {"power": 10**power}),
        st.floats(-40, 200).map(lambda celsius: {"temperature": celsius}),
    )
    return {
        "nodes": {name: draw(loads) for name in names[1:]},
        "paths": {
            f"path{i}": {"from": source, "to": target, **draw(st.sampled_from(DEFAULTS))}
            for i, (source, target) in enumerate(pairs)
        },
    }


@given(networks())
def test_any_network_balances_at_every_node(model):
    result = finwright.solve(model)
    scale = max(abs(term.heat_W) for term in result.terms.values())
    for name in model["nodes"]:
        leaving = sum(
            term.heat_W * ((term["from"] == name) - (term["to"] == name))
            for term in result.terms.values()
        )
        assert leaving == pytest.approx(result.nodes[name].heat_W, abs=1e-7 * scale + 1e-9)
    lost = result.convection_W + result.radiation_W + result.conduction_W
    assert lost == pytest.approx(-result.nodes["ambient"].heat_W, abs=1e-7 * scale + 1e-9)
