"""`advise`: every change that the parts offer, solved, and the simplest plan that holds."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from finwright.inputs.document import Place
from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key
from finwright.models.core.change import POWER, SIMPLEST_FIRST, Change
from finwright.models.result import Result
from finwright.models.watched import watched_or_peak
from finwright.search.history import Progress
from finwright.studies.advice.influences import Influence, influences_on
from finwright.studies.advice.offers import less_power, offers_for, with_shares_of_heat
from finwright.studies.advice.plan import Plan, Planner
from finwright.studies.advice.trials import Outcome, Trials, least_that_holds

_NAME = Key("keep", "", options=(*SIMPLEST_FIRST, POWER), aliases={"sink": "heatsink"})
_LEAST_GAIN = 0.5  # K
_LEAST_GAIN_SHARE = 0.3  # of the likely error
_MOST_OF_IT = 2 / 3
_MORE_POWER = np.geomspace(1.01, 30, 200).tolist()
_WARMER = range(1, 150)  # K
_AMBIENT = "environment.ambient"


class Tried(NamedTuple):
    """A change at the step that it takes. `gain` is the fall of the watched temperature [K]."""

    change: Change
    place: int
    outcome: Outcome
    gain: float


class Headroom(NamedTuple):
    """The most heat [W] and the highest ambient [°C] with which a product holds, each alone."""

    heat: float
    ambient: float


@dataclass(frozen=True)
class Advised:
    """`changes` are worth making, and the largest gain is first. `useless` are the others.

    `plan` may only be enough, and not hold, if a figure is missing. It is None if no set is enough.
    """

    result: Result
    changes: list[Tried]
    useless: list[Tried]
    plan: Plan | None
    influences: list[Influence]
    headroom: Headroom | None


def read_keep(keep: Iterable[str] | str | None) -> tuple[str, ...]:
    """Read the names of changes, as a list or as one text with commas."""
    if not isinstance(keep, Iterable | None):
        raise InputError(f"--keep = {show(keep)}: not a list of names. Write it as vents,fan.")
    texts = [keep] if isinstance(keep, str) else map(str, keep or ())
    names = [name for text in texts for name in re.split(r"[\s,;]+", text) if name]
    return tuple(Place(("--keep",), _NAME).read(name) for name in names)


def advise(result: Result, keep: Sequence[str] = (), progress: Progress | None = None) -> Advised:
    trials, offers = Trials.of(result), offers_for(result, keep)
    less = [] if POWER in keep else [less_power(result.model)]
    tried = _try_each(result, trials, [*offers.values(), *less])
    plan = headroom = None
    if result.verdict is not None:
        best = {each.change.name: each.place for each in tried if each.change.name != POWER}
        plan = Planner(result, keep, trials, offers).simplest(best, progress)
    if result.verdict == "holds":
        headroom = _headroom(result, trials)
    useless = [each for each in tried if not _is_worth_making(each, result)]
    return Advised(result, _worth(tried, result), useless, plan, influences_on(result), headroom)


def best_changes(result: Result, count: int = 3) -> list[Tried]:
    """Give a few changes for a design that does not hold: the simplest that hold, then by gain."""
    if result.verdict not in ("fails", "marginal"):
        return []
    trials = Trials.of(result)
    tried = _try_each(result, trials, list(offers_for(result, ()).values()))
    best = [each for each in tried if each.outcome.holds]
    best += [each for each in _worth(tried, result) if not each.outcome.holds]
    if len(best) < count:  # less power comes last, and has the most steps to solve
        best += _try_each(result, trials, [less_power(result.model)])
    return best[:count]


def _try_each(result: Result, trials: Trials, changes: Sequence[Change]) -> list[Tried]:
    """Give each change that can be solved, in the same order."""
    outcomes = iter(trials.solve([step for change in changes for step in change.steps]))
    now, tried = watched_or_peak(result)[0].temperature, []
    for change in changes:
        steps = list(islice(outcomes, len(change.steps)))
        place = _step_to_take(change, steps, result)
        if place is not None and steps[place].is_solved:
            tried.append(Tried(change, place, steps[place], now - steps[place].temperature))
    return tried


def _step_to_take(change: Change, steps: list[Outcome], result: Result) -> int | None:
    place = least_that_holds(steps, is_sized=change.is_sized)
    needs_a_change = result.verdict not in ("holds", None)
    if place is None or (needs_a_change and steps[place].is_enough):
        return place
    if change.name == POWER:
        return len(steps) - 1  # a usual cut
    if needs_a_change or not change.is_sized:
        return place
    # With no need to meet, a size is taken that gives most of what the change can give.
    now = watched_or_peak(result)[0].temperature
    gains = {place: now - step.temperature for place, step in enumerate(steps) if step.is_solved}
    most = max(gains.values())
    return next(place for place, gain in gains.items() if gain >= min(_MOST_OF_IT * most, most))


def _is_worth_making(tried: Tried, result: Result) -> bool:
    if tried.change.name == POWER or (tried.outcome.holds and result.verdict != "holds"):
        return True
    least = max(_LEAST_GAIN, _LEAST_GAIN_SHARE * result.uncertainty_K)
    return tried.gain >= least and not tried.outcome.is_past_service_limit


def _worth(tried: list[Tried], result: Result) -> list[Tried]:
    return sorted((each for each in tried if _is_worth_making(each, result)), key=lambda t: -t.gain)


def _headroom(result: Result, trials: Trials) -> Headroom:
    ambient = float((result.assumed | result.model.given())[_AMBIENT])
    more_heat = with_shares_of_heat(result.model, _MORE_POWER)
    warmer = [{_AMBIENT: float(math.floor(ambient) + more)} for more in _WARMER]
    outcomes = trials.solve([*more_heat, *warmer])
    heats, ambients = (
        [each.values for each in takewhile(lambda outcome: outcome.holds, part)]
        for part in (outcomes[: len(more_heat)], outcomes[len(more_heat) :])
    )
    hottest = Result(result.model.with_values(heats[-1])) if heats else result
    return Headroom(hottest.heat_W, ambients[-1][_AMBIENT] if ambients else ambient)
