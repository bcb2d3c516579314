"""The array types that every layer shares."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

# One value a design. A value that all designs share has length 1, and broadcasts.
Array = NDArray[np.float64]
Mask = NDArray[np.bool_]


def stacked(arrays: Sequence[Array]) -> Array:
    """Along a new first axis. Values that all designs share are repeated as needed."""
    shapes = {np.shape(values) for values in arrays}
    if len(shapes) == 1:
        return np.array(arrays)
    table = np.empty((len(arrays), *np.broadcast_shapes(*shapes)))
    for row, values in enumerate(arrays):
        table[row] = values
    return table
