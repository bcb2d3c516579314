"""Jobs run in worker processes, so that one can be stopped, and none delays another."""

import signal
from collections.abc import Awaitable, Callable
from typing import Any

import anyio
from anyio import to_process

from finwright.inputs.errors import InputError
from finwright.inputs.series import without_files
from finwright.web import model_jobs, question_jobs
from finwright.web.forms import Json

Job = Callable[[Json], Json | bytes]

JOBS: dict[str, Job] = {
    job.__name__: job
    for job in (
        question_jobs.question, question_jobs.design, model_jobs.example, model_jobs.upload,
        model_jobs.solve, model_jobs.picture, model_jobs.trend, model_jobs.download,
    )
}  # fmt: skip
MOST_SECONDS = 60.0
_MOST_WORKERS, _READY_WORKERS = 4, 2
_PATIENCE = 1.0  # s; a job that nobody waits for may end by itself, since a new worker is slow


class Workers:
    def __init__(self, most_seconds: float = MOST_SECONDS) -> None:
        self._most_seconds, self._limiter = most_seconds, anyio.CapacityLimiter(_MOST_WORKERS)

    async def prepare(self) -> None:
        async with anyio.create_task_group() as group:
            for _ in range(_READY_WORKERS):
                group.start_soon(to_process.run_sync, _warm_up)

    async def run(
        self, job: Job, request: Json, abandoned: Callable[[], Awaitable[Any]]
    ) -> Json | bytes:
        """The job is stopped at the time limit, and soon after `abandoned` returns."""
        outcome: Json | bytes | InputError = InputError(
            f"This takes more than the page's limit of {self._most_seconds:g} s. Simplify it, or "
            "use the command line, which has no limit."
        )

        async def watch() -> None:
            await abandoned()
            await anyio.sleep(_PATIENCE)
            group.cancel_scope.cancel()

        async with anyio.create_task_group() as group:
            group.start_soon(watch)
            with anyio.move_on_after(self._most_seconds):
                outcome = await to_process.run_sync(
                    _run, job, request, cancellable=True, limiter=self._limiter
                )
            group.cancel_scope.cancel()
        if isinstance(outcome, InputError):
            raise outcome
        return outcome


def _run(job: Job, request: Json) -> Json | bytes | InputError:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server ends its workers
    try:
        with without_files():
            return job(request)
    except InputError as error:
        return error


def _warm_up() -> None:
    """Load what the first answers would wait for: Pint, SciPy and Matplotlib."""
    import scipy.optimize  # noqa: F401

    opened = _run(model_jobs.example, {"name": "steel-cabinet"})
    assert isinstance(opened, dict)
    _run(model_jobs.picture, {"model": [[list(p), v] for p, v in opened["model"]], "number": 0})
