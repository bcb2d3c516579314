"""What a table file holds before its header is known: rows of cells, by line."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

HEADER_SEARCH = 100  # filled rows in which the header is looked for


@dataclass(frozen=True)
class Number:
    """A workbook's number. `unit` is what its format shows after it, such as % or mm."""

    text: str
    value: float
    unit: str = ""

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


def find_header(rows: Iterable[Row], likeness: Likeness) -> tuple[int, int]:
    """The place of the row that names the most keys, and its score. Rows above it are a title."""

    def rank(cells: Sequence[Cell]) -> tuple[bool, int, bool]:
        texts = [text for cell in cells[:1000] if (text := str(cell).strip())]
        score = sum(map(likeness, texts))
        words_only = not any(text.lstrip("+-")[:1].isdigit() for text in texts)
        # A row of data, too, may mention keys; a title is mostly one cell.
        return score > 1 and words_only and len(texts) > 1, score, words_only

    ranks = [rank(cells) for _, cells in islice(rows, HEADER_SEARCH)]
    best = max(ranks, default=(False, 0, False))
    return (ranks.index(best) if best[1] else 0), best[1]
