"""`finwright solve`."""

from pathlib import Path
from typing import Annotated

import typer

from finwright import api
from finwright.cli import options
from finwright.cli.delivery import deliver, open_folder
from finwright.cli.printing import terminal
from finwright.cli.printing.result import say_result
from finwright.inputs.series import named_files
from finwright.studies.files import HISTORY


def solve(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="A model file.")],
    settings: options.Set = None,
    as_json: options.Json = False,
    out: options.Out = None,
    units: options.ShownUnits = options.Units.SI,
) -> None:
    """Find a model's temperatures, and where its heat goes."""

    def show() -> None:
        terminal.say_json(result.to_dict()) if as_json else say_result(result, units.display)

    with named_files() as tables:
        read = options.read_with_settings(model, settings, units)
    with open_folder(out, [model, *tables], [HISTORY] if tables else []) as folder:
        result = api.solve(read)
        deliver(folder, lambda output: output.write_result(result), show, units, as_json)
    raise typer.Exit(0 if result.feasible else 1)
