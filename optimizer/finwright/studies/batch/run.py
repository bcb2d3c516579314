"""`batch`: a job for each row of a table, kept on disk as it goes."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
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


@dataclass
class Batch:
    """A job for each row of a table. `tell` is called with remarks for the user while it runs."""

    rows: BatchRows
    job: Job
    folder: Folder
    jobs: int = 1
    scheduler: str | None = None
    restart: bool = False
    tell: Callable[[str], None] = lambda _: None
    _rows_by_version: Counter[str] = field(default_factory=Counter, init=False)

    @property
    def notes(self) -> list[str]:
        """The guesses made in reading the inputs, and a note if several versions computed rows."""
        table = self.folder.inputs[0].name
        notes = [f"{table}, {note}" for note in self.rows.notes]
        notes += self.job.notes
        if len(self._rows_by_version) > 1:
            notes.append(_note_on_versions(self._rows_by_version))
        return notes

    def run(self, progress: Progress) -> tuple[pd.DataFrame, Path]:
        """Run the rows that are left. Ctrl-C keeps the finished ones.

        Returns the results, indexed by their lines in the file, and the path that they will have.
        """
        with open_checkpoint(self.folder.path / CHECKPOINT) as checkpoint:
            left = self._rows_left(checkpoint)
            try:
                self._work(left, checkpoint, progress)
                name = RESULTS
            except KeyboardInterrupt:
                name = PARTIAL
            table = self._table(checkpoint.blocks())
            self._rows_by_version = checkpoint.rows_by_version()
        with self.folder.draft(name) as file:
            append_csv(file, table)
        return table, self.folder.path / name

    def _rows_left(self, checkpoint: Checkpoint) -> list[int]:
        inputs = {"the table": self.rows.fingerprint(), **self.job.inputs}
        inputs[_VERSION] = version("finwright")
        readable = [row for row in range(len(self.rows)) if row not in self.rows.faults]
        done = set(checkpoint.rows_done())
        keeps_rows = bool(done) and not self.restart and self._can_continue(checkpoint, inputs)
        if not keeps_rows:
            checkpoint.start(inputs, len(readable))
        if done:
            (self.folder.path / PARTIAL).unlink(missing_ok=True)
        if keeps_rows:
            return [row for row in readable if row not in done]
        return readable

    def _can_continue(self, checkpoint: Checkpoint, inputs: dict[str, str]) -> bool:
        """Decide whether the stored rows are kept, and tell the user."""
        folder = self.folder.path
        rows_by_version = checkpoint.rows_by_version()
        done = rows_by_version.total()
        size = checkpoint.size()
        is_finished = done >= size
        this_version = inputs[_VERSION]

        changed = checkpoint.changed(inputs)
        # An upgrade must not cost anyone the rows that they have waited for. Only a batch that
        # was finished without this version runs again for it.
        if _VERSION in changed and (not is_finished or this_version in rows_by_version):
            changed.remove(_VERSION)
        if not changed:
            remark = f"{done:,} of {size:,} rows are already done in {folder}."
            if this_version not in rows_by_version:
                remark += " Another version of finwright ran them; --restart runs them again."
            self.tell(remark)
            return True

        changes = " and ".join(changed)
        if not is_finished:
            raise InputError(
                f"{folder} holds {done:,} of {size:,} rows of an unfinished batch, "
                f"but {changes} changed since, and the two cannot be mixed. Undo the change to "
                "continue, add --restart to discard those rows, or name another --out."
            )
        self.tell(f"Since the batch in {folder}, {changes} changed: every row runs again.")
        return False

    def _work(self, left: list[int], checkpoint: Checkpoint, progress: Progress) -> None:
        if not left:
            return
        task_count = math.ceil(len(left) / self.job.rows_at_once)
        jobs = min(self.jobs, task_count)
        this_version = version("finwright")
        done = 0
        with workers(jobs, self.scheduler, self.tell) as run:
            for block in run(self._tasks(left)):
                checkpoint.add(block, this_version)
                done += len(block)
                progress(done / len(left))

    def _tasks(self, left: list[int]) -> Iterator[Task]:
        for start in range(0, len(left), self.job.rows_at_once):
            rows = left[start : start + self.job.rows_at_once]
            columns = {path: values[rows] for path, values in self.rows.values.items()}
            yield partial(_run_block, self.job, columns, rows)

    def _table(self, blocks: list[pd.DataFrame]) -> pd.DataFrame:
        """Join the blocks and the unreadable rows, and put the file's own columns before them."""
        faults = self.rows.faults
        if faults or not blocks:  # pandas 2 warns of an empty table among full ones
            unread = {"feasible": False, "warnings": "", "error": list(faults.values())}
            blocks = [*blocks, pd.DataFrame(unread, list(faults))]
        results = pd.concat(blocks).sort_index()

        fields = [name for name in results if name not in ("case", *STATUS)]
        if "case" in results:
            fields.append("case")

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


def _note_on_versions(rows_by_version: Counter[str]) -> str:
    shares = []
    for name, rows in rows_by_version.items():
        shares.append(f"{rows:,} by {name}")
    how_many = "two" if len(shares) == 2 else len(shares)
    return (
        f"{how_many} versions of finwright computed these rows: {' and '.join(shares)}. Their "
        "results may differ, and a field that one version lacks is empty in its rows. "
        "--restart computes every row with this version."
    )


def _run_block(job: Job, columns: Columns, rows: list[int]) -> pd.DataFrame:
    return job.run(columns, len(rows)).set_axis(rows)
