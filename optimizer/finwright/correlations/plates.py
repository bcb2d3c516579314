"""Flat plates in still fluid.

Properties are taken at the film temperature. A face is `upward` when buoyancy carries the fluid
away from it: a hot face looking up, or a cold one looking down. The forms are those of Incropera
and DeWitt, *Fundamentals of Heat and Mass Transfer*, ch. 9; the tables by Grashof number are those
of Yang and Tao, *Heat Transfer*.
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

# The top edge's rise over that at mid-height, where a uniform flux makes it grow as x^(1/5).
TOP_EDGE_RATIO = 2**0.2

_VERTICAL = {
    "laminar": PowerLaw(0.59, 1 / 4, 1e4, 1e9),
    "turbulent": PowerLaw(0.10, 1 / 3, 1e9, 1e13),
}
_VERTICAL_BY_GRASHOF = {
    "laminar": PowerLaw(0.59, 1 / 4, 1e4, 3e9),
    "transition": PowerLaw(0.0292, 0.39, 3e9, 2e10),
    "turbulent": PowerLaw(0.11, 1 / 3, 2e10, np.inf),
}
_UPWARD = {
    "laminar": PowerLaw(0.54, 1 / 4, 1e4, 1e7),
    "turbulent": PowerLaw(0.15, 1 / 3, 1e7, 1e11),
}
_DOWNWARD = {"laminar": PowerLaw(0.27, 1 / 4, 1e5, 1e10)}
# Nu on area/perimeter of a disc that conducts into still fluid on one side.
_DISC_CONDUCTION = 2 / np.pi


def _power(positive: Array, exponent: float) -> Array:
    """It takes half the time of NumPy's power."""
    return np.exp(exponent * np.log(positive))


def prandtl_factor(pr: Array, exponent: float, of_shape: float = 0.492) -> Array:
    """Return Churchill's function of Pr. Its constant depends on the shape, by default a plate."""
    return _power(1 + _power(of_shape / pr, 9 / 16), exponent)


def nusselt_vertical_plate(*, rayleigh: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """Mean Nu of an isothermal vertical plate, laminar or turbulent. Ra and Nu on its height.

    Churchill and Chu (1975), Int. J. Heat Mass Transfer 18, 1323, the full form. Ra up to 1e12;
    it tends to a conduction limit as Ra vanishes.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the height, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    nusselt = (0.825 + 0.387 * ra ** (1 / 6) / prandtl_factor(pr, 8 / 27)) ** 2
    return Estimate(nusselt, (Range("Ra", ra, high=1e12),))


def nusselt_vertical_plate_laminar(*, rayleigh: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """Mean Nu of an isothermal vertical plate in laminar flow. Ra and Nu on its height.

    Churchill and Chu (1975), the laminar form, which is the closer one in its range: Ra up to 1e9.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the height, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    nusselt = 0.68 + 0.670 * ra**0.25 / prandtl_factor(pr, 4 / 9)
    return Estimate(nusselt, (Range("Ra", ra, high=1e9),))


def nusselt_vertical_plate_power_law(*, rayleigh: ArrayLike, branch: str | None = None) -> Estimate:
    """Mean Nu of an isothermal vertical plate by the classic power laws, on its height.

    After McAdams (1954). `branch` is "laminar" (0.59 Ra^(1/4), Ra 1e4 to 1e9) or "turbulent"
    (0.10 Ra^(1/3), to 1e13). Left out, it is chosen by Ra, and Nu drops 4.7 % at the switch.

    Parameters
    ----------
    rayleigh : array_like
        Ra, on the height [-].
    branch : {"laminar", "turbulent"}, optional
        By default it is chosen by Ra.

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra = non_negative("rayleigh", rayleigh)
    return from_table(_VERTICAL, ra, ("Ra", ra), branch)


def nusselt_vertical_plate_grashof_table(*, rayleigh: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """Mean Nu of an isothermal vertical plate, on its height, with the regime chosen by Gr.

    Yang and Tao: laminar from Gr 1e4, in transition from 3e9, turbulent from 2e10.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the height, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    return from_table(_VERTICAL_BY_GRASHOF, ra, ("Gr", ra / pr))


def local_nusselt_vertical_plate(*, rayleigh: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """Local Nu of an isothermal vertical plate. Ra and Nu on the distance from the leading edge.

    The similarity solution of Ostrach (1953) as fitted by LeFevre (1956). Any Pr; a thin laminar
    layer, Ra 1e4 to 1e9.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the distance from the leading edge, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    gradient = 0.75 * np.sqrt(pr) / (0.609 + 1.221 * np.sqrt(pr) + 1.238 * pr) ** 0.25
    return Estimate((ra / pr / 4) ** 0.25 * gradient, (Range("Ra", ra, 1e4, 1e9),))


def nusselt_vertical_plate_similarity(*, rayleigh: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """Mean Nu by the similarity solution (Ostrach 1953), on the height. Ra 1e4 to 1e9.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the height, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    local = local_nusselt_vertical_plate(rayleigh=rayleigh, prandtl=prandtl)
    return Estimate(4 / 3 * local.value, local.ranges)


def boundary_layer_thickness(*, rayleigh: ArrayLike, prandtl: ArrayLike) -> Estimate:
    """Thickness of the layer on a vertical plate over the distance from its leading edge, δ/x.

    From the similarity solution (Ostrach 1953) for gases, Pr 0.6 to 0.8. Ra on x, up to 1e9.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the distance from the leading edge, and Pr [-].

    Returns
    -------
    Estimate
        δ/x [-].
    """
    ra, pr = positive("rayleigh", rayleigh), positive("prandtl", prandtl)
    ranges = Range("Ra", ra, high=1e9), Range("Pr", pr, 0.6, 0.8)
    return Estimate(6 * (ra / pr / 4) ** -0.25, ranges)


def nusselt_vertical_plate_uniform_flux(
    *, flux_rayleigh: ArrayLike, prandtl: ArrayLike
) -> Estimate:
    """Nu = qL/(k ΔT) of a vertical plate with a uniform flux; ΔT at mid-height, L the height.

    Solves Ra Nu(Ra) = Ra* with the full form of Churchill and Chu (1975), whose range it shares.
    In laminar flow the top edge's rise is `TOP_EDGE_RATIO` times ΔT.

    Parameters
    ----------
    flux_rayleigh, prandtl : array_like
        Ra* = Ra Nu, on the height, and Pr [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra_flux = non_negative("flux_rayleigh", flux_rayleigh)
    estimate = nusselt_vertical_plate(rayleigh=ra_flux, prandtl=prandtl)
    for _ in range(25):  # each pass cuts the error to a third or less
        estimate = nusselt_vertical_plate(rayleigh=ra_flux / estimate.value, prandtl=prandtl)
    return estimate


def nusselt_inclined_plate(
    *, rayleigh: ArrayLike, prandtl: ArrayLike, tilt_deg: ArrayLike
) -> Estimate:
    """Mean Nu of an isothermal plate leaning from the vertical. Ra (with all of g) on its slope.

    Churchill and Chu (1975) with g cos(tilt), after Rich (1953). It holds for the lower face of a
    hot plate or the upper face of a cold one, which is a tilt of −60 to 0°, and for Ra up to 1e9.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the length along the slope, and Pr [-].
    tilt_deg : array_like
        From the vertical [degrees].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    tilt = between("tilt_deg", tilt_deg, -90, 90)
    along_slope = nusselt_vertical_plate(rayleigh=ra * np.cos(np.radians(tilt)), prandtl=pr)
    return Estimate(along_slope.value, (Range("Ra", ra, high=1e9), Range("tilt", tilt, -60, 0)))


def nusselt_upward_plate_power_law(*, rayleigh: ArrayLike, branch: str | None = None) -> Estimate:
    """Mean Nu of an isothermal horizontal face, upward. Ra and Nu on area/perimeter.

    After McAdams (1954) and Lloyd and Moran (1974). `branch` is "laminar" (0.54 Ra^(1/4), Ra 1e4
    to 1e7) or "turbulent" (0.15 Ra^(1/3), to 1e11). Left out, it is chosen by Ra, and Nu rises
    6.4 % at the switch.

    Parameters
    ----------
    rayleigh : array_like
        Ra, on the area over the perimeter [-].
    branch : {"laminar", "turbulent"}, optional
        By default it is chosen by Ra.

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra = non_negative("rayleigh", rayleigh)
    return from_table(_UPWARD, ra, ("Ra", ra), branch)


def nusselt_downward_plate_power_law(*, rayleigh: ArrayLike) -> Estimate:
    """Mean Nu of an isothermal horizontal face, downward. Ra and Nu on area/perimeter.

    McAdams (1954): 0.27 Ra^(1/4), Ra 1e5 to 1e10.

    Parameters
    ----------
    rayleigh : array_like
        Ra, on the area over the perimeter [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra = non_negative("rayleigh", rayleigh)
    return from_table(_DOWNWARD, ra, ("Ra", ra))


def nusselt_horizontal_plate_uniform_flux(
    *, flux_rayleigh: ArrayLike, prandtl: ArrayLike, upward: ArrayLike
) -> Estimate:
    """Mean Nu of a horizontal face with a uniform flux. Ra* and Nu on its short side.

    Yang and Tao: 1.076 Ra*^(1/6) upward and 0.747 Ra*^(1/6) downward; Gr* 6.37e5 to 1.12e8.

    Parameters
    ----------
    flux_rayleigh, prandtl : array_like
        Ra* = Ra Nu, on the short side, and Pr [-].
    upward : array_like of bool
        Whether buoyancy carries the fluid away from the face.

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra_flux, pr = non_negative("flux_rayleigh", flux_rayleigh), positive("prandtl", prandtl)
    nusselt = np.where(upward, 1.076, 0.747) * ra_flux ** (1 / 6) * np.ones_like(pr)
    return Estimate(nusselt, (Range("Gr*", ra_flux / pr, 6.37e5, 1.12e8),))


def nusselt_horizontal_plate(
    *, rayleigh: ArrayLike, prandtl: ArrayLike, upward: ArrayLike
) -> Estimate:
    """Mean Nu of an isothermal horizontal face, with no jump. Ra and Nu on area/perimeter.

    The blend is ours. It is the largest of three: the power laws of McAdams (1954), with the
    upward pair bridged from Ra 1e7 to 4e7; the laminar forms of Raithby and Hollands (1998), which
    allow for the thick layers on small parts; and conduction from a disc. Ra up to 1e11 upward and
    1e10 downward.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the area over the perimeter, and Pr [-].
    upward : array_like of bool
        Whether buoyancy carries the fluid away from the face.

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    up = np.asarray(upward, bool)
    upper = _upward_face(ra, pr) if up.any() else np.nan
    lower = np.nan if up.all() else _downward_face(ra, pr)
    nusselt = np.maximum(np.where(up, upper, lower), _DISC_CONDUCTION)
    ranges = Range("Ra", ra, high=1e11, applies=up), Range("Ra", ra, high=1e10, applies=~up)
    return Estimate(nusselt, ranges)


def _upward_face(ra: Array, pr: Array) -> Array:
    quarter = np.sqrt(np.sqrt(ra))
    power_law = 0.54 * quarter
    if (ra > 1e7).any():
        power_law = bridge(power_law, 0.15 * np.cbrt(ra), ra, 1e7, 4e7)
    thin_layer = 0.835 * 0.671 * quarter / prandtl_factor(pr, 4 / 9)
    return np.maximum(power_law, _thick_layer(thin_layer, 1.4))


def _downward_face(ra: Array, pr: Array) -> Array:
    thin_layer = 0.527 * ra**0.2 / _power(1 + _power(1.9 / pr, 0.9), 2 / 9)
    return np.maximum(0.27 * np.sqrt(np.sqrt(ra)), _thick_layer(thin_layer, 2.5))


def _thick_layer(thin_layer: Array, curvature: float) -> Array:
    return curvature / np.log1p(curvature / np.maximum(thin_layer, 1e-30))


def nusselt_plate(
    *, rayleigh: ArrayLike, prandtl: ArrayLike, tilt_deg: ArrayLike, width_ratio: ArrayLike
) -> Estimate:
    """Mean Nu of one face of an isothermal rectangle at any tilt, with no jump.

    Ra (with all of g) and Nu are on the length along the slope; `width_ratio` is the width over
    that length. `tilt_deg` is 0 for vertical, +90 for upward and −90 for downward: for a face
    colder than the fluid, change its sign.

    The blend is ours, after Raithby and Hollands (1998): the larger of `nusselt_vertical_plate`
    with g cos(tilt) and `nusselt_horizontal_plate` times |sin(tilt)|^(1/4). It equals those two at
    0 and ±90°, and has the range of whichever governs.

    Parameters
    ----------
    rayleigh, prandtl : array_like
        Ra, on the length along the slope, and Pr [-].
    tilt_deg : array_like
        From the vertical [degrees].
    width_ratio : array_like
        Width over the length along the slope [-].

    Returns
    -------
    Estimate
        Nu [-].
    """
    ra, pr = fluid(rayleigh, prandtl)
    tilt = np.radians(between("tilt_deg", tilt_deg, -90, 90))
    ratio = positive("width_ratio", width_ratio)
    scale = ratio / (2 + 2 * ratio)  # area/perimeter, over the length
    slope = nusselt_vertical_plate(rayleigh=ra * np.cos(tilt), prandtl=pr)
    level = nusselt_horizontal_plate(rayleigh=ra * scale**3, prandtl=pr, upward=tilt > 0)
    lifted = level.value / scale * np.abs(np.sin(tilt)) ** 0.25
    lifts = lifted > slope.value
    ranges = (*slope.ranges_where(~lifts), *level.ranges_where(lifts))
    return Estimate(np.maximum(slope.value, lifted), ranges)
