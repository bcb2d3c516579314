"""`finwright sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from finwright.cli import options
from finwright.cli.delivery import deliver, open_folder
from finwright.cli.printing import terminal
from finwright.inputs.series import named_files
from finwright.studies.files import PARTIAL
from finwright.studies.study import read_study


def sweep(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="A study file.")],
    out: options.Out = None,
    as_json: options.Json = False,
    units: options.ShownUnits = options.Units.SI,
) -> None:
    """Solve every design of a study's grid.

    Prints a summary; --out writes every row to DIR/results.csv.
    """
    from finwright.cli.printing.sweep import say_sweep
    from finwright.reports.exports.table_objects import sweep_object
    from finwright.studies.sweep import Sweep

    with named_files() as tables:
        grid = Sweep(read_study(study))

    def show() -> None:
        terminal.say_json(sweep_object(swept)) if as_json else say_sweep(swept, units.display)

    with open_folder(out, [*grid.study.inputs, *tables], [PARTIAL]) as folder:
        with terminal.progress_bar("Designs") as progress:
            swept = grid.run(folder, progress)
        write = None if swept.interrupted else lambda output: output.write_sweep(swept)
        deliver(folder, write, show, units, as_json)
    done_well = swept.row_counts.feasible and not swept.row_counts.failed
    raise typer.Exit(terminal.INTERRUPTED if swept.interrupted else 0 if done_well else 1)
