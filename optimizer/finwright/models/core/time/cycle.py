"""One period of pulses, which tells how the pulses that are skipped differ from their mean."""

from collections.abc import Mapping

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.schedules import FOLLOWED, Pulses
from finwright.models.core.terms import total
from finwright.models.core.time.dynamics import Dynamics
from finwright.models.core.time.stepping import Step


class Cycle:
    """Collects the steps of the last whole period before the mean power takes over."""

    def __init__(self, dynamics: Dynamics, pulses: Mapping[str, Pulses], period: Array) -> None:
        self._dynamics = dynamics
        self._pulses = pulses
        self._period = period
        self._start = (FOLLOWED - 2) * period
        self._steps: list[Step] = []

    def covers(self, time: Array) -> Mask:
        return (time > self._start) & (time < self._start + self._period)

    def add(self, step: Step, is_within: Mask) -> None:
        length = step.length * is_within
        if length.any():
            self._steps.append(step._replace(length=length))

    def mean_power(self, node: str) -> Array:
        """Return the constant power that makes as much heat as a node's pulses did.

        It differs from their mean where heat follows temperature, because a junction is hotter
        during its pulses than on average.
        """
        dynamics = self._dynamics
        flow = len(dynamics.heat_names) + list(dynamics.network.powers).index(node)
        heat = self._mean([step.flows[flow] for step in self._steps])
        return heat / dynamics.power_factor(node, self._mean_rises()[dynamics.row[node]])

    def ripple_per_watt(self) -> Array:
        """Return how far each node's peak is above its mean, for each watt of the pulses."""
        # The warm-up goes on during the period, and is no part of the ripple.
        warming = total([(step.after - step.before) * (step.length > 0) for step in self._steps])
        trend = warming / self._period
        middle = self._start + self._period / 2
        highest = np.array([-np.inf])
        for step in self._steps:
            levelled = step.after - trend * (step.start + step.length - middle)
            highest = np.where(step.length > 0, np.maximum(highest, levelled), highest)
        mean = self._mean_rises()
        return np.maximum(highest - mean, 0) / (self._pulse_heat(mean) + 1e-300)

    def at_peaks(self, step: Step, ripple_per_watt: Array) -> Step:
        """Raise a step at the mean power to the peaks that the pulses would give."""
        return step._replace(
            before=step.before + ripple_per_watt * self._pulse_heat(step.before),
            after=step.after + ripple_per_watt * self._pulse_heat(step.after),
        )

    def _pulse_heat(self, rises: Array) -> Array:
        """Return the heat of all pulses while they are on, at these rises."""
        dynamics = self._dynamics
        return total(
            [
                train.power * dynamics.power_factor(node, rises[dynamics.row[node]])
                for node, train in self._pulses.items()
            ]
        )

    def _mean_rises(self) -> Array:
        """Simpson's rule is exact for the parabola of a step."""
        return self._mean([(s.before + 4 * s.at(0.5) + s.after) / 6 for s in self._steps])

    def _mean(self, by_step: list[Array]) -> Array:
        lengths = [step.length for step in self._steps]
        summed = total([length * value for length, value in zip(lengths, by_step, strict=True)])
        return summed / (total(lengths) + 1e-300)
