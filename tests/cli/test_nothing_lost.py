"""No command loses a file of the user's or its own answer, and its tables can be read again."""

import errno
import json
import subprocess
import sys
from pathlib import Path

import optuna
import pytest

from finwright.studies.batch import workers

STUDY = """model = "lamp.toml"
vary = { "heatsink.length" = [70, 90], "heatsink.fin_count" = [7, 9] }
optimize = { minimize = ["mass_g", "peak_temperature_C"] }
cases.hot = { "environment.ambient" = 35 }
"""
COMMANDS = {
    "solve": "solve lamp.toml --set heatsink.length=90",
    "sweep": "sweep study.toml",
    "optimize": "optimize study.toml",
    "batch": "batch rows.csv --model lamp.toml",
    "batch of studies": "batch rows.csv --study study.toml",
}


@pytest.fixture(autouse=True)
def _among_the_files(repo, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("finwright.reports.pictures.canvas.Picture.png", lambda _: b"")  # for speed
    monkeypatch.setattr("finwright.reports.pictures.canvas.Picture.draw", lambda _: None)
    Path("lamp.toml").write_bytes((repo / "models/led-lamp.toml").read_bytes())
    Path("study.toml").write_text(STUDY)
    Path("rows.csv").write_text("id,length [mm]\na,90\n")


def files(folder="out"):
    return {f.name: f.read_bytes() for f in Path(folder).iterdir() if f.suffix != ".sqlite"}


@pytest.mark.parametrize("name", ["solve", "sweep", "batch"])
def test_a_file_of_the_user_is_kept_under_another_name(run, name):
    Path("out").mkdir()
    Path("out/results.csv").write_text("mine")
    _, out, _ = run(*COMMANDS[name].split(), "--out", "out")
    assert ("results.kept-1.csv" in out, files()["results.kept-1.csv"]) == (True, b"mine")
    first = files()
    assert "kept" not in run(*COMMANDS[name].split(), "--out", "out")[1]
    assert files() == first


@pytest.mark.parametrize("name", ["solve", "sweep", "batch"])
@pytest.mark.parametrize("locked", ["results.xlsx", "report.html"])
def test_a_locked_file_leaves_the_last_run_whole(run, monkeypatch, name, locked):
    run(*COMMANDS[name].split(), "--out", "out")
    before, replace = files(), Path.replace

    def unless_locked(source, target):
        if Path(target).name == locked:
            raise PermissionError(errno.EACCES, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", unless_locked)
    Path("lamp.toml").write_text(
        Path("lamp.toml").read_text("utf-8").replace('"12 W"', "9"), "utf-8"
    )
    status, out, err = run(*COMMANDS[name].split(), "--out", "out", "--json")
    assert (status, f"{locked}: cannot be replaced (Permission denied)" in err) == (2, True)
    assert json.loads(out)
    assert files() == before


@pytest.mark.skipif(sys.platform == "win32", reason="needs ulimit")
def test_a_full_disk_leaves_the_last_run_whole(run):
    run("solve", "lamp.toml", "--out", "out")
    before = files()
    command = f"ulimit -f 4; '{sys.executable}' -m finwright {COMMANDS['solve']} --out out"
    done = subprocess.run(["bash", "-c", command], capture_output=True, text=True)
    assert (done.returncode, done.stdout[:6]) == (2, "Holds:")
    assert "results.xlsx: cannot be written (File too large)" in done.stderr
    assert files() == before


def test_a_folder_that_cannot_be_written_is_found_before_the_search(run, monkeypatch):
    def refuse(**_):
        raise OSError(errno.EROFS, "Read-only file system")

    open_file = Path.open
    monkeypatch.setattr(
        Path, "open", lambda path, mode: refuse() if "x" in mode else open_file(path, mode)
    )
    monkeypatch.setattr("finwright.studies.optimize.run.optimize", pytest.fail)
    status, _, err = run("optimize", "study.toml", "--out", "out")
    assert (status, "--out out: cannot be written (Read-only" in err) == (2, True)


@pytest.mark.skipif(sys.platform == "win32", reason="no such names there")
def test_a_storage_has_the_name_that_was_given(run):
    run("optimize", "study.toml", "--storage", "a?b%20#.db", "--trials", 3)
    assert not Path("a").exists()
    Path("a?b%20#.db").rename("plain.db")
    assert len(optuna.load_study(study_name="study", storage="sqlite:///plain.db").trials) == 3


@pytest.mark.parametrize("name", COMMANDS)
def test_every_table_that_is_written_can_be_the_next_input(run, name):
    run(*COMMANDS[name].split(), "--out", "out", "--units", "us")
    tables = [*Path("out").glob("*.csv"), Path("out/results.xlsx")]
    for table in tables:
        status, out, err = run("batch", table, "--model", "lamp.toml", "--json")
        assert status == 0, err
        rows = json.loads(out)["results"]
        assert 90 in [round(row["length_mm"], 6) for row in rows]
        assert not {"case", "knee", "heat_W (input)", "heat [W]"} & set(rows[0])


def test_the_results_of_a_network_can_be_the_next_input(run, repo):
    model = repo / "models/regulator.toml"
    _, out, _ = run("solve", model, "--out", "out", "--json")
    [row] = json.loads(run("batch", "out/results.csv", "--model", model, "--json")[1])["results"]
    assert row["peak_temperature_C"] == pytest.approx(json.loads(out)["peak_temperature_C"])


def test_results_are_utf_8_without_a_mark(run):
    Path("rows.csv").write_text("Größe,length\nÄ,90\n", "utf-8-sig")
    run("batch", "rows.csv", "--model", "lamp.toml")
    assert Path("out/rows/results.csv").read_bytes().startswith("Größe,".encode())


def test_windows_gets_no_more_processes_than_it_allows(monkeypatch):
    told = []
    monkeypatch.setattr(workers, "_processes", lambda jobs: jobs)
    monkeypatch.setattr(workers.sys, "platform", "win32")
    assert workers.workers(100, None, told.append) == 61
    assert "61" in told[0]
