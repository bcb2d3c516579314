"""The limits that convection from a fin array tends to, with gravity along each of its axes.

A sink sheds what its envelope would as a solid block, plus what its fins add. The fins add the
lesser of two things: what their walls would shed in fresh air, and what the air that gets into
the channels can carry away. The forms are ours. Names in quotes are constants fitted to CFD, in
`fin_convection_fit`; the model's range and error are in docs/validation.md.

Conductances here are divided by the air's conductivity, so they are lengths. `buoyancy` is the
Rayleigh number per cubic metre. A laminar boundary layer over a run x has h/k = C (buoyancy/x)^¼,
and the "film" of a face is its C/x^¼.
"""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.fin_geometry import FinArray

Constants = Mapping[str, float]
# Stands in for zero in a length or a buoyancy that something is divided by.
TINY = 1e-12


def root4(x: Array) -> Array:
    return np.sqrt(np.sqrt(x))


def _lesser(a: Array, b: Array) -> Array:
    return a * b / (a + b)


class Shape:
    """The lengths and areas that the limits are made of."""

    def __init__(self, fins: FinArray) -> None:
        self.length, self.width, self.height = fins.length, fins.width, fins.height
        self.footprint, self.channels = fins.footprint, fins.channel_count
        self.fin_height = fins.fin_height + TINY
        self.gap = np.maximum(fins.mean_gap, TINY)
        self.half_perimeter = fins.length + fins.width
        self.sides = 2 * fins.length * fins.height
        self.ends = 2 * fins.section_area
        self.open_width = self.channels * self.gap
        self.mouths = 2 * self.open_width * self.fin_height
        self.wall_ends = 2 * self.channels * self.fin_height
        self.walls = self.wall_ends * fins.length
        self.open_share = self.open_width / fins.width

    @cached_property
    def plan(self) -> Array:
        """The footprint's area over its perimeter."""
        return 0.5 * self.footprint / self.half_perimeter

    @cached_property
    def grooves(self) -> Array:
        """The area of the front's openings, less where they are too shallow to count as such."""
        return self.open_width * self.length * self.fin_height / (self.fin_height + self.gap)

    def depth_share(self, gaps: float) -> Array:
        """From 0 for a shallow channel to 1 for one much deeper than so many gaps."""
        return self.fin_height / (self.fin_height + gaps * self.gap)


class Face(NamedTuple):
    """A flat face, by the published laws."""

    film: Array
    turbulence: Array  # one over the buoyancy at which its exponent turns from 1/4 to 1/3

    def layer(self, buoyancy: Array) -> Array:
        """What stands for buoyancy^¼, laminar or turbulent."""
        return root4(buoyancy * np.cbrt(1 + buoyancy * self.turbulence))


def _upright_face(run: Array) -> Face:
    """Churchill and Chu (1975) in air, turning into the 0.10 Ra^⅓ of McAdams (1954)."""
    return Face(0.515 / root4(run), run * run * run / 5e8)


def _upward_face(shape: Shape) -> Face:
    """McAdams (1954): 0.54 Ra^¼, then 0.15 Ra^⅓."""
    return Face(0.54 / root4(shape.plan), shape.plan * shape.plan * shape.plan / 5e6)


def _downward_face(shape: Shape) -> Face:
    """McAdams (1954): 0.27 Ra^¼. The layer is stable, so it stays laminar."""
    return Face(0.27 / root4(shape.plan), np.zeros(1))


class Limits(NamedTuple):
    """Each is multiplied by buoyancy^¼ unless it says otherwise."""

    plate: Face  # the front, were it a bare plate
    front: Array  # the front of the envelope: tips and openings
    flanks: Array  # its sides and the solid part of its ends
    walls: Array  # the channels' walls, in fresh air
    standing: Array  # the fins' height over the thickness of the layer on the front
    leak: Array  # what the air passing outside takes from the openings
    viscous: Array  # times buoyancy: developed flow, which leaves at the walls' temperature
    inertia: Array  # times buoyancy^½: the loss of head at the openings, over that to friction
    back: Callable[[], Face]


def vertical(shape: Shape, c: Constants) -> Limits:
    """Air rises along the channels, as between the plates of Bar-Cohen and Rohsenow (1984)."""
    plate = _upright_face(shape.length)
    end = c["vertical.end"] / root4(_lesser(shape.width, shape.height))
    # Flow between parallel plates, slowed by the floor.
    section = shape.open_width * shape.fin_height * shape.depth_share(c["floor_drag"])
    return Limits(
        plate=plate,
        front=plate.film * shape.footprint,
        flanks=c["vertical.side"] * plate.film * shape.sides + end * shape.ends,
        walls=c["wall"] / root4(shape.length) * shape.walls,
        standing=c["standing"] * plate.film * shape.fin_height,
        leak=c["vertical.leak"] * plate.film * shape.grooves,
        viscous=c["vertical.viscous"] * section * shape.gap**2,
        inertia=np.zeros(1),
        back=lambda: plate,
    )


def fins_up(shape: Shape, c: Constants) -> Limits:
    """Air enters at both ends and leaves by the top, which lies in the wake of the flanks."""
    plate = _upward_face(shape)
    flank = c["up.side"] / root4(shape.height)
    viscous, inertia = _fed_from_ends(shape, c, "up")
    return Limits(
        plate=plate,
        front=_in_wake(plate, shape, c).film * shape.footprint,
        flanks=flank * (shape.sides + c["up.end"] * shape.ends),
        walls=c["wall"] / root4(shape.fin_height) * shape.walls,
        standing=c["standing"] * plate.film * shape.fin_height,
        leak=c["level_leak"] * flank * shape.mouths,
        viscous=viscous,
        inertia=inertia,
        back=lambda: _downward_face(shape),
    )


def fins_down(shape: Shape, c: Constants) -> Limits:
    """Air enters from below and spills out at both ends, warmed on its way under the front."""
    plate = _downward_face(shape)
    flank = c["down.side"] / root4(shape.height + c["down.approach"] * shape.plan)
    run = shape.fin_height + c["down.run"] * shape.length
    viscous, inertia = _fed_from_ends(shape, c, "down")
    return Limits(
        plate=plate,
        front=plate.film * shape.footprint,
        flanks=flank * (shape.sides + c["down.end"] * shape.ends),
        walls=c["wall"] / root4(run) * shape.walls,
        standing=c["down.standing"] * plate.film * shape.fin_height,
        leak=c["level_leak"] * flank * shape.mouths,
        viscous=viscous,
        inertia=inertia,
        back=lambda: _in_wake(_upward_face(shape), shape, c),
    )


def sideways(shape: Shape, c: Constants) -> Limits:
    """The fins are shelves. Air creeps in and out at a slot's rim, with only the gap as its head."""
    plate = _upright_face(shape.width)
    shelf = c["sideways.side"] / root4(_lesser(shape.length, shape.height))
    end = c["sideways.end"] * plate.film
    rim = shape.length + c["sideways.ends"] * shape.fin_height
    blocked = 1 + c["sideways.blocking"] * shape.depth_share(c["sideways.blocking_depth"])
    section = shape.open_width * rim * shape.depth_share(c["floor_drag"])
    return Limits(
        plate=plate,
        front=plate.film * shape.footprint / blocked,
        flanks=shelf * shape.sides + end * shape.ends,
        walls=shelf * shape.walls,
        standing=c["standing"] * plate.film * shape.fin_height,
        leak=c["sideways.leak"] * plate.film * (shape.grooves + shape.mouths),
        viscous=c["sideways.viscous"] * section * shape.gap**2,
        inertia=c["sideways.inertia"] * shape.gap * np.sqrt(shape.gap),
        back=lambda: plate,
    )


def _in_wake(face: Face, shape: Shape, c: Constants) -> Face:
    """An upward face gets air that the flanks have already warmed."""
    return face._replace(film=face.film / (1 + c["up.wake"] * shape.height / shape.plan))


def _fed_from_ends(shape: Shape, c: Constants, way: str) -> tuple[Array, Array]:
    """A level channel breathes only within a fin's height of each end: length adds no air."""
    height, most = shape.fin_height, c[f"{way}.reach"] * shape.length
    reach = most / np.sqrt(height * height + most * most) * shape.depth_share(c["floor_drag"])
    friction = reach * shape.gap**2
    viscous = c[f"{way}.viscous"] * shape.open_width * height * friction
    return viscous, c[f"{way}.inertia"] * friction / np.sqrt(height)


def buoyant(shape: Shape, limits: Limits, c: Constants, buoyancy: Array) -> tuple[Array, Array]:
    """What the flow adds to the channels and to the outer faces."""
    half = np.sqrt(buoyancy)
    quarter = np.sqrt(half)
    supply = limits.leak * quarter + limits.viscous * buoyancy / (1 + limits.inertia * half)
    # Fins add little until they stand out of the warm layer on the front.
    standing = limits.standing * quarter
    walls = (limits.walls * quarter + c["wall_ends"] * shape.wall_ends) * standing / (1 + standing)
    added = supply * walls / np.sqrt(supply * supply + walls * walls + TINY**8)

    layer = limits.plate.layer(buoyancy)
    front = limits.front * layer
    openings = shape.open_share * front
    # Likewise the rim gains as the body's thickness stands out of that layer.
    thickness = limits.plate.film * shape.height * quarter
    rim = c["rim"] * shape.half_perimeter * thickness / (1 + thickness)
    # The air that the channels draw cools the fins' tips and ends on its way.
    drawn = c["drawn"] * added
    return openings + added - drawn, front - openings + limits.flanks * layer + rim + drawn
