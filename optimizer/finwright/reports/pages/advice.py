"""The pages that say what to change: that of `advise`, and that of `design --box`."""

from dataclasses import replace

from finwright.inputs.units import POWER
from finwright.models.result import Result
from finwright.reports.pages.design import result_page
from finwright.reports.pages.page import Grid, Page
from finwright.reports.text import box_design, changes, influences
from finwright.reports.text.display import Display
from finwright.reports.text.verdict import Verdict
from finwright.studies.advice.influences import Influence
from finwright.studies.advice.run import Advised, Tried
from finwright.studies.design.box.options import BoxRecommendation


def explained_page(
    result: Result, tried: list[Tried], found: list[Influence], display: Display
) -> Page:
    """Give the page of a result, with some changes and with what its answer rests on."""
    page = result_page(result, display)
    grids = [
        Grid("What to change", changes.change_rows(tried, result, display), "><<", across=True),
        Grid(
            "What it rests on",
            influences.influence_rows(found, result, display),
            "<>>",
            across=True,
        ),
    ]
    rests_on = influences.what_it_rests_on(found, result, display)
    return replace(page, notes=[*filter(None, [rests_on])], numbers=[*grids, *page.numbers])


def advice_page(advised: Advised, display: Display) -> Page:
    page = explained_page(advised.result, advised.changes, advised.influences, display)
    plan = " ".join(changes.plan_in_words(advised, display))
    return replace(page, notes=[plan, *changes.what_does_not_help(advised, display), *page.notes])


def box_page(found: BoxRecommendation, display: Display) -> Page:
    page, headline = result_page(found.result, display), box_design.headline(found, display)
    options = Grid("The options", box_design.option_rows(found, display), "<<><", across=True)
    return replace(
        page,
        title=f"Box for {display.exact(found.request.flags['power'], POWER)}",
        verdict=Verdict(page.verdict.status if found.feasible else "fails", headline),
        notes=[*box_design.how_to_make(found.answer, display), *box_design.notes(found, display)],
        numbers=[options, *page.numbers],
    )
