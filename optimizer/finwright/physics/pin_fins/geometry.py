"""The shape of a pin-fin array, and what follows from it alone."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from finwright.arrays import Array
from finwright.physics.plate_fins.geometry import FinArray, bare_plate

# A square conducts into the air around it, and drags on slow air, as a circle this much wider does.
_CIRCLE_PER_SQUARE = 1.18


@dataclass(frozen=True)
class PinArray:
    """Pins in line, with one at each edge. `rows` lie along the length. Sizes are in metres."""

    length: Array
    width: Array
    base_thickness: Array
    rows: Array
    columns: Array
    size: Array
    pin_height: Array
    is_round: bool

    @cached_property
    def base(self) -> FinArray:
        return bare_plate(self.length, self.width, self.base_thickness)

    @cached_property
    def height(self) -> Array:
        return self.base_thickness + self.pin_height

    @cached_property
    def count(self) -> Array:
        return self.rows * self.columns

    @cached_property
    def pitches(self) -> tuple[Array, Array]:
        """The pitch along the length, and that across the width."""
        along = (self.length - self.size) / (self.rows - 1)
        across = (self.width - self.size) / (self.columns - 1)
        return along, across

    @cached_property
    def gap(self) -> Array:
        """The clear gap between the pins, at the smaller pitch."""
        return np.minimum(*self.pitches) - self.size

    @property
    def side(self) -> Array:
        """The side of the square pin that acts on the air as this pin does."""
        return self.size / _CIRCLE_PER_SQUARE if self.is_round else self.size

    @cached_property
    def section(self) -> Array:
        return self.size**2 * (np.pi / 4 if self.is_round else 1)

    @cached_property
    def flanks(self) -> Array:
        """The area of all the pins' sides."""
        return self.count * 4 * self.section / self.size * self.pin_height

    @cached_property
    def total_height(self) -> Array:
        """The height of all the pins together. A tip counts as a quarter of the side."""
        return self.count * (self.pin_height + self.side / 4)

    def turned(self) -> "PinArray":
        """Return the same array with its length and width exchanged."""
        return replace(
            self, length=self.width, width=self.length, rows=self.columns, columns=self.rows
        )

    def efficiency(self, conductivity: Array, h: Array) -> Array:
        """Return a pin's efficiency by one-dimensional fin theory, for a small Biot number.

        The tip counts as a quarter of the size added to the height.
        """
        height = self.pin_height + self.size / 4
        fin_number = height * np.sqrt(4 * h / (conductivity * self.size)) + 1e-12
        return np.tanh(fin_number) / fin_number

    def radiating_area(self, emissivity: Array) -> Array:
        """Return the black area that radiates as the isothermal sink does, without its back [m²].

        The envelope's sides are as black as the pins make them opaque. That form is ours. The
        resistance of the gray surface lies in series with it.
        """
        footprint, perimeter = self.base.footprint, 2 * (self.length + self.width)
        sides = perimeter * self.pin_height
        opacity = -np.expm1(-self.flanks / (sides + 2 * footprint))
        area_if_black = footprint + opacity * sides
        wetted = footprint + self.flanks
        gray = emissivity / (emissivity / area_if_black + (1 - emissivity) / wetted)
        return gray + emissivity * perimeter * self.base_thickness
