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
from finwright.studies.advice.influences import influences_on
from finwright.studies.advice.run import best_changes
from finwright.studies.files import HISTORY


def solve(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="A model file.")],
    settings: options.Set = None,
    as_json: options.Json = False,
    out: options.Out = None,
    units: options.ShownUnits = options.Units.SI,
) -> None:
    """Find a model's temperatures, where its heat goes, and what they rest on."""

    def show() -> None:
        if as_json:
            terminal.say_json(result.to_dict())
        else:
            say_result(result, *explained, units.display)

    with named_files() as tables:
        read = options.read_with_settings(model, settings, units)
    with open_folder(out, [model, *tables], [HISTORY] if tables else []) as folder:
        result = api.solve(read)
        is_read = folder or not as_json
        explained = (best_changes(result), influences_on(result)) if is_read else ([], [])
        deliver(
            folder, lambda output: output.write_result(result, *explained), show, units, as_json
        )
    raise typer.Exit(0 if result.feasible else 1)
