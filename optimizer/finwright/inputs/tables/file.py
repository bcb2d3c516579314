"""CSV and xlsx files as people save them, read into named columns."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path

from finwright.inputs.errors import InputError, show
from finwright.inputs.tables import delimited
from finwright.inputs.tables.cells import Cell, Likeness, Row, RowLimit
from finwright.inputs.tables.header import read_header
from finwright.inputs.text import decode, read_bytes

SIZE_LIMIT = 100_000_000  # bytes; of a workbook, unpacked
ROW_LIMIT = 1_000_000
COLUMN_LIMIT = 1000
CELL_LIMIT = 20_000_000

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_COMMENT = re.compile(r"# \D|```")  # but "# 12" is a row's number


@dataclass(frozen=True)
class TableFile:
    """`lines` are those of the file or sheet. `faults` says, by line, why a row is unreadable.

    `short` are the lines with fewer cells than the header. `notes` name each guess, and each line
    that was not read.
    """

    headers: list[str]
    columns: list[Sequence[Cell]]
    lines: list[int]
    header_line: int
    faults: dict[int, str]
    separator: str = ""
    sheet: str = ""
    other_sheets: list[str] = field(default_factory=list)
    short: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Grid:
    """The filled rows of a file or a sheet, before their header is known.

    `guess` says how the encoding was guessed. `header_at` is the header's place, if it is known.
    """

    rows: list[Row]
    separator: str = ""
    sheet: str = ""
    other_sheets: list[str] = field(default_factory=list)
    guess: str = ""
    header_at: int | None = None


def read_table(
    path: Path,
    likeness: Likeness,
    sheet: str | None = None,
    encoding: str | None = None,
    limit: RowLimit | None = None,
) -> TableFile:
    """Read the table under the row that names the most keys."""
    data = read_bytes(path, limit=SIZE_LIMIT)
    grid = read_grid(data, str(path), likeness, sheet=sheet, encoding=encoding, limit=limit)
    try:
        table = arrange(grid, likeness)
    except InputError as error:
        raise InputError(f"{path}: {error}", path=error.path) from None
    if grid.guess:
        table.notes.append(f"{grid.guess}. If text looks wrong, add --encoding, as cp1251.")
    return table


def read_grid(
    data: bytes,
    name: str,
    likeness: Likeness,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    limit: RowLimit | None = None,
    sheet_remedy: str = "Choose with --sheet.",
) -> Grid:
    """Read rows up to the limit. The contents tell the format; `name` is only for messages."""
    if data.startswith(_OLD_OFFICE):
        raise InputError(f"{name}: an xls workbook, or one with a password. Save it as xlsx.")
    largest = RowLimit(ROW_LIMIT, "Split the table.", spare=1)
    limit = limit or largest
    decoded = None if data.startswith(_ZIP) else decode(data, name, encoding)
    try:
        if decoded is None:
            from finwright.inputs.tables import xlsx

            if encoding is not None:
                raise InputError("a workbook states its own encoding. Leave out --encoding.")
            rows, chosen, others = xlsx.read_rows(
                data, likeness, sheet, limit=SIZE_LIMIT, row_limit=limit, sheet_remedy=sheet_remedy
            )
            return Grid(_limited(rows, limit), sheet=chosen, other_sheets=others)
        if sheet is not None:
            raise InputError("not a workbook, so it has no sheets. Leave out --sheet.")
        if limit is largest:  # reading that many rows would take long
            limit.check(decoded.text.count("\n") // 2)  # allowing for a blank line after each row
        rows, separator = delimited.read_rows(decoded.text, likeness)
        return Grid(_limited(rows, limit), separator, guess=decoded.guess)
    except InputError as error:
        raise InputError(f"{name}: {error}", path=error.path) from None


def some_lines(lines: Sequence[int]) -> str:
    """As in "lines 2, 5 and 9"."""
    *first, last = [*map(str, lines[:8]), *[f"{len(lines) - 8:,} more"] * (len(lines) > 8)]
    return f"lines {', '.join(first)} and {last}" if first else f"line {last}"


def _limited(rows: Iterator[Row], limit: RowLimit) -> list[Row]:
    kept: list[Row] = []
    width = 0
    for line, cells in rows:
        if "".join(map(str, cells[COLUMN_LIMIT:])).strip():
            raise InputError(f"line {line}: more than the limit of {COLUMN_LIMIT:,} columns.")
        kept.append((line, cells[:COLUMN_LIMIT]))
        width = max(width, len(kept[-1][1]))
        limit.check(len(kept))
        if width * len(kept) > CELL_LIMIT:
            raise InputError(f"more than the limit of {CELL_LIMIT:,} cells. Split the table.")
    return kept


def arrange(grid: Grid, likeness: Likeness) -> TableFile:
    """Find the header, and put the cells below it into columns."""
    rows, separator = grid.rows, grid.separator
    if not rows:
        raise InputError("the table is empty. Give a header and at least one row.")
    header, first, last = read_header(rows, likeness, grid.header_at)
    header_line = rows[last][0]
    if not any(map(likeness, header)):
        raise InputError(
            f"no header names a key of the model; line {header_line} has "
            f"{show(', '.join(header))}. Head each column with a key's dotted path."
        )
    repeats = [cells for _, cells in rows[first : last + 1]]
    body, comments = [], []
    for line, cells in rows[last + 1 :]:
        if _COMMENT.match(str(cells[0])):
            comments.append((line, cells))
        elif cells not in repeats:
            body.append((line, cells if separator else _without_banner(cells)))
    if not body:
        raise InputError(f"no rows under the header on line {header_line}. Add at least one.")
    headers, columns = [], []
    for place, (name, *cells) in enumerate(
        zip_longest(header, *(cells for _, cells in body), fillvalue=""), 1
    ):
        if name or any(str(cell).strip() for cell in cells):
            headers.append(str(name) or f"column {place}")
            columns.append(cells)
    notes = [
        f"{some_lines([line for line, _ in left])}: {why}, so not read ({_quoted(left[0][1])})."
        for left, why in ((rows[:first], "above the header"), (comments, 'a comment, by its "#"'))
        if left
    ]
    faults = _shifted(body, len(header), separator) if separator else {}
    named = max(place for place, name in enumerate(header, 1) if name)
    short = [line for line, cells in body if separator and 1 < len(cells) < named]
    lines = [line for line, _ in body]
    return TableFile(
        headers,
        [*columns],
        lines,
        header_line,
        faults,
        separator,
        grid.sheet,
        grid.other_sheets,
        short,
        notes,
    )


def _quoted(cells: Sequence[Cell]) -> str:
    return show(", ".join(dict.fromkeys(text for cell in cells if (text := str(cell).strip()))))


def _without_banner(cells: Sequence[Cell]) -> Sequence[Cell]:
    """Words that are merged across a whole row are a heading or a footnote, and no value."""
    filled = [at for at, cell in enumerate(cells) if cell != ""]
    text = cells[filled[0]]
    is_one = len(filled) > 1 and all(cells[at] is text for at in filled)
    is_words = isinstance(text, str) and text[:1].isalpha() and not filled[0]
    return cells[:1] if is_one and is_words else cells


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
