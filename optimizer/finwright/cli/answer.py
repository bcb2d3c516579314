"""One solved design, as the terminal shows it."""

from finwright.cli.terminal import say, say_rows, say_warnings
from finwright.models.solution import Solution
from finwright.reports import summary
from finwright.reports.display import Display


def say_solution(solution: Solution, display: Display) -> None:
    say(summary.verdict(solution, display).sentence)
    say_warnings(solution.warnings)
    leaves = [("Heat leaves by", shares)] if (shares := summary.shares(solution)) else []
    for rows, align in (
        (summary.figures(solution, display) + leaves, ""),
        (summary.source_rows(solution, display), "<>>>>>"),
        (summary.node_rows(solution, display), "<>>"),
        (summary.term_rows(solution, display), "<><"),
    ):
        if rows:
            say()
            say_rows(rows, align)
    if assumed := summary.assumptions(solution, display):
        say()
        say("Assumed:")
        say_rows(assumed)
