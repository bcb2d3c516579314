"""`finwright sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from finwright.cli import options
from finwright.cli.printing import terminal
from finwright.cli.printing.result import open_output, say_written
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

    grid = Sweep(read_study(study))
    output = open_output(out, grid.study.inputs, units) if out else None
    with terminal.progress_bar("Designs") as progress:
        swept = grid.run(out, progress)
    written = output.write_sweep(swept) if output and not swept.interrupted else None
    if as_json:
        terminal.say_json(sweep_object(swept))
    else:
        say_sweep(swept, units.display)
    if written:
        say_written(written, as_json)
    done_well = swept.row_counts.feasible and not swept.row_counts.failed
    raise typer.Exit(terminal.INTERRUPTED if swept.interrupted else 0 if done_well else 1)
