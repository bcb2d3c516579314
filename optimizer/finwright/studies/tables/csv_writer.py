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
_HARMLESS = re.compile(r"\s*[-+](?:[\d.,]*\d[.,]?(?:[eE][-+]?\d+)?)?\s*", re.ASCII)
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def append_csv(file: BinaryIO, table: pd.DataFrame) -> None:
    """Add rows to an open file, after the header if the file is still empty."""
    if file.tell() == 0:
        file.write(_encoded([",".join(map(_cell, table.columns))]))
    for start in range(0, len(table), _ROWS_AT_ONCE):
        columns = [_cells(column) for _, column in table[start : start + _ROWS_AT_ONCE].items()]
        file.write(_encoded(list(map(",".join, zip(*columns, strict=True)))))


def _encoded(lines: list[str]) -> bytes:
    return ("\n".join(lines) + "\n").encode(errors="replace")


def _cells(column: "pd.Series[Any]") -> list[str]:
    """Each distinct value is spelled once, since most columns of a grid repeat."""
    if column.dtype == object:  # may hold lists, or both True and 1
        return list(map(_cell, as_objects(column).tolist()))
    codes, distinct = pd.factorize(column)
    if column.dtype.kind == "f":
        numbers = tuple((distinct + 0.0).tolist())  # adding zero turns -0 into 0
        spelled = (f"{_NUMBER}," * len(numbers) % numbers).split(",")
    else:
        spelled = [*map(_cell, distinct.tolist()), ""]
    return np.array(spelled, object)[codes].tolist()  # a missing value's code is -1


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return _NUMBER % value
    text = str(value)
    if _FORMULA.match(text) and not (len(text) < 40 and _HARMLESS.fullmatch(text)):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
