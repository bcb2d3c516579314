"""Listening, on this machine only."""

import os
import signal
import socket
from collections.abc import Callable
from contextlib import suppress

import uvicorn

from finwright.inputs.errors import InputError
from finwright.models.model import Model
from finwright.web.app import create_app

HOST = "127.0.0.1"
# The same port each time keeps bookmarks working. The others are for a second page.
_USUAL_PORTS = range(8642, 8662)


def serve(model: Model | None, port: int | None, announce: Callable[[str], None]) -> None:
    """Until Ctrl-C. `announce` is given the address."""
    with _listen(port) as listener:
        address = f"http://{HOST}:{listener.getsockname()[1]}/"
        app = create_app(model, lambda: announce(address))
        config = uvicorn.Config(
            app, log_level="error", ws="none", proxy_headers=False, timeout_graceful_shutdown=1
        )
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it ends as cleanly
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _listen(port: int | None) -> socket.socket:
    for number in (*_USUAL_PORTS, 0) if port is None else (port,):
        try:
            listener = socket.create_server((HOST, number))
        except OSError as error:
            reason = os.strerror(error.errno or 0)
        else:
            # Without this, a small answer can wait 40 ms for an acknowledgement.
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            return listener
    raise InputError(f"--port {number}: cannot be used ({reason}). Name another, or leave it out.")
