"""Steps through a time of constant power, each as long as its error allows.

The method is Alexander's (1977): three implicit stages, third order and L-stable. A second-order
result from the same stages estimates the error. Each design has its own step.
"""

from collections.abc import Iterator, Mapping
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
_UNSOLVED = 1e3  # the error of a step that has no solution
_MOST_STEPS, _MOST_RISE = 600, 1e5


class Step(NamedTuple):
    """Temperatures within one step, as a parabola. `length` is 0 for designs that did not move."""

    start: Array
    length: Array
    before: Array
    after: Array
    change: Array  # the slope at the end, times the length
    flows: Array  # the means

    def at(self, share: Array | float) -> Array:
        rest = 1 - share
        return self.after - rest * (self.change + rest * (self.after - self.before - self.change))

    def highest(self) -> Array:
        bend = self.before - self.after + self.change
        summit = np.where(bend < 0, np.clip(1 - self.change / (2 * bend), 0, 1), 0)
        return np.maximum(np.maximum(self.before, self.after), self.at(summit))


class Stepper:
    """It starts with every node at the ambient. A design that has `failed` stands still."""

    def __init__(self, dynamics: Dynamics, size: int) -> None:
        self._dynamics = dynamics
        self.state = np.zeros((dynamics.rows, size))
        self.failed: Mask = np.zeros(size, bool)
        self._largest, self._opening = np.zeros(size), np.full(size, np.inf)

    def through(self, start: Array, span: Array, powers: Mapping[str, Array]) -> Iterator[Step]:
        span = np.where(self.failed, 0, span)
        shown, idle, state = self._dynamics.shown, span <= 0, self.state
        instant = np.where(idle, 1, _INSTANT * span)
        jump = self._dynamics.step(
            state, instant, powers, state, _ITERATION * self._tolerance(state)
        )
        self.failed = self.failed | (~idle & ~jump.converged)
        self.state = np.where(idle | self.failed, state, jump.state)
        left, slope = np.where(self.failed, 0, span), np.zeros_like(state)
        length, is_first = np.minimum(self._opening, span / 4), ~idle
        for _ in range(_MOST_STEPS):
            if not (active := left > 0).any():
                return
            length = np.where(active, np.where(length > 0.9 * left, left, length), 1)
            after, new_slope, flows, error = self._attempt(length, slope, powers)
            # Even a step that fails shows how large the rises will be.
            seen = abs(after[:shown]).max(axis=0)
            self._largest = np.where(
                active & (error < _UNSOLVED) & (seen < _MOST_RISE),
                np.maximum(self._largest, seen),
                self._largest,
            )
            accepted, before = active & (error <= 1), self.state
            self.state, slope = (
                np.where(accepted, after, before),
                np.where(accepted, new_slope, slope),
            )
            taken, flows = np.where(accepted, length, 0.0), np.where(accepted, flows, 0)
            yield Step(
                start + span - left,
                taken,
                before[:shown],
                self.state[:shown],
                slope[:shown] * taken,
                flows,
            )
            left, length = left - taken, length * _growth(error)
            self._opening = np.where(is_first & accepted, length, self._opening)
            is_first = is_first & ~accepted
            is_stuck = (left > 0) & (length < 1e-18 * span)
            self.failed = self.failed | (accepted & (seen > _MOST_RISE)) | is_stuck
            left = np.where(self.failed, 0, left)
        self.failed = self.failed | (left > 0)

    def _attempt(
        self, length: Array, slope: Array, powers: Mapping[str, Array]
    ) -> tuple[Array, Array, Array, Array]:
        """The state after one step, its slope, the mean flows, and the error over the tolerance."""
        implicit, slopes, flows, converged = _GAMMA * length, list[Array](), [], np.ones(1, bool)
        for weights in _EARLIER:
            before = self.state + length * sum(map(np.multiply, weights, slopes))
            guess = before + implicit * slope
            stage = self._dynamics.step(
                before, implicit, powers, guess, _ITERATION * self._tolerance(guess)
            )
            slope = (stage.state - before) / implicit
            slopes.append(slope)
            flows.append(stage.flows)
            converged = converged & stage.converged
        count = len(self._dynamics.nodes)
        miss = length * sum(
            w * slope[:count] for w, slope in zip(_ERROR_WEIGHTS, slopes, strict=True)
        )
        error = (abs(miss) / self._tolerance(stage.state)).max(axis=0)
        error = np.where(
            converged & np.isfinite(error), np.minimum(error, _UNSOLVED / 2), _UNSOLVED
        )
        return stage.state, slope, np.tensordot(_WEIGHTS, flows, 1), error

    def _tolerance(self, state: Array) -> Array:
        rises = abs(state[: len(self._dynamics.nodes)])
        return _TOLERANCE * (rises + _FLOOR * np.maximum(self._largest, rises.max(axis=0))) + 1e-9


def _growth(error: Array) -> Array:
    """A large error comes from a fast part, and falls only once the step is as short as that."""
    return np.where(error > 10, 0.1, np.minimum(0.9 / np.cbrt(error + 1e-9), 5))
