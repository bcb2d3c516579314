"""The verdict on a limit: whether it is kept by more than the model may be wrong."""

from collections.abc import Sequence
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array, Mask
from finwright.models.core.part import Fields
from finwright.models.core.section import Caveat

# A batch keeps each verdict as its place in this list.
VERDICTS = ("holds", "marginal", "uncertain", "fails")
HOLDS, MARGINAL, UNCERTAIN, FAILS = range(len(VERDICTS))
NO_LIMIT = -1
Verdicts = NDArray[np.int8]


def least_margin(fields: Fields) -> Array:
    """Give the least margin of any limit [K]. It is NaN for a design that has no limit."""
    margins = [values for name, values in fields.items() if name.endswith("margin_K")]
    return reduce(np.fmin, margins) if margins else np.array([np.nan])


def limits_of(field: str) -> list[str]:
    """Name the keys that can set the limit behind a field of a margin. The first given one does."""
    if field == "margin_K":
        return ["enclosure.max_air_temperature"]
    entry = field.removesuffix(".margin_K")
    if entry == field:
        return []
    if entry.startswith("walls."):
        tables = (f".{entry}", "", ".walls.above", ".walls.below")
        return [f"enclosure{table}.max_temperature" for table in tables]
    return [f"{entry}.max_temperature"]


def within_limits(fields: Fields) -> Mask:
    """Tell which designs keep every limit that the user gave."""
    return ~(least_margin(fields) < 0)


def judge(margin: Array, likely_error: Array, caveats: Sequence[Caveat]) -> Verdicts:
    """Give the verdict on each margin."""
    if np.isnan(margin).all():
        return np.full(1, NO_LIMIT, np.int8)
    verdicts = np.select(
        [margin < 0, margin < likely_error, margin >= 0], [FAILS, MARGINAL, HOLDS], NO_LIMIT
    )
    for caveat in caveats:
        if caveat.may_be is not None:
            could_change = margin >= 0 if caveat.may_be == "worse" else margin < 0
            verdicts = np.where(could_change & caveat.reason.where, UNCERTAIN, verdicts)
    return verdicts.astype(np.int8)


def in_words(verdict: int) -> str | None:
    return None if verdict == NO_LIMIT else VERDICTS[verdict]
