"""The simplest set of changes that holds.

Changes interact, so sets are solved and gains are never added. The sets are tried from the
simplest, with each change at its best step. The changes of the first set that holds are then made
as small as they can be.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from finwright.models.core.change import POSTURE, Change, Values
from finwright.models.result import Result
from finwright.search.history import Progress
from finwright.studies.advice.offers import offers_for
from finwright.studies.advice.trials import Outcome, Trials, least_that_holds

Picks = dict[str, int]  # by the name of a change, the place of its step


class Plan(NamedTuple):
    """`steps` has each change with the values that it takes. `outcome` is that of all together."""

    steps: list[tuple[Change, Values]]
    outcome: Outcome


class Planner:
    """`best` has the best step of each change that can be solved, from the simplest change."""

    def __init__(
        self, result: Result, keep: Sequence[str], trials: Trials, offers: Mapping[str, Change]
    ) -> None:
        self._result, self._keep, self._trials, self._offers = result, keep, trials, offers
        self._offers_after: Callable[..., Mapping[str, Change]] = cache(self._offers_in_posture)

    def simplest(self, best: Picks, progress: Progress | None = None) -> Plan | None:
        """Find the simplest plan that holds, or else one that would but for a missing figure."""
        names = list(best)
        numeric = [n for n in names if self._trials.is_numeric(self._offers[n].steps[best[n]])]
        solved: dict[frozenset[str], Outcome] = {}
        doubted = None
        for number, chosen in enumerate(_subsets(names)):
            if chosen not in solved:
                # Sets that differ only in numbers are one batch, so they cost no more than one.
                alike = [chosen.difference(numeric) | more for more in _subsets(numeric)]
                outcomes = self._solve([{name: best[name] for name in each} for each in alike])
                solved.update(zip(alike, outcomes, strict=True))
                if progress:
                    progress(number / 2 ** len(names))
            picks = {name: best[name] for name in names if name in chosen}
            if solved[chosen].holds:
                return self._smallest(picks, solved[chosen])
            if doubted is None and solved[chosen].is_enough:
                doubted = picks, solved[chosen]
        return self._smallest(*doubted) if doubted else None

    def _smallest(self, picks: Picks, outcome: Outcome) -> Plan:
        """Shrink the least simple change first."""
        for name in reversed(list(picks)):
            if self._offers[name].is_sized and picks[name] > 0:
                smaller = self._solve([picks | {name: place} for place in range(picks[name])])
                steps = [*smaller, outcome]
                place = least_that_holds(steps)
                assert place is not None
                picks, outcome = picks | {name: place}, steps[place]
        return Plan(self._steps(picks), outcome)

    def _solve(self, sets: list[Picks]) -> list[Outcome]:
        return self._trials.solve([_merged(self._steps(picks)) for picks in sets])

    def _steps(self, picks: Picks) -> list[tuple[Change, Values]]:
        posture = tuple((name, picks[name]) for name in POSTURE if name in picks)
        offers = self._offers_after(posture)
        return [
            (change, change.steps[min(picks[name], len(change.steps) - 1)])
            for name, change in offers.items()
            if name in picks
        ]

    def _offers_in_posture(self, posture: tuple[tuple[str, int], ...]) -> Mapping[str, Change]:
        if not posture:
            return self._offers
        own = {name: self._offers[name] for name, _ in posture}
        values = _merged([(own[name], own[name].steps[place]) for name, place in posture])
        anew = offers_for(self._result, self._keep, values) | own
        return {name: anew[name] for name in self._offers if name in anew}


def _merged(steps: list[tuple[Change, Values]]) -> Values:
    return {path: value for _, step in steps for path, value in step.items()}


def _subsets(names: Sequence[str]) -> Iterator[frozenset[str]]:
    """Give every subset. Those without a later name all come before those with it."""
    for number in range(2 ** len(names)):
        yield frozenset(name for place, name in enumerate(names) if number >> place & 1)
