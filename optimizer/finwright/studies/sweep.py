"""`sweep`: every design of a study's grid, a chunk at a time."""

import math
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from finwright.inputs.errors import InputError
from finwright.models.model import errors_from
from finwright.search.history import Progress
from finwright.studies.files import PARTIAL, RESULTS
from finwright.studies.folder import Folder
from finwright.studies.scoring import Assessment, Objective, Scorer
from finwright.studies.study import Study
from finwright.studies.tables.csv_writer import append_csv
from finwright.studies.tables.frames import assessment_table
from finwright.studies.tables.row_counts import RowCounts

DESIGN_LIMIT = 50_000_000
IN_MEMORY_LIMIT = 5_000_000
CHUNK = 32_768
KEPT_ROWS = 20_000  # for the terminal, the JSON and the report

# For each key of `[vary]`, positions among its values.
Indices = list[NDArray[np.intp]]


@dataclass
class Swept:
    """What stays in memory of a sweep.

    `table` is the whole grid, or a coarser one if that is large. `best` has the best feasible row
    by objective, and `broken` counts the designs that break each limit.
    """

    study: Study
    size: int
    row_counts: RowCounts = field(default_factory=RowCounts)
    table: pd.DataFrame = field(default_factory=pd.DataFrame)
    best: dict[str, pd.DataFrame] = field(default_factory=dict)
    broken: Counter[str] = field(default_factory=Counter)
    path: Path | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def interrupted(self) -> bool:
        return self.row_counts.rows < self.size


class Sweep:
    """The grid of a study's designs, in which the last key of `[vary]` changes fastest."""

    def __init__(self, study: Study, limit: int = DESIGN_LIMIT) -> None:
        self.study = study
        self.shape = [varied.count for varied in study.vary]
        self.size = math.prod(self.shape)
        if self.size > limit:
            counts = " × ".join(f"{count:,}" for count in self.shape)
            other = "`finwright sweep --out`" if self.size <= DESIGN_LIMIT else "optimize"
            with errors_from(study.origin):
                raise InputError(
                    f"[vary] makes {self.size:,} designs ({counts}); the limit is {limit:,}. "
                    f"Use fewer steps or keys, or {other}.",
                    path=("vary",),
                )
        self._scorer = Scorer(study)
        self.notes = [*study.notes, *self._scorer.doubts]
        self._axes = [varied.grid() for varied in study.vary]

    def table(self) -> pd.DataFrame:
        """Solve the whole grid at once."""
        table, _ = self._solve(self._indices(0, self.size))
        if self.notes:
            table.attrs["notes"] = self.notes
        return table

    def run(self, folder: Folder | None, progress: Progress) -> Swept:
        """Solve the grid, into a draft if there is a folder. Ctrl-C keeps the chunks done."""
        if folder is None:
            return self._run(lambda _: None, progress)
        columns = self._columns()
        end = 0  # of the last chunk that was written whole
        with folder.draft(RESULTS) as file:

            def write(chunk: pd.DataFrame) -> None:
                nonlocal end
                append_csv(file, chunk.reindex(columns=columns))
                end = file.tell()

            swept = self._run(write, progress)
            file.truncate(end)
        name = PARTIAL if swept.interrupted else RESULTS
        folder.rename_draft(RESULTS, name)
        swept.path = folder.path / name
        return swept

    def _run(self, write: Callable[[pd.DataFrame], None], progress: Progress) -> Swept:
        swept = Swept(self.study, self.size, notes=self.notes)
        coarse_axes = self._coarse_axes()
        coarse_chunks = []
        least_by_objective: dict[str, float] = {}
        try:
            for start in range(0, self.size, CHUNK):
                indices = self._indices(start, min(start + CHUNK, self.size))
                chunk, found = self._solve(indices)
                chunk.index += start
                write(chunk)
                swept.row_counts.add(chunk)

                is_on_coarse_grid = np.ones(len(chunk), bool)
                for index, coarse_axis in zip(indices, coarse_axes, strict=True):
                    is_on_coarse_grid &= np.isin(index, coarse_axis)
                if is_on_coarse_grid.any():
                    coarse_chunks.append(chunk[is_on_coarse_grid])

                for name, violation in found.violations.items():
                    if count := int((violation > 0).sum()):
                        swept.broken[name] += count
                for aim in self._scorer.objectives:
                    row, value = _best_row(found, aim)
                    if value < least_by_objective.get(aim.name, np.inf):
                        least_by_objective[aim.name] = value
                        swept.best[aim.name] = chunk.iloc[[row]]
                progress(swept.row_counts.rows / self.size)
        except KeyboardInterrupt:
            if not coarse_chunks:
                raise
        swept.table = pd.concat(coarse_chunks).astype({"warnings": "category"})
        return swept

    def _indices(self, start: int, stop: int) -> Indices:
        """Return the indices of the rows from `start` up to `stop`."""
        rows = np.arange(start, stop)
        indices: Indices = []
        for count in reversed(self.shape):
            rows, index = np.divmod(rows, count)
            indices.insert(0, index)
        return indices

    def _solve(self, indices: Indices) -> tuple[pd.DataFrame, Assessment]:
        columns: dict[str, NDArray[Any]] = {
            varied.path: axis[index]
            for varied, axis, index in zip(self.study.vary, self._axes, indices, strict=True)
        }
        found = self._scorer.assess(columns, len(indices[0]))
        results = assessment_table(self.study, found)
        return pd.concat([pd.DataFrame(columns, copy=False), results], axis=1), found

    def _columns(self) -> list[Hashable]:
        """Find the file's header from random designs, since the first chunks may all fail."""
        rng = np.random.default_rng(0)
        sample, _ = self._solve([rng.integers(count, size=256) for count in self.shape])
        return list(sample.columns)

    def _coarse_axes(self) -> Indices:
        """Choose values on each axis, with its ends, that make a grid of at most `KEPT_ROWS`."""
        counts = list(self.shape)
        while math.prod(counts) > KEPT_ROWS:
            longest = counts.index(max(counts))
            counts[longest] = counts[longest] * 9 // 10
        return [
            np.linspace(0, whole - 1, count).round().astype(np.intp)
            for whole, count in zip(self.shape, counts, strict=True)
        ]


def _best_row(found: Assessment, aim: Objective) -> tuple[int, float]:
    """Return the best feasible row, and its signed objective. That is inf if there is none."""
    signed = aim.sign * found.objectives[aim.name]
    signed = np.where(found.feasible & np.isfinite(signed), signed, np.inf)
    row = int(signed.argmin())
    return row, float(signed[row])
