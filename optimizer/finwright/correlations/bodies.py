"""Isothermal cylinders and spheres in still fluid, with properties at the film temperature."""

import numpy as np
from numpy.typing import ArrayLike

from finwright.correlations.estimate import Estimate, Range, fluid, non_negative, positive
from finwright.correlations.plates import nusselt_vertical_plate, prandtl_factor
from finwright.correlations.regimes import PowerLaw, from_table

_MORGAN = {
    "conduction": PowerLaw(0.675, 0.058, 1e-10, 1e-2),
    "creeping": PowerLaw(1.02, 0.148, 1e-2, 1e2),
    "thick layer": PowerLaw(0.850, 0.188, 1e2, 1e4),
    "laminar": PowerLaw(0.480, 0.250, 1e4, 1e7),
    "turbulent": PowerLaw(0.125, 0.333, 1e7, 1e12),
}
_CYLINDER_BY_GRASHOF = {
    "laminar": PowerLaw(0.48, 1 / 4, 1e4, 5.76e8),
    "transition": PowerLaw(0.0445, 0.37, 5.76e8, 4.65e9),
    "turbulent": PowerLaw(0.10, 1 / 3, 4.65e9, np.inf),
}


def nusselt_vertical_cylinder(
    *, rayleigh: ArrayLike, prandtl: ArrayLike, diameter_ratio: ArrayLike
) -> Estimate:
    """Mean Nu of a vertical cylinder's side, as a plate of its height. Ra and Nu on that height.

    `diameter_ratio` is D/L. Sparrow and Gregg (1956): curvature adds under 5 % while
    (D/L) Gr^(1/4) is at least 35. A thinner cylinder sheds more than this.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the height, and Pr [-].
    diameter_ratio : array_like
        Diameter over height [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    stoutness = positive("diameter_ratio", diameter_ratio) * (ra / pr) ** 0.25
    plate = nusselt_vertical_plate(rayleigh=ra, prandtl=pr)
    ranges = (*plate.ranges, Range("(D/L) Gr^(1/4)", stoutness, low=35))
    return Estimate(plate.value * np.ones_like(stoutness), ranges)


def nusselt_horizontal_cylinder(*, rayleigh: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """Mean Nu of a long horizontal cylinder. Ra and Nu on its diameter.

    Churchill and Chu (1975), Int. J. Heat Mass Transfer 18, 1049. Ra up to 1e12.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the diameter, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    nusselt = (0.60 + 0.387 * ra ** (1 / 6) / prandtl_factor(pr, 8 / 27, of_shape=0.559)) ** 2
    return Estimate(nusselt, (Range("Ra", ra, high=1e12),))


def nusselt_horizontal_cylinder_morgan(*, rayleigh: ArrayLike) -> Estimate:
    """Mean Nu of a long horizontal cylinder by five power laws. Ra and Nu on its diameter.

    Morgan (1975), Advances in Heat Transfer 11. Ra 1e-10 to 1e12; the laws meet within 1 %.

    Parameters
    ----------
    rayleigh : array_like
        Ra, on the diameter [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra = non_negative("rayleigh", rayleigh)
    return from_table(_MORGAN, ra, ("Ra", ra))


def nusselt_horizontal_cylinder_grashof_table(
    *, rayleigh: ArrayLike, prandtl: ArrayLike
) -> Estimate:
    """Mean Nu of a long horizontal cylinder, on its diameter, with the regime chosen by Gr.

    Yang and Tao, *Heat Transfer*: laminar from Gr 1e4, in transition from 5.76e8, turbulent from
    4.65e9.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the diameter, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    return from_table(_CYLINDER_BY_GRASHOF, ra, ("Gr", ra / pr))


def nusselt_sphere(*, rayleigh: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """Mean Nu of a sphere. Ra and Nu on its diameter.

    Churchill (1983), Heat Exchanger Design Handbook, 2.5.7. Ra up to 1e11, Pr from 0.7.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the diameter, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    nusselt = 2 + 0.589 * np.sqrt(np.sqrt(ra)) / prandtl_factor(pr, 4 / 9, of_shape=0.469)
    return Estimate(nusselt, (Range("Ra", ra, high=1e11), Range("Pr", pr, low=0.7)))
