"""Convection on a box: from its outside to the room, and from a board to the walls around it.

Both start from the published relations for plates and cavities. How those are joined is ours,
with constants fitted to laminar CFD by studies/validation/boxes_fit.py.
"""

from typing import NamedTuple

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.physics.air import Air
from finwright.physics.box_geometry import Face, Gap


class OutsideFit(NamedTuple):
    sides: float = 0.9  # shares of a lone plate's heat
    underside: float = 1.2
    lid: float = 0.6
    shelter: float = 1.0  # how fast the lid's share falls with the height of the sides
    edges: float = 1.0  # conduction into the room, as a Nusselt number on √area


class InsideFit(NamedTuple):
    upright: float = 1.0  # shares of a lone plate's heat
    upward: float = 1.0
    downward: float = 1.0
    edges: float = 1.0  # conduction into the air, as a Nusselt number on √area
    fringe: float = 0.5  # how far conduction reaches past the board's edges, in gaps
    upright_opening: float = 100.0  # the Rayleigh numbers at which a gap is half open
    upward_opening: float = 3000.0
    downward_opening: float = 1000.0


OUTSIDE, INSIDE = OutsideFit(), InsideFit()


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
    rayleigh = air.buoyancy * abs(rise) * (scale * scale * scale)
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

    The lid lies in the warm air from the sides and loses much less than a lone plate; the sides
    draw air across the underside, which loses more. A cold box is the same upside down.
    """
    fit = OUTSIDE
    share: Array | float = fit.sides
    if face.facing:
        lid = fit.lid / np.sqrt(1 + fit.shelter * face.body_height / face.area_per_perimeter)
        share = np.where(face.facing * rise > 0, lid, fit.underside)
    edges = fit.edges * air.conductivity / np.sqrt(whole_area)
    return share * plate_coefficient(face, air, rise) + edges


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
    fit, face, distance = INSIDE, gap.face, gap.distance
    per_kelvin = air.buoyancy * (distance * distance * distance)
    cavity = correlations.nusselt_cavity(
        rayleigh=per_kelvin * abs(over_wall),
        prandtl=air.prandtl,
        aspect_ratio=(face.body_height if face.facing == 0 else np.sqrt(face.area)) / distance,
        angle_deg=90 - 90 * face.facing * np.sign(over_wall),
    ).value
    share, opening = {
        0: (fit.upright, fit.upright_opening),
        1: (fit.upward, fit.upward_opening),
        -1: (fit.downward, fit.downward_opening),
    }[face.facing]
    stirring = per_kelvin * (abs(over_air) + abs(over_wall - over_air))
    closed = 1 / (1 + stirring * distance / length_scale(face) / opening)
    reach = fit.fringe * distance
    across = air.conductivity * cavity * (face.length + reach) * (face.width + reach) / distance
    edges = fit.edges * air.conductivity / np.sqrt(face.area)
    around = (share * plate_coefficient(face, air, over_air) + edges) * face.area
    return GapFlow(
        closed, closed * across, (1 - closed) * around, per_kelvin * abs(over_wall), cavity
    )
