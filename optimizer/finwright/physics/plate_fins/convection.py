"""Natural convection from an isothermal plate-fin array, in any orientation."""

from collections.abc import Callable
from functools import cache, cached_property, reduce
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.correlations import nusselt_channel, nusselt_vertical_plate
from finwright.physics.air import Air
from finwright.physics.plate_fins import limits
from finwright.physics.plate_fins.envelope import root4
from finwright.physics.plate_fins.fitted import CONSTANTS, ERRORS, RANGES
from finwright.physics.plate_fins.geometry import FinArray
from finwright.physics.plate_fins.limits import TINY, Constants, Limits, Shape

# A direction of gravity in the sink's axes, and the share of gravity that acts along it.
Pull = tuple[Callable[[Shape, Constants], Limits], Array]
Ranged = tuple[str, Array, float, float]

# Errors that are judged, since few or no simulations have these features. A bare plate that faces
# up gets more: there steady laminar CFD falls well short of the published law.
_PLATE_ERROR = 0.10
_UPWARD_PLATE_ERROR = 0.20
_BACK_ERROR = 0.06
_TRIANGULAR_FIN_ERROR = 0.08
_EXTRAPOLATION_ERROR = 0.25  # far beyond the range of one quantity; half of it at twice the limit


class Conductances(NamedTuple):
    """Of an isothermal sink, referred to ambient air. W/K."""

    channels: Array  # inner fin faces and floors
    outer: Array  # outer faces, tips, fin ends, base edges, and the front of a bare plate
    back: Array  # zero unless the back is exposed


class FinConvection:
    """A blend of physical limits, fitted to laminar CFD; see `fin_convection_limits`.

    `tilt` is in degrees: 0 vertical, +90 fins up, −90 fins down. It is ignored if `sideways`.
    In every method, `air` is at the film temperature and `rise` may have either sign.
    """

    name = "fin array, CFD fit"
    _errors = ERRORS["fitted"]

    def __init__(
        self,
        fins: FinArray,
        *,
        tilt: Array,
        sideways: bool,
        exposed_back: bool,
        constants: Constants = CONSTANTS,
    ) -> None:
        self._fins, self._constants = fins, constants
        self._sideways, self._exposed_back = sideways, exposed_back
        shape = self._shape = Shape(fins, exposed_back)
        self._limits = cache(lambda direction: direction(shape, constants))
        tilt = np.zeros(1) if sideways else tilt
        # Two sines, so that each is exactly zero at its end of the range.
        self._sin, self._cos = np.sin(np.radians(tilt)), np.sin(np.radians(90 - np.abs(tilt)))
        # What is left in air at rest; it goes as the body's size, not its area.
        self._conduction = constants["conduction_shape_factor"] * (
            shape.half_perimeter + shape.height
        )

    def conductances(self, air: Air, rise: Array) -> Conductances:
        buoyancy = air.buoyancy * np.abs(rise) + TINY
        pulls = self._pulls(self._lift(rise)) if np.any(rise < 0) else self._pulls_when_hot
        shape, c = self._shape, self._constants
        flows = [(self._limits(direction), buoyancy * pull) for direction, pull in pulls]
        channels, outer = _strongest([limits.buoyant(shape, found, c, b) for found, b in flows])
        back = np.zeros(1)
        if self._exposed_back:
            (film,) = _strongest([(found.back.film * found.back.layer(b),) for found, b in flows])
            back = film * shape.footprint + c["back.conduction_shape_factor"] * shape.half_perimeter
        k = air.conductivity
        return Conductances(k * channels, k * (outer + self._conduction), k * back)

    def relative_error(self, air: Air, rise: Array) -> Array:
        """The share of the heat that covers 90 % of the cases left out of the fit, or more."""
        fins, errors, lift = self._fins, self._errors, self._lift(rise)
        level = np.where(lift > 0, errors["horizontal_up"], errors["horizontal_down"])
        upright = errors["sideways" if self._sideways else "vertical"]
        square = upright + (level - upright) * lift**2
        fitted = square + (errors["inclined"] - square) * 2 * np.abs(lift) * self._cos

        plate = _PLATE_ERROR + (_UPWARD_PLATE_ERROR - _PLATE_ERROR) * np.maximum(lift, 0)
        flatness = 1 / (1 + (fins.fin_height / 0.002) ** 2)
        taper = 1 - fins.tip_thickness / (fins.root_thickness + TINY)
        variance = (
            fitted**2
            + (plate * flatness) ** 2
            + (_TRIANGULAR_FIN_ERROR * taper * (1 - flatness)) ** 2
            + (_BACK_ERROR * self._exposed_back) ** 2
        )
        # It grows from the edge of the fit, though larger sinks than that have been checked.
        return np.sqrt(variance + extrapolation_variance(self._against("fitted", air, rise)))

    def ranges(self, air: Air, rise: Array) -> list[Ranged]:
        """Each quantity in words, its values, and the lowest and the highest validated."""
        return self._against("simulated", air, rise)

    def _against(self, cases: str, air: Air, rise: Array) -> list[Ranged]:
        spans = RANGES[cases]["sideways" if self._sideways else "tilted"]
        values = range_quantities(self._fins, air, rise)
        # A bare plate has no gap to be out of range.
        gap = "fin gap [mm]"
        values[gap] = np.where(self._fins.fin_count > 0, values[gap], spans[gap][0])
        return [(name, values[name], *spans[name]) for name in values]

    def _lift(self, rise: Array) -> Array:
        """The share of buoyancy that carries air off the front. Cold air falls."""
        return np.where(rise < 0, -self._sin, self._sin)

    @cached_property
    def _pulls_when_hot(self) -> list[Pull]:
        return self._pulls(self._sin)

    def _pulls(self, lift: Array) -> list[Pull]:
        """Only the directions that some design needs."""
        if self._sideways:
            return [(limits.sideways, self._cos)]
        # A slope starves the upper end of upward channels, and helps downward ones to drain.
        c, slope = self._constants, self._cos**2
        up = np.maximum(lift, 0) / (1 + c["up.tilt_loss"] * slope)
        down = np.maximum(-lift, 0) * (1 + c["down.tilt_gain"] * slope)
        pulls: list[Pull] = [
            (limits.vertical, self._cos),
            (limits.fins_up, up),
            (limits.fins_down, down),
        ]
        return [(direction, pull) for direction, pull in pulls if pull.any()] or pulls[:1]


class TextbookConvection(FinConvection):
    """Upright channels and isolated outer faces, whatever the orientation.

    The channels are those of Bar-Cohen and Rohsenow (1984), and every other face is a vertical
    plate of Churchill and Chu (1975) as high as the fins are long.
    """

    name = "Bar-Cohen–Rohsenow"
    _errors = ERRORS["textbook"]

    def conductances(self, air: Air, rise: Array) -> Conductances:
        shape, k = self._shape, air.conductivity
        buoyancy = air.buoyancy * np.abs(rise)
        channel = nusselt_channel(elenbaas=buoyancy * shape.gap**4 / shape.length)
        plate = nusselt_vertical_plate(rayleigh=buoyancy * shape.length**3, prandtl=air.prandtl)
        h_channel, h_plate = k * channel.value / shape.gap, k * plate.value / shape.length
        floors = shape.open_share * shape.footprint
        return Conductances(
            channels=h_channel * (shape.walls + floors),
            outer=h_plate * (shape.footprint - floors + shape.sides + shape.ends),
            back=h_plate * shape.footprint * self._exposed_back,
        )


def extrapolation_variance(ranges: list[Ranged]) -> Array:
    variance = np.zeros(1)
    for _, values, low, high in ranges:
        if values.min() < low or values.max() > high:
            nearest = np.clip(values, low, high)
            beyond = np.abs(values - nearest) / (np.maximum(values, nearest) + TINY)
            variance = variance + (_EXTRAPOLATION_ERROR * beyond) ** 2
    return variance


def range_quantities(fins: FinArray, air: Air, rise: Array) -> dict[str, Array]:
    """The quantities whose validated range is recorded."""
    size = np.maximum(np.maximum(fins.length, fins.width), fins.height)
    return {
        "length [mm]": 1e3 * fins.length,
        "width [mm]": 1e3 * fins.width,
        "fin height [mm]": 1e3 * fins.fin_height,
        "fin gap [mm]": 1e3 * fins.mean_gap,
        "Rayleigh number of the longest side": air.buoyancy * np.abs(rise) * size * size * size,
    }


def _strongest(flows: list[tuple[Array, ...]]) -> tuple[Array, ...]:
    """The parts of the 8-norm of the flows' totals, which keeps a quarter-power law as g turns.

    It is scaled by the largest total, so that a flow of zero changes not even the last digit.
    """
    if len(flows) == 1:
        return flows[0]
    totals = [reduce(np.add, parts) for parts in flows]
    largest = np.maximum(reduce(np.maximum, totals), TINY**8)
    shares = [total / largest for total in totals]
    sevenths = [np.square(share * share * share) * share for share in shares]
    eighths = np.maximum(reduce(np.add, map(np.multiply, sevenths, shares)), 1.0)
    scale = np.sqrt(root4(eighths)) / eighths
    return tuple(
        scale * reduce(np.add, map(np.multiply, sevenths, part))
        for part in zip(*flows, strict=True)
    )
