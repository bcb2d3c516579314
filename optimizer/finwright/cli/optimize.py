"""`finwright optimize`."""

from pathlib import Path
from typing import Annotated

import typer

from finwright.cli import options
from finwright.cli.options import flag
from finwright.cli.printing.optimum import say_optimum
from finwright.cli.printing.result import open_output, say_written
from finwright.cli.printing.terminal import (
    INTERRUPTED,
    progress_bar,
    say_json,
)
from finwright.studies.optimize import run as search
from finwright.studies.study import read_study

Text = str | None


def optimize(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="A study file.")],
    engine: Annotated[Text, flag("NAME", "scipy (the default) or optuna.")] = None,
    trials: Annotated[Text, flag("N", "The most designs to try, stored ones included.")] = None,
    seed: Annotated[Text, flag("N", "The same seed gives the same answer. Default: 0.")] = None,
    storage: Annotated[
        Text, flag("URL", "A journal file or a database in which Optuna keeps trials, to resume.")
    ] = None,
    as_json: options.Json = False,
    out: options.Out = None,
    units: options.ShownUnits = options.Units.SI,
) -> None:
    """Find a study's best design, or its Pareto front."""
    read = read_study(study)
    output = open_output(out, read.inputs, units, search=True) if out else None
    with progress_bar("Searching") as progress:
        optimum = search.optimize(
            read, engine=engine, trials=trials, seed=seed, storage=storage, progress=progress
        )
    # Written first, so that a closed pipe cannot lose the search.
    written = output.write_optimum(optimum) if output else None
    if as_json:
        say_json(optimum.to_dict())
    else:
        say_optimum(optimum, units.display)
    if written:
        say_written(written, as_json)
    raise typer.Exit(INTERRUPTED if optimum.interrupted else 0 if optimum.feasible else 1)
