"""Real processes, really killed. Each batch must end with the file of an undisturbed run."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import psutil
import pytest

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals"),
]

ROWS = 40
RESULTS = Path("out/table/results.csv")
CHECKPOINT = RESULTS.with_name("checkpoint.sqlite")
EMPTY_CHECKPOINT = 3 * 4096  # bytes; it grows by a page for every few rows


@pytest.fixture(scope="module")
def command(repo, tmp_path_factory):
    table = tmp_path_factory.mktemp("input") / "table.csv"
    table.write_text("id,power\n" + "".join(f"{n:03},{5 + n / 10}\n" for n in range(ROWS)))
    study = repo / "studies" / "shortest-cut.toml"
    return [sys.executable, "-m", "finwright", "batch", str(table), "--study", str(study)]


@pytest.fixture(scope="module")
def undisturbed(command, tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    text = (folder / RESULTS).read_text()
    assert [line[:3] for line in text.splitlines()[1:]] == [f"{n:03}" for n in range(ROWS)]
    return text


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def wait_until(holds):
    deadline = time.monotonic() + 180
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@contextmanager
def under_way(command):
    """The batch's process, once it has stored some more rows."""
    before = CHECKPOINT.stat().st_size if CHECKPOINT.exists() else EMPTY_CHECKPOINT
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # A shell starts background jobs with Ctrl-C ignored, and their children inherit that.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL) if os.name == "posix" else None
    with subprocess.Popen(command, start_new_session=True, preexec_fn=listen, **pipes) as process:
        try:
            wait_until(
                lambda: (
                    process.poll() is not None
                    or (CHECKPOINT.exists() and CHECKPOINT.stat().st_size > before + 4096)
                )
            )
            assert process.poll() is None, process.communicate()
            yield process
        finally:
            process.kill()


def finish(command):
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert 0 < int(run.stderr.split()[0]) < ROWS, run.stderr  # "12 of 40 rows are already done"
    return RESULTS.read_text()


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def test_a_killed_batch_goes_on_and_leaves_no_workers(command, undisturbed):
    with under_way([*command, "--jobs", "2"]) as process:
        workers = psutil.Process(process.pid).children()
        process.kill()
    assert len(workers) >= 2
    wait_until(lambda: all(map(is_gone, workers)))
    with under_way(command) as process:
        process.kill()
    assert not RESULTS.exists()
    assert finish(command) == undisturbed


def test_ctrl_c_reaches_every_process_and_loses_nothing(command, undisturbed):
    with under_way([*command, "--jobs", "2"]) as process:
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate()
    assert (process.returncode, err) == (130, "")
    assert "Run the same command" in out
    kept = RESULTS.with_name("results.partial.csv").read_text().splitlines()
    assert set(kept) < set(undisturbed.splitlines())
    assert finish(command) == undisturbed


def test_a_killed_local_worker_is_reported(command):
    with under_way([*command, "--jobs", "2"]) as process:
        children = psutil.Process(process.pid).children()
        next(child for child in children if "spawn_main" in str(child.cmdline())).kill()
        _, err = process.communicate()
    assert (process.returncode, err.count("\n")) == (2, 1)
    assert "run the same command again" in err


def test_a_batch_outlives_a_killed_dask_worker(command, undisturbed):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            host="127.0.0.1",
            dashboard_address=None,
            processes=True,
            n_workers=2,
            threads_per_worker=1,
        ) as cluster,
        under_way([*command, "--scheduler", cluster.scheduler_address]) as process,
    ):
        nannies = {nanny.worker_address: nanny for nanny in cluster.workers.values()}
        busiest = max(cluster.scheduler.workers.values(), key=lambda w: len(w.processing))
        assert busiest.processing
        os.kill(nannies[busiest.address].pid, signal.SIGKILL)
        _, err = process.communicate()
    assert (process.returncode, err) == (0, "")
    assert RESULTS.read_text() == undisturbed


def test_the_loss_of_the_last_dask_worker_is_told(monkeypatch):
    distributed = pytest.importorskip("distributed")
    from finwright.studies.batch import workers

    monkeypatch.setattr(workers, "_LOOK_FOR_WORKERS_S", 0.05)
    local = {"host": "127.0.0.1", "dashboard_address": None, "processes": True}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster:
        told = []

        def tell(message):
            told.append(message)
            raise KeyboardInterrupt

        with workers.workers(1, cluster.scheduler_address, tell) as run:
            cluster.sync(cluster.workers[0].close)
            with pytest.raises(KeyboardInterrupt):
                next(run([int]))
    assert "No worker is left" in told[0]


def test_an_address_without_a_scheduler_is_an_input_error(monkeypatch):
    pytest.importorskip("distributed")
    from finwright import InputError
    from finwright.studies.batch import workers

    monkeypatch.setattr(workers, "_CONNECT_S", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with (
            pytest.raises(InputError, match="no Dask scheduler answers"),
            workers.workers(1, address, print),
        ):
            pass
