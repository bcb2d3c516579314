"""What a search is given: variables, and one function that scores a batch of points.

The engines move *codes*, one float a variable: a continuous value itself, or the index of a step
or of a choice. Only the scoring function sees values.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from finwright.arrays import Array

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
    """`low`, `low + step`, ... as far as `high`. The values are integers if those two are."""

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
        mixed = len({isinstance(choice, str) for choice in self.choices}) > 1
        return np.array(self.choices, dtype=object if mixed else None)[codes.astype(np.int64)]

    def encode(self, value: str | float) -> float:
        return self.choices.index(value)


Variable = Continuous | Stepped | Category


@dataclass(frozen=True)
class Scores:
    """By name, one value a point (or one for all). Every batch gives the same names.

    Objectives are minimized. A point is feasible where every violation is <= 0; scale each so that
    1 is a gross miss, because their sum ranks the infeasible. NaN or inf anywhere marks a point
    that cannot be evaluated.
    """

    objectives: Mapping[str, ArrayLike]
    violations: Mapping[str, ArrayLike] = field(default_factory=dict)


@dataclass(frozen=True)
class Problem:
    """`score` gets a batch at a time: never an empty one, and never a point it has seen."""

    variables: Sequence[Variable]
    score: Callable[[Points], Scores]

    @property
    def bounds(self) -> tuple[Array, Array]:
        """The lowest and the highest code of each variable."""
        low, high = np.array([variable.codes for variable in self.variables], float).T
        return low, high

    @property
    def discrete(self) -> NDArray[np.bool_]:
        return np.array([not isinstance(variable, Continuous) for variable in self.variables])

    @property
    def size(self) -> float:
        """How many distinct points there are: inf if any variable is continuous."""
        low, high = self.bounds
        return math.prod(np.where(self.discrete | (low == high), high - low + 1, np.inf).tolist())

    def decode(self, codes: Array) -> Points:
        return {v.name: v.decode(codes[:, i].copy()) for i, v in enumerate(self.variables)}

    def encode(self, points: Iterable[Mapping[str, Any]]) -> Array:
        """The codes of single points, each a mapping from name to value."""
        return np.array(
            [[v.encode(point[v.name]) for v in self.variables] for point in points], float
        )

    def snap(self, codes: Array) -> Array:
        """The nearest codes that are within bounds and on their steps."""
        snapped = np.clip(np.where(self.discrete, np.round(codes), codes), *self.bounds)
        return snapped + 0.0  # -0.0 and 0.0 must be the same bytes

    def scatter(self, count: int, rng: np.random.Generator) -> Array:
        """A Latin hypercube over all the variables."""
        low, high = self.bounds
        strata = rng.permuted(np.tile(np.arange(count)[:, None], len(low)), axis=0)
        unit = (strata + rng.random(strata.shape)) / count
        return self.snap(low - 0.5 * self.discrete + unit * (high - low + self.discrete))


def _check_range(name: str, low: float, high: float) -> None:
    if not -math.inf < low <= high < math.inf:
        raise ValueError(f"{name}: {low} to {high} is not a finite, rising range")
