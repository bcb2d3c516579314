"""The page about a model and its simulation."""

from dataclasses import replace

from finwright.reports.pages.design import result_page
from finwright.reports.pages.page import Grid, Page
from finwright.reports.text import comparison
from finwright.reports.text.display import Display
from finwright.studies.verify import Verification


def verification_page(found: Verification, display: Display) -> Page:
    page = result_page(found.result, display)
    return replace(
        page,
        subtitle=f"{page.subtitle}, checked in CFD",
        verdict=comparison.agreement(found, display),
        notes=[f"By the model: {page.verdict.sentence}", *comparison.notes(found)],
        numbers=[Grid("Model and CFD", comparison.rows(found, display), "<>>"), *page.numbers],
    )
