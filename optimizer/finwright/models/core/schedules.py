"""Powers that change with time, in steps."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array, Mask, stacked

# This many pulses are followed one by one at the start, and as many at the end. Those between are
# replaced by their mean. Both changes are made midway between two pulses, where a slow part is at
# its mean, so the error is about 0.02 / FOLLOWED² of the rise.
FOLLOWED = 4


class Steps(NamedTuple):
    """Each power holds from its time on.

    There is a row for each step, and a column for each design.
    """

    times: Array
    powers: Array

    def at(self, time: Array) -> Array:
        if self.times.shape[1] == 1 == self.powers.shape[1]:
            return self.powers[np.searchsorted(self.times[:, 0], time, "right") - 1, 0]
        rows = (self.times <= time).sum(axis=0, keepdims=True) - 1
        return np.take_along_axis(self.powers, rows, axis=0)[0]


@dataclass(frozen=True)
class Profile:
    """Its first time is zero."""

    times: Array
    powers: Array

    def steps(self, _: Array) -> Steps:
        return Steps(self.times[:, None], self.powers[:, None])

    def mean(self, duration: Array) -> Array:
        last = max(duration.max(), self.times[-1]) + 1
        times = np.r_[self.times, last]
        return (
            np.interp(duration, times, np.r_[0, np.cumsum(np.diff(times) * self.powers)]) / duration
        )


@dataclass(frozen=True)
class Pulses:
    """The first pulse starts at time zero."""

    power: Array
    on: Array
    period: Array

    def skipped(self, duration: Array) -> Array:
        return np.maximum(np.floor(duration / self.period) - 2 * FOLLOWED, 0)

    def is_averaged(self, time: Array, duration: Array) -> Mask:
        return (time > self._pause) & (time < self._pause + self.skipped(duration) * self.period)

    def is_settling(self, time: Array, duration: Array) -> Mask:
        """After the mean, the first few pulses still differ from the true ones."""
        skipped = self.skipped(duration)
        since = (time - self._pause) / self.period - skipped
        return (skipped > 0) & (since > 0) & (time < (2 * FOLLOWED + skipped - 1) * self.period)

    def steps(self, duration: Array) -> Steps:
        skipped, off = self.skipped(duration), np.zeros(1)

        def pulses(first: Array | int, count: int) -> list[tuple[Array, Array]]:
            starts = [(first + number) * self.period for number in range(count)]
            return [step for t in starts for step in ((t, self.power), (t + self.on, off))]

        mean = self.power * self.on / self.period
        between = [(self._pause, mean), (self._pause + skipped * self.period, off)]
        steps = [*pulses(0, FOLLOWED), *between, *pulses(FOLLOWED + skipped, FOLLOWED + 1)]
        times, powers = zip(*steps, strict=True)
        return Steps(np.maximum.accumulate(stacked(times)), stacked(powers))

    @property
    def _pause(self) -> Array:
        return (FOLLOWED - 0.5) * self.period + self.on / 2


Schedule = Profile | Pulses
