"""The best sink of a family.

Differential evolution finds a good one. That is not enough for mass and volume: unlike shapes
(short and wide, long and narrow) can nearly tie, and a step of length weighs several per cent.
But a longer cut is always cooler, so one solve rules a profile out: at the longest cut that would
still win. That test runs over the whole family coarsely, then over every step near the leaders.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array
from finwright.models.core.kind import Fields
from finwright.models.sinks.shapes import process_violations
from finwright.search import scipy_engine
from finwright.search.problem import Continuous, Points, Problem, Scores
from finwright.studies.design.family import STEPS, Family, Sinks, down
from finwright.studies.design.request import MARGIN, SOURCE

_TRIALS = 6000
_REACH = {"fin_count": 2, "width": 6, "fin_height": 8, "base_thickness": 1, "fin": 1}  # in steps
_PLATE_REACH = {"width": 200, "base_thickness": 4}
_SURVEY_LEVELS = {"width": 100, "fin_height": 50, "fin_count": 24}
_SURVEY_SLACK = 1.03  # what a profile may lose by lying between the survey's levels
_LEADERS = 3


@dataclass(frozen=True)
class Goal:
    """What to minimize, and whether the temperature limit must hold.

    `per_length`, if given, is in proportion to the objective of each mm of a profile.
    """

    objective: Callable[[Fields], Array]
    limited: bool = True
    per_length: Callable[[Sinks], Array] | None = None


def _section_area(sinks: Sinks) -> Array:
    fins = sinks["fin_count"] * 0.5 * (sinks["root"] + sinks["fin"]) * sinks["fin_height"]
    fins = fins * sinks["fill"]
    return sinks["width"] * sinks["base_thickness"] + fins


GOALS = {
    "mass": Goal(lambda fields: fields["mass_g"], per_length=_section_area),
    "volume": Goal(
        lambda fields: fields["volume_cm3"] + 1e-7 * fields["mass_g"],  # the lighter of equals
        per_length=lambda sinks: sinks["width"] * (sinks["base_thickness"] + sinks["fin_height"]),
    ),
    "temperature": Goal(
        lambda fields: fields[f"sources.{SOURCE}.junction_temperature_C"], limited=False
    ),
}


@dataclass(frozen=True)
class Found:
    objective: float
    sink: Sinks  # a batch of one
    family: Family


def best_of(candidates: Iterable[Found | None]) -> Found | None:
    return min(filter(None, candidates), key=lambda found: found.objective, default=None)


def search(family: Family, goal: Goal) -> Found | None:
    """The best sink of the family, or None if none was found to meet the goal's limits."""
    if family.empty:
        return None
    if not family.finned:  # if any plate holds, one of the largest does
        low, high = family.limits["base_thickness"]
        largest = {name: np.array([most]) for name, (_, most) in family.limits.items()}
        bases = np.arange(low, high + 0.01, STEPS["base_thickness"])
        return search_from(family, _grid(largest | {"base_thickness": bases}), goal)
    # In logarithms, so that a small sink is found in a large envelope.
    process = family.request.process
    ranges = family.limits | {"pitch": (process.least_gap, family.limits["width"][1])}
    variables = [
        Continuous(n, math.log(0.9 * a), math.log(1.1 * b)) for n, (a, b) in ranges.items()
    ]

    def decode(points: Points) -> Sinks:
        sizes = {name: np.exp(values) for name, values in points.items()}
        return family.drawn(sizes | {"fin_count": 1 + sizes["width"] / sizes["pitch"]})

    def score(points: Points) -> Scores:
        objective, violation, _ = _assess(family, decode(points), goal)
        return Scores({"objective": objective}, {"limits": violation})

    outcome = scipy_engine.search(Problem(variables, score), trials=_TRIALS)
    if outcome.best is None:
        return None
    return search_from(family, decode(_rows(outcome.points, [outcome.best])), goal)


def search_from(family: Family, starts: Sinks, goal: Goal) -> Found | None:
    """The best sink of the family, given some of which at least one meets the goal's limits."""
    leaders = _leaders(family, family.drawn(starts), goal)
    if leaders and family.finned and goal.per_length:
        leaders += _leaders(family, _survey(leaders[0], goal), goal)
    best = best_of(leaders)
    while best:
        near = [_neighbours(leader) for leader in leaders]
        profiles = {name: np.concatenate([sinks[name] for sinks in near]) for name in near[0]}
        leaders = _leaders(family, _cut_to_win(best, profiles, goal, 1 - 1e-9), goal)[:1]
        if not leaders or leaders[0].objective > best.objective - 1e-9:
            break
        best = leaders[0]
    return best


class _Assessed(NamedTuple):
    objective: Array
    violation: Array  # zero where every limit holds
    usage: Array  # the sink's rise over the most that it may have


def _assess(family: Family, sinks: Sinks, goal: Goal) -> _Assessed:
    fields, request = family.solve(sinks), family.request
    if not fields:
        return _Assessed(*[np.full_like(sinks["length"], np.nan)] * 3)
    spare = fields[MARGIN] - request.reserve(fields["uncertainty_K"])
    violations = list(process_violations(request.process, fields).values())
    violations += [-spare / 100] * goal.limited
    rise = fields["base_temperature_C"] - request.ambient
    usage = rise / (rise + np.maximum(spare, 0))
    return _Assessed(goal.objective(fields), np.maximum(violations, 0).sum(axis=0), usage)


def _leaders(family: Family, sinks: Sinks, goal: Goal) -> list[Found]:
    """The best that hold, each of another fin count, cut shorter for as long as they do."""
    by_count: dict[float, Found] = {}
    while len(sinks["length"]):
        objective, violation, usage = _assess(family, sinks, goal)
        rows = np.flatnonzero((violation <= 0) & np.isfinite(objective))
        rows = rows[np.argsort(objective[rows], kind="stable")]
        for count, first in zip(
            *np.unique(sinks["fin_count"][rows], return_index=True), strict=True
        ):
            value = float(objective[rows[first]])
            if count not in by_count or value < by_count[count].objective:
                by_count[count] = Found(value, _rows(sinks, rows[[first]]), family)
        if not goal.per_length:
            break
        shortest = family.limits["length"][0]
        rows = rows[sinks["length"][rows] > shortest]
        sinks = _rows(sinks, rows)
        # The rise grows no faster than one over the length, so this much can go at once.
        cut = down(np.minimum(usage[rows], 0.99) * sinks["length"], STEPS["length"])
        sinks["length"] = np.maximum(cut, shortest)
    return sorted(by_count.values(), key=lambda found: found.objective)[:_LEADERS]


def _survey(best: Found, goal: Goal) -> Sinks:
    """Profiles from all over the family, with the best one's thicknesses and with the least."""
    family = best.family
    widest = family.limits["width"][1]
    most_fins = widest / (family.limits["fin"][0] + family.request.process.least_gap) + 1
    limits = family.limits | {"fin_count": (2, most_fins)}
    levels = {
        name: np.unique(
            down(np.geomspace(limits[name][0], limits[name][1], count), STEPS.get(name, 1))
        )
        for name, count in _SURVEY_LEVELS.items()
    }
    grid = _grid(best.sink | levels | {"least": np.array([0.0, 1.0])})
    for name in ("fin", "base_thickness"):
        grid[name] = np.where(grid["least"], limits[name][0], grid[name])
    return _cut_to_win(best, family.drawn(grid), goal, _SURVEY_SLACK)


def _neighbours(found: Found) -> Sinks:
    sink, family = found.sink, found.family
    reach = _REACH if family.finned else _PLATE_REACH
    levels = {name: np.arange(-steps, steps + 1.0) for name, steps in reach.items()}
    moves = _grid(levels | {"same_pitch": np.arange(1.0 + family.finned)})
    sizes = {name: size + moves.get(name, 0) * STEPS.get(name, 1) for name, size in sink.items()}
    if family.finned:  # a fin more takes either a pitch more or some of every gap
        pitch = (sink["width"] - sink["root"]) / (sink["fin_count"] - 1)
        centre = np.minimum(
            sink["width"] + moves["same_pitch"] * moves["fin_count"] * pitch,
            family.limits["width"][1],
        )
        sizes["width"] = centre + moves["width"] * STEPS["width"]
    return family.drawn(dict(zip(sizes, np.broadcast_arrays(*sizes.values()), strict=True)))


def _cut_to_win(best: Found, profiles: Sinks, goal: Goal, share: float) -> Sinks:
    """The distinct profiles, at the longest cut that costs no more than `share` of the best."""
    shortest, longest = best.family.limits["length"]
    cut = profiles["length"] if goal.limited else np.full_like(profiles["length"], longest)
    if goal.per_length:
        budget = share * best.sink["length"] * goal.per_length(best.sink)
        cut = np.minimum(np.floor(budget / goal.per_length(profiles)), longest)
    sinks = _rows(profiles | {"length": cut}, cut >= shortest)
    table = np.array(list(sinks.values()))
    order = np.lexsort(table)
    return _rows(sinks, order[np.diff(table[:, order], prepend=np.nan).any(axis=0)])


def _grid(levels: Sinks) -> Sinks:
    return {name: x.ravel() for name, x in zip(levels, np.meshgrid(*levels.values()), strict=True)}


def _rows(sinks: Sinks, rows: NDArray[Any] | list[int]) -> Sinks:
    return {name: values[rows] for name, values in sinks.items()}
