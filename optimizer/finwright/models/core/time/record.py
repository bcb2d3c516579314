"""What is kept of the steps: highest temperatures, sums of heat, times to a limit, a history."""

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.time.stepping import Step

_HISTORY_POINTS = 1500  # about this many, unless there are more steps
_MOST_IN_STEP = 12  # points of a history
_LEAST_JUMP = 1e-3  # K; a smaller one gets no point of its own in a history
_SHARES = np.linspace(0, 1, 17)  # of a step, where the crossing of a limit is looked for


class Record:
    """Sums up the steps as they come.

    `limits` are rises, by row of the state, and `crossed` has the time at which each was reached.
    `highest` has the highest rise of each row, and `heat` the sum of each flow [J].
    """

    def __init__(self, limits: dict[int, Array], *, keep_history: bool) -> None:
        self._limits = limits
        self.highest: Array = np.array([-np.inf])
        self.heat: Array = np.zeros(1)
        self.crossed = {row: np.array([np.nan]) for row in limits}
        self._keeps_history = keep_history
        self._steps: list[Step] = []

    def add(self, step: Step, *, for_heat: Mask, for_limits: Mask, for_peak: Mask) -> None:
        """Add a step. The masks say for which designs it counts; each narrows the one before.

        A step that counts for the limits also goes into the history.
        """
        self.heat = self.heat + for_heat * step.length * step.flows
        for_limits = for_heat & for_limits & (step.length > 0)
        if not for_limits.any():
            return
        highest = step.highest()
        higher = np.maximum(self.highest, highest)
        self.highest = np.where(for_limits & for_peak, higher, self.highest)
        for row, limit in self._limits.items():
            is_new = for_limits & (highest[row] >= limit) & np.isnan(self.crossed[row])
            if is_new.any():
                time = step.start + step.length * _share_below(step, row, limit)
                self.crossed[row] = np.where(is_new, time, self.crossed[row])
        if self._keeps_history:
            self._steps.append(step)

    def history(self) -> tuple[Array, Array]:
        """Return rising times of a single design, and its rises then, with a row for each node."""
        count = int(np.clip(_HISTORY_POINTS // len(self._steps), 1, _MOST_IN_STEP))
        # One more point, just after a step's start, shows a jump of power if there was one.
        shares = np.r_[1e-6, np.arange(1, count + 1) / count]
        times = np.concatenate([step.start + step.length * shares for step in self._steps])
        rises = np.concatenate([step.at(shares) for step in self._steps], axis=1)

        is_later = np.r_[True, np.diff(np.maximum.accumulate(times)) > 0]
        is_start = np.arange(len(times)) % len(shares) == 0
        has_jumped = np.r_[True, abs(np.diff(rises)).max(axis=0) > _LEAST_JUMP]
        kept = is_later & (has_jumped | ~is_start)
        return times[kept], np.minimum(rises[:, kept], self.highest)


def _share_below(step: Step, row: int, limit: Array) -> Array:
    """Return the share of a step that passes before a node first reaches its limit."""
    own = step._replace(before=step.before[row], after=step.after[row], change=step.change[row])
    excess = np.maximum.accumulate(own.at(_SHARES[:, None]) - limit)
    # Each piece between two shares is below the limit wholly, in part, or not at all.
    below_in_piece = np.clip(-excess[:-1] / (np.diff(excess, axis=0) + 1e-300), 0, 1)
    return below_in_piece.mean(axis=0)
