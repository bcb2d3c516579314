"""A sink between a fan and the room. The air is taken as it enters."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.air import Air
from finwright.physics.forced.fan import Curve, crossing
from finwright.physics.forced.passages import Channels, Passage


class Flow(NamedTuple):
    speed: Array  # between the fins
    volume: Array
    pressure: Array


@dataclass(frozen=True)
class Duct:
    """`rubbing` is the passage as friction sees it. The losses are in dynamic pressures.

    Air divides between the fins and the `bypass` so that both lose the same pressure.
    """

    air: Air
    heated: Passage
    rubbing: Passage
    entry_loss: Array
    exit_loss: Array
    bypass: Channels | None = None

    @classmethod
    def along(
        cls, air: Air, passage: Passage, face: Array | None, width: Array, gap: Array
    ) -> "Duct":
        """From a fan of this `face` into the room. By default it is as large as the sink's."""
        narrowing = passage.open_share if face is None else passage.opening / face
        leaving = np.maximum(1 - narrowing**2, 0)
        bypass = None
        if gap.any():
            bypass = Channels(width * gap, np.ones(1), np.zeros(1), passage.run, gap + 1e-9, width)
        return cls(air, passage, passage, passage.contraction, leaving, bypass)

    @classmethod
    def from_above(cls, air: Air, passage: Passage, height: Array) -> "Duct":
        """The air enters over the whole top, and leaves by both ends. The form is ours."""
        length = passage.run
        halves = replace(passage, opening=2 * passage.opening, run=length / 2)
        rubbing = replace(halves, run=length / 6 + 2 * height**2 / (3 * length))
        return cls(
            air, halves, rubbing, passage.contraction * (2 * height / length) ** 2, np.ones(1)
        )

    def flow(self, speed: Array) -> Flow:
        dynamic, volume = self._half_density * speed * speed, speed * self.heated.opening
        losses = self.entry_loss + self.rubbing.friction(self.air, speed)
        if self.bypass:
            beside = speed
            # Friction falls at most as the speed grows, so each pass halves the miss.
            for _ in range(8):
                beside = speed * np.sqrt(
                    (losses + 1) / (self.bypass.friction(self.air, beside) + 1)
                )
            volume = volume + beside * self.bypass.opening
        return Flow(speed, volume, (losses + self.exit_loss) * dynamic)

    def driven_by(self, curve: Curve) -> Flow:
        def surplus(speed: Array) -> Array:
            _, volume, needed = self.flow(speed)
            beyond = np.maximum(volume / curve.free_flow - 1, 0) * curve.most_pressure
            return curve.pressure(volume) - beyond - needed

        fastest = np.sqrt(
            curve.most_pressure / (self._half_density * (self.entry_loss + self.exit_loss + 1e-3))
        )
        most = np.minimum(curve.free_flow / self.heated.opening, fastest)
        return self.flow(crossing(surplus, 0 * most, most))

    @cached_property
    def _half_density(self) -> Array:
        return self.air.density / 2
