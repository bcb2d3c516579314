"""The results of `sweep` and `batch` as the objects that `--json` prints."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from finwright.models.result import is_count
from finwright.studies.files import PARTIAL
from finwright.studies.sweep import Swept
from finwright.studies.tables.frames import as_objects
from finwright.studies.tables.row_counts import RowCounts

JSON_ROWS = 10_000


def sweep_object(swept: Swept) -> dict[str, Any]:
    best = {name: _records(row)[0] for name, row in swept.best.items()}
    return {"best": best, "notes": swept.notes} | _table_object(
        swept.row_counts, swept.table, swept.path, swept.interrupted
    )


def batch_object(row_counts: RowCounts, table: pd.DataFrame, path: Path) -> dict[str, Any]:
    return _table_object(row_counts, table, path, path.name == PARTIAL)


def _table_object(
    row_counts: RowCounts, table: pd.DataFrame, path: Path | None, interrupted: bool
) -> dict[str, Any]:
    """`results` is null where the rows are too many to print."""
    return {
        "rows": row_counts.rows,
        "feasible_rows": row_counts.feasible,
        "failed_rows": row_counts.failed,
        "warnings": dict(row_counts.warnings),
        "interrupted": interrupted,
        "results_csv": path and str(path),
        "results": _records(table) if row_counts.rows <= JSON_ROWS else None,
    }


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    cells = as_objects(table).tolist()
    return [_whole_counts(dict(zip(table.columns, row, strict=True))) for row in cells]


def _whole_counts(row: Mapping[str, Any]) -> dict[str, Any]:
    return {n: round(v) if isinstance(v, float) and is_count(n) else v for n, v in row.items()}
