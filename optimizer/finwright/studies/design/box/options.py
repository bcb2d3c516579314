"""The options for a box, from plain plastic to a fan. They are the changes of `advise`, in turn."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from finwright.inputs.errors import InputError
from finwright.models.core.change import Change, Values
from finwright.models.model import Model
from finwright.models.result import Result
from finwright.search.history import Progress
from finwright.studies.advice.offers import less_power, offers_for
from finwright.studies.advice.trials import Outcome, Trials, least_that_holds, lightest_that_holds
from finwright.studies.design.box.fins import SHEETS, FinSearch
from finwright.studies.design.box.request import BoxRequest
from finwright.studies.design.request import JUNCTION, SOURCE, Envelope

NAMES = (
    "plastic",
    "vented plastic",
    "metal",
    "vented metal",
    "bridged metal",
    "finned metal",
    "fan",
)
_GROWTHS = (1.1, 1.2, 1.35, 1.5, 1.75, 2.0, 2.5, 3.0)
_WALL = "enclosure.wall_thickness"


class Option(NamedTuple):
    """A box at its optimum, or at its coolest if it cannot hold. `changes` describe its values."""

    name: str
    model: Model
    outcome: Outcome
    changes: list[Change]


@dataclass(frozen=True)
class BoxRecommendation:
    """`answer` is the first option that holds, or else the nearest. `result` is its solution."""

    request: BoxRequest
    options: list[Option]
    answer: Option
    result: Result
    reason: Literal["ambient", "junction", "envelope"] | None = None
    max_power: float | None = None
    needed_envelope: Envelope | None = None

    @property
    def feasible(self) -> bool:
        return self.reason is None


def design_box(request: BoxRequest, progress: Progress | None = None) -> BoxRecommendation:
    searches = [BoxSearch(request, orientation) for orientation in request.orientations]
    names = [name for name in NAMES if not (request.is_sealed and "vented" in name)]
    options = []
    for done, name in enumerate(names, 1):
        found = [option for search in searches if (option := search.option(name))]
        options += [min(found, key=_merit)] if found else []
        if progress:
            progress(done / len(names))
    enough = [each for each in options if each.outcome.is_enough]
    answer = next((each for each in enough if each.outcome.holds), next(iter(enough), None))
    if answer:
        return BoxRecommendation(request, options, answer, Result(answer.model))
    nearest = max(options, key=lambda option: option.outcome.spare)
    failed = BoxRecommendation(request, options, nearest, Result(nearest.model), "envelope")
    return _with_what_would_work(failed)


def _merit(option: Option) -> tuple[object, ...]:
    """Between orientations, prefer the lighter box, then the smaller vents, then the cooler one."""
    outcome = option.outcome
    if not outcome.is_enough:
        return outcome.rank
    vents = outcome.values.get("enclosure.vents.inlet_area", 0)
    return outcome.rank[0], round(outcome.mass / 5), vents, -outcome.spare


class BoxSearch:
    """The options in one orientation."""

    def __init__(self, request: BoxRequest, orientation: str) -> None:
        self._request = request
        try:
            self._plain = Result(request.plainest(orientation))
        except InputError as error:
            raise InputError(f"--box: {error}", path=("box",)) from None
        self.trials = Trials(self._plain.model, JUNCTION, reserve=request.reserve)
        self._offers = offers_for(self._plain, ["vents"] * request.is_sealed)
        self._metals = [request.metal | {_WALL: sheet} for sheet in SHEETS]

    def option(self, name: str) -> Option | None:
        finders: dict[str, tuple[Callable[[], Outcome | None], list[str]]] = {
            "plastic": (lambda: self._least([{}]), []),
            "vented plastic": (lambda: self._least(self._steps("vents")), ["vents"]),
            "metal": (lambda: self._least(self._metals), []),
            "vented metal": (lambda: self._least(self._in_metal("vents")), ["vents"]),
            "bridged metal": (lambda: self._bridged, ["bridge"]),
            "finned metal": (
                lambda: FinSearch(self._request, self.trials).lightest(self.boxes),
                [],
            ),
            "fan": (self._with_fan, ["fan"]),
        }
        find, names = finders[name]
        if (outcome := find()) is None:
            return None
        if f"sources.{SOURCE}.cooled_by" in outcome.values and "bridge" not in names:
            names.insert(0, "bridge")
        model = self._plain.model.with_values(outcome.values)
        return Option(name, model, outcome, [self._offers[each] for each in names])

    @property
    def boxes(self) -> list[Values]:
        """The metal boxes that may get fins: with the best bridge, and with none."""
        metal = self._request.metal
        return [self._bridged.values, metal] if self._bridged else [metal]

    def _steps(self, name: str) -> list[Values]:
        if name not in self._offers:
            return []
        own = self._request.of_the_top if name == "bridge" else {}
        return [step | own for step in self._offers[name].steps]

    def _in_metal(self, name: str) -> list[Values]:
        return [metal | step for metal in self._metals for step in self._steps(name)]

    def _least(self, steps: Iterable[Values]) -> Outcome | None:
        outcomes = self.trials.solve(list(steps))
        place = least_that_holds(outcomes)
        return None if place is None else outcomes[place]

    @cached_property
    def _bridged(self) -> Outcome | None:
        return lightest_that_holds(self.trials.solve(self._in_metal("bridge")))

    def _with_fan(self) -> Outcome | None:
        """Try the plastic box first. The user's own fan takes the place of the usual ones."""
        fans = [step | self._request.flags.get("fan", {}) for step in self._steps("fan")]
        metal = self.boxes[0] | {_WALL: self.boxes[0].get(_WALL, SHEETS[1])}
        return self._least([*fans, *(metal | fan for fan in fans)])


def _with_what_would_work(failed: BoxRecommendation) -> BoxRecommendation:
    request, result = failed.request, failed.result
    ambient = float((result.assumed | result.model.given())["environment.ambient"])
    limits = [request.flags[name] for name in ("max_temperature", "touch") if name in request.flags]
    if min(limits) - request.reserve <= ambient:
        return replace(failed, reason="ambient", max_power=0.0)
    most = max(_most_power(option, request) for option in failed.options)
    flags = request.flags
    paths = [flags[name] for name in ("junction_to_case", "junction_to_board") if name in flags]
    inside = 1 / sum(1 / path for path in paths) if len(paths) == 2 and all(paths) else 0.0
    if flags["power"] * inside >= flags["max_temperature"] - ambient:
        return replace(failed, reason="junction", max_power=most)
    return replace(failed, max_power=most, needed_envelope=_needed_space(failed))


def _most_power(option: Option, request: BoxRequest) -> float:
    """The rest of the board keeps its power."""
    path = f"sources.{SOURCE}.power"
    steps = [{path: step[path]} for step in less_power(option.model).steps]
    outcomes = Trials(option.model, JUNCTION, reserve=request.reserve).solve(steps)
    return max((float(each.values[path]) for each in outcomes if each.is_enough), default=0.0)


def _needed_space(failed: BoxRecommendation) -> Envelope | None:
    """Grow the space alike in every direction, until the nearest option holds in it."""
    request, nearest = failed.request, failed.answer
    orientation = str(nearest.model.given()["enclosure.orientation"])

    def grown(place: int) -> Envelope:
        length, width, depth = (float(math.ceil(_GROWTHS[place] * side)) for side in request.space)
        return length, width, depth

    def holds(place: int) -> bool:
        option = BoxSearch(replace(request, space=grown(place)), orientation).option(nearest.name)
        return option is not None and option.outcome.is_enough

    place = bisect_left(range(len(_GROWTHS)), True, key=holds)
    return grown(place) if place < len(_GROWTHS) else None
