"""CSV and xlsx files as people save them, read into named columns."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path

from finwright.inputs.errors import InputError, show
from finwright.inputs.tables import delimited
from finwright.inputs.tables.cells import Cell, Likeness, Row, find_header
from finwright.inputs.text import decode, read_bytes

SIZE_LIMIT = 100_000_000  # bytes; of a workbook, unpacked
ROW_LIMIT = 1_000_000
COLUMN_LIMIT = 1000
CELL_LIMIT = 20_000_000

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_COMMENT = re.compile(r"# \D|```")  # but "# 12" is a row's number
_TOTAL = re.compile(r" *(?:(?:sub|grand )?totals?|summe|sum|gesamt)[: ]*", re.IGNORECASE)


@dataclass(frozen=True)
class TableFile:
    """`lines` are those of the file or sheet. `faults` says, by line, why a row is unreadable."""

    headers: list[str]
    columns: list[Sequence[Cell]]
    lines: list[int]
    header_line: int
    faults: dict[int, str]
    separator: str = ""
    sheet: str = ""
    other_sheets: list[str] = field(default_factory=list)


def read_table(path: Path, likeness: Likeness, sheet: str | None = None) -> TableFile:
    """The table under the row that names the most keys. The file's contents tell its format."""
    data = read_bytes(path, limit=SIZE_LIMIT)
    if data.startswith(_OLD_OFFICE):
        raise InputError(f"{path}: an xls workbook, or one with a password. Save it as xlsx.")
    text = None if data.startswith(_ZIP) else decode(data, str(path))
    try:
        if text is None:
            from finwright.inputs.tables import xlsx

            rows, name, others = xlsx.read_rows(data, likeness, sheet, limit=SIZE_LIMIT)
            return _arrange(_limited(rows), likeness, "", name, others)
        if sheet is not None:
            raise InputError("not a workbook, so it has no sheets. Leave out --sheet.")
        _refuse_length(text.count("\n") // 2)  # allowing for a blank line after each row
        rows, separator = delimited.read_rows(text, likeness)
        return _arrange(_limited(rows), likeness, separator, "", [])
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _refuse_length(rows: int) -> None:
    if rows > ROW_LIMIT + 1:
        raise InputError(f"more than the limit of {ROW_LIMIT:,} rows. Split the table.")


def _limited(rows: Iterator[Row]) -> list[Row]:
    kept: list[Row] = []
    width = 0
    for line, cells in rows:
        if "".join(map(str, cells[COLUMN_LIMIT:])).strip():
            raise InputError(f"line {line}: more than the limit of {COLUMN_LIMIT:,} columns.")
        kept.append((line, cells[:COLUMN_LIMIT]))
        width = max(width, len(kept[-1][1]))
        _refuse_length(len(kept))
        if width * len(kept) > CELL_LIMIT:
            raise InputError(f"more than the limit of {CELL_LIMIT:,} cells. Split the table.")
    return kept


def _arrange(
    rows: list[Row], likeness: Likeness, separator: str, sheet: str, others: list[str]
) -> TableFile:
    if not rows:
        raise InputError("the table is empty. Give a header, and a row for each design.")
    at, score = find_header(rows, likeness)
    header_line, header = rows[at]
    if not score:
        raise InputError(
            f"no header names a key of the model; line {header_line} has "
            f"{show(', '.join(map(str, header)))}. Head each column with a key's dotted path."
        )
    body = [row for row in rows[at + 1 :] if row[1] != header and not _is_comment(row[1])]
    if not body:
        raise InputError(
            f"no rows under the header on line {header_line}. Add one for each design."
        )
    headers, columns = [], []
    for place, (name, *cells) in enumerate(
        zip_longest(header, *(cells for _, cells in body), fillvalue=""), 1
    ):
        if str(name).strip() or any(str(cell).strip() for cell in cells):
            headers.append(str(name).strip() or f"column {place}")
            columns.append(cells)
    faults = _shifted(body, len(header), separator) if separator else {}
    lines = [line for line, _ in body]
    for line, row in body[1:]:
        if _TOTAL.fullmatch(next(filter(None, map(str, row)))):
            faults[line] = "a row of totals, not a design. Delete it, or give it another name."
    return TableFile(headers, [*columns], lines, header_line, faults, separator, sheet, others)


def _is_comment(cells: Sequence[Cell]) -> bool:
    return _COMMENT.match(str(cells[0])) is not None


def _shifted(body: list[Row], width: int, separator: str) -> dict[int, str]:
    """Rows with too many cells: after a stray separator, values sit under the wrong headers."""
    usual = max(width, Counter(len(cells) for _, cells in body).most_common(1)[0][0])
    what = "a decimal comma or a comma in text" if separator == "," else repr(separator)
    return {
        line: f"{len(cells)} cells under {width} headers. Put a cell with {what} in quotes."
        for line, cells in body
        if len(cells) > width
        and ("".join(map(str, cells[width:])).strip() or (separator == "," and len(cells) > usual))
    }
