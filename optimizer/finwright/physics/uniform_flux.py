"""Walls with a uniform flux, seen from their temperature, and radiation from open channels."""

from collections.abc import Callable

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.correlations import Estimate
from finwright.physics.radiation import parallel_view_factor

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


def open_channel_area(
    length: Array, width: Array, gap: Array, emissivity: Array, heated_walls: Array
) -> Array:
    """The black area that radiates as a channel does through its four open edges [m²].

    Each wall has one radiosity, and an unheated wall gives back all that it receives.
    """
    facing = parallel_view_factor(length, width, gap)
    escape = (1 - facing) * np.where(heated_walls == 2, 1.0, 1 + facing)
    gray = emissivity * escape / (emissivity + (1 - emissivity) * escape)
    return heated_walls * length * width * gray
