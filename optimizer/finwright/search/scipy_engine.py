"""The default engine: SciPy's differential evolution on whole populations, then refinement."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from finwright.arrays import Array
from finwright.search import refine
from finwright.search.history import Ledger, Outcome, Progress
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
    ledger = Ledger(problem, trials)
    report = progress or (lambda fraction: None)
    try:
        if problem.size <= min(_EXHAUSTIVE, trials or _EXHAUSTIVE):
            low, high = problem.bounds
            ledger.score(low + np.indices([int(n) for n in high - low + 1]).reshape(len(low), -1).T)
        else:
            _explore(ledger, np.random.default_rng(seed), report)
        report(1.0)
    except KeyboardInterrupt:
        return ledger.outcome(interrupted=True)
    return ledger.outcome(interrupted=False)


def improve(problem: Problem, start: Iterable[Mapping[str, Any]]) -> Outcome:
    """A quicker search of one objective, from a few points that are already good."""
    ledger, rng = Ledger(problem), np.random.default_rng(0)
    batch = 120 * len(problem.variables)
    ledger.score(np.vstack([problem.encode(start), problem.scatter(batch, rng)]))
    _polish(ledger, 0, batch, rng, lambda fraction: None, gain=1e-4)
    return ledger.outcome(interrupted=False)


def _explore(ledger: Ledger, rng: np.random.Generator, report: Progress) -> None:
    width = len(ledger.problem.variables)
    batch = 250 * width
    if ledger.budget is not None:
        batch = min(batch, max(ledger.budget // 30, 8))
    ledger.score(ledger.problem.scatter(2 * batch, rng))
    objectives = len(ledger.objective_names)
    stages = 2 * objectives + (objectives > 1)

    def stage(number: int) -> Progress:
        return lambda fraction: report((number + fraction) / stages)

    # Each end of a front is an optimum of its own, but the points between matter more.
    share = batch if objectives == 1 else max(batch // (2 * objectives), 4)
    for objective in range(objectives):
        _evolve(ledger, objective, max(share // 8, 5), rng, stage(2 * objective))
        _polish(ledger, objective, share, rng, stage(2 * objective + 1))
    if objectives > 1:
        for done in range(_ROUNDS // 2):
            ledger.score(refine.near_front(ledger, batch, rng))
            stage(stages - 1)(done / (_ROUNDS // 2))


def _evolve(
    ledger: Ledger, objective: int, size: int, rng: np.random.Generator, report: Progress
) -> None:
    from scipy.optimize import Bounds, differential_evolution

    generations = iter(range(_GENERATIONS + 1))

    # Constraints are folded into the merit. Given to SciPy, they would be asked for apart from the
    # objective, in batches of other shapes, and the model would be solved twice.
    def merit(columns: Array) -> Array:
        rows = ledger.score(columns.T)
        report(next(generations, _GENERATIONS) / (_GENERATIONS + 1))
        # Finite, because SciPy takes a population that is all inf for one not yet scored.
        return np.minimum(np.where(rows < 0, np.inf, ledger.merit(objective, rows)), 1e6)

    fittest = np.argsort(ledger.merit(objective), kind="stable")[:size]
    differential_evolution(
        merit,  # type: ignore[arg-type]  # the stubs know only the scalar form
        Bounds(*ledger.problem.bounds),
        strategy="rand1bin",
        maxiter=_GENERATIONS,
        tol=0,
        mutation=(0.4, 0.9),
        recombination=0.9,
        rng=rng,
        polish=False,
        init=ledger.codes[np.resize(fittest, size)],
        updating="deferred",
        integrality=ledger.problem.discrete,
        vectorized=True,
    )


def _polish(
    ledger: Ledger,
    objective: int,
    batch: int,
    rng: np.random.Generator,
    report: Progress,
    gain: float = 1e-6,
) -> None:
    history: list[float] = []
    for done in range(_ROUNDS):
        ledger.score(refine.near_best(ledger, batch, rng, objective))
        report(done / _ROUNDS)
        row = ledger.merit(objective).argmin()
        history.append(float(ledger.shortfall[row] or ledger.objectives[row, objective]))
        settled = done >= _PATIENCE and math.isclose(
            history[-1], history[-1 - _PATIENCE], rel_tol=gain
        )
        if settled or ledger.spent:
            return
