"""What a batch does with each row: a solve, or an optimization."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import pandas as pd
from numpy.typing import NDArray

from finwright.models.evaluation import evaluate_columns
from finwright.models.model import Model
from finwright.studies.table import result_table

Columns = Mapping[str, NDArray[Any]]


@dataclass(frozen=True)
class Solving:
    model: Model
    rows_at_once: ClassVar[int] = 4096
    variables: ClassVar[list[str]] = []
    objectives: ClassVar[list[str]] = []

    @property
    def inputs(self) -> dict[str, str]:
        """All that the answers depend on besides the rows, under the names that users know."""
        return {"the model": json.dumps(self.model.to_dict())}

    def run(self, columns: Columns, size: int) -> pd.DataFrame:
        return result_table(self.model, evaluate_columns(self.model, columns, size))


Job = Solving
