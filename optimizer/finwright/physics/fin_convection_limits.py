"""The physical limits of a fin array's convection, with gravity along each of its axes."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.fin_geometry import FinArray

Constants = Mapping[str, float]
VERTICAL_PLATE = 0.515
TINY = 1e-12


class Limits(NamedTuple):
    outer_still: Array
    outer: Array
    outer_drawn: Array
    front_still: Array
    front: Array
    leak: Array
    viscous: Array
    inertial: Array
    walls_still: Array
    walls: Array
    turbulence: Array


def root4(x: Array) -> Array:
    return np.sqrt(np.sqrt(x))


def _parallel(a: Array, b: Array) -> Array:
    return a * b / (a + b)


class Shape:
    def __init__(self, fins: FinArray) -> None:
        self.length, self.width, self.height = fins.length, fins.width, fins.height
        self.fin_height = fins.fin_height + TINY
        self.gap = np.maximum(fins.mean_gap, TINY)
        self.channels = np.maximum(fins.channel_count, 1.0)
        self.footprint = fins.footprint
        self.tips = fins.fin_count * fins.mean_thickness * fins.length
        self.sides = 2 * fins.length * fins.height
        self.ends = 2 * fins.section_area
        self.fin_ends = 2 * fins.fin_count * fins.mean_thickness * fins.fin_height
        self.mouths = 2 * self.channels * self.gap * self.fin_height
        self.walls = 2 * self.channels * self.fin_height * fins.length
        self.plan = 0.5 * _parallel(fins.length, fins.width)
        self.end_span = _parallel(fins.width, fins.height)


def _limits(s: Shape, c: Constants, *, front, side, end, wall, viscous, inertial, turbulence):
    still = c["still"] * (s.length + s.width) + c["still_height"] * s.height
    front_still = c["still_front"] * (s.length + s.width)
    solid = s.tips / s.footprint
    return Limits(
        outer_still=still + solid * front_still,
        outer=front * s.tips + side * s.sides + end * s.ends,
        outer_drawn=c["drawn_ends"] * end * s.fin_ends
        + c["drawn_sides"] * side * 2 * s.length * s.fin_height,
        front_still=(1 - solid) * front_still,
        front=front * (s.footprint - s.tips),
        leak=c["leak"] * end * s.mouths,
        viscous=s.channels * s.gap**2 * s.gap * viscous,
        inertial=s.channels * s.gap * inertial,
        walls_still=c["still_walls"] * s.channels * s.fin_height,
        walls=s.walls * wall,
        turbulence=turbulence,
    )


def vertical(s: Shape, c: Constants) -> Limits:
    along = 1 / root4(s.length)
    return _limits(
        s,
        c,
        front=VERTICAL_PLATE * along,
        side=c["side"] * along,
        end=c["end"] / root4(s.end_span),
        wall=c["wall"] * along * s.fin_height / (s.fin_height + c["shallow"] * s.length),
        viscous=c["viscous"] * s.fin_height * s.fin_height / (s.fin_height + c["floor"] * s.gap),
        inertial=c["inertial"] * s.fin_height * np.sqrt(s.length),
        turbulence=s.length**2 * s.length / 5e8,
    )


def _horizontal(s: Shape, c: Constants, front: Array, side: Array, turbulence: Array) -> Limits:
    h = s.fin_height
    return _limits(
        s,
        c,
        front=front,
        side=side,
        end=side * c["end"],
        wall=c["wall"] / root4(h + c["shallow"] * s.length),
        viscous=c["viscous"] * _parallel(h, c["short"] * s.length)
        + c["through_front"] * s.length * h / (h + s.gap),
        inertial=(c["inertial"] * h + c["inertial_front"] * s.length) * np.sqrt(h),
        turbulence=turbulence,
    )


def fins_up(s: Shape, c: Constants) -> Limits:
    front = 0.5 / root4(s.plan) / (1 + c["shelter"] * s.height / s.plan)
    return _horizontal(s, c, front, c["side"] / root4(s.height), s.plan**2 * s.plan / 5e6)


def fins_down(s: Shape, c: Constants) -> Limits:
    side = c["side"] / root4(s.height + c["shelter"] * s.plan)
    return _horizontal(s, c, 0.27 / root4(s.plan), side, s.height**2 * s.height / 5e8)


def sideways(s: Shape, c: Constants) -> Limits:
    across = 1 / root4(s.width)
    h = s.fin_height
    rim = s.length + c["short"] * h
    reach = h * s.length / rim
    return _limits(
        s,
        c,
        front=VERTICAL_PLATE * across / (1 + c["shelter"] * h / (h + s.gap)),
        side=c["side"] / root4(_parallel(s.length, s.height)),
        end=c["end"] * across,
        wall=c["wall"] / root4(reach + c["shallow"] * s.width),
        viscous=c["viscous"] * rim * s.gap / (reach + s.gap),
        inertial=c["inertial"] * rim * np.sqrt(s.gap),
        turbulence=s.width**2 * s.width / 5e8,
    )
