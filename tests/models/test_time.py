import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import finwright
from finwright.physics.conduction.ladder import cauer_ladder

FOSTER = [[0.1, 0.001], [0.4, 0.01], [0.5, 0.1]]
COLD = {"rating": 1e-6, "heat_capacity": 1e9}
SINK = {
    "length": 80,
    "width": 60,
    "fin_count": 7,
    "fin_height": 20,
    "fin_thickness": 2,
    "base_thickness": 5,
}
JUNCTION = "sources.u.junction_temperature_C"


def solve(sink, part, duration=None):
    time = {"time": {"duration": duration}} if duration else {}
    return finwright.solve({"heatsink": sink, "sources": {"u": part}, **time})


def rise(result):
    return result.sources.u.junction_temperature_C - 25


def foster_peak(on, period, count=math.inf):
    return sum(
        r * -math.expm1(-on / t) * math.expm1(-count * period / t) / math.expm1(-period / t)
        for r, t in FOSTER
    )


def test_the_ladder_has_the_impedance_of_its_foster_values():
    foster = [*FOSTER, [0.2, 0.1], [0.03, 2e-6], [1.5, 40]]
    stages = cauer_ladder(foster)
    assert len(stages) == 5
    for rate in 1j * np.geomspace(1e-3, 1e7, 11):
        impedance = 0
        for capacity, resistance in reversed(stages):
            impedance = 1 / (rate * capacity + 1 / (resistance + impedance))
        assert impedance == pytest.approx(sum(r / (1 + rate * t) for r, t in foster), rel=1e-9)


def test_a_junction_on_a_sink_is_no_chain_of_foster_values():
    sink, part = (
        {"rating": 2.5, "heat_capacity": 87},
        {"power": 1, "foster": FOSTER, "interface": 0.5},
    )
    assert [rise(solve(sink, part, t)) for t in ("10 ms", 1)] == pytest.approx(
        [0.400, 1.494], abs=1e-3
    )


@pytest.mark.parametrize(
    ("on", "period"), [(0.01, 0.05), (2e-6, 1e-5), (1e-3, 0.1), (0.15, 0.2), (0.02, 0.02)]
)
def test_settled_pulses_have_the_closed_form(on, period):
    result = solve(COLD, {"power": 10, "foster": FOSTER, "pulse": {"on": on, "period": period}})
    assert rise(result) == pytest.approx(10 * foster_peak(on, period), rel=2e-3)
    assert result.heat_W == pytest.approx(10 * on / period, rel=1e-4)


def test_any_number_of_pulses_has_the_closed_form_and_the_same_cost():
    counts = np.array([1, 3, 8, 9, 10, 14, 40, 10**7])
    part = {"power": 10, "foster": FOSTER, "pulse": {"on": "1 ms", "period": "5 ms"}}
    rows = pd.DataFrame({"time.duration": 0.005 * (counts - 0.3)})
    rises = finwright.evaluate({"heatsink": COLD, "sources": {"u": part}}, rows)[JUNCTION] - 25
    assert rises.tolist() == pytest.approx(
        [10 * foster_peak(0.001, 0.005, n) for n in counts], rel=2e-3
    )
    assert len(solve(COLD, part, 5e4).history) < 3000


def integrated(steps, duration, coefficient=0.0):
    """A junction of 0.5 J/K, 1.5 K/W and a rated sink of 87 J/K, as SciPy follows them."""

    def slopes(_, rises, power):
        junction, sink = rises
        passed, lost = (junction - sink) / 1.5, sink / 2.5 * (abs(sink) / 50) ** 0.25
        return (power * (1 + coefficient * junction) - passed) / 0.5, (passed - lost) / 87

    times, rises = [[0.0]], [np.zeros((2, 1))]
    for (start, power), (end, _) in zip(steps, [*steps[1:], (duration, 0)], strict=True):
        run = solve_ivp(
            slopes, (start, end), rises[-1][:, -1], "LSODA", args=(power,), rtol=1e-8, atol=1e-9
        )
        times.append(run.t[1:])
        rises.append(run.y[:, 1:])
    return np.concatenate(times), np.concatenate(rises, axis=1)


RATED, LUMP = (
    {"rating": 2.5, "rated_rise": 50, "heat_capacity": "87 J/K"},
    {"foster": [[1.5, 0.75]]},
)


def test_a_history_is_that_of_scipy():
    steps = [[0, 20], [300, 60], [310, 0], [400, 5]]
    history = solve(RATED, LUMP | {"profile": steps}, 1500).history
    times, expected = integrated(steps, 1500)
    assert history["time_s"].is_monotonic_increasing
    assert history["time_s"].iloc[[0, -1]].tolist() == [0, 1500]
    for name, rises in zip((JUNCTION, "base_temperature_C"), expected, strict=True):
        found = np.interp(times, history["time_s"], history[name]) - 25
        assert found == pytest.approx(rises, rel=5e-3, abs=0.02)


@pytest.mark.parametrize(
    ("on", "period", "coefficient"), [(1, 4, 0.007), (0.2, 2, 0), (100, 300, 0.003)]
)
def test_skipped_pulses_give_what_scipy_gives_for_all_of_them(on, period, coefficient):
    steps = [step for n in range(40) for step in ([n * period, 30], [n * period + on, 0])]
    times, (junction, sink) = integrated(steps, 40 * period, coefficient)
    limit = 0.95 * junction.max()
    part = {"power": 30, "pulse": {"on": on, "period": period}, "max_temperature": 25 + limit}
    result = solve(RATED, LUMP | part | {"temperature_coefficient": coefficient}, 40 * period)
    assert (rise(result), result.base_temperature_C - 25) == pytest.approx(
        (junction.max(), sink.max()), rel=5e-3
    )
    assert result.sources.u.time_to_limit_s == pytest.approx(
        times[np.argmax(junction > limit)], abs=1.5 * period
    )


def test_a_lumped_sink_is_quicker_than_its_time_constant():
    result = solve(RATED, {"power": 20, "max_temperature": 25 + 50 * (1 - 1 / math.e)}, 1000)
    assert (result.sources.u.time_to_limit_s, result.time_constant_s) == pytest.approx(
        (194, 217.5), abs=0.5
    )
    assert result.resistance_K_W == pytest.approx(2.5)
    assert (
        solve(RATED, {"power": 20, "max_temperature": 90}, 1000).sources.u.time_to_limit_s is None
    )


@pytest.mark.parametrize(
    "name",
    [
        "amplifier",
        "bare-mosfet",
        "card-cage",
        "computer-in-aluminium",
        "display-panel",
        "outdoor-box",
        "regulator-on-copper",
    ],
)
def test_a_long_time_gives_the_steady_state_and_has_stored_its_heat(name, repo):
    model = finwright.load_model(repo / f"models/{name}.toml")
    steady, long = (
        finwright.solve(model),
        finwright.solve(model.with_values({"time.duration": "30 h"})),
    )
    assert steady.history is None
    assert long.peak_temperature_C == pytest.approx(steady.peak_temperature_C, abs=0.08)
    for source, fields in getattr(steady, "sources", {}).items():
        assert long.sources[source].junction_temperature_C == pytest.approx(
            fields.junction_temperature_C, abs=0.08
        )
    assert long.stored_W * 30 * 3600 == pytest.approx(
        steady.time_constant_s * (steady.heat_W + steady.solar_W), rel=0.01
    )
    lost = long.convection_W + long.radiation_W + long.vent_W
    assert lost + long.stored_W == pytest.approx(long.heat_W + long.solar_W, rel=1e-5)


def test_a_short_burst_is_energy_over_heat_capacity():
    plate = {"length": 50, "width": 50, "base_thickness": 1, "fin_count": 0, "material": "copper"}
    result = solve(plate, {"power": 500}, 0.5)
    assert rise(result) == pytest.approx(250 / (2.5e-6 * 8900 * 385), rel=0.01)
    assert "very_hot" not in {warning.code for warning in result.warnings}


def test_a_plastic_wall_warms_as_a_slab_does():
    """At first the inner face is that of a half-space, and one lump would be far cooler."""
    box = {"length": 900, "width": 900, "depth": 900, "wall_thickness": 3}
    model = {
        "enclosure": box,
        "time": {"duration": 20},
        "sources": {"u": {"power": 300, "on": "front"}},
    }
    flux, effusivity = 300 / 0.897**2, (0.17 * 1050 * 1400) ** 0.5
    assert rise(finwright.solve(model)) == pytest.approx(
        2 * flux * (20 / math.pi) ** 0.5 / effusivity, rel=0.1
    )


@settings(max_examples=12)
@given(st.floats(1e-3, 3e3), st.floats(1, 300), st.floats(4, 30))
def test_longer_or_stronger_is_hotter_and_no_heat_is_lost(duration, power, size):
    part = {"size": [size, size], "foster": FOSTER}
    rows = pd.DataFrame(
        {
            "time.duration": [duration, 1.2 * duration, duration],
            "sources.u.power": [power, power, 1.02 * power],
        }
    )
    table = finwright.evaluate({"heatsink": SINK, "sources": {"u": part}}, rows)
    first, longer, stronger = table[JUNCTION] - 25
    assert (longer > 0.999 * first, stronger > first) == (True, True)
    assert (table.convection_W + table.radiation_W + table.stored_W).tolist() == pytest.approx(
        table.heat_W.tolist(), rel=1e-5
    )


def test_a_row_does_not_depend_on_its_batch():
    part = {"power": 50, "package": "TO-220", "pulse": {"on": 1, "period": 3}}
    rows = pd.DataFrame(
        {"time.duration": [2, 100], "sources.u.pulse.on": [2, 1], "heatsink.length": [30, 80]}
    )
    table = finwright.evaluate({"heatsink": SINK, "sources": {"u": part}}, rows)
    assert table[JUNCTION][1] - 25 == pytest.approx(rise(solve(SINK, part, 100)), rel=1e-6)


def test_a_network_cools_as_an_exponential():
    node = {"heat_capacity": "0.2 kJ/K", "profile": [[0, 10], ["10 min", 0]], "max_temperature": 35}
    paths = {"p": {"from": "a", "to": "ambient", "kind": "resistance", "resistance": 2}}
    result = finwright.solve({"nodes": {"a": node}, "paths": paths, "time": {"duration": "20 min"}})
    top = 20 * -math.expm1(-1.5)
    assert result.nodes.a.temperature_C - 25 == pytest.approx(top, rel=1e-3)
    assert result.history["nodes.a.temperature_C"].iloc[-1] - 25 == pytest.approx(
        top * math.exp(-1.5), rel=3e-3
    )
    assert result.nodes.a.time_to_limit_s == pytest.approx(400 * math.log(2), rel=3e-3)


def test_a_burst_that_would_run_away_in_the_end_is_solved_until_then():
    part = {
        "current": 60,
        "electrical_resistance": 0.02,
        "temperature_coefficient": 0.007,
        "foster": [[3, 30]],
    }
    assert 60 < rise(solve(SINK, part, 10)) < 100
    with pytest.raises(finwright.InputError, match="thermal runaway"):
        solve(SINK, part, 1e4)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("time,power\n0,40\n1.5,5\n", "utf-8"),
        ("Load test\r\n\r\nNote;POWER [mW];Time (ms)\r\né;40000;0\r\n;5000,0;1500\r\n", "cp1252"),
        ("time_s\tpower_W\n0\t40\n1.5\t5\n", "utf-16"),
        ("t,P\nmin,kW\n0,0.04\n0.025,0.005\n", "utf-8-sig"),
    ],
)
def test_a_profile_is_read_from_a_table_beside_its_model(text, encoding, tmp_path):
    (tmp_path / "load.csv").write_bytes(text.encode(encoding))
    (tmp_path / "m.toml").write_text(
        'time.duration = 9\n[sources.u]\npackage = "TO-220"\nprofile = "load.csv"'
    )
    assert finwright.load_model(tmp_path / "m.toml").to_dict()["sources"]["u"]["profile"] == [
        [0, 40],
        [1.5, 5],
    ]


@pytest.mark.parametrize(
    "text",
    [
        "0, 40\n1.5, 5\n",
        "0,40\n1.5,5",
        "0\t40\r\n1,5\t5\r\n\r\n",
        "0;40\n1,5;5",
        " 0 s 40 W\n 1500 ms 5 W",
        "Power [kW]\tTime [ms]\n0.04\t0\n0.005\t1500\n",
    ],
)
def test_a_profile_can_be_pasted_from_a_spreadsheet(text):
    model = {"time": {"duration": 9}, "sources": {"u": {"package": "TO-220", "profile": text}}}
    assert finwright.load_model(model).to_dict()["sources"]["u"]["profile"] == [[0, 40], [1.5, 5]]


@pytest.mark.parametrize(
    ("part", "duration", "words"),
    [
        ({"power": 9, "pulse": {"on": 2, "period": 1}}, None, "longer than its period"),
        ({"power": 9, "pulse": {"on": 2}}, None, "Add a period, or .time."),
        ({"profile": [[0, 9]]}, None, "Add .time. with a duration"),
        ({"profile": [[t, 1] for t in range(5001)]}, 9, "5,001 pairs; the limit is 5,000"),
        ({"profile": [[0, 9], [5, 1], [5, 2]]}, 9, "goes from 5 to 5"),
        ({"profile": [[0, "9 s"]]}, 9, "not a unit of a power"),
        ({"profile": [0, 9]}, 9, "not a list of pairs"),
        ({"profile": "missing.csv"}, 9, "missing.csv"),
        (
            {"power": 9, "foster": FOSTER, "junction_to_case": 1},
            9,
            "both foster and junction_to_case",
        ),
    ],
)
def test_bad_input_gets_one_line(part, duration, words):
    with pytest.raises(finwright.InputError, match=words) as error:
        solve(SINK, part, duration)
    assert len(str(error.value)) < 300


def test_what_cannot_be_followed_over_time_is_refused():
    with pytest.raises(finwright.InputError, match=r"heatsink\.heat_capacity is missing"):
        solve({"rating": 5}, {"power": 9}, 9)
    trains = {
        name: {"power": 9, "pulse": {"on": 1, "period": period}}
        for name, period in (("a", 2), ("b", 3))
    }
    with pytest.raises(finwright.InputError, match="different periods"):
        finwright.solve({"heatsink": SINK, "sources": trains})


def test_the_command_says_when_and_writes_the_history(run, repo, tmp_path, monkeypatch):
    monkeypatch.setattr("finwright.reports.pictures.canvas.Picture.png", lambda _: b"")
    profile = "sources.brake.profile=[[0, 0.3 kW], [30, 5]]"
    status, out, _ = run("solve", repo / "models/burst.toml", "--set", profile, "--out", tmp_path)
    said = " ".join(out.split())
    assert status == 1
    assert "within 600 s of a cold start. A limit is reached after" in said
    assert "The air is taken to respond at once" in said
    assert pd.read_csv(tmp_path / "history.csv")["time_s"].max() == 600


def test_a_burst_needs_about_the_metal_that_holds_its_energy():
    found = finwright.design(power=200, max_temperature=125, envelope="50x50x7", duration="10 s")
    assert found.result.mass_g == pytest.approx(2000 / 100 / 0.9, rel=0.06)


@pytest.mark.parametrize("part", [{"package": "TO-220"}, {"size": [13, 9]}])
def test_a_slow_foster_pair_stores_no_more_heat_than_the_part_can(part):
    """Its last pair alone would be 20 J/K. A TO-220 weighs 2 g."""
    foster = [[0.1, 2e-4], [0.3, 2e-3], [0.5, 0.025], [0.05, 1]]
    source = part | {"power": 10, "foster": foster, "interface": 1e4}
    result = finwright.solve(
        {
            "heatsink": {"rating": 2, "heat_capacity": 200},
            "sources": {"q": source},
            "time": {"duration": 10},
        }
    )
    joules_per_kelvin = 10 * 10 / (result.sources.q.case_temperature_C - 25)
    assert 0.8 < joules_per_kelvin < (1.5 if "package" in part else 4.5)
    assert "foster_capacity" in [warning.code for warning in result.warnings]
