"""`finwright serve`."""

import threading
import webbrowser
from pathlib import Path
from typing import Annotated

import typer

from finwright.cli.options import read_with_settings


def serve(
    model: Annotated[
        Path | None, typer.Argument(metavar="[MODEL]", help="A model file to open on.")
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, max=65535, help="Default: 8642, or the next free one."),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Open a page on which you can change a design and see its temperatures.

    It runs on this machine only, and needs no network. Ctrl-C stops it.
    """
    from finwright.web import server

    def announce(address: str) -> None:
        print(f"The page is at {address}", "Ctrl-C stops it.", sep="\n", flush=True)
        if not no_browser:  # some browsers return only when they are closed
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    server.serve(read_with_settings(model, None) if model else None, port, announce)
