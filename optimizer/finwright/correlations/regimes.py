"""Two ways to join regimes: literally, by a table of power laws, or with no jump."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.correlations.estimate import Estimate, Range


class PowerLaw(NamedTuple):
    """Nu = coefficient · Ra^exponent, from `low` to `high` of the table's own criterion."""

    coefficient: float
    exponent: float
    low: float
    high: float


def from_table(
    table: Mapping[str, PowerLaw],
    rayleigh: Array,
    criterion: tuple[str, Array],
    branch: str | None = None,
) -> Estimate:
    """The named branch, or else the one whose range holds the criterion (Ra or Gr)."""
    if branch is not None and branch not in table:
        raise ValueError(f"need branch to be one of {', '.join(table)}; given: {branch!r}")
    laws = np.array(list(table.values()) if branch is None else [table[branch]])
    coefficient, exponent, low, high = laws.T
    quantity, value = criterion
    row = np.searchsorted(high[:-1], value)
    nusselt = coefficient[row] * rayleigh ** exponent[row]
    return Estimate(nusselt, (Range(quantity, value, float(low[0]), float(high[-1])),))


def bridge(below: Array, above: Array, position: Array, start: float, end: float) -> Array:
    """`below` up to `start`, `above` from `end`, and a smooth step in log(position) between."""
    along = np.log(np.clip(position, start, end) / start) / np.log(end / start)
    weight = along * along * (3 - 2 * along)
    return (1 - weight) * below + weight * above
