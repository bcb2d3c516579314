"""`finwright new`."""

from importlib.resources import files
from typing import Annotated

import typer

from finwright.inputs.errors import InputError, show
from finwright.inputs.hints import suggest


def new(
    kind: Annotated[
        str,
        typer.Argument(
            metavar="KIND", help="heatsink, pcb, part, boards, enclosure, network or study."
        ),
    ],
) -> None:
    """Print a commented file to start from."""
    folder = files("finwright.cli") / "starters"
    starters = {file.name.removesuffix(".toml"): file for file in folder.iterdir()}
    if kind.lower() not in starters:
        raise InputError(f"{show(kind)}: unknown kind. {suggest(kind, sorted(starters))}")
    print(starters[kind.lower()].read_text("ascii"), end="")
