"""The default engine: SciPy's differential evolution on whole populations, then refinement."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from finwright.arrays import Array
from finwright.search import refine
from finwright.search.history import History, Outcome, Progress
from finwright.search.problem import Problem

_EXHAUSTIVE = 20_000  # a grid this small costs no more than a search, and its answer is exact
_GENERATIONS = 25
_ROUNDS = 60
_PATIENCE = 12  # rounds of refinement without gain


def search(
    problem: Problem, *, seed: int = 0, trials: int | None = None, progress: Progress | None = None
) -> Outcome:
    """The best point or the Pareto front, scoring at most `trials` points.

    The same seed gives the same answer. Ctrl-C returns the best so far, marked `interrupted`.
    """
    history = History(problem, trials)
    report = progress or (lambda fraction: None)
    try:
        if problem.size <= min(_EXHAUSTIVE, trials or _EXHAUSTIVE):
            low, high = problem.bounds
            history.score(
                low + np.indices([int(n) for n in high - low + 1]).reshape(len(low), -1).T
            )
        else:
            _explore(history, np.random.default_rng(seed), report)
        report(1.0)
    except KeyboardInterrupt:
        return history.outcome(interrupted=True)
    return history.outcome(interrupted=False)


def improve(problem: Problem, start: Iterable[Mapping[str, Any]]) -> Outcome:
    """A quicker search of one objective, from a few points that are already good."""
    history, rng = History(problem), np.random.default_rng(0)
    batch = 120 * len(problem.variables)
    history.score(np.vstack([problem.encode(start), problem.scatter(batch, rng)]))
    _polish(history, 0, batch, rng, lambda fraction: None, gain=1e-4)
    return history.outcome(interrupted=False)


def _explore(history: History, rng: np.random.Generator, report: Progress) -> None:
    width = len(history.problem.variables)
    batch = 250 * width
    if history.budget is not None:
        batch = min(batch, max(history.budget // 30, 8))
    history.score(history.problem.scatter(2 * batch, rng))
    objectives = len(history.objective_names)
    stages = 2 * objectives + (objectives > 1)

    def stage(number: int) -> Progress:
        return lambda fraction: report((number + fraction) / stages)

    # Each end of a front is an optimum of its own, but the points between matter more.
    share = batch if objectives == 1 else max(batch // (2 * objectives), 4)
    for objective in range(objectives):
        _evolve(history, objective, max(share // 8, 5), rng, stage(2 * objective))
        _polish(history, objective, share, rng, stage(2 * objective + 1))
    if objectives > 1:
        for done in range(_ROUNDS // 2):
            history.score(refine.near_front(history, batch, rng))
            stage(stages - 1)(done / (_ROUNDS // 2))


def _evolve(
    history: History, objective: int, size: int, rng: np.random.Generator, report: Progress
) -> None:
    from scipy.optimize import Bounds, differential_evolution

    generations = iter(range(_GENERATIONS + 1))

    # Constraints are folded into the merit. Given to SciPy, they would be asked for apart from the
    # objective, in batches of other shapes, and the model would be solved twice.
    def merit(columns: Array) -> Array:
        rows = history.score(columns.T)
        report(next(generations, _GENERATIONS) / (_GENERATIONS + 1))
        # Finite, because SciPy takes a population that is all inf for one not yet scored.
        return np.minimum(np.where(rows < 0, np.inf, history.merit(objective, rows)), 1e6)

    fittest = np.argsort(history.merit(objective), kind="stable")[:size]
    differential_evolution(
        merit,  # type: ignore[arg-type]  # the stubs know only the scalar form
        Bounds(*history.problem.bounds),
        strategy="rand1bin",
        maxiter=_GENERATIONS,
        tol=0,
        mutation=(0.4, 0.9),
        recombination=0.9,
        seed=rng,
        polish=False,
        init=history.codes[np.resize(fittest, size)],
        updating="deferred",
        integrality=history.problem.discrete,
        vectorized=True,
    )


def _polish(
    history: History,
    objective: int,
    batch: int,
    rng: np.random.Generator,
    report: Progress,
    gain: float = 1e-6,
) -> None:
    bests: list[float] = []
    for done in range(_ROUNDS):
        history.score(refine.near_best(history, batch, rng, objective))
        report(done / _ROUNDS)
        row = history.merit(objective).argmin()
        bests.append(float(history.shortfall[row] or history.objectives[row, objective]))
        settled = done >= _PATIENCE and math.isclose(bests[-1], bests[-1 - _PATIENCE], rel_tol=gain)
        if settled or history.spent:
            return
