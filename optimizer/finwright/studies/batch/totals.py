"""Rows that add up or average the rows above them. Solved as designs, they would mislead."""

import re
from collections.abc import Sequence

import numpy as np

from finwright.arrays import Array

_SUMMARY = re.compile(
    r"\W*(?:(?:sub|grand) ?-?)?(?:totals?|sum|summe|gesamt|averages?|avg|mean|median|mittelwert|"
    r"durchschnitt|moyenne|[σΣ∑])(?!\w)(?P<rest>.*)",
    re.IGNORECASE | re.DOTALL,
)
_FILLER_WORDS = {"of", "all", "value", "values", "rows"}
_MOST_CHECKED = 200  # rows whose numbers are compared with all above them
TOTAL = "a total or an average, not a design. Delete the row, or give it another name."


def summary_rows(labels: Sequence[str], headers: Sequence[str], numbers: list[Array]) -> list[int]:
    """Find the rows that are totals or averages of those above them.

    `labels` are the rows' names, and `numbers` are the columns of the numeric keys. A name made
    of a header's words, such as `Total power`, is enough. With a name such as `Total loss`, or
    with none where the rows above have one, the numbers must also agree.
    """
    known_words = _FILLER_WORDS | {word for header in headers for word in _words(header)}
    first_rows_are_named = len(labels) > 1 and all(labels[:2])
    found: list[int] = []
    doubtful: list[int] = []
    for row, label in enumerate(labels[1:], start=1):
        summary = _SUMMARY.match(label)
        if summary and known_words.issuperset(_words(summary["rest"])):
            found.append(row)
        elif summary or (not label and first_rows_are_named):
            doubtful.append(row)

    if numbers and doubtful:
        table = np.column_stack(numbers)
        for row in doubtful[:_MOST_CHECKED]:
            designs_above = np.delete(table[:row], [other for other in found if other < row], 0)
            if _adds_up(designs_above, table[row]):
                found.append(row)
    return sorted(found)


def _adds_up(above: Array, row: Array) -> bool:
    """Whether each number of a row is the sum or the mean of the numbers above it."""
    is_filled = ~np.isnan(row)
    above, row = above[:, is_filled], row[is_filled]
    counts = (~np.isnan(above)).sum(axis=0)
    if len(row) == 0 or (counts < 2).any():
        return False
    sums = np.nansum(above, axis=0)
    agrees = np.isclose(row, sums, rtol=1e-3) | np.isclose(row, sums / counts, rtol=1e-3)
    # A design that only repeats values from above may equal their mean by chance.
    only_repeats = (above == row).any(axis=0).all()
    return bool(agrees.all() and not only_repeats)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", text.casefold())
