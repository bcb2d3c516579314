"""The page about one design, from `solve` or from `design`."""

from dataclasses import replace
from pathlib import Path

from finwright.inputs.units import (
    POWER,
    RISE,
    TEMPERATURE,
    field_quantity,
)
from finwright.models.kinds import KINDS
from finwright.models.model import Model
from finwright.models.result import Result
from finwright.reports.pages.page import Grid, Page
from finwright.reports.text import advice, summary
from finwright.reports.text.display import Display
from finwright.reports.text.heat_way import way_rows, where_it_leaves
from finwright.reports.text.methods import relations
from finwright.reports.text.simplest import simplest
from finwright.reports.text.summary import Row
from finwright.reports.text.verdict import Verdict, tightest, verdict_on
from finwright.studies.design.recommendation import Recommendation

_MOST_TERMS = 16
_DETAILS = {"h": "h_W_m2K", "Ra": "Ra", "Nu": "Nu"}


def result_page(result: Result, display: Display) -> Page:
    model, verdict = result.model, verdict_on(result, display)
    if verdict.status == "no limit":
        verdict = verdict._replace(sentence=f"{verdict.sentence} No temperature limit was set.")
    return Page(
        Path(model.origin).stem or model.kind,
        f"Thermal report: {KINDS[model.kind].schema.help}",
        verdict,
        headlines=_headlines(result, display),
        numbers=[
            Grid(
                "From the junction to the room",
                way_rows(result, display),
                "<>>>",
                where_it_leaves(result),
                across=True,
            ),
            Grid("Results", summary.figures(result, display)),
            _entries(summary.source_rows(result, display)),
            _entries(summary.node_rows(result, display)),
            _terms(result, display),
        ],
        warnings=[warning.message for warning in result.warnings],
        inputs=[
            given(model, display),
            Grid("Assumed", summary.assumptions(result, display)),
            _library_values(result),
        ],
        relations=relations(result),
    )


def recommendation_page(recommendation: Recommendation, display: Display) -> Page:
    request, headline = recommendation.request, advice.headline(recommendation, display)
    asked = [
        ("Envelope", display.size(*request.space) if request.space else "none"),
        ("Walls", ", ".join(request.walls) or "none"),
        ("Process", request.process_name),
        ("Orientations tried", ", ".join(request.orientations)),
        (
            "Margin kept",
            "the likely error" if request.auto_margin else display.exact(request.margin, RISE),
        ),
        ("Minimize", request.minimize),
    ]
    failed = Verdict("fails", f"Fails. {headline}")
    if recommendation.result:
        page = result_page(recommendation.result, display)
    else:
        page = Page("", "", failed, inputs=[given(request.model, display)])
    sink = Grid(
        "The sink" if recommendation.feasible else "The coolest sink that fits",
        advice.drawing_rows(recommendation, display),
        across=True,
    )
    shown = ["The results below are those of the coolest sink that fits."] * bool(
        sink.rows and recommendation.reason
    )
    return replace(
        page,
        title=f"Heat sink for {display.exact(request.source['power'], POWER)}",
        subtitle=headline.removesuffix(":")
        if recommendation.feasible
        else "Thermal report: a design",
        verdict=page.verdict if recommendation.feasible else failed,
        notes=[
            *filter(None, [simplest(recommendation, display)]),
            *advice.notes(recommendation, display),
            *shown,
        ],
        numbers=[sink, *page.numbers] if sink.rows else [],
        inputs=[*page.inputs, Grid("Asked for", asked)],
    )


def given(model: Model, display: Display) -> Grid:
    values = model.given().items()
    rows = [(path, summary.input_value(model, path, value, display)) for path, value in values]
    return Grid("In the model", rows)


def _library_values(result: Result) -> Grid:
    note = "These are typical values. A value in the model replaces them."
    values = summary.values(result)
    rows = {str(name): summary.meaning(path, values) for path, name in values.items()}
    return Grid("Values behind the names", [row for row in rows.items() if row[1]], note=note)


def _headlines(result: Result, display: Display) -> list[Row]:
    source = next(iter(summary.sources_by_risk(result).values()), None)
    limited = tightest(result)
    rows: list[Row] = [("Heat", display.value(result.heat_W, POWER))]
    if source:
        rows.append(("Junction", display.value(source.junction_temperature_C, TEMPERATURE)))
    else:
        rows.append(("Hottest surface", display.value(result.peak_temperature_C, TEMPERATURE)))
    if limited:
        rows.append(("Margin", display.value(limited.margin, RISE)))
    rows.append(("Likely error", f"±{display.value(result.uncertainty_K, RISE)}"))
    for field in ("resistance_K_W", "power_per_board_W", "air_temperature_C", "mass_g"):
        if (value := getattr(result, field, None)) is not None:
            rows.append((summary.label(field), display.field(field, value)))
    return rows


def _entries(rows: list[Row]) -> Grid:
    return Grid(f"{rows[0][0]}s", rows, "<".ljust(len(rows[0]), ">")) if rows else Grid("", [])


def _terms(result: Result, display: Display) -> Grid:
    def detail(name: str, value: float | None) -> str:
        if value is None:
            return ""
        return f"{value:.3g}" if name == "Ra" else display.number(value, field_quantity(name))

    header = [display.heading(name, field_quantity(field)) for name, field in _DETAILS.items()]
    terms = summary.largest_terms(result, _MOST_TERMS)
    rows = [
        (
            name,
            f"{term['from']} → {term.to}",
            term.mode,
            display.value(term.heat_W, POWER),
            *(detail(field, term.get(field)) for field in _DETAILS.values()),
        )
        for name, term in terms.items()
    ]
    rest = len(result.terms) - len(terms)
    note = f"The workbook also has the {rest} smaller terms." if rest else ""
    return Grid("Heat terms", [("Term", "Path", "Mode", "Heat", *header), *rows], "<<<>>>>", note)
