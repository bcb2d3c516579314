"""`batch`: a job for each row of a table, kept on disk as it goes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd

from finwright.inputs.errors import InputError
from finwright.search.history import Progress
from finwright.studies.batch.checkpoint import Checkpoint, open_checkpoint
from finwright.studies.batch.jobs import Job
from finwright.studies.batch.rows import BatchRows
from finwright.studies.batch.workers import Task, workers
from finwright.studies.files import PARTIAL, RESULTS
from finwright.studies.folder import Folder
from finwright.studies.scoring import Columns
from finwright.studies.tables.csv_writer import append_csv
from finwright.studies.tables.earlier_results import STATUS
from finwright.studies.tables.frames import TEXT, side_by_side, with_columns

CHECKPOINT = "checkpoint.sqlite"
FILES = (RESULTS, PARTIAL, CHECKPOINT)
_VERSION = "finwright's version"


@dataclass(frozen=True)
class Batch:
    """`tell` takes remarks on the way."""

    rows: BatchRows
    job: Job
    folder: Folder
    jobs: int = 1
    scheduler: str | None = None
    restart: bool = False
    tell: Callable[[str], None] = lambda _: None

    @property
    def notes(self) -> list[str]:
        """How the table, the model and the study were read, where that was not certain."""
        table = self.folder.inputs[0].name
        return [*(f"{table}, {note}" for note in self.rows.notes), *self.job.notes]

    def run(self, progress: Progress) -> tuple[pd.DataFrame, Path]:
        """The table by line, and the file that it is drafted as. Ctrl-C keeps the finished rows."""
        with open_checkpoint(self.folder.path / CHECKPOINT) as checkpoint:
            left = self._rows_left(checkpoint)
            try:
                self._work(left, checkpoint, progress)
                name = RESULTS
            except KeyboardInterrupt:
                name = PARTIAL
            table = self._table(checkpoint.blocks())
        with self.folder.draft(name) as file:
            append_csv(file, table)
        return table, self.folder.path / name

    def _rows_left(self, checkpoint: Checkpoint) -> list[int]:
        inputs = {"the table": self.rows.fingerprint(), **self.job.inputs}
        inputs[_VERSION] = version("finwright")
        readable = [row for row in range(len(self.rows)) if row not in self.rows.faults]
        done, size = set(checkpoint.rows_done()), checkpoint.size()
        changed = " and ".join(checkpoint.changed(inputs))
        folder = self.folder.path
        if done and not self.restart:
            # An upgrade must not cost anyone the rows that they have waited for.
            upgraded = changed == _VERSION and len(done) < size
            if upgraded or not changed:
                caveat = " Another version of finwright ran them; --restart runs them again."
                done_here = f"{len(done):,} of {size:,} rows are already done in {folder}."
                self.tell(done_here + caveat * upgraded)
                (folder / PARTIAL).unlink(missing_ok=True)
                return [row for row in readable if row not in done]
            if len(done) < size:
                raise InputError(
                    f"{folder} holds {len(done):,} of {size:,} rows of an unfinished batch, "
                    f"but {changed} changed since, and the two cannot be mixed. Undo the change to "
                    "continue, add --restart to discard those rows, or name another --out."
                )
            self.tell(f"Since the batch in {folder}, {changed} changed: every row runs again.")
        checkpoint.start(inputs, len(readable))
        if done:
            (folder / PARTIAL).unlink(missing_ok=True)
        return readable

    def _work(self, left: list[int], checkpoint: Checkpoint, progress: Progress) -> None:
        if not left:
            return
        jobs = min(self.jobs, -(-len(left) // self.job.rows_at_once))
        done = 0
        with workers(jobs, self.scheduler, self.tell) as run:
            for block in run(self._tasks(left)):
                checkpoint.add(block)
                done += len(block)
                progress(done / len(left))

    def _tasks(self, left: list[int]) -> Iterator[Task]:
        for start in range(0, len(left), self.job.rows_at_once):
            rows = left[start : start + self.job.rows_at_once]
            columns = {path: values[rows] for path, values in self.rows.values.items()}
            yield partial(_run_block, self.job, columns, rows)

    def _table(self, blocks: list[pd.DataFrame]) -> pd.DataFrame:
        faults = self.rows.faults
        unread = {"feasible": False, "warnings": "", "error": list(faults.values())}
        if faults or not blocks:  # pandas 2 warns of an empty table among full ones
            blocks = [*blocks, pd.DataFrame(unread, list(faults))]
        results = pd.concat(blocks).sort_index()
        fields = [name for name in results if name not in ("case", *STATUS)]
        fields += ["case"] * ("case" in results)
        lines = np.array(self.rows.file.lines)[results.index.to_numpy(int)]
        errors = [
            f"line {line}: {error}" if isinstance(error, str) else np.nan
            for line, error in zip(lines.tolist(), results["error"].tolist(), strict=True)
        ]
        codes = results["warnings"].astype(object)
        for code, rows in self.rows.flags.items():
            flagged = codes.index.intersection(pd.Index(rows))
            codes[flagged] = [" ".join(sorted([*own.split(), code])) for own in codes[flagged]]
        error = pd.Series(errors, results.index, TEXT)
        results = with_columns(results[[*fields, *STATUS]], warnings=codes, error=error)
        table = side_by_side(self.rows.text().loc[results.index], results)
        return table.astype({"feasible": bool, "warnings": "category"}).set_axis(lines)


def _run_block(job: Job, columns: Columns, rows: list[int]) -> pd.DataFrame:
    return job.run(columns, len(rows)).set_axis(rows)
