"""The Optuna engine: NSGA-II by ask and tell, a generation at a time, then refinement.

Every point becomes a trial of an ordinary Optuna study, with its constraints; one that cannot be
evaluated is PRUNED. The sampler works on a study in memory, and each finished trial is copied to
the storage in one write. That is several times faster than sampling there, and a killed process
leaves no trial RUNNING.
"""

from collections.abc import Collection, Iterator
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
from finwright.search.history import History, Outcome, Progress, ignore_progress
from finwright.search.problem import Category, Continuous, Problem, Variable
from finwright.search.storage import Directions, Storage, opened

_SAMPLED_SHARE = 0.6  # of the budget; the rest refines what the sampler found
_GENERATIONS = 10
# optuna-dashboard reads constraints only as a list under this name.
_DASHBOARD_CONSTRAINTS = "constraints"
_POPULATION_LIMITS = (4, 40)
_OVERSAMPLING = 10  # on a coarse grid, most proposals are known already
_REFINED_AT_ONCE = 12  # with one objective, many short steps get further than a few wide ones


def population(budget: int) -> int:
    """Choose a population, and so a batch, that is small enough for several generations."""
    return int(np.clip(_SAMPLED_SHARE * budget // _GENERATIONS, *_POPULATION_LIMITS))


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
    """Search for the best point or the Pareto front, until the study has `trials` trials.

    Objectives in `negated` are the negatives of what the user maximizes, and are stored the
    user's way round. Ctrl-C returns the best so far, marked `interrupted`.
    """
    history = History(problem)
    stale = 0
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
                run.finish(budget, seed, progress or ignore_progress)
    except KeyboardInterrupt:
        return replace(history.outcome(interrupted=True), stale=stale)
    return replace(history.outcome(interrupted=False), stale=stale)


class _Run:
    """Keeps a history, a study and its stored copy in step."""

    def __init__(self, history: History, directions: Directions) -> None:
        self.history = history
        self.directions = directions
        self.distributions = {v.name: _distribution(v) for v in history.problem.variables}
        self.signs = np.array([-1 if way == "maximize" else 1 for way in directions.values()])
        self.study = optuna.create_study(directions=list(directions.values()))
        self.stored: optuna.Study | None = None
        self.done = 0  # finished trials
        self.stale = 0  # stored trials that score differently now

    @contextmanager
    def stored_in(self, storage: Storage) -> Iterator[None]:
        """Take up the storage's trials, and copy new ones to it."""
        space = {
            variable.name: astuple(variable)[1:] for variable in self.history.problem.variables
        }
        with opened(storage, self.directions, space) as self.stored:
            finished = self.stored.get_trials(states=(TrialState.COMPLETE, TrialState.PRUNED))
            earlier = [trial for trial in finished if trial.distributions == self.distributions]
            if earlier:
                self._resume(earlier)
            yield

    def finish(self, budget: int, seed: int, progress: Progress) -> None:
        """Add trials until there are `budget` of them, or no point is left."""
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
            added = 0
            if self.done < _SAMPLED_SHARE * budget:
                added = self._ask_and_tell(count)
            # Near the end of a small grid, the sampler and the refinement may find no new point.
            if not added:
                added = self._refine(count, rng)
            if not added:
                self._add(self.history.unseen(self.history.problem.scatter(count, rng)))
            progress(self.done / budget)
        progress(1.0)

    def _resume(self, earlier: list[FrozenTrial]) -> None:
        for trial in earlier:
            trial.system_attrs.pop(_DASHBOARD_CONSTRAINTS, None)
        self.study.add_trials(earlier)
        # They are scored again, since another release may give a design another temperature.
        rows = self.history.score(self.history.problem.encode(trial.params for trial in earlier))
        self.stale = sum(map(self._scores_differently, earlier, rows))
        self.done = len(earlier)

    def _ask_and_tell(self, count: int) -> int:
        """Breed a generation, and return how many points are new. Only those count as trials."""
        known = len(self.history)
        asked = [self.study.ask(self.distributions) for _ in range(count)]
        rows = self.history.score(self.history.problem.encode(trial.params for trial in asked))
        fresh = set(range(known, len(self.history)))
        for trial, row in zip(asked, rows, strict=True):
            state, values, constraints = self._trial_result(row)
            for name, violation in constraints.items():
                trial.set_constraint(name, violation)
            told = self.study.tell(trial, values, state)
            if row in fresh:
                fresh.remove(row)
                self._keep(told)
        return len(self.history) - known

    def _refine(self, count: int, rng: np.random.Generator) -> int:
        """Try up to `count` new points near the best ones, and return how many there were."""
        if len(self.directions) == 1:
            count = min(count, _REFINED_AT_ONCE)
            proposed = refine.near_best(self.history, _OVERSAMPLING * count, rng)
        else:
            proposed = refine.near_front(self.history, _OVERSAMPLING * count, rng)
        codes = self.history.unseen(rng.permutation(proposed))[:count]
        self._add(codes)
        return len(codes)

    def _add(self, codes: Array) -> None:
        """Score points that the sampler did not propose, and add them as trials."""
        points = self.history.problem.decode(codes)
        for index, row in enumerate(self.history.score(codes)):
            state, values, constraints = self._trial_result(row)
            trial = optuna.trial.create_trial(
                state=state,
                values=values,
                constraints=constraints,
                params={name: column.item(index) for name, column in points.items()},
                distributions=self.distributions,
            )
            self.study.add_trial(trial)
            self._keep(trial)

    def _keep(self, trial: FrozenTrial) -> None:
        """Count a finished trial, and copy it to the storage."""
        if self.stored is not None:
            copy = deepcopy(trial)
            if trial.constraints:
                copy.system_attrs[_DASHBOARD_CONSTRAINTS] = list(trial.constraints.values())
            self.stored.add_trial(copy)
        self.done += 1

    def _scores_differently(self, trial: FrozenTrial, row: int) -> bool:
        state, values, constraints = self._trial_result(row)
        if state != trial.state or constraints.keys() != trial.constraints.keys():
            return True
        now = [*(values or ()), *constraints.values()]
        then = [*(trial.values or ()), *(trial.constraints[name] for name in constraints)]
        return not np.allclose(now, then, rtol=1e-6, atol=1e-6)

    def _trial_result(self, row: int) -> tuple[TrialState, list[float] | None, dict[str, float]]:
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
    has_few_decimals = all(round(number, 6) == number for number in (variable.low, variable.step))
    _, step_count = variable.codes
    if has_few_decimals and step_count < 1e6:
        return FloatDistribution(low, high, step=variable.step)
    return FloatDistribution(low, high)


@contextmanager
def _quiet() -> Iterator[None]:
    """Stop Optuna from logging a line for every trial."""
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        yield
    finally:
        optuna.logging.set_verbosity(verbosity)
