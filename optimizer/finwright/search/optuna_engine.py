"""The Optuna engine: NSGA-II by ask and tell, a generation at a time, then refinement.

Every point becomes a trial of an ordinary Optuna study, with its constraints; one that cannot be
evaluated is PRUNED. The sampler works on a study in memory, and each finished trial is copied to
the storage in one write. That is several times faster than sampling there, and a killed process
leaves no trial RUNNING.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, nullcontext
from copy import deepcopy
from dataclasses import astuple, replace

import numpy as np
import optuna
from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)
from optuna.trial import FrozenTrial, TrialState

from finwright.arrays import Array
from finwright.search import refine
from finwright.search.history import History, Outcome, Progress
from finwright.search.problem import Category, Continuous, Problem, Variable
from finwright.search.storage import Directions, Storage, opened

_SAMPLED = 0.6  # of the budget; the rest refines what the sampler found
_GENERATIONS = 10
_LISTED = "constraints"  # optuna-dashboard reads constraints only as a list under this name
_POPULATION = (4, 40)
_REFINED_AT_ONCE = 12  # with one objective, many short steps get further than a few wide ones


def population(budget: int) -> int:
    """Small enough to breed for several generations. It is also the size of a batch."""
    return int(np.clip(_SAMPLED * budget // _GENERATIONS, *_POPULATION))


def default_trials(variables: int, objectives: int) -> int:
    return 400 * variables if objectives == 1 else 800 * variables


def search(
    problem: Problem,
    *,
    seed: int = 0,
    trials: int | None = None,
    progress: Progress | None = None,
    storage: Storage | None = None,
    negated: Collection[str] = (),
) -> Outcome:
    """The best point or the Pareto front, once the study holds `trials` finished trials.

    Objectives in `negated` are the negatives of what the user maximizes, and are stored the
    user's way round. Ctrl-C returns the best so far, marked `interrupted`.
    """
    history, stale = History(problem), 0
    try:
        # A study needs its directions at the start, and only a score names the objectives.
        history.score(np.mean(problem.bounds, axis=0, keepdims=True))
        directions: Directions = {
            name: "maximize" if name in negated else "minimize" for name in history.objective_names
        }
        budget = trials or default_trials(len(problem.variables), len(directions))
        with _quiet():
            run = _Run(history, directions)
            with run.stored_in(storage) if storage else nullcontext():
                stale = run.stale
                run.finish(budget, seed, progress or (lambda fraction: None))
    except KeyboardInterrupt:
        return replace(history.outcome(interrupted=True), stale=stale)
    return replace(history.outcome(interrupted=False), stale=stale)


class _Run:
    """Keeps a history, a study and its stored copy in step."""

    def __init__(self, history: History, directions: Directions) -> None:
        self.history, self.directions = history, directions
        self.distributions = {v.name: _distribution(v) for v in history.problem.variables}
        self.signs = np.array([-1 if way == "maximize" else 1 for way in directions.values()])
        self.study = optuna.create_study(directions=list(directions.values()))
        self.stored: optuna.Study | None = None
        self.done = self.stale = 0

    @contextmanager
    def stored_in(self, storage: Storage) -> Iterator[None]:
        """Take up the storage's trials, and copy new ones to it."""
        space = {
            variable.name: astuple(variable)[1:] for variable in self.history.problem.variables
        }
        with opened(storage, self.directions, space) as self.stored:
            earlier = [
                trial
                for trial in self.stored.get_trials(True, (TrialState.COMPLETE, TrialState.PRUNED))
                if trial.distributions == self.distributions
            ]
            for trial in earlier:
                trial.system_attrs.pop(_LISTED, None)
            if earlier:
                self.study.add_trials(earlier)
                # Scored again, since another release may give a design another temperature.
                rows = self.history.score(self.history.problem.encode(t.params for t in earlier))
                self.stale = sum(map(self._has_moved, earlier, rows))
                self.done = len(earlier)
            yield

    def finish(self, budget: int, seed: int, report: Progress) -> None:
        # After a restart, the same seed would propose the same trials again.
        rng = np.random.default_rng([seed, self.done])
        size = population(budget)
        self.study.sampler = optuna.samplers.NSGAIISampler(
            population_size=size, seed=int(rng.integers(2**32))
        )
        if not self.done:
            self._add(self.history.codes)
        while self.done < budget and len(self.history) < self.history.problem.size:
            count = min(size, budget - self.done)
            sampling = self.done < _SAMPLED * budget
            # Near the end of a small grid, neither of the first two may find a new point.
            if not ((sampling and self._ask_and_tell(count)) or self._refine(count, rng)):
                self._add(self.history.unseen(self.history.problem.scatter(count, rng)))
            report(self.done / budget)
        report(1.0)

    def _ask_and_tell(self, count: int) -> int:
        """How many new points it found. One that is bred again costs no trial."""
        known = len(self.history)
        asked = [self.study.ask(self.distributions) for _ in range(count)]
        rows = self.history.score(self.history.problem.encode(trial.params for trial in asked))
        fresh = set(range(known, len(self.history)))
        for trial, row in zip(asked, rows, strict=True):
            state, values, constraints = self._verdict(row)
            for name, violation in constraints.items():
                trial.set_constraint(name, violation)
            told = self.study.tell(trial, values, state)
            if row in fresh:
                fresh.remove(row)
                self._keep(told)
        return len(self.history) - known

    def _refine(self, count: int, rng: np.random.Generator) -> int:
        propose: Callable[[History, int, np.random.Generator], Array] = refine.near_front
        if len(self.signs) == 1:
            propose, count = refine.near_best, min(count, _REFINED_AT_ONCE)
        # On a coarse grid most proposals are known already, so ask for more.
        codes = self.history.unseen(rng.permutation(propose(self.history, 10 * count, rng)))[:count]
        self._add(codes)
        return len(codes)

    def _add(self, codes: Array) -> None:
        points = self.history.problem.decode(codes)
        columns = [values.tolist() for values in points.values()]
        for row, *point in zip(self.history.score(codes), *columns, strict=True):
            state, values, constraints = self._verdict(row)
            trial = optuna.trial.create_trial(
                state=state,
                values=values,
                constraints=constraints,
                params=dict(zip(points, point, strict=True)),
                distributions=self.distributions,
            )
            self.study.add_trial(trial)
            self._keep(trial)

    def _keep(self, trial: FrozenTrial) -> None:
        if self.stored is not None:
            copy = deepcopy(trial)
            if trial.constraints:
                copy.system_attrs[_LISTED] = list(trial.constraints.values())
            self.stored.add_trial(copy)
        self.done += 1

    def _has_moved(self, trial: FrozenTrial, row: int) -> bool:
        state, values, constraints = self._verdict(row)
        if state != trial.state or constraints.keys() != trial.constraints.keys():
            return True
        now = [*(values or ()), *constraints.values()]
        then = [*(trial.values or ()), *(trial.constraints[name] for name in constraints)]
        return not np.allclose(now, then, rtol=1e-6, atol=1e-6)

    def _verdict(self, row: int) -> tuple[TrialState, list[float] | None, dict[str, float]]:
        history = self.history
        if np.isinf(history.shortfall[row]):
            return TrialState.PRUNED, None, {}
        violations = np.nan_to_num(history.violations[row]).tolist()  # JSON has no -inf
        constraints = dict(zip(history.violation_names, violations, strict=True))
        return TrialState.COMPLETE, (self.signs * history.objectives[row]).tolist(), constraints


def _distribution(variable: Variable) -> BaseDistribution:
    if isinstance(variable, Category):
        return CategoricalDistribution(variable.choices)
    if isinstance(variable, Continuous):
        return FloatDistribution(variable.low, variable.high)
    low, high = variable.decode(np.array(variable.codes)).tolist()
    if isinstance(low, int):
        return IntDistribution(low, high, step=int(variable.step))
    # Optuna refuses values whose decimals do not add up, as with steps of a third.
    exact = all(round(x, 6) == x for x in (variable.low, variable.step)) and variable.codes[1] < 1e6
    return FloatDistribution(low, high, step=variable.step if exact else None)


@contextmanager
def _quiet() -> Iterator[None]:
    """Optuna logs a line for every trial."""
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        yield
    finally:
        optuna.logging.set_verbosity(verbosity)
