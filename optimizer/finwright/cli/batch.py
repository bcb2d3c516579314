"""`finwright batch`."""

from pathlib import Path
from typing import Annotated

import typer

from finwright.cli import options
from finwright.cli.delivery import deliver
from finwright.cli.printing import terminal
from finwright.inputs.errors import InputError
from finwright.inputs.series import named_files
from finwright.models.model import read_model
from finwright.studies.files import REPORT, WORKBOOK
from finwright.studies.folder import Folder
from finwright.studies.study import read_study

MOST_JOBS = 256


def batch(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="A CSV or xlsx file.")],
    model: Annotated[
        Path | None, typer.Option("--model", metavar="MODEL", help="Solve this for each row.")
    ] = None,
    study: Annotated[
        Path | None, typer.Option("--study", metavar="STUDY", help="Optimize this for each row.")
    ] = None,
    sheet: options.Sheet = None,
    encoding: options.Encoding = None,
    jobs: Annotated[
        int, typer.Option(metavar="N", min=1, max=MOST_JOBS, help="Use N local processes.")
    ] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Use the Dask cluster at this address.")
    ] = None,
    restart: Annotated[
        bool, typer.Option("--restart", help="Discard the rows of an earlier run.")
    ] = False,
    out: options.Out = None,
    as_json: options.Json = False,
    units: options.ShownUnits = options.Units.SI,
) -> None:
    """Solve or optimize each row of a table.

    Results go to out/TABLE/results.csv unless --out names a folder. If the run is stopped, the
    same command continues it.
    """
    from finwright.cli.printing.batch import say_batch
    from finwright.reports.exports.table_objects import batch_object
    from finwright.studies.batch.jobs import Job, Optimizing, Solving, refuse_common_fault
    from finwright.studies.batch.rows import read_rows
    from finwright.studies.batch.run import FILES, Batch
    from finwright.studies.files import PARTIAL
    from finwright.studies.tables.headers import Headers
    from finwright.studies.tables.row_counts import RowCounts

    if scheduler is not None and (jobs > 1 or not scheduler.strip()):
        raise InputError("--scheduler takes an address, and the cluster sets the number of jobs.")
    job: Job
    with named_files() as tables:
        if model and not study:
            job, sources = Solving(read_model(model)), [table, model]
        elif study and not model:
            job = Optimizing(read_study(study))
            sources = [table, *map(Path, job.study.inputs)]
        else:
            raise InputError(
                "give --model MODEL to solve each row, or --study STUDY to optimize it."
            )
        rows = read_rows(table, Headers(job.model), sheet, encoding)
    sources += dict.fromkeys(tables)
    place = out or Path("out", table.stem)
    refuse_common_fault(job, rows)

    def show() -> None:
        if as_json:
            terminal.say_json(batch_object(row_counts, results, path) | {"notes": work.notes})
        else:
            say_batch(work, results, row_counts, path, units.display)

    # A report that an earlier run left in the usual folder would no longer match the table.
    reported = out or (place / REPORT).exists()
    with Folder(place, sources, [*FILES, *[REPORT, WORKBOOK] * bool(reported)]) as folder:
        work = Batch(rows, job, folder, jobs, scheduler, restart, terminal.complain)
        with terminal.progress_bar("Rows") as progress:
            results, path = work.run(progress)
        row_counts, interrupted = RowCounts().add(results), path.name == PARTIAL
        whole = reported and not interrupted
        write = (lambda output: output.write_batch(work, results)) if whole else None
        deliver(folder, write, show, units, as_json)
    raise typer.Exit(
        terminal.INTERRUPTED if interrupted else int(row_counts.feasible < row_counts.rows)
    )
