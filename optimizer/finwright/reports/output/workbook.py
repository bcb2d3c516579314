"""Tables as an Excel workbook, with units in the headers and users' text kept as text."""

import io
import math
import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from html import escape
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import numpy as np
import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from finwright.inputs.units import (
    LENGTH,
    NUMBER,
    RISE,
    TEMPERATURE,
    Quantity,
    field_quantity,
    field_stem,
)
from finwright.reports.text.display import Display
from finwright.studies.tables.frames import as_objects

MOST_ROWS, MOST_CELLS = 20_000, 1_000_000  # a few seconds' work
_MOST_COLUMNS, _LONGEST_TEXT = 16_384, 32_767  # Excel's own limits
_END = b"</sheetData>"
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
    """openpyxl makes all but the rows of values, which take it ten times as long as `_cell`."""
    book = Workbook(write_only=True)
    book.properties.creator = "finwright"
    book.properties.created = book.properties.modified = _NO_DATE
    bodies = {
        f"xl/worksheets/sheet{number}.xml": _lay_out(book.create_sheet(sheet.title), sheet, display)
        for number, sheet in enumerate(sheets, 1)
    }
    empty, filled = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, ZipFile(empty, "w")).save()
    with ZipFile(empty) as source, ZipFile(filled, "w") as target:
        for name in source.namelist():
            content = source.read(name).replace(_END, bodies.get(name, b"") + _END)
            target.writestr(ZipInfo(name), content, ZIP_DEFLATED, 3)
    return filled.getvalue()


def _lay_out(page: Any, sheet: Sheet, display: Display) -> bytes:
    """Sets the header, the widths and the formats, and returns the XML of the other rows."""
    headers, columns = [], []
    for number, (name, column) in enumerate(sheet.table.items(), 1):
        header, letter, sample = str(name), get_column_letter(number), WriteOnlyCell(page)
        if (quantity := sheet.quantities.get(header)) and column.dtype.kind in "iuf":
            numbers = display.convert(column.to_numpy(float, na_value=np.nan), quantity)
            stem = field_stem(header) if field_quantity(header) is quantity else header
            header, column = display.heading(stem, quantity), pd.Series(numbers)
            sample.number_format = _format(numbers, quantity, display)
        values = as_objects(column).tolist()
        texts = [len(value) for value in values[:200] if isinstance(value, str)]
        page.column_dimensions[letter].width = min(max(11, len(header) / 2 + 5, *texts), 60) + 2
        headers.append(_header(page, header))
        style = sample.style_id
        columns.append([_cell(f"{letter}{row}", style, v) for row, v in enumerate(values, 2)])
    page.freeze_panes = "B2"
    page.row_dimensions[1].height = 46
    page.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(sheet.table) + 1}"
    page.append(headers)
    rows = enumerate(zip(*columns, strict=True), 2)
    return "".join(f'<row r="{row}">{"".join(cells)}</row>' for row, cells in rows).encode()


def _header(page: Any, text: str) -> Any:
    cell = WriteOnlyCell(page, _NOT_XML.sub(" ", text))
    cell.data_type = "s"  # or text that starts with = would be a formula
    cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E9F3F9")
    cell.alignment = Alignment(wrap_text=True, vertical="top")
    return cell


def _cell(place: str, style: int, value: object) -> str:
    if value is None or value == "":
        return ""
    if isinstance(value, bool):
        return f'<c r="{place}" t="b"><v>{value:d}</v></c>'
    if isinstance(value, float | int) and math.isfinite(value):
        return f'<c r="{place}" s="{style}"><v>{value:.12g}</v></c>'
    text = escape(_NOT_XML.sub(" ", str(value)[:_LONGEST_TEXT]), quote=False)
    return f'<c r="{place}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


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
