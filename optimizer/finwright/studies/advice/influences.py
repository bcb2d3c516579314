"""What the tolerances and the assumed values of a model do to the temperature that matters."""

from typing import Literal, NamedTuple

from finwright.inputs.keys import Key
from finwright.inputs.tolerance import Toleranced
from finwright.models.core.change import Doubt
from finwright.models.result import Result, parts_of
from finwright.models.watched import watched_or_peak
from finwright.studies.advice.trials import Outcome, Trials


class Influence(NamedTuple):
    """A key's range in its own unit, and how much hotter the product is at each end [K]."""

    key: str
    origin: Literal["given", "assumed"]
    low: float
    high: float
    at_low: float
    at_high: float

    @property
    def effect(self) -> float:
        return max(abs(self.at_low), abs(self.at_high))

    @property
    def harm(self) -> float:
        """The most that it can take from the margin."""
        return max(self.at_low, self.at_high, 0.0)


def influences_on(result: Result) -> list[Influence]:
    """Give the largest effect first. An end that cannot be solved counts as having none."""
    given = {
        path: Doubt(round(value - value.spread, 12), round(value + value.spread, 12))
        for path, value in result.model.given().items()
        if isinstance(value, Toleranced)
    }
    doubts = given | _assumed(result)
    # The other tolerances would only cost time here.
    same = {path: doubt.now for path, doubt in doubts.items() if doubt.now is not None}
    model = result.model.with_values({path: float(result.model.given()[path]) for path in given})
    watched = watched_or_peak(result)[0]
    ends = [{path: float(end)} for path, doubt in doubts.items() for end in doubt[:2]]
    outcomes = iter(Trials(model, watched.field, same).solve(ends))

    def rise(outcome: Outcome) -> float:
        """A lower limit takes from the margin as a higher temperature does."""
        if not outcome.is_solved:
            return 0.0
        [path] = outcome.values
        if path.endswith(("max_temperature", "max_air_temperature")):
            return watched.margin - outcome.margin
        return outcome.temperature - watched.temperature

    found = []
    for path, (low, high, _) in doubts.items():
        rises = rise(next(outcomes)), rise(next(outcomes))
        found.append(Influence(path, "given" if path in given else "assumed", low, high, *rises))
    return sorted(found, key=lambda influence: -influence.effect)


def _assumed(result: Result) -> dict[str, Doubt]:
    doubts = {}
    for path, value in result.assumed.items():
        key = result.model.locate(path).member if not isinstance(value, str) else None
        if isinstance(key, Key) and key.doubt:
            doubts[path] = Doubt(*key.doubt, value)
    for part in parts_of(result):
        doubts |= part.doubts()
    return doubts
