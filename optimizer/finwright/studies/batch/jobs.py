"""What a batch does with each row: a solve, or an optimization."""

import json
import math
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from finwright.inputs.errors import InputError
from finwright.models.evaluation import evaluate_columns
from finwright.models.model import Model
from finwright.models.result import check_model
from finwright.studies.batch.rows import BatchRows
from finwright.studies.optimize.run import optimize
from finwright.studies.scoring import Columns, Scorer
from finwright.studies.study import Study
from finwright.studies.tables.frames import assessment_table, result_table

_ROWS_CHECKED = 10  # of the table, and of the filled cells of each column


@dataclass(frozen=True)
class Solving:
    """The job that solves the model with each row's values."""

    model: Model
    rows_at_once: ClassVar[int] = 4096
    variables: ClassVar[list[str]] = []
    objectives: ClassVar[list[str]] = []

    @property
    def inputs(self) -> dict[str, str]:
        """All that the answers depend on besides the rows, under the names that users know."""
        return {"the model": json.dumps(self.model.as_given(), sort_keys=True)}

    @property
    def notes(self) -> tuple[str, ...]:
        return self.model.notes

    def run(self, columns: Columns, size: int) -> pd.DataFrame:
        return result_table(self.model, evaluate_columns(self.model, columns, size))

    def check(self, values: dict[str, Any]) -> None:
        check_model(self.model.with_values(values))


@dataclass(frozen=True)
class Optimizing:
    """The job that runs the study with each row's values.

    Every row is searched from the study's own seed, so its answer depends on no other row.
    """

    study: Study
    rows_at_once: ClassVar[int] = 1

    @property
    def model(self) -> Model:
        return self.study.model

    @property
    def variables(self) -> list[str]:
        return [varied.path for varied in self.study.vary]

    @property
    def objectives(self) -> list[str]:
        return [*self.study.minimize, *self.study.maximize]

    @property
    def inputs(self) -> dict[str, str]:
        # Checkpoints hold this text, so it must stay the same from one release to the next.
        search = vars(self.study) | {"vary": [varied.variable for varied in self.study.vary]}
        del search["model"], search["origin"], search["notes"]
        return Solving(self.model).inputs | {"the study": repr(search)}

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.model.notes, *self.study.notes)

    def run(self, columns: Columns, size: int) -> pd.DataFrame:
        return pd.concat([self._best(row_values(columns, row)) for row in range(size)])

    def check(self, values: dict[str, Any]) -> None:
        if not self.objectives:
            raise InputError(
                f"{self.study.origin}: no objective. Add [optimize] with minimize or maximize, "
                "or use --model to solve each row.",
                path=("optimize",),
            )
        Scorer(self.study.with_values(values))

    def _best(self, values: dict[str, Any]) -> pd.DataFrame:
        try:
            study = self.study.with_values(values)
            optimum = optimize(study)
            if optimum.interrupted:
                raise KeyboardInterrupt
            _refuse_overridden(study, values, optimum.variables)
        except InputError as error:
            reason = str(error).removeprefix(f"{self.study.origin}: ")
            return pd.DataFrame({"feasible": [False], "warnings": "", "error": reason})
        chosen = values | optimum.variables  # a row may fix a key that the study varies
        found = Scorer(study).assess_points([optimum.variables])
        variables = pd.DataFrame([{path: chosen.get(path) for path in self.variables}])
        return pd.concat([variables, assessment_table(study, found)], axis=1)


Job = Solving | Optimizing


def refuse_common_fault(job: Job, rows: BatchRows) -> None:
    """Raise a fault of the model or the study that no row mends, so that it is told only once."""

    def fault_with(values: dict[str, Any]) -> InputError | None:
        try:
            job.check(values)
        except InputError as error:
            return error
        return None

    common = fault_with({})
    if common is None:
        return
    readable = np.setdiff1d(np.arange(len(rows)), list(rows.faults))
    sample = set(readable[:_ROWS_CHECKED].tolist())
    for cells in rows.values.values():
        filled = readable[pd.notna(cells[readable])]
        sample.update(filled[:_ROWS_CHECKED].tolist())
    faults = (fault_with(row_values(rows.values, row)) for row in sample)
    if sample and all(str(fault) == str(common) for fault in faults):
        raise common


def row_values(columns: Columns, row: int) -> dict[str, Any]:
    """Return the filled cells of one row by path, as plain Python values."""
    values = {}
    for path, column in columns.items():
        cell = column.item(row)
        is_empty = cell is None or (isinstance(cell, float) and math.isnan(cell))
        if not is_empty:
            values[path] = cell
    return values


def _refuse_overridden(study: Study, values: dict[str, Any], variables: dict[str, Any]) -> None:
    """Refuse a cell that no case uses, since it would be ignored in silence."""
    used = [model.with_values(variables).given() for model in study.models().values()]
    for path, value in study.model.given().items():
        pair, _, _ = path.rpartition(".")  # one cell may give both sides of a size
        in_row = path in values or pair in values
        if in_row and all(given.get(path) != value for given in used):
            raise InputError(
                f"{path} has no effect, since the study's [vary] or each of its cases replaces it. "
                "Leave the cell empty, or change the study.",
                path=study.model.locate(path).parts,
            )
