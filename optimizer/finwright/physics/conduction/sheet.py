"""Conduction along the thin walls of a box. `sheet` is conductivity times thickness [W/K]."""

import numpy as np

from finwright.arrays import Array


def edge_resistance(sheet: Array, h: Array, span: Array) -> Array:
    """Return the resistance from a unit length of an edge to the mean of its wall [m·K/W].

    It is the solution for a straight fin that is cooled by `h`, with an insulated far end. A wall
    that conducts well has its mean a third of its span from the edge. In one that conducts poorly,
    the heat leaves within a few millimetres.
    """
    m = np.maximum(span * np.sqrt(h / sheet), 1e-2)
    return span / sheet * (1 / (m * np.tanh(m)) - 1 / (m * m))


def patch_conductance(sheet: Array, h: Array, patch: Array, wall: Array) -> Array:
    """Return the conductance from the mean of a heated, central patch to that of its wall [W/K].

    `patch` and `wall` are areas. The result is our sum of two exact limits: a wall that does not
    conduct, so that the patch is cooled by `h` alone, and a disc that conducts well.
    """
    share = np.minimum(patch / wall, 1 - 1e-4)
    insulating = h * patch / (1 - share)
    conducting = 4 * np.pi * sheet / (share - 1 - np.log(share))
    return insulating + conducting


def edge_dip(sheet: Array, h: Array, edge: Array, span: Array, distance: Array) -> Array:
    """Return how far below its mean a wall is at a `distance` from an edge that draws heat [K/W].

    This is the exact solution for a straight fin that is cooled by `h`, with an insulated far end.
    """
    m = np.maximum(span * np.sqrt(h / sheet), 1e-3)
    x = distance / span
    profile = (np.exp(-m * x) + np.exp(-m * (2 - x))) / (-m * np.expm1(-2 * m))
    return span / (sheet * edge) * (profile - 1 / (m * m))
