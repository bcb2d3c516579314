"""Where a batch's tasks run: in this process, in local processes, or on a Dask cluster."""

import logging
import multiprocessing
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from importlib.metadata import version
from itertools import islice
from typing import Any

from finwright.inputs.errors import InputError
from finwright.studies.processes import process_pool

Task = Callable[[], Any]
Runner = Callable[[Iterable[Task]], Iterator[Any]]  # gives each task's result as it ends

_MOST_ON_WINDOWS = 61
_CONNECT_S = 10
_POLL_S = 0.02
_LOOK_FOR_WORKERS_S = 2.0
_CLUSTER_QUEUE = 2000
_GO_ON = "The finished rows are kept: run the same command again to continue."


def workers(
    jobs: int, scheduler: str | None, tell: Callable[[str], None]
) -> AbstractContextManager[Runner]:
    """Start the workers. The context gives a function that runs tasks on them."""
    if scheduler is not None:
        return _cluster(scheduler, tell)
    if sys.platform == "win32" and jobs > _MOST_ON_WINDOWS:
        tell(f"Windows allows {_MOST_ON_WINDOWS} processes at most, so that many are used.")
        jobs = _MOST_ON_WINDOWS
    if jobs > 1:
        return _processes(jobs)
    return nullcontext(lambda tasks: (task() for task in tasks))


def _in_pool(executor: futures.Executor, queue: int, tasks: Iterable[Task]) -> Iterator[Any]:
    """Run tasks, with only `queue` handed out at a time, so a long table costs no more memory."""
    waiting = iter(tasks)
    running = set(map(executor.submit, islice(waiting, queue)))
    while running:
        # The timeout lets Ctrl-C through on Windows.
        ended, running = futures.wait(running, timeout=1, return_when=futures.FIRST_COMPLETED)
        yield from (future.result() for future in ended)
        running.update(map(executor.submit, islice(waiting, len(ended))))


@contextmanager
def _processes(jobs: int) -> Iterator[Runner]:
    others = set(multiprocessing.active_children())
    with process_pool(jobs) as pool:
        try:
            yield partial(_in_pool, pool, 2 * jobs)
        except futures.BrokenExecutor:
            raise InputError(
                f"a worker was killed, perhaps because memory ran out. {_GO_ON}"
            ) from None
        finally:
            for process in set(multiprocessing.active_children()) - others:
                process.terminate()


@contextmanager
def _cluster(address: str, tell: Callable[[str], None]) -> Iterator[Runner]:
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "finwright[dask]".') from None
    for name in ("distributed", "distributed.client"):  # they log tracebacks of what is told below
        logging.getLogger(name).setLevel(logging.CRITICAL)
    dask: Any = distributed  # it has no annotations
    try:
        client = dask.Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"--scheduler {address}: no Dask scheduler answers ({str(error).splitlines()[0]}). "
            "Give the address that `dask scheduler` printed, as tcp://HOST:PORT."
        ) from None
    with client:
        try:
            if not client.nthreads():
                tell(f"Waiting for a worker to join {address}.")
                client.wait_for_workers(1)
            _check_installed(client, address)
            yield partial(_on_cluster, client, dask.as_completed(loop=client.loop), tell)
        except dask.KilledWorker:
            raise InputError(f"--scheduler {address}: workers keep dying. {_GO_ON}") from None
        except (futures.CancelledError, OSError, dask.client.ClosedClientError):
            raise InputError(f"--scheduler {address}: the scheduler is gone. {_GO_ON}") from None


def _on_cluster(
    client: Any, running: Any, tell: Callable[[str], None], tasks: Iterable[Task]
) -> Iterator[Any]:
    """Run tasks on a cluster, and yield their results as they end.

    Dask's own executor is not used: if the scheduler is lost, its futures may never end.
    """
    submit = partial(client.submit, _in_release, version("finwright"), pure=False)
    waiting = iter(tasks)
    running.update(list(map(submit, islice(waiting, _CLUSTER_QUEUE))))
    while not running.is_empty():
        _wait_for_one(client, running, tell)
        yield next(running).result()
        running.update(list(map(submit, islice(waiting, 1))))


def _wait_for_one(client: Any, running: Any, tell: Callable[[str], None]) -> None:
    """Wait for a result. A cluster may replace its workers, so their loss is only told."""
    next_look = time.monotonic() + _LOOK_FOR_WORKERS_S
    had_workers = True
    while not running.has_ready():
        time.sleep(_POLL_S)
        if time.monotonic() < next_look or client.status != "running":
            continue
        next_look = time.monotonic() + _LOOK_FOR_WORKERS_S
        has_workers = bool(client.nthreads())
        if had_workers and not has_workers:
            tell(
                f"No worker is left on {client.scheduler.address}. Waiting for one to join; "
                "Ctrl-C stops the batch, and keeps the finished rows."
            )
        had_workers = has_workers


def _check_installed(client: Any, address: str) -> None:
    """Refuse workers that lack finwright, which could not even unpack a task to say so."""
    answers = client.run(version, "finwright", on_error="return")
    if any(isinstance(answer, ImportError) for answer in answers.values()):
        raise InputError(f"--scheduler {address}: a worker lacks finwright. Install it on each.")


def _in_release(release: str, task: Task) -> Any:
    """Run a task on a worker, if that has the same release of finwright as the client."""
    if (own := version("finwright")) != release:
        raise InputError(f"a worker has finwright {own}, not {release}. Install the same on each.")
    return task()
