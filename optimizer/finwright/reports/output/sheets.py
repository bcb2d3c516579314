"""Results as DataFrames, for `results.csv` and the workbook."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from finwright.inputs.tolerance import Toleranced
from finwright.models.evaluation import evaluate_columns
from finwright.models.model import Model
from finwright.models.result import Result
from finwright.reports.output.workbook import Sheet
from finwright.reports.text import summary, table_fields
from finwright.reports.text.display import Display
from finwright.studies.batch.rows import BatchRows
from finwright.studies.optimize.optimum import Optimum
from finwright.studies.scoring import Scorer
from finwright.studies.tables.frames import assessment_table, result_table, with_columns


def sheet(title: str, table: pd.DataFrame, own: int = 0) -> Sheet:
    """The first `own` columns are the user's; the rest are keys and result fields."""
    return Sheet(title, table, {name: table_fields.quantity(name) for name in table.columns[own:]})


def design_sheet(result: Result, variables: Mapping[str, Any], **status: Any) -> Sheet:
    """One row, with the columns of any table of results."""
    model = result.model
    results = with_columns(result_table(model, evaluate_columns(model, {}, 1)), **status)
    table = pd.concat([pd.DataFrame([variables]), results], axis=1)
    return sheet("Results", table)


def optimum_sheet(optimum: Optimum) -> Sheet:
    """A row for the design, or for each design of the front."""
    points = [design.variables for design in optimum.front or [optimum]]
    results = assessment_table(optimum.study, Scorer(optimum.study).assess_points(points))
    table = pd.concat([pd.DataFrame(points), results], axis=1)
    return sheet(
        "Results", with_columns(table, knee=table.index == optimum.knee) if optimum.front else table
    )


def batch_sheet(rows: BatchRows, table: pd.DataFrame) -> Sheet:
    """The input's cells are text, but for those that were read as the number they look like."""
    table = table.copy(deep=False)
    for at, heading in rows.headings.items():
        if (read := rows.values[heading.place.path]).dtype.kind == "f":
            cells = table.iloc[:, at].astype(object)
            numbers = pd.to_numeric(cells, errors="coerce").to_numpy(float)
            same = np.isclose(heading.converted(numbers), read)
            table.isetitem(at, np.where(same, numbers, cells))
    return sheet("Results", table, own=len(rows.file.headers))


def detail_sheets(result: Result, display: Display) -> list[Sheet]:
    terms = pd.DataFrame([{"term": name, **term} for name, term in result.terms.items()])
    warnings = pd.DataFrame(result.warnings, columns=["code", "message"])
    return [
        sheet("Terms", terms),
        input_sheet(result.model, result.assumed, display),
        Sheet("Warnings", warnings, {}),
    ]


def input_sheet(model: Model, assumed: Mapping[str, Any], display: Display) -> Sheet:
    rows: list[tuple[str, float | str, str | None, str]] = []
    for path, value in (model.given() | dict(assumed)).items():
        origin = "assumed" if path in assumed else "given"
        if isinstance(value, str | Toleranced):
            rows.append((path, summary.input_value(model, path, value, display), None, origin))
        else:
            quantity = table_fields.quantity(path)
            rows.append((path, display.convert(value, quantity), display.unit(quantity), origin))
    return Sheet("Inputs", pd.DataFrame(rows, columns=["key", "value", "unit", "origin"]), {})
