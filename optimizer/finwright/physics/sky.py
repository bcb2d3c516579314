"""The sky as a radiant temperature."""

import numpy as np

from finwright.arrays import Array


def clear_sky_temperature(air: Array) -> Array:
    """Return the radiant temperature of a clear sky, from that of the air near the ground [K].

    The relation is Swinbank's (1963), for cloudless nights. Above 55 °C it would make the sky
    warmer than the air, so it is limited to the air's temperature.
    """
    return np.minimum(0.0552 * air * np.sqrt(air), air)
