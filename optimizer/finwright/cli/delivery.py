"""How a command hands over its answer: the files of `--out`, then the terminal."""

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from finwright.cli.options import Units
from finwright.cli.printing.terminal import complain, say
from finwright.reports.text.display import one_line
from finwright.studies.files import REPORT, RESULTS, WORKBOOK, Inputs
from finwright.studies.folder import Folder

if TYPE_CHECKING:
    from finwright.reports.output.writer import Output


def open_folder(
    path: Path | None, inputs: Inputs, more: Iterable[str] = ()
) -> AbstractContextManager[Folder | None]:
    """Open it before the work, so that a folder that cannot be used is refused at once."""
    return Folder(path, inputs, [REPORT, RESULTS, WORKBOOK, *more]) if path else nullcontext()


def deliver(
    folder: Folder | None,
    write: Callable[["Output"], list[str]] | None,
    show: Callable[[], None],
    units: Units,
    as_json: bool,
) -> None:
    """Files come first, so that a closed pipe cannot lose them. The answer is shown in any case.

    Without `write` there is no report, and only what the study has drafted is put in place.
    """
    report = None
    try:
        if folder and write:
            from finwright.reports.output.writer import Output  # slow: pandas and Matplotlib

            *notes, report = write(Output(folder, units.display))
        else:
            notes = folder.commit(whole=False) if folder else []
    finally:
        show()
    for note in notes:  # with --json, standard output holds nothing else
        complain(note) if as_json else say(note)
    if report and not as_json:
        print(one_line(report))  # a path that is wrapped cannot be copied
