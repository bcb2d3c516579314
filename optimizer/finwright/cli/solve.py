"""`finwright solve`."""

from pathlib import Path
from typing import Annotated

import typer

from finwright import api
from finwright.cli import options, terminal
from finwright.models.model import read_model


def solve(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="A model file.")],
    settings: options.Set = None,
    as_json: options.Json = False,
) -> None:
    """Find a model's temperatures, and where its heat goes."""
    result = api.solve(options.with_settings(read_model(model), settings))
    terminal.say_json(result.to_dict())
    raise typer.Exit(0 if result.feasible else 1)
