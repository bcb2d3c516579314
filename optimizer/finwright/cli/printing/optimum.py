"""The answer of `optimize`, as the terminal shows it."""

from finwright.cli.printing.terminal import say, say_rows, say_warnings
from finwright.reports.text import optimum_summary
from finwright.reports.text.display import Display
from finwright.reports.text.study_verdict import study_verdict
from finwright.studies.optimize.optimum import Optimum


def say_optimum(optimum: Optimum, display: Display) -> None:
    say(optimum_summary.headline(optimum, display))
    if optimum.feasible:
        say(study_verdict(optimum.study, optimum.variables, display).sentence)
    say_warnings(optimum.result.warnings)
    for note in optimum.notes:
        say(note, "Note: ")
    for rows, align in (
        (optimum_summary.variable_rows, ""),
        (optimum_summary.case_rows, ""),
        (optimum_summary.front_rows, ">" * len(optimum.objectives)),
        (optimum_summary.limit_rows, ""),
        (optimum_summary.move_rows, ""),
    ):
        if table := rows(optimum, display):
            say()
            say_rows(table, align)
