"""The array types that every layer shares."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

# One value a design. A value that all designs share has length 1, and broadcasts.
Array = NDArray[np.float64]
Mask = NDArray[np.bool_]


def stacked(arrays: Sequence[Array]) -> Array:
    """Along a new first axis. Values that all designs share are repeated as needed."""
    return np.stack(np.broadcast_arrays(*arrays))
