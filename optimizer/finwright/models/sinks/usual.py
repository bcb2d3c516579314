"""The size of a usual bought sink of a given rating, and the spreading in its base.

A rating says nothing of the base. These proportions are our judgement of black aluminium
extrusions: 40 mm square for 5 K/W, 100 mm for 1.2 K/W, and 300 mm for 0.22 K/W.
"""

import numpy as np

from finwright.arrays import Array

LEAST_RATING = 0.1  # K/W; that of an extrusion 500 mm square
_CONDUCTIVITY = 200.0  # W/(m·K)
_SIDE_AT_ONE_K_W = 0.112  # m
_BASE_OF_A_METRE = 0.018  # m; the base is taken to thicken as the root of the side
# A sink up to the first side is rated with its part on it. From the second, it is heated widely. m.
_RATED_WITH_ITS_PART, _RATED_WITH_EVEN_HEAT = 0.04, 0.1


def spreading_beyond_rating(rating: Array, contact_area: Array | float) -> Array:
    """Give the spreading of a centred contact, as far as a rating leaves it out [K/W].

    It is the closed form of Lee, Song, Au and Moran (1995) for a disc with a weakly cooled face,
    within about 10 % for any size of contact. Fins spread some heat too, so it reads high.
    """
    side = _SIDE_AT_ONE_K_W * np.maximum(rating, LEAST_RATING) ** -0.65
    thickness = _BASE_OF_A_METRE * np.sqrt(side)
    ratio = np.minimum(np.sqrt(contact_area) / side, 1)
    wavenumber = (np.pi + 1 / (np.sqrt(np.pi) * ratio)) * np.sqrt(np.pi) / side
    number = 0.5 * (1 - ratio) ** 1.5 / np.tanh(wavenumber * thickness)
    left_out = (side - _RATED_WITH_ITS_PART) / (_RATED_WITH_EVEN_HEAT - _RATED_WITH_ITS_PART)
    return np.clip(left_out, 0, 1) * number / (_CONDUCTIVITY * np.sqrt(contact_area))
