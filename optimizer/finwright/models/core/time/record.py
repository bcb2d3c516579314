"""What is kept of the steps: highest temperatures, sums of heat, times to a limit, a history."""

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.terms import total
from finwright.models.core.time.stepping import Step

_POINTS = 1500  # about this many in a history, unless it has more steps
_MOST_IN_STEP = 12
_SHARES = np.linspace(0, 1, 17)


class Record:
    """`limits` are rises, by row of the state."""

    def __init__(self, limits: dict[int, Array], *, keep_history: bool) -> None:
        self._limits = limits
        self.highest: Array = np.array([-np.inf])
        self.heat: Array = np.zeros(1)
        self.crossed = {row: np.array([np.nan]) for row in limits}
        self._steps: list[Step] | None = [] if keep_history else None

    def add(self, step: Step, counted: Mask, shown: Mask, for_peak: Mask) -> None:
        """Each mask narrows the one before it."""
        self.heat = self.heat + counted * step.length * step.flows
        if not (shown := counted & shown & (step.length > 0)).any():
            return
        highest = step.highest()
        self.highest = np.where(shown & for_peak, np.maximum(self.highest, highest), self.highest)
        for row, limit in self._limits.items():
            if (new := shown & (highest[row] >= limit) & np.isnan(self.crossed[row])).any():
                time = step.start + step.length * _crossing(step, row, limit)
                self.crossed[row] = np.where(new, time, self.crossed[row])
        if self._steps is not None:
            self._steps.append(step)

    def history(self) -> tuple[Array, Array]:
        """Of one design: rising times, and the rises at them, a row for each node."""
        assert self._steps
        count = int(np.clip(_POINTS // len(self._steps), 1, _MOST_IN_STEP))
        # The first point shows a jump of power, if there was one.
        shares = np.r_[1e-6, np.arange(1, count + 1) / count]
        times = np.concatenate([step.start + step.length * shares for step in self._steps])
        rises = np.concatenate([step.at(shares) for step in self._steps], axis=1)
        is_new = np.r_[True, np.diff(np.maximum.accumulate(times)) > 0]
        is_new[count + 1 :: count + 1] &= (abs(np.diff(rises)).max(axis=0) > 1e-3)[
            count :: count + 1
        ]
        return times[is_new], np.minimum(rises[:, is_new], self.highest)


def _crossing(step: Step, row: int, limit: Array) -> Array:
    """The share of the step at which a node first reaches its limit."""
    own = step._replace(before=step.before[row], after=step.after[row], change=step.change[row])
    excess = np.maximum.accumulate(own.at(_SHARES[:, None]) - limit)
    return np.clip(-excess[:-1] / (np.diff(excess, axis=0) + 1e-300), 0, 1).mean(axis=0)


class Cycle:
    """One period of pulses, which tells how the pulses that are skipped differ from their mean."""

    def __init__(self) -> None:
        self._steps: list[Step] = []

    def add(self, step: Step, within: Mask) -> None:
        if (length := step.length * within).any():
            self._steps.append(step._replace(length=length))

    def means(self) -> tuple[Array, Array]:
        """Of the rises and of the flows."""
        whole = total([step.length for step in self._steps]) + 1e-300
        rises = total([s.length * (s.before + 4 * s.at(0.5) + s.after) / 6 for s in self._steps])
        return rises / whole, total([step.length * step.flows for step in self._steps]) / whole

    def ripple(self, start: Array, period: Array) -> Array:
        """How far each node's peak is above its mean, without the trend of the warm-up."""
        trend = sum((s.after - s.before) * (s.length > 0) for s in self._steps) / period
        highest = np.array([-np.inf])
        for step in self._steps:
            late = step.start + step.length - start - period / 2
            highest = np.where(
                step.length > 0, np.maximum(highest, step.after - trend * late), highest
            )
        return np.maximum(highest - self.means()[0], 0)
