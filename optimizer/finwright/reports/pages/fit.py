"""The page about a model that was fitted to readings."""

from dataclasses import replace

from finwright.reports.pages.design import result_page
from finwright.reports.pages.page import Grid, Page
from finwright.reports.text import fit_summary
from finwright.reports.text.display import Display
from finwright.studies.fit.run import Fitted


def fit_page(found: Fitted, display: Display) -> Page:
    page, values = result_page(found.result, display), fit_summary.value_rows(found, display)
    return replace(
        page,
        subtitle=f"{page.subtitle}, fitted to readings",
        verdict=fit_summary.verdict(found, display),
        notes=[f"With these values: {page.verdict.sentence}", *fit_summary.notes(found, display)],
        numbers=[
            Grid("Found", values, "<>>"[: len(values[0])], across=True),
            Grid("Readings", fit_summary.reading_rows(found, display), "<>>>", across=True),
            *page.numbers,
        ],
    )
