"""The record of a search: every point scored, how the points rank, and what came of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from finwright.arrays import Array, Mask
from finwright.search import pareto
from finwright.search.pareto import Rows
from finwright.search.problem import Points, Problem, Scores

# A function that is called after each batch with the fraction done, from 0 to 1.
Progress = Callable[[float], None]

FRONT_SIZE = 200
# With three objectives or more, sorting out a front costs the square of its size.
_ARCHIVE_SIZE = 500
_INFEASIBLE_MERIT = 1000.0  # above the arcsinh of any float


def ignore_progress(fraction: float) -> None:
    """Take the place of a `Progress` where nobody watches."""


@dataclass(frozen=True)
class Outcome:
    """What a search found.

    `points`, `objectives` and `violations` are columns by name, with a row for every point in the
    order of scoring. `best` and `front` are row numbers.
    """

    points: Points
    objectives: dict[str, Array]
    violations: dict[str, Array]
    feasible: Mask
    # The optimum, or the front's knee, or else the point nearest to feasible.
    # None if no point could be evaluated.
    best: int | None
    # Sorted by the first objective. It is empty with one objective, or if nothing is feasible.
    front: Rows
    interrupted: bool
    # How many stored trials score differently now. The columns hold the new scores.
    stale: int = 0

    @property
    def found(self) -> bool:
        """Whether the best point is feasible."""
        return self.best is not None and bool(self.feasible[self.best])

    def point(self, row: int) -> dict[str, Any]:
        """Return one row's variables as plain Python values."""
        return {name: values.item(row) for name, values in self.points.items()}


class History:
    """The points that a search has scored. Each is scored once, and at most `budget` are."""

    def __init__(self, problem: Problem, budget: int | None = None) -> None:
        self.problem = problem
        self.budget = budget
        self.objective_names: list[str] = []
        self.violation_names: list[str] = []
        self._variable_count = len(problem.variables)
        # A row holds a point's codes, objectives, violations and shortfall, in that order.
        # Only the first `_size` rows are in use.
        self._table = np.empty((0, self._variable_count + 1))
        self._size = 0
        self._row_by_key: dict[bytes, int] = {}
        # The front among the first `_archived_size` rows.
        self._archive: Rows = np.empty(0, np.intp)
        self._archived_size = 0

    def __len__(self) -> int:
        return self._size

    @property
    def is_spent(self) -> bool:
        """Whether the budget allows no more points."""
        return self.budget is not None and len(self) >= self.budget

    @property
    def codes(self) -> Array:
        return self._table[: len(self), : self._variable_count]

    @property
    def objectives(self) -> Array:
        return self._table[: len(self), self._variable_count : self._first_violation]

    @property
    def violations(self) -> Array:
        return self._table[: len(self), self._first_violation : -1]

    @property
    def shortfall(self) -> Array:
        """The sum of each point's violations: 0 if feasible, inf if it cannot be evaluated."""
        return self._table[: len(self), -1]

    @property
    def _first_violation(self) -> int:
        return self._variable_count + len(self.objective_names)

    def score(self, codes: Array) -> Rows:
        """Score the new ones of these points in one call, and return the rows of all of them.

        A point that is past the budget has the row -1.
        """
        codes = self.problem.snap(codes)
        rows = self._rows_of(codes)
        is_new = rows < 0
        new = _distinct(codes[is_new])
        if self.budget is not None:
            new = new[: max(self.budget - len(self), 0)]
        if len(new):
            self._record(new, self.problem.score(self.problem.decode(new)))
            rows[is_new] = self._rows_of(codes[is_new])
        return rows

    def unseen(self, codes: Array) -> Array:
        """Return the distinct points among these that have not been scored, in order."""
        return _distinct(codes[self._rows_of(codes) < 0])

    def merit(self, objective: int = 0, rows: Rows | slice = slice(None)) -> Array:
        """Return a number that ranks the points, lowest first, and is never NaN.

        The feasible come first, by objective; then the others, by shortfall. No penalty weight has
        to be tuned, and no infeasible point can win.
        """
        shortfall = self.shortfall[rows]
        if_feasible = np.arcsinh(self.objectives[rows, objective])
        if_infeasible = _INFEASIBLE_MERIT + np.log1p(shortfall)
        return np.where(shortfall == 0, if_feasible, if_infeasible)

    def front(self, size: int = FRONT_SIZE) -> Rows:
        """Return at most `size` evenly spread rows of the feasible Pareto front."""
        start = self._archived_size
        new_feasible = start + np.flatnonzero(self.shortfall[start:] == 0)
        rows = np.concatenate([self._archive, new_feasible])
        rows = rows[pareto.non_dominated(self.objectives[rows])]
        if len(self.objective_names) > 2 and len(rows) > 2 * _ARCHIVE_SIZE:
            rows = rows[pareto.thin(self.objectives[rows], _ARCHIVE_SIZE)]
        self._archive = rows
        self._archived_size = len(self)
        return rows[pareto.thin(self.objectives[rows], size)]

    def outcome(self, interrupted: bool) -> Outcome:
        front: Rows = np.empty(0, np.intp)
        if len(self.objective_names) > 1:
            front = self._final_front()
        best = None
        if len(front):
            best = int(front[pareto.knee(self.objectives[front])])
        elif np.isfinite(self.shortfall).any():
            by_shortfall_then_objective = np.lexsort([self.objectives[:, 0], self.shortfall])
            best = int(by_shortfall_then_objective[0])
        return Outcome(
            points=self.problem.decode(self.codes),
            objectives=dict(zip(self.objective_names, self.objectives.T, strict=True)),
            violations=dict(zip(self.violation_names, self.violations.T, strict=True)),
            feasible=self.shortfall == 0,
            best=best,
            front=front,
            interrupted=interrupted,
        )

    def _rows_of(self, codes: Array) -> Rows:
        """Return the row of each point, or -1 if it has not been scored."""
        return np.fromiter(map(self._row_by_key.get, _keys(codes), repeat(-1)), np.intp, len(codes))

    def _record(self, codes: Array, scores: Scores) -> None:
        if len(self) == 0:  # only a score tells how many columns there are
            self.objective_names = list(scores.objectives)
            self.violation_names = list(scores.violations)
            self._table = np.empty((0, self._first_violation + len(self.violation_names) + 1))
        objectives = _as_table(scores.objectives, self.objective_names, len(codes))
        violations = _as_table(scores.violations, self.violation_names, len(codes))
        shortfall = np.maximum(violations, 0).sum(axis=1)
        has_failed = np.isnan(shortfall) | ~np.isfinite(objectives).all(axis=1)
        shortfall[has_failed] = np.inf

        start = len(self)
        end = start + len(codes)
        if end > len(self._table):  # doubling the table keeps its copies rare
            self._table = np.pad(self._table, ((0, end), (0, 0)))
        self._table[start:end] = np.column_stack([codes, objectives, violations, shortfall])
        self._row_by_key.update(zip(_keys(codes), range(start, end), strict=True))
        self._size = end  # last, so that Ctrl-C leaves whole rows only

    def _final_front(self) -> Rows:
        """Return the front without any row that a point dropped from the archive dominates."""
        feasible = self.objectives[self.shortfall == 0].T.copy()  # a column for each point
        kept = []
        for row in self.front():
            point = self.objectives[row, :, None]
            dominates = (feasible <= point).all(axis=0) & (feasible < point).any(axis=0)
            if not dominates.any():
                kept.append(row)
        return np.array(kept, np.intp)


def _as_table(scores: Mapping[str, ArrayLike], names: list[str], count: int) -> Array:
    table = np.empty((count, len(names)))
    for column, name in enumerate(names):
        table[:, column] = scores[name]
    return table


def _distinct(codes: Array) -> Array:
    row_by_key = dict(zip(_keys(codes), range(len(codes)), strict=True))
    return codes[list(row_by_key.values())]


def _keys(codes: Array) -> list[bytes]:
    """Return the bytes of each point, by which a dict finds it quickly."""
    bytes_per_point = codes.shape[1] * codes.itemsize
    return np.ascontiguousarray(codes).view(f"V{bytes_per_point}").ravel().tolist()
