"""The hot end of a ducted sink: what the warming of its air adds at each place on the base."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from finwright.arrays import Array
from finwright.models.core.terms import total
from finwright.physics.conduction.series import POINT, Patch
from finwright.physics.forced.hot_end import WarmingStream


@dataclass(frozen=True)
class HotEnd:
    """The air enters at the negative end of the `length`.

    `heats` are the parts of each source's heat that the air takes [W]. A source whose patch is None
    heats the whole base. `driven` is the fan's share of the flow. A draught may take either way, so
    only that share of any cooling near the inlet is counted.
    """

    stream: WarmingStream
    length: Array
    patches: Sequence[Patch | None]
    heats: Sequence[Array]
    driven: Array

    def at(self, along: Array) -> Array:
        """Give the added rise at this distance from the centre [K]."""
        place = along / self.length + 0.5
        rises = [
            heat * self.stream.added_rise(*self._span(patch), place)
            for patch, heat in zip(self.patches, self.heats, strict=True)
        ]
        return self._as_counted(total(rises))

    def at_outlet(self) -> Array:
        if any(self.patches):
            return self.at(self.length / 2)
        return self._as_counted(total(self.heats) * self.stream.at_outlet())

    def under(self, patch: Patch) -> tuple[Array, Array]:
        """Give the added rise of a patch's mean, and that of its hottest point [K]."""
        start, middle, end = (self.at(patch.along + side * patch.length) for side in (-0.5, 0, 0.5))
        mean = (start + 4 * middle + end) / 6
        # A short patch is hottest at its centre, and one of the whole length at its end.
        return mean, mean + np.maximum(end - mean, 0) * patch.length / self.length

    def _span(self, patch: Patch | None) -> tuple[Array, Array]:
        if patch is None:
            return np.zeros(1), np.ones(1)
        centre = patch.along / self.length + 0.5
        half = np.maximum(patch.length / self.length, POINT) / 2
        return centre - half, centre + half

    def _as_counted(self, rise: Array) -> Array:
        return np.maximum(rise, self.driven * rise)
