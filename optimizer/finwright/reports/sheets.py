"""Results as DataFrames, for `results.csv` and the workbook."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from finwright.inputs.keys import Key
from finwright.inputs.units import NUMBER, Quantity, field_quantity
from finwright.models.evaluation import evaluate_columns
from finwright.models.model import Model
from finwright.models.solution import Solution
from finwright.reports.display import Display
from finwright.reports.workbook import Sheet
from finwright.studies.table import result_table


def key_quantity(model: Model, path: str) -> Quantity:
    key = model.locate(path).member
    return key.quantity if isinstance(key, Key) and key.quantity else NUMBER


def sheet(
    title: str, table: pd.DataFrame, model: Model, paths: Iterable[str] = (), own: int = 0
) -> Sheet:
    """The first `own` columns are the user's, `paths` are keys, and the rest are result fields."""
    quantities = {name: field_quantity(name) for name in table.columns[own:]}
    return Sheet(title, table, quantities | {path: key_quantity(model, path) for path in paths})


def design_sheet(solution: Solution, variables: Mapping[str, Any], **status: Any) -> Sheet:
    """One row, with the columns of any table of results."""
    model = solution.model
    results = result_table(model, evaluate_columns(model, {}, 1)).assign(**status)
    table = pd.concat([pd.DataFrame([variables]), results], axis=1)
    return sheet("Results", table, model, variables)


def detail_sheets(solution: Solution, display: Display) -> list[Sheet]:
    terms = pd.DataFrame([{"term": name, **term} for name, term in solution.terms.items()])
    warnings = pd.DataFrame(solution.warnings, columns=["code", "message"])
    return [
        sheet("Terms", terms, solution.model),
        input_sheet(solution.model, solution.assumed, display),
        Sheet("Warnings", warnings, {}),
    ]


def input_sheet(model: Model, assumed: Mapping[str, Any], display: Display) -> Sheet:
    rows = []
    for path, value in (model.given() | dict(assumed)).items():
        origin = "assumed" if path in assumed else "given"
        if isinstance(value, str):
            rows.append((path, value, None, origin))
        else:
            quantity = key_quantity(model, path)
            rows.append((path, display.convert(value, quantity), display.unit(quantity), origin))
    return Sheet("Inputs", pd.DataFrame(rows, columns=["key", "value", "unit", "origin"]), {})
