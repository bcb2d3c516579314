"""The answer of `design`, as the terminal shows it."""

from finwright.cli.printing.terminal import say, say_rows, say_warnings
from finwright.models.result import Result
from finwright.reports.text import advice, box_design, summary
from finwright.reports.text.display import Display
from finwright.reports.text.simplest import simplest
from finwright.studies.design.box.options import BoxRecommendation
from finwright.studies.design.recommendation import Recommendation


def say_recommendation(recommendation: Recommendation, display: Display) -> None:
    bare = recommendation.simpler.bare
    if first := simplest(recommendation, display):
        say(first)
        say()
    if bare and recommendation.is_bare:
        _say_assumed(bare, display)
        say_warnings(bare.warnings)
        return
    say(advice.headline(recommendation, display))
    rows = advice.drawing_rows(recommendation, display)
    if recommendation.feasible:
        say()
        say_rows(rows)
    say()
    for note in advice.notes(recommendation, display):
        say(note, "- ")
    if recommendation.result:
        _say_assumed(recommendation.result, display)
        if not recommendation.feasible:
            say()
            say("The coolest sink that fits:")
            say_rows(rows)
        say_warnings(recommendation.result.warnings)


def say_box(found: BoxRecommendation, display: Display) -> None:
    say(box_design.headline(found, display))
    if found.feasible:
        say_warnings(found.result.warnings)
        say()
        for step in box_design.how_to_make(found.answer, display):
            say(step, "- ")
    say()
    say_rows(box_design.option_rows(found, display), "<<><")
    say()
    for note in box_design.notes(found, display):
        say(note, "- ")


def _say_assumed(result: Result, display: Display) -> None:
    assumed = (" ".join(row) for row in summary.assumptions(result, display))
    say(f"Assumed: {'; '.join(text.split('.', 1)[1] for text in assumed)}.", "- ")
