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
from finwright.studies.scoring import Assessment, Scorer
from finwright.studies.study import Study
from finwright.studies.tables.csv_writer import append_csv
from finwright.studies.tables.frames import assessment_table
from finwright.studies.tables.row_counts import RowCounts

DESIGN_LIMIT = 50_000_000
IN_MEMORY_LIMIT = 5_000_000
CHUNK = 32_768
KEPT_ROWS = 20_000  # for the terminal, the JSON and the report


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
    """The grid runs through the last key of `[vary]` fastest."""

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
                    f"Use fewer steps or keys, or {other}."
                )
        self._scorer = Scorer(study)
        self.notes = [*study.notes, *self._scorer.doubts]
        self._axes = [varied.grid() for varied in study.vary]

    def table(self) -> pd.DataFrame:
        table = self._solve(self._places(0, self.size))[0]
        table.attrs |= {"notes": self.notes} if self.notes else {}
        return table

    def run(self, folder: Folder | None, progress: Progress) -> Swept:
        """Solve the grid, into a draft if there is a folder. Ctrl-C keeps the chunks done."""
        if folder is None:
            return self._run(lambda _: None, progress)
        columns, end = self._columns(), 0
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
        swept, kept, coarse = (
            Swept(self.study, self.size, notes=self.notes),
            [],
            self._coarse_axes(),
        )
        scores: dict[str, float] = {}
        try:
            for start in range(0, self.size, CHUNK):
                places = self._places(start, min(start + CHUNK, self.size))
                chunk, found = self._solve(places)
                chunk.index += start
                write(chunk)
                swept.row_counts.add(chunk)
                if (on_coarse_grid := np.all(list(map(np.isin, places, coarse)), axis=0)).any():
                    kept.append(chunk[on_coarse_grid])
                swept.broken += Counter(
                    {n: int((v > 0).sum()) for n, v in found.violations.items()}
                )
                for aim in self._scorer.objectives:
                    signed = aim.sign * found.objectives[aim.name]
                    signed = np.where(found.feasible & np.isfinite(signed), signed, np.inf)
                    if signed[row := int(signed.argmin())] < scores.get(aim.name, np.inf):
                        scores[aim.name], swept.best[aim.name] = signed[row], chunk.iloc[[row]]
                progress(swept.row_counts.rows / self.size)
        except KeyboardInterrupt:
            if not kept:
                raise
        swept.table = pd.concat(kept).astype({"warnings": "category"})
        return swept

    def _places(self, start: int, stop: int) -> list[NDArray[np.intp]]:
        """By key, the place of each row's value on its axis."""
        rows, places = np.arange(start, stop), []
        for count in reversed(self.shape):
            rows, place = np.divmod(rows, count)
            places.append(place)
        return places[::-1]

    def _solve(self, places: list[NDArray[np.intp]]) -> tuple[pd.DataFrame, Assessment]:
        columns: dict[str, NDArray[Any]] = {
            varied.path: axis[place]
            for varied, axis, place in zip(self.study.vary, self._axes, places, strict=True)
        }
        found = self._scorer.assess(columns, len(places[0]))
        results = assessment_table(self.study, found)
        return pd.concat([pd.DataFrame(columns, copy=False), results], axis=1), found

    def _columns(self) -> list[Hashable]:
        """The file's header, which cannot wait for a chunk in which some design is solved."""
        random = np.random.default_rng(0)
        return list(self._solve([random.integers(count, size=256) for count in self.shape])[0])

    def _coarse_axes(self) -> list[NDArray[np.intp]]:
        """By key, the places that make a grid of at most `KEPT_ROWS`, with the ends kept."""
        counts = list(self.shape)
        while math.prod(counts) > KEPT_ROWS:
            counts[counts.index(max(counts))] = max(counts) * 9 // 10
        return [
            np.linspace(0, whole - 1, count).round().astype(np.intp)
            for whole, count in zip(self.shape, counts, strict=True)
        ]
