import json

import pandas as pd
import pytest
import tomli_w

import finwright

SINK = {
    "heatsink": {
        "length": 60,
        "width": 50,
        "fin_count": 7,
        "fin_height": 20,
        "fin_thickness": 1.5,
        "base_thickness": 4,
    }
}
BOX = {"enclosure": {"length": 120, "width": 80, "depth": 40, "board": {"length": 90, "width": 60}}}
JUNCTION, POWER, INTERFACE = (
    f"sources.u.{n}" for n in ("junction_temperature_C", "power", "interface")
)


def model(tables=SINK, **part):
    return tables | {"sources": {"u": {"size": [10, 10], "junction_to_case": 1} | part}}


@pytest.mark.parametrize(
    ("tables", "field"),
    [(SINK, "base_temperature_C"), (BOX, "wall_temperature_C")],
    ids=["sink", "box"],
)
@pytest.mark.parametrize("start", [{}, {"power": 40, "interface": "grease"}], ids=["none", "far"])
def test_a_hidden_power_and_interface_are_recovered(tables, field, start):
    truth = finwright.solve(model(tables, power=3.7, interface=1.9))
    measured = {JUNCTION: truth.sources.u.junction_temperature_C, field: getattr(truth, field)}
    found = finwright.fit(model(tables, **start), measured=measured, find=[POWER, INTERFACE])
    assert found.variables == pytest.approx({POWER: 3.7, INTERFACE: 1.9}, rel=1e-3)
    assert found.reached
    assert all(low < found.variables[path] < high for path, (low, high) in found.ranges.items())


def test_the_range_adds_the_errors_of_reading_and_model():
    part = {"sources": {"u": {"junction_to_ambient": 50}}}
    found = finwright.fit(part, measured={JUNCTION: "167 F"}, find=POWER, reading_error=3)
    reach = (3**2 + (0.2 * 50) ** 2) ** 0.5 / 50
    assert found.ranges[POWER] == pytest.approx([1 - reach, 1 + reach], rel=1e-3)


def test_any_kind_and_key_can_be_fitted(repo):
    network = finwright.load_model(repo / "models/regulator.toml")
    truth = finwright.solve(network.with_values({"environment.ambient": -12}))
    measured = {"nodes.sink.temperature_C": truth.nodes.sink.temperature_C}
    found = finwright.fit(network, measured=measured, find="environment.ambient")
    assert found.variables["environment.ambient"] == pytest.approx(-12, abs=0.01)


def test_a_table_as_it_is_saved_gives_an_emissivity_and_a_model(run, tmp_path):
    hidden = finwright.load_model(model(power=1)).with_values({"heatsink.emissivity": 0.35})
    bases = finwright.evaluate(hidden, pd.DataFrame({POWER: [3, 6, 9]}))["base_temperature_C"]
    lines = [
        f"{p};{1.8 * t + 32:.2f};bench".replace(".", ",")
        for p, t in zip((3, 6, 9), bases, strict=True)
    ]
    table, file = tmp_path / "readings.csv", tmp_path / "sink.toml"
    table.write_text(
        "\n".join(["Test of the sink", "Power [W];Base temperature [°F];Place", *lines]), "cp1252"
    )
    file.write_text(tomli_w.dumps(model()))
    status, out, _ = run(
        "fit",
        file,
        "--readings",
        table,
        "--find",
        "heatsink.emissivity",
        "--json",
        "--out",
        tmp_path / "out",
    )
    found = json.loads(out)
    assert status == 0
    assert found["variables"]["heatsink.emissivity"] == pytest.approx(0.35, abs=0.002)
    assert found["residuals"]["base_temperature_C"] == pytest.approx([0, 0, 0], abs=0.02)
    assert any("not used: 'Place'" in note for note in found["notes"])
    assert finwright.solve(tmp_path / "out/fitted.toml").base_temperature_C == pytest.approx(
        bases[0], abs=0.02
    )
    frame = pd.DataFrame({POWER: [3, 6, 9], "base_temperature_C": [bases[0], None, bases[2]]})
    from_frame = finwright.fit(model(), readings=frame, find="heatsink.emissivity")
    assert from_frame.residuals["base_temperature_C"] == [
        pytest.approx(0, abs=1e-3),
        None,
        pytest.approx(0, abs=1e-3),
    ]


def test_a_reading_that_no_value_reaches_is_said(run, repo):
    lamp = repo / "models/led-lamp.toml"
    status, out, _ = run(
        "fit", lamp, "--measured", "base_temperature_C=200", "--find", "heatsink.emissivity"
    )
    assert status == 1
    assert out.startswith("No allowed value of heatsink.emissivity reaches 200.0 °C")


@pytest.mark.parametrize(
    ("measured", "find", "words"),
    [
        ({JUNCTION: 70}, [POWER, INTERFACE], r"more unknowns \(2\) than readings \(1\)"),
        (
            {JUNCTION: 70, "base_temperature_C": 52},
            [INTERFACE, "sources.u.junction_to_case"],
            "cannot tell .*interface and .*junction_to_case apart",
        ),
        ({"base_temperature_C": 52}, [INTERFACE], "no reading depends on sources.u.interface"),
        ({"base_temprature_C": 52}, [POWER], "Did you mean base_temperature_C"),
        ({JUNCTION: "70 W"}, [POWER], "not a unit of a temperature"),
        ({JUNCTION: 70}, ["heatsink.fin_count"], "a whole number"),
        ({JUNCTION: 70}, ["heatsink.material"], "a name"),
        ({JUNCTION: 70}, [], "nothing to find"),
        ({}, [POWER], "give the readings"),
    ],
)
def test_questions_without_an_answer_are_refused(measured, find, words):
    with pytest.raises(finwright.InputError, match=words):
        finwright.fit(model(power=5), measured=measured, find=find)


@pytest.mark.parametrize(("reading", "least", "most"), [(40, 1900, 2000), (300, 0, 40)])
def test_a_reading_beyond_all_copper_gives_the_nearest_area(reading, least, most):
    """The board has 2,000 mm², and the pad 37 mm². Beyond those, the key changes nothing."""
    part = {"package": "DPAK", "power": 2, "junction_to_case": 5}
    board = {"pcb": {"length": 50, "width": 40, "copper_area": 300}, "sources": {"u": part}}
    found = finwright.fit(board, find="pcb.copper_area", measured={"peak_temperature_C": reading})
    assert not found.reached
    assert least < found.variables["pcb.copper_area"] <= most
