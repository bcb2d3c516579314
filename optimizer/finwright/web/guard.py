"""Only the page itself may use the server, and only with requests of a limited size."""

import json
from typing import Any

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MOST_BYTES = 2_000_000  # a model file of the largest size, in base64
_OWN_NAMES = ("127.0.0.1", "localhost")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Guard:
    """A foreign Host is another site's name for this machine. A foreign Origin is its script."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self._app
        if scope["type"] == "http" and not _is_own(Headers(scope=scope)):
            app = PlainTextResponse("finwright answers only its own page, on 127.0.0.1.", 403)
        await app(scope, receive, with_headers)


async def read_object(request: Request) -> dict[str, Any]:
    """Another site's form cannot send JSON, so no other type is taken."""
    if request.headers.get("content-type", "").partition(";")[0].strip() != "application/json":
        raise HTTPException(415, "The request is not JSON.")
    too_large = HTTPException(
        413, f"The request is larger than the limit of {MOST_BYTES / 1e6:g} MB."
    )
    if int(request.headers.get("content-length", 0)) > MOST_BYTES:
        raise too_large
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MOST_BYTES:
            raise too_large
    try:
        found = json.loads(body)
    except (ValueError, RecursionError):
        found = None
    if not isinstance(found, dict) or _is_deep(found):
        raise HTTPException(400, "The request is not a JSON object of the page.")
    return found


def _is_own(headers: Headers) -> bool:
    host = headers.get("host", "").lower()
    name, _, port = host.partition(":")
    is_local = name in _OWN_NAMES and (port.isdecimal() or not port)
    return is_local and all(o.lower() == f"http://{host}" for o in headers.getlist("origin"))


def _is_deep(value: object, levels: int = 8) -> bool:
    if not isinstance(value, dict | list):
        return False
    items = value.values() if isinstance(value, dict) else value
    return not levels or any(_is_deep(item, levels - 1) for item in items)
