"""Relations for walls with a uniform heat flux, solved for a given temperature rise."""

from collections.abc import Callable

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.correlations import Estimate

PLATE_MEAN_SHARE = 5 / 6  # mean rise over that of the top edge, where it grows as x^(1/5)
_TYPICAL_SLOPE = 0.3  # of log Nu against the logarithm of the flux number
_SECANT_STEPS = 4


def at_rise(relation: Callable[[Array], Estimate], number: Array) -> Estimate:
    """Return Nu of a relation that is written for a flux, given the Ra or El of the rise.

    The flux number, Ra* or El*, is Nu times that of the rise. In logarithms every such relation is
    nearly a straight line, with a slope of 1/6 to 1/2, so a few secant steps find Nu.
    """
    number = np.maximum(number, 1e-60)

    def log_nusselt(guess: Array) -> Array:
        return np.log(relation(number * np.exp(guess)).value)

    last_guess = np.zeros(1)
    last_answer = log_nusselt(last_guess)
    guess = last_answer / (1 - _TYPICAL_SLOPE)
    for _ in range(_SECANT_STEPS):
        answer = log_nusselt(guess)
        step = guess - last_guess
        slope = (answer - last_answer) * step / (step * step + 1e-300)  # 0 once it has converged
        slope = np.clip(slope, 0.0, 0.5)
        last_guess, last_answer = guess, answer
        guess = guess + (answer - guess) / (1 - slope)
    return relation(number * np.exp(guess))


def channel_exit(elenbaas: Array, heated_walls: Array) -> tuple[Estimate, Array]:
    """Return Nu at the exit of an upright channel, and the walls' mean rise over the rise there.

    `elenbaas` and Nu are on the gap and the rise at the exit. The mean is ours. It runs from a lone
    plate's to the 1/2 of developed flow, with that flow's share in the sum of Bar-Cohen and
    Rohsenow (1984).
    """

    def relation(flux_elenbaas: Array) -> Estimate:
        return correlations.nusselt_channel_uniform_flux(
            flux_elenbaas=flux_elenbaas, heated_walls=heated_walls
        )

    nusselt = at_rise(relation, elenbaas)
    developed_share = 24 * heated_walls * nusselt.value / np.maximum(elenbaas, 1e-60)
    return nusselt, PLATE_MEAN_SHARE + (0.5 - PLATE_MEAN_SHARE) * developed_share


def _wide_channel_coefficient() -> Array:
    elenbaas = 1e24
    nusselt, _ = channel_exit(np.array([elenbaas]), heated_walls=np.array([2.0]))
    coefficient: Array = nusselt.value / elenbaas**0.25
    return coefficient


# Nu/Ra^¼ at the top of walls that stand far apart, which is the limit of `channel_exit`.
WIDE_CHANNEL = _wide_channel_coefficient()
