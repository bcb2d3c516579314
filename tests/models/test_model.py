import json
import pickle

import pytest

import finwright
from finwright import InputError

SINK = {
    "length": 100, "width": 75, "fin_count": 9, "fin_height": 25, "fin_thickness": 2,
    "base_thickness": 5,
}  # fmt: skip


def described(sink=(), source=(), **tables):
    heatsink = {key: value for key, value in (SINK | dict(sink)).items() if value is not None}
    return {"heatsink": heatsink, "sources": {"a": {"power": 10} | dict(source)}} | tables


PART = {"power": 1, "size": [20, 20], "position": [0, 0]}


@pytest.mark.parametrize(
    ("model", "says"),
    [
        (described({"fin_hieght": 3}), "Did you mean heatsink.fin_height"),
        (described({"ambient": 30}), "environment.ambient"),
        (described(ambient=30), "Did you mean environment.ambient"),
        (described({"fin_count": 40}), "fin_count = 40.*80 mm of a 75 mm"),
        (described({"fin_count": 1}), "a fin at each edge"),
        (described({"fin_count": 8.5}), "whole number"),
        (described({"length": -5}), "length = -5: out of range"),
        (described({"length": float("nan")}), "length = nan"),
        (described({"length": "5 W"}), "length = '5 W'.*not a unit of a length"),
        (described({"length": 0.1}), "did you mean metres"),
        (described(environment={"ambient": 298}), "did you mean kelvin"),
        (described({"length": None}), "length is missing"),
        (described({"fin_height": None}), "fin_height is missing"),
        (described({"width": None}), "two of width"),
        (described({"fin_spacing": 5}), "disagrees"),
        (described({"tilt": 30, "orientation": "vertical"}), "disagrees"),
        (described({"fin_tip_thickness": 3}), "thickest at the base"),
        (described({"material": "coper"}), "Did you mean copper"),
        (described({"base_temperature": 70}), "Keep one"),
        (described(environment={"altitude": 3000, "pressure": "1 atm"}), "disagrees"),
        (described(source={"interface": "grease"}), "size or a package"),
        (described(source={"position": [0, 0]}), "needs a size"),
        (described(source={"size": [20]}), "needs 2 values"),
        (described(source=PART | {"position": [0, 30]}), "overhangs.*2.5 mm"),
        (described(sources={"a": PART, "b": PART | {"position": [15, 0]}}), "overlap by 5 mm"),
        (described(sources={"power": 5}), "needs a name"),
        (described(sources={}), "no heat"),
        (described(boards={}), "Keep one"),
        ({"heatsnik": SINK}, r"Did you mean \[heatsink\]"),
        ({}, "finwright new"),
    ],
)
def test_bad_input_gets_one_line_with_a_remedy(model, says):
    with pytest.raises(InputError, match=says) as error:
        finwright.load_model(model)
    assert "\n" not in str(error.value)


def test_a_value_that_may_be_in_kelvin_draws_a_warning():
    [warning] = finwright.solve(described(source={"max_temperature": 398})).warnings
    assert "kelvin" in warning.message


def test_names_ignore_case_spaces_and_hyphens():
    typed = {"Orientation": "Horizontal Up", "MATERIAL": "al 6061 t6", "finish": "Clear-Anodised"}
    clean = {"orientation": "horizontal_up", "material": "6061-T6", "finish": "clear anodized"}
    assert finwright.load_model(described(typed)) == finwright.load_model(described(clean))


@pytest.mark.parametrize(
    ("sink", "width", "count", "gap"),
    [
        ({"fin_count": None, "fin_spacing": 7}, 75, 9, 7.125),
        ({"fin_count": None, "fin_spacing": 7.125}, 75, 9, 7.125),
        ({"fin_count": None, "fin_spacing": 7.2}, 75, 8, 59 / 7),
        ({"width": None, "fin_spacing": 7}, 74, 9, 7),
        ({"fin_spacing": 7.125}, 75, 9, 7.125),
    ],
)
def test_any_two_of_width_count_and_spacing(sink, width, count, gap):
    result = finwright.solve(described(sink))
    found = result.width_mm, result.fin_count, result.fin_spacing_mm
    assert found == pytest.approx((width, count, gap))


def test_an_override_replaces_its_rival():
    model = finwright.load_model(described({"orientation": "sideways"}, {"package": "TO-220"}))
    changed = model.with_values(
        {"heatsink.fin_spacing": 12, "heatsink.tilt": 30, "sources.A.size": "1x2 cm"}
    ).to_dict()
    assert not changed["heatsink"].keys() & {"fin_count", "orientation"}
    assert changed["sources"]["a"] == {"power": 10, "size": [10, 20]}
    assert "sources" not in model.with_values({"heatsink.base_temperature": 70}).to_dict()
    assert model.to_dict()["heatsink"]["fin_count"] == 9


def test_an_override_cannot_invent_a_source():
    with pytest.raises(InputError, match="no 'b'"):
        finwright.load_model(described()).with_values({"sources.b.power": 5})


@pytest.mark.parametrize("name", ["3.3V", "U1. main", "items", "<script>\n"])
def test_a_source_may_have_any_name(name):
    model = finwright.load_model(described(sources={name: {"power": 1}}))
    result = finwright.solve(model.with_values({f"sources.{name}.power": 7}))
    assert result.sources[name].power_W == 7


def test_results_are_plain_json_and_survive_pickling():
    result = finwright.solve(described(source={"power": 0}))
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["resistance_K_W"] is None
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_a_result_with_a_warning_survives_pickling_after_its_report(repo):
    box = finwright.load_model(repo / "models/computer-in-plastic.toml")
    result = finwright.solve(box.with_values({"sources.processor.power": 30}))
    report = result._repr_html_()
    assert result.warnings
    assert pickle.loads(pickle.dumps(result))._repr_html_() == report


def test_every_model_in_the_repository_solves_and_balances(repo):
    for path in sorted((repo / "models").glob("*.toml")):
        model = finwright.load_model(path)
        result = finwright.solve(model)
        assert result.feasible, path
        assert finwright.load_model(model.to_dict()).document == model.document
        if result.kind != "network":
            lost = (
                result.convection_W
                + result.radiation_W
                + result.vent_W
                + getattr(result, "stored_W", 0)
            )
            assert lost == pytest.approx(result.heat_W + result.solar_W, rel=1e-6), path


def test_an_altitude_with_a_point_for_thousands_draws_a_warning():
    [warning] = finwright.solve(described(environment={"altitude": "1.500 m"})).warnings
    assert "1500 m" in warning.message
