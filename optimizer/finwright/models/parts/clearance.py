"""Large surfaces near a sink: their keys, what they take from its cooling, and how sure that is."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key, Table
from finwright.inputs.units import LENGTH
from finwright.models.core.section import Section
from finwright.models.core.terms import total
from finwright.models.parts.orientation import BY_GRAVITY, own_side
from finwright.models.sinks.sink import Sink
from finwright.physics.air import Air
from finwright.physics.box.geometry import WALLS, opposite
from finwright.physics.clearance import fitted
from finwright.physics.clearance.hindrance import Surrounded
from finwright.physics.plate_fins.convection import Conductances

_WHERE = {
    "back": "behind the base; 0 is a sink that is mounted on a wall or a large board",
    "front": "over the fins' tips",
    "bottom": "beyond one end of the length", "top": "beyond the other",
    "left": "beyond one end of the width", "right": "beyond the other",
    "above": "beyond the side that faces up", "below": "beyond the side that faces down",
}  # fmt: skip
CLEARANCE = Table(
    "clearance",
    "the distance to a large surface that takes no heat away; default: none",
    tuple(Key(side, where, LENGTH, (0, 1e5), usual=(0.2, 1e5)) for side, where in _WHERE.items()),
)
_NOTICEABLE = 0.02  # of the cooling; walls that take less need no simulation behind them
# Of what the walls take, where no simulation is like the design. It is judgement.
_UNSIMULATED_ERROR = 0.4
_SMALL_LOSS = 0.22  # of the cooling; below it, simulated walls add little to the error in open air
_RANGE_MARGINS = (0.7, 1.3)  # by which `fitted.RANGES` reach beyond the simulated sizes
# Of the rise, for a wall that nearly touches an unsimulated sink. With it, the likely error covers
# the worst such sink that is known, which read 8 % too cool.
_TOUCHING_ERROR = 0.045
_TOUCHING = 1e-3  # m
# m; the gaps from which many sinks were simulated, over the fins and at any other side.
_WELL_SIMULATED_FRONT, _WELL_SIMULATED_SIDE = 2e-3, 3e-3
# m; the length, width, height and fin gap of the few sinks that had less room over their fins.
TOUCHING_RANGES = ((0.052, 0.084), (0.033, 0.068), (0.020, 0.035), (0.0044, 0.0104))


@dataclass(frozen=True)
class Clearance:
    """`gaps` are by the sink's own side, in metres."""

    sink: Sink
    gaps: Mapping[str, Array]

    @cached_property
    def surrounded(self) -> Surrounded:
        sink = self.sink
        return Surrounded(sink.size, sink.hollow, sink.gap, self.gaps, fitted.CONSTANTS)

    def hindered(self, open_air: Conductances, air: Air, rise: Array) -> Conductances:
        """A tilted sink is a blend of the vertical and the level one. Cold air falls."""
        buoyancy, whole = air.buoyancy * abs(rise) + 1e-12, total(open_air) / air.conductivity
        weights = self._uppers
        if (cold := rise < 0).any():
            turned = {side: weights.get(opposite(side), 0.0) for side in WALLS}
            weights = {side: np.where(cold, turned[side], weights.get(side, 0.0)) for side in WALLS}
        channels = outer = back = np.zeros(1)
        for upper, weight in weights.items():
            if weight.any():
                kept = self.surrounded.convection(upper, buoyancy, whole)
                channels = channels + weight * kept.channels
                outer = outer + weight * kept.outer
                back = back + weight * kept.back
        return Conductances(
            channels * open_air.channels, outer * open_air.outer, back * open_air.back
        )

    def radiation(self, black_area: Array) -> tuple[Array, Array]:
        """The shares that the front and the back keep of their radiation in open air."""
        down = self._uppers.get("back", np.zeros(1))
        return self.surrounded.radiation(black_area, self.sink.solid.emissivity, down)

    def error(self, kept: Array) -> Array:
        """Give the share of the rise that walls add to the error, given the cooling `kept`.

        It grows smoothly with the distance from the simulated walls, sizes and gaps.
        """
        small, large = _RANGE_MARGINS
        spans = [(1e-3 * low / small, 1e-3 * high / large) for low, high in fitted.RANGES.values()]
        unusual_size = _outside(self.sink.size, spans, full_at=2.0)
        unusual = np.maximum(self._unusual_walls, unusual_size)
        lost = np.maximum(1 - kept, 0)
        if_simulated = fitted.ERROR * _ramp(lost, 0, _SMALL_LOSS)
        of_loss = if_simulated + (_UNSIMULATED_ERROR - if_simulated) * unusual
        return of_loss * lost + _TOUCHING_ERROR * self._touching

    def warn_unvalidated(self, section: Section, kept: Array) -> None:
        matters = 1 - kept > _NOTICEABLE
        section.warn(
            "unvalidated",
            matters & (self._unusual_walls > 0.1),
            lambda _: (
                f"Walls at the {' and the '.join(self.gaps)} of such a sink in this orientation "
                "were not simulated together. The likely error is larger; check with finwright "
                "verify."
            ),
        )
        section.warn(
            "unvalidated",
            matters & (self._touching > 0.75),
            lambda _: (
                "A wall nearly touches this sink, and no sink like it was simulated so. The likely "
                "error is larger; leave 3 mm, or check with finwright verify."
            ),
        )
        for (what, span), size in zip(fitted.RANGES.items(), self.sink.size, strict=True):
            millimetres = np.where(matters, size * 1e3, span[0])
            section.warn_outside("unvalidated", what, millimetres, *span, of="simulated near walls")

    @cached_property
    def _unusual_walls(self) -> Array:
        """From 0 to 1, how unlike any simulation this set of walls is, in this orientation.

        A wall counts less as it moves away, and not at all once it is as far as the sink is large.
        """
        if not self.sink.is_simulated_installed:
            return np.ones(1)
        reach = reduce(np.maximum, self.sink.size)
        nearness = {side: _ramp(gap / reach, 1, 0.25) for side, gap in self.gaps.items()}
        unusual = np.zeros(1)
        for upper, weight in self._uppers.items():
            least = np.ones(1)
            for sides in map(str.split, fitted.SIMULATED.get(upper, ())):
                others = [near for side, near in nearness.items() if side not in sides]
                least = np.minimum(least, reduce(np.maximum, others, np.zeros(1)))
            unusual = unusual + weight * least
        tilted = _ramp(reduce(np.maximum, self._uppers.values()), 1, 0.75)
        return np.maximum(unusual, tilted)

    @cached_property
    def _touching(self) -> Array:
        """From 0 to 1, how far the narrowest gap is from those that were simulated."""
        found = np.zeros(1)
        for side, gap in self.gaps.items():
            if side not in ("back", "front"):
                found = np.maximum(found, _ramp(gap, _WELL_SIMULATED_SIDE, _TOUCHING))
        if "front" in self.gaps and (self.gaps["front"] < _WELL_SIMULATED_FRONT).any():
            unlike = _outside((*self.sink.size, self.sink.gap), TOUCHING_RANGES, full_at=1.25)
            # Level fins get all their air through that gap, so they keep half of the doubt.
            level = total(
                [self._uppers[side] for side in ("front", "back") if side in self._uppers]
            )
            near = _ramp(self.gaps["front"], _WELL_SIMULATED_FRONT, _TOUCHING)
            found = np.maximum(found, near * np.maximum(unlike, level / 2))
        return found

    @cached_property
    def _uppers(self) -> dict[str, Array]:
        """The weight of each side as the one that faces up."""
        if self.sink.sideways:
            return {"right": np.ones(1)}
        lift = np.sin(np.radians(self.sink.tilt))
        up, down = np.maximum(lift, 0) ** 2, np.minimum(lift, 0) ** 2
        weights = {"top": 1 - up - down, "front": up, "back": down}
        return {side: weight for side, weight in weights.items() if weight.any()}


def _ramp(values: Array, start: float, end: float) -> Array:
    """Rise from 0 at `start` to 1 at `end`, with no step in the value or its slope."""
    share = np.clip((values - start) / (end - start), 0, 1)
    return share * share * (3 - 2 * share)


def _outside(sizes: Iterable[Array], spans: Iterable[tuple[float, float]], full_at: float) -> Array:
    """Rise from 0 within all spans to 1 where a size is beyond its span by the factor `full_at`."""
    factors = [
        np.maximum(low / size, size / high) for size, (low, high) in zip(sizes, spans, strict=True)
    ]
    return _ramp(reduce(np.maximum, factors), 1, full_at)


def read_gaps(section: Section) -> dict[str, Array]:
    """Read the distances to the walls near a sink, by its own side. `section` is its table."""
    table, gaps = section.table("clearance"), {}
    for name in filter(table.has, _WHERE):
        side = name
        if not section.has("tilt"):
            side = own_side(table, name, name, section.text("orientation"))
        elif name in BY_GRAVITY:
            raise table.error(
                f"{table.path(name)}: no one side of a tilted sink faces that way. "
                "Name the side, such as front or top.",
                name,
            )
        if side in gaps:
            raise table.error(
                f"{table.path(name)} is the sink's {side}, which is given. Remove one.", name
            )
        gaps[side] = table.number(name)
    refuse_duct(list(gaps), table.path())
    return gaps


def refuse_duct(sides: list[str], label: str) -> None:
    for axis in range(3):
        around = [side for side, (across, _) in WALLS.items() if across != axis]
        if set(around) <= set(sides):
            raise InputError(
                f"{label}: walls at the {', '.join(around)} make a duct or a box, whose own size "
                "decides the air flow. Describe it as an [enclosure] with an [enclosure.heatsink]."
            )
