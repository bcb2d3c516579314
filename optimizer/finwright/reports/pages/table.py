"""The page about a sweep or a batch. However long the table, the page stays short."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from finwright.inputs.units import RISE
from finwright.models.kinds import KINDS
from finwright.models.model import Model
from finwright.models.result import Result
from finwright.reports.pages.design import given
from finwright.reports.pages.page import Grid, Page
from finwright.reports.pages.study import study_grids
from finwright.reports.text import summary, table_fields
from finwright.reports.text.display import Display, count
from finwright.reports.text.methods import relations
from finwright.reports.text.study_verdict import study_verdict
from finwright.reports.text.summary import Row
from finwright.reports.text.verdict import Verdict
from finwright.studies.batch.jobs import Optimizing, row_values
from finwright.studies.batch.run import Batch
from finwright.studies.study import Study
from finwright.studies.sweep import Swept
from finwright.studies.tables.row_counts import RowCounts

_MOST_ROWS = 30
_MOST_COLUMNS = 8
_LONGEST_CELL = 60
_DOUBTS = {
    "marginal": "by less than the likely error",
    "uncertain": "uncertain for a reason that the warnings give",
}


@dataclass(frozen=True)
class _Results:
    """`table` may be a sample of the rows that were counted. `model_at` takes a row's place."""

    noun: str
    table: pd.DataFrame
    row_counts: RowCounts
    model: Model
    study: Study | None
    objectives: Sequence[str]
    model_at: Callable[[int], Model]


def sweep_page(swept: Swept, display: Display) -> Page:
    study, table, row_counts = swept.study, swept.table, swept.row_counts
    paths = [varied.path for varied in study.vary]

    def model_at(place: int) -> Model:
        return _design(study, table.iloc[place])

    page = _page(
        _Results("design", table, row_counts, study.model, study, [*swept.best], model_at), display
    )
    names = [*dict.fromkeys([*paths, *table_fields.main_fields(table, swept.best)])]
    best = [
        Grid(
            f"Best {name}",
            [(table_fields.words(n), _cell(row.iloc[0][n], n, display)) for n in names],
        )
        for name, row in swept.best.items()
    ]
    broken = [(limit, count(n, "design")) for limit, n in swept.broken.most_common()]
    # At random, since an even stride can show one value of the last key only.
    shown = table.sample(min(len(table), _MOST_ROWS), random_state=0).sort_index()
    note = f"A sample of {len(shown)}." * (len(shown) < row_counts.rows)
    listed = _listing(shown, [("Row", *(str(n + 1) for n in shown.index))], names, note, display)
    status = page.verdict.status
    return replace(
        page,
        title=Path(study.origin).stem,
        subtitle=f"{page.subtitle}, swept",
        # A sweep is meant to cross its limits; it fails only if nothing keeps them.
        verdict=page.verdict._replace(
            status="no limit" if status == "fails" and row_counts.feasible else status
        ),
        notes=swept.notes
        + page.notes
        + [_about_best(study, *item, display) for item in swept.best.items()],
        numbers=[*best, Grid("Limits exceeded", broken), *page.numbers, listed],
    )


def batch_page(batch: Batch, table: pd.DataFrame, display: Display) -> Page:
    rows, job, row_counts = batch.rows, batch.job, RowCounts().add(table)
    study = job.study if isinstance(job, Optimizing) else None

    def model_at(place: int) -> Model:
        values = row_values(rows.values, place)
        if study:
            return _design(study.with_values(values), table.iloc[place])
        return job.model.with_values(values)

    results = table.iloc[:, len(rows.file.headers) :]
    page = _page(
        _Results("row", results, row_counts, job.model, study, job.objectives, model_at), display
    )
    names = [n for n in job.variables if n in results] + table_fields.main_fields(
        results, job.objectives
    )
    head, note = table[:_MOST_ROWS], f"The first {_MOST_ROWS}." * (len(table) > _MOST_ROWS)
    title, labels = row_labels(batch, head)
    keys = [(rows.file.headers[at], *head.iloc[:, at]) for at in rows.headings]
    first = [(title, *labels), *keys * (len(keys) <= 3 and not study)]
    listed = _listing(results[:_MOST_ROWS], first, names, note, display)
    read = [
        (
            header,
            f"sets {rows.headings[at].place.path}" if at in rows.headings else "copied, not used",
        )
        for at, header in enumerate(rows.file.headers)
    ]
    word = "" if page.verdict.status == "no limit" else f"{page.verdict.status.capitalize()}: "
    return replace(
        page,
        title=batch.folder.inputs[0].stem,
        subtitle=f"{page.subtitle}, {'optimized' if study else 'solved'} for each row of a table",
        notes=[f"{note[0].upper()}{note[1:]}" for note in batch.notes] + page.notes,
        headlines=page.headlines + _least_margin(results, display),
        verdict=page.verdict._replace(sentence=word + page.verdict.sentence),
        numbers=[listed, *page.numbers],
        inputs=[Grid("The table's columns", read[: 2 * _MOST_ROWS]), *page.inputs],
    )


def row_labels(batch: Batch, table: pd.DataFrame) -> tuple[str, list[str]]:
    """A title, and each row's name: its first cell that sets no key, or else its line."""
    for at, header in enumerate(batch.rows.file.headers):
        if at not in batch.rows.headings:
            cells = table.iloc[:, at].items()
            return header, [cell.strip() or f"line {line}" for line, cell in cells]
    return "Line", [str(line) for line in table.index]


def _page(results: _Results, display: Display) -> Page:
    table, row_counts, noun = results.table, results.row_counts, results.noun
    solved = np.flatnonzero(table["error"].isna())
    example = Result(results.model_at(solved[0])) if len(solved) else None
    counts = {
        f"{noun.capitalize()}s": row_counts.rows,
        "Feasible": row_counts.feasible,
        "Over a limit": row_counts.over,
        "Failed": row_counts.failed,
    }
    sampled = f"The pictures and ranges are from a coarser grid of {len(table):,} designs."
    inputs = study_grids(results.study, display) if results.study else []
    inputs.append(given(results.model, display))
    if example:
        inputs.append(Grid(f"Assumed, in the first {noun}", summary.assumptions(example, display)))
    return Page(
        "",
        f"Thermal report: {KINDS[results.model.kind].schema.help}",
        _verdict(results),
        headlines=[(label, f"{n:,}") for label, n in counts.items()],
        notes=[sampled] * (len(table) < row_counts.rows),
        numbers=[_ranges(results, display)],
        warnings=_warnings(results),
        inputs=inputs,
        relations=relations(example) if example else [],
    )


def _verdict(results: _Results) -> Verdict:
    table, row_counts, study = results.table, results.row_counts, results.study
    whole = count(row_counts.rows, results.noun)
    limited = table_fields.margins(table).notna().any()
    if row_counts.feasible == row_counts.rows and not (
        limited or (study and (study.constraints or study.process))
    ):
        return Verdict("no limit", f"{whole} solved. No limit was set.")
    statuses = table_fields.statuses(table)
    status, sentence = "holds", f"{row_counts.feasible:,} of {whole} within every limit"
    for doubt, words in _DOUBTS.items():
        if number := int((statuses == doubt).sum()):
            some = f"{number:,}" if len(table) == row_counts.rows else "some"
            status, sentence = doubt, f"{sentence}, {some} of them {words}"
    if row_counts.feasible < row_counts.rows:
        status = "fails"
    if status == "holds" and study and study.constraints:
        status, sentence = "no limit", f"{sentence}, with no allowance for the model's error"
    if row_counts.failed:
        sentence += f"; {row_counts.failed:,} could not be solved"
    return Verdict(status, f"{sentence}.")


def _warnings(results: _Results) -> list[str]:
    """The table has only codes, so one row of each is solved again for its message."""
    row_counts, codes = results.row_counts, results.table["warnings"].astype("category")
    said = []
    for code, rows in row_counts.warnings.most_common():
        having = [text for text in codes.cat.categories if code in text.split()]
        places = np.flatnonzero(codes.isin(having))[:1]
        warnings = Result(results.model_at(places[0])).warnings if len(places) else []
        examples = [f" For one: {warning.message}" for warning in warnings if warning.code == code]
        said.append(f"{code}, in {count(rows, results.noun)}.{''.join(examples[:1])}")
    said += [f"Not solved: {error}" for error in row_counts.errors]
    if row_counts.failed > len(row_counts.errors):
        said.append(
            f"The error column of results.csv has the reason for all {row_counts.failed:,}."
        )
    return said


def _least_margin(table: pd.DataFrame, display: Display) -> list[Row]:
    margins = table_fields.margins(table).dropna()
    return [("Least margin", display.value(margins.min(), RISE))] if len(margins) else []


def _ranges(results: _Results, display: Display) -> Grid:
    table = results.table
    names = table_fields.main_fields(table, results.objectives)
    if names and "uncertainty_K" in table:  # rows that an older version stored may have none
        names.append("uncertainty_K")
    rows = [
        (table_fields.words(n), *(_cell(v, n, display) for v in table[n].quantile([0, 0.5, 1])))
        for n in names
    ]
    return Grid("Ranges", [("Result", "Least", "Median", "Most"), *rows] if rows else [], "<>>>")


def _listing(
    shown: pd.DataFrame, first: list[Row], names: list[str], note: str, display: Display
) -> Grid:
    """`first` are columns of text, each under its title; as many of `names` as fit follow."""
    texts = [[c if len(c) <= _LONGEST_CELL else f"{c[:_LONGEST_CELL]}…" for c in t] for t in first]
    numbers = [
        (table_fields.words(name), *(_cell(value, name, display) for value in shown[name]))
        for name in [*dict.fromkeys(names)][: _MOST_COLUMNS - len(first)]
    ]
    rows = list(zip(*texts, *numbers, ("Status", *table_fields.statuses(shown)), strict=True))
    align = f"{'<' * len(texts)}{'>' * len(numbers)}<"
    return Grid("Rows", rows, align, f"{note} results.csv has every row and column.".strip())


def _about_best(study: Study, name: str, row: pd.DataFrame, display: Display) -> str:
    variables = {varied.path: row[varied.path].tolist()[0] for varied in study.vary}
    return f"The design with the best {name}. {study_verdict(study, variables, display).sentence}"


def _design(study: Study, row: "pd.Series[Any]") -> Model:
    model = study.models()[row["case"] if study.cases else None]
    return model.with_values({varied.path: row[varied.path] for varied in study.vary})


def _cell(value: Any, column: str, display: Display) -> str:
    return "" if pd.isna(value) else display.cell(value, table_fields.quantity(column))
