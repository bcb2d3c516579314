"""Closed rectangular cavities between a hot wall and a cold one.

Ra and Nu are on the gap, with the difference between the walls and properties at their mean. Nu is
k_eff/k, so it is never below 1. `aspect_ratio` is the walls' length along the slope over the gap.
`angle_deg` is 0 when heated from below, 90 when vertical and 180 when heated from above. The
relations for air alone are those of Yang and Tao, *Heat Transfer*.
"""

import numpy as np
from numpy.typing import ArrayLike

from finwright.arrays import Array
from finwright.correlations.estimate import (
    Estimate,
    Range,
    between,
    fluid,
    non_negative,
    positive,
)
from finwright.correlations.regimes import PowerLaw, bridge, from_table

_ONSET = 1708.0  # Ra at which a layer heated from below starts to move
_HORIZONTAL_AIR = {
    "laminar": PowerLaw(0.212, 1 / 4, 1e4, 4.6e5),
    "turbulent": PowerLaw(0.061, 1 / 3, 4.6e5, np.inf),
}
_VERTICAL_AIR = {
    "laminar": PowerLaw(0.197, 1 / 4, 8.6e3, 2.9e5),
    "turbulent": PowerLaw(0.073, 1 / 3, 2.9e5, 1.6e7),
}


def _conducting_unless(moving: ArrayLike, convecting: Estimate) -> Estimate:
    moves = np.asarray(moving, bool) | np.isnan(convecting.value)
    nusselt = np.where(moves, np.maximum(convecting.value, 1.0), 1.0)
    return Estimate(nusselt, convecting.ranges_where(moves))


def nusselt_horizontal_cavity_air(*, rayleigh: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """A layer of air heated from below, by the literal branches.

    1 up to Ra 1708; 0.212 Ra^(1/4) for Gr 1e4 to 4.6e5; then 0.061 Ra^(1/3). Nu jumps by +36 % and
    −17 % at the switches.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the gap, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    return _conducting_unless(ra > _ONSET, from_table(_HORIZONTAL_AIR, ra, ("Gr", ra / pr)))


def nusselt_horizontal_cavity_globe_dropkin(*, rayleigh: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """A turbulent layer heated from below. Globe and Dropkin (1959); Ra 3e5 to 7e9.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the gap, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    nusselt = np.maximum(0.069 * np.cbrt(ra) * pr**0.074, 1.0)
    return Estimate(nusselt, (Range("Ra", ra, 3e5, 7e9),))


def _squat(ra: Array, pr: Array) -> Array:
    return 0.18 * (ra * pr / (0.2 + pr)) ** 0.29


def nusselt_vertical_cavity_berkovsky_polevikov(
    *, rayleigh: ArrayLike, prandtl: ArrayLike, aspect_ratio: ArrayLike
) -> Estimate:
    """A vertical cavity of aspect ratio 1 to 10, by one law up to 2 and another beyond.

    Berkovsky and Polevikov (1977), as given by Catton (1978). Ra up to 1e10, with Nu = 1 up to 1e3;
    Pr 1e-3 to 1e5.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the gap, and Pr [-].
    aspect_ratio : array_like
        Length along the slope over the gap [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    aspect = positive("aspect_ratio", aspect_ratio)
    taller = 0.22 * (ra * pr / (0.2 + pr)) ** 0.28 * aspect**-0.25
    ranges = (
        Range("Ra", ra, high=1e10),
        Range("Pr", pr, 1e-3, 1e5),
        Range("aspect ratio", aspect, 1, 10),
    )
    return _conducting_unless(
        ra > 1e3, Estimate(np.where(aspect <= 2, _squat(ra, pr), taller), ranges)
    )


def nusselt_vertical_cavity_macgregor_emery(
    *, rayleigh: ArrayLike, prandtl: ArrayLike, aspect_ratio: ArrayLike
) -> Estimate:
    """A tall vertical cavity. MacGregor and Emery (1969); air lies just below its range of Pr.

    Laminar for Ra 1e4 to 1e7 (aspect ratio 10 to 40, Pr 1 to 2e4), then turbulent to 1e9 (aspect
    ratio 1 to 40, Pr 1 to 20).

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the gap, and Pr [-].
    aspect_ratio : array_like
        Length along the slope over the gap [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    aspect = positive("aspect_ratio", aspect_ratio)
    laminar = ra <= 1e7
    nusselt = np.where(laminar, 0.42 * ra**0.25 * pr**0.012 * aspect**-0.3, 0.046 * np.cbrt(ra))
    ranges = (
        Range("Ra", ra, 1e4, 1e9),
        Range("aspect ratio", aspect, 10, 40, laminar),
        Range("aspect ratio", aspect, 1, 40, ~laminar),
        Range("Pr", pr, 1, 2e4, laminar),
        Range("Pr", pr, 1, 20, ~laminar),
    )
    return _conducting_unless(ra > 1e3, Estimate(nusselt, ranges))


def nusselt_vertical_cavity_air(
    *, rayleigh: ArrayLike, prandtl: ArrayLike, aspect_ratio: ArrayLike
) -> Estimate:
    """A vertical layer of air, by the literal branches; aspect ratio 11 to 42.

    1 below Gr 2860; laminar for Gr 8.6e3 to 2.9e5; turbulent to 1.6e7.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the gap, and Pr [-].
    aspect_ratio : array_like
        Length along the slope over the gap [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    aspect = positive("aspect_ratio", aspect_ratio)
    law = from_table(_VERTICAL_AIR, ra, ("Gr", ra / pr))
    ranges = (*law.ranges, Range("aspect ratio", aspect, 11, 42))
    return _conducting_unless(ra / pr >= 2860, Estimate(law.value * aspect ** (-1 / 9), ranges))


def critical_cavity_angle(*, aspect_ratio: ArrayLike) -> Estimate:
    """The angle [degrees] at which cells give way to one loop of flow.

    Arnold, Catton and Edwards (1976): 25, 53, 60 and 67° at aspect ratios 1, 3, 6 and 12, joined
    here by straight lines, and 70° beyond.

    Parameters
    ----------
    aspect_ratio : array_like
        Length along the slope over the gap [-].

    Returns
    -------
    Estimate
        The angle [degrees].
    """
    aspect = positive("aspect_ratio", aspect_ratio)
    angle = np.where(aspect > 12, 70.0, np.interp(aspect, [1, 3, 6, 12], [25, 53, 60, 67]))
    return Estimate(angle, (Range("aspect ratio", aspect, low=1),))


def nusselt_cavity_hollands(*, rayleigh: ArrayLike, angle_deg: ArrayLike = 0.0) -> Estimate:
    """A wide layer of air heated from below, level or inclined; continuous from conduction on.

    Hollands, Unny, Raithby and Konicek (1976), J. Heat Transfer 98, 189. Aspect ratio from 12,
    angle up to 70°, Ra up to 1e5; for a level layer Ra up to 1e8 (Hollands et al. 1975).

    Parameters
    ----------
    rayleigh : array_like
        Ra, on the gap [-].
    angle_deg : array_like, optional
        0 heated from below, 90 vertical, 180 heated from above [degrees].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra = non_negative("rayleigh", rayleigh)
    angle = between("angle_deg", angle_deg, 0, 180)
    radians = np.radians(np.minimum(angle, 90))
    across = np.maximum(ra * np.cos(radians), _ONSET)
    cells = (1 - _ONSET / across) * (1 - _ONSET * np.sin(1.8 * radians) ** 1.6 / across)
    nusselt = 1 + 1.44 * cells + np.maximum(np.cbrt(across / 5830) - 1, 0)
    ranges = (
        Range("Ra", ra, high=1e8, applies=angle == 0),
        Range("Ra", ra, high=1e5, applies=angle > 0),
        Range("angle", angle, high=70),
    )
    return Estimate(nusselt, ranges)


def nusselt_inclined_cavity(
    *, rayleigh: ArrayLike, prandtl: ArrayLike, aspect_ratio: ArrayLike, angle_deg: ArrayLike
) -> Estimate:
    """A cavity at any angle by the textbook's literal branches, which jump by up to 38 %.

    Below the critical angle, Hollands et al. (1976) from an aspect ratio of 12 and Catton (1978)
    under it; up to 90°, Ayyaswamy and Catton (1973); beyond, Arnold et al. (1976). They scale the
    level value of Hollands and the vertical one of Berkovsky and Polevikov (aspect ratio up to 10)
    or MacGregor and Emery, and have the ranges of those.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the gap, and Pr [-].
    aspect_ratio : array_like
        Length along the slope over the gap [-].
    angle_deg : array_like
        0 heated from below, 90 vertical, 180 heated from above [degrees].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    aspect = positive("aspect_ratio", aspect_ratio)
    angle = between("angle_deg", angle_deg, 0, 180)
    low = nusselt_vertical_cavity_berkovsky_polevikov(rayleigh=ra, prandtl=pr, aspect_ratio=aspect)
    tall = nusselt_vertical_cavity_macgregor_emery(rayleigh=ra, prandtl=pr, aspect_ratio=aspect)
    vertical = np.where(aspect <= 10, low.value, tall.value)
    critical = critical_cavity_angle(aspect_ratio=aspect).value
    hollands = nusselt_cavity_hollands(rayleigh=ra, angle_deg=np.where(aspect >= 12, angle, 0))
    share = angle / critical
    catton = (
        hollands.value
        * (vertical / hollands.value) ** share
        * np.sin(np.radians(critical)) ** (share / 4)
    )
    sine = np.sin(np.radians(angle))
    cells = angle <= critical
    layer = cells & (aspect >= 12)
    nusselt = np.select(
        [layer, cells, angle <= 90],
        [hollands.value, catton, vertical * sine**0.25],
        1 + (vertical - 1) * sine,
    )
    scaled = ~layer & (angle > 0) & (angle < 180)
    ranges = (
        *hollands.ranges_where(cells),
        *low.ranges_where(scaled & (aspect <= 10)),
        *tall.ranges_where(scaled & (aspect > 10)),
    )
    return Estimate(np.maximum(nusselt, 1.0), ranges)


def _vertical(ra: Array, pr: Array, aspect: Array) -> Array:
    """ISO 15099, capped in squat cavities by Berkovsky and Polevikov and by the shallow limit."""
    slot = bridge(1 + 1.7596678e-10 * ra**2.2984755, 0.028154 * ra**0.4134, ra, 9e3, 1.1e4)
    slot = bridge(slot, 0.0673838 * np.cbrt(ra), ra, 4.5e4, 5.5e4)
    tall = np.maximum(slot, 0.242 * (ra / aspect) ** 0.272)
    # Walls shorter than the gap have layers that scale on their height.
    short = np.minimum(aspect, 1.0)
    on_height = ra * (short * short * short)
    squat = _squat(on_height, pr) / short
    shallow = 1 + (on_height * short) ** 2 / 362880  # Cormack, Leal and Imberger (1974)
    return np.maximum(np.minimum(tall, np.minimum(squat, shallow)), 1.0)


def nusselt_cavity(
    *, rayleigh: ArrayLike, prandtl: ArrayLike, aspect_ratio: ArrayLike, angle_deg: ArrayLike
) -> Estimate:
    """A cavity of air at any angle and aspect ratio, with no jump.

    The blend is ours. It is the larger of the cells of Hollands et al. (1976) and one loop of flow.
    The loop has its vertical value from ISO 15099 (Berkovsky and Polevikov 1977 in squat cavities),
    and fades with the angle as in Ayyaswamy and Catton (1973) below 90° and Arnold et al. (1976)
    above. Ra up to 2e7 (1e8 when level) and aspect ratio 1 to 100, wherever the air moves.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the gap, and Pr [-].
    aspect_ratio : array_like
        Length along the slope over the gap [-].
    angle_deg : array_like
        0 heated from below, 90 vertical, 180 heated from above [degrees].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    aspect = positive("aspect_ratio", aspect_ratio)
    angle = between("angle_deg", angle_deg, 0, 180)
    sine = np.sin(np.radians(np.minimum(angle, 180 - angle)))
    # The fourth root has an infinite slope at 0°, so it yields to a line below 23°.
    fade = np.where(angle < 90, np.minimum(np.sqrt(np.sqrt(sine)), 2 * sine), sine)
    nusselt = 1 + 0 * (ra + pr + aspect + angle)  # conduction alone, in the shape of the result
    if fade.any():
        nusselt = 1 + (_vertical(ra, pr, aspect) - 1) * fade
    if (angle < 90).any():  # only then is it heated from below
        nusselt = np.maximum(nusselt_cavity_hollands(rayleigh=ra, angle_deg=angle).value, nusselt)
    moving = nusselt > 1.05
    ranges = (
        Range("Ra", ra, high=1e8, applies=angle == 0),
        Range("Ra", ra, high=2e7, applies=sine > 0),
        Range("aspect ratio", aspect, 1, 100, moving & (sine > 0)),
        Range("aspect ratio", aspect, low=1, applies=moving & (sine == 0)),
    )
    return Estimate(nusselt, ranges)
