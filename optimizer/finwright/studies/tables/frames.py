"""Designs in a DataFrame, solved into a DataFrame."""

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from finwright.inputs.errors import InputError
from finwright.inputs.tables.header import joined
from finwright.inputs.tables.values import Heading
from finwright.models.core.verdict import FAILS, VERDICTS
from finwright.models.evaluation import Evaluation, evaluate_columns
from finwright.models.model import Model, errors_from
from finwright.studies.scoring import Assessment
from finwright.studies.study import Study
from finwright.studies.tables.earlier_results import is_own_table, old_results
from finwright.studies.tables.headers import INPUT_MARK, Headers

TEXT = pd.Series([""]).dtype  # `str` in pandas 3, and `object` before
SAMPLE = 50  # cells of a column that tell what a doubtful header means


def evaluate(model: Model, designs: pd.DataFrame, *, terms: bool = False) -> pd.DataFrame:
    """Columns that name keys of the model set them, as do levels of the index."""
    if not isinstance(designs, pd.DataFrame):
        raise InputError("the designs are not a DataFrame. Give one with a column for each path.")
    headers = Headers(model)
    names = [_header(name, headers) for name in designs.columns]
    is_own = is_own_table(names)
    if dropped := old_results(headers, names):
        kept = [at for at in range(len(names)) if at not in dropped]
        designs, names = designs.iloc[:, kept], [names[at] for at in kept]
    columns = [column for _, column in designs.items()]
    for level, name in enumerate(designs.index.names):
        if name is not None and name not in list(designs.columns):
            names.append(_header(name, headers))
            columns.append(designs.index.get_level_values(level).to_series())
    with errors_from(model.origin):
        headings, keys = key_columns(headers, names, columns, last_wins=is_own)
        if len(designs.columns) and not headings and not is_own:
            raise InputError(
                "no column names a key. Name each by its path, as environment.ambient."
            )
        evaluation = evaluate_columns(model, keys, len(designs), terms=terms)
    return side_by_side(designs, result_table(model, evaluation))


def key_columns(
    headers: Headers, names: list[str], columns: "list[pd.Series[Any]]", *, last_wins: bool = False
) -> tuple[dict[int, Heading], dict[str, NDArray[Any]]]:
    """The headings by place, and their cells by dotted path."""
    samples = [_cells(column.iloc[:SAMPLE]).tolist() for column in columns]
    headings = headers.read_all(names, samples, last_wins=last_wins)
    return headings, {h.place.path: h.converted(_cells(columns[at])) for at, h in headings.items()}


def _header(name: object, headers: Headers) -> str:
    """The levels of a column's name are parts of a path, or a group, a name and a unit."""
    if not isinstance(name, tuple):
        return str(name)
    # pandas calls an empty cell of a header "Unnamed: 1_level_0".
    levels = [
        str(n) for n in name if n == n and not re.match("Unnamed: |None$|No Unit$|-?$", str(n))
    ]
    if headers.likeness(path := ".".join(levels)) == 2 or len(levels) < 2:
        return path
    *upper, lowest = levels
    for above in (".".join(upper), " ".join(upper), upper[-1]):
        if both := joined(above, lowest, headers.likeness):
            return both
    return f"{'.'.join(upper)} [{lowest}]" if headers.likeness(".".join(upper)) == 2 else path


def with_columns(table: pd.DataFrame, **columns: Any) -> pd.DataFrame:
    """`assign`, without pandas' warning on a table of many arrays."""
    added = pd.DataFrame(columns, table.index)
    both = pd.concat([table.drop(columns=[n for n in columns if n in table]), added], axis=1)
    return both[[*dict.fromkeys([*table, *columns])]]


def side_by_side(inputs: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    """The input's columns, then the results, which keep their names where the two clash."""
    names = []
    for name in inputs.columns:
        while name in results.columns:
            name = f"{name}{INPUT_MARK}"
        names.append(name)
    own = inputs.set_axis(pd.Index(names, tupleize_cols=False), axis=1)
    return pd.concat([own, results.set_axis(inputs.index)], axis=1)


def result_table(model: Model, evaluation: Evaluation, **first: Any) -> pd.DataFrame:
    """The result fields, then `verdict`, `feasible`, `warnings` and `error`.

    `first` may give other columns to stand before those, and another `feasible`.
    """
    fields = evaluation.fields
    if not fields:  # no row was solved: the model itself shows which fields there are
        names = evaluate_columns(model, {}, 1).fields
        fields = {name: np.full(evaluation.size, np.nan) for name in names}
    errors = evaluation.errors()
    places = np.full(evaluation.size, -1)
    places[list(errors)] = np.arange(len(errors))
    error = pd.Series([*errors.values(), np.nan], dtype=TEXT).array.take(places)
    feasible, verdicts = evaluation.feasible, evaluation.verdicts
    if "feasible" in first:  # a study has limits of its own
        verdicts = np.where(feasible & ~first["feasible"], FAILS, verdicts)
        feasible = first.pop("feasible")
    status = {
        "verdict": pd.Categorical.from_codes(verdicts, pd.Index(VERDICTS, dtype=TEXT)),
        "feasible": feasible,
        "warnings": _codes(evaluation),
        "error": error,
    }
    return pd.DataFrame({**fields, **first, **status}, copy=False)


def assessment_table(study: Study, found: Assessment) -> pd.DataFrame:
    """The same under a study's limits. With cases, `case` names the one that the fields are of."""
    names = pd.Index(list(study.cases))
    case = {"case": pd.Categorical.from_codes(found.case, names)} if study.cases else {}
    return result_table(study.model, found.evaluation, **case, feasible=found.feasible)


def as_objects(cells: "pd.Series[Any] | pd.DataFrame") -> NDArray[Any]:
    """Python's own values, with None for every kind of missing one."""
    missing: Any = None  # pandas takes it, though its stubs do not
    return cells.to_numpy(dtype=object, na_value=missing)


def _cells(column: "pd.Series[Any]") -> NDArray[Any]:
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iuf":
        return column.to_numpy()
    if column.dtype.kind in "iuf":
        return column.to_numpy(dtype=float, na_value=np.nan)
    if isinstance(column.dtype, pd.StringDtype) and column.dtype == TEXT:
        return np.asarray(column)  # its gaps are NaN already
    return as_objects(column)


def _codes(evaluation: Evaluation) -> pd.Categorical:
    names = sorted(evaluation.warnings)
    bits = np.zeros(evaluation.size, np.int64)
    for place, name in enumerate(names):
        bits |= evaluation.warnings[name].astype(np.int64) << place
    codes, distinct = pd.factorize(bits, sort=True)
    labels = [" ".join(n for i, n in enumerate(names) if mask >> i & 1) for mask in distinct]
    return pd.Categorical.from_codes(codes, pd.Index(labels, dtype=TEXT))
