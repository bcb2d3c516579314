"""Forced flow, and its blend with buoyancy. Properties are at the film temperature."""

import numpy as np
from numpy.typing import ArrayLike

from finwright.arrays import Array
from finwright.correlations.estimate import Estimate, Range, between, non_negative, positive


def _flow(reynolds: ArrayLike, prandtl: ArrayLike) -> tuple[Array, Array]:
    return non_negative("reynolds", reynolds), positive("prandtl", prandtl)


def nusselt_forced_plate(*, reynolds: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """Mean Nu of an isothermal plate in parallel flow. Re and Nu on its length along the flow.

    Pohlhausen (1921) up to Re 5e5, then a turbulent layer after a laminar start (Incropera and
    DeWitt, ch. 7). The larger of the two is taken, so there is no jump. Re up to 1e8, Pr 0.6 to 60.

    Parameters
    ----------
    reynolds, prandtl : array_like
        Re, on the length along the flow, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    re, pr = _flow(reynolds, prandtl)
    nusselt = np.maximum(0.664 * np.sqrt(re), 0.037 * re**0.8 - 871) * np.cbrt(pr)
    return Estimate(nusselt, (Range("Re", re, high=1e8), Range("Pr", pr, 0.6, 60)))


def nusselt_forced_channel(*, channel_reynolds: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """Mean Nu = hS/k of ducted laminar flow between isothermal plates; h refers to the inlet.

    `channel_reynolds` is Re* = (VS/ν)(S/L), with V the speed in the gap S and L the length.
    Teertstra, Yovanovich and Culham (2000), J. Electronics Manufacturing 10, 253. Re* 0.26 to 175.

    Parameters
    ----------
    channel_reynolds, prandtl : array_like
        Re on the gap, times gap over length, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    re, pr = non_negative("channel_reynolds", channel_reynolds), positive("prandtl", prandtl)
    developed = re * pr / 2
    developing = 0.664 * np.cbrt(pr) * np.sqrt(re + 3.65 * np.sqrt(re))
    ratio = developed / np.maximum(developing, 1e-300)
    nusselt = developed / np.cbrt(1 + ratio * ratio * ratio)
    return Estimate(nusselt, (Range("Re*", re, 0.26, 175),))


def nusselt_forced_cylinder(*, reynolds: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """Mean Nu of a long cylinder in cross flow. Re and Nu on its diameter; 0.3 at rest.

    Churchill and Bernstein (1977), J. Heat Transfer 99, 300. Re Pr from 0.2.

    Parameters
    ----------
    reynolds, prandtl : array_like
        Re, on the diameter, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    re, pr = _flow(reynolds, prandtl)
    laminar = 0.62 * np.sqrt(re) * np.cbrt(pr) / (1 + (0.4 / pr) ** (2 / 3)) ** 0.25
    nusselt = 0.3 + laminar * (1 + (re / 282000) ** (5 / 8)) ** 0.8
    return Estimate(nusselt, (Range("Re Pr", re * pr, low=0.2),))


def nusselt_forced_sphere(*, reynolds: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """Mean Nu of a sphere in a stream. Re and Nu on its diameter; 2 at rest.

    Whitaker (1972), AIChE Journal 18, 361, without the ratio of viscosities, which is near 1 in a
    gas. Re 3.5 to 7.6e4, Pr 0.7 to 380.

    Parameters
    ----------
    reynolds, prandtl : array_like
        Re, on the diameter, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    re, pr = _flow(reynolds, prandtl)
    nusselt = 2 + (0.4 * np.sqrt(re) + 0.06 * re ** (2 / 3)) * pr**0.4
    return Estimate(nusselt, (Range("Re", re, 3.5, 7.6e4), Range("Pr", pr, 0.7, 380)))


def nusselt_mixed(
    *,
    forced: ArrayLike,
    natural: ArrayLike,
    opposing: ArrayLike = False,
    exponent: float = 3.0,
    floor: float = 0.8,
) -> Estimate:
    """Forced and natural convection together: |forcedⁿ ± naturalⁿ|^(1/n), after Churchill (1977).

    Both are Nu on one length, or both are h, or both conductances. The sign is minus where the flow
    is `opposing` buoyancy, and plus where it assists or crosses it; n is 3 on vertical surfaces and
    up to 4 on others. With no forced flow the result is exactly `natural`.

    The floor is ours. Opposing flows that cancel on paper separate and mix in practice, so the
    result stays above `floor` times the larger part, and is flagged there. At 0.8 and n = 3 a
    hotter surface always sheds more heat; 0 gives the literal formula.

    Parameters
    ----------
    forced, natural : array_like
        Both Nu [-], both h [W/(m²·K)] or both conductances [W/K].
    opposing : array_like of bool, optional
        Whether the flow runs against buoyancy.
    exponent : float, optional
        n [-].
    floor : float, optional
        The least result, as a share of the larger part [-].

    Returns
    -------
    Estimate
        In the unit of the two parts.
    """
    first, second = non_negative("forced", forced), non_negative("natural", natural)
    between("floor", floor, 0, 1)
    positive("exponent", exponent)
    against = np.asarray(opposing, bool)
    larger = np.maximum(first, second)
    share = np.minimum(first, second) / np.maximum(larger, 1e-300)
    factor = (1 + np.where(against, -1.0, 1.0) * share**exponent) ** (1 / exponent)
    limit = (1 - floor**exponent) ** (1 / exponent)
    ranges = (Range("ratio of the opposing flows' Nu", share, high=limit, applies=against),)
    return Estimate(larger * np.maximum(factor, floor), ranges)


def nusselt_round_jet(
    *, reynolds: ArrayLike, prandtl: ArrayLike, distance_ratio: ArrayLike, radius_ratio: ArrayLike
) -> Estimate:
    """Mean Nu over a disc of radius r under a round jet of diameter D, from a distance H.

    Re (at the nozzle's exit) and Nu are on D, and h refers to the jet's temperature. Martin (1977),
    Advances in Heat Transfer 13. Re 2e3 to 4e5, `distance_ratio` H/D 2 to 12, `radius_ratio` r/D
    2.5 to 7.5. The formula falls to zero at r/D = 1.1, and smaller discs are refused.

    Parameters
    ----------
    reynolds, prandtl : array_like
        Re, on the nozzle's diameter, and Pr [-].
    distance_ratio : array_like
        Distance over the nozzle's size [-].
    radius_ratio : array_like
        r/D [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    re, pr = _flow(reynolds, prandtl)
    distance = positive("distance_ratio", distance_ratio)
    radius = between("radius_ratio", radius_ratio, 1.1, np.inf)
    geometry = (1 - 1.1 / radius) / (radius + 0.1 * (distance - 6))
    nusselt = 2 * np.sqrt(re * (1 + 0.005 * re**0.55)) * pr**0.42 * geometry
    ranges = (
        Range("Re", re, 2e3, 4e5),
        Range("H/D", distance, 2, 12),
        Range("r/D", radius, 2.5, 7.5),
    )
    return Estimate(nusselt, ranges)


def nusselt_slot_jet(
    *,
    reynolds: ArrayLike,
    prandtl: ArrayLike,
    distance_ratio: ArrayLike,
    half_width_ratio: ArrayLike,
) -> Estimate:
    """Mean Nu over a strip ±x under a slot jet of width b, from a distance H.

    Re (at the nozzle's exit) and Nu are on 2b, and h refers to the jet's temperature. Martin
    (1977). Re 3e3 to 9e4, `distance_ratio` H/b 2 to 10, `half_width_ratio` x/b 4 to 20.

    Parameters
    ----------
    reynolds, prandtl : array_like
        Re, on the slot's hydraulic diameter, and Pr [-].
    distance_ratio : array_like
        Distance over the nozzle's size [-].
    half_width_ratio : array_like
        x/b [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    re, pr = _flow(reynolds, prandtl)
    distance = positive("distance_ratio", distance_ratio)
    reach = positive("half_width_ratio", half_width_ratio)
    exponent = 0.695 - 1 / (reach / 2 + (distance / 2) ** 1.33 + 3.06)
    nusselt = 3.06 * re**exponent * pr**0.42 / (reach + distance + 2.78)
    ranges = Range("Re", re, 3e3, 9e4), Range("H/b", distance, 2, 10), Range("x/b", reach, 4, 20)
    return Estimate(nusselt, ranges)
