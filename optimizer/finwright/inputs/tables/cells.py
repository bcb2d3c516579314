"""What a table file holds before its header is known: rows of cells, by line."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass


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


Cell = str | Number | Unusable
Row = tuple[int, Sequence[Cell]]  # the line it starts on, and its cells
# How much a text looks like the header of a key: 0 not at all, 1 nearly, 2 it is one.
Likeness = Callable[[str], int]
