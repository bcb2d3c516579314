"""Steps through a time of constant power, each as long as its error allows.

The method is Alexander's (1977): three implicit stages, third order and L-stable. A second-order
result from the same stages estimates the error. Each design has its own step.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.time.dynamics import Dynamics

_GAMMA = 0.435866521508459
_WEIGHTS = np.array(
    [4 * _GAMMA - 1.5 * _GAMMA**2 - 0.25, 1.5 * _GAMMA**2 - 5 * _GAMMA + 1.25, _GAMMA]
)
_EARLIER = ((), ((1 - _GAMMA) / 2,), _WEIGHTS[:2])  # each stage's weights of those before it
_ERROR_WEIGHTS = _WEIGHTS - np.array([_GAMMA, 1 - 2 * _GAMMA, 0]) / (1 - _GAMMA)

_TOLERANCE = 1.5e-3  # of a node's rise in one step, by the second-order estimate
_FLOOR = 0.02  # of the largest rise; smaller rises need no more accuracy than that
_ITERATION = 2.0  # tolerances; a conductance changes several times less than its temperatures
_INSTANT = 1e-9  # of a span: in it, nodes without a capacity follow a change of power
_SHORTEST = 1e-18  # of a span; a design that needs shorter steps has failed
_UNSOLVED = 1e3  # the error of a step that has no solution
_MOST_STEPS = 600  # in one span
_MOST_RISE = 1e5  # K; beyond it, a design has run away


class Step(NamedTuple):
    """Temperatures within one step, as a parabola. `length` is 0 for designs that did not move."""

    start: Array
    length: Array
    before: Array
    after: Array
    change: Array  # the slope at the end, times the length
    flows: Array  # the means

    def at(self, share: Array | float) -> Array:
        """Return the rises after this share of the step."""
        rest = 1 - share
        return self.after - rest * (self.change + rest * (self.after - self.before - self.change))

    def highest(self) -> Array:
        """Return each node's highest rise, which is at an end or at the top of its parabola."""
        curvature = self.before - self.after + self.change
        top = np.where(curvature < 0, np.clip(1 - self.change / (2 * curvature), 0, 1), 0)
        return np.maximum(np.maximum(self.before, self.after), self.at(top))


class _Attempt(NamedTuple):
    """The end of a step that may yet be rejected. `error` is in tolerances, so up to 1 is good."""

    state: Array
    slope: Array
    flows: Array
    error: Array


class Stepper:
    """Takes a batch through time, from the ambient. A design that has `failed` stands still."""

    def __init__(self, dynamics: Dynamics, designs: int) -> None:
        self._dynamics = dynamics
        self.state = np.zeros((dynamics.rows, designs))
        self.failed: Mask = np.zeros(designs, bool)
        self._largest_rise = np.zeros(designs)
        self._first_length = np.full(designs, np.inf)  # what suited the last change of power

    def through(self, start: Array, span: Array, powers: Mapping[str, Array]) -> Iterator[Step]:
        """Advance each design by its span, at constant powers, and give each step on the way."""
        span = np.where(self.failed, 0, span)
        self._follow_change_of_power(span, powers)
        temperatures = slice(self._dynamics.temperature_rows)
        left = np.where(self.failed, 0, span)
        length = np.minimum(self._first_length, span / 4)
        slope = np.zeros_like(self.state)
        is_first = span > 0
        for _ in range(_MOST_STEPS):
            is_active = left > 0
            if not is_active.any():
                return
            length = np.where(length > 0.9 * left, left, length)  # so that no sliver is left
            length = np.where(is_active, length, 1)  # any length will do that is not zero
            attempt = self._attempt(length, slope, powers)
            highest_rise = abs(attempt.state[temperatures]).max(axis=0)
            # Even a step that is rejected shows how large the rises will be.
            is_telling = is_active & (attempt.error < _UNSOLVED) & (highest_rise < _MOST_RISE)
            self._largest_rise = np.maximum(
                self._largest_rise, np.where(is_telling, highest_rise, 0)
            )

            is_accepted = is_active & (attempt.error <= 1)
            before = self.state
            self.state = np.where(is_accepted, attempt.state, before)
            slope = np.where(is_accepted, attempt.slope, slope)
            taken = np.where(is_accepted, length, 0.0)
            yield Step(
                start=start + span - left,
                length=taken,
                before=before[temperatures],
                after=self.state[temperatures],
                change=slope[temperatures] * taken,
                flows=np.where(is_accepted, attempt.flows, 0),
            )

            left = left - taken
            length = length * _growth(attempt.error)
            self._first_length = np.where(is_first & is_accepted, length, self._first_length)
            is_first = is_first & ~is_accepted
            has_run_away = is_accepted & (highest_rise > _MOST_RISE)
            is_stuck = (left > 0) & (length < _SHORTEST * span)
            self.failed = self.failed | has_run_away | is_stuck
            left = np.where(self.failed, 0, left)
        self.failed = self.failed | (left > 0)

    def _follow_change_of_power(self, span: Array, powers: Mapping[str, Array]) -> None:
        """Let the nodes without a capacity jump to the new powers, in a step of next to no time."""
        is_idle = span <= 0
        instant = np.where(is_idle, 1, _INSTANT * span)
        tolerance = _ITERATION * self._tolerance(self.state)
        jump = self._dynamics.step(self.state, instant, powers, self.state, tolerance)
        self.failed = self.failed | (~is_idle & ~jump.converged)
        self.state = np.where(is_idle | self.failed, self.state, jump.state)

    def _attempt(self, length: Array, slope: Array, powers: Mapping[str, Array]) -> _Attempt:
        """Take one step in three stages. `slope`, that at its start, only guides the guess."""
        stage_length = _GAMMA * length
        slopes: list[Array] = []
        flows = []
        converged = np.ones(1, bool)
        for weights in _EARLIER:
            before = self.state + length * _weighted_sum(weights, slopes)
            guess = before + stage_length * slope
            tolerance = _ITERATION * self._tolerance(guess)
            stage = self._dynamics.step(before, stage_length, powers, guess, tolerance)
            slope = (stage.state - before) / stage_length
            slopes.append(slope)
            flows.append(stage.flows)
            converged = converged & stage.converged

        of_nodes = [each[: len(self._dynamics.nodes)] for each in slopes]
        miss = length * _weighted_sum(_ERROR_WEIGHTS, of_nodes)
        error = (abs(miss) / self._tolerance(stage.state)).max(axis=0)
        is_solved = converged & np.isfinite(error)
        error = np.where(is_solved, np.minimum(error, _UNSOLVED / 2), _UNSOLVED)
        return _Attempt(stage.state, slope, np.tensordot(_WEIGHTS, flows, 1), error)

    def _tolerance(self, state: Array) -> Array:
        """Return the error that each node may have in one step [K]."""
        rises = abs(state[: len(self._dynamics.nodes)])
        largest = np.maximum(self._largest_rise, rises.max(axis=0))
        return _TOLERANCE * (rises + _FLOOR * largest) + 1e-9


def _weighted_sum(weights: Iterable[float], slopes: Iterable[Array]) -> Array | float:
    return sum(weight * slope for weight, slope in zip(weights, slopes, strict=True))


def _growth(error: Array) -> Array:
    """Return the next step's length over this one's.

    A large error comes from a fast part, and falls only once the step is as short as that.
    """
    return np.where(error > 10, 0.1, np.minimum(0.9 / np.cbrt(error + 1e-9), 5))
