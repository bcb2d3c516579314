"""The record of a search: every point scored, how the points rank, and what came of it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from finwright.arrays import Array, Mask
from finwright.search import pareto
from finwright.search.pareto import Rows
from finwright.search.problem import Points, Problem, Scores

# Told the fraction done, from 0 to 1, after each batch.
Progress = Callable[[float], None]

FRONT_SIZE = 200
_ARCHIVE = 500  # with three objectives or more, sorting out a front costs the square of its size
_INFEASIBLE = 1000.0  # above the arcsinh of any float


@dataclass(frozen=True)
class Outcome:
    """Every point scored, in order, as columns by name; the other fields are rows of those."""

    points: Points
    objectives: dict[str, Array]
    violations: dict[str, Array]
    feasible: Mask
    # The optimum, or the front's knee, or else the point nearest to feasible.
    # None if no point could be evaluated.
    best: int | None
    # By rising first objective. Empty with one objective, or with nothing feasible.
    front: Rows
    interrupted: bool
    stale: int = 0  # stored trials that score differently now; the columns hold today's scores

    @property
    def found(self) -> bool:
        """Whether the best point is feasible."""
        return self.best is not None and bool(self.feasible[self.best])

    def point(self, row: int) -> dict[str, Any]:
        """One row's variables as plain Python values."""
        return {name: values[[row]].tolist()[0] for name, values in self.points.items()}


class History:
    """Scores each distinct point once, up to `budget` points, and keeps them all."""

    def __init__(self, problem: Problem, budget: int | None = None) -> None:
        self.problem = problem
        self.budget = budget
        self.objective_names: list[str] = []
        self.violation_names: list[str] = []
        # Codes, then objectives, then violations, then their sum. It grows by doubling.
        self._table = np.empty((0, len(problem.variables) + 1))
        self._width = len(problem.variables)
        self._rows: dict[bytes, int] = {}
        self._size = 0
        self._front: Rows = np.empty(0, np.intp)
        self._front_seen = 0

    def __len__(self) -> int:
        return self._size

    @property
    def spent(self) -> bool:
        return self.budget is not None and len(self) >= self.budget

    @property
    def codes(self) -> Array:
        return self._table[: len(self), : self._width]

    @property
    def objectives(self) -> Array:
        return self._table[: len(self), self._width : self._width + len(self.objective_names)]

    @property
    def violations(self) -> Array:
        return self._table[: len(self), self._width + len(self.objective_names) : -1]

    @property
    def shortfall(self) -> Array:
        """The sum of each point's violations: 0 if feasible, inf if it cannot be evaluated."""
        return self._table[: len(self), -1]

    def score(self, codes: Array) -> Rows:
        """The rows of these points, scoring the new ones in one call. Past the budget, -1."""
        codes = self.problem.snap(codes)
        keys = _keys(codes)
        new = list(self._unseen(keys).values())
        if self.budget is not None:
            new = new[: max(self.budget - len(self), 0)]
        if new:
            self._record(codes[new], self.problem.score(self.problem.decode(codes[new])))
        return np.array([self._rows.get(key, -1) for key in keys], np.intp)

    def _record(self, codes: Array, scores: Scores) -> None:
        if not len(self):
            self.objective_names = list(scores.objectives)
            self.violation_names = list(scores.violations)
            self._table = np.empty(
                (0, self._width + len(scores.objectives) + len(scores.violations) + 1)
            )
        columns = [scores.objectives[name] for name in self.objective_names]
        columns += [scores.violations[name] for name in self.violation_names]
        values = np.column_stack([np.broadcast_to(column, len(codes)) for column in columns])
        objectives, violations = np.hsplit(values.astype(float), [len(self.objective_names)])
        shortfall = np.maximum(violations, 0).sum(axis=1)
        shortfall[np.isnan(shortfall) | ~np.isfinite(objectives).all(axis=1)] = np.inf
        start, end = len(self), len(self) + len(codes)
        if end > len(self._table):
            self._table = np.pad(self._table, ((0, end), (0, 0)))
        self._table[start:end] = np.column_stack([codes, objectives, violations, shortfall])
        self._rows.update(zip(_keys(codes), range(start, end), strict=True))
        self._size = end  # last, so that Ctrl-C leaves whole rows only

    def merit(self, objective: int = 0, rows: Rows | slice = slice(None)) -> Array:
        """One number that ranks points, lowest first, and is never NaN.

        The feasible come first, by objective; then the others, by shortfall. No penalty weight has
        to be tuned, and no infeasible point can win.
        """
        shortfall = self.shortfall[rows]
        value = np.arcsinh(self.objectives[rows, objective])
        return np.where(shortfall == 0, value, _INFEASIBLE + np.log1p(shortfall))

    def front(self, size: int = FRONT_SIZE) -> Rows:
        """At most `size` evenly spread feasible rows that no other row beats in every objective."""
        fresh = self._front_seen + np.flatnonzero(self.shortfall[self._front_seen :] == 0)
        rows = np.r_[self._front, fresh]
        rows = rows[pareto.non_dominated(self.objectives[rows])]
        if len(self.objective_names) > 2 and len(rows) > 2 * _ARCHIVE:
            rows = rows[pareto.thin(self.objectives[rows], _ARCHIVE)]
        self._front, self._front_seen = rows, len(self)
        return rows[pareto.thin(self.objectives[rows], size)]

    def _final_front(self) -> Rows:
        """The front, less any row that one dropped from the archive beats."""
        rows = self.front()
        rivals = self.objectives[self.shortfall == 0].T.copy()
        beaten = [
            ((rivals <= point).all(axis=0) & (rivals < point).any(axis=0)).any()
            for point in self.objectives[rows, :, None]
        ]
        return rows[~np.array(beaten, bool)]

    def outcome(self, interrupted: bool) -> Outcome:
        best = None
        front: Rows = np.empty(0, np.intp)
        if len(self.objective_names) > 1 and len(front := self._final_front()):
            best = int(front[pareto.knee(self.objectives[front])])
        elif np.isfinite(self.shortfall).any():
            best = int(np.lexsort([self.objectives[:, 0], self.shortfall])[0])
        return Outcome(
            points=self.problem.decode(self.codes),
            objectives=dict(zip(self.objective_names, self.objectives.T, strict=True)),
            violations=dict(zip(self.violation_names, self.violations.T, strict=True)),
            feasible=self.shortfall == 0,
            best=best,
            front=front,
            interrupted=interrupted,
        )

    def unseen(self, codes: Array) -> Array:
        """The distinct points among these that have not been scored, in order."""
        return codes[list(self._unseen(_keys(codes)).values())]

    def _unseen(self, keys: list[bytes]) -> dict[bytes, int]:
        return {key: i for i, key in enumerate(keys) if key not in self._rows}


def _keys(codes: Array) -> list[bytes]:
    return np.ascontiguousarray(codes).view(f"V{codes.shape[1] * 8}").ravel().tolist()
