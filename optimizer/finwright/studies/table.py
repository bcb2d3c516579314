"""Designs in a DataFrame, solved into a DataFrame."""

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from finwright.inputs.errors import InputError
from finwright.models.evaluation import Evaluation, evaluate_columns
from finwright.models.model import Model, errors_from


def evaluate(model: Model, designs: pd.DataFrame, *, terms: bool = False) -> pd.DataFrame:
    """Columns with a dot in their name are keys of the model; the others pass through."""
    if not isinstance(designs, pd.DataFrame):
        raise InputError("the designs are not a DataFrame. Give one with a column for each path.")
    if designs.columns.has_duplicates:
        twice = designs.columns[designs.columns.duplicated()][0]
        raise InputError(f"column {twice!r} is given twice. Remove one.")
    keys = {name: _cells(designs[name]) for name in designs.columns if "." in str(name)}
    with errors_from(model.origin):
        evaluation = evaluate_columns(model, keys, len(designs), terms=terms)
    results = result_table(model, evaluation).set_axis(designs.index)
    return pd.concat([designs, results], axis=1)


def result_table(model: Model, evaluation: Evaluation) -> pd.DataFrame:
    """The result fields, then `feasible`, `warnings` and `error`."""
    fields = evaluation.fields
    if not fields:  # no row was solved: the model itself shows which fields there are
        with suppress(InputError):
            names = evaluate_columns(model, {}, 1).fields
            fields = {name: np.full(evaluation.size, np.nan) for name in names}
    errors = evaluation.errors()
    error = pd.Series(np.nan, index=range(evaluation.size), dtype="str")
    if errors:
        error.iloc[list(errors)] = list(errors.values())
    status = {"feasible": evaluation.feasible, "warnings": _codes(evaluation), "error": error}
    return pd.DataFrame({**fields, **status}, copy=False)


def _cells(column: "pd.Series[Any]") -> NDArray[Any]:
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iuf":
        return column.to_numpy()
    return column.to_numpy(dtype=object, na_value=None)


def _codes(evaluation: Evaluation) -> pd.Categorical:
    names = sorted(evaluation.warnings)
    bits = np.zeros(evaluation.size, np.int64)
    for place, name in enumerate(names):
        bits |= evaluation.warnings[name].astype(np.int64) << place
    codes, distinct = pd.factorize(bits, sort=True)
    labels = [" ".join(n for i, n in enumerate(names) if mask >> i & 1) for mask in distinct]
    return pd.Categorical.from_codes(codes, pd.Index(labels, dtype="str"))
