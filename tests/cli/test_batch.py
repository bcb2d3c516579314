import csv
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import finwright
from finwright.cli.main import main
from finwright.studies.batch import jobs
from finwright.studies.batch.checkpoint import open_checkpoint

RESULTS = Path("out/table/results.csv")
CHECKPOINT = RESULTS.with_name("checkpoint.sqlite")
SOLVE = ("--model", "models/led-lamp.toml")
CUT = ("--study", "studies/shortest-cut.toml")
FOUR_ROWS = "id,Power (W)\n1,5\n2,6\n3,7\n4,8\n"


@pytest.fixture(autouse=True)
def _project(repo, tmp_path, monkeypatch):
    for name in ("models/led-lamp.toml", "studies/shortest-cut.toml"):
        (tmp_path / name).parent.mkdir()
        shutil.copy(repo / name, tmp_path / name)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    def run(table, *flags):
        Path("table.csv").write_text(table, "utf-8")
        with pytest.raises(SystemExit) as stop:
            main(["batch", "table.csv", *flags])
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def solved(monkeypatch):
    """The powers solved, a row at a time. Ctrl-C comes on the first try of the third row."""
    powers, solve = [], jobs.Solving.run

    def run(self, columns, size):
        powers.append(columns["sources.led.power"][0])
        if len(powers) == 3:
            raise KeyboardInterrupt
        return solve(self, columns, size)

    monkeypatch.setattr(jobs.Solving, "rows_at_once", 1)
    monkeypatch.setattr(jobs.Solving, "run", run)
    return powers


def results(path=RESULTS):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def edit(name, old, new):
    Path(name).write_text(Path(name).read_text("utf-8").replace(old, new), "utf-8")


def test_each_row_is_what_solve_gives(run):
    status, out, err = run("id,Length (in),Ambient,mass_g\n007,4,-5,=1+1\n008,,,\n", *SOLVE)
    assert (status, err) == (0, "")
    assert "Length (in) sets heatsink.length" in " ".join(out.split())
    assert max(map(len, out.splitlines())) <= 80
    first, second = results()
    assert list(first.items())[:4] == [
        ("id", "007"), ("Length (in)", "4"), ("Ambient", "-5"), ("mass_g (input)", "'=1+1"),
    ]  # fmt: skip
    assert list(first)[-3:] == ["feasible", "warnings", "error"]
    assert first["fin_count"] == "9"
    lamp = finwright.load_model(SOLVE[1])
    changed = lamp.with_values({"heatsink.length": 101.6, "environment.ambient": -5})
    for row, model in ((first, changed), (second, lamp)):
        expected = finwright.solve(model).peak_temperature_C
        assert float(row["peak_temperature_C"]) == pytest.approx(expected, rel=1e-10)


def test_bad_rows_get_their_line_and_the_others_go_on(run):
    table = 'Lamps\nid,length,fin_count\n\na,80,90\nb,"1,234",\nc,80,8\nd,-1,\ne,80,8,5\n'
    status, out, err = run(table, *SOLVE, "--json")
    answer = json.loads(out)
    assert (status, err, answer["rows"], answer["failed_rows"]) == (1, "", 5, 4)
    errors = [row["error"] for row in results()]
    assert [error[:7] for error in errors] == ["line 4:", "line 5:", "", "line 7:", "line 8:"]
    assert [row["error"] or "" for row in answer["results"]] == errors
    assert [row["fin_count"] for row in answer["results"]] == [None, None, 8, None, None]


def test_a_row_over_its_limit_is_no_error_but_sets_the_status(run):
    assert run("power\n5\n50\n", *SOLVE)[0] == 1
    assert [(row["feasible"], row["error"]) for row in results()] == [("True", ""), ("False", "")]


def test_a_table_of_unreadable_rows_still_gives_a_file(run):
    assert run("power\nmuch\n", *SOLVE)[0] == 1
    assert "line 2: sources.led.power = 'much'" in results()[0]["error"]


@pytest.mark.parametrize(
    ("table", "flags", "message"),
    [
        ("id,heatsink.lenght\n1,2", SOLVE, "Did you mean heatsink.length"),
        (FOUR_ROWS, (), "give --model"),
        (FOUR_ROWS, (*SOLVE, *CUT), "give --model"),
        (FOUR_ROWS, (*SOLVE, "--sheet", "A"), "not a workbook"),
        (FOUR_ROWS, (*SOLVE, "--out", "table.csv"), "a file is in"),
        (FOUR_ROWS, (*SOLVE, "--jobs", "2", "--scheduler", "127.0.0.1:1"), "number of jobs"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(run, table, flags, message):
    status, out, err = run(table, *flags)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert not Path("out").exists()


def test_a_model_may_leave_a_key_to_the_table_but_not_lack_it(run):
    edit(SOLVE[1], 'length = "80 mm"', "")
    status, _, err = run(FOUR_ROWS, *SOLVE)
    assert (status, "led-lamp.toml: heatsink.length is missing" in err) == (2, True)
    assert run("id,length\n" + "a,\n" * 30 + "b,90", *SOLVE)[0] == 1
    assert results()[-1]["feasible"] == "True"


def test_an_input_is_never_overwritten(run):
    RESULTS.parent.mkdir(parents=True)
    RESULTS.symlink_to(Path("table.csv").absolute())
    status, _, err = run(FOUR_ROWS, *SOLVE)
    assert (status, Path("table.csv").read_text()) == (2, FOUR_ROWS)
    assert "never overwritten" in err


def test_ctrl_c_keeps_what_is_done(run, solved):
    partial = RESULTS.with_name("results.partial.csv")
    assert run(FOUR_ROWS, *SOLVE)[0] == 130
    assert ([row["id"] for row in results(partial)], RESULTS.exists()) == (["1", "2"], False)
    edit(SOLVE[1], "[heatsink]", "[heatsink]  # only a comment")
    status, _, err = run(FOUR_ROWS.replace(",", ";"), *SOLVE)
    assert (status, solved, partial.exists()) == (0, [5, 6, 7, 7, 8], False)
    assert "2 of 4 rows are already done" in err
    assert [row["heat_W"] for row in results()] == ["5", "6", "7", "8"]


@pytest.mark.parametrize("changed", ["the table", "the model"])
def test_an_unfinished_batch_is_not_mixed_with_other_inputs(run, solved, changed):
    run(FOUR_ROWS, *SOLVE)
    table = FOUR_ROWS.replace("1,5", "1,4") if changed == "the table" else FOUR_ROWS
    if changed == "the model":
        edit(SOLVE[1], "35 C", "30 C")
    status, _, err = run(table, *SOLVE)
    assert (status, len(solved)) == (2, 3)
    assert f"but {changed} changed" in err
    assert (run(table, *SOLVE, "--restart")[0], len(solved)) == (0, 7)


def test_an_unfinished_batch_goes_on_after_an_upgrade(run, solved, monkeypatch):
    run(FOUR_ROWS, *SOLVE)
    monkeypatch.setattr("finwright.studies.batch.run.version", lambda _: "99")
    status, _, err = run(FOUR_ROWS, *SOLVE)
    assert (status, len(solved), len(results())) == (0, 5, 4)
    assert "Another version of finwright ran them" in err


def test_a_finished_batch_runs_again_when_its_study_changes(run):
    run("power\n8\n", *CUT)
    edit(CUT[1], ">= 20", ">= 30")
    status, _, err = run("power\n8\n", *CUT)
    assert (status, "the study changed" in err) == (0, True)
    assert float(results()[0]["sources.led.margin_K"]) >= 30


def test_a_second_run_in_the_same_folder_is_refused(run):
    with open_checkpoint(CHECKPOINT):
        status, _, err = run(FOUR_ROWS, *SOLVE, "--restart")
    assert (status, "another batch is running" in err) == (2, True)
    assert run(FOUR_ROWS, *SOLVE)[0] == 0


def test_a_checkpoint_of_format_1_still_opens():
    CHECKPOINT.parent.mkdir(parents=True)
    with closing(sqlite3.connect(CHECKPOINT)) as database:
        database.executescript(Path(__file__).with_name("checkpoint-1.sql").read_text())
    with open_checkpoint(CHECKPOINT) as checkpoint:
        assert (checkpoint.size(), sorted(checkpoint.rows_done())) == (4, [0, 1, 3])
        assert checkpoint.changed({"the table": "1f", "finwright's version": "9"}) == [
            "finwright's version"
        ]
        table = pd.concat(checkpoint.blocks())
    np.testing.assert_equal(table["heat_W"].to_dict(), {0: 5.0, 1: np.nan, 3: 8.0})
    assert table["mass_g"][[0, 3]].tolist() == [1.5, 2.0]
    assert (table["error"][1], table["feasible"].tolist()) == ("too many fins", [True, False, True])


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ("PRAGMA user_version = 2", "Upgrade finwright"),
        ("PRAGMA application_id = 0", "not a checkpoint"),
        (None, "damaged"),
    ],
)
def test_a_strange_checkpoint_is_named_and_left_alone(run, damage, message):
    run(FOUR_ROWS, *SOLVE)
    if damage:
        with closing(sqlite3.connect(CHECKPOINT)) as database:
            database.execute(damage)
    else:
        CHECKPOINT.write_text("my notes " * 100)
    before = CHECKPOINT.read_bytes()
    status, _, err = run(FOUR_ROWS, *SOLVE)
    assert (status, message in err, CHECKPOINT.read_bytes()) == (2, True, before)


def test_the_shortest_cuts_are_those_of_a_brute_force_search(run, repo):
    table = repo / "studies" / "profiles.csv"
    assert run(table.read_text(), *CUT)[0] == 0
    profiles = pd.read_csv(table)
    every_cut = profiles.merge(pd.DataFrame({"heatsink.length": range(20, 301)}), how="cross")
    solved = finwright.evaluate(SOLVE[1], every_cut)
    shortest = solved[solved["sources.led.margin_K"] >= 20].groupby("profile")["heatsink.length"]
    assert {row["profile"]: int(row["heatsink.length"]) for row in results()} == dict(
        shortest.min()
    )


def test_rows_of_a_study_that_fail_or_cannot_be_met(run):
    edit(CUT[1], "[optimize]", '[cases.hot]\n"environment.ambient" = 45\n[optimize]')
    status, _, _ = run("fin_count,power,ambient\n90,,\n,500,\n,,20\n,8,\n", *CUT)
    rows = results()
    assert (status, [row["feasible"] for row in rows]) == (1, ["False", "False", "False", "True"])
    assert "line 2: no design" in rows[0]["error"]
    assert (rows[1]["heatsink.length"], rows[1]["error"]) == ("300", "")
    assert "environment.ambient has no effect" in rows[2]["error"]
    assert list(rows[3].items())[-4] == ("case", "hot")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("margin_K", "margn_K", "Did you mean"), ("minimize", "# minimize", "no objective")],
)
def test_a_fault_of_the_study_is_told_once(run, old, new, message):
    edit(CUT[1], old, new)
    status, _, err = run(FOUR_ROWS, *CUT)
    assert (status, message in err) == (2, True)
