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
from finwright.studies.files import refuse_input
from finwright.studies.scoring import Columns
from finwright.studies.tables.csv_writer import write_csv
from finwright.studies.tables.frames import PARTIAL, RESULTS, side_by_side
from finwright.studies.tables.headers import STATUS

CHECKPOINT = "checkpoint.sqlite"
_VERSION = "finwright's version"


@dataclass(frozen=True)
class Batch:
    """`inputs` are the files that were read. `tell` takes remarks on the way."""

    rows: BatchRows
    job: Job
    folder: Path
    inputs: list[Path]
    jobs: int = 1
    scheduler: str | None = None
    restart: bool = False
    tell: Callable[[str], None] = lambda _: None

    def run(self, progress: Progress) -> tuple[pd.DataFrame, Path]:
        """The table by line, and its file. After Ctrl-C, they hold the finished rows only."""
        for name in (RESULTS, PARTIAL, CHECKPOINT):
            refuse_input(self.folder / name, self.inputs)
        with open_checkpoint(self.folder / CHECKPOINT) as checkpoint:
            left = self._rows_left(checkpoint)
            try:
                self._work(left, checkpoint, progress)
                path = self.folder / RESULTS
            except KeyboardInterrupt:
                path = self.folder / PARTIAL
            table = self._table(checkpoint.blocks())
            write_csv(path, table)
            if path.name == RESULTS:
                (self.folder / PARTIAL).unlink(missing_ok=True)
        return table, path

    def _rows_left(self, checkpoint: Checkpoint) -> list[int]:
        inputs = {"the table": self.rows.fingerprint(), **self.job.inputs}
        inputs[_VERSION] = version("finwright")
        readable = [row for row in range(len(self.rows)) if row not in self.rows.faults]
        done, size = set(checkpoint.rows_done()), checkpoint.size()
        changed = " and ".join(checkpoint.changed(inputs))
        if done and not self.restart:
            # An upgrade must not cost anyone the rows that they have waited for.
            upgraded = changed == _VERSION and len(done) < size
            if upgraded or not changed:
                caveat = " Another version of finwright ran them; --restart runs them again."
                done_here = f"{len(done):,} of {size:,} rows are already done in {self.folder}."
                self.tell(done_here + caveat * upgraded)
                return [row for row in readable if row not in done]
            if len(done) < size:
                raise InputError(
                    f"{self.folder} holds {len(done):,} of {size:,} rows of an unfinished batch, "
                    f"but {changed} changed since, and the two cannot be mixed. Undo the change to "
                    "go on, add --restart to discard those rows, or name another --out."
                )
            self.tell(f"Since the batch in {self.folder}, {changed} changed: every row runs again.")
        checkpoint.start(inputs, len(readable))
        (self.folder / PARTIAL).unlink(missing_ok=True)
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
        results = pd.concat([*blocks, pd.DataFrame(unread, list(faults))]).sort_index()
        fields = [name for name in results if name not in ("case", *STATUS)]
        fields += ["case"] * ("case" in results)
        lines = np.array(self.rows.file.lines)[results.index.to_numpy(int)]
        errors = [
            f"line {line}: {error}" if isinstance(error, str) else None
            for line, error in zip(lines.tolist(), results["error"].tolist(), strict=True)
        ]
        results = results[[*fields, *STATUS]].assign(error=pd.array(errors, "str"))
        table = side_by_side(self.rows.text().loc[results.index], results)
        return table.astype({"feasible": bool, "warnings": "category"}).set_axis(lines)


def _run_block(job: Job, columns: Columns, rows: list[int]) -> pd.DataFrame:
    return job.run(columns, len(rows)).set_axis(rows)
