"""`finwright verify`."""

from contextlib import ExitStack
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from finwright.cli import options
from finwright.cli.delivery import deliver, open_folder
from finwright.cli.printing import terminal
from finwright.inputs.series import named_files
from finwright.models.result import Result
from finwright.studies.files import CASE


class Mesh(StrEnum):
    COARSE = "coarse"
    NORMAL = "normal"
    FINE = "fine"


def verify(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="A heat sink, a board or a box.")],
    mesh: Annotated[
        Mesh, typer.Option(case_sensitive=False, help="Each step has two to three times the cells.")
    ] = Mesh.NORMAL,
    settings: options.Set = None,
    as_json: options.Json = False,
    out: options.Out = None,
    units: options.ShownUnits = options.Units.SI,
) -> None:
    """Check a model's answer in CFD. This needs OpenFOAM, and takes minutes.

    The exit status is 1 if the two differ by more than the model's likely error.
    """
    from finwright.cfd.foam import find_foam
    from finwright.cfd.plan import plan
    from finwright.reports.text import comparison
    from finwright.studies.verify import verified

    def show() -> None:
        if as_json:
            terminal.say_json(found.to_dict())
            return
        terminal.say(comparison.agreement(found, units.display).sentence)
        terminal.say_warnings(result.warnings)
        terminal.say()
        terminal.say_rows(comparison.rows(found, units.display), "<>>")
        terminal.say()
        for note in comparison.notes(found):
            terminal.say(note, "- ")

    with named_files() as tables:
        result = Result(options.read_with_settings(model, settings, units))
    planned, foam = plan(result, mesh.value), find_foam()
    with open_folder(out, [model, *tables], [CASE]) as folder, ExitStack() as case:
        terminal.complain(comparison.forecast(planned))
        try:
            with terminal.progress_bar("Simulating") as progress:
                found = case.enter_context(verified(result, planned, foam, progress))
        except KeyboardInterrupt:
            terminal.complain("Stopped. An unfinished simulation gives no answer.")
            raise typer.Exit(terminal.INTERRUPTED) from None
        deliver(folder, lambda output: output.write_verification(found), show, units, as_json)
    raise typer.Exit(0 if found.agrees else 1)
