"""The limits that convection from a fin array tends to, with gravity along each of its axes.

A sink sheds what its envelope would as a solid block, plus what its fins add. The fins add the
lesser of two things: what their walls would shed in fresh air, and what the air that gets into
the channels can carry away. The forms are ours, and `c` holds their constants, which are fitted to
CFD. The model's range and error are in docs/validation.md.

Conductances here are divided by the air's conductivity, so they are lengths. `buoyancy` is the
Rayleigh number per cubic metre. A laminar layer over a run x has h/k = C (buoyancy/x)^¼, and a
face's "film" is its C/x^¼.
"""

from collections.abc import Callable, Mapping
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
from finwright.physics.plate_fins.geometry import FinArray

Constants = Mapping[str, float]
Flow = Callable[[Array], Array]
# Stands in for zero in a length or a buoyancy that something is divided by.
TINY = 1e-12


class Shape:
    """The lengths and areas that the limits are made of."""

    def __init__(self, fins: FinArray, exposed_back: bool) -> None:
        self.exposed_back = exposed_back
        self.length, self.width, self.height = fins.length, fins.width, fins.height
        self.footprint = fins.footprint
        self.half_perimeter = fins.length + fins.width
        self.fin_height = fins.fin_height + TINY
        self.gap = np.maximum(fins.mean_gap, TINY)
        self.open_width = fins.channel_count * self.gap
        self.open_share = self.open_width / fins.width
        self.sides = 2 * fins.length * fins.height
        self.ends = 2 * fins.section_area  # their solid part
        self.mouths = 2 * self.open_width * self.fin_height  # and their open part
        self.channels = fins.channel_count
        self.walls = 2 * fins.channel_count * self.fin_height * fins.length

    def depth(self, gaps: float) -> Array:
        """From 0 for a shallow channel to 1 for one much deeper than so many gaps."""
        return self.fin_height / (self.fin_height + gaps * self.gap)

    def grooves(self) -> Array:
        """The area of the front's openings, less where they are too shallow to count as such."""
        return self.open_width * self.length * self.depth(1)

    def when_hollow(self, factor: float) -> Array:
        """From 1 for a solid section to `factor` for one that is all channels."""
        return (self.ends + factor * self.mouths) / (self.ends + self.mouths)


class Limits(NamedTuple):
    front: Face  # of the envelope: tips and openings
    back: Face
    rim: Array
    fin_ends: Array  # what they shed beyond their area's share
    flow: Flow  # what the air that passes through the channels could carry, at a buoyancy
    # The rest are multiplied by buoyancy^¼.
    leak: Array  # what the air that passes outside takes from the openings
    walls: Array  # the channels' walls, in fresh air
    flanks: Array  # the envelope's sides and the solid part of its ends
    thinness: Array  # one over the thickness of the layer on the front


def buoyant(shape: Shape, limits: Limits, c: Constants, buoyancy: Array) -> tuple[Array, Array]:
    """What moving air takes from the channels and from the outer faces."""
    quarter = root4(buoyancy)
    thinness = limits.thinness * quarter
    supply = limits.flow(buoyancy) + limits.leak * quarter
    walls = limits.walls * quarter + limits.fin_ends
    # Fins, and the rim, add little until they stand out of the warm layer on the front.
    walls = walls * _standing(shape.fin_height * thinness)
    rim = c["edge_conduction"] * limits.rim * _standing(shape.height * thinness)
    added = supply * walls / np.sqrt(supply * supply + walls * walls + TINY**8)
    # The air that the channels draw cools the fins' tips and ends on its way.
    drawn = c["entrainment_share"] * added

    layer = limits.front.layer(buoyancy)
    front = limits.front.film * shape.footprint * layer
    openings = shape.open_share * front
    return openings + added - drawn, front - openings + limits.flanks * layer + rim + drawn


def vertical(shape: Shape, c: Constants) -> Limits:
    """Air rises along the channels, as between the plates of Bar-Cohen and Rohsenow (1984)."""
    envelope = _envelope(shape.length, (shape.width, shape.height), c)
    side, caps = envelope.side.film, envelope.caps
    # Developed flow between parallel plates, slowed by the floor.
    viscous = shape.mouths * shape.gap**2 / 24 * shape.depth(c["floor_friction"])
    return Limits(
        front=envelope.side,
        back=envelope.side,
        rim=envelope.rim,
        fin_ends=_fin_ends(shape, c, "outer_fin_edge_conduction"),
        flow=lambda buoyancy: viscous * buoyancy,
        leak=c["end_opening_factor"] * caps * shape.mouths
        + c["vertical.front_opening_factor"] * side * shape.grooves(),
        walls=c["fin_nusselt"] / root4(shape.length) * shape.walls,
        flanks=side * shape.sides + caps * shape.ends,
        thinness=c["vertical.inverse_layer_thickness"] * side,
    )


def fins_up(shape: Shape, c: Constants) -> Limits:
    """Air enters at both ends and leaves by the top, which lies in the wake of the flanks."""
    envelope = _envelope(shape.height, (shape.length, shape.width), c, shape.exposed_back)
    side = envelope.side.film
    # Between fins that are far apart, air reaches the floor without climbing them.
    climbed = shape.height - shape.fin_height * (1 - shape.depth(1))
    return Limits(
        front=_recessed(envelope.top(climbed), shape, c, "level"),
        back=envelope.bottom,
        rim=envelope.rim,
        fin_ends=_fin_ends(shape, c, "outer_fin_edge_conduction"),
        flow=_fed_from_ends(shape, c, "up"),
        leak=c["end_opening_factor"] * side * shape.mouths,
        walls=c["fin_nusselt"] / root4(shape.fin_height) * shape.walls,
        flanks=side * (shape.sides + shape.ends) * shape.when_hollow(c["up.open_side_factor"]),
        thinness=c["up.inverse_layer_thickness"] * envelope.level,
    )


def fins_down(shape: Shape, c: Constants) -> Limits:
    """Air enters from below and spills out at both ends, warmed on its way under the front."""
    envelope = _envelope(shape.height, (shape.length, shape.width), c)
    side = envelope.side.film
    return Limits(
        front=_recessed(envelope.bottom, shape, c, "level"),
        back=envelope.top(shape.height),
        rim=envelope.rim,
        fin_ends=_fin_ends(shape, c, "down.outer_fin_edge_conduction"),
        flow=_fed_from_ends(shape, c, "down"),
        leak=c["end_opening_factor"] * side * shape.mouths,
        walls=c["fin_nusselt"]
        / root4(shape.fin_height + c["down.run_length"] * shape.length)
        * shape.walls,
        flanks=side * (shape.sides + shape.ends),
        thinness=c["down.inverse_layer_thickness"] * envelope.level,
    )


def sideways(shape: Shape, c: Constants) -> Limits:
    """The fins are shelves, each in the warm air of those below it."""
    envelope = _envelope(shape.width, (shape.length, shape.height), c)
    side, gap = envelope.side.film, shape.gap
    plan = area_over_perimeter(shape.length, shape.fin_height)
    shelf = (
        0.5 * (UPWARD + DOWNWARD) / root4(plan) * gap / (gap + c["sideways.confinement_gap"] * plan)
    )
    # Air creeps in and out at a slot's open edges under a head of one gap, but hardly at all until
    # the gap is wider than the warm layer that passes it: hence (gap/layer)⁴, and a second power
    # of buoyancy.
    edges = shape.length + c["sideways.end_edge_weight"] * shape.fin_height
    reach = shape.length * shape.fin_height / edges
    creep = shape.open_width * edges * gap * gap * gap / (reach + gap)
    onset = c["sideways.exchange_coefficient"] * creep * np.square(np.square(gap * side))
    flanks = envelope.caps * shape.sides + side * shape.ends
    return Limits(
        front=_recessed(envelope.side, shape, c, "sideways"),
        back=envelope.side,
        rim=envelope.rim,
        fin_ends=_fin_ends(shape, c, "outer_fin_edge_conduction"),
        flow=lambda buoyancy: onset * buoyancy * buoyancy,
        leak=side
        * (c["end_opening_factor"] * shape.mouths + c["sideways.cavity_loss"] * shape.grooves()),
        walls=shelf * shape.walls,
        flanks=flanks * shape.when_hollow(c["sideways.open_side_factor"]),
        thinness=c["sideways.inverse_layer_thickness"] * side,
    )


def _envelope(
    run: Array, across: tuple[Array, Array], c: Constants, hot_bottom: bool = True
) -> Envelope:
    return Envelope(
        run,
        across,
        c["bottom_preheat_length"] * hot_bottom,
        c["top.wake_length"],
        c["top.wake_nusselt"],
    )


def _fin_ends(shape: Shape, c: Constants, outermost: str) -> Array:
    return (c["fin_edge_conduction"] * shape.channels + c[outermost]) * shape.fin_height


def _standing(height_over_layer: Array) -> Array:
    return height_over_layer / (1 + height_over_layer)


def _recessed(face: Face, shape: Shape, c: Constants, way: str) -> Face:
    """Where air crosses the fins, their openings shed less than a flat face would."""
    lost = c[f"{way}.cavity_loss"] * shape.open_share * shape.depth(c["cavity_depth"]) ** 2
    return face._replace(film=face.film * (1 - lost))


def _fed_from_ends(shape: Shape, c: Constants, way: str) -> Flow:
    """A level channel breathes only within a fin's height of each end: length adds no air.

    Friction limits the flow in a narrow gap, and the loss of head at the openings in a wider one.
    """
    height, most = shape.fin_height, c[f"{way}.penetration_length"] * shape.length
    reach = most / np.sqrt(height * height + most * most)
    ease = reach * shape.gap**2 * shape.depth(c["floor_friction"])
    viscous = c[f"{way}.poiseuille_coefficient"] * shape.mouths * ease
    inertia = c[f"{way}.inertial_loss"] * ease / np.sqrt(height)
    return lambda buoyancy: viscous * buoyancy / (1 + inertia * np.sqrt(buoyancy))
