"""`finwright fit`."""

from pathlib import Path
from typing import Annotated

import typer

from finwright.cli import options
from finwright.cli.delivery import deliver, open_folder
from finwright.cli.options import flag
from finwright.cli.printing import terminal
from finwright.inputs.errors import InputError
from finwright.inputs.series import named_files
from finwright.reports.model_fit import model_fit
from finwright.reports.text import fit_summary
from finwright.reports.text.verdict import verdict_on
from finwright.studies.files import FITTED
from finwright.studies.fit import run

Several = list[str] | None


def fit(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="A model file.")],
    find: Annotated[Several, flag("PATH", "A key to find, such as sources.cpu.power.")] = None,
    measured: Annotated[Several, flag("FIELD=VALUE", "A reading of a result field.")] = None,
    readings: Annotated[
        Path | None, flag("TABLE", "Instead: keys and readings, a row for each point.")
    ] = None,
    sheet: options.Sheet = None,
    encoding: options.Encoding = None,
    reading_error: Annotated[str | None, flag("K", "Of each temperature. Default: 1.")] = None,
    settings: options.Set = None,
    as_json: options.Json = False,
    out: options.Out = None,
    units: options.ShownUnits = options.Units.SI,
) -> None:
    """Find the values, such as the true power, at which a model gives your readings.

    --find and --measured can be repeated. The exit status is 1 if a reading cannot be reached.
    """

    def show_fit() -> None:
        if as_json:
            terminal.say_json(model_fit(found).to_dict())
            return
        terminal.say(fit_summary.verdict(found, units.display).sentence)
        terminal.say_warnings(found.result.warnings)
        for rows in (fit_summary.value_rows, fit_summary.reading_rows):
            terminal.say()
            table = rows(found, units.display)
            terminal.say_rows(table, "<>>>"[: len(table[0])])
        terminal.say()
        terminal.say(f"With these values: {verdict_on(found.result, units.display).sentence}", "- ")
        for note in fit_summary.notes(found, units.display):
            terminal.say(note, "- ")

    values = dict(options.assignments(measured, "--measured", "FIELD"))
    if len(values) < len(measured or ()):
        raise InputError("--measured: a result is given twice. Give the mean, or use --readings.")
    options.remark_on_bare(units, measured or ())
    inputs = [model, readings] if readings else [model]
    with open_folder(out, inputs, [FITTED]) as folder, named_files() as tables:
        read = options.read_with_settings(model, settings, units)
        found = run.fit(
            read, find or (), values, readings, reading_error, sheet=sheet, encoding=encoding
        )
        if folder:
            folder.inputs += tables
        deliver(folder, lambda output: output.write_fit(found), show_fit, units, as_json)
    raise typer.Exit(1 if found.missed else 0)
