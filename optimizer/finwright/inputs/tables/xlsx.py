"""Rows from an xlsx workbook, with each cell as the spreadsheet shows it."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from finwright.inputs.errors import InputError, show
from finwright.inputs.hints import suggest
from finwright.inputs.tables.cells import Cell, Likeness, Number, Row, RowLimit, Unusable
from finwright.inputs.tables.header import find_header

_MERGE = re.compile(rb"<(?:\w+:)?mergeCell ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_FILLED_ROW_END = re.compile(rb"\d</v></c></row>")
_RECALCULATE = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")
_LITERAL_AT_END = re.compile(r'[0#?l]((?:"[^"]*"|\\.|[ °%])+)(?:_.)*$')
_WIDEST_MERGE = 200  # columns; a title may be merged across the whole sheet
_NO_VALUE = "a formula that was never calculated. Open the workbook in a spreadsheet and save it."
_DATE = "a date or a time, which a spreadsheet can make of 1.5 or 1/2. Type it again as a number."


def read_rows(
    data: bytes,
    likeness: Likeness,
    name: str | None,
    *,
    limit: int,
    row_limit: RowLimit,
    sheet_remedy: str,
) -> tuple[Iterator[Row], str, list[str]]:
    """The filled rows of one sheet, its name, and the names of the other visible sheets."""
    with _as_input_error():
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in archive.infolist()) > limit:
            raise InputError(f"unpacks to more than the limit of {limit / 1e6:g} MB. Split it.")
        row_limit.check(_rows_of_shortest_sheet(archive))
        sheets = {sheet.title: sheet for sheet in _open(data, formulas=False).worksheets}
    visible = [title for title, sheet in sheets.items() if sheet.sheet_state == "visible"]
    if name is None:
        scores = {title: find_header(_rows(data, sheets[title]), likeness)[1] for title in visible}
        chosen = _likeliest(scores, sheet_remedy)
    elif not (chosen := {title.casefold(): title for title in sheets}.get(name.casefold(), "")):
        raise InputError(f"no sheet {show(name)}. {suggest(name, sheets)}")
    return _rows(data, sheets[chosen]), chosen, [title for title in visible if title != chosen]


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            yield
    except InputError:
        raise
    except Exception:  # a damaged file can make openpyxl raise nearly anything
        raise InputError("not a readable xlsx workbook. Save it again as xlsx or CSV.") from None


def _open(data: bytes, *, formulas: bool) -> Any:
    return openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False
    )


def _rows_of_shortest_sheet(archive: zipfile.ZipFile) -> int:
    """Count filled rows without parsing them. openpyxl may parse a whole sheet just to open it."""
    names = [name for name in archive.namelist() if re.search(r"worksheets/[^/]+\.xml$", name)]
    counts = []
    for name in names:
        xml = archive.read(name)
        if b"</c>" in xml:  # it is not empty
            counts.append(len(_FILLED_ROW_END.findall(xml)))
    return min(counts, default=0)


def _likeliest(scores: dict[str, int], remedy: str) -> str:
    if not scores:
        raise InputError(f"no visible sheet. {remedy}")
    best = [title for title, score in scores.items() if score == max(scores.values())]
    if len(best) > 1 and scores[best[0]]:
        raise InputError(f"the sheets {' and '.join(map(show, best))} each hold a table. {remedy}")
    return best[0]


def _rows(data: bytes, sheet: Any) -> Iterator[Row]:
    with _as_input_error():
        # openpyxl's streaming reader tells neither merged cells nor whether there are formulas.
        archive = zipfile.ZipFile(io.BytesIO(data))
        xml = archive.read(sheet._worksheet_path)
        books = [name for name in archive.namelist() if name.endswith("workbook.xml")]
        # A program that cannot calculate asks for it on opening, and stores a zero meanwhile.
        read = partial(_cell, pending=any(_RECALCULATE.search(archive.read(b)) for b in books))
        merges = _merges_by_first_line(xml)
        sheet.reset_dimensions()  # some programs state them wrongly
        rows: Iterator[Any] = ((row, row) for row in sheet.iter_rows())
        if _FORMULA.search(xml):
            formulas = _open(data, formulas=True)[sheet.title]
            formulas.reset_dimensions()
            rows = zip(sheet.iter_rows(), formulas.iter_rows(), strict=True)
        carried: dict[int, tuple[int, Cell]] = {}
        for line, (values, sources) in enumerate(rows, 1):
            cells = list(map(read, values, sources))
            if not any(str(cell).strip() for cell in cells):
                continue
            # A merged cell holds for each of its rows and columns.
            for first, last, last_line in merges.get(line, ()):
                if first < len(cells):
                    carried |= dict.fromkeys(range(first, last + 1), (last_line, cells[first]))
            carried = {column: merged for column, merged in carried.items() if line <= merged[0]}
            for column, (_, cell) in carried.items():
                cells += [""] * (column + 1 - len(cells))
                cells[column] = cell
            yield line, cells


def _merges_by_first_line(xml: bytes) -> dict[int, list[tuple[int, int, int]]]:
    """The first and last column of each, from 0, and its last line."""
    merges: dict[int, list[tuple[int, int, int]]] = {}
    for reference in _MERGE.findall(xml):
        left, top, right, bottom = range_boundaries(reference.decode())
        if left and top and right and bottom:
            merges.setdefault(top, []).append((left - 1, min(right, _WIDEST_MERGE) - 1, bottom))
    return merges


def _cell(cell: Any, source: Any, *, pending: bool) -> Cell:
    value, is_formula = cell.value, source.data_type == "f"
    # A formula that was calculated and gave empty text has the type "str".
    missing = value is None and cell.data_type != "str"
    if is_formula and (missing or (pending and value in (0, "0"))):
        return Unusable(str(getattr(source.value, "text", source.value)), _NO_VALUE)
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _number(value, cell.number_format or "General", is_formula and pending)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unusable(str(value).removesuffix(" 00:00:00"), _DATE)
    return str(value)


def _number(value: float, number_format: str, unchecked: bool) -> Number:
    digits, places, unit = _layout(number_format)
    if unit == "%" and '"%' not in number_format and "\\%" not in number_format:
        value *= 100
    text = str(value) if isinstance(value, int) else f"{value:.15g}"
    padded = f"{value:0{digits + places + bool(places)}.{places}f}"
    if digits and float(padded) == float(text):  # leading and trailing zeros, but no rounding
        text = padded
    return Number(f"{text} {unit}".strip().replace(" %", "%"), float(value), unit, unchecked)


@lru_cache(maxsize=256)
def _layout(number_format: str) -> tuple[int, int, str]:
    """The digits that a format always shows before and after the point, and the text after."""
    positive = number_format.split(";")[0]
    zeros = re.match(r"(0+)(?:\.(0+))?(?![0#.E])", positive)
    literal = _LITERAL_AT_END.search(positive)
    unit = re.sub(r'\\(.)|"', r"\1", literal[1]).strip() if literal else ""
    return (len(zeros[1]), len(zeros[2] or ""), unit) if zeros else (0, 0, unit)
