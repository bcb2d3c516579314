"""Why an optimum is where it is. Each figure comes from solving again, not from a gradient, so it
holds across fin counts and other steps."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import numpy as np

from finwright.arrays import Array, Mask
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key, Value
from finwright.inputs.units import RISE, TEMPERATURE
from finwright.search.history import Outcome
from finwright.search.problem import (
    Category,
    Continuous,
    Points,
    Problem,
    Scores,
    Stepped,
    Variable,
)
from finwright.search.scipy_engine import improve
from finwright.studies.scoring import Scorer
from finwright.studies.study import Study
from finwright.studies.varied import Varied

_EASED = 0.05  # of a violation: 1 K of a temperature, 5 % of anything else
_WIDENED = 0.1  # of a variable's range
_MOVED = 0.05  # of a variable's range
_TOUCHES = 2e-3  # of a violation, or of a range
_MOST_CHOICES = 8
PEAK = "peak_temperature_C"

Point = dict[str, Any]


@dataclass(frozen=True)
class Limit:
    """A constraint, a `max_temperature`, a process's limit, or an end of a range in `[vary]`.

    In `binding`: relaxed alone by `relax_by` (in `unit`), it improves the first objective by
    `gain`. In `conflicts`: relaxed alone by `relax_by`, it admits a design; None if that was not
    found to be enough.
    """

    name: str
    kind: Literal["limit", "bound"]
    relax_by: float | None
    unit: str
    gain: float | None = None


@dataclass(frozen=True)
class Move:
    """With `variable` at `value` and all else the same: the change in each objective and in the
    peak temperature, and the limits that are then broken."""

    variable: str
    value: Value
    changes: dict[str, float]
    breaks: list[str]


def binding(scorer: Scorer, outcome: Outcome) -> list[Limit]:
    """On a front, the other objectives are held at the knee's values."""
    assert outcome.best is not None
    first, *others = outcome.objectives
    knee = {name: outcome.objectives[name][outcome.best] for name in others}
    held = np.all([outcome.objectives[n] <= knee[n] for n in others], axis=0)

    def score(points: Points, eased: str = "", shift: float = 0.0) -> Scores:
        scores = scorer.score(points)
        misses = {n: np.subtract(v, shift * (n == eased)) for n, v in scores.violations.items()}
        misses |= {n: (scores.objectives[n] - knee[n]) / (abs(knee[n]) or 1) for n in others}
        return Scores({first: scores.objectives[first]}, misses)

    # Each name is one more solve of every batch, so the best design keeps its own.
    best = outcome.point(outcome.best)
    space = [_pinned(varied.variable, best) for varied in scorer.study.vary]
    pinned = {
        v.name: best[v.name] for v in space if isinstance(v, Category) and len(v.choices) == 1
    }
    alike = held & np.all([outcome.points[name] == v for name, v in pinned.items()], axis=0)
    starts = _rivals(outcome, space, outcome.objectives[first], outcome.feasible & alike)
    base = improve(Problem(space, score), starts)
    if not base.found:
        return []
    value, starts = _best(base, first), _rivals(base, space, base.objectives[first], base.feasible)

    def gain(problem: Problem, more: list[Point]) -> float:
        eased = improve(problem, starts + more)
        gained = value - _best(eased, first) if eased.found else 0.0
        return gained if gained > 1e-5 * abs(value) else 0.0

    limits = []
    better = alike & (outcome.objectives[first] < value - 1e-5 * abs(value))
    for name, miss in outcome.violations.items():
        # With steps a limit can have slack, and still be all that bars a better design.
        barred = better & _keeps_all_but(outcome, name)
        moves = np.nanmax(miss) > np.nanmin(miss)
        if barred.any() or (moves and _best(base, name) > -_TOUCHES):
            shift = max(_EASED, _round_up(miss[barred].min() if barred.any() else 0))
            problem = Problem(space, partial(score, eased=name, shift=shift))
            gained = gain(problem, _leader(outcome, miss, barred))
            limits.append(replace(_limit(scorer, name, shift), gain=gained))
    for bound, wider, end in _bounds(scorer.study, space, starts[0]):
        limits.append(
            replace(bound, gain=gain(Problem(wider, score), [point | end for point in starts]))
        )
    return sorted(limits, key=lambda limit: -(limit.gain or 0))


def conflicts(scorer: Scorer, outcome: Outcome) -> list[Limit]:
    """What the nearest design breaks or touches, and how far each alone would have to give."""
    assert outcome.best is not None
    space = [varied.variable for varied in scorer.study.vary]
    shortfall = np.maximum(list(outcome.violations.values()), 0).sum(axis=0)
    starts = _leader(outcome, shortfall, np.isfinite(shortfall))

    def without(name: str) -> Callable[[Points], Scores]:
        def score(points: Points) -> Scores:
            misses = dict(scorer.score(points).violations)
            return Scores({name: misses.pop(name)}, misses)

        return score

    def shortfall_left(variables: list[Variable], ignored: str = "") -> float:
        def score(points: Points) -> Scores:
            misses = scorer.score(points).violations
            kept = np.array([miss for name, miss in misses.items() if name != ignored])
            return Scores({"shortfall": np.maximum(kept, 0).sum(axis=0)})

        return _best(improve(Problem(variables, score), starts), "shortfall")

    least = 0.999 * shortfall_left(space)
    limits = []
    for name, miss in outcome.violations.items():
        alone = _leader(outcome, miss, _keeps_all_but(outcome, name))
        if alone or miss[outcome.best] > 0:
            eased = improve(Problem(space, without(name)), alone + starts)
            shift = max(_best(eased, name), 0) if eased.found else None
            limits.append(_limit(scorer, name, shift))
        elif miss[outcome.best] > -_TOUCHES and shortfall_left(space, name) < least:
            limits.append(_limit(scorer, name, None))
    for bound, wider, _ in _bounds(scorer.study, space, outcome.point(outcome.best)):
        if (left := shortfall_left(wider)) < least:
            limits.append(bound if left == 0 else replace(bound, relax_by=None))
    return limits


def sensitivity(scorer: Scorer, variables: dict[str, Any]) -> list[Move]:
    moves = [
        (varied.path, value)
        for varied in scorer.study.vary
        for value in _neighbours(varied.variable, variables[varied.path])
    ]
    found = scorer.assess_points([variables, *(variables | {path: to} for path, to in moves)])
    watched = found.objectives | {PEAK: found.objectives.get(PEAK, found.evaluation.fields[PEAK])}
    return [
        Move(
            path,
            value,
            {name: float(values[row] - values[0]) for name, values in watched.items()},
            [name for name, miss in found.violations.items() if miss[row] > 0],
        )
        for row, (path, value) in enumerate(moves, start=1)
        if all(np.isfinite(values[row]) for values in watched.values())
    ]


def fails_without_cases(study: Study, variables: dict[str, Any]) -> bool:
    """Whether the model as it stands, if it is whole without a case, breaks a limit."""
    try:
        found = Scorer(replace(study, cases={})).assess_points([variables])
    except InputError:
        return False
    return any(miss[0] > 0 for miss in found.violations.values())


def _best(outcome: Outcome, name: str) -> float:
    return float((outcome.violations | outcome.objectives)[name][outcome.best])


def _leader(outcome: Outcome, by: Array, among: Mask) -> list[Point]:
    """The lowest point, if any. One start is better than a tight crowd, which stifles a search."""
    rows = np.flatnonzero(among)
    return [outcome.point(rows[by[rows].argmin()])] if len(rows) else []


def _rivals(outcome: Outcome, space: list[Variable], by: Array, among: Mask) -> list[Point]:
    """The leader, and those of the counts either side: with more room, one of those may win."""
    points = _leader(outcome, by, among)
    for variable in space:
        if isinstance(variable, Stepped):
            steps = (outcome.points[variable.name] - points[0][variable.name]) / variable.step
            for side in (-1, 1):
                points += _leader(outcome, by, among & (np.rint(steps) == side))
    return points


def _keeps_all_but(outcome: Outcome, limit: str) -> Mask:
    others = [miss <= 0 for name, miss in outcome.violations.items() if name != limit]
    return np.all([outcome.violations[limit] > 0, *others], axis=0)


def _limit(scorer: Scorer, name: str, violation: float | None) -> Limit:
    scale = scorer.scale(name)
    size, unit = (scale[0], scale[1].unit) if scale else (100.0, "%")
    return Limit(name, "limit", None if violation is None else _round_up(violation * size), unit)


def _round_up(value: float) -> float:
    """To three figures."""
    if value <= 0:
        return 0.0
    digits = 2 - math.floor(math.log10(value))
    return round(math.ceil(value * 10.0**digits - 1e-6) / 10.0**digits, digits)


def _pinned(variable: Variable, best: Mapping[str, Any]) -> Variable:
    if isinstance(variable, Category) and any(isinstance(c, str) for c in variable.choices):
        return Category(variable.name, [best[variable.name]])
    return variable


def _bounds(
    study: Study, space: list[Variable], point: Mapping[str, Any]
) -> Iterator[tuple[Limit, list[Variable], Point]]:
    """Each end of a range that `point` is at; the variables with it moved out; and where to."""
    for place, (varied, variable) in enumerate(zip(study.vary, space, strict=True)):
        if isinstance(variable, Category) or variable.low == variable.high:
            continue
        low, high = variable.decode(np.array(variable.codes)).tolist()
        for side, sign, end, way in (("low", ">=", low, -1), ("high", "<=", high, 1)):
            if abs(point[varied.path] - end) > _TOUCHES * (high - low):
                continue
            if reach := _reach(varied, variable, end, way):
                quantity = varied.quantity
                unit = RISE.unit if quantity is TEMPERATURE else quantity.unit
                bound = Limit(f"{varied.path} {sign} {quantity.format(end)}", "bound", reach, unit)
                wider = replace(variable, **{side: end + way * reach})
                yield (
                    bound,
                    [*space[:place], wider, *space[place + 1 :]],
                    {varied.path: end + way * reach},
                )


def _reach(varied: Varied, variable: Continuous | Stepped, end: float, way: int) -> float:
    """How far out to move an end: 0 where the key itself allows no more."""
    key = varied.place.member
    assert isinstance(key, Key)
    reach = _WIDENED * (variable.high - variable.low)
    if way < 0 and key.bounds[0] >= 0:
        reach = min(reach, end / 4)
    if isinstance(variable, Stepped):
        reach = variable.step * max(math.floor(reach / variable.step + 1e-9), 1)
    room = abs(key.bounds[way > 0] - end)
    if isinstance(variable, Stepped) and reach > room:
        return 0.0
    return float(f"{min(reach, room):.10g}") if isinstance(reach, float) else reach


def _neighbours(variable: Variable, value: Any) -> list[Value]:
    if isinstance(variable, Category):
        at = variable.choices.index(value)
        others = sorted(range(len(variable.choices)), key=lambda place: abs(place - at))[1:]
        return [variable.choices[place] for place in sorted(others[:_MOST_CHOICES])]
    low, high = variable.codes
    step = _MOVED * (high - low)
    step = max(round(step), 1) if isinstance(variable, Stepped) else step
    code = round(variable.encode(value)) if isinstance(variable, Stepped) else value
    codes = [moved for moved in (code - step, code + step) if low <= moved <= high and step]
    return variable.decode(np.array(codes, float)).tolist()
