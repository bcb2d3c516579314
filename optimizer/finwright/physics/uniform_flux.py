"""Walls with a uniform flux, seen from their temperature."""

from collections.abc import Callable

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.correlations import Estimate

PLATE_MEAN_SHARE = 5 / 6  # mean rise over that of the top edge, where it grows as x^(1/5)


def at_rise(relation: Callable[[Array], Estimate], number: Array) -> Estimate:
    """Nu of a relation written for a flux (Ra* or El*), given the Ra or El of the rise.

    The flux number is Nu times the other. In logarithms every such relation is nearly a straight
    line, with a slope of 1/6 to 1/2, so a few secant steps reach it.
    """
    number = np.maximum(number, 1e-60)
    before = np.zeros(1)
    answer = np.log(relation(number).value)
    guess = answer / (1 - 0.3)
    for _ in range(4):
        previous, answer = answer, np.log(relation(number * np.exp(guess)).value)
        step = guess - before
        slope = np.clip((answer - previous) * step / (step * step + 1e-300), 0.0, 0.5)
        before, guess = guess, guess + (answer - guess) / (1 - slope)
    return relation(number * np.exp(guess))


def channel_exit(elenbaas: Array, heated_walls: Array) -> tuple[Estimate, Array]:
    """Nu on the gap and the walls' rise at the exit, and their mean rise over that one.

    `elenbaas` is on the rise at the exit. The mean is ours: it runs from a lone plate's to the 1/2
    of developed flow, with that flow's share in the sum of Bar-Cohen and Rohsenow (1984).
    """
    nusselt = at_rise(
        lambda number: correlations.nusselt_channel_uniform_flux(
            flux_elenbaas=number, heated_walls=heated_walls
        ),
        elenbaas,
    )
    developed = 24 * heated_walls * nusselt.value / np.maximum(elenbaas, 1e-60)
    return nusselt, PLATE_MEAN_SHARE + (0.5 - PLATE_MEAN_SHARE) * developed


# Nu/Ra^(1/4) at the top of walls that stand far apart: the limit of `channel_exit`.
WIDE_CHANNEL = channel_exit(np.array([1e24]), np.array([2.0]))[0].value / 1e6
