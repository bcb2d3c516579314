"""How much of an isothermal fin's heat a real fin gives off.

This is one-dimensional fin theory (Gardner 1945). It holds while the Biot number h·t/2k is below
`MOST_BIOT`. The tip counts as half its thickness added to the height (Harper and Brown 1922).
"""

import numpy as np

from finwright.arrays import Array
from finwright.physics.plate_fins.geometry import FinArray

MOST_BIOT = 0.1
_TINY = 1e-12
# A taper below this share of the root changes the efficiency by less than that share.
_LEAST_TAPER = 1e-7


def fin_efficiency(fins: FinArray, conductivity: Array, h: Array) -> Array:
    """Return the efficiency of a straight or tapered fin. It is 1 for a bare plate or h = 0.

    `h` [W/m²K] is the whole film coefficient on the fin, radiation included.
    """
    root = np.maximum(fins.root_thickness, _TINY)
    height = np.where(fins.fin_height > 0, fins.fin_height + 0.5 * fins.tip_thickness, 0.0)
    fin_number = np.maximum(height * np.sqrt(2 * h / (conductivity * root)), _TINY)
    efficiency = np.tanh(fin_number) / fin_number
    if (fins.tip_thickness < fins.root_thickness).any():
        taper = np.broadcast_to(1 - fins.tip_thickness / root, efficiency.shape)
        rows = (taper > _LEAST_TAPER) & (fin_number > 1e-4)
        efficiency[rows] = _tapered_efficiency(fin_number[rows], taper[rows])
    return efficiency


def _tapered_efficiency(fin_number: Array, taper: Array) -> Array:
    """Return the Bessel solution, for mH on the root and a taper of 1 − tip/root."""
    from scipy.special import i0e, i1e, k0e, k1e

    root = 2 * fin_number / taper
    tip = root * np.sqrt(np.maximum(1 - taper, _TINY))
    # The functions are scaled, since both arguments grow without bound as the taper vanishes.
    reflected = np.exp(2 * (tip - root)) * i1e(tip) / k1e(tip)
    return (i1e(root) - k1e(root) * reflected) / (fin_number * (i0e(root) + k0e(root) * reflected))
