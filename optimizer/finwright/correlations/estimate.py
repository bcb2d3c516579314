"""What a relation returns: its value, and whether it was used inside its range."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from finwright.arrays import Array, Mask


@dataclass(frozen=True)
class Range:
    """The values of one quantity, and the limits within which a relation was established."""

    quantity: str
    value: Array
    low: float = 0.0
    high: float = np.inf
    applies: Mask | bool = True

    @property
    def outside(self) -> Mask:
        return ~((self.value >= self.low) & (self.value <= self.high)) & self.applies


@dataclass(frozen=True)
class Estimate:
    """A relation's value. Outside a range it is extrapolated and flagged, never clipped."""

    value: Array
    ranges: tuple[Range, ...] = ()

    @property
    def in_range(self) -> Mask:
        inside = np.isfinite(self.value)
        for limits in self.ranges:
            inside = inside & ~limits.outside
        return inside

    def ranges_where(self, used: Mask) -> tuple[Range, ...]:
        """The ranges, for a caller that takes this value only where `used`."""
        return tuple(replace(limits, applies=used & limits.applies) for limits in self.ranges)


# NaN passes the checks below and comes back flagged, so that one bad design cannot stop a batch.


def non_negative(name: str, given: ArrayLike) -> Array:
    values = np.asarray(given, float)
    if (values < 0).any():
        raise ValueError(f"need {name} >= 0; lowest given: {np.nanmin(values):g}")
    return values


def positive(name: str, given: ArrayLike) -> Array:
    values = np.asarray(given, float)
    if (values <= 0).any():
        raise ValueError(f"need {name} > 0; lowest given: {np.nanmin(values):g}")
    return values


def between(name: str, given: ArrayLike, low: float, high: float) -> Array:
    values = np.asarray(given, float)
    wrong = (values < low) | (values > high)
    if wrong.any():
        raise ValueError(f"need {low:g} <= {name} <= {high:g}; given: {values[wrong][0]:g}")
    return values


def fluid(rayleigh: ArrayLike, prandtl: ArrayLike) -> tuple[Array, Array]:
    return non_negative("rayleigh", rayleigh), positive("prandtl", prandtl)
