"""Jobs run in worker processes, so that they can be stopped, and no picture delays a number."""

import asyncio
import json
import multiprocessing
import os
from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from importlib import import_module
from typing import Any

from finwright.inputs.errors import InputError
from finwright.inputs.series import without_files
from finwright.inputs.units import LENGTH, conversion
from finwright.studies.processes import process_pool
from finwright.web import model_jobs, question_jobs
from finwright.web.forms import Json

Job = Callable[[Json], Json | bytes]
Gone = asyncio.Future[Any]  # it is done once nobody waits for the answer

MOST_SECONDS = 60.0
_PATIENCE = 1.5  # s; a job that nobody waits for may end by itself, since a new worker is slow


class Worker:
    """One process, which takes its jobs in turn. `modules` are loaded before the first."""

    def __init__(self, jobs: tuple[Job, ...], modules: tuple[str, ...], niceness: int = 0) -> None:
        self.jobs, self._preparation = jobs, (modules, niceness)
        self._turn = asyncio.Lock()

    def start(self) -> "asyncio.Future[None]":
        others = set(multiprocessing.active_children())
        self._pool = process_pool(1)
        ready = self._pool.submit(_prepare, *self._preparation)
        self._processes = set(multiprocessing.active_children()) - others
        return _watched(ready)

    def stop(self) -> None:
        for process in self._processes:
            process.kill()
        self._pool.shutdown(cancel_futures=True)

    async def run(
        self, job: Job, request: Json, gone: Gone, seconds: float = MOST_SECONDS
    ) -> str | bytes:
        """The time limit includes the wait for its turn."""
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds), self._turn:
                if not gone.done():
                    return await self._run(job, request, gone)
        raise InputError(
            f"This takes more than the page's limit of {seconds:g} s. Simplify it, or use the "
            "command line, which has no limit."
        )

    async def _run(self, job: Job, request: Json, gone: Gone) -> str | bytes:
        is_sound = False
        try:
            running = _watched(self._pool.submit(_guarded, job, request))
            await asyncio.wait([running, gone], return_when=asyncio.FIRST_COMPLETED)
            await asyncio.wait([running], timeout=_PATIENCE)
            if not running.done():
                raise TimeoutError
            is_sound = not isinstance(running.exception(), BrokenExecutor)
            return running.result()
        except BrokenExecutor:
            raise InputError("The work was stopped, perhaps because memory ran out.") from None
        finally:
            if not is_sound:
                self.stop()
                self.start()


def page_workers() -> list[Worker]:
    opening = question_jobs.question, model_jobs.example, model_jobs.upload
    return [
        Worker((*opening, model_jobs.solve, model_jobs.scene), ()),
        Worker(
            (question_jobs.design, model_jobs.advise, model_jobs.download), ("scipy.optimize",), 5
        ),
        Worker((model_jobs.picture, model_jobs.trend), ("finwright.reports.pictures.designs",), 15),
    ]


def _watched(future: Any) -> "asyncio.Future[Any]":
    """Its error is taken in any case, or asyncio would log that of a worker that we stop."""
    watched = asyncio.wrap_future(future)
    watched.add_done_callback(lambda done: done.cancelled() or done.exception())
    return watched


def _guarded(job: Job, request: Json) -> str | bytes:
    """An object comes back as JSON."""
    with without_files():
        found = job(request)
    return found if isinstance(found, bytes) else json.dumps(found, allow_nan=False)


def _prepare(modules: tuple[str, ...], niceness: int) -> None:
    if hasattr(os, "nice"):
        os.nice(niceness)
    for module in modules:
        import_module(module)
    conversion("in", LENGTH)  # loads Pint
