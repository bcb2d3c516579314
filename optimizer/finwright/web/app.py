"""The routes: the page's own files, and a POST for each job. They are not a public interface."""

import asyncio
import json
import tomllib
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from finwright import examples
from finwright.inputs.errors import InputError
from finwright.models.kinds import KINDS
from finwright.models.model import Model, read_leniently
from finwright.web.guard import Guard, read_object
from finwright.web.model_jobs import entries
from finwright.web.question_jobs import BOX_EXAMPLE, EXAMPLE
from finwright.web.work import page_workers

_QUESTIONS = {
    "heatsink": "Is this heat sink enough?",
    "enclosure": "How hot does it get in this box?",
    **dict.fromkeys(("pcb", "part"), "Does this part need a sink at all?"),
    **dict.fromkeys(("boards", "network"), "How much heat does this shape lose?"),
}
# Not from the system's table, which on Windows may call a script plain text.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


def create_app(model: Model | None, ready: Callable[[], None]) -> Starlette:
    """`model` is what the page opens on. `ready` is called once requests can be answered."""
    static = {file.name: file for file in (files("finwright.web") / "static").iterdir()}
    workers = page_workers()
    jobs = {job.__name__: (worker, job) for worker in workers for job in worker.jobs}
    start = {
        "version": version("finwright"),
        "question": EXAMPLE,
        "box_question": BOX_EXAMPLE,
        "model": model and entries(model),
        "name": model and Path(model.origin).stem,
        "about": model and " ".join(model.notes),
        "examples": _examples_by_question(),
    }

    async def send_file(request: Request) -> Response:
        if (name := request.path_params.get("name", "index.html")) not in static:
            raise HTTPException(404, "There is no such page.")
        return Response(static[name].read_bytes(), media_type=_TYPES[Path(name).suffix])

    async def send_start(_: Request) -> Response:
        return _json(start)

    async def run_job(request: Request) -> Response:
        if (name := request.path_params["job"]) not in jobs:
            raise HTTPException(404, "There is no such job.")
        (worker, job), body = jobs[name], await read_object(request)
        # Once the body is read, the next message is that the browser has gone.
        gone = asyncio.ensure_future(request.receive())
        try:
            found = await worker.run(job, body, gone)
        finally:
            gone.cancel()
        kind = "octet-stream" if isinstance(found, bytes) else "json"
        return Response(found, media_type=f"application/{kind}")

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        first, *_others = [worker.start() for worker in workers]
        try:
            await first
            ready()
            yield
        finally:
            for worker in workers:
                worker.stop()

    return Starlette(
        routes=[
            Route("/", send_file),
            Route("/{name}", send_file),
            Route("/api/start", send_start),
            Route("/api/{job}", run_job, methods=["POST"]),
        ],
        middleware=[Middleware(Guard)],
        exception_handlers=dict.fromkeys((HTTPException, InputError, ClientDisconnect), _refusal),
        lifespan=lifespan,
    )


def _examples_by_question() -> list[tuple[str, list[tuple[str, str]]]]:
    groups: dict[str, list[tuple[str, str]]] = {question: [] for question in _QUESTIONS.values()}
    for example in examples.worked():
        kind = read_leniently(tomllib.loads(example.text)).kind
        groups[_QUESTIONS[kind]].append((example.name, example.summary))
    plain = [(each.name, each.summary) for each in examples.starters() if each.name in KINDS]
    return [*groups.items(), ("Or start from a plain model of one kind", plain)]


async def _refusal(_: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return _json({"error": error.detail}, error.status_code)
    return _json({"error": str(error)}, 422)


def _json(value: object, status: int = 200) -> Response:
    return Response(json.dumps(value, allow_nan=False), status, media_type="application/json")
