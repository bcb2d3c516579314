"""What a batch does with each row: a solve, or an optimization."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, ClassVar

import pandas as pd
from numpy.typing import NDArray

from finwright.inputs.errors import InputError
from finwright.models.evaluation import evaluate_columns
from finwright.models.model import Model
from finwright.studies.batch_rows import BatchRows
from finwright.studies.judge import Judge
from finwright.studies.optimize import optimize
from finwright.studies.study import Study
from finwright.studies.table import assessment_table, result_table

Columns = Mapping[str, NDArray[Any]]
_ROWS_CHECKED = 20


@dataclass(frozen=True)
class Solving:
    model: Model
    rows_at_once: ClassVar[int] = 4096
    variables: ClassVar[list[str]] = []
    objectives: ClassVar[list[str]] = []

    @property
    def inputs(self) -> dict[str, str]:
        """All that the answers depend on besides the rows, under the names that users know."""
        return {"the model": json.dumps(self.model.given(), sort_keys=True)}

    def run(self, columns: Columns, size: int) -> pd.DataFrame:
        return result_table(self.model, evaluate_columns(self.model, columns, size))


@dataclass(frozen=True)
class Optimizing:
    """Every row is searched from the study's own seed, so its answer depends on nothing else."""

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
        search = vars(self.study) | {"vary": [varied.variable for varied in self.study.vary]}
        del search["model"], search["origin"]
        return Solving(self.model).inputs | {"the study": repr(search)}

    def check(self, rows: BatchRows) -> None:
        """Raise a fault of the study itself once, rather than for every row."""
        if not self.objectives:
            raise InputError(
                f"{self.study.origin}: no objective. Add [optimize] with minimize or maximize, "
                "or use --model to solve each row."
            )
        readable = (row for row in range(len(rows)) if row not in rows.faults)
        changes = (row_values(rows.values, row) for row in islice(readable, _ROWS_CHECKED))
        if (fault := self._fault({})) and all(self._fault(row) == fault for row in changes):
            raise InputError(fault)

    def run(self, columns: Columns, size: int) -> pd.DataFrame:
        return pd.concat([self._best(row_values(columns, row)) for row in range(size)])

    def _fault(self, values: dict[str, Any]) -> str:
        try:
            Judge(self.study.with_values(values))
        except InputError as error:
            return str(error)
        return ""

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
        found = Judge(study).assess_points([optimum.variables])
        variables = pd.DataFrame([{path: chosen.get(path) for path in self.variables}])
        return pd.concat([variables, assessment_table(study, found)], axis=1)


Job = Solving | Optimizing


def row_values(columns: Columns, row: int) -> dict[str, Any]:
    cells = {path: column[row : row + 1].tolist()[0] for path, column in columns.items()}
    return {path: cell for path, cell in cells.items() if cell is not None and cell == cell}


def _refuse_overridden(study: Study, values: dict[str, Any], variables: dict[str, Any]) -> None:
    """A cell that no case uses would be ignored in silence."""
    used = [model.with_values(variables).given() for model in study.models().values()]
    for path, value in study.model.given().items():
        in_row = path in values or path.rpartition(".")[0] in values
        if in_row and all(given.get(path) != value for given in used):
            raise InputError(
                f"{path} has no effect, since the study's [vary] or each of its cases replaces it. "
                "Leave the cell empty, or change the study."
            )
