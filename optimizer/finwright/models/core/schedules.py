"""Powers that change with time, in steps."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array, Mask, stacked

# This many pulses are followed one by one at the start, and as many at the end. Those between are
# replaced by their mean. Both changes are made midway between two pulses, where a slow part is at
# its mean, so the error is about 0.02 / FOLLOWED² of the rise.
FOLLOWED = 4


def skipped_pulses(period: Array, duration: Array) -> Array:
    """Count the pulses within the duration that are replaced by their mean."""
    return np.maximum(np.floor(duration / period) - 2 * FOLLOWED, 0)


class Steps(NamedTuple):
    """Each power holds from its time on.

    There is a row for each step, and a column for each design.
    """

    times: Array
    powers: Array

    def at(self, time: Array) -> Array:
        """Return each design's power at its own time."""
        is_shared = self.times.shape[1] == 1 and self.powers.shape[1] == 1
        if is_shared:
            rows = np.searchsorted(self.times[:, 0], time, side="right") - 1
            return self.powers[rows, 0]
        rows = (self.times <= time).sum(axis=0, keepdims=True) - 1
        return np.take_along_axis(self.powers, rows, axis=0)[0]


@dataclass(frozen=True)
class Profile:
    """Powers that each hold from their time on, the same in all designs. The first time is zero."""

    times: Array
    powers: Array

    @classmethod
    def of(cls, times: Array, powers: Array) -> "Profile":
        """Start with no power if the first time is after zero, and merge steps of equal power."""
        if times[0] > 0:
            times, powers = np.r_[0, times], np.r_[0, powers]
        is_change = np.r_[True, np.diff(powers) != 0]
        return cls(times[is_change], powers[is_change])

    def steps(self, _: Array) -> Steps:
        return Steps(self.times[:, None], self.powers[:, None])

    def mean(self, duration: Array) -> Array:
        """Return the mean power from time zero to the duration."""
        after_all = max(duration.max(), self.times[-1]) + 1
        times = np.r_[self.times, after_all]
        energies = np.r_[0, np.cumsum(np.diff(times) * self.powers)]
        return np.interp(duration, times, energies) / duration


@dataclass(frozen=True)
class Pulses:
    """A power that is `on` once in each `period`. The first pulse starts at time zero."""

    power: Array
    on: Array
    period: Array

    def skipped(self, duration: Array) -> Array:
        return skipped_pulses(self.period, duration)

    def is_averaged(self, time: Array, duration: Array) -> Mask:
        """Tell whether the mean power stands for the pulses at this time."""
        return (time > self._mean_starts) & (time < self._mean_ends(duration))

    def is_settling(self, time: Array, duration: Array) -> Mask:
        """Tell whether this time is among the pulses after the mean that have not settled."""
        skipped = self.skipped(duration)
        last_pulse_starts = (2 * FOLLOWED + skipped - 1) * self.period
        return (skipped > 0) & (time > self._mean_ends(duration)) & (time < last_pulse_starts)

    def steps(self, duration: Array) -> Steps:
        """List the first pulses, the mean of those that are skipped, and the last pulses."""
        mean = self.power * self.on / self.period
        steps = [
            *self._pulses(first=0, count=FOLLOWED),
            (self._mean_starts, mean),
            (self._mean_ends(duration), np.zeros(1)),
            *self._pulses(first=FOLLOWED + self.skipped(duration), count=FOLLOWED + 1),
        ]
        times, powers = zip(*steps, strict=True)
        # Rounding must not put the end of a pulse after the start of the next.
        return Steps(np.maximum.accumulate(stacked(times)), stacked(powers))

    def _pulses(self, *, first: Array | int, count: int) -> list[tuple[Array, Array]]:
        steps = []
        for number in range(count):
            start = (first + number) * self.period
            steps.append((start, self.power))
            steps.append((start + self.on, np.zeros(1)))
        return steps

    @property
    def _mean_starts(self) -> Array:
        """Midway in the pause after the last of the first pulses."""
        return (FOLLOWED - 0.5) * self.period + self.on / 2

    def _mean_ends(self, duration: Array) -> Array:
        return self._mean_starts + self.skipped(duration) * self.period


Schedule = Profile | Pulses
