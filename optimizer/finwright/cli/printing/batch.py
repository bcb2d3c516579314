"""A batch's results, as the terminal shows them."""

from pathlib import Path

import pandas as pd

from finwright.cli.printing import table as shown
from finwright.cli.printing.terminal import say, say_rows
from finwright.reports.text.display import Display, count
from finwright.studies.batch.rows import BatchRows
from finwright.studies.batch.run import Batch
from finwright.studies.files import PARTIAL
from finwright.studies.tables.row_counts import RowCounts


def say_batch(
    batch: Batch, table: pd.DataFrame, row_counts: RowCounts, path: Path, display: Display
) -> None:
    rows, job, head = batch.rows, batch.job, table[: shown.SHOWN_ROWS]
    _say_reading(rows)
    for note in batch.notes:
        say(note, "Note: ")
    label = next((at for at in range(len(rows.file.headers)) if at not in rows.headings), 0)
    columns = [
        shown.text_column("line", head.index.tolist()),
        shown.text_column(rows.file.headers[label], head.iloc[:, label].tolist()),
        *shown.variable_columns(head, job.model, job.variables, display),
        *shown.field_columns(head, job.variables, job.objectives, display),
    ]
    say()
    shown.say_table(head, columns)
    if len(table) > len(head):
        say(f"and {len(table) - len(head):,} more", "  ")
    say()
    shown.say_row_counts(row_counts, "row")
    say(f"Results: {path}")
    if path.name == PARTIAL:
        say(f"Stopped with {len(rows) - len(table):,} rows left. Run the same command to continue.")


def _say_reading(rows: BatchRows) -> None:
    """How the file was understood, so that a column that was not is noticed."""
    file = rows.file
    sheet = f" of the sheet {file.sheet!r}" if file.sheet else ""
    say(f"Read {count(len(rows), 'row')} under line {file.header_line}{sheet}.")
    notes = [
        (file.headers[at], f"sets {heading.place.path}")
        for at, heading in rows.headings.items()
        if not file.headers[at].startswith(heading.place.path)
    ]
    if rows.passengers:
        notes.append(("Copied, not used", ", ".join(rows.passengers)))
    if file.other_sheets:
        notes.append(("Sheets not read", ", ".join(file.other_sheets)))
    say_rows(notes)
