"""Radiation between gray, diffuse surfaces."""

import numpy as np

from finwright.arrays import Array
from finwright.physics.constants import STEFAN_BOLTZMANN
from finwright.physics.fin_geometry import FinArray

_TINY = 1e-30


def radiation_coefficient(first: Array, second: Array) -> Array:
    """Black-body exchange per kelvin between two temperatures [W/m²K]."""
    return STEFAN_BOLTZMANN * (first * first + second * second) * (first + second)


def radiating_area(fins: FinArray, emissivity: Array) -> Array:
    """The black area that radiates as the isothermal sink does, back excluded [m²].

    Tapered fins count as straight ones of their mean thickness.
    """
    envelope = fins.footprint + 2 * (fins.length + fins.width) * fins.height
    openings = fins.mean_gap * (fins.length + 2 * fins.fin_height)
    channel = channel_radiating_area(fins.mean_gap, fins.length, fins.fin_height, emissivity)
    return emissivity * envelope + fins.channel_count * (channel - emissivity * openings)


def channel_radiating_area(gap: Array, length: Array, height: Array, emissivity: Array) -> Array:
    """The black area that radiates as one isothermal U-channel, open at its top and ends [m²]."""
    openings = gap * (length + 2 * height)
    walls = length * (gap + 2 * height)
    return (
        emissivity * walls * openings / (emissivity * walls + (1 - emissivity) * openings + _TINY)
    )


def parallel_view_factor(a: Array, b: Array, distance: Array) -> Array:
    """View factor between equal, opposed a × b rectangles (exact; Hamilton and Morgan 1952)."""
    x, y = a / distance, b / distance
    xx, yy = x * x, y * y
    logarithm = 0.5 * np.log1p(xx * yy / (1 + xx + yy))
    return 2 / (np.pi * x * y) * (logarithm + _edge_term(x, yy) + _edge_term(y, xx))


def _edge_term(x: Array, yy: Array) -> Array:
    """x·[r·atan(x/r) − atan x] with r = √(1 + y²), arranged not to cancel for far rectangles."""
    r = np.sqrt(1 + yy)
    excess = yy / (1 + r)
    return x * (excess * np.arctan(x / r) - np.arctan(x * excess / (r + x * x)))


def perpendicular_view_factor(edge: Array, from_width: Array, to_width: Array) -> Array:
    """View factor between rectangles at right angles that share an edge (exact; same source)."""
    u, v = from_width / edge, to_width / edge
    uu, vv = u * u, v * v
    dd = uu + vv
    d = np.sqrt(dd)
    angles = u * np.arctan(1 / u) + v * np.arctan(1 / v) - d * np.arctan(1 / d)
    logarithms = (
        np.log1p(uu * vv / (1 + dd))
        - uu * np.log1p(vv / (uu * (1 + dd)))
        - vv * np.log1p(uu / (vv * (1 + dd)))
    )
    return (angles + 0.25 * logarithms) / (np.pi * u)
