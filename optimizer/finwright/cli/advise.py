"""`finwright advise`."""

from pathlib import Path
from typing import Annotated

import typer

from finwright import api
from finwright.cli import options
from finwright.cli.delivery import deliver, open_folder
from finwright.cli.printing import terminal
from finwright.cli.printing.advice import say_advice
from finwright.inputs.series import named_files
from finwright.reports.advice import Advice
from finwright.studies.advice import run
from finwright.studies.files import BEST, HISTORY


def advise(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="A model file.")],
    settings: options.Set = None,
    keep: Annotated[
        list[str] | None, options.flag("NAMES", "Changes to rule out, such as orientation,vents.")
    ] = None,
    as_json: options.Json = False,
    out: options.Out = None,
    units: options.ShownUnits = options.Units.SI,
) -> None:
    """List the changes that would cool a model, and the simplest plan that holds."""

    def show() -> None:
        terminal.say_json(Advice(found).to_dict()) if as_json else say_advice(found, units.display)

    kept = run.read_keep(keep)
    with named_files() as tables:
        read = options.read_with_settings(model, settings, units)
    with open_folder(out, [model, *tables], [BEST, *[HISTORY] * bool(tables)]) as folder:
        with terminal.progress_bar("Trying sets of changes") as progress:
            found = run.advise(api.solve(read), kept, progress)
        deliver(folder, lambda output: output.write_advice(found), show, units, as_json)
    raise typer.Exit(0 if found.result.feasible or Advice(found).plan else 1)
