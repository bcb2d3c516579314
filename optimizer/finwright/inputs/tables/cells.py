"""What a table file holds before its header is known: rows of cells, by line."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from finwright.inputs.errors import InputError


@dataclass(frozen=True)
class Number:
    """A workbook's number. `unit` is what its format shows after it, such as % or mm.

    It is `unchecked` if it is a formula's stored value, in a workbook that asks to be recalculated.
    """

    text: str
    value: float
    unit: str = ""
    unchecked: bool = False

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Unusable:
    """A workbook's cell that can pass through as text, but cannot be a key's value."""

    text: str
    reason: str

    def __str__(self) -> str:
        return self.text


class RowLimit(NamedTuple):
    """The most rows of values that a table may have. `spare` more are allowed for its header."""

    rows: int
    remedy: str
    spare: int = 100

    def check(self, rows_read: int) -> None:
        if rows_read > self.rows + self.spare:
            raise InputError(f"more than the limit of {self.rows:,} rows. {self.remedy}")


Cell = str | Number | Unusable
Row = tuple[int, Sequence[Cell]]  # the line it starts on, and its cells
# How much a text looks like the header of a key: 0 not at all, 1 nearly, 2 it is one.
Likeness = Callable[[str], int]
