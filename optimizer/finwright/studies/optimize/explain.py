"""Why an optimum is where it is.

Each figure comes from solving again, and not from a gradient. So it also holds across fin counts
and other steps.
"""

import math
from collections.abc import Iterator, Mapping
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

_RELAXATION = 0.05  # of a violation: 1 K of a temperature, and 5 % of anything else
_WIDENING = 0.1  # of a variable's range
_SENSITIVITY_STEP = 0.05  # of a variable's range
_ACTIVE_TOLERANCE = 2e-3  # a design this near to a limit or to an end of a range is at it
_LEAST_GAIN = 1e-5  # of the objective; less is the noise of the search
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
    """What happens if `variable` alone is set to `value`.

    `changes` has the change in each objective and in the peak temperature. `breaks` names the
    limits that are then broken.
    """

    variable: str
    value: Value
    changes: dict[str, float]
    breaks: list[str]


@dataclass(frozen=True)
class _WiderRange:
    """An end of a variable's range, moved outwards."""

    limit: Limit
    space: list[Variable]  # all the variables, with this one's wider range
    new_end: Point  # this one variable at its new end


def binding(scorer: Scorer, outcome: Outcome) -> list[Limit]:
    """Find the limits that hold a feasible design back, and what relaxing each one would gain.

    On a front, the gain is in the first objective, while the others are held at the knee's values.
    """
    assert outcome.best is not None
    first, *others = outcome.objectives
    knee = {name: outcome.objectives[name][outcome.best] for name in others}

    def score(points: Points, relaxed: str | None = None, relaxation: float = 0.0) -> Scores:
        scores = scorer.score(points)
        violations = dict(scores.violations)
        if relaxed is not None:
            violations[relaxed] = np.subtract(violations[relaxed], relaxation)
        for name, held_at in knee.items():
            violations[name] = (scores.objectives[name] - held_at) / (abs(held_at) or 1)
        return Scores({first: scores.objectives[first]}, violations)

    # Names stay as they are, since each orientation or the like is one more solve of every batch.
    best = outcome.point(outcome.best)
    space = [_with_name_fixed(varied.variable, best) for varied in scorer.study.vary]
    is_comparable = np.ones_like(outcome.feasible)
    for variable in space:
        if isinstance(variable, Category) and len(variable.choices) == 1:
            is_comparable &= outcome.points[variable.name] == best[variable.name]
    for name, held_at in knee.items():
        is_comparable &= outcome.objectives[name] <= held_at

    # Gains count from a search like those with relaxed limits, so that they are the limits' alone.
    starts = _starts(outcome, space, first, among=outcome.feasible & is_comparable)
    reference = improve(Problem(space, score), starts)
    if not reference.found:
        return []
    value = _best_value(reference, first)
    least_gain = _LEAST_GAIN * abs(value)
    starts = _starts(reference, space, first, among=reference.feasible)

    def gain(problem: Problem, more_starts: list[Point]) -> float:
        relaxed = improve(problem, starts + more_starts)
        gained = value - _best_value(relaxed, first) if relaxed.found else 0.0
        return gained if gained > least_gain else 0.0

    limits = []
    is_better = is_comparable & (outcome.objectives[first] < value - least_gain)
    for name, violation in outcome.violations.items():
        varies = np.nanmax(violation) > np.nanmin(violation)
        is_active = varies and _best_value(reference, name) > -_ACTIVE_TOLERANCE
        # With steps a limit can have slack, and still be all that bars a better design.
        is_barred = is_better & _breaks_only(outcome, name)
        if not (is_active or is_barred.any()):
            continue
        relaxation = _RELAXATION
        if is_barred.any():
            relaxation = max(relaxation, _round_up(violation[is_barred].min()))
        problem = Problem(space, partial(score, relaxed=name, relaxation=relaxation))
        gained = gain(problem, _lowest(outcome, violation, among=is_barred))
        limits.append(replace(_limit(scorer, name, relaxation), gain=gained))
    for wider in _wider_ranges(scorer.study, space, starts[0]):
        at_new_end = [point | wider.new_end for point in starts]
        limits.append(replace(wider.limit, gain=gain(Problem(wider.space, score), at_new_end)))
    return sorted(limits, key=lambda limit: -(limit.gain or 0))


def conflicts(scorer: Scorer, outcome: Outcome) -> list[Limit]:
    """Find what the nearest design breaks or touches, and how far each alone would have to give."""
    assert outcome.best is not None
    space = [varied.variable for varied in scorer.study.vary]
    shortfall = np.maximum(list(outcome.violations.values()), 0).sum(axis=0)
    starts = _lowest(outcome, shortfall, among=np.isfinite(shortfall))

    def least_violation(name: str, more_starts: list[Point]) -> float | None:
        """Minimize one limit's violation while the others hold. Return None if they cannot."""

        def score(points: Points) -> Scores:
            violations = dict(scorer.score(points).violations)
            objective = violations.pop(name)
            return Scores({name: objective}, violations)

        found = improve(Problem(space, score), more_starts + starts)
        return max(_best_value(found, name), 0) if found.found else None

    def least_shortfall(variables: list[Variable], ignored: str | None = None) -> float:
        def score(points: Points) -> Scores:
            violations = scorer.score(points).violations
            kept = np.array([values for name, values in violations.items() if name != ignored])
            return Scores({"shortfall": np.maximum(kept, 0).sum(axis=0)})

        return _best_value(improve(Problem(variables, score), starts), "shortfall")

    to_beat = 0.999 * least_shortfall(space)
    limits = []
    for name, violation in outcome.violations.items():
        breaks_only_this = _lowest(outcome, violation, among=_breaks_only(outcome, name))
        of_nearest = violation[outcome.best]
        if breaks_only_this or of_nearest > 0:
            limits.append(_limit(scorer, name, least_violation(name, breaks_only_this)))
        elif of_nearest > -_ACTIVE_TOLERANCE and least_shortfall(space, ignored=name) < to_beat:
            limits.append(_limit(scorer, name, None))
    for wider in _wider_ranges(scorer.study, space, outcome.point(outcome.best)):
        left = least_shortfall(wider.space)
        if left < to_beat:
            limits.append(wider.limit if left == 0 else replace(wider.limit, relax_by=None))
    return limits


def sensitivity(scorer: Scorer, variables: dict[str, Any]) -> list[Move]:
    """Move each variable alone to its neighbouring values, and report what changes."""
    changed = [
        (varied.path, value)
        for varied in scorer.study.vary
        for value in _neighbours(varied.variable, variables[varied.path])
    ]
    # Row 0 is the design itself.
    found = scorer.assess_points([variables, *(variables | {path: to} for path, to in changed)])
    watched = dict(found.objectives)
    watched.setdefault(PEAK, found.evaluation.fields[PEAK])
    moves = []
    for row, (path, value) in enumerate(changed, start=1):
        if all(np.isfinite(values[row]) for values in watched.values()):
            changes = {name: float(values[row] - values[0]) for name, values in watched.items()}
            breaks = [name for name, violation in found.violations.items() if violation[row] > 0]
            moves.append(Move(path, value, changes, breaks))
    return moves


def fails_without_cases(study: Study, variables: dict[str, Any]) -> bool:
    """Whether the design breaks a limit in the model's own conditions, if those can be solved."""
    try:
        found = Scorer(replace(study, cases={})).assess_points([variables])
    except InputError:
        return False
    return any(violation[0] > 0 for violation in found.violations.values())


def _best_value(outcome: Outcome, name: str) -> float:
    """Return an objective or a violation of the best point."""
    columns = outcome.violations | outcome.objectives
    return float(columns[name][outcome.best])


def _lowest(outcome: Outcome, values: Array, *, among: Mask) -> list[Point]:
    """Return a list with the point that has the lowest value, or an empty one if there is none.

    One start is better than a tight crowd of them, which stifles a search.
    """
    rows = np.flatnonzero(among)
    if len(rows) == 0:
        return []
    return [outcome.point(rows[values[rows].argmin()])]


def _starts(outcome: Outcome, space: list[Variable], objective: str, *, among: Mask) -> list[Point]:
    """Return the best point, and the best at one step to each side of it in each stepped variable.

    With a relaxed limit, one fin more or less may win.
    """
    values = outcome.objectives[objective]
    points = _lowest(outcome, values, among=among)
    for variable in space:
        if isinstance(variable, Stepped):
            offsets = outcome.points[variable.name] - points[0][variable.name]
            steps = np.rint(offsets / variable.step)
            points += _lowest(outcome, values, among=among & (steps == -1))
            points += _lowest(outcome, values, among=among & (steps == 1))
    return points


def _breaks_only(outcome: Outcome, limit: str) -> Mask:
    """Mark the points that break this limit and keep all the others."""
    marked = outcome.violations[limit] > 0
    for name, violation in outcome.violations.items():
        if name != limit:
            marked &= violation <= 0
    return marked


def _limit(scorer: Scorer, name: str, relaxation: float | None) -> Limit:
    """Describe a limit, with a relaxation of its violation turned into the limit's own unit."""
    size, unit = 100.0, "%"
    if scale := scorer.scale(name):
        size, quantity = scale
        unit = quantity.unit
    relax_by = None if relaxation is None else _round_up(relaxation * size)
    return Limit(name, "limit", relax_by, unit)


def _round_up(value: float) -> float:
    """Round up to three significant figures."""
    if value <= 0:
        return 0.0
    digits = 2 - math.floor(math.log10(value))
    return round(math.ceil(value * 10.0**digits - 1e-6) / 10.0**digits, digits)


def _with_name_fixed(variable: Variable, point: Mapping[str, Any]) -> Variable:
    """Leave a variable that chooses among names only the point's choice."""
    if isinstance(variable, Category) and any(isinstance(c, str) for c in variable.choices):
        return Category(variable.name, [point[variable.name]])
    return variable


def _wider_ranges(
    study: Study, space: list[Variable], point: Mapping[str, Any]
) -> Iterator[_WiderRange]:
    """Move out each end of a range that the point is at, if its key allows that."""
    for index, (varied, variable) in enumerate(zip(study.vary, space, strict=True)):
        if isinstance(variable, Category) or variable.low == variable.high:
            continue
        quantity = varied.quantity
        unit = RISE.unit if quantity is TEMPERATURE else quantity.unit
        low, high = variable.decode(np.array(variable.codes)).tolist()
        for end, is_upper in ((low, False), (high, True)):
            is_at_end = abs(point[varied.path] - end) <= _ACTIVE_TOLERANCE * (high - low)
            widening = _widening(varied, variable, end, is_upper=is_upper) if is_at_end else 0
            if not widening:
                continue
            wider = list(space)
            if is_upper:
                sign, new_end = "<=", end + widening
                wider[index] = replace(variable, high=new_end)
            else:
                sign, new_end = ">=", end - widening
                wider[index] = replace(variable, low=new_end)
            limit = Limit(f"{varied.path} {sign} {quantity.format(end)}", "bound", widening, unit)
            yield _WiderRange(limit, wider, {varied.path: new_end})


def _widening(
    varied: Varied, variable: Continuous | Stepped, end: float, *, is_upper: bool
) -> float:
    """Return how far out to move an end of a range. It is 0 where the key allows no more."""
    key = varied.place.member
    assert isinstance(key, Key)
    least_allowed, most_allowed = key.bounds
    room = most_allowed - end if is_upper else end - least_allowed
    widening = _WIDENING * (variable.high - variable.low)
    if not is_upper and least_allowed >= 0:  # a size must not shrink to nearly nothing
        widening = min(widening, end / 4)
    if isinstance(variable, Stepped):
        widening = variable.step * max(math.floor(widening / variable.step + 1e-9), 1)
        if widening > room:
            return 0.0
    if isinstance(widening, int):
        return widening
    return float(f"{min(widening, room):.10g}")


def _neighbours(variable: Variable, value: Any) -> list[Value]:
    """Return the values to which the sensitivity moves a variable."""
    if isinstance(variable, Category):
        own = variable.choices.index(value)
        others = [index for index in range(len(variable.choices)) if index != own]
        nearest = sorted(others, key=lambda index: abs(index - own))[:_MOST_CHOICES]
        return [variable.choices[index] for index in sorted(nearest)]
    low, high = variable.codes
    if low == high:
        return []
    code = variable.encode(value)
    step = _SENSITIVITY_STEP * (high - low)
    if isinstance(variable, Stepped):
        code = round(code)
        step = max(round(step), 1)
    codes = [moved for moved in (code - step, code + step) if low <= moved <= high]
    return variable.decode(np.array(codes, float)).tolist()
