"""`--out`: the tables, the pictures and the page of each command."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import matplotlib.style
import pandas as pd
import tomli_w

from finwright.models.model import Model
from finwright.models.solution import Solution
from finwright.reports import sheets, workbook
from finwright.reports.design_page import answer_page, solution_page
from finwright.reports.display import Display
from finwright.reports.folder import Folder
from finwright.reports.page import Image, Page
from finwright.reports.pictures.canvas import Picture, as_png
from finwright.reports.pictures.designs import design_pictures
from finwright.reports.workbook import Sheet
from finwright.studies.csv_writer import append_csv
from finwright.studies.design import Answer

REPORT, RESULTS, WORKBOOK, BEST = "report.html", "results.csv", "results.xlsx", "best.toml"
_TOO_LARGE = (
    f"{WORKBOOK} is left out: the table has more than {workbook.MOST_CELLS:,} cells. "
    f"{RESULTS} has every row."
)


class Output:
    """Make it before the work, so that a folder that cannot be used is refused at once.

    Each `write_` method returns the lines to tell the user.
    """

    def __init__(
        self, folder: Path, inputs: Iterable[str | Path], display: Display, *, search: bool = False
    ) -> None:
        self._folder = Folder(folder, inputs, [REPORT, RESULTS, WORKBOOK, *[BEST] * search])
        self._display = display

    def write_solution(self, solution: Solution) -> list[str]:
        results = sheets.design_sheet(solution, {})
        return self._write(
            solution_page(solution, self._display),
            design_pictures(solution, self._display),
            [results, *sheets.detail_sheets(solution, self._display)],
            {RESULTS: _csv(results.table)},
        )

    def write_answer(self, answer: Answer) -> list[str]:
        page, result = answer_page(answer, self._display), answer.result
        status = {"feasible": answer.feasible, "reason": answer.reason}
        status = (
            {"feasible": True} if answer.feasible else status | {"max_power_W": answer.max_power}
        )
        if result is None:
            results = sheets.sheet("Results", pd.DataFrame([status]), answer.request.model)
            inputs = sheets.input_sheet(answer.request.model, {}, self._display)
            return self._write(page, [], [results, inputs], {RESULTS: _csv(results.table)})
        results = sheets.design_sheet(result, answer.variables, **status)
        return self._write(
            page,
            design_pictures(result, self._display),
            [results, *sheets.detail_sheets(result, self._display)],
            {RESULTS: _csv(results.table)}
            | ({BEST: _toml(result.model)} if answer.feasible else {}),
        )

    def _write(
        self,
        page: Page,
        pictures: Sequence[Picture],
        tables: Sequence[Sheet],
        files: dict[str, bytes],
    ) -> list[str]:
        """Nothing in the folder changes until every file has been made."""
        notes = []
        if tables and workbook.fits(tables):
            files[WORKBOOK] = workbook.workbook(tables, self._display)
        else:
            notes.append(_TOO_LARGE)
        for name in self._folder.strangers({WORKBOOK, BEST} - files.keys()):
            notes.append(f"{name} in this folder is not from this run; it was left as it is.")
        with matplotlib.style.context("default"):  # whatever the user's matplotlibrc says
            images = {f"plot-{p.name}.png": Image(as_png(p.draw()), p.caption) for p in pictures}
        beside = [*dict.fromkeys([RESULTS, *files]), *["each picture as PNG"] * bool(images)]
        page = replace(page, notes=page.notes + notes)
        files |= {name: image.png for name, image in images.items()}
        files[REPORT] = page.document([*images.values()], beside).encode(errors="replace")
        self._folder.replace(files)
        return [*notes, f"Report: {self._folder.path / REPORT}"]


def _csv(table: pd.DataFrame) -> bytes:
    file = io.BytesIO()
    append_csv(file, table)
    return file.getvalue()


def _toml(model: Model) -> bytes:
    heading = "# The design that finwright found. Bare numbers are in mm, °C, W and K/W.\n\n"
    return (heading + tomli_w.dumps(model.to_dict())).encode()
