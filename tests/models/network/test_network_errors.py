"""Mistakes in a network get a message that names the place and a remedy."""

import pandas as pd
import pytest

import finwright

FACE = {"length": 200, "width": 150}
PLATE = {"kind": "plate", **FACE}
TO_ROOM = {"from": "a", "to": "ambient", "kind": "resistance", "resistance": 1}
JOIN = TO_ROOM | {"from": "b", "to": "c"}


@pytest.mark.parametrize(
    ("path", "message"),
    [
        (FACE, "kind is missing.*horizontal_cylinder"),
        (PLATE | {"height": 9}, "height does not apply here. The keys of a plate are: .* length"),
        ({"kind": "sphere", "radius": 9}, "The keys of a sphere are: .* diameter"),
        ({"kind": "spere"}, "Did you mean sphere"),
        (PLATE | {"to": "ambeint"}, "paths.way.to = 'ambeint': no such node. Did you mean ambient"),
        (PLATE | {"to": "part"}, "leads from part to part"),
        (PLATE | {"to": "surroundings"}, "only take radiation"),
        (PLATE | {"gap": 3}, "gap does not apply here. The keys of a plate are: .* length, width"),
        ({"kind": "cavity", "thickness": 3, **FACE}, "thickness does not apply.*gap"),
        ({"kind": "plate", "length": 100}, "paths.way.width is missing"),
        (PLATE | {"area": 5}, "disagrees with the 30000 mm²"),
        (PLATE | {"correlation": "morgan"}, "not one for a plate.*churchill-chu"),
        (PLATE | {"correlation": "similarity", "tilt": 30}, "for a vertical face"),
        (PLATE | {"finish": "bare"}, "bare aluminium"),
        (PLATE | {"radiates_to": "ambient"}, "needs an emissivity"),
        (PLATE | {"emissivity": 1, "radiates_to": "part"}, "the surface itself"),
        ({"kind": "horizontal_plate", **FACE}, "which way.*horizontal_up"),
        ({"kind": "inclined_plate", **FACE}, "Add tilt"),
        ({"kind": "vertical_plate", "tilt": 30, **FACE}, 'kind = "plate"'),
        (
            {"kind": "channel", "gap": 5, "heated_sides": 1, "correlation": "elenbaas", **FACE},
            "heated_sides = 2",
        ),
        ({"kind": "concentric_spheres", "inner_diameter": 50, "outer_diameter": 40}, "no gap"),
        ({"kind": "round_jet", "diameter": 20, "nozzle_diameter": 10}, "smaller nozzle"),
        ({"kind": "conduction", "thickness": 1, "area": 100}, "material or a conductivity"),
        ({"kind": "conduction", "conductivity": 1, "thickness": 1, **FACE}, "width does not apply"),
        (
            {"kind": "conduction", "conductivity": 1, "thickness": 1, "length": 9, "area": 9},
            "thickness or length",
        ),
        ({"kind": "radiation", **FACE}, "needs an emissivity"),
        ({"kind": "radiation", "emissivity": 1, "to_area": 9, **FACE}, "to_area does not apply"),
        ({"kind": "rated_sink", "resistance": 0}, "rating"),
        ({"kind": "heatsink", "length": 0.1}, "did you mean metres"),
    ],
)
def test_bad_path(one_path, path, message):
    with pytest.raises(finwright.InputError, match=message):
        one_path(path)


@pytest.mark.parametrize(
    ("nodes", "paths", "message"),
    [
        ({"a": {}, "b": {"power": 1}, "c": {}}, {"p": TO_ROOM, "q": JOIN}, "nodes.b has no path"),
        ({"a": {}, "b": {}}, {"p": TO_ROOM}, "nodes.b has no path to a known temperature"),
        ({"a": {}, "b": {"temperature": 9}}, {"p": TO_ROOM}, "nodes.b is on no path"),
        ({"a": {"power": 1, "temperature": 9}}, {"p": TO_ROOM}, "both temperature and power"),
        ({"a": {}, "Ambient": {"temperature": 9}}, {"p": TO_ROOM}, "set environment.ambient"),
        ({"a": {}}, {}, "no path"),
        ({}, {"p": TO_ROOM}, "no node"),
        ({"a": {"power": -400}}, {"p": TO_ROOM}, "no temperatures balance"),
        (
            {"a": {}},
            {"p.radiation": TO_ROOM, "p": {"from": "a", "to": "ambient", "emissivity": 1, **PLATE}},
            "is taken",
        ),
    ],
)
def test_bad_network(nodes, paths, message):
    with pytest.raises(finwright.InputError, match=message):
        finwright.solve({"nodes": nodes, "paths": paths})


@pytest.mark.parametrize(("key", "idle"), [("sun", 0), ("air_speed", 0), ("surroundings", 25)])
def test_environment_that_nothing_feels_is_refused(one_path, key, idle):
    wire = {"kind": "resistance", "resistance": 2}
    assert one_path(wire, **{key: idle}).heat_W == 25
    with pytest.raises(finwright.InputError, match=f"environment.{key}"):
        one_path(wire, **{key: 5})


def test_path_that_the_stream_misses_is_named():
    paths = {
        "clip": TO_ROOM | {"kind": "rated_sink"},
        "lid": {"from": "a", "to": "ambient", **PLATE},
    }
    model = {"environment": {"air_speed": 1}, "nodes": {"a": {"power": 40}}, "paths": paths}
    warnings = {warning.code: warning.message for warning in finwright.solve(model).warnings}
    assert "paths.clip" in warnings["still_air_path"]


def test_metres_for_millimetres_draw_a_question(one_path):
    result = one_path({"kind": "horizontal_cylinder", "diameter": 0.06, "length": "10 m"})
    assert "did you mean metres" in result.warnings[0].message


def test_only_the_row_that_cannot_radiate_floats():
    path = {"from": "a", "to": "ambient", "kind": "radiation", "emissivity": 1, **FACE}
    model = {"nodes": {"a": {"power": 1}}, "paths": {"p": path}}
    table = finwright.evaluate(model, pd.DataFrame({"paths.p.emissivity": [0.5, 0.0]}))
    assert table["heat_W"][0] == 1
    assert "nodes.a has no path" in table["error"][1]
