"""Dimensionless groups and gray radiation, which are exact and so have no range. SI and kelvin."""

import numpy as np
from numpy.typing import ArrayLike

from finwright.arrays import Array
from finwright.correlations.estimate import between, non_negative, positive

GRAVITY = 9.80665
STEFAN_BOLTZMANN = 5.670374e-8


def grashof_number(
    *, rise: ArrayLike, length: ArrayLike, expansion: ArrayLike, kinematic_viscosity: ArrayLike
) -> Array:
    """Gr = gβ|ΔT|L³/ν², where `expansion` β is 1/T in an ideal gas. Ra is Gr Pr.

    Parameters
    ----------
    rise : array_like
        Temperature difference [K].
    length : array_like
        Length scale [m].
    expansion : array_like
        β [1/K].
    kinematic_viscosity : array_like
        ν [m²/s].

    Returns
    -------
    ndarray
        Gr [-].
    """
    buoyancy = GRAVITY * np.abs(np.multiply(expansion, rise, dtype=float))
    viscosity = positive("kinematic_viscosity", kinematic_viscosity)
    return buoyancy * non_negative("length", length) ** 3 / viscosity**2


def flux_grashof_number(
    *,
    flux: ArrayLike,
    length: ArrayLike,
    expansion: ArrayLike,
    kinematic_viscosity: ArrayLike,
    conductivity: ArrayLike,
) -> Array:
    """Gr* = Gr Nu = gβ|q|L⁴/(kν²), for a uniform flux q. Ra* is Gr* Pr.

    Parameters
    ----------
    flux : array_like
        q [W/m²].
    length : array_like
        Length scale [m].
    expansion : array_like
        β [1/K].
    kinematic_viscosity : array_like
        ν [m²/s].
    conductivity : array_like
        The fluid's k [W/(m·K)].

    Returns
    -------
    ndarray
        Gr* [-].
    """
    return grashof_number(
        rise=np.multiply(flux, length) / positive("conductivity", conductivity),
        length=length,
        expansion=expansion,
        kinematic_viscosity=kinematic_viscosity,
    )


def richardson_number(*, grashof: ArrayLike, reynolds: ArrayLike) -> Array:
    """Gr/Re². Forced flow dominates below 0.1, and buoyancy above 10.

    Parameters
    ----------
    grashof : array_like
        Gr, on the same length [-].
    reynolds : array_like
        Re, on the same length [-].

    Returns
    -------
    ndarray
        Gr/Re² [-].
    """
    return non_negative("grashof", grashof) / positive("reynolds", reynolds) ** 2


def radiation_coefficient(
    *, emissivity: ArrayLike, temperature: ArrayLike, surroundings: ArrayLike
) -> Array:
    """h of a convex gray body in large surroundings: εσ(T⁴ − T_sur⁴) over (T − T_sur).

    Parameters
    ----------
    emissivity : array_like
        0 to 1 [-].
    temperature, surroundings : array_like
        Absolute temperatures [K].

    Returns
    -------
    ndarray
        h [W/(m²·K)].
    """
    own, far = non_negative("temperature", temperature), non_negative("surroundings", surroundings)
    gray = between("emissivity", emissivity, 0, 1)
    return gray * black_body_coefficient(own, far)


def black_body_coefficient(first: Array, second: Array) -> Array:
    """The same at ε = 1 and unchecked, for the solver's passes [W/m²K]."""
    return STEFAN_BOLTZMANN * (first * first + second * second) * (first + second)


def exchange_emissivity(
    *, inner: ArrayLike, outer: ArrayLike, area_ratio: ArrayLike = 1.0
) -> Array:
    """The emissivity in `radiation_coefficient` for a convex gray surface inside another.

    1/[1/ε_i + (A_i/A_o)(1/ε_o − 1)], on the inner area. `area_ratio` is A_i/A_o: 1 for large
    parallel plates.

    Parameters
    ----------
    inner, outer : array_like
        Emissivities [-].
    area_ratio : array_like, optional
        Inner area over outer area [-].

    Returns
    -------
    ndarray
        The emissivity [-].
    """
    first, second = between("inner", inner, 0, 1), between("outer", outer, 0, 1)
    ratio = between("area_ratio", area_ratio, 0, 1)
    return first * second / np.maximum(second + ratio * first * (1 - second), 1e-300)
