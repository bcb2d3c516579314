"""The page about an optimization, and a study's inputs."""

from dataclasses import replace
from pathlib import Path

from finwright.inputs.document import leaves
from finwright.reports.pages.design import result_page
from finwright.reports.pages.page import Grid, Page
from finwright.reports.text import optimum_summary, summary, table_fields
from finwright.reports.text.display import Display
from finwright.reports.text.study_verdict import study_verdict
from finwright.reports.text.summary import Row
from finwright.search.problem import Category, Stepped
from finwright.studies.optimize.optimum import Optimum
from finwright.studies.study import Study
from finwright.studies.varied import Varied

_MOST_CHOICES = 8


def optimum_page(optimum: Optimum, display: Display) -> Page:
    page = result_page(optimum.result, display)
    which = "knee" if optimum.front else "best design" if optimum.feasible else "nearest design"
    aims = [
        (table_fields.words(name), display.value(value, table_fields.quantity(name)))
        for name, value in optimum.objectives.items()
    ]
    shown = {value for _, value in aims}
    others = {
        f"In the case {case}: {warning.message}": None
        for case, result in optimum.cases.items()
        for warning in result.warnings
        if warning.message not in page.warnings
    }
    governing = f", in the case {optimum.case}" if optimum.case else ""
    search: list[Row] = [("Engine", optimum.engine), ("Seed", str(optimum.seed))]
    return replace(
        page,
        title=Path(optimum.study.origin).stem or page.title,
        subtitle=f"{page.subtitle}, optimized",
        verdict=study_verdict(optimum.study, optimum.variables, display),
        headlines=aims + [row for row in page.headlines if row[1] not in shown][: 6 - len(aims)],
        notes=[
            optimum_summary.headline(optimum, display),
            *optimum.notes,
            f"The drawings, results and inputs below are those of the {which}{governing}.",
        ],
        numbers=[
            Grid(f"The {which}", optimum_summary.variable_rows(optimum, display)),
            _headed("Limits", optimum_summary.limit_rows(optimum, display)),
            Grid("Cases", optimum_summary.case_rows(optimum, display), across=True),
            _front(optimum, display),
            _headed("Sensitivity", optimum_summary.move_rows(optimum, display)),
            *page.numbers,
        ],
        warnings=[*page.warnings, *others],
        inputs=[*study_grids(optimum.study, display, search), *page.inputs],
    )


def study_grids(study: Study, display: Display, more: list[Row] | None = None) -> list[Grid]:
    aims: list[Row] = [
        *(("Minimize", name) for name in study.minimize),
        *(("Maximize", name) for name in study.maximize),
        *(("Constraint", text) for text in study.constraints),
        *([("Process", study.process)] if study.process else []),
    ]
    cases: list[Row] = [
        (name, "; ".join(_changes(study, name, display)) or "the model as it is")
        for name in study.cases
    ]
    return [
        Grid("Varied", [(varied.path, _span(study, varied, display)) for varied in study.vary]),
        Grid("Aims and limits", aims + (more or [])),
        Grid("Cases", cases, across=True),
    ]


def _changes(study: Study, case: str, display: Display) -> list[str]:
    values = {".".join(parts): value for parts, value in leaves(dict(study.cases[case]))}
    return [f"{p} = {summary.input_value(study.model, p, v, display)}" for p, v in values.items()]


def _span(study: Study, varied: Varied, display: Display) -> str:
    def shown(value: float | str) -> str:
        return summary.input_value(study.model, varied.path, value, display)

    if isinstance(variable := varied.variable, Category):
        rest = len(variable.choices) - _MOST_CHOICES
        listed = ", ".join(map(shown, variable.choices[:_MOST_CHOICES]))
        return f"{listed} and {rest:,} more" if rest > 0 else listed
    span = f"{shown(variable.low)} to {shown(variable.high)}"
    if isinstance(variable, Stepped) and varied.quantity.unit:
        return f"{span}, in {int(variable.codes[1])} steps"
    return span


def _headed(title: str, rows: list[Row]) -> Grid:
    return Grid(title, rows, "<" + ">" * (len(rows[0]) - 1) if rows else "", across=True)


def _front(optimum: Optimum, display: Display) -> Grid:
    names = [*dict.fromkeys([*optimum.objectives, *optimum.variables])]
    rows: list[Row] = [("Design", *map(table_fields.words, names))]
    for place in optimum_summary.front_places(optimum):
        values = optimum.front[place].variables | optimum.front[place].objectives
        cells = (display.cell(values[name], table_fields.quantity(name)) for name in names)
        rows.append((f"{place + 1}{' (knee)' * (place == optimum.knee)}", *cells))
    note = f"results.csv has all {len(optimum.front)} designs."
    return _headed("The front", rows if optimum.front else [])._replace(note=note)
