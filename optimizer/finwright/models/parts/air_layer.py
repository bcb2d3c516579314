"""What boards and networks share: the air at a surface, and warnings from a relation's range."""

from collections.abc import Callable, Iterable
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array, Mask
from finwright.correlations import Range
from finwright.correlations.definitions import black_body_coefficient
from finwright.models.core.section import Section
from finwright.models.parts.environment import Environment
from finwright.physics.air import Air, film

_LEAST_RISE = 1e-9  # K; a pure power law would conduct nothing between equal temperatures
_IDLE_RISE = 1e-4  # K; below it no heat flows to be wrong about
_PRANDTL_SLACK = 1.03  # ranges that start at 0.7 mean air, whose Pr dips to 0.68 when hot
# Shares of a temperature drop. Handbooks give their relations for natural convection to about 15 %
# of the heat, which is 12 % of the rise. The others are judgement.
RELATION_ERROR = 0.12
OUT_OF_RANGE_ERROR = 0.15  # added where a relation is used outside its range
STREAM_ERROR = 0.25  # added for the share of the heat that an open stream takes
RADIATION_ERROR = 0.06


class Layer(NamedTuple):
    """The air between two temperatures, and the first one's rise over the second."""

    air: Air
    rise: Array

    @classmethod
    def between(cls, first: Array, second: Array, environment: Environment) -> "Layer":
        return cls(film(first, second, environment.pressure), first - second)

    @property
    def active(self) -> Mask:
        return abs(self.rise) > _IDLE_RISE

    @property
    def difference(self) -> Array:
        return np.maximum(abs(self.rise), _LEAST_RISE)

    def rayleigh(self, length: Array) -> Array:
        return self.air.rayleigh(self.difference, length)


def mean_radiation(hottest: Array, surroundings: Array, mean_share: Array | float) -> Array:
    """Black-body exchange per kelvin of a surface's hottest point, if its mean rise is less."""
    mean = surroundings + mean_share * (hottest - surroundings)
    return mean_share * black_body_coefficient(mean, surroundings)


def is_out_of_range(ranges: Iterable[Range]) -> Mask:
    return reduce(np.logical_or, map(_is_outside, ranges), np.zeros(1, bool))


def warn_out_of_range(section: Section, ranges: Iterable[Range], relation: str, used: Mask) -> None:
    def message(limits: Range, at: Callable[[Array], float]) -> str:
        span = f"from {limits.low:g}"
        if limits.high < np.inf:
            span = f"{limits.low:g} to {limits.high:g}"
        return (
            f"{section.path()}: {limits.quantity} is {at(np.atleast_1d(limits.value)):.4g}, "
            f"outside the range of the {relation} relation: {span}."
        )

    for limits in ranges:
        section.warn("correlation_range", _is_outside(limits) & used, partial(message, limits))


def _is_outside(limits: Range) -> Mask:
    if limits.quantity == "Pr":
        return limits.outside & (limits.value * _PRANDTL_SLACK < limits.low)
    return limits.outside
