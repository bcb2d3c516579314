"""Counts of a table of results, which may arrive in chunks."""

from collections import Counter
from dataclasses import dataclass, field

import pandas as pd

ERRORS_KEPT = 10


@dataclass
class RowCounts:
    """`warnings` counts rows by code. `errors` are the first few distinct ones."""

    rows: int = 0
    feasible: int = 0
    failed: int = 0
    warnings: Counter[str] = field(default_factory=Counter)
    errors: list[str] = field(default_factory=list)

    @property
    def over(self) -> int:
        """Rows that were solved, and break a limit."""
        return self.rows - self.feasible - self.failed

    def add(self, table: pd.DataFrame) -> "RowCounts":
        errors = table["error"].dropna()
        self.rows += len(table)
        self.feasible += int(table["feasible"].sum())
        self.failed += len(errors)
        for codes, rows in table["warnings"].value_counts().items():
            if rows:  # a categorical column also lists the codes that no row has
                self.warnings.update(dict.fromkeys(str(codes).split(), rows))
        if len(self.errors) < ERRORS_KEPT:
            self.errors = list(dict.fromkeys([*self.errors, *errors]))[:ERRORS_KEPT]
        return self
