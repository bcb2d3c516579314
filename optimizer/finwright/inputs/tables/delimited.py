"""Rows from delimited text, whatever separates its cells."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from finwright.inputs.errors import InputError
from finwright.inputs.tables.cells import Likeness, Row
from finwright.inputs.tables.header import HEADER_SEARCH, find_header

_SEPARATORS = "\t;|,"  # on a tie the comma loses, since it also occurs within cells
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_SAMPLE = 200_000  # characters


def read_rows(text: str, likeness: Likeness) -> tuple[Iterator[Row], str]:
    """The rows that hold anything, and the separator."""
    separators = _SEPARATORS
    if (declared := _DECLARATION.match(text)) and declared[1] != '"':
        separators, text = declared[1], text[declared.end() - 1 :]
    samples = {separator: _sample(text[:_SAMPLE], separator) for separator in separators}
    fits = {separator: _fit(rows, likeness) for separator, rows in samples.items()}
    separator = max(fits, key=fits.__getitem__)
    rows = samples[separator]
    # Where the header has a space after each separator, such spaces are layout and not text.
    header = rows[find_header(rows, likeness)[0]][1] if rows else ()
    spaced = any(str(cell).startswith(" ") for cell in header[1:])
    return _rows(text, separator, spaced=spaced), separator


def _sample(text: str, separator: str) -> list[Row]:
    rows: list[Row] = []
    with suppress(InputError):  # the full reading names the fault
        rows.extend(islice(_rows(text, separator, spaced=False), HEADER_SEARCH))
    return rows


def _fit(rows: list[Row], likeness: Likeness) -> tuple[int, bool, int]:
    """The keys found, whether the header is split at all, and the rows that are as wide as it."""
    if not rows:
        return 0, False, 0
    at, score = find_header(rows, likeness)
    widths = [len(cells) for _, cells in rows[at:]]
    split = widths[0] > 1 and max(widths[1:], default=2) > 1
    return score, split, widths.count(widths[0])


def _rows(text: str, separator: str, *, spaced: bool) -> Iterator[Row]:
    lines = io.StringIO(text + "\n\n").readlines()
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=spaced)
    done = 0
    try:
        for cells in reader:
            if reader.line_num > done + 1:  # a stray quote would swallow the rows below it
                record = lines[done : reader.line_num]
                next(csv.reader(record, delimiter=separator, skipinitialspace=True, strict=True))
            if "".join(cells).strip(_SEPARATORS).strip():
                yield done + 1, cells
            done = reader.line_num
    except csv.Error:
        raise InputError(
            f'line {done + 1}: a quote (") is never closed, or a cell is longer than '
            f"{csv.field_size_limit():,} characters. Correct the cell."
        ) from None
