import json
import math

import numpy as np
import pandas as pd
import pytest

import finwright
from finwright.cli.main import main

MAIN = "--power 20 --ambient 35 --max-temperature 85"


@pytest.fixture
def run(capsys):
    def run(flags):
        with pytest.raises(SystemExit) as stopped:
            main(["design", *flags.split()])
        out, err = capsys.readouterr()
        return stopped.value.code, " ".join(out.split()), err

    return run


@pytest.fixture
def answer(run):
    return lambda flags: json.loads(run(f"{flags} --json")[1])


def lightest_on_the_grid(model, envelope, ceiling):
    """The lightest extrusion under `ceiling` grams that holds, by trying every length too."""
    lightest = math.inf
    for fin, base in [(1.5, 3), (1.5, 3.5), (1.5, 4), (1.6, 3.5), (1.7, 3.5), (1.8, 4), (2, 4)]:
        length, width, height, count = (
            axis.ravel()
            for axis in np.meshgrid(
                np.arange(20, envelope[0] + 1.0),
                np.arange(6, envelope[1] + 1.0),
                np.arange(0.5, envelope[2] - base + 0.1, 0.5),
                np.arange(2, envelope[1] // 4.5 + 2),
            )
        )
        gap = (width - count * fin) / (count - 1)
        mass = 2.7e-3 * length * (width * base + count * fin * height)
        # A sink far lighter than one that fails has a longer twin among these.
        keep = (gap >= 3) & (height <= 8 * gap) & (mass < ceiling)
        keep &= (mass * (length + 2) / length >= ceiling) | (length == envelope[0])
        sizes = {"length": length, "width": width, "fin_height": height, "fin_count": count}
        designs = pd.DataFrame({f"heatsink.{name}": values[keep] for name, values in sizes.items()})
        designs["heatsink.fin_thickness"], designs["heatsink.base_thickness"] = fin, base
        table = finwright.evaluate(model, designs)
        lightest = min([lightest, *table["mass_g"][table["feasible"]]])
    return lightest


@pytest.mark.parametrize(
    ("power", "limit", "envelope", "orientation", "source"),
    [
        (20, 85, (120, 100, 40), "vertical", {}),
        (6, 80, (170, 60, 50), "horizontal_down", {}),
        (9, 95, (70, 50, 25), "horizontal_up", {"package": "TO-220"}),
    ],
)
def test_no_sink_on_the_grid_is_lighter(answer, power, limit, envelope, orientation, source):
    found = answer(
        f"--power {power} --ambient 35 --max-temperature {limit} --orientation {orientation} "
        f"--envelope {'x'.join(map(str, envelope))} "
        + " ".join(f"--{flag} {value}" for flag, value in source.items())
    )
    model = finwright.load_model(
        {
            "environment": {"ambient": 35},
            "heatsink": {path.split(".")[1]: value for path, value in found["variables"].items()},
            "sources": {"a": {"power": power, "max_temperature": limit, **source}},
        }
    )
    result = finwright.solve(model)
    assert result.feasible
    assert result.mass_g == found["result"]["mass_g"]
    assert lightest_on_the_grid(model, envelope, 1.0001 * result.mass_g) == pytest.approx(
        result.mass_g, rel=0.005
    )


def test_it_answers_like_a_colleague(run):
    status, out, _ = run(f"{MAIN} --envelope 120x100x40")
    assert status == 0
    for said in (
        "K/W", "ambient 35.0 °C → base", "% convection", "the envelope's height", "whole back",
        "20 × 20 mm would run", "likely error", "marginal", "swap length and width",
    ):  # fmt: skip
        assert said in out


def test_the_suggested_margin_makes_it_safe(answer):
    first = answer(f"{MAIN} --envelope 120x100x40")
    second = answer(f"{MAIN} --envelope 120x100x40 --margin {first['safe_margin_K']}K")
    assert first["marginal"]
    assert not second["marginal"]
    assert second["result"]["sources"]["source"]["margin_K"] >= first["safe_margin_K"]


@pytest.mark.parametrize(
    ("process", "holds"),
    [
        ("extrusion", lambda r: r.fin >= 1.5 and r.height <= 8 * r.gap and r.base >= 2 * r.fin),
        ("fine-extrusion", lambda r: 0.8 <= r.fin < 1.5 and r.height <= 18 * r.gap),
        ("skived", lambda r: 0.2 <= r.fin <= 0.5),
        ("machined", lambda r: r.fin >= 0.8 and r.height <= 4 * r.gap + 1e-9),
        ("die-cast", lambda r: r.tip >= 1.5 and r.fin - r.tip >= 2 * r.height * 0.0349),
    ],
)
def test_each_process_keeps_its_limits_on_a_drawings_steps(answer, process, holds):
    result = answer(f"{MAIN} --envelope 4x4x1.5in --process {process}")["result"]
    names = {"fin": "fin_thickness", "tip": "fin_tip_thickness", "height": "fin_height"}
    names |= {"gap": "fin_spacing", "base": "base_thickness", "length": "length", "width": "width"}
    sink = pd.Series({short: round(result[f"{name}_mm"], 9) for short, name in names.items()})
    assert holds(sink)
    assert max(sink.length, sink.width) <= 101.6
    assert sink.height + sink.base <= 38.1
    steps = sink[["length", "width", "height", "base", "fin"]] / [1, 1, 0.5, 0.5, 0.1]
    assert steps.to_numpy() == pytest.approx(steps.round().to_numpy())


def test_each_goal_wins_at_its_own_figure(answer):
    figures = {"mass": "mass_g", "volume": "volume_cm3", "temperature": "peak_temperature_C"}
    results = {g: answer(f"{MAIN} --envelope 100x100x40 --minimize {g}")["result"] for g in figures}
    for goal, field in figures.items():
        assert results[goal][field] == min(result[field] for result in results.values())


def test_a_junction_path_that_no_sink_can_help(run, answer):
    flags = "--power 50 --ambient 50 --max-temperature 125 --envelope 200x200x80"
    flags += " --junction-to-case 4 --interface 0.9C/W"
    status, out, _ = run(flags)
    assert status == 1
    assert "junction path of 4.9 K/W" in out
    assert "15.3 W" in out
    found = answer(flags)
    assert (found["reason"], found["max_power_W"]) == ("junction", pytest.approx(75 / 4.9))


@pytest.mark.parametrize("limit", ["35", "95F", "20", "38 --margin 3K"])
def test_a_limit_at_or_below_ambient(answer, limit):
    found = answer(f"--power 5 --ambient 35 --envelope 99x99x40 --max-temperature {limit}")
    assert (found["feasible"], found["reason"], found["max_power_W"]) == (False, "ambient", 0)


def test_an_envelope_too_small_says_what_would_work(answer):
    found = answer(f"{MAIN} --envelope 50x50x20")
    assert found["reason"] == "envelope"
    assert found["result"]["peak_temperature_C"] > 85
    at_power = "--ambient 35 --max-temperature 85 --envelope 50x50x20 --power"
    assert answer(f"{at_power} {0.999 * found['max_power_W']}")["feasible"]
    assert not answer(f"{at_power} {1.01 * found['max_power_W']}")["feasible"]
    needed = np.array(found["needed_envelope_mm"])
    assert answer(f"{MAIN} --envelope {'x'.join(map(str, needed))}")["feasible"]
    assert not answer(f"{MAIN} --envelope {'x'.join(map(str, 0.93 * needed))}")["feasible"]


def test_an_envelope_in_which_nothing_can_be_made(run):
    status, out, _ = run("--power 1 --max-temperature 85 --envelope 10x30x10")
    assert status == 1
    assert "a length of 20 mm" in out


def test_a_bare_plate_is_said_to_be_enough(run):
    assert "A bare plate is enough" in run("--power 1 --max-temperature 85 --envelope 90x90x20")[1]


@pytest.mark.parametrize(
    ("flags", "says"),
    [
        ("--envelope 120x100", "--envelope = '120x100': needs 3 values"),
        ("--envelope 0.12x0.1x0.04", "did you mean metres"),
        ("--envelope 99x99x40 --power -3", "--power = '-3'"),
        ("--envelope 99x99x40 --power nan", "not a number"),
        ("--envelope 99x99x40 --ambient 308", "did you mean kelvin"),
        ("--envelope 99x99x40 --process extrusoin", "Did you mean extrusion"),
        ("--envelope 99x99x40 --source-size 12,5", "one size, or two?"),
        ("--envelope 99x99x40 --interface grease", "--source-size or --package"),
    ],
)
def test_a_bad_flag_gets_one_line(run, flags, says):
    status, out, err = run(f"{MAIN} {flags}")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert says in err
