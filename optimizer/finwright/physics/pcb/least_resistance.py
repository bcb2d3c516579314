"""A lower bound on the resistance from a small piece of copper into the laminate."""

import numpy as np

from finwright.arrays import Array
from finwright.physics.pcb.layout import (
    COPPER_STORES,
    LAMINATE_ALONG,
    LAMINATE_STORES,
    LAMINATE_THROUGH,
    Stack,
)

# R k √A of an isothermal square on a half space. The square's capacitance of 0.3668 gives it.
_SQUARE_ON_HALF_SPACE = 0.434
# The laminate acts as an isotropic solid of this conductivity, if its depths are stretched.
_CONDUCTIVITY = np.sqrt(LAMINATE_ALONG * LAMINATE_THROUGH)
_STRETCH = np.sqrt(LAMINATE_ALONG / LAMINATE_THROUGH)


def least_resistance(
    stack: Stack, copper: tuple[Array, Array], vias: Array, film: Array, rate: float
) -> Array:
    """Return the bound for top copper of this length and width [K/W].

    The copper is taken at one temperature, and the next layer or the back at the ambient. By the
    method of images, that layer takes ln 2/(2πkd) off the resistance of a half space. The bound is
    close for copper that is small against that depth, and falls to 0 for larger copper. The vias,
    the `film` and the heat that is stored at this `rate` [1/s] are paths beside it.
    """
    length, width = copper
    area, depth = length * width, stack.thickness / np.maximum(stack.layers - 1, 1)
    # This is the factor of an ellipse, to within 2 % up to ten to one.
    elongation = (np.sqrt(length) + np.sqrt(width)) ** 2 / (4 * np.sqrt(area))
    half_space = _SQUARE_ON_HALF_SPACE / (_CONDUCTIVITY * np.sqrt(area) * elongation)
    images = np.log(2) / (2 * np.pi * _CONDUCTIVITY * _STRETCH * depth)
    laminate = np.maximum(half_space - images, 0)
    stored = rate * COPPER_STORES * stack.copper + np.sqrt(
        rate * LAMINATE_STORES * LAMINATE_THROUGH
    )
    beside = vias / depth + (film + stored) * area
    return laminate / (1 + laminate * beside)
