"""The best sink of a family.

The search has the stages of `optimize`: differential evolution finds a good sink, and `refine` then
finds the best one, here on the steps of a drawing. Two things are added for mass and volume.

The refinement moves only the *profile*, which is every dimension but the length. A longer cut is
always cooler, so one solve can rule a profile out: it is tried at the longest cut that would still
match the best sink so far.

Unlike profiles, such as a short wide one and a long narrow one, can nearly tie. So that test is
also made on a coarse survey of the whole family.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.part import Fields
from finwright.models.sinks.shapes import process_violations
from finwright.search.history import History
from finwright.search.problem import Continuous, Points, Problem, Scores, Stepped
from finwright.search.refine import refine
from finwright.search.scipy_engine import LARGEST_GRID, evolve
from finwright.studies.design.family import Family
from finwright.studies.design.request import JUNCTION, MARGIN
from finwright.studies.design.steps import STEPS, Sinks, every_combination, round_down, select

_SCATTERED = 400  # random sinks, from which the global search takes its population
_POPULATION_SIZE = 100
_GENERATIONS = 4
# A batch this large takes in nearly every step near the best sinks, so few rounds are needed.
_BATCH_SIZE = 2000
_SMALL_BATCH_SIZE = 1500
_PATIENCE = 3
_KEPT_AT_RESTART = 200
# How many values of these dimensions the survey takes.
_SURVEY_COUNTS = {"width": 100, "fin_height": 50, "fin_count": 24}
_THICKNESSES = ("base_thickness", "tip_thickness")
_GROSS_MISS_K = 100.0


@dataclass(frozen=True)
class Goal:
    """What to minimize, and whether the temperature limit must hold.

    `per_length` is given if the objective grows in proportion to the length. It returns a measure
    of the objective for each mm of a profile.
    """

    objective: Callable[[Fields], Array]
    limited: bool = True
    per_length: Callable[[Family, Sinks], Array] | None = None


GOALS = {
    "mass": Goal(
        lambda fields: fields["mass_g"],
        per_length=lambda family, sinks: family.metal_area(sinks),
    ),
    "volume": Goal(
        lambda fields: fields["volume_cm3"] + 1e-7 * fields["mass_g"],  # the lighter of equals
        per_length=lambda family, sinks: family.outline_area(sinks),
    ),
    "temperature": Goal(lambda fields: fields[JUNCTION], limited=False),
}


@dataclass(frozen=True)
class Found:
    """A sink that meets the limits of a goal, with its objective."""

    objective: float
    sink: Sinks  # a batch of one
    family: Family


def best_of(candidates: Iterable[Found | None]) -> Found | None:
    found = [candidate for candidate in candidates if candidate is not None]
    return min(found, key=lambda candidate: candidate.objective, default=None)


def search(family: Family, goal: Goal, *, to_beat: float = math.inf) -> Found | None:
    """Find the best sink of the family. Return None if none was found to meet the goal's limits.

    The search may stop early with a sink that is no better than the objective `to_beat`.
    """

    def starts_in(family: Family) -> Sinks | None:
        return _search_globally(family, goal) if family.finned else _largest_plates(family)

    return None if family.empty else _search(family, starts_in, goal, to_beat)


def search_from(
    family: Family, starts: Sinks, goal: Goal, *, to_beat: float = math.inf
) -> Found | None:
    """Find the best sink of the family from a few good ones. Return None if none of them holds."""
    return _search(family, lambda _: starts, goal, to_beat)


def _search(
    family: Family, starts_in: Callable[[Family], Sinks | None], goal: Goal, to_beat: float
) -> Found | None:
    if family.request.duration is None:
        return _search_locally(family, starts_in(family), goal, to_beat=to_beat)

    # A warm-up is slow to solve, so it is searched by its estimate and then finished exactly.
    hopeful = family.estimated()  # it is never too hot, so what fails in it does fail
    first = _scored(hopeful, starts_in(hopeful), goal).best
    if first is None:
        return None
    calibrated = family.estimated(like=first.sink)
    near = _search_locally(calibrated, starts_in(calibrated), goal, to_beat=to_beat)
    if near and near.objective >= to_beat:
        return near
    starts = _neighbours(family, (near or first).sink)
    return _search_locally(family, starts, goal, is_near=near is not None)


def _scored(family: Family, sinks: Sinks | None, goal: Goal) -> "_SinkScorer":
    scorer = _SinkScorer(family, goal)
    if sinks is not None:
        scorer.assess(family.drawn(sinks))
    return scorer


def _neighbours(family: Family, sink: Sinks) -> Sinks:
    """Return the sinks that are a step from this one, and some that are much longer."""
    sizes = {name: sink[name] + STEPS[name] * np.array([-1, 0, 1]) for name in family.limits}
    sizes["length"] = np.r_[sink["length"] + 1, 1.2 * sink["length"], family.limits["length"][1]]
    return every_combination(sizes)


def _search_locally(
    family: Family,
    starts: Sinks | None,
    goal: Goal,
    *,
    to_beat: float = math.inf,
    is_near: bool = False,
) -> Found | None:
    """With `is_near`, the starts are close to the best sink and need little refinement."""
    scorer = _scored(family, starts, goal)
    if scorer.best is None:
        return None

    problem = Problem(scorer.variables, scorer.score)
    history = History(problem)
    if problem.size <= (_SMALL_BATCH_SIZE if is_near else LARGEST_GRID):
        history.score(problem.whole_grid())
        return scorer.best

    rng = np.random.default_rng(0)
    history.score(scorer.codes_of(scorer.best.sink))
    if is_near:
        refine(history, rng, batch_size=_SMALL_BATCH_SIZE, patience=1, tolerance=1e-3)
        return scorer.best
    if goal.per_length:
        # The better the sink to beat, the fewer profiles of the survey have to be solved.
        refine(history, rng, batch_size=_SMALL_BATCH_SIZE, patience=1, tolerance=0.02)
        surveyed = [scorer.best_among(each) for each in _survey(family, scorer.best.sink)]
        if scorer.best.objective >= to_beat:
            return scorer.best
        history = _restarted(history, *surveyed)
    refine(history, rng, batch_size=_BATCH_SIZE, patience=_PATIENCE)
    # Pins come in whole rows, so a shorter cut may hold where a longer one did not.
    refine(_restarted(history), rng, batch_size=_SMALL_BATCH_SIZE, patience=0)
    return scorer.best


def _restarted(history: History, *others: Array) -> History:
    """Start a history from the best points of another, so that any other can be scored again."""
    ranked = np.argsort(history.merit(), kind="stable")
    restarted = History(history.problem)
    restarted.score(np.vstack([history.codes[ranked[:_KEPT_AT_RESTART]], *others]))
    return restarted


def _largest_plates(family: Family) -> Sinks:
    """Return the largest plate in each thickness. If any plate holds, one of these does."""
    largest = {name: np.array([high]) for name, (_, high) in family.limits.items()}
    thinnest, thickest = family.limits["base_thickness"]
    thicknesses = np.arange(thinnest, thickest + 0.01, STEPS["base_thickness"])
    return every_combination(largest | {"base_thickness": thicknesses})


def _search_globally(family: Family, goal: Goal) -> Sinks | None:
    """Find a good finned sink anywhere in the family.

    The variables are logarithms, so that a small sink is found in a large envelope. The pitch takes
    the place of the fin count, because its best value depends little on the width.
    """
    _, widest = family.limits["width"]
    ranges = family.limits | {"pitch": (family.request.process.least_gap, widest)}
    del ranges["fin_count"]
    # The ranges reach past the limits, so that a sink at a limit is easy to find.
    variables = [
        Continuous(name, math.log(0.9 * low), math.log(1.1 * high))
        for name, (low, high) in ranges.items()
    ]

    def sinks_at(points: Points) -> Sinks:
        sizes = {name: np.exp(logarithms) for name, logarithms in points.items()}
        return family.drawn(sizes | {"fin_count": 1 + sizes["width"] / sizes["pitch"]})

    def score(points: Points) -> Scores:
        solved = _solve(family, sinks_at(points), goal)
        return Scores({"objective": solved.objective}, {"limits": solved.violation})

    problem = Problem(variables, score)
    history = History(problem)
    rng = np.random.default_rng(0)
    history.score(problem.scatter(_SCATTERED, rng))
    evolve(history, rng, population_size=_POPULATION_SIZE, generations=_GENERATIONS)
    if not (history.shortfall == 0).any():  # the few sinks that hold may be near the best so far
        refine(history, rng, batch_size=_SCATTERED, tolerance=1e-3, patience=_PATIENCE)
    outcome = history.outcome(interrupted=False)
    if outcome.best is None:
        return None
    return sinks_at(select(outcome.points, [outcome.best]))


def _survey(family: Family, best: Sinks) -> list[Sinks]:
    """Return profiles from all over the family, with the best one's thicknesses and the least."""
    as_thick = dict(best)
    for name, count in _SURVEY_COUNTS.items():
        if name in family.limits:
            spread = np.geomspace(*family.limits[name], count)
            as_thick[name] = np.unique(round_down(spread, STEPS[name]))
    thinner = {}
    for name, (least, _) in family.limits.items():
        if name in _THICKNESSES and best[name][0] > least:
            thinner[name] = np.array([least])
    grids = [as_thick, as_thick | thinner] if thinner else [as_thick]
    return [family.drawn(every_combination(grid)) for grid in grids]


class _Solved(NamedTuple):
    objective: Array
    violation: Array  # zero where every limit holds, and NaN where a sink cannot be solved
    used_share: Array  # the sink's rise over the most that it may have, up to 1

    @property
    def holds(self) -> Mask:
        return (self.violation <= 0) & np.isfinite(self.objective)


def _solve(family: Family, sinks: Sinks, goal: Goal) -> _Solved:
    request = family.request
    fields = family.solve(sinks)
    if not fields:
        unknown = np.full_like(sinks["length"], np.nan)
        return _Solved(unknown, unknown, unknown)
    spare = fields[MARGIN] - request.reserve(fields["uncertainty_K"])
    violations = list(process_violations(request.process, fields).values())
    if goal.limited:
        violations.append(-spare / _GROSS_MISS_K)
    rise = fields["base_temperature_C"] - request.ambient
    return _Solved(
        objective=goal.objective(fields),
        violation=np.maximum(violations, 0).sum(axis=0),
        used_share=rise / (rise + np.maximum(spare, 0)),
    )


class _SinkScorer:
    """Scores the points of a refinement, and keeps the best sink that it has seen.

    The `variables` of those points are the sinks' dimensions. If the objective grows with the
    length, the length is not among them, and each profile is cut as short as it can be.
    """

    def __init__(self, family: Family, goal: Goal) -> None:
        self.family = family
        self.goal = goal
        self.best: Found | None = None
        self.variables = [
            Stepped(name, low, high, STEPS[name])
            for name, (low, high) in family.limits.items()
            if not (name == "length" and goal.per_length)
        ]
        self._shortest, self._longest = family.limits["length"]

    def best_among(self, sinks: Sinks) -> Array:
        """Solve the drawn sinks that could match the best one, and return the best ones' codes."""
        sinks = sinks | {"length": self._longest_useful_cut(sinks)}
        sinks = select(sinks, sinks["length"] >= self._shortest)
        codes = self.codes_of(sinks)
        if len(codes) == 0:
            return codes
        places = np.ravel_multi_index(codes.T.astype(int), codes.max(axis=0).astype(int) + 1)
        _, distinct = np.unique(places, return_index=True)
        objective, violation = self.assess(select(sinks, distinct))
        return codes[distinct[np.lexsort([objective, violation])[:_KEPT_AT_RESTART]]]

    def codes_of(self, sinks: Sinks) -> Array:
        return np.column_stack([np.rint((sinks[v.name] - v.low) / v.step) for v in self.variables])

    def score(self, points: Points) -> Scores:
        count = len(points["width"])
        sinks = self.family.drawn({"length": np.full(count, self._longest)} | points)
        sinks["length"] = self._longest_useful_cut(sinks)
        is_useful = sinks["length"] >= self._shortest
        # A sink that had to be changed to be drawn is left to the point that describes it as it is.
        for name, sizes in points.items():
            is_useful &= abs(sinks[name] - sizes) < 1e-6

        objective = np.full(count, np.nan)
        violation = np.full(count, np.nan)
        if is_useful.any():
            objective[is_useful], violation[is_useful] = self.assess(select(sinks, is_useful))
        return Scores({"objective": objective}, {"limits": violation})

    def assess(self, sinks: Sinks) -> tuple[Array, Array]:
        """Return the sinks' objectives and violations. Those that hold are tried shorter too."""
        solved = _solve(self.family, sinks, self.goal)
        rows = np.flatnonzero(solved.holds)
        self._keep_best(sinks, solved)
        objective = np.array(solved.objective)
        if not self.goal.per_length or len(rows) == 0:
            return objective, solved.violation

        # The sink with the most to gain is cut first, so that fewer of the others can still win.
        most_promising = rows[np.argmin(objective[rows] * solved.used_share[rows])]
        objective[most_promising] = self._cut_shortest(select(sinks, [most_promising]))

        cut = self._longest_useful_cut(sinks, share=1 - 1e-6)
        could_win = solved.holds & (self._shortest <= cut) & (cut < sinks["length"])
        could_win[most_promising] = False
        if could_win.any():
            if_shorter, violation = self.assess(select(sinks | {"length": cut}, could_win))
            objective[could_win] = np.where(violation <= 0, if_shorter, objective[could_win])
        return objective, solved.violation

    def _cut_shortest(self, sink: Sinks) -> float:
        """Solve every cut of a sink that holds, up to its own, and return the least objective."""
        lengths = np.arange(self._shortest, sink["length"][0] + 0.5, STEPS["length"])
        cuts = every_combination(sink | {"length": lengths})
        solved = _solve(self.family, cuts, self.goal)
        self._keep_best(cuts, solved)
        return float(solved.objective[solved.holds].min(initial=np.inf))

    def _keep_best(self, sinks: Sinks, solved: _Solved) -> None:
        if solved.holds.any():
            row = int(np.where(solved.holds, solved.objective, np.inf).argmin())
            found = Found(float(solved.objective[row]), select(sinks, [row]), self.family)
            self.best = best_of([self.best, found])

    def _longest_useful_cut(self, sinks: Sinks, share: float = 1.0) -> Array:
        """Return the longest lengths at which sinks cost no more than `share` of the best one."""
        if self.best is None or self.goal.per_length is None:
            return sinks["length"]
        best = self.best.sink
        budget = share * best["length"] * self.goal.per_length(self.family, best)
        cut = np.full_like(sinks["length"], best["length"][0])
        for _ in range(2):  # pins come in whole rows, so their cost per mm depends on the cut
            cost_per_mm = self.goal.per_length(self.family, sinks | {"length": cut})
            cut = np.clip(np.floor(budget / cost_per_mm + 1e-9), 1, self._longest)
        return cut
