"""Tables as CSV: UTF-8, commas, decimal points, and no text that a spreadsheet would run."""

import re
from typing import Any, BinaryIO

import numpy as np
import pandas as pd

from finwright.studies.tables.frames import as_objects

_ROWS_AT_ONCE = 8192
# Twelve digits hide the noise of unit conversion, and leave a count without a decimal point.
_NUMBER = "%.12g"
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_SIGNED_NUMBER = re.compile(r"\s*[-+](?:[\d.,]*\d[.,]?(?:[eE][-+]?\d+)?)?\s*", re.ASCII)
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def append_csv(file: BinaryIO, table: pd.DataFrame) -> None:
    """Add rows to an open file, after the header if the file is still empty."""
    if file.tell() == 0:
        file.write(_encoded([",".join(map(_cell, table.columns))]))
    for start in range(0, len(table), _ROWS_AT_ONCE):
        chunk = table[start : start + _ROWS_AT_ONCE]
        columns = [_cells(column) for _, column in chunk.items()]
        file.write(_encoded(list(map(",".join, zip(*columns, strict=True)))))


def _encoded(lines: list[str]) -> bytes:
    return ("\n".join(lines) + "\n").encode(errors="replace")


def _cells(column: "pd.Series[Any]") -> list[str]:
    """Spell a column's cells. Each distinct value is spelled once, since most of them repeat."""
    if column.dtype == object:  # may hold lists, or both True and 1
        return list(map(_cell, as_objects(column).tolist()))
    codes, distinct = pd.factorize(column)
    if column.dtype.kind == "f":
        numbers = tuple((distinct + 0.0).tolist())  # adding zero turns -0 into 0
        template = f"{_NUMBER}," * len(numbers)  # one call formats them all, which is far faster
        spelled = (template % numbers).split(",")  # the last comma leaves an empty text
    else:
        spelled = [*map(_cell, distinct.tolist()), ""]
    return np.array(spelled, object)[codes].tolist()  # a missing value's code is -1


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return _NUMBER % value
    text = str(value)
    if _would_run(text):
        text = f"'{text}"
    if _NEEDS_QUOTES.search(text):
        return '"' + text.replace('"', '""') + '"'
    return text


def _would_run(text: str) -> bool:
    """Whether a spreadsheet would take the text as a formula. A signed number is none."""
    if not _FORMULA.match(text):
        return False
    return len(text) >= 40 or not _SIGNED_NUMBER.fullmatch(text)
