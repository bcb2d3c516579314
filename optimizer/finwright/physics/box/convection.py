"""Convection on a box: from its outside to the room, and from a board to the walls around it.

Both start from the published relations for plates and cavities. How those are joined is ours,
with constants fitted to laminar CFD.
"""

from typing import NamedTuple

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.physics.air import Air
from finwright.physics.box.fitted_convection import CONSTANTS
from finwright.physics.box.geometry import Face, Gap


class GapFlow(NamedTuple):
    """`closed` is the share of a gap that acts as a cavity; conductances are in W/K."""

    closed: Array
    across: Array
    around: Array
    rayleigh: Array
    nusselt: Array


def plate_coefficient(face: Face, air: Air, rise: Array) -> Array:
    """h of a lone plate [W/m²K]: Churchill–Chu if upright, else `nusselt_horizontal_plate`."""
    scale = length_scale(face)
    rayleigh = air.rayleigh(rise, scale)
    if face.facing:
        nusselt = correlations.nusselt_horizontal_plate(
            rayleigh=rayleigh, prandtl=air.prandtl, upward=face.facing * rise > 0
        )
    else:
        nusselt = correlations.nusselt_vertical_plate(rayleigh=rayleigh, prandtl=air.prandtl)
    return nusselt.value * air.conductivity / scale


def length_scale(face: Face) -> Array:
    return face.area_per_perimeter if face.facing else face.body_height


def outside_coefficient(face: Face, air: Air, rise: Array, whole_area: Array) -> Array:
    """h of one face of a box in still air [W/m²K].

    The lid lies in the warm air from the sides, and loses much less than a lone plate. A cold box
    is the same upside down.
    """
    share = (
        np.where(
            face.facing * rise > 0,
            CONSTANTS["outside.lid_factor"],
            CONSTANTS["outside.underside_factor"],
        )
        if face.facing
        else CONSTANTS["outside.side_factor"]
    )
    conduction = CONSTANTS["outside.conduction_nusselt"] * air.conductivity / np.sqrt(whole_area)
    return share * (plate_coefficient(face, air, rise) + conduction)


def stream_coefficient(air: Air, speed: Array, run: Array) -> Array:
    """h of a flat plate that a stream follows for a length `run` [W/m²K]."""
    reynolds = speed * run / air.kinematic_viscosity
    nusselt = correlations.nusselt_forced_plate(reynolds=reynolds, prandtl=air.prandtl)
    return nusselt.value * air.conductivity / run


def gap_flow(gap: Gap, air: Air, over_wall: Array, over_air: Array) -> GapFlow:
    """How one face of a board loses heat, given its rises over the wall and over the box's air.

    A narrow gap is a cavity, and heat crosses it with k_eff = k Nu. In a wide one the face is a
    plate in the box's air, which flows around the board's edges to all the walls. The gap's
    Rayleigh number sets the blend.
    """
    face, distance = gap.face, gap.distance
    per_kelvin = air.buoyancy * (distance * distance * distance)
    cavity = correlations.nusselt_cavity(
        rayleigh=per_kelvin * abs(over_wall),
        prandtl=air.prandtl,
        aspect_ratio=(face.body_height if face.facing == 0 else np.sqrt(face.area)) / distance,
        angle_deg=90 - 90 * face.facing * np.sign(over_wall),
    ).value
    share: Array | float
    share, plume, opening = {
        0: (1.0, CONSTANTS["upright.open_gap_share"], CONSTANTS["upright.transition_rayleigh"]),
        1: (CONSTANTS["upward.plate_factor"], 0.0, CONSTANTS["upward.transition_rayleigh"]),
        -1: (1.0, 0.0, CONSTANTS["downward.transition_rayleigh"]),
    }[face.facing]
    stirring = per_kelvin * (abs(over_air) + abs(over_wall - over_air))
    if face.facing > 0:  # cold air falls down the side walls, onto a board that is close to them
        share = share + CONSTANTS["upward.downdraught_gain"] * distance / (
            distance + 10 * gap.clearance
        )
    if face.facing < 0:  # warm air under a board can only leave around its edges
        stirring = stirring * gap.clearance / (gap.clearance + distance)
    closed = 1 / (1 + stirring * distance / length_scale(face) / opening)
    rim = CONSTANTS["edge_conduction"] * 2 * (face.length + face.width)
    across = air.conductivity * (cavity * face.area / distance + rim)
    return GapFlow(
        closed,
        (closed + plume * (1 - closed)) * across,
        (1 - closed) * share * plate_coefficient(face, air, over_air) * face.area,
        per_kelvin * abs(over_wall),
        cavity,
    )
