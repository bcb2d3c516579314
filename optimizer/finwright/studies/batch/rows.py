"""A table file as the rows of a batch: the keys that each sets, and its text to pass through."""

import hashlib
import json
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from finwright.inputs.errors import InputError
from finwright.inputs.tables.cells import Cell, Number, RowLimit
from finwright.inputs.tables.file import TableFile, read_table, some_lines
from finwright.inputs.tables.units_row import with_units_row
from finwright.inputs.tables.values import Heading, notation_of
from finwright.models.model import errors_from
from finwright.studies.batch.totals import TOTAL, summary_rows
from finwright.studies.tables.earlier_results import STATUS, is_own_table, old_results
from finwright.studies.tables.frames import SAMPLE, TEXT
from finwright.studies.tables.headers import Headers

_FLAGS = {
    "short_row": "fewer cells than the header, so the last columns are taken as empty. Check that "
    "no value has moved to the left.",
    "no_key": "no key is set, so the result is that of the unchanged model.",
    "stored_value": "a formula's stored value is used, but the workbook asks to be recalculated. "
    "To be sure of it, open the workbook in a spreadsheet and save it.",
}


@dataclass(frozen=True)
class BatchRows:
    """The rows of a table file, read as values of a model's keys.

    `values` are columns by dotted path, in the keys' own units. `faults` has the reason for each
    row that cannot be read.

    `flags` has, by warning code, the rows that are solved but may not be what was meant. `notes`
    say that in words, with every other guess.
    """

    file: TableFile
    headings: dict[int, Heading]
    values: dict[str, NDArray[Any]]
    faults: dict[int, str]
    flags: dict[str, list[int]]
    notes: list[str]

    def __len__(self) -> int:
        return len(self.file.lines)

    @property
    def passengers(self) -> list[str]:
        """The headers of the columns that set no key, and are only copied."""
        return [name for at, name in enumerate(self.file.headers) if at not in self.headings]

    def text(self) -> pd.DataFrame:
        """Return every column as the file has it."""
        columns = [pd.Series(list(map(str, cells)), dtype=TEXT) for cells in self.file.columns]
        return pd.concat(columns, axis=1).set_axis(self.file.headers, axis=1)

    def fingerprint(self) -> str:
        """Return a hash that is the same for the same rows, however the file was saved."""
        digest = hashlib.sha256(json.dumps([self.file.headers, sorted(self.faults)]).encode())
        for cells in self.file.columns:
            digest.update(json.dumps(list(map(str, cells))).encode())
        for path, values in self.values.items():
            content = repr(values.tolist()).encode() if values.dtype == object else values.tobytes()
            digest.update(path.encode() + content)
        return digest.hexdigest()


def read_rows(
    path: Path,
    headers: Headers,
    sheet: str | None = None,
    encoding: str | None = None,
    limit: RowLimit | None = None,
) -> BatchRows:
    # Our own table is one even if it has no key, as that of a network has not.
    file = read_table(path, lambda h: headers.likeness(h) or h in STATUS, sheet, encoding, limit)
    is_own = is_own_table(file.headers)
    file = _without_old_results(file, headers)
    with errors_from(f"{path}, line {file.header_line}"):
        samples = [cells[:SAMPLE] for cells in file.columns]
        headings = headers.read_all(file.headers, samples, last_wins=is_own)
        if not headings and not is_own:
            raise InputError("no header names a key. Head each column with a key's dotted path.")
        file, headings = with_units_row(file, headings)
    values, faults = _read_cells(file, headings)
    faults |= dict.fromkeys(_totals(file, headings, values), TOTAL)
    flags = _flags(file, headings, values, faults)
    notes = [*file.notes]
    for at, header in enumerate(file.headers):
        if at in headings or is_own:
            continue
        if meant := headers.path_to_write(header, file.columns[at][:SAMPLE]):
            notes.append(f"the column {header!r} is only copied. To use it, head it {meant}.")
    notes += [
        f"{some_lines([file.lines[row] for row in rows])}: {_FLAGS[code]}"
        for code, rows in flags.items()
    ]
    return BatchRows(file, headings, values, faults, flags, notes)


def _without_old_results(file: TableFile, headers: Headers) -> TableFile:
    dropped = old_results(headers, file.headers)
    if not dropped:
        return file
    file.notes.append(
        f"line {file.header_line}: {len(dropped)} columns of old results are not read."
    )
    kept = [at for at in range(len(file.headers)) if at not in dropped]
    if not kept:  # a table needs at least one column
        return replace(file, headers=["line"], columns=[list(map(str, file.lines))])
    return replace(
        file, headers=[file.headers[at] for at in kept], columns=[file.columns[at] for at in kept]
    )


def _read_cells(
    file: TableFile, headings: dict[int, Heading]
) -> tuple[dict[str, NDArray[Any]], dict[int, str]]:
    """Return the columns of values by path, and the first fault of each row that has one."""
    numeric = (set(file.columns[at]) for at, heading in headings.items() if heading.quantities)
    notation = notation_of(chain.from_iterable(numeric), file.separator)
    faults = {row: file.faults[line] for row, line in enumerate(file.lines) if line in file.faults}
    values = {}
    for at, heading in headings.items():
        cells = file.columns[at]
        values[heading.place.path], fault_by_cell = heading.read(cells, notation)
        if not fault_by_cell:
            continue
        for row, cell in enumerate(cells):
            if cell in fault_by_cell:
                faults.setdefault(row, fault_by_cell[cell])
    return values, faults


def _totals(
    file: TableFile, headings: dict[int, Heading], values: dict[str, NDArray[Any]]
) -> list[int]:
    """Find the rows that are totals. A row is named by its first filled cell that sets no key."""
    copied = [cells for at, cells in enumerate(file.columns) if at not in headings]
    label_columns = copied or file.columns[:1]
    labels = [_first_text(row) for row in zip(*label_columns, strict=True)]
    numbers = [column for column in values.values() if column.dtype == float]
    return summary_rows(labels, file.headers, numbers)


def _first_text(cells: tuple[Cell, ...]) -> str:
    for cell in cells:
        if text := str(cell).strip():
            return text
    return ""


def _flags(
    file: TableFile,
    headings: dict[int, Heading],
    values: dict[str, NDArray[Any]],
    faults: dict[int, str],
) -> dict[str, list[int]]:
    """Return the readable rows that get each warning of `_FLAGS`."""
    empty = np.ones(len(file.lines), bool)
    for column in values.values():
        empty &= pd.isna(column)
    unchecked = set()
    if file.sheet:
        for at in headings:
            for row, cell in enumerate(file.columns[at]):
                if isinstance(cell, Number) and cell.unchecked:
                    unchecked.add(row)
    flags = {
        "short_row": np.flatnonzero(np.isin(file.lines, file.short)).tolist(),
        "no_key": np.flatnonzero(empty).tolist(),
        "stored_value": sorted(unchecked),
    }
    solved = {code: [row for row in rows if row not in faults] for code, rows in flags.items()}
    return {code: rows for code, rows in solved.items() if rows}
