"""Refinement: a local search around the best points so far, which finishes a global search.

A population settles on one fin count or one orientation early, and creeps along the edge of a
constraint. So the runner-up values of each discrete variable get a local search of their own. The
steps are shaped like the spread of the best points, which lie along that edge.
"""

import math

import numpy as np

from finwright.arrays import Array
from finwright.search.history import History, Progress, ignore_progress
from finwright.search.pareto import Rows
from finwright.search.problem import Problem

_MOST_ROUNDS = 60
_STEPPED_RUNNERS_UP = 2
_CATEGORY_RUNNERS_UP = 5
_FRONT_PARENTS = 300


def refine(
    history: History,
    rng: np.random.Generator,
    *,
    batch_size: int,
    objective: int = 0,
    tolerance: float = 1e-6,
    patience: int = 12,
    progress: Progress = ignore_progress,
) -> None:
    """Score batches of points near the best one, until it stops improving.

    That is when `patience` rounds have changed the objective by less than the share `tolerance`.
    While no point is feasible, the shortfall takes the place of the objective.
    """
    best_values: list[float] = []
    for rounds_done in range(_MOST_ROUNDS):
        history.score(near_best(history, batch_size, rng, objective))
        progress(rounds_done / _MOST_ROUNDS)
        if history.is_spent:
            return
        best_values.append(_best_value(history, objective))
        if rounds_done >= patience:
            earlier = best_values[rounds_done - patience]
            if math.isclose(best_values[-1], earlier, rel_tol=tolerance):
                return


def near_best(history: History, count: int, rng: np.random.Generator, objective: int = 0) -> Array:
    """Propose `count` points around the best one, and around the runners-up."""
    problem = history.problem
    ranked = history.codes[np.argsort(history.merit(objective), kind="stable")]
    elite_size = 4 + 3 * len(problem.variables)
    runners_up = _runners_up(problem, ranked)

    # The best point gets twice the share of a runner-up, and the remainder.
    share = count // (len(runners_up) + 2)
    best_cloud = _cloud(problem, ranked[:elite_size], count - share * len(runners_up), rng)
    clouds = [best_cloud]
    for column, code in runners_up:
        rows = np.flatnonzero(ranked[:, column] == code)
        cloud = _cloud(problem, ranked[rows[:elite_size]], share, rng)
        # What suits the best point often nearly suits a runner-up that has been left behind.
        borrowed = share // 4
        cloud[:borrowed] = best_cloud[:borrowed]
        cloud[:, column] = code
        clouds.append(cloud)
    return problem.snap(np.vstack(clouds))


def near_front(history: History, count: int, rng: np.random.Generator) -> Array:
    """Propose `count` points along the Pareto front, or near the best point if there is none.

    As in differential evolution, a child is a parent plus a share of the difference between two
    of the parent's neighbours.
    """
    front = history.codes[history.front(_FRONT_PARENTS)]
    if len(front) == 0:
        return near_best(history, count, rng)

    def nearest_rows(positions: Array) -> Rows:
        return np.clip(np.round(positions), 0, len(front) - 1).astype(np.intp)

    # Positions past an end choose that end. The ends set the front's extent, so they get more.
    parents = nearest_rows(rng.uniform(-0.05, 1.05, count) * len(front))

    def draw_neighbours() -> Array:
        direction = rng.normal(size=count)
        distance = len(front) ** rng.random(count)  # from the next point to the whole front
        return front[nearest_rows(parents + direction * distance / 2)]

    weights = rng.random((count, 1))
    steps = weights * (draw_neighbours() - draw_neighbours())
    is_crossed_over = rng.random(steps.shape) < 0.7
    children = front[parents] + np.where(is_crossed_over, steps, 0)
    return history.problem.snap(_mutate(history.problem, children, rng, share=0.6, decades=2))


def _best_value(history: History, objective: int) -> float:
    row = history.merit(objective).argmin()
    if history.shortfall[row] > 0:
        return float(history.shortfall[row])
    return float(history.objectives[row, objective])


def _runners_up(problem: Problem, ranked: Array) -> list[tuple[int, float]]:
    """List the codes of each discrete variable that rank next after the best point's.

    Each is a pair of the variable's column and the code.
    """
    runners_up = []
    for column in np.flatnonzero(problem.is_discrete).tolist():
        codes, best_ranks = np.unique(ranked[:, column], return_index=True)
        _, *others = codes[np.argsort(best_ranks)]
        most = _CATEGORY_RUNNERS_UP if problem.is_category[column] else _STEPPED_RUNNERS_UP
        runners_up += [(column, code) for code in others[:most]]
    return runners_up


def _cloud(problem: Problem, elite: Array, count: int, rng: np.random.Generator) -> Array:
    """Draw points around the first of `elite`, with their covariance, at several scales."""
    centre = elite[0]
    spread = (elite - centre) / np.sqrt(len(elite))
    spread[:, problem.is_category] = 0  # choices have no order, and so no direction
    scale = 10 ** rng.uniform(-0.5, 0.6, (count, 1))
    # einsum, because a threaded matrix product may round differently from one machine to the next.
    steps = scale * np.einsum("ij,jk", rng.normal(size=(count, len(elite))), spread)
    return _mutate(problem, centre + steps, rng, share=0.4, decades=3)


def _mutate(
    problem: Problem, codes: Array, rng: np.random.Generator, *, share: float, decades: float
) -> Array:
    """Move a few variables of a `share` of the points, so that no direction is ever lost.

    The longest steps are 40 % of a variable's range, and the shortest are `decades` below that.
    """
    low, high = problem.bounds
    count, variable_count = codes.shape
    point_moves = rng.random((count, 1)) < share
    variable_moves = rng.random(codes.shape) < max(0.4, 1 / variable_count)

    step = (high - low) * 0.4 * 10 ** rng.uniform(-decades, 0, (count, 1))
    step = np.where(problem.is_discrete, np.maximum(step, 1), step)
    shifted = codes + step * rng.normal(size=codes.shape)
    any_choice = rng.uniform(low - 0.5, high + 0.5, codes.shape)
    moved = np.where(problem.is_category, any_choice, shifted)
    return np.where(point_moves & variable_moves, moved, codes)
