"""`--out`: the tables, the pictures and the page of each command."""

import io
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pandas as pd

from finwright.models.model import Model
from finwright.models.result import Result
from finwright.reports.advice import Advice
from finwright.reports.exports import model_file
from finwright.reports.model_fit import model_fit
from finwright.reports.output import sheets, workbook
from finwright.reports.output.workbook import Sheet
from finwright.reports.pages.advice import advice_page, box_page, explained_page
from finwright.reports.pages.design import recommendation_page
from finwright.reports.pages.fit import fit_page
from finwright.reports.pages.page import Image, Page
from finwright.reports.pages.study import optimum_page
from finwright.reports.pages.table import batch_page, row_labels, sweep_page
from finwright.reports.pages.verification import verification_page
from finwright.reports.pictures.air import air_slice
from finwright.reports.pictures.canvas import Picture
from finwright.reports.pictures.designs import design_pictures
from finwright.reports.pictures.searches import search_pictures
from finwright.reports.pictures.tables import MOST_BARS, grid_pictures, row_pictures
from finwright.reports.text import table_fields
from finwright.reports.text.display import Display
from finwright.studies.advice.influences import Influence
from finwright.studies.advice.run import Advised, Tried
from finwright.studies.batch.run import Batch
from finwright.studies.design.box.options import BoxRecommendation
from finwright.studies.design.recommendation import Recommendation
from finwright.studies.files import BEST, CASE, FITTED, HISTORY, REPORT, RESULTS, TRIALS, WORKBOOK
from finwright.studies.fit.run import Fitted
from finwright.studies.folder import Folder
from finwright.studies.optimize.optimum import Optimum
from finwright.studies.sweep import Swept
from finwright.studies.tables.csv_writer import append_csv
from finwright.studies.verify import Verification

_TOO_LARGE = (
    f"{WORKBOOK} is left out: the table has more than {workbook.MOST_ROWS:,} rows or "
    f"{workbook.MOST_CELLS:,} cells. {RESULTS} has every row."
)


class Output:
    """Each `write_` method commits the folder, and returns the lines to tell the user."""

    def __init__(self, folder: Folder, display: Display) -> None:
        self._folder, self._display = folder, display

    def write_result(
        self, result: Result, changes: list[Tried], influences: list[Influence]
    ) -> list[str]:
        page = explained_page(result, changes, influences, self._display)
        return self._write_design(result, page, None)

    def write_advice(self, advised: Advised) -> list[str]:
        page = advice_page(advised, self._display)
        return self._write_design(advised.result, page, Advice(advised).model)

    def write_box(self, found: BoxRecommendation) -> list[str]:
        best = found.result.model if found.feasible else None
        return self._write_design(found.result, box_page(found, self._display), best)

    def _write_design(self, result: Result, page: Page, best: Model | None) -> list[str]:
        results = sheets.design_sheet(result, {})
        return self._write(
            page,
            design_pictures(result, self._display),
            [results, *sheets.detail_sheets(result, self._display)],
            {RESULTS: _csv(results.table)}
            | _history(result)
            | ({BEST: _toml(best)} if best else {}),
        )

    def write_recommendation(self, recommendation: Recommendation) -> list[str]:
        page, result = recommendation_page(recommendation, self._display), recommendation.result
        status: dict[str, object] = {"feasible": recommendation.feasible}
        if not recommendation.feasible:
            status |= {"reason": recommendation.reason, "max_power_W": recommendation.max_power}
        if result is None:
            results = sheets.sheet("Results", pd.DataFrame([status]))
            inputs = sheets.input_sheet(recommendation.request.model, {}, self._display)
            return self._write(page, [], [results, inputs], {RESULTS: _csv(results.table)})
        results = sheets.design_sheet(result, recommendation.variables, **status)
        return self._write(
            page,
            design_pictures(result, self._display),
            [results, *sheets.detail_sheets(result, self._display)],
            {RESULTS: _csv(results.table)}
            | _history(result)
            | ({BEST: _toml(result.model)} if recommendation.feasible else {}),
        )

    def write_optimum(self, optimum: Optimum) -> list[str]:
        results = sheets.optimum_sheet(optimum)
        files = {RESULTS: _csv(results.table), TRIALS: _csv(optimum.trials)} | _history(
            optimum.result
        )
        return self._write(
            optimum_page(optimum, self._display),
            search_pictures(optimum, self._display),
            [results, *sheets.detail_sheets(optimum.result, self._display)],
            files | ({BEST: _toml(optimum.model)} if optimum.feasible else {}),
        )

    def write_fit(self, found: Fitted) -> list[str]:
        result = found.result
        results = sheets.design_sheet(result, model_fit(found).variables)
        return self._write(
            fit_page(found, self._display),
            design_pictures(result, self._display),
            [results, *sheets.detail_sheets(result, self._display)],
            {RESULTS: _csv(results.table)}
            | _history(result)
            | ({} if found.missed else {FITTED: _toml(result.model)}),
        )

    def write_verification(self, found: Verification) -> list[str]:
        result, display = found.result, self._display
        simulated = {
            f"cfd.sources.{name}.{field}": value
            for name, fields in found.sources.items()
            for field, value in fields.items()
        }
        results = sheets.design_sheet(result, {}, **simulated, agrees=found.agrees)
        caption = "A vertical slice through the middle. The lines follow the air."
        pictures = [Picture("air", caption, partial(air_slice, found, display))] * found.converged
        with (
            self._folder.draft(CASE) as file,
            ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as case,
        ):
            case.writestr("case/case.foam", "")  # the file that ParaView opens
            for path in sorted(found.case.rglob("*")):
                case.write(path, Path("case", path.relative_to(found.case)))
        return self._write(
            verification_page(found, display),
            pictures + design_pictures(result, display),
            [results, *sheets.detail_sheets(result, display)],
            {RESULTS: _csv(results.table)},
        )

    def write_sweep(self, swept: Swept) -> list[str]:
        """All but the CSV file, which the sweep has drafted."""
        table, model = swept.table, swept.study.model
        paths = [varied.path for varied in swept.study.vary]
        fields = table_fields.plotted_fields(table, swept.best, paths)
        best = next((row.iloc[0] for row in swept.best.values()), None)
        tables = [sheets.sheet("Results", table), sheets.input_sheet(model, {}, self._display)]
        return self._write(
            sweep_page(swept, self._display),
            grid_pictures(table, paths, fields, self._display, best),
            tables if len(table) == swept.size else [],
            {},
        )

    def write_batch(self, batch: Batch, table: pd.DataFrame) -> list[str]:
        """All but the CSV file, which the batch has drafted."""
        results = table.iloc[:, len(batch.rows.file.headers) :]
        fields = table_fields.plotted_fields(results, batch.job.objectives)
        _, labels = row_labels(batch, table[:MOST_BARS])
        inputs = sheets.input_sheet(batch.job.model, {}, self._display)
        return self._write(
            batch_page(batch, table, self._display),
            row_pictures(results, labels, fields, self._display),
            [sheets.batch_sheet(batch.rows, table), inputs] if workbook.fits(*table.shape) else [],
            {},
        )

    def _write(
        self,
        page: Page,
        pictures: Sequence[Picture],
        tables: Sequence[Sheet],
        files: dict[str, bytes],
    ) -> list[str]:
        notes, written = [], [RESULTS, *files]
        if tables and workbook.fits(*tables[0].table.shape):
            with self._folder.draft(WORKBOOK) as file:  # openpyxl writes temporary files too
                file.write(workbook.workbook(tables, self._display))
            written.append(WORKBOOK)
        else:
            notes.append(_TOO_LARGE)
        for name in self._folder.strangers(sorted({WORKBOOK, BEST, FITTED} - set(written))):
            notes.append(f"{name} in this folder is not from this run; it was left as it is.")
        images = {f"plot-{p.name}.png": Image(p.png(), p.caption) for p in pictures}
        beside = [*dict.fromkeys(written), *["each picture as PNG"] * bool(images)]
        page = replace(page, notes=page.notes + notes)
        files |= {name: image.png for name, image in images.items()}
        files[REPORT] = page.document([*images.values()], beside).encode(errors="replace")
        for name, content in files.items():
            self._folder.add(name, content)
        return [*notes, *self._folder.commit(), f"Report: {self._folder.path / REPORT}"]


def _csv(table: pd.DataFrame) -> bytes:
    file = io.BytesIO()
    append_csv(file, table)
    return file.getvalue()


def _history(result: Result) -> dict[str, bytes]:
    return {} if (table := result.history) is None else {HISTORY: _csv(table)}


def _toml(model: Model) -> bytes:
    return model_file(model, "The design that finwright found.")
