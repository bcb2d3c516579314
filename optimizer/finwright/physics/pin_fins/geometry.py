"""The shape of a pin-fin array, and what follows from it alone."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from finwright.arrays import Array
from finwright.physics.plate_fins.geometry import FinArray, bare_plate

# A square conducts into the air around it, and drags on slow air, as a circle this much wider does.
_CIRCLE_PER_SQUARE = 1.18


@dataclass(frozen=True)
class PinArray:
    """Pins in line, with one at each edge. `rows` lie along the length. Metres."""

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
        """Along the length, and across the width."""
        return (self.length - self.size) / (self.rows - 1), (self.width - self.size) / (
            self.columns - 1
        )

    @cached_property
    def gap(self) -> Array:
        """The smaller of the two."""
        return np.minimum(*self.pitches) - self.size

    @property
    def side(self) -> Array:
        """That of the square pin which the air takes for this one."""
        return self.size / _CIRCLE_PER_SQUARE if self.is_round else self.size

    @cached_property
    def section(self) -> Array:
        return self.size**2 * (np.pi / 4 if self.is_round else 1)

    @cached_property
    def flanks(self) -> Array:
        """The area of all the pins' sides."""
        return self.count * 4 * self.section / self.size * self.pin_height

    def efficiency(self, conductivity: Array, h: Array) -> Array:
        """One-dimensional, with the tip as a quarter of the size more height."""
        number = (self.pin_height + self.size / 4) * np.sqrt(
            4 * h / (conductivity * self.size)
        ) + 1e-12
        return np.tanh(number) / number

    def radiating_area(self, emissivity: Array, trapping: float) -> Array:
        """The envelope's sides are as black as the pins make them opaque. The form is ours."""
        footprint, rim = self.base.footprint, 2 * (self.length + self.width)
        sides = rim * self.pin_height
        black = footprint - sides * np.expm1(-self.flanks / (sides + 2 * footprint))
        wetted = footprint + self.flanks
        hidden = 1 + trapping * (1 - black / wetted) * np.sqrt(emissivity)
        gray = emissivity / (emissivity / black + hidden * (1 - emissivity) / wetted)
        return gray + emissivity * rim * self.base_thickness
