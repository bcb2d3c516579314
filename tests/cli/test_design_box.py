"""`design --box`. Each option is solved again from its variables alone."""

import json

import pytest

import finwright

ASK = ["design", "--power", "6", "--max-temperature", "85", "--box", "120x80x40"]


def solved(variables):
    tables = {}
    for path, value in variables.items():
        *above, key = path.split(".")
        table = tables
        for name in above:
            table = table.setdefault(name, {})
        table[key] = value
    return finwright.solve(tables)


def test_the_answer_is_the_first_option_that_holds_and_each_fits_the_space(run, tmp_path):
    status, out, _ = run(*ASK, "--mounting", "feet", "--json", "--out", tmp_path)
    found = json.loads(out)
    options = {option["name"]: option for option in found["options"]}
    assert (status, len(options)) == (0, 7)
    assert (options["plastic"]["holds"], options["vented plastic"]["holds"]) == (False, True)
    assert found["variables"] == options["vented plastic"]["variables"]
    for option in options.values():
        result = solved(option["variables"])
        assert option["holds"] == (result.verdict == "holds")
        assert option["mass_g"] == pytest.approx(result.mass_g)
        junction = result.sources.source.junction_temperature_C
        assert option["junction_temperature_C"] == pytest.approx(junction, abs=0.01)
        assert result.volume_cm3 <= 12 * 8 * 4 + 1e-6
    assert finwright.solve(tmp_path / "best.toml").verdict == "holds"


def test_a_space_that_is_too_small_says_what_would_work():
    asked = {"max_temperature": 85, "sealed": True, "touch": 55, "mounting": "wall"}
    found = finwright.design(power=9, box="60x40x20", **asked)
    assert (found.feasible, found.reason) == (False, "envelope")
    assert not any("vent" in path for option in found.options for path in option["variables"])
    less = finwright.design(power=found.max_power_W, box="60x40x20", **asked)
    assert max(wall.hottest_temperature_C for wall in less.result.walls.values()) < 55
    assert less.feasible
    assert finwright.design(power=9, box=found.needed_envelope_mm, **asked).feasible


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ([*ASK, "--envelope", "50x50x20"], "--envelope is for a sink"),
        ([*ASK[:-1], "6x4x2"], "6x4x2in"),
        ([*ASK, "--junction-to-board", "5"], "is for one part"),
        ([*ASK, "--source-size", "200"], "overhangs"),
        ([*ASK[:-2], "--sealed"], "--sealed is for a box"),
    ],
)
def test_flags_that_do_not_go_together_get_one_message(run, flags, words):
    status, _, err = run(*flags)
    assert (status, err.count("\n"), words in err) == (2, 1, True)
