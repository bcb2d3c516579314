"""The shape of a plate-fin array."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from finwright.arrays import Array


@dataclass(frozen=True)
class FinArray:
    """Equal fins on a rectangular base, with a fin at each edge. Metres.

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
        """The clear gap at the base; the whole width for a bare plate."""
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
        """Of the whole sink, base included."""
        return self.base_thickness + self.fin_height

    @cached_property
    def section_area(self) -> Array:
        fins = self.fin_count * self.mean_thickness * self.fin_height
        return self.width * self.base_thickness + fins

    @cached_property
    def largest_shadow(self) -> Array:
        """The most area that the envelope shows from any direction."""
        return np.sqrt(self.footprint**2 + (self.length**2 + self.width**2) * self.height**2)
