"""The shape of a plate-fin array."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from finwright.arrays import Array


@dataclass(frozen=True)
class FinArray:
    """Equal fins on a rectangular base, with a fin at each edge. Lengths are in metres.

    `fin_count` is at least 2, or 0 for a bare plate, whose `fin_height` is 0.
    """

    length: Array
    width: Array
    base_thickness: Array
    fin_count: Array
    fin_height: Array
    root_thickness: Array
    tip_thickness: Array

    @cached_property
    def channel_count(self) -> Array:
        return np.maximum(self.fin_count - 1, 0.0)

    @cached_property
    def mean_thickness(self) -> Array:
        return 0.5 * (self.root_thickness + self.tip_thickness)

    @cached_property
    def root_gap(self) -> Array:
        """The clear gap at the base. For a bare plate it is the whole width."""
        clear = self.width - self.fin_count * self.root_thickness
        return clear / np.maximum(self.channel_count, 1.0)

    @cached_property
    def mean_gap(self) -> Array:
        """The clear gap at half the fins' height."""
        return self.root_gap + (self.root_thickness - self.mean_thickness)

    @cached_property
    def footprint(self) -> Array:
        return self.length * self.width

    @cached_property
    def height(self) -> Array:
        """The height of the whole sink, with its base."""
        return self.base_thickness + self.fin_height

    @cached_property
    def section_area(self) -> Array:
        fins = self.fin_count * self.mean_thickness * self.fin_height
        return self.width * self.base_thickness + fins

    @cached_property
    def opening_area(self) -> Array:
        """The part of the footprint that lies between the fins, at half their height."""
        return self.channel_count * self.mean_gap * self.length

    @cached_property
    def channel_area(self) -> Array:
        """The area that the air in the channels wets: the inner fin faces and the floors."""
        return self.opening_area + 2 * self.channel_count * self.fin_height * self.length

    @cached_property
    def outer_area(self) -> Array:
        """The wetted area outside the channels, without the back: sides, tips, ends and edges."""
        edges = 2 * (self.length * self.height + self.section_area)
        return self.footprint - self.opening_area + edges

    @cached_property
    def fin_area(self) -> Array:
        """The wetted area of the fins, with their tips and ends."""
        faces = 2 * self.fin_height * (self.length + self.mean_thickness)
        return self.fin_count * (faces + self.tip_thickness * self.length)


def bare_plate(length: Array, width: Array, thickness: Array) -> FinArray:
    """Return a base without fins."""
    none, any_thickness = np.zeros(1), np.array([1e-3])
    return FinArray(length, width, thickness, none, none, any_thickness, any_thickness)
