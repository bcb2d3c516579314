"""Vertical channels between parallel plates, open at the top and the bottom.

S is the gap and L the height. Nu = hS/k, where h refers to the fluid at the inlet. `heated_walls`
is 2, or 1 when the other wall is adiabatic. Except where stated, the source is Bar-Cohen and
Rohsenow (1984), J. Heat Transfer 106, 116: laminar flow, from fully developed to isolated plates.
"""

import numpy as np
from numpy.typing import ArrayLike

from finwright.arrays import Array
from finwright.correlations.estimate import Estimate, Range, non_negative, positive


def _by_walls(heated_walls: ArrayLike, *, two: float, one: float) -> Array:
    walls = np.asarray(heated_walls)
    if ((walls != 1) & (walls != 2)).any():
        raise ValueError(f"need heated_walls to be 1 or 2; given: {np.unique(walls)}")
    return np.where(walls == 2, two, one)


def nusselt_channel(*, elenbaas: ArrayLike, heated_walls: ArrayLike = 2) -> Estimate:
    """Mean Nu of isothermal walls, at any El = Ra_S S/L. Properties at the film temperature.

    Parameters
    ----------
    elenbaas : array_like
        Ra on the gap, times gap over height [-].
    heated_walls : array_like, optional
        2, or 1 if the other wall is adiabatic.

    Returns
    -------
    Estimate
        Nu [-].
    """
    el = non_negative("elenbaas", elenbaas)
    developed = _by_walls(heated_walls, two=576, one=144)
    return Estimate(el / np.sqrt(developed + 2.873 * el * np.sqrt(el)))


def nusselt_channel_elenbaas(*, elenbaas: ArrayLike) -> Estimate:
    """Mean Nu of two isothermal walls in air. Elenbaas (1942), Physica 9, 1; El 0.1 to 1e5.

    Parameters
    ----------
    elenbaas : array_like
        Ra on the gap, times gap over height [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    el = non_negative("elenbaas", elenbaas)
    nusselt = el / 24 * (-np.expm1(-35 / np.maximum(el, 1e-30))) ** 0.75
    return Estimate(nusselt, (Range("El", el, 0.1, 1e5),))


def nusselt_channel_uniform_flux(
    *, flux_elenbaas: ArrayLike, heated_walls: ArrayLike = 2
) -> Estimate:
    """Nu = qS/(k ΔT) of walls with a uniform flux, at any El* = Ra*_S S/L.

    ΔT is the wall's rise at the exit, its hottest point; properties are at half that rise.

    Parameters
    ----------
    flux_elenbaas : array_like
        Ra* on the gap, times gap over height [-].
    heated_walls : array_like, optional
        2, or 1 if the other wall is adiabatic.

    Returns
    -------
    Estimate
        Nu [-].
    """
    el = non_negative("flux_elenbaas", flux_elenbaas)
    developed = _by_walls(heated_walls, two=48, one=24)
    return Estimate(np.sqrt(el / (developed + 2.51 * el**0.6)))


def optimum_spacing(*, rayleigh: ArrayLike, heated_walls: ArrayLike = 2) -> Estimate:
    """S_opt/L: the gap at which thin isothermal plates shed the most heat per width of array.

    Ra is on the height L, up to 1e9.

    Parameters
    ----------
    rayleigh : array_like
        Ra, on the height [-].
    heated_walls : array_like, optional
        2, or 1 if the other wall is adiabatic.

    Returns
    -------
    Estimate
        S_opt/L [-].
    """
    ra = positive("rayleigh", rayleigh)
    ratio = _by_walls(heated_walls, two=2.714, one=2.15) / np.sqrt(np.sqrt(ra))
    return Estimate(ratio, (Range("Ra", ra, high=1e9),))


def maximum_spacing(*, rayleigh: ArrayLike, heated_walls: ArrayLike = 2) -> Estimate:
    """S_max/L: the gap beyond which an isothermal plate gains under 1 %. Ra on L, up to 1e9.

    Parameters
    ----------
    rayleigh : array_like
        Ra, on the height [-].
    heated_walls : array_like, optional
        2, or 1 if the other wall is adiabatic.

    Returns
    -------
    Estimate
        S_max/L [-].
    """
    optimum = optimum_spacing(rayleigh=rayleigh, heated_walls=heated_walls)
    return Estimate(1.71 * optimum.value, optimum.ranges)


def optimum_spacing_uniform_flux(
    *, flux_rayleigh: ArrayLike, heated_walls: ArrayLike = 2
) -> Estimate:
    """S_opt/L: the gap that gives the most heat per width of array and kelvin at a fixed flux.

    The gap that carries the most heat at a fixed temperature limit is about a third wider. Ra* is
    on the height L, up to 1e11, about where the flow stops being laminar.

    Parameters
    ----------
    flux_rayleigh : array_like
        Ra* = Ra Nu, on the height [-].
    heated_walls : array_like, optional
        2, or 1 if the other wall is adiabatic.

    Returns
    -------
    Estimate
        S_opt/L [-].
    """
    ra_flux = positive("flux_rayleigh", flux_rayleigh)
    ratio = _by_walls(heated_walls, two=2.12, one=1.69) * ra_flux**-0.2
    return Estimate(ratio, (Range("Ra*", ra_flux, high=1e11),))


def maximum_spacing_uniform_flux(
    *, flux_rayleigh: ArrayLike, heated_walls: ArrayLike = 2
) -> Estimate:
    """S_max/L: the gap beyond which a plate with a uniform flux gains under 1 %. Ra* on L.

    Parameters
    ----------
    flux_rayleigh : array_like
        Ra* = Ra Nu, on the height [-].
    heated_walls : array_like, optional
        2, or 1 if the other wall is adiabatic.

    Returns
    -------
    Estimate
        S_max/L [-].
    """
    optimum = optimum_spacing_uniform_flux(flux_rayleigh=flux_rayleigh, heated_walls=heated_walls)
    return Estimate(4.77 * optimum.value, optimum.ranges)
