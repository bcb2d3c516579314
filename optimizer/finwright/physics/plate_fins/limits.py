"""The limits that convection from a fin array tends to, with gravity along each of its axes.

A sink loses what its envelope would as a solid block, plus what its fins add. The fins add the
lesser of two things: what their faces would lose in fresh air, and what the air that gets into
the channels can carry away. The forms are ours, and their constants are fitted to laminar CFD.
`fitted.RANGES` holds the range, and the manual describes the error.

Conductances here are divided by the air's conductivity, so they are lengths. `envelope.py` defines
`buoyancy` and a face's coefficient.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.plate_fins.envelope import (
    DOWNWARD,
    UPWARD,
    Envelope,
    Face,
    area_over_perimeter,
    root4,
)
from finwright.physics.plate_fins.fitted import CONSTANTS
from finwright.physics.plate_fins.geometry import FinArray

# From a buoyancy, the heat capacity rate of the air that passes through the channels.
CapacityRate = Callable[[Array], Array]
# This stands in for zero in a length or a buoyancy that something is divided by.
TINY = 1e-12
_FIN_NUSSELT = 0.59  # Nu/Ra^¼ of an upright face, for Ra of 10⁴ to 10⁹ (McAdams 1954)


class Shape:
    """The lengths and areas of a fin array that the limits use."""

    def __init__(self, fins: FinArray, exposed_back: bool) -> None:
        self.exposed_back = exposed_back
        self.length = fins.length
        self.width = fins.width
        self.height = fins.height
        self.footprint = fins.footprint
        self.fin_height = fins.fin_height + TINY
        self.gap = np.maximum(fins.mean_gap, TINY)
        self.channel_count = fins.channel_count
        self.open_width = fins.channel_count * self.gap
        self.open_share = self.open_width / fins.width
        self.side_area = 2 * fins.length * fins.height
        self.solid_end_area = 2 * fins.section_area
        self.open_end_area = 2 * self.open_width * self.fin_height
        self.inner_fin_area = 2 * fins.channel_count * self.fin_height * fins.length

    def deepness(self, gaps: float) -> Array:
        """Return 0 for a shallow channel, rising to 1 for one much deeper than so many gaps."""
        return self.fin_height / (self.fin_height + gaps * self.gap)

    def open_front_area(self) -> Array:
        """Return the area of the front's openings. A shallow one counts only in part."""
        return self.open_width * self.length * self.deepness(1)

    def by_openness(self, factor: float) -> Array:
        """Return 1 for a solid section, going over to `factor` for one that is all channels."""
        solid, channels = self.solid_end_area, self.open_end_area
        return (solid + factor * channels) / (solid + channels)


class Limits(NamedTuple):
    """The parts of the convection, with gravity along one axis."""

    front: Face
    """The face of the envelope that holds the fins' tips and the channels' openings."""
    back: Face
    edge_conduction: Array
    """What the fins' ends lose beyond the share of their area."""
    capacity_rate: CapacityRate
    openings: Array
    """What the air that passes outside takes from the openings, over buoyancy^¼."""
    fin_faces: Array
    """What the fins' inner faces would lose in fresh air, over buoyancy^¼."""
    outer_faces: Array
    """What the envelope's sides and the solid part of its ends lose, over buoyancy^¼."""
    inverse_layer_thickness: Array
    """One over the thickness of the boundary layer on the base, over buoyancy^¼."""


def buoyant(shape: Shape, limits: Limits, buoyancy: Array) -> tuple[Array, Array]:
    """Return what the rising air takes from the channels, and from the outer faces."""
    quarter_power = root4(buoyancy)
    supply = limits.capacity_rate(buoyancy) + limits.openings * quarter_power
    # Fins add little until they stand out of the warm boundary layer on the base.
    height_in_layers = shape.fin_height * limits.inverse_layer_thickness * quarter_power
    protruding = height_in_layers / (1 + height_in_layers)
    in_fresh_air = (limits.fin_faces * quarter_power + limits.edge_conduction) * protruding
    added = supply * in_fresh_air / np.sqrt(supply * supply + in_fresh_air * in_fresh_air + TINY**8)
    # The air that the channels draw in cools the fins' tips and ends on its way.
    entrained = CONSTANTS["entrainment_share"] * added

    buoyancy_factor = limits.front.buoyancy_factor(buoyancy)
    front = limits.front.coefficient * shape.footprint * buoyancy_factor
    open_front = shape.open_share * front
    channels = open_front + added - entrained
    outer = front - open_front + limits.outer_faces * buoyancy_factor + entrained
    return channels, outer


def vertical(shape: Shape) -> Limits:
    """Air rises along the channels, as between the plates of Bar-Cohen and Rohsenow (1984)."""
    envelope = Envelope(shape.length, (shape.width, shape.height))
    upright, level = envelope.side.coefficient, envelope.mean_level_coefficient
    # This is developed flow between parallel plates, which the channel's floor slows.
    poiseuille = shape.open_end_area * shape.gap**2 / 24 * _floor_factor(shape)
    open_front = CONSTANTS["vertical.front_opening_factor"] * upright * shape.open_front_area()
    return Limits(
        front=envelope.side,
        back=envelope.side,
        edge_conduction=_edge_conduction(shape, CONSTANTS["outer_fin_edge_conduction"]),
        capacity_rate=lambda buoyancy: poiseuille * buoyancy,
        openings=_open_ends(shape, level) + open_front,
        fin_faces=_fin_faces(shape, shape.length),
        outer_faces=upright * shape.side_area + level * shape.solid_end_area,
        inverse_layer_thickness=CONSTANTS["vertical.inverse_layer_thickness"] * upright,
    )


def fins_up(shape: Shape) -> Limits:
    """Air enters at both ends and leaves by the top, which lies in the wake of the sides."""
    envelope = Envelope(shape.height, (shape.length, shape.width), hot_bottom=shape.exposed_back)
    upright = envelope.side.coefficient
    # Between fins that are far apart, air reaches the floor without climbing them.
    climbed = shape.height - shape.fin_height * (1 - shape.deepness(1))
    solid_faces = upright * (shape.side_area + shape.solid_end_area)
    return Limits(
        front=_with_cavities(envelope.top(climbed), shape, CONSTANTS["level.cavity_loss"]),
        back=envelope.bottom,
        edge_conduction=_edge_conduction(shape, CONSTANTS["outer_fin_edge_conduction"]),
        capacity_rate=_level_capacity_rate(shape, "up"),
        openings=_open_ends(shape, upright),
        fin_faces=_fin_faces(shape, shape.fin_height),
        outer_faces=solid_faces * shape.by_openness(CONSTANTS["up.open_side_factor"]),
        inverse_layer_thickness=CONSTANTS["level.inverse_layer_thickness"] * envelope.level_factor,
    )


def fins_down(shape: Shape) -> Limits:
    """Air enters from below and spills out at both ends, warmed on its way under the front."""
    envelope = Envelope(shape.height, (shape.length, shape.width))
    upright = envelope.side.coefficient
    layer_length = shape.fin_height + CONSTANTS["down.run_length"] * shape.length
    return Limits(
        front=_with_cavities(envelope.bottom, shape, CONSTANTS["level.cavity_loss"]),
        back=envelope.top(shape.height),
        edge_conduction=_edge_conduction(shape, CONSTANTS["down.outer_fin_edge_conduction"]),
        capacity_rate=_level_capacity_rate(shape, "down"),
        openings=_open_ends(shape, upright),
        fin_faces=_fin_faces(shape, layer_length),
        outer_faces=upright * (shape.side_area + shape.solid_end_area),
        inverse_layer_thickness=CONSTANTS["level.inverse_layer_thickness"] * envelope.level_factor,
    )


def sideways(shape: Shape) -> Limits:
    """The fins are level shelves, and each lies in the warm air of those below it."""
    envelope = Envelope(shape.width, (shape.length, shape.height))
    upright, level = envelope.side.coefficient, envelope.mean_level_coefficient
    fin_scale = area_over_perimeter(shape.length, shape.fin_height)
    lone_fin = 0.5 * (UPWARD + DOWNWARD) / root4(fin_scale)
    unconfined = shape.gap / (shape.gap + fin_scale)
    cavity_loss = CONSTANTS["sideways.cavity_loss"]
    solid_faces = level * shape.side_area + upright * shape.solid_end_area
    return Limits(
        front=_with_cavities(envelope.side, shape, cavity_loss),
        back=envelope.side,
        edge_conduction=_edge_conduction(shape, CONSTANTS["outer_fin_edge_conduction"]),
        capacity_rate=_sideways_capacity_rate(shape, upright),
        openings=_open_ends(shape, upright) + cavity_loss * upright * shape.open_front_area(),
        fin_faces=lone_fin * unconfined * shape.inner_fin_area,
        outer_faces=solid_faces * shape.by_openness(CONSTANTS["sideways.open_side_factor"]),
        inverse_layer_thickness=CONSTANTS["sideways.inverse_layer_thickness"] * upright,
    )


def _fin_faces(shape: Shape, layer_length: Array) -> Array:
    return _FIN_NUSSELT / root4(layer_length) * shape.inner_fin_area


def _open_ends(shape: Shape, coefficient: Array) -> Array:
    return CONSTANTS["end_opening_factor"] * coefficient * shape.open_end_area


def _edge_conduction(shape: Shape, of_outer_fins: float) -> Array:
    """Each channel adds k times the fin height, and the two outer fins add more."""
    return (shape.channel_count + of_outer_fins) * shape.fin_height


def _floor_factor(shape: Shape) -> Array:
    """Return the share of a channel's flow that the friction of its floor leaves."""
    return shape.deepness(CONSTANTS["floor_friction"])


def _with_cavities(face: Face, shape: Shape, loss: float) -> Face:
    """Where air crosses the fins, their openings lose less heat than a flat face would."""
    lost = loss * shape.open_share * shape.deepness(CONSTANTS["cavity_depth"]) ** 2
    return face._replace(coefficient=face.coefficient * (1 - lost))


def _level_capacity_rate(shape: Shape, facing: str) -> CapacityRate:
    """A level channel exchanges air only within a fin's height of each end, so length adds none.

    Friction limits the flow in a narrow gap, and the loss of head at the openings in a wider one.
    """
    height = shape.fin_height
    farthest = CONSTANTS[f"{facing}.penetration_length"] * shape.length
    penetration = farthest / np.sqrt(height * height + farthest * farthest)  # in fin heights
    permeability = penetration * shape.gap**2 * _floor_factor(shape)
    viscous = CONSTANTS[f"{facing}.poiseuille_coefficient"] * shape.open_end_area * permeability
    inertial = CONSTANTS["level.inertial_loss"] * permeability / np.sqrt(height)
    return lambda buoyancy: viscous * buoyancy / (1 + inertial * np.sqrt(buoyancy))


def _sideways_capacity_rate(shape: Shape, upright: Array) -> CapacityRate:
    """Air creeps in and out at the open edges of a level slot, under a head of one gap.

    It hardly moves until the gap is wider than the boundary layer that passes outside. That gives
    the factor (gap/layer)⁴, and with it a second power of the buoyancy.
    """
    gap = shape.gap
    edge_length = shape.length + CONSTANTS["sideways.end_edge_weight"] * shape.fin_height
    slot_depth = shape.length * shape.fin_height / edge_length
    viscous = shape.open_width * edge_length * gap * gap * gap / (slot_depth + gap)
    gap_over_layer = gap * upright
    exchange = viscous * np.square(np.square(gap_over_layer))
    rate = CONSTANTS["sideways.exchange_coefficient"] * exchange
    return lambda buoyancy: rate * buoyancy * buoyancy
