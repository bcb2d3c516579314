"""Tables as an Excel workbook, with units in the headers and users' text kept as text."""

import io
import math
import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import numpy as np
import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from finwright.inputs.units import LENGTH, NUMBER, RISE, TEMPERATURE, Quantity, field_quantity
from finwright.reports import summary
from finwright.reports.display import Display
from finwright.studies.table import as_objects

MOST_ROWS, MOST_CELLS = 20_000, 400_000  # a few seconds' work
_MOST_COLUMNS = 16_384  # Excel's own limit
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NO_DATE = datetime(1980, 1, 1)  # so that the same results give the same bytes


class Sheet(NamedTuple):
    """`quantities` has the columns whose numbers are ours to convert and format."""

    title: str
    table: pd.DataFrame
    quantities: Mapping[str, Quantity]


def fits(rows: int, columns: int) -> bool:
    return rows <= MOST_ROWS and columns <= _MOST_COLUMNS and rows * columns <= MOST_CELLS


def workbook(sheets: Sequence[Sheet], display: Display) -> bytes:
    book = Workbook(write_only=True)
    book.properties.creator = "finwright"
    book.properties.created = book.properties.modified = _NO_DATE
    for sheet in sheets:
        _fill(book.create_sheet(sheet.title), sheet, display)
    dated, undated = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, ZipFile(dated, "w")).save()
    with ZipFile(dated) as source, ZipFile(undated, "w") as target:
        for name in source.namelist():
            target.writestr(ZipInfo(name), source.read(name), ZIP_DEFLATED)
    return undated.getvalue()


def _fill(page: Any, sheet: Sheet, display: Display) -> None:
    headers, columns, cells = [], [], []
    for number, (name, column) in enumerate(sheet.table.items(), 1):
        # One cell serves its whole column, since a row is written as soon as it is added.
        header, cell = str(name), WriteOnlyCell(page)
        if (quantity := sheet.quantities.get(header)) and column.dtype.kind in "iuf":
            numbers = display.convert(column.to_numpy(float, na_value=np.nan), quantity)
            stem = summary.stem(header) if field_quantity(header) is quantity else header
            header, column = display.heading(stem, quantity), pd.Series(numbers)
            cell.number_format = _format(numbers, quantity, display)
        values = as_objects(column).tolist()
        texts = [len(value) for value in values[:200] if isinstance(value, str)]
        width = min(max(11, len(header) / 2 + 5, *texts), 60) + 2
        page.column_dimensions[get_column_letter(number)].width = width
        headers.append(_header(page, header))
        columns.append(values)
        cells.append(cell)
    page.freeze_panes = "B2"
    page.row_dimensions[1].height = 46
    page.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(sheet.table) + 1}"
    page.append(headers)
    for row in zip(*columns, strict=True):
        page.append(list(map(_put, cells, row)))


def _header(page: Any, text: str) -> Any:
    cell = _put(WriteOnlyCell(page), text)
    cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E9F3F9")
    cell.alignment = Alignment(wrap_text=True, vertical="top")
    return cell


def _put(cell: Any, value: object) -> Any:
    if value is None or value == "":
        return None
    if isinstance(value, int | float) and abs(value) < 1e300:
        cell.value = value
    else:
        cell.value = _NOT_XML.sub(" ", str(value))
        cell.data_type = "s"  # or text that starts with = would be a formula
    return cell


def _format(numbers: Any, quantity: Quantity, display: Display) -> str:
    """Fixed decimals for the column: about four figures of its typical value."""
    sizes = abs(numbers[np.isfinite(numbers) & (numbers != 0)])
    if quantity in (TEMPERATURE, RISE):
        return "0.0"
    if quantity is LENGTH:
        return "0.000" if display.us else "0.00"
    if not len(sizes) or (quantity is NUMBER and (sizes % 1 == 0).all()):
        return "0"
    decimals = 3 - math.floor(math.log10(np.median(sizes)))
    return "0.00E+00" if not -2 <= decimals <= 7 else f"{0:.{max(decimals, 0)}f}"
