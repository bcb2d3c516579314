import re
import shutil
import subprocess

import numpy as np
import pytest

import finwright
from finwright.reports.exports import export

pytestmark = pytest.mark.skipif(not shutil.which("ngspice"), reason="needs ngspice")

PAIR = {
    "big": {"power": 14, "package": "TO-247", "position": [-20, 10], "junction_to_case": 0.7},
    "small": {"power": 3, "size": [6, 6], "position": [-4, 14], "interface": "grease"},
    "even": {"power": 2},
}
MODELS = {
    "uniform": {},
    "three sources": {"sources": PAIR},
    "thin steel": {"sources": PAIR, "material": "steel", "base_thickness": 1.5},
    "bare plate": {"sources": PAIR, "fin_count": 0, "base_thickness": 1, "back": "exposed"},
    "choked": {"fin_count": 22, "finish": "bare", "orientation": "horizontal_up"},
    "sun and cold sky": {"environment": {"sun": 800, "surroundings": 0, "altitude": 3000}},
    "breeze": {"environment": {"air_speed": 0.5}},
}


def simulate(tmp_path, circuit, nodes, analysis="op"):
    control = f".control\n{analysis}\nprint {' '.join(nodes)}\n.endc"
    (tmp_path / "test.cir").write_text(f"test\n.include part.lib\n{circuit}\n{control}\n.end\n")
    command = ["ngspice", "-b", "test.cir"]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    found = dict(re.findall(r"^(\S+) = (\S+)$", printed.stdout, re.MULTILINE))
    assert set(found) == set(nodes), printed.stdout + printed.stderr
    assert "singular" not in printed.stdout + printed.stderr
    return [float(found[node]) for node in nodes]


def assert_agrees(model, tmp_path, loads):
    """Each load is an ambient and every source's power."""
    export(model, tmp_path / "part.lib")
    names, circuit, nodes, airs, expected = list(model.to_dict()["sources"]), [], [], [], []
    for n, (ambient, powers) in enumerate(loads):
        pins = [f"t{n}_{i}" for i in range(len(names))]
        circuit += [f"X{n} {' '.join(pins)} a{n} part", f"V{n} a{n} 0 {ambient}"]
        circuit += [f"I{pin} 0 {pin} {power}" for pin, power in zip(pins, powers, strict=True)]
        values = {f"sources.{name}.power": p for name, p in zip(names, powers, strict=True)}
        result = finwright.solve(model.with_values(values | {"environment.ambient": ambient}))
        expected += [result.sources[name].junction_temperature_C - ambient for name in names]
        nodes, airs = nodes + pins, airs + [ambient] * len(pins)
    volts = simulate(tmp_path, "\n".join(circuit), nodes)
    assert [v - air for v, air in zip(volts, airs, strict=True)] == pytest.approx(
        expected, rel=0.01
    )


@pytest.mark.parametrize("name", MODELS)
def test_junction_rises_follow_power_and_ambient(name, sink, tmp_path):
    model = finwright.load_model(sink(**MODELS[name]))
    design = [source["power"] for source in model.to_dict()["sources"].values()]
    shares = [(25, 0.2), (25, 0.47), (25, 1), (25, 2.5), (-20, 0.3), (43, 1), (85, 2)]
    assert_agrees(model, tmp_path, [(air, [s * p for p in design]) for air, s in shares])


def test_a_ducted_sink_keeps_its_hot_end(sink, tmp_path):
    model = finwright.load_model(sink(PAIR)).with_values({"fan.curve": [[0, 20], [1, 0]]})
    assert_agrees(model, tmp_path, [(25, [14, 3, 2]), (40, [28, 6, 4])])


def test_an_idle_source_is_heated_by_its_neighbours(sink, tmp_path):
    model = finwright.load_model(sink(**MODELS["thin steel"]))
    assert_agrees(model, tmp_path, [(25, [20, 0, 0]), (25, [0, 5, 0]), (40, [0, 0, 30])])


def test_a_model_without_power_still_has_a_curve(sink, tmp_path):
    assert_agrees(finwright.load_model(sink({"off": {"power": 0}})), tmp_path, [(25, [15])])


def test_a_base_held_at_its_temperature_draws_the_reported_heat(sink, tmp_path):
    model = finwright.load_model(sink(base_temperature=75))
    export(model, tmp_path / "part.lib")
    [heat] = simulate(tmp_path, "X1 base air part\nVbase base 0 75\nVair air 0 25", ["i(vair)"])
    assert heat == pytest.approx(finwright.solve(model).heat_W, rel=0.01)


def test_names_stay_in_comments(sink, hostile_names, tmp_path):
    model = finwright.load_model(sink({name: {"power": 3} for name in hostile_names}))
    assert_agrees(model, tmp_path, [(25, [3] * len(hostile_names))])
    lines = (tmp_path / "part.lib").read_text("ascii").splitlines()
    for name in hostile_names:
        assert [line[:2] for line in lines if ascii(name) in line] == ["* "]


@pytest.mark.parametrize("name", ["uniform", "three sources", "bare plate", "rated"])
def test_a_transient_run_is_the_history(name, sink, tmp_path):
    rated = {"heatsink": {"rating": 3, "heat_capacity": 50}, "sources": {"u": {"power": 20}}}
    model = finwright.load_model(rated if name == "rated" else sink(**MODELS[name]))
    first, *others = sources = model.to_dict()["sources"]
    power = sources[first]["power"]
    changes = {"foster": [[0.1, 0.002], [0.4, 0.05]], "profile": [[0, 2 * power], [60, power / 2]]}
    model = model.with_values(
        {f"sources.{first}.{k}": v for k, v in changes.items()} | {"time.duration": 900}
    )
    export(model, tmp_path / "part.lib")
    pins, times = " ".join(f"j{i}" for i in range(len(sources))), [0.01, 0.2, 3, 59, 65, 300, 890]
    circuit = [
        f"X1 {pins} air part", "Vair air 0 25",
        f"I0 0 j0 pwl(0 0 1u {2 * power} 60 {2 * power} 60.000001 {power / 2})",
        *(f"I{i} 0 j{i} pwl(0 0 1u {sources[n]['power']})" for i, n in enumerate(others, 1)),
        ".options reltol=1e-4 trtol=1",
    ]  # fmt: skip
    analysis = ["tran 1 900", *(f"meas tran m{i} find v(j0) at={t}" for i, t in enumerate(times))]
    volts = simulate(
        tmp_path, "\n".join(circuit), [f"m{i}" for i in range(len(times))], "\n".join(analysis)
    )
    history = finwright.solve(model).history
    expected = np.interp(
        times, history["time_s"], history[f"sources.{first}.junction_temperature_C"]
    )
    assert np.array(volts) - 25 == pytest.approx(expected - 25, rel=0.02)
