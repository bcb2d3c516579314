"""Rows that add up or average the rows above them. Solved as designs, they would mislead."""

import re
from collections.abc import Sequence

import numpy as np

from finwright.arrays import Array

_SUMMARY = re.compile(
    r"\W*(?:(?:sub|grand) ?-?)?(?:totals?|sum|summe|gesamt|averages?|avg|mean|median|mittelwert|"
    r"durchschnitt|moyenne|[σΣ∑])(?!\w)(.*)",
    re.IGNORECASE | re.DOTALL,
)
_LINKS = {"of", "all", "value", "values", "rows"}
_MOST_CHECKED = 200  # rows whose numbers are compared with all above them
TOTAL = "a total or an average, not a design. Delete the row, or give it another name."


def summary_rows(labels: Sequence[str], headers: Sequence[str], numbers: list[Array]) -> list[int]:
    """`labels` are the rows' names, and `numbers` the columns of the numeric keys.

    A name such as `Total power` is enough. One such as `Total loss`, or none where the rows above
    have one, also needs the numbers to agree.
    """
    known = _LINKS | {word for header in headers for word in _words(header)}
    found: list[int] = []
    doubtful: list[int] = []
    first_unnamed = next((row for row, label in enumerate(labels) if not label), 0)
    for row, label in enumerate(labels[1:], 1):
        if named := _SUMMARY.match(label):
            (found if set(_words(named[1])) <= known else doubtful).append(row)
        elif not label and first_unnamed > 1:
            doubtful.append(row)
    for row in doubtful[:_MOST_CHECKED] if numbers else ():
        if _adds_up(np.delete(np.array([c[: row + 1] for c in numbers]), _before(found, row), 1)):
            found.append(row)
    return sorted(found)


def _adds_up(table: Array) -> bool:
    """Whether each number of the last row is the sum or the mean of differing numbers above it."""
    filled = table[~np.isnan(table[:, -1])]
    above, last = filled[:, :-1], filled[:, -1]
    counts, sums = (~np.isnan(above)).sum(axis=1), np.nansum(above, axis=1)
    if not len(filled) or (counts < 2).any():
        return False
    agrees = np.isclose(last, sums, rtol=1e-3) | np.isclose(last, sums / counts, rtol=1e-3)
    return bool(agrees.all() and not (above == last[:, None]).any(axis=1).all())


def _before(rows: list[int], row: int) -> list[int]:
    return [other for other in rows if other < row]


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", text.casefold())
