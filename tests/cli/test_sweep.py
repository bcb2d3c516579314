import json

import pandas as pd
import pytest

from finwright.cli.main import main


@pytest.fixture
def run(repo, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(body, *flags):
        model = json.dumps(str(repo / "models" / "led-lamp.toml"))
        (tmp_path / "study.toml").write_text(f"model = {model}\n[vary]\n{body}")
        with pytest.raises(SystemExit) as stop:
            main(["sweep", "study.toml", *flags])
        return stop.value.code, *capsys.readouterr()

    return run


def test_json_and_csv_hold_the_same_rows(run):
    body = 'heatsink.fin_count = [9, 6]\n[optimize]\nminimize = "mass_g"'
    status, out, err = run(body, "--json", "--out", "grid")
    answer = json.loads(out)
    assert (status, err, answer["rows"], answer["feasible_rows"]) == (0, "", 2, 2)
    assert answer["best"]["mass_g"] == answer["results"][1]
    table = pd.read_csv(answer["results_csv"])
    assert list(table) == list(answer["results"][0])
    assert table.mass_g.tolist() == pytest.approx([row["mass_g"] for row in answer["results"]])


def test_without_out_it_prints_and_writes_nothing(run, tmp_path):
    body = "heatsink.length = { min = 60, max = 160 }\nheatsink.fin_count = { min = 5, max = 12 }"
    status, out, _ = run(body, "--units", "us")
    assert (status, [path.name for path in tmp_path.iterdir()]) == (0, ["study.toml"])
    assert "88 designs" in out
    assert "°F" in out
    assert max(map(len, out.splitlines())) <= 80


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        ("sources.led.power = [5, 50]", 0, "1 feasible, 1 over a limit"),
        ("sources.led.power = [50, 60]", 1, "sources.led.max_temperature  2 designs"),
        ("heatsink.fin_count = [9, 90]", 1, "fins 1.5 mm thick take 135 mm"),
        ("heatsink.length = { min = 50, max = 99, steps = 6e7 }", 2, "60,000,000 designs"),
    ],
)
def test_exit_status(run, body, status, message):
    found, out, err = run(body)
    assert (found, message in out + err) == (status, True)
