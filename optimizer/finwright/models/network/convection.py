"""The terms of any path through air, given its shape and its choice of relations."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from finwright import correlations
from finwright.arrays import Array, Mask
from finwright.correlations import Estimate, Range
from finwright.models.core.terms import Balance, State, Term
from finwright.models.network.path import Link, Path
from finwright.models.parts.air_layer import (
    OUT_OF_RANGE_ERROR,
    RADIATION_ERROR,
    RELATION_ERROR,
    STREAM_ERROR,
    Layer,
    is_out_of_range,
    mean_radiation,
    warn_out_of_range,
)


class Film(NamedTuple):
    """Ra and Nu on the length `scale`, so that h = Nu k/scale, or Nu k/depth in a curved gap.

    Where the node is the surface's hottest point, `mean_share` is the mean rise over its rise.
    """

    nusselt: Estimate
    scale: Array
    mean_share: Array | float = 1.0
    depth: Array | None = None

    def conduction(self, layer: Layer) -> Array:
        """h at a Nu of 1."""
        return layer.air.conductivity / (self.scale if self.depth is None else self.depth)


Relation = Callable[[Layer], Film]


class Stream(NamedTuple):
    """A forced-flow relation, the length along the flow, and the relation's Nu at rest."""

    relation: Callable[..., Estimate]
    run: Array
    at_rest: float = 0.0


@dataclass(frozen=True)
class Shape:
    """`relations` are by name, the default first.

    `radiating` gives the black area at an emissivity. A `closed` gap radiates to its other wall.
    """

    area: Array
    relations: Mapping[str, Relation]
    radiating: Callable[[Array], Array] | None = None
    stream: Callable[[str], Stream] | None = None  # by the air's direction
    details: Callable[[Layer, Film], Mapping[str, Array]] = lambda layer, film: {}
    closed: bool = False


def on_length(relation: Callable[..., Estimate], length: Array, **fixed: object) -> Relation:
    """A relation of Ra and Pr, with Ra and Nu on `length`."""
    return lambda layer: Film(
        relation(rayleigh=layer.rayleigh(length), prandtl=layer.air.prandtl, **fixed), length
    )


def either(first_applies: Mask, first: Film, second: Film) -> Film:
    """`first` for some designs, and `second` for the others."""
    nusselt = Estimate(
        np.where(first_applies, first.nusselt.value, second.nusselt.value),
        (*first.nusselt.ranges_where(first_applies), *second.nusselt.ranges_where(~first_applies)),
    )
    scale = np.where(first_applies, first.scale, second.scale)
    return Film(nusselt, scale, np.where(first_applies, first.mean_share, second.mean_share))


def through_air(path: Path, shape: Shape) -> Link:
    """Convection under the path's own name, and radiation beside it if it has an emissivity."""
    flow = _Convection(path, shape)
    ends = path.source, path.target
    terms = [Term(path.name, *ends, "convection", flow.conductance, flow.details, error=flow.error)]
    if (emissivity := path.emissivity()) is not None:
        area = shape.radiating(emissivity) if shape.radiating else emissivity * shape.area
        radiant = path.target if shape.closed else path.radiant()

        def radiation(state: State) -> Array:
            share = state.once(flow.solve).film.mean_share
            return area * mean_radiation(state[path.source], state[radiant], share)

        name = f"{path.name}.radiation"
        terms.append(
            Term(name, path.source, radiant, "radiation", radiation, error=RADIATION_ERROR)
        )
    return Link(terms, flow.warn, flow.richardson if flow.stream else None)


class _Flow(NamedTuple):
    layer: Layer
    film: Film
    h: Array
    stream_ranges: tuple[Range, ...] = ()
    stalled: Mask | bool = False  # the stream and buoyancy nearly cancel


class _Convection:
    def __init__(self, path: Path, shape: Shape) -> None:
        self._path, self._shape = path, shape
        self._name = path.section.text("correlation", next(iter(shape.relations)))
        if self._name not in shape.relations:
            raise path.section.error(
                f"{path.section.path('correlation')} = {self._name!r} is not one for a "
                f"{path.kind}. Use one of: {', '.join(shape.relations)}.",
                "correlation",
            )
        self.stream = None
        if shape.stream and path.in_stream:
            self.stream = shape.stream(path.environment.air_direction)

    def solve(self, state: State) -> _Flow:
        path = self._path
        layer = Layer.between(state[path.source], state[path.target], path.environment)
        film = self._shape.relations[self._name](layer)
        still = _Flow(layer, film, film.nusselt.value * film.conduction(layer))
        return self._in_stream(still, self.stream) if self.stream else still

    def conductance(self, state: State) -> Array:
        return state.once(self.solve).h * self._shape.area

    def details(self, state: State) -> dict[str, Array | str]:
        layer, film, h, *_ = state.once(self.solve)
        return {
            "h_W_m2K": h,
            "Ra": layer.rayleigh(film.scale) * (layer.rise != 0),
            "Nu": h / film.conduction(layer),
            "correlation": self._name,
            **self._shape.details(layer, film),
            **({"richardson": self.richardson(state)} if self.stream else {}),
        }

    def error(self, state: State) -> Array:
        layer, film, h, stream_ranges, stalled = state.once(self.solve)
        is_outside = is_out_of_range((*film.nusselt.ranges, *stream_ranges)) | stalled
        error = RELATION_ERROR + OUT_OF_RANGE_ERROR * is_outside
        if self.stream:
            in_still_air = film.nusselt.value * film.conduction(layer)
            error = error + STREAM_ERROR * np.minimum(abs(1 - in_still_air / h), 1)
        return error

    def richardson(self, state: State) -> Array:
        """Gr/Re² on the length of the still-air relation; NaN in still air."""
        layer, film, *_ = state.once(self.solve)
        return layer.air.richardson(layer.rise, film.scale, self._path.environment.air_speed)

    def warn(self, balance: Balance) -> None:
        state = balance.state
        layer, film, _, stream_ranges, stalled = state.once(self.solve)
        section = self._path.section
        warn_out_of_range(section, film.nusselt.ranges, self._name, layer.active)
        warn_out_of_range(section, stream_ranges, "forced-flow", layer.active)
        section.warn(
            "opposed_flow",
            layer.active & stalled,
            lambda at: (
                f"{section.path()}: the stream and buoyancy nearly cancel (Gr/Re² is "
                f"{at(self.richardson(state)):.2g}). No relation holds there; h is a rough floor."
            ),
        )
        environment = self._path.environment
        environment.warn_if_hot(2 * layer.air.temperature - environment.ambient)  # the same film

    def _in_stream(self, still: _Flow, stream: Stream) -> _Flow:
        environment, (air, rise) = self._path.environment, still.layer
        speed = environment.air_speed
        reynolds = speed * stream.run / air.kinematic_viscosity
        forced = stream.relation(reynolds=reynolds, prandtl=air.prandtl)
        # The forced layer has a mean rise too; at the hottest point its h is lower by as much.
        to_h = air.conductivity / stream.run * still.film.mean_share
        # Both relations hold the same conduction, so only what each adds to it is blended.
        natural = np.maximum(still.h - stream.at_rest * to_h, 0)
        mixed = correlations.nusselt_mixed(
            forced=(forced.value - stream.at_rest) * to_h,
            natural=natural,
            opposing=environment.opposes(rise),
        )
        h = still.h + (mixed.value - natural)
        return _Flow(still.layer, still.film, h, forced.ranges_where(speed > 0), ~mixed.in_range)
