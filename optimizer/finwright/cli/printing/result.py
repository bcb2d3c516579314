"""One solved design as the terminal shows it."""

from finwright.cli.printing.terminal import say, say_rows, say_warnings
from finwright.models.result import Result
from finwright.reports.text import summary
from finwright.reports.text.display import Display
from finwright.reports.text.verdict import verdict_on


def say_result(result: Result, display: Display) -> None:
    say(verdict_on(result, display).sentence)
    say_warnings(result.warnings)
    for rows, align in (
        (summary.figures(result, display), ""),
        (summary.source_rows(result, display), "<>>>>>>"),
        (summary.node_rows(result, display), "<>>>"),
        (summary.term_rows(result, display), "<><"),
    ):
        if rows:
            say()
            say_rows(rows, align[: len(rows[0])])
    if summary.is_over_time(result):
        say()
        say("Heat flows are means over that time. The air is taken to respond at once.")
    if assumed := summary.assumptions(result, display):
        say()
        say("Assumed:")
        say_rows(assumed)
