"""The default engine: SciPy's differential evolution on whole populations, then refinement."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from finwright.arrays import Array
from finwright.search.history import History, Outcome, Progress, ignore_progress
from finwright.search.problem import Problem
from finwright.search.refine import near_front, refine

LARGEST_GRID = 20_000  # a grid this small costs no more than a search, and its answer is exact
_GENERATIONS = 8  # few and large, since each batch has a fixed cost
_FRONT_ROUNDS = 30
# SciPy takes a population whose values are all inf for one that is not yet scored.
_WORST_MERIT = 1e6


def search(
    problem: Problem, *, seed: int = 0, trials: int | None = None, progress: Progress | None = None
) -> Outcome:
    """Find the best point or the Pareto front, and score at most `trials` points.

    The same seed gives the same answer. Ctrl-C returns the best so far, marked `interrupted`.
    """
    history = History(problem, trials)
    progress = progress or ignore_progress
    largest_grid = min(LARGEST_GRID, trials) if trials else LARGEST_GRID
    try:
        if problem.size <= largest_grid:
            history.score(problem.whole_grid())
        else:
            _explore(history, np.random.default_rng(seed), progress)
        progress(1.0)
    except KeyboardInterrupt:
        return history.outcome(interrupted=True)
    return history.outcome(interrupted=False)


def improve(problem: Problem, starts: Iterable[Mapping[str, Any]]) -> Outcome:
    """Refine a few points that are already good, for one objective. It is quicker than `search`."""
    history = History(problem)
    rng = np.random.default_rng(0)
    batch_size = 120 * len(problem.variables)
    history.score(np.vstack([problem.encode(starts), problem.scatter(batch_size, rng)]))
    refine(history, rng, batch_size=batch_size, tolerance=1e-4)
    return history.outcome(interrupted=False)


def _explore(history: History, rng: np.random.Generator, progress: Progress) -> None:
    problem = history.problem
    batch_size = 250 * len(problem.variables)
    if history.budget is not None:
        batch_size = min(batch_size, max(history.budget // 30, 8))
    history.score(problem.scatter(2 * batch_size, rng))

    objective_count = len(history.objective_names)
    if objective_count == 1:
        _minimize(history, 0, batch_size, rng, progress)
        return

    # Each end of a front is an optimum of its own, but the points between matter more.
    end_batch_size = max(batch_size // (2 * objective_count), 4)
    stage_count = objective_count + 1
    for objective in range(objective_count):
        stage = _stage_of(progress, objective, stage_count)
        _minimize(history, objective, end_batch_size, rng, stage)
    last_stage = _stage_of(progress, objective_count, stage_count)
    for rounds_done in range(_FRONT_ROUNDS):
        history.score(near_front(history, batch_size, rng))
        last_stage(rounds_done / _FRONT_ROUNDS)


def _minimize(
    history: History, objective: int, batch_size: int, rng: np.random.Generator, progress: Progress
) -> None:
    first_half = _stage_of(progress, 0, 2)
    second_half = _stage_of(progress, 1, 2)
    population_size = max(batch_size // 3, 5)
    evolve(history, rng, population_size=population_size, objective=objective, progress=first_half)
    refine(history, rng, batch_size=batch_size, objective=objective, progress=second_half)


def _stage_of(progress: Progress, stage: int, stage_count: int) -> Progress:
    """Turn the progress of one of several equal stages into that of the whole."""
    return lambda fraction: progress((stage + fraction) / stage_count)


def evolve(
    history: History,
    rng: np.random.Generator,
    *,
    population_size: int,
    generations: int = _GENERATIONS,
    objective: int = 0,
    progress: Progress = ignore_progress,
) -> None:
    """Run differential evolution, from the best points that the history already has."""
    from scipy.optimize import Bounds, differential_evolution

    generation = 0

    # Constraints are folded into the merit. Given to SciPy, they would be asked for apart from the
    # objective, in batches of other shapes, and the model would be solved twice.
    def merit(columns: Array) -> Array:
        nonlocal generation
        rows = history.score(columns.T)
        progress(min(generation, generations) / (generations + 1))
        generation += 1
        is_past_budget = rows < 0
        merits = np.where(is_past_budget, np.inf, history.merit(objective, rows))
        return np.minimum(merits, _WORST_MERIT)

    ranked = np.argsort(history.merit(objective), kind="stable")
    fittest = np.resize(ranked, population_size)  # which repeats points if there are too few
    differential_evolution(
        merit,  # type: ignore[arg-type]  # the stubs know only the scalar form
        Bounds(*history.problem.bounds),
        strategy="rand1bin",
        maxiter=generations,
        tol=0,
        mutation=(0.4, 0.9),
        recombination=0.9,
        seed=rng,
        polish=False,
        init=history.codes[fittest],
        updating="deferred",
        integrality=history.problem.is_discrete,
        vectorized=True,
    )
