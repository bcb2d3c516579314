"""What a search is given: variables, and one function that scores a batch of points.

The engines work on *codes*, with one float for each variable. A code is a continuous value itself,
or the index of a step or of a choice. Only the scoring function sees the values.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from finwright.arrays import Array, Mask

Points = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class Continuous:
    """Any value from `low` to `high`."""

    name: str
    low: float
    high: float

    def __post_init__(self) -> None:
        _check_range(self.name, self.low, self.high)

    @property
    def codes(self) -> tuple[float, float]:
        return self.low, self.high

    def decode(self, codes: Array) -> NDArray[Any]:
        return codes

    def encode(self, value: float) -> float:
        return value


@dataclass(frozen=True)
class Stepped:
    """The values `low`, `low + step`, ... as far as `high`.

    They are integers if `low` and `step` are.
    """

    name: str
    low: float
    high: float
    step: float = 1

    def __post_init__(self) -> None:
        _check_range(self.name, self.low, self.high)
        if not 0 < self.step < math.inf:
            raise ValueError(f"{self.name}: the step must be positive, not {self.step}")

    @property
    def codes(self) -> tuple[float, float]:
        return 0, math.floor((self.high - self.low) / self.step + 1e-9)

    def decode(self, codes: Array) -> NDArray[Any]:
        # Rounded, so that three steps of 0.1 are the 0.3 that a file would hold.
        return np.round(self.low + codes.astype(np.int64) * self.step, 10)

    def encode(self, value: float) -> float:
        return (value - self.low) / self.step


@dataclass(frozen=True)
class Category:
    """One of `choices`: names, or numbers from a list."""

    name: str
    choices: Sequence[str | float]

    def __post_init__(self) -> None:
        if len(self.choices) == 0:
            raise ValueError(f"{self.name}: there is nothing to choose from")

    @property
    def codes(self) -> tuple[float, float]:
        return 0, len(self.choices) - 1

    def decode(self, codes: Array) -> NDArray[Any]:
        is_name = [isinstance(choice, str) for choice in self.choices]
        is_mixed = any(is_name) and not all(is_name)  # NumPy would turn the numbers into text
        choices = np.array(self.choices, dtype=object if is_mixed else None)
        return choices[codes.astype(np.int64)]

    def encode(self, value: str | float) -> float:
        return self.choices.index(value)


Variable = Continuous | Stepped | Category


@dataclass(frozen=True)
class Scores:
    """The scores of a batch by name, with one value for each point or one for all of them.

    Every batch must give the same names.

    Objectives are minimized. A point is feasible where every violation is <= 0; scale each so that
    1 is a gross miss, because their sum ranks the infeasible. NaN or inf anywhere marks a point
    that cannot be evaluated.
    """

    objectives: Mapping[str, ArrayLike]
    violations: Mapping[str, ArrayLike] = field(default_factory=dict)


@dataclass(frozen=True)
class Problem:
    """The variables of a search, and the function that scores their values.

    `score` gets a batch at a time. It never gets an empty one, or a point that it has seen.
    """

    variables: Sequence[Variable]
    score: Callable[[Points], Scores]

    @property
    def bounds(self) -> tuple[Array, Array]:
        """The lowest and the highest code of each variable."""
        low, high = np.array([variable.codes for variable in self.variables], float).T
        return low, high

    @property
    def is_discrete(self) -> Mask:
        return np.array([not isinstance(variable, Continuous) for variable in self.variables])

    @property
    def is_category(self) -> Mask:
        return np.array([isinstance(variable, Category) for variable in self.variables])

    @property
    def size(self) -> float:
        """The number of distinct points. It is inf if any continuous variable has a range."""
        low, high = self.bounds
        is_countable = self.is_discrete | (low == high)
        return math.prod(np.where(is_countable, high - low + 1, np.inf).tolist())

    def decode(self, codes: Array) -> Points:
        points = {}
        for column, variable in enumerate(self.variables):
            points[variable.name] = variable.decode(codes[:, column].copy())
        return points

    def encode(self, points: Iterable[Mapping[str, Any]]) -> Array:
        """Return the codes of single points, each of which is a mapping from name to value."""
        codes = []
        for point in points:
            codes.append([variable.encode(point[variable.name]) for variable in self.variables])
        return np.array(codes, float)

    def snap(self, codes: Array) -> Array:
        """Return the nearest codes that are within the bounds and on their steps."""
        on_steps = np.where(self.is_discrete, np.round(codes), codes)
        return np.clip(on_steps, *self.bounds) + 0.0  # -0.0 and 0.0 must be the same bytes

    def whole_grid(self) -> Array:
        """Return the codes of every point. The problem must have a finite `size`."""
        low, high = self.bounds
        counts = [int(count) for count in high - low + 1]
        return low + np.indices(counts).reshape(len(counts), -1).T

    def scatter(self, count: int, rng: np.random.Generator) -> Array:
        """Draw the codes of a Latin hypercube over all the variables."""
        low, high = self.bounds
        in_order = np.tile(np.arange(count)[:, None], len(self.variables))
        strata = rng.permuted(in_order, axis=0)
        fractions = (strata + rng.random(strata.shape)) / count
        # With half a step more at each end, the end values are as likely as the others.
        padding = np.where(self.is_discrete, 0.5, 0.0)
        return self.snap(low - padding + fractions * (high - low + 2 * padding))


def _check_range(name: str, low: float, high: float) -> None:
    if not -math.inf < low <= high < math.inf:
        raise ValueError(f"{name}: {low} to {high} is not a finite, rising range")
