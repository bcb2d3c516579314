"""Large surfaces near a sink: their keys, what they take from its cooling, and how sure that is."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from finwright.arrays import Array, Mask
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
        """Give the share of the rise that walls add to the error, given the cooling `kept`."""
        is_unusual = self._is_unsimulated
        for (low, high), size in zip(fitted.RANGES.values(), self.sink.size, strict=True):
            is_unusual = is_unusual | (size * 1e3 < low) | (size * 1e3 > high)
        return np.maximum(1 - kept, 0) * np.where(is_unusual, _UNSIMULATED_ERROR, fitted.ERROR)

    def warn_unvalidated(self, section: Section, kept: Array) -> None:
        matters = 1 - kept > _NOTICEABLE
        section.warn(
            "unvalidated",
            matters & self._is_unsimulated,
            lambda _: (
                f"Walls at the {' and the '.join(self.gaps)} of such a sink in this orientation "
                "were not simulated together. The likely error is larger; check with finwright "
                "verify."
            ),
        )
        for (what, span), size in zip(fitted.RANGES.items(), self.sink.size, strict=True):
            millimetres = np.where(matters, size * 1e3, span[0])
            section.warn_outside("unvalidated", what, millimetres, *span, of="simulated near walls")

    @cached_property
    def _is_unsimulated(self) -> Mask:
        """A wall that is farther away than the sink is large does not count."""
        reach = reduce(np.maximum, self.sink.size)
        found = np.array([not self.sink.is_simulated_installed])
        for upper, weight in self._uppers.items():
            like = np.zeros(1, bool)
            for sides in map(str.split, fitted.SIMULATED.get(upper, ())):
                others = [gap > reach for side, gap in self.gaps.items() if side not in sides]
                like = like | reduce(np.logical_and, others, np.ones(1, bool))
            found = found | ((weight > 0) & ((weight < 0.95) | ~like))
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
