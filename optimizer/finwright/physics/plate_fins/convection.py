"""Natural convection from an isothermal plate-fin array, in any orientation."""

from collections.abc import Callable, Sequence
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
from finwright.physics.plate_fins.limits import TINY, Limits, Shape

# The limits for gravity along one of the sink's axes, and the share of gravity along that axis.
Component = tuple[Callable[[Shape], Limits], Array]
# A quantity in words, its values, and the lowest and the highest value that is validated.
Ranged = tuple[str, Array, float, float]

# These shares of the heat are estimates, since few or no simulations have the features.
_PLATE_ERROR = 0.10
_UPWARD_PLATE_ERROR = 0.20  # steady laminar CFD falls well short of the published law there
_BACK_ERROR = 0.06
_TRIANGULAR_FIN_ERROR = 0.08
_EXTRAPOLATION_ERROR = 0.25  # far beyond the range of one quantity; half of it at twice the limit
_PLATE_LIKE_HEIGHT = 0.002  # m; fins this low get half of a bare plate's error


class Conductances(NamedTuple):
    """The conductances from an isothermal sink to the ambient air [W/K]."""

    channels: Array  # inner fin faces and floors
    outer: Array  # outer faces, tips, fin ends, base edges, and the front of a bare plate
    back: Array  # zero unless the back is exposed


class FinConvection:
    """The blend of physical limits that `limits.py` describes, fitted to laminar CFD.

    `tilt` is in degrees: 0 vertical, +90 fins up, −90 fins down. It is ignored if `sideways`.
    In every method, `air` is at the film temperature and `rise` may have either sign.
    """

    name = "fin array, CFD fit"
    _errors = ERRORS["fitted"]

    def __init__(self, fins: FinArray, *, tilt: Array, sideways: bool, exposed_back: bool) -> None:
        self._fins = fins
        self._sideways = sideways
        self._exposed_back = exposed_back
        self._shape = shape = Shape(fins, exposed_back)
        self._limits = cache(lambda limits_of: limits_of(shape))
        if sideways:
            tilt = np.zeros(1)
        self._sin = np.sin(np.radians(tilt))
        self._cos = np.sin(np.radians(90 - np.abs(tilt)))  # np.cos is not exactly zero at 90°
        # Conduction into air at rest goes as the body's size, and not as its area.
        size = fins.length + fins.width + fins.height
        self._conduction = CONSTANTS["conduction_shape_factor"] * size

    def conductances(self, air: Air, rise: Array) -> Conductances:
        buoyancy = air.buoyancy * np.abs(rise) + TINY
        if (rise < 0).any():
            components = self._components(self._lift(rise))
        else:
            components = self._components_when_hot

        fronts, backs = [], []
        for limits_of, share in components:
            found, along_axis = self._limits(limits_of), buoyancy * share
            fronts.append(limits.buoyant(self._shape, found, along_axis))
            if self._exposed_back:
                backs.append((found.back.coefficient * found.back.buoyancy_factor(along_axis),))
        channels, outer = _blend_components(fronts)
        back = np.zeros(1)
        if self._exposed_back:
            back = _blend_components(backs)[0] * self._shape.footprint
        k = air.conductivity
        return Conductances(k * channels, k * (outer + self._conduction), k * back)

    def relative_error(self, air: Air, rise: Array) -> Array:
        """Return a share of the heat that covers at least 90 % of the cases left out of the fit."""
        fins, errors, lift = self._fins, self._errors, self._lift(rise)
        level = np.where(lift > 0, errors["horizontal_up"], errors["horizontal_down"])
        upright = errors["sideways" if self._sideways else "vertical"]
        between = upright + (level - upright) * lift**2
        inclination = 2 * np.abs(lift) * self._cos  # 1 at 45°, and 0 if upright or level
        fitted = between + (errors["inclined"] - between) * inclination

        plate = _PLATE_ERROR + (_UPWARD_PLATE_ERROR - _PLATE_ERROR) * np.maximum(lift, 0)
        flatness = 1 / (1 + (fins.fin_height / _PLATE_LIKE_HEIGHT) ** 2)
        taper = 1 - fins.tip_thickness / (fins.root_thickness + TINY)
        back = _BACK_ERROR if self._exposed_back else 0.0
        variance = (
            fitted**2
            + (plate * flatness) ** 2
            + (_TRIANGULAR_FIN_ERROR * taper * (1 - flatness)) ** 2
            + back**2
        )
        # The error grows from the edge of the fit, though larger sinks than that have been checked.
        return np.sqrt(variance + extrapolation_variance(self._ranges_of("fitted", air, rise)))

    def ranges(self, air: Air, rise: Array) -> list[Ranged]:
        """Return each quantity that has a validated range, with that range."""
        return self._ranges_of("simulated", air, rise)

    def _ranges_of(self, cases: str, air: Air, rise: Array) -> list[Ranged]:
        spans = RANGES[cases]["sideways" if self._sideways else "tilted"]
        values = range_quantities(self._fins, air, rise)
        # A bare plate has no gap to be out of range.
        gap = "fin gap [mm]"
        values[gap] = np.where(self._fins.fin_count > 0, values[gap], spans[gap][0])
        return [(name, values[name], *spans[name]) for name in values]

    def _lift(self, rise: Array) -> Array:
        """Return the share of the buoyancy that carries air off the front. Cold air falls."""
        return np.where(rise < 0, -self._sin, self._sin)

    @cached_property
    def _components_when_hot(self) -> list[Component]:
        return self._components(self._sin)

    def _components(self, lift: Array) -> list[Component]:
        """Split gravity along the sink's axes, and leave out those that no design needs."""
        if self._sideways:
            return [(limits.sideways, self._cos)]
        # A slope starves the upper end of upward channels, and helps downward ones to drain.
        slope = self._cos**2
        up = np.maximum(lift, 0) / (1 + CONSTANTS["up.tilt_loss"] * slope)
        down = np.maximum(-lift, 0) * (1 + CONSTANTS["down.tilt_gain"] * slope)
        components: list[Component] = [
            (limits.vertical, self._cos),
            (limits.fins_up, up),
            (limits.fins_down, down),
        ]
        needed = [(limits_of, share) for limits_of, share in components if share.any()]
        return needed or components[:1]  # an empty batch needs none


class TextbookConvection(FinConvection):
    """Upright channels and isolated outer faces, whatever the orientation.

    The channels are those of Bar-Cohen and Rohsenow (1984), and every other face is a vertical
    plate of Churchill and Chu (1975) as high as the fins are long. `correlations` has their ranges.
    """

    name = "Bar-Cohen–Rohsenow"
    _errors = ERRORS["textbook"]

    def conductances(self, air: Air, rise: Array) -> Conductances:
        shape, k = self._shape, air.conductivity
        buoyancy = air.buoyancy * np.abs(rise)
        channel = nusselt_channel(elenbaas=buoyancy * shape.gap**4 / shape.length)
        plate = nusselt_vertical_plate(rayleigh=buoyancy * shape.length**3, prandtl=air.prandtl)
        h_channel = k * channel.value / shape.gap
        h_plate = k * plate.value / shape.length
        floors = shape.open_share * shape.footprint
        tips = shape.footprint - floors
        return Conductances(
            channels=h_channel * (shape.inner_fin_area + floors),
            outer=h_plate * (tips + shape.side_area + shape.solid_end_area),
            back=h_plate * shape.footprint * self._exposed_back,
        )


def extrapolation_variance(ranges: list[Ranged]) -> Array:
    """Return the square of the share of the heat that leaving these ranges adds to the error."""
    variance = np.zeros(1)
    for _, values, low, high in ranges:
        if values.min() < low or values.max() > high:
            nearest = np.clip(values, low, high)
            beyond = np.abs(values - nearest) / (np.maximum(values, nearest) + TINY)
            variance = variance + (_EXTRAPOLATION_ERROR * beyond) ** 2
    return variance


def range_quantities(fins: FinArray, air: Air, rise: Array) -> dict[str, Array]:
    """Return the quantities whose validated range is recorded."""
    size = np.maximum(np.maximum(fins.length, fins.width), fins.height)
    return {
        "length [mm]": 1e3 * fins.length,
        "width [mm]": 1e3 * fins.width,
        "fin height [mm]": 1e3 * fins.fin_height,
        "fin gap [mm]": 1e3 * fins.mean_gap,
        "Rayleigh number of the longest side": air.rayleigh(rise, size),
    }


def _blend_components(flows: Sequence[tuple[Array, ...]]) -> tuple[Array, ...]:
    """Join the flows that the components of gravity drive, each given as a tuple of parts.

    Their totals add as (Σ total⁸)^⅛. Since sin² + cos² = 1, that keeps a quarter-power law as
    gravity turns. Each part of the result is a weighted sum of the same part of each flow.
    """
    if len(flows) == 1:
        return flows[0]
    totals = [reduce(np.add, parts) for parts in flows]
    # Scaled by the largest total, a flow of zero changes not even the last digit.
    largest = np.maximum(reduce(np.maximum, totals), TINY**8)
    shares = [total / largest for total in totals]
    weights = [np.square(share * share * share) * share for share in shares]  # the seventh power
    sum_of_eighths = np.maximum(_weighted_sum(weights, shares), 1.0)
    scale = np.sqrt(root4(sum_of_eighths)) / sum_of_eighths
    return tuple(scale * _weighted_sum(weights, list(part)) for part in zip(*flows, strict=True))


def _weighted_sum(weights: list[Array], values: list[Array]) -> Array:
    return reduce(np.add, [weight * value for weight, value in zip(weights, values, strict=True)])
