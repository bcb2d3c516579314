"""One solved design as the terminal shows it, and the way to `--out`."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from finwright.cli.options import Units
from finwright.cli.printing.terminal import complain, say, say_rows, say_warnings
from finwright.models.result import Result
from finwright.reports.text import summary
from finwright.reports.text.display import Display, one_line

if TYPE_CHECKING:
    from finwright.reports.output.writer import Output


def open_output(
    folder: Path, inputs: Iterable[str | Path], units: Units, *, search: bool = False
) -> "Output":
    from finwright.reports.output.writer import Output  # slow: it loads pandas and Matplotlib

    return Output(folder, inputs, units.display, search=search)


def say_written(lines: list[str], as_json: bool) -> None:
    """With `--json`, standard output holds nothing else, and only the notes are worth a line."""
    *notes, report = lines
    for note in notes:
        complain(note) if as_json else say(note)
    if not as_json:
        print(one_line(report))  # a path that is wrapped cannot be copied


def say_result(result: Result, display: Display) -> None:
    say(summary.verdict(result, display).sentence)
    say_warnings(result.warnings)
    leaves = [("Heat loss", shares)] if (shares := summary.shares(result)) else []
    for rows, align in (
        (summary.figures(result, display) + leaves, ""),
        (summary.source_rows(result, display), "<>>>>>"),
        (summary.node_rows(result, display), "<>>>"),
        (summary.term_rows(result, display), "<><"),
    ):
        if rows:
            say()
            say_rows(rows, align[: len(rows[0])])
    if assumed := summary.assumptions(result, display):
        say()
        say("Assumed:")
        say_rows(assumed)
