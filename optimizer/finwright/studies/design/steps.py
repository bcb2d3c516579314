"""The dimensions that `design` chooses, and the steps in which a drawing gives them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array

STEPS = {  # mm, but for the count
    "length": 1.0,
    "width": 1.0,
    "base_thickness": 0.5,
    "fin_height": 0.5,
    "tip_thickness": 0.1,
    "fin_count": 1.0,  # of pins, the number across the width
}

# A batch of sinks, as a column for each name of `STEPS`. Once the sinks are drawn, they also have
# `root_thickness`, which is that of a fin at the base.
Sinks = dict[str, Array]
# The least and the greatest value of each dimension.
Limits = dict[str, tuple[float, float]]


def round_down(size: Array | float, step: float) -> Array:
    return np.round(np.floor(np.divide(size, step) + 1e-9) * step, 6)


def round_up(size: Array | float, step: float) -> Array:
    return -round_down(np.negative(size), step)


def every_combination(values: Sinks) -> Sinks:
    """Make a sink of each combination of these values of the dimensions."""
    columns = np.meshgrid(*values.values())
    return {name: column.ravel() for name, column in zip(values, columns, strict=True)}


def select(sinks: Sinks, rows: NDArray[Any] | list[int]) -> Sinks:
    return {name: column[rows] for name, column in sinks.items()}
