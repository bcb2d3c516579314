"""`finwright solve`."""

from pathlib import Path
from typing import Annotated

import typer

from finwright import api
from finwright.cli import options
from finwright.cli.printing import terminal
from finwright.cli.printing.result import open_output, say_result, say_written
from finwright.models.model import read_model


def solve(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="A model file.")],
    settings: options.Set = None,
    as_json: options.Json = False,
    out: options.Out = None,
    units: options.ShownUnits = options.Units.SI,
) -> None:
    """Find a model's temperatures, and where its heat goes."""
    output = open_output(out, [model], units) if out else None
    result = api.solve(options.with_settings(read_model(model), settings, units))
    written = output.write_result(result) if output else None
    if as_json:
        terminal.say_json(result.to_dict())
    else:
        say_result(result, units.display)
    if written:
        say_written(written, as_json)
    raise typer.Exit(0 if result.feasible else 1)
