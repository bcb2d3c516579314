"""`finwright optimize`."""

from pathlib import Path
from typing import Annotated

import typer

from finwright.cli import options
from finwright.cli.delivery import deliver, open_folder
from finwright.cli.options import flag
from finwright.cli.printing.optimum import say_optimum
from finwright.cli.printing.terminal import (
    INTERRUPTED,
    progress_bar,
    say_json,
)
from finwright.inputs.series import named_files
from finwright.studies.files import BEST, TRIALS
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
    with named_files() as tables:
        read = read_study(study)

    def show() -> None:
        say_json(optimum.to_dict()) if as_json else say_optimum(optimum, units.display)

    with open_folder(out, [*read.inputs, *tables], [BEST, TRIALS]) as folder:
        with progress_bar("Searching") as progress:
            optimum = search.optimize(
                read, engine=engine, trials=trials, seed=seed, storage=storage, progress=progress
            )
        deliver(folder, lambda output: output.write_optimum(optimum), show, units, as_json)
    raise typer.Exit(INTERRUPTED if optimum.interrupted else 0 if optimum.feasible else 1)
