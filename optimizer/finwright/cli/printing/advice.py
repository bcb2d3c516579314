"""The answer of `advise`, as the terminal shows it."""

from finwright.cli.printing.terminal import say, say_rows, say_warnings
from finwright.reports.text import changes, influences
from finwright.reports.text.display import Display
from finwright.reports.text.summary import Row
from finwright.reports.text.verdict import verdict_on
from finwright.studies.advice.run import Advised


def say_changes(rows: list[Row]) -> None:
    """Give each change a paragraph, since its text is long."""
    for gain, outcome, text in rows[1:]:
        say(f"{text} Then {outcome}.", f"{gain:>9}  ")


def say_advice(advised: Advised, display: Display) -> None:
    result = advised.result
    say(verdict_on(result, display).sentence)
    say_warnings(result.warnings)
    first, *steps = changes.plan_in_words(advised, display)
    say()
    say(first)
    for step in steps:
        say(step, "- ")
    if rows := changes.change_rows(advised.changes, result, display):
        say()
        say("Each change alone, with its gain:")
        say_changes(rows)
    if useless := changes.what_does_not_help(advised, display):
        say()
        say("What does not help:")
    for note in useless:
        say(note, "- ")
    matter = influences.that_matter(advised.influences, result)
    if rows := influences.influence_rows(matter, result, display):
        say()
        say_rows(rows, "<>>")
