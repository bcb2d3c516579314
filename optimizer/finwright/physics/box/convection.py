"""Convection on a box: from its outside to the room, and from a board to the walls around it.

Both start from the published relations for plates and cavities. How those are joined is ours,
with constants fitted to laminar CFD. A box unlike the simulated ones gets a warning.
"""

from typing import NamedTuple

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.physics.air import Air
from finwright.physics.box.fitted_convection import CONSTANTS
from finwright.physics.box.geometry import Face, Gap

# The downdraught has half of its effect at a gap of so many clearances. This is an estimate.
_DOWNDRAUGHT_REACH = 10


class Film(NamedTuple):
    """Natural convection from a lone plate: its rise [K], its h, and the air's conductivity."""

    rise: Array
    h: Array
    conductivity: Array


class GapFlow(NamedTuple):
    """How one face of a board loses heat by convection."""

    closed: Array
    """The share of the gap that acts as a cavity."""
    across: Array
    """The conductance to the opposite wall [W/K]."""
    around: Array
    """The conductance to the air of the box [W/K]."""
    rayleigh: Array
    """The Rayleigh number of the cavity, on the gap."""
    nusselt: Array
    """The Nusselt number of the cavity, on the gap."""


def plate_coefficient(face: Face, air: Air, rise: Array) -> Array:
    """Return h of a lone plate [W/m²K]. `correlations` has the sources and their ranges."""
    return facing_coefficient(face.facing, length_scale(face), air, rise)


def facing_coefficient(facing: int, scale: Array, air: Air, rise: Array) -> Array:
    """Return h of lone plates that all face one way, as a `Face` does, from their length scales."""
    rayleigh = air.rayleigh(rise, scale)
    if facing:
        nusselt = correlations.nusselt_horizontal_plate(
            rayleigh=rayleigh, prandtl=air.prandtl, upward=facing * rise > 0
        )
    else:
        nusselt = correlations.nusselt_vertical_plate(rayleigh=rayleigh, prandtl=air.prandtl)
    return nusselt.value * air.conductivity / scale


def length_scale(face: Face) -> Array:
    """Return area over perimeter for a level face, and the height for an upright one."""
    return face.area_per_perimeter if face.facing else face.body_height


def outside_coefficient(face: Face, plate: Film, whole_area: Array, wake: Array) -> Array:
    """Return h of one face of a box in still air [W/m²K], from its film as a lone `plate`.

    `wake` is the rise of the four faces around it over its own, from 0 to 1. The lid of an evenly
    warm box lies in the air from the sides, and loses much less than a lone plate. Where those are
    cold, it loses as much as a board's upper face. A cold box is the same upside down.
    """
    in_wake: Array | float = CONSTANTS["outside.wall_factor"]
    alone: Array | float = 1.0
    if face.facing:
        is_lid = face.facing * plate.rise > 0
        in_wake = np.where(is_lid, CONSTANTS["outside.lid_factor"], in_wake)
        alone = np.where(is_lid, CONSTANTS["upward.plate_factor"], alone)
    # Conduction into still air has Nu = 1 on the root of the warm area.
    on_a_box = in_wake * (plate.h + plate.conductivity / np.sqrt(whole_area))
    by_itself = alone * plate.h + plate.conductivity / np.sqrt(face.area)
    return by_itself + wake * (on_a_box - by_itself)


def stream_coefficient(air: Air, speed: Array, run: Array) -> Array:
    """Return h of a flat plate that a stream follows for a length `run` [W/m²K]."""
    reynolds = speed * run / air.kinematic_viscosity
    nusselt = correlations.nusselt_forced_plate(reynolds=reynolds, prandtl=air.prandtl)
    return nusselt.value * air.conductivity / run


def gap_flow(gap: Gap, air: Air, over_wall: Array, over_air: Array) -> GapFlow:
    """Return how a face of a board loses heat, given its rises over the wall and the box's air.

    A narrow gap is a cavity, and heat crosses it with k_eff = k Nu. In a wide one the face is a
    plate in the box's air, which flows around the board's edges to all the walls. The gap's
    channel Rayleigh number sets the blend.
    """
    face, distance = gap.face, gap.distance
    rayleigh_per_kelvin = air.buoyancy * (distance * distance * distance)
    rayleigh = rayleigh_per_kelvin * abs(over_wall)
    span = np.sqrt(face.area) if face.facing else face.body_height
    warmer = 1.0 if (over_wall > 0).all() else np.sign(over_wall)  # one angle is far quicker
    nusselt = correlations.nusselt_cavity(
        rayleigh=rayleigh,
        prandtl=air.prandtl,
        aspect_ratio=span / distance,
        angle_deg=90 - 90 * face.facing * warmer,
    ).value
    # Conduction fringes out at the board's edges, which adds k for each unit of their length.
    perimeter = 2 * (face.length + face.width)
    as_cavity = air.conductivity * (nusselt * face.area / distance + perimeter)
    as_plate = plate_coefficient(face, air, over_air) * face.area

    driving_rise = abs(over_air) + abs(over_wall - over_air)
    channel_rayleigh = rayleigh_per_kelvin * driving_rise * distance / length_scale(face)
    if face.facing > 0:
        closed = 1 / (1 + channel_rayleigh / CONSTANTS["upward.transition_rayleigh"])
        across = closed * as_cavity
        # Cold air falls down the side walls, onto a board that is close to them.
        nearness = distance / (distance + _DOWNDRAUGHT_REACH * gap.clearance)
        gain = CONSTANTS["upward.downdraught_gain"] * nearness
        as_plate = (CONSTANTS["upward.plate_factor"] + gain) * as_plate
    elif face.facing < 0:
        # Warm air under a board can only leave around its edges.
        outlet = gap.clearance / (gap.clearance + distance)
        closed = 1 / (1 + outlet * channel_rayleigh / CONSTANTS["downward.transition_rayleigh"])
        across = closed * as_cavity
    else:
        closed = 1 / (1 + channel_rayleigh / CONSTANTS["upright.transition_rayleigh"])
        across = (closed + CONSTANTS["upright.open_gap_share"] * (1 - closed)) * as_cavity
    return GapFlow(closed, across, (1 - closed) * as_plate, rayleigh, nusselt)
