"""One solved design as the terminal shows it."""

from finwright.cli.printing.advice import say_changes
from finwright.cli.printing.terminal import say, say_rows, say_warnings
from finwright.models.result import Result
from finwright.reports.text import heat_way, influences, summary
from finwright.reports.text.changes import change_rows
from finwright.reports.text.display import Display
from finwright.reports.text.verdict import verdict_on
from finwright.studies.advice.influences import Influence
from finwright.studies.advice.run import Tried

_MOST_INFLUENCES = 4


def say_result(
    result: Result, changes: list[Tried], found: list[Influence], display: Display
) -> None:
    say(verdict_on(result, display).sentence)
    if rests_on := influences.what_it_rests_on(found, result, display):
        say(rests_on)
    say_warnings(result.warnings)
    if changes:
        say()
        say("What to change (finwright advise lists more, and finds a plan):")
        say_changes(change_rows(changes, result, display))
    _say_figures(result, display)
    matter = influences.that_matter(found, result)[:_MOST_INFLUENCES]
    if rows := influences.influence_rows(matter, result, display):
        say()
        say_rows(rows, "<>>")
    say()
    say(influences.assumed_in_words(result, display))


def _say_figures(result: Result, display: Display) -> None:
    walls_or_nodes = summary.node_rows(result, display)
    # The walls of a box are listed only where they have a limit, or a name was in doubt.
    has_doubt = any(warning.code == "side_name" for warning in result.warnings)
    is_plain_box = hasattr(result, "walls") and not (has_doubt or "Margin" in walls_or_nodes[0])
    for rows, align in (
        (summary.main_figures(result, display), ""),
        (summary.source_rows(result, display), "<>>>>>>"),
        ([] if is_plain_box else walls_or_nodes, "<>>>"),
        (heat_way.way_rows(result, display), "<>>>"),
    ):
        if rows:
            say()
            say_rows(rows, align[: len(rows[0])])
    if leaves := heat_way.where_it_leaves(result):
        say(leaves, "  ")
    if summary.is_over_time(result):
        say()
        say("Heat flows are means over that time. The air is taken to respond at once.")
