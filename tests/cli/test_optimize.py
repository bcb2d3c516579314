import json
import signal
import subprocess
import sys
import time
import tomllib

import optuna
import pytest
import tomli_w
from optuna.storages.journal import JournalFileBackend, JournalStorage

from finwright.cli.main import main


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as stopped:
        main([str(argument) for argument in arguments])
    return stopped.value.code, *capsys.readouterr()


@pytest.fixture
def starter(capsys, tmp_path):
    for kind in ("heatsink", "study"):
        (tmp_path / f"{kind}.toml").write_text(run(capsys, "new", kind)[1])
    return tmp_path / "study.toml"


@pytest.fixture
def cage(repo):
    return repo / "studies/card-spacing.toml"


def test_the_starters_work_together(capsys, starter):
    status, out, _ = run(capsys, "optimize", starter, "--trials", 2000)
    assert status == 0
    assert "peak_temperature_C <= 90 C" in out.partition("Active limit")[2]
    assert max(map(len, out.splitlines())) <= 80


def test_no_design_gives_status_1_and_the_conflict(capsys, cage, tmp_path):
    study = tomllib.loads(cage.read_text("utf-8"))
    study["model"] = str(cage.parent / study["model"])
    study["optimize"]["constraints"].append("heat_W >= 1 kW")
    (tmp_path / "study.toml").write_text(tomli_w.dumps(study), "utf-8")
    status, out, _ = run(capsys, "optimize", tmp_path / "study.toml")
    assert status == 1
    assert "heat_W >= 1 kW" in out.partition("Conflicting limit")[2]


@pytest.mark.parametrize(
    "flags", ["--engine tpe", "--trials 0", "--seed x", "--engine scipy --storage trials.log"]
)
def test_a_bad_flag_gets_one_line(capsys, cage, flags):
    status, out, err = run(capsys, "optimize", cage, *flags.split())
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_a_storage_refuses_a_changed_model(capsys, starter, tmp_path):
    command = ("optimize", starter, "--storage", tmp_path / "trials.log", "--trials", 5)
    assert run(capsys, *command)[0] != 2
    model = tmp_path / "heatsink.toml"
    model.write_text(model.read_text().replace('"18 W"', '"19 W"'))
    status, _, err = run(capsys, *command)
    assert status == 2
    assert "inputs have changed" in err


def stopped_midway(command, journal, how):
    """Runs until the journal holds some trials, then sends the signal."""
    arguments = [sys.executable, "-m", "finwright", *map(str, command)]
    with subprocess.Popen(
        arguments,
        stdout=subprocess.PIPE,
        # A test run in the background would otherwise pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        while not journal.exists() or journal.read_bytes().count(b"\n") < 30:
            assert process.poll() is None
            time.sleep(0.005)
        process.send_signal(how)
        out = process.communicate()[0]
    return process.returncode, out


def stored_trials(journal):
    storage = JournalStorage(JournalFileBackend(str(journal)))
    return optuna.load_study(study_name="card-spacing", storage=storage).trials


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_killed_study_ends_complete(capsys, cage, tmp_path):
    journal = tmp_path / "trials.log"
    command = ("optimize", cage, "--storage", journal, "--trials", 400, "--json")
    assert stopped_midway(command, journal, signal.SIGKILL)[0] == -signal.SIGKILL
    before = stored_trials(journal)
    status, out, _ = run(capsys, *command)
    after = stored_trials(journal)
    assert 0 < len(before) < len(after) == 400
    assert after[: len(before)] == before
    assert all(trial.state.is_finished() for trial in after)
    feasible = [t.value for t in after if t.values and max(t.constraints.values()) <= 0]
    assert (status, json.loads(out)["result"]["heat_W"]) == (0, pytest.approx(max(feasible)))


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_prints_the_best_so_far(cage, tmp_path):
    journal = tmp_path / "trials.log"
    command = ("optimize", cage, "--storage", journal, "--trials", 100_000, "--json")
    status, out = stopped_midway(command, journal, signal.SIGINT)
    answer = json.loads(out)
    assert (status, answer["interrupted"]) == (130, True)
    assert answer["result"]["count"] == answer["variables"]["boards.count"]
