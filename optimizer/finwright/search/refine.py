"""Proposals near the best points so far, which finish what a global search began.

A population settles on one fin count or one orientation early, and creeps along a constraint's
edge. So the runner-up values of each discrete variable get a local search of their own, with steps
shaped like the spread of their best points, which lie along that edge.
"""

import numpy as np

from finwright.arrays import Array
from finwright.search.history import History
from finwright.search.pareto import Rows
from finwright.search.problem import Category, Problem

_STEPPED_RIVALS = 3
_CATEGORY_RIVALS = 6
_FRONT_PARENTS = 300


def near_best(history: History, count: int, rng: np.random.Generator, objective: int = 0) -> Array:
    """`count` points around the best one and around its rivals."""
    problem = history.problem
    ranked = history.codes[np.argsort(history.merit(objective), kind="stable")]
    elite_size = 4 + 3 * len(problem.variables)
    rivals = [
        (column, level)
        for column in np.flatnonzero(problem.discrete).tolist()
        for level in _runners_up(ranked[:, column], problem, column)
    ]
    share = count // (len(rivals) + 2)
    leading = _cloud(problem, ranked[:elite_size], count - share * len(rivals), rng)
    clouds = [leading]
    for column, level in rivals:
        elite = ranked[np.flatnonzero(ranked[:, column] == level)[:elite_size]]
        cloud = _cloud(problem, elite, share, rng)
        # What suits the leader often nearly suits a rival that has been left behind.
        cloud[: share // 4] = leading[: share // 4]
        cloud[:, column] = level
        clouds.append(cloud)
    return problem.snap(np.vstack(clouds))


def near_front(history: History, count: int, rng: np.random.Generator) -> Array:
    """`count` points between and around those of the front, or near the best if there is none."""
    front = history.codes[history.front(_FRONT_PARENTS)]
    if not len(front):
        return near_best(history, count, rng)
    # Some parents are drawn past the ends, and so are the ends: these set the front's extent.
    parents = np.clip(np.round(rng.uniform(-0.05, 1.05, count) * len(front)), 0, len(front) - 1)

    def neighbours() -> Rows:
        offsets = rng.normal(size=count) * len(front) ** rng.random(count) / 2
        return np.clip(np.round(parents + offsets), 0, len(front) - 1).astype(np.intp)

    steps = rng.random((count, 1)) * (front[neighbours()] - front[neighbours()])
    steps *= rng.random(steps.shape) < 0.7
    children = _jitter(history.problem, front[parents.astype(np.intp)] + steps, 0.6, 2, rng)
    return history.problem.snap(children)


def _runners_up(ranked: Array, problem: Problem, column: int) -> Array:
    """The values of a discrete variable that come next after the best point's."""
    is_category = isinstance(problem.variables[column], Category)
    levels, first_seen = np.unique(ranked, return_index=True)
    return levels[np.argsort(first_seen)][1 : _CATEGORY_RIVALS if is_category else _STEPPED_RIVALS]


def _cloud(problem: Problem, elite: Array, count: int, rng: np.random.Generator) -> Array:
    """Points around `elite[0]`, with the covariance of `elite` about it, at several scales."""
    spread = (elite - elite[0]) / np.sqrt(len(elite))
    spread[:, [isinstance(variable, Category) for variable in problem.variables]] = 0
    scale = 10 ** rng.uniform(-0.5, 0.6, (count, 1))
    # einsum, because a threaded matrix product may round differently from one machine to the next.
    steps = scale * np.einsum("ij,jk", rng.normal(size=(count, len(elite))), spread)
    return _jitter(problem, elite[0] + steps, 0.4, 3, rng)


def _jitter(
    problem: Problem, codes: Array, share: float, decades: float, rng: np.random.Generator
) -> Array:
    """Move a few variables of a `share` of the points, so that no direction is ever lost."""
    low, high = problem.bounds
    count, width = codes.shape
    moved = (rng.random((count, 1)) < share) & (rng.random(codes.shape) < max(0.4, 1 / width))
    size = (high - low) * 0.4 * 10 ** rng.uniform(-decades, 0, (count, 1))
    shifted = codes + np.maximum(size, problem.discrete) * rng.normal(size=codes.shape)
    is_category = [isinstance(variable, Category) for variable in problem.variables]
    anywhere = rng.uniform(low - 0.5, high + 0.5, codes.shape)
    return np.where(moved, np.where(is_category, anywhere, shifted), codes)
