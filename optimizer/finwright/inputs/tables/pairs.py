"""Two columns of numbers from a table, such as time and power."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, zip_longest

import numpy as np

from finwright.arrays import Array
from finwright.inputs import units
from finwright.inputs.document import Place
from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key
from finwright.inputs.pairs import NO_HEADER, Pairs
from finwright.inputs.tables import clock
from finwright.inputs.tables.cells import Cell, Likeness, Row, RowLimit
from finwright.inputs.tables.file import Grid, TableFile, arrange, read_grid, some_lines
from finwright.inputs.tables.header import HEADER_SEARCH, find_header
from finwright.inputs.tables.header_text import tidy
from finwright.inputs.tables.pair_headers import (
    choose_columns,
    example_header,
    header_likeness,
    match,
    states_unit,
    unit_in_remarks,
)
from finwright.inputs.tables.units_row import with_units_row
from finwright.inputs.tables.values import Heading, Notation, notation_of

_NUMBER_FIRST = re.compile(r"""[\s'"]*[-+−]?[.,]?\d""")
_SPACE_BEFORE_NUMBER = re.compile(r"\s+(?=[-+]?\.?\d)(?!\d+:)")  # but not within a time stamp
_SPACE_BEFORE_NAME = re.compile(r"(?<!#)\s+(?![\[(]|[^\[(]*[\])])")
_MAY_GROUP_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
# Data sheets give these in so many units that a bare number is a doubt.
_USUAL_UNITS = {units.FLOW: "CFM or m³/h", units.PRESSURE: "inH2O or mmH2O"}
_ONE_SHEET = "Save the right one as a file of its own."


def read_pairs(data: bytes, name: str, keys: Sequence[Key], limit: RowLimit) -> Pairs:
    """Read the columns of two keys, in the keys' own units. Their ranges are not yet checked."""

    def likeness(header: str) -> int:
        return header_likeness(header, keys)

    grid = read_grid(data, name, likeness, limit=limit, sheet_remedy=_ONE_SHEET)
    try:
        return _pairs_of(grid, keys, likeness)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _pairs_of(grid: Grid, keys: Sequence[Key], likeness: Likeness) -> Pairs:
    notes: list[str] = []
    grid, unit_lines = _without_unit_lines(grid)
    grid = _turned_upright(_split_at_spaces(grid), likeness)
    grid = _with_header(grid, keys, likeness, notes)
    file = arrange(grid, likeness)
    places = choose_columns(file.headers, keys)
    file = _without_text_rows(_with_layout_in_header(file), list(places.values()))
    headings = {at: _heading(file.headers[at], key) for key, at in places.items()}
    file, headings = with_units_row(file, headings)
    file = _without_text_rows(file, list(places.values()), keep_first=False)
    for line in file.lines:
        if line in file.faults:
            raise InputError(f"line {line}: {file.faults[line]}")

    remarks = [_text(cells) for line, cells in grid.rows if line < file.header_line] + unit_lines
    used = set(places.values())
    columns = []
    for key, at in places.items():
        heading = headings[at]
        if not heading.unit and (unit := unit_in_remarks(remarks, key)):
            heading = replace(heading, unit=unit)
            notes.append(f"the {key.name} is read in {unit}, as a line above the header says.")
        if key.quantity is units.TIME and clock.is_stamp(str(file.columns[at][0])):
            columns.append(_read_clock(file, at, heading.unit, used, notes))
        else:
            columns.append(_read_numbers(file, at, heading, list(places.values()), notes))
    notes += _on_what_is_left(file, places, used)
    first, second = columns
    return Pairs(first, second, file.lines, (*notes, *file.notes))


def _is_number(cell: Cell) -> bool:
    return bool(_NUMBER_FIRST.match(str(cell))) or clock.is_stamp(str(cell))


def _text(cells: Sequence[Cell]) -> str:
    return ", ".join(map(str, cells))


def _without_unit_lines(grid: Grid) -> tuple[Grid, list[str]]:
    """Set aside lines such as `Vertical Units,W`, which would pass for a header."""
    unit_lines = {}
    for line, cells in grid.rows[:HEADER_SEARCH]:
        if states_unit(_text(cells)):
            unit_lines[line] = _text(cells)
    rows = [(line, cells) for line, cells in grid.rows if line not in unit_lines]
    return replace(grid, rows=rows), list(unit_lines.values())


def _split_at_spaces(grid: Grid) -> Grid:
    """Split the lines of a text whose columns only spaces separate, as NumPy writes them."""
    numeric = [cells for _, cells in grid.rows if _is_number(cells[0])]
    if grid.sheet or not numeric or any(len(cells) > 1 for cells in numeric):
        return grid
    rows: list[Row] = []
    for line, cells in grid.rows:
        text = grid.separator.join(map(str, cells)).strip()
        gap = _SPACE_BEFORE_NUMBER if _is_number(text) else _SPACE_BEFORE_NAME
        rows.append((line, gap.split(text[:1000])))
    return replace(grid, rows=rows, separator=" ")


def _turned_upright(grid: Grid, likeness: Likeness) -> Grid:
    """Transpose a table that has its headers down the left, as data sheets print Foster values."""
    across = [
        (line, cells)
        for line, cells in grid.rows[:HEADER_SEARCH]
        if len(cells) > 1 and likeness(str(cells[0])) == 2 and _is_number(cells[1])
    ]
    if len(across) < 2 or len(across) < len(grid.rows) / 3:
        return grid
    first_line = across[0][0]
    columns = zip_longest(*(cells for _, cells in across), fillvalue="")
    filled = [cells for cells in columns if any(str(cell).strip() for cell in cells)]
    return replace(grid, rows=[(first_line, cells) for cells in filled])


def _with_header(grid: Grid, keys: Sequence[Key], likeness: Likeness, notes: list[str]) -> Grid:
    """Give a table of two columns and no header the keys' own names."""
    header_at, score = find_header(grid.rows, likeness)
    start = next((at for at, (_, cells) in enumerate(grid.rows) if _is_number(cells[0])), None)
    if start is None:
        is_headed = score > 0
    else:
        is_lone_remark = len(grid.rows[header_at][1]) == 1
        is_headed = score > 0 and not is_lone_remark
    if is_headed or not grid.rows:
        return grid
    remedy = f"Head them with names and units, such as {' and '.join(map(example_header, keys))}."
    above = grid.rows[:start]
    if start is None or (above and _could_be_header(above[-1][1])):
        raise InputError(f"no header names its columns. {remedy}")
    line, cells = grid.rows[start]
    width = sum(bool(str(cell).strip()) for cell in cells)
    if width < len(keys):
        raise InputError(f"line {line} has one value, and two columns are needed. {remedy}")
    if width > len(keys):
        raise InputError(f"it has {width} columns, and no header names the right two. {remedy}")
    names = [key.name for key in keys]
    notes.append(NO_HEADER)
    return replace(grid, rows=[*above, (line, names), *grid.rows[start:]], header_at=start)


def _could_be_header(cells: Sequence[Cell]) -> bool:
    return len(cells) > 1 and not str(cells[0]).startswith("#")


def _with_layout_in_header(file: TableFile) -> TableFile:
    """Move a clock's layout, such as hh:mm:ss, from a row of units into the header."""
    headers, columns = list(file.headers), list(file.columns)
    for at, cells in enumerate(file.columns):
        layout = str(cells[0]).strip("[]() ")
        if clock.is_layout(layout):
            headers[at] += f" [{layout}]"
            columns[at] = ["-", *cells[1:]]
    return replace(file, headers=headers, columns=columns)


def _without_text_rows(
    file: TableFile, places: Sequence[int], *, keep_first: bool = True
) -> TableFile:
    """Leave out rows with no number in either column, and a footer such as `Total`.

    The first row may hold units, so it is kept until those have been read.
    """
    first, second = (file.columns[at] for at in places)
    last = max((row for row, cell in enumerate(first) if _is_number(cell)), default=len(first))
    kept, left = [], []
    for row, line in enumerate(file.lines):
        is_footer = row > last and not _is_number(first[row])
        has_number = _is_number(first[row]) or _is_number(second[row])
        if (has_number and not is_footer) or (keep_first and row == 0):
            kept.append(row)
        else:
            left.append(line)
    if not kept:
        raise InputError(f"no numbers under the header on line {file.header_line}. Add some.")
    if not left:
        return file
    return replace(
        file,
        columns=[[cells[row] for row in kept] for cells in file.columns],
        lines=[file.lines[row] for row in kept],
        notes=[*file.notes, f"{some_lines(left)}: no pair of numbers, so not read."],
    )


def _heading(header: str, key: Key) -> Heading:
    """A logger's numbers may lie outside the key's range until they are mended."""
    unbounded = replace(key, bounds=(-math.inf, math.inf))
    return Heading(Place((key.name,), unbounded), match(header, key).unit)


def _read_clock(file: TableFile, at: int, unit: str, used: set[int], notes: list[str]) -> Array:
    """Read clock times, with their dates if a column of its own holds those."""
    stamps = [str(cell).strip() for cell in file.columns[at]]
    dates = [place for place, header in enumerate(file.headers) if _is_date(header)]
    if dates and dates[0] != at and not clock.has_date(stamps[0]):
        used.add(dates[0])
        stamps = [f"{d} {stamp}" for d, stamp in zip(file.columns[dates[0]], stamps, strict=True)]
    seconds = np.array(clock.elapsed(stamps, file.lines, unit))
    start = stamps[int(seconds.argmin())]
    notes.append(f"its times are those of a clock, so they are counted from {show(start)}.")
    return seconds


def _is_date(header: str) -> bool:
    return re.split(r" ?[\[(]", tidy(header))[0].casefold() == "date"


def _read_numbers(
    file: TableFile, at: int, heading: Heading, places: Sequence[int], notes: list[str]
) -> Array:
    cells, name = file.columns[at], heading.place.path
    if fault := heading.unit_fault():
        raise InputError(f"column {show(file.headers[at])}: {fault}")
    numbers, faults = heading.read(cells, _notation(file, at, places, notes))
    for row in np.flatnonzero(np.isnan(numbers)).tolist():
        fault = faults.get(cells[row], f"the {name} is empty. Give it, or remove the row.")
        raise InputError(f"line {file.lines[row]}: {fault}")
    [quantity] = heading.quantities
    if quantity is units.TIME and not heading.unit and _are_spreadsheet_days(numbers):
        raise InputError(
            f"line {file.lines[0]}: {numbers[0]:.10g} may be seconds, or a spreadsheet's date. "
            'Head the column "time [s]" or "time [days]".'
        )
    if quantity in _USUAL_UNITS and not heading.unit and units.is_bare(str(cells[-1])):
        notes.append(
            f"its {name} has no unit in the header, so it is read in {quantity.unit}, though data "
            f"sheets mostly use {_USUAL_UNITS[quantity]}."
        )
    return numbers


def _are_spreadsheet_days(times: Array) -> bool:
    """Whether times look like dates since the year 2000, with seconds as fractions of a day."""
    are_dates = bool(((times > 36526) & (times < 73050)).all())
    return are_dates and bool((abs(times - times.round(3)) > 1e-7).any())


def _notation(file: TableFile, at: int, places: Sequence[int], notes: list[str]) -> Notation:
    """Find the decimal mark. Where nothing shows it, 30.000 may be thirty thousand."""
    cells = chain.from_iterable(file.columns[place] for place in places)
    texts = [cell for cell in cells if isinstance(cell, str) and not clock.is_stamp(cell)]
    notation = notation_of(texts, file.separator)
    if notation.decimal or notation.doubts_point or file.separator == ",":
        return notation
    own = [cell.strip() for cell in file.columns[at] if isinstance(cell, str)]
    doubtful = [text for text in own if _MAY_GROUP_THOUSANDS.fullmatch(text)]
    # A program that pads 30 to 30.000 would pad the whole numbers too.
    if any(text.endswith("0") for text in doubtful) and any(text.isdigit() for text in own):
        return Notation(doubts_point=True)
    if doubtful:
        notes.append(f"the point of {doubtful[0]} is read as a decimal mark, not as of thousands.")
    return notation


def _on_what_is_left(file: TableFile, places: dict[Key, int], used: set[int]) -> list[str]:
    notes = []
    if unused := [header for at, header in enumerate(file.headers) if at not in used]:
        taken = " and ".join(
            f"the {key.name} {show(file.headers[at])}" for key, at in places.items()
        )
        more = f" and {len(unused) - 8} more" if len(unused) > 8 else ""
        notes.append(
            f"of its columns, {taken} are read. Not used: {', '.join(map(show, unused[:8]))}{more}."
        )
    if file.other_sheets:
        others = ", ".join(map(show, file.other_sheets))
        notes.append(f"the sheet {show(file.sheet)} is read. Not used: {others}.")
    return notes
