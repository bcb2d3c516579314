"""The sky as a radiant temperature."""

import numpy as np

from finwright.arrays import Array


def clear_sky_temperature(air: Array) -> Array:
    """Swinbank (1963), in kelvin, from the air near the ground; never warmer than that air."""
    return np.minimum(0.0552 * air * np.sqrt(air), air)
