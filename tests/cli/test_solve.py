import json
import os
import subprocess
import sys

import pytest

from finwright.cli.main import main


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as stopped:
        main([str(argument) for argument in arguments])
    return stopped.value.code, *capsys.readouterr()


def test_set_changes_keys_and_the_status_tells_a_broken_limit(capsys, repo):
    lamp = repo / "models/led-lamp.toml"
    assert run(capsys, "solve", lamp)[0] == 0
    settings = ("sources.led.power=60 W", 'heatsink.length=4"', 'sources.led.size=["1 cm", "2 cm"]')
    status, out, _ = run(capsys, "solve", lamp, "--json", *(f"--set={s}" for s in settings))
    result = json.loads(out)
    assert (status, result["heat_W"], result["length_mm"]) == (1, 60, pytest.approx(101.6))
    assert result["sources"]["led"]["width_mm"] == 20


@pytest.mark.parametrize("size", ['[1", 0.5"]', '1"x0.5"', '"1 x 0.5 in"', '["1 in","0.5 in"]'])
def test_set_tells_inch_marks_from_quotes(capsys, repo, size):
    setting = f"--set=sources.led.size={size}"
    _, out, _ = run(capsys, "solve", repo / "models/led-lamp.toml", "--json", setting)
    led = json.loads(out)["sources"]["led"]
    assert (led["length_mm"], led["width_mm"]) == (25.4, 12.7)


@pytest.mark.parametrize("setting", ["heatsink.lenght=5", "heatsink.length", "heatsink=5", "=5"])
def test_a_bad_setting_gets_one_line(capsys, repo, setting):
    status, out, err = run(capsys, "solve", repo / "models/led-lamp.toml", "--set", setting)
    assert (status, out, err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize("kind", ["heatsink", "boards", "enclosure", "network"])
def test_each_starter_solves(capsys, tmp_path, kind):
    (tmp_path / "new.toml").write_text(run(capsys, "new", kind)[1])
    status, out, _ = run(capsys, "solve", tmp_path / "new.toml", "--json")
    assert (status, json.loads(out)["kind"]) == (0, kind)


def test_new_lists_the_examples_and_prints_each_as_it_is(capsys, repo):
    listed = run(capsys, "new")[1]
    for path in (repo / "models").glob("*.toml"):
        assert f"  {path.stem} " in listed
        assert run(capsys, "new", path.stem)[1] == path.read_text("ascii")
    status, _, err = run(capsys, "new", "amplifer")
    assert status == 2
    assert "amplifier" in err
    assert "finwright new burst > burst.toml" in run(capsys, "solve", "no-clone/burst.toml")[2]


def test_output_fits_80_columns_of_an_ascii_terminal(repo):
    command = [sys.executable, "-m", "finwright", "solve", repo / "models/amplifier.toml"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    out = subprocess.run(command, env=environment, capture_output=True, check=True).stdout
    assert max(map(len, out.decode("ascii").splitlines())) <= 80
    assert b"?" not in out


def test_help_loads_no_heavy_library():
    heavy = "{'pandas', 'scipy', 'pint', 'matplotlib', 'optuna'}"
    code = f"import sys, finwright.cli.main; print({heavy} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@pytest.mark.parametrize(
    ("setting", "remarked"),
    [
        ("environment.ambient=40", True),
        ("environment.ambient=95F", False),
        ("sources.led.power=5", False),
    ],
)
def test_us_units_do_not_pass_for_a_way_to_read_numbers(capsys, repo, setting, remarked):
    lamp = repo / "models/led-lamp.toml"
    _, _, err = run(capsys, "solve", lamp, "--units", "us", "--set", setting)
    assert ("bare numbers are in mm" in err) == remarked


def test_a_closed_pipe_is_not_a_broken_limit():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([sys.executable, "-m", "finwright", "schema"], stdout=writing)
    os.close(writing)
    assert done.returncode == 141
