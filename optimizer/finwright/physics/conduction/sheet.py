"""Conduction along the thin walls of a box. `sheet` is conductivity times thickness [W/K]."""

import numpy as np

from finwright.arrays import Array


def corner_conductance(sheet: Array, edge: Array, first_span: Array, second_span: Array) -> Array:
    """Between the means of two walls that share an edge and reach so far from it [W/K].

    A wall that gathers heat evenly and passes it to one edge has its mean a third of its span
    from that edge.
    """
    return 3 * sheet * edge / (first_span + second_span)


def patch_conductance(sheet: Array, h: Array, patch: Array, wall: Array) -> Array:
    """From the mean of a heated, central patch to the mean of its wall, both areas [W/K].

    The sum of two exact limits: a wall that does not conduct, so that the patch is cooled by `h`
    alone, and a disc that conducts well.
    """
    share = np.minimum(patch / wall, 1 - 1e-4)
    return h * patch / (1 - share) + 4 * np.pi * sheet / (share - 1 - np.log(share))


def edge_dip(sheet: Array, h: Array, edge: Array, span: Array, distance: Array) -> Array:
    """How far below its mean a wall is at a `distance` from an edge, per watt leaving there [K/W].

    The solution for a straight fin cooled by `h`, with an insulated far end.
    """
    m = np.maximum(span * np.sqrt(h / sheet), 1e-3)
    x = distance / span
    profile = (np.exp(-m * x) + np.exp(-m * (2 - x))) / (-m * np.expm1(-2 * m))
    return span / (sheet * edge) * (profile - 1 / (m * m))
