"""The array types that every layer shares."""

import numpy as np
from numpy.typing import NDArray

# One value a design. A value that all designs share has length 1, and broadcasts.
Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
