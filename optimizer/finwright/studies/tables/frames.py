"""Designs in a DataFrame, solved into a DataFrame."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from finwright.inputs.errors import InputError
from finwright.models.evaluation import Evaluation, evaluate_columns
from finwright.models.model import Model, errors_from
from finwright.studies.scoring import Assessment
from finwright.studies.study import Study
from finwright.studies.tables.headers import INPUT_MARK, Headers

RESULTS = "results.csv"
PARTIAL = "results.partial.csv"  # what was done before Ctrl-C
SAMPLE = 50  # cells of a column that tell what a doubtful header means


def evaluate(model: Model, designs: pd.DataFrame, *, terms: bool = False) -> pd.DataFrame:
    """Columns that name keys of the model set them; the others pass through."""
    if not isinstance(designs, pd.DataFrame):
        raise InputError("the designs are not a DataFrame. Give one with a column for each path.")
    headers = Headers(model)
    if earlier := headers.earlier_results(list(designs.columns)):
        designs = designs.drop(columns=[name for name in designs.columns if name in earlier])
    columns = [column for _, column in designs.items()]
    with errors_from(model.origin):
        headings = headers.read_all(
            [".".join(map(str, n)) if isinstance(n, tuple) else str(n) for n in designs.columns],
            [_cells(column.iloc[:SAMPLE]).tolist() for column in columns],
        )
        if columns and not headings:
            raise InputError(
                "no column names a key. Name each by its path, as environment.ambient."
            )
        keys = {h.place.path: h.converted(_cells(columns[at])) for at, h in headings.items()}
        evaluation = evaluate_columns(model, keys, len(designs), terms=terms)
    return side_by_side(designs, result_table(model, evaluation))


def side_by_side(inputs: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    """The input's columns, then the results, which keep their names where the two clash."""
    names = []
    for name in inputs.columns:
        while name in results.columns:
            name = f"{name}{INPUT_MARK}"
        names.append(name)
    own = inputs.set_axis(pd.Index(names, tupleize_cols=False), axis=1)
    return pd.concat([own, results.set_axis(inputs.index)], axis=1)


def result_table(model: Model, evaluation: Evaluation) -> pd.DataFrame:
    """The result fields, then `feasible`, `warnings` and `error`."""
    fields = evaluation.fields
    if not fields:  # no row was solved: the model itself shows which fields there are
        names = evaluate_columns(model, {}, 1).fields
        fields = {name: np.full(evaluation.size, np.nan) for name in names}
    errors = evaluation.errors()
    places = np.full(evaluation.size, -1)
    places[list(errors)] = np.arange(len(errors))
    error = pd.array(list(errors.values()), "str").take(places, allow_fill=True)
    status = {"feasible": evaluation.feasible, "warnings": _codes(evaluation), "error": error}
    return pd.DataFrame({**fields, **status}, copy=False)


def assessment_table(study: Study, found: Assessment) -> pd.DataFrame:
    """The same under a study's limits. With cases, `case` names the one that the fields are of."""
    table = result_table(study.model, found.evaluation).assign(feasible=found.feasible)
    if study.cases:
        case = pd.Categorical.from_codes(found.case, pd.Index(list(study.cases)))
        table.insert(list(table).index("feasible"), "case", pd.Series(case))
    return table


def as_objects(cells: "pd.Series[Any] | pd.DataFrame") -> NDArray[Any]:
    """Python's own values, with None for every kind of missing one."""
    missing: Any = None  # pandas takes it, though its stubs do not
    return cells.to_numpy(dtype=object, na_value=missing)


def _cells(column: "pd.Series[Any]") -> NDArray[Any]:
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iuf":
        return column.to_numpy()
    if column.dtype.kind in "iuf":
        return column.to_numpy(dtype=float, na_value=np.nan)
    if column.dtype == "str":  # its gaps are NaN already, so it needs no pass of its own
        return np.asarray(column)
    return as_objects(column)


def _codes(evaluation: Evaluation) -> pd.Categorical:
    names = sorted(evaluation.warnings)
    bits = np.zeros(evaluation.size, np.int64)
    for place, name in enumerate(names):
        bits |= evaluation.warnings[name].astype(np.int64) << place
    codes, distinct = pd.factorize(bits, sort=True)
    labels = [" ".join(n for i, n in enumerate(names) if mask >> i & 1) for mask in distinct]
    return pd.Categorical.from_codes(codes, pd.Index(labels, dtype="str"))
