"""The gap between concentric bodies: long horizontal cylinders, and spheres.

Raithby and Hollands (1975), Advances in Heat Transfer 11. Ra is on the length that the functions
here give, with the difference between the two surfaces and properties at their mean.
"""

import numpy as np
from numpy.typing import ArrayLike

from finwright.arrays import Array
from finwright.correlations.estimate import Estimate, Range, fluid, positive


def _radii(inner_radius: ArrayLike, outer_radius: ArrayLike) -> tuple[Array, Array]:
    inner, outer = positive("inner_radius", inner_radius), np.asarray(outer_radius, float)
    positive("outer_radius - inner_radius", outer - inner)
    return inner, outer


def _ratio(coefficient: float, ra: Array, pr: Array) -> Array:
    return np.maximum(coefficient * (ra * pr / (0.861 + pr)) ** 0.25, 1.0)


def concentric_cylinders_length(*, inner_radius: ArrayLike, outer_radius: ArrayLike) -> Array:
    """The length in Ra between cylinders, in the unit of the radii.

    Parameters
    ----------
    inner_radius, outer_radius : array_like
        In one unit, such as [m].

    Returns
    -------
    ndarray
        In the unit of the radii.
    """
    inner, outer = _radii(inner_radius, outer_radius)
    return 2 * np.log(outer / inner) ** (4 / 3) / (inner**-0.6 + outer**-0.6) ** (5 / 3)


def concentric_spheres_length(*, inner_radius: ArrayLike, outer_radius: ArrayLike) -> Array:
    """The length in Ra between spheres, in the unit of the radii.

    Parameters
    ----------
    inner_radius, outer_radius : array_like
        In one unit, such as [m].

    Returns
    -------
    ndarray
        In the unit of the radii.
    """
    inner, outer = _radii(inner_radius, outer_radius)
    return (1 / inner - 1 / outer) ** (4 / 3) / np.cbrt(2 * (inner**-1.4 + outer**-1.4) ** 5)


def conductivity_ratio_concentric_cylinders(*, rayleigh: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """k_eff/k, for Q = 2π ℓ k_eff ΔT/ln(r_o/r_i). Ra up to 1e7, Pr 0.7 to 6000.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the length that `concentric_cylinders_length` gives, and Pr [-].

    Returns
    -------
    Estimate
        k_eff/k [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    return Estimate(_ratio(0.386, ra, pr), (Range("Ra", ra, high=1e7), Range("Pr", pr, 0.7, 6000)))


def conductivity_ratio_concentric_spheres(*, rayleigh: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """k_eff/k, for Q = 4π k_eff ΔT/(1/r_i − 1/r_o). Ra up to 1e4, Pr 0.7 to 4000.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the length that `concentric_spheres_length` gives, and Pr [-].

    Returns
    -------
    Estimate
        k_eff/k [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    return Estimate(_ratio(0.74, ra, pr), (Range("Ra", ra, high=1e4), Range("Pr", pr, 0.7, 4000)))
