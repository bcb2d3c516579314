"""Radiation between gray, diffuse surfaces."""

import numpy as np

from finwright.arrays import Array
from finwright.physics.fitted_radiation import CONSTANTS
from finwright.physics.plate_fins.geometry import FinArray

_CLOSED_GAP = 1e-9


def radiating_area(fins: FinArray, emissivity: Array) -> Array:
    """Return the black area that radiates as the isothermal sink does, back excluded [m²].

    Tapered fins count as straight ones of their mean thickness.
    """
    envelope = fins.footprint + 2 * (fins.length + fins.width) * fins.height
    openings = fins.mean_gap * (fins.length + 2 * fins.fin_height)
    channel = channel_radiating_area(fins.mean_gap, fins.length, fins.fin_height, emissivity)
    return emissivity * envelope + fins.channel_count * (channel - emissivity * openings)


def channel_radiating_area(gap: Array, length: Array, height: Array, emissivity: Array) -> Array:
    """Return the black area that radiates as one isothermal U-channel does [m²].

    The channel is open at its top and ends. Three resistances lie in series: the gray surface, the
    view out of a black channel, and the reflections that light from deep inside needs to reach an
    opening. The usual closed form has only the first two, and reads high. The last is our own fit
    to ray tracing, for gaps of 1 to 60 mm, heights of 3 to 100 mm, lengths of 15 to 400 mm and
    emissivities of 0.02 to 1.
    """
    gap = np.maximum(gap, _CLOSED_GAP)
    both_fins = 2 * height
    wall_area = length * (gap + both_fins)
    # By crossed strings, this much of an endlessly tall fin's length sees out of the ends.
    exposed_length = 2 * length * gap / (length + gap + np.sqrt(length * length + gap * gap))
    unshaded = height / (height + CONSTANTS["floor_shading"] * exposed_length)
    area_if_black = gap * length + both_fins * exposed_length * unshaded
    area_ratio = wall_area / area_if_black

    # Mirrored in its floor, a fin is L × 2H. For a given area ratio, a square one is the deepest.
    squareness = 4 * length * both_fins / (length + both_fins) ** 2
    depth = (area_ratio - 1) * (1 + squareness)
    # Trapping grows with depth until the walls absorb first, which leaves it at 1/√ε.
    absorption = CONSTANTS["linear_absorption"] + CONSTANTS["quadratic_absorption"] * depth
    absorbed = emissivity * depth * absorption
    trapping = CONSTANTS["reflection_resistance"] * depth / np.sqrt(1 + absorbed)
    reflectivity = 1 - emissivity
    escape_resistance = area_ratio * (1 + reflectivity * trapping)
    return emissivity * wall_area / (reflectivity + emissivity * escape_resistance)


def open_channel_area(
    length: Array, width: Array, gap: Array, emissivity: Array, heated_walls: Array
) -> Array:
    """Return the black area that radiates as a channel does through its four open edges [m²].

    Each wall has one radiosity, and an unheated wall gives back all that it receives.
    """
    facing = parallel_view_factor(length, width, gap)
    escape = (1 - facing) * np.where(heated_walls == 2, 1.0, 1 + facing)
    gray = emissivity * escape / (emissivity + (1 - emissivity) * escape)
    return heated_walls * length * width * gray


def parallel_view_factor(a: Array, b: Array, distance: Array) -> Array:
    """Return the view factor between equal, opposed a × b rectangles.

    It is exact (Hamilton and Morgan 1952).
    """
    x, y = a / distance, b / distance
    xx, yy = x * x, y * y
    logarithm = 0.5 * np.log1p(xx * yy / (1 + xx + yy))
    return 2 / (np.pi * x * y) * (logarithm + _edge_term(x, yy) + _edge_term(y, xx))


def _edge_term(x: Array, yy: Array) -> Array:
    """Return x·[r·atan(x/r) − atan x] with r = √(1 + y²), in a form that does not cancel."""
    r = np.sqrt(1 + yy)
    excess = yy / (1 + r)
    return x * (excess * np.arctan(x / r) - np.arctan(x * excess / (r + x * x)))


def perpendicular_view_factor(edge: Array, from_width: Array, to_width: Array) -> Array:
    """Return the view factor between two rectangles at right angles that share an edge.

    It is exact (Hamilton and Morgan 1952).
    """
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
