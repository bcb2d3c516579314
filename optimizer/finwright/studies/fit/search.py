"""The values that reproduce the readings best, by least squares, and how well they are known."""

from typing import NamedTuple

import numpy as np

from finwright.arrays import Array, Mask
from finwright.inputs.errors import InputError
from finwright.studies.fit.misses import STEP, Inverse

_MOST_DESIGNS = 20_000  # of a survey or a scan, over all operating points
_STARTS = 3
_NO_EFFECT = 1e-3  # a change of the weighted misses that is smaller than this counts as none


class Estimate(NamedTuple):
    """`values` lie between `low` and `high`, and have an entry for each unknown.

    `misses` and `model_errors`, the likely errors of the predictions, have one for each reading.
    """

    values: Array
    low: Array
    high: Array
    misses: Array
    model_errors: Array


def estimate(inverse: Inverse) -> Estimate:
    """Find the best values and their likely ranges. Refuse unknowns that no reading determines."""
    codes, is_flat = _to_edges_of_plateaus(inverse, _best_codes(inverse))
    slopes = inverse.slopes(codes) * ~is_flat
    residuals = inverse.residuals(codes)
    # A search that ran into a bound without reaching the readings is reported as that instead.
    is_reached = (abs(residuals) <= 1).all()
    is_at_bound = np.isclose(codes, inverse.spans, atol=STEP).any()
    if is_reached or not is_at_bound:
        _refuse_undetermined(inverse, codes, slopes, ~is_flat)

    model_errors = inverse.model_errors(codes)
    weighted_model_errors = model_errors / inverse.reading_errors
    low, high = _linear_ranges(inverse, codes, slopes, weighted_model_errors)
    for at in np.flatnonzero(is_flat).tolist():
        trials, changes = _scan(inverse, codes, at)
        is_as_good = (changes <= np.hypot(1, weighted_model_errors)).all(axis=1)
        as_good = inverse.values(trials[is_as_good])[:, at]
        low[at], high[at] = as_good[0], as_good[-1]
    misses = residuals * inverse.reading_errors
    return Estimate(inverse.values(codes), low, high, misses, model_errors)


def _best_codes(inverse: Inverse) -> Array:
    from scipy.optimize import least_squares

    bounds = tuple(inverse.spans)
    runs = [
        least_squares(inverse.residuals, start, inverse.slopes, bounds, xtol=1e-10, max_nfev=80)
        for start in _starts(inverse)
    ]
    # Of equally good answers, that from the model's own values comes first.
    least = min(run.cost for run in runs)
    return next(run.x for run in runs if run.cost <= least + 1e-4)


def _starts(inverse: Inverse) -> Array:
    """Survey all allowed values, and return the best trials.

    A quarter of the trials keep the values that the model gives. The best of those comes first.
    """
    unknowns = inverse.unknowns
    count = min(_MOST_DESIGNS // len(inverse.points), 256 * len(unknowns) ** 2)
    lowest, highest = inverse.spans
    trials = np.random.default_rng(0).uniform(lowest, highest, (count, len(unknowns)))
    own_count, given = count // 4 + 1, inverse.model.given()
    for at, unknown in enumerate(unknowns):
        value = given.get(unknown.path)
        if isinstance(value, float | int):
            trials[:own_count, at] = unknown.coded(np.array(value))
    costs = np.nan_to_num((inverse.weighted_misses(trials) ** 2).sum(axis=1), nan=np.inf)
    if np.isinf(costs).all():
        raise _why_unsolved(inverse, trials[:1])
    best = [int(costs[:own_count].argmin()), *np.argsort(costs)[: _STARTS - 1].tolist()]
    return trials[[row for row in dict.fromkeys(best) if np.isfinite(costs[row])]]


def _why_unsolved(inverse: Inverse, trial: Array) -> InputError:
    if reasons := inverse.evaluate(trial).errors():
        point = min(reasons)
        label = inverse.points.labels[point]
        return InputError(f"{label}: {reasons[point]}" if label else reasons[point])
    names = " or ".join(dict.fromkeys(reading.field for reading in inverse.readings))
    return InputError(f"this model gives no value for {names}. Name another result.")


def _to_edges_of_plateaus(inverse: Inverse, codes: Array) -> tuple[Array, Mask]:
    """Move each unknown that has no effect here to the nearest place where it begins to have one.

    Copper beyond the board is an example. Also returns which unknowns were moved.
    """
    is_flat = np.zeros(len(codes), bool)
    is_idle = np.linalg.norm(inverse.slopes(codes), axis=0) < _NO_EFFECT
    for at in np.flatnonzero(is_idle).tolist():
        trials, changes = _scan(inverse, codes, at)
        largest_change = changes.max(axis=1)
        differs = largest_change > _NO_EFFECT
        neighbour_differs = np.r_[differs[1:], False] | np.r_[False, differs[:-1]]
        edges = trials[neighbour_differs & (largest_change <= _NO_EFFECT)]
        if len(edges):
            codes = edges[abs(edges[:, at] - codes[at]).argmin()]
            is_flat[at] = True
    return codes, is_flat


def _scan(inverse: Inverse, codes: Array, at: int) -> tuple[Array, Array]:
    """Return trials over the span of one unknown, and how far each moves the weighted misses."""
    lowest, highest = inverse.unknowns[at].span
    count = int(np.clip(_MOST_DESIGNS // len(inverse.points), 20, 1000))
    trials = np.tile(codes, (count + 1, 1))
    trials[:, at] = np.sort(np.r_[np.linspace(lowest, highest, count), codes[at]])
    return trials, abs(inverse.weighted_misses(trials) - inverse.weighted_misses(codes[None]))


def _linear_ranges(
    inverse: Inverse, codes: Array, slopes: Array, weighted_model_errors: Array
) -> tuple[Array, Array]:
    """Return the lowest and the highest likely values, as if the slopes held throughout."""
    codes_per_miss = np.linalg.pinv(slopes)
    # Each reading errs by itself. The model errs in one direction for all of them.
    by_readings = (codes_per_miss**2).sum(axis=1)
    by_model = (codes_per_miss @ weighted_model_errors) ** 2
    is_at_bound = np.isclose(codes, inverse.spans, atol=STEP).any(axis=0)
    step = np.where(is_at_bound, STEP, 2 * STEP)  # a value cannot move past its bound
    value_per_code = (inverse.values(codes + STEP) - inverse.values(codes - STEP)) / step
    reach = value_per_code * np.sqrt(by_readings + by_model)
    values = inverse.values(codes)
    lowest, highest = np.array([unknown.bounds for unknown in inverse.unknowns]).T
    return np.maximum(values - reach, lowest), np.minimum(values + reach, highest)


def _refuse_undetermined(inverse: Inverse, codes: Array, slopes: Array, chosen: Mask) -> None:
    """Refuse those of the chosen unknowns that change no reading, or change them alike."""
    places = np.flatnonzero(chosen)
    paths = np.array([unknown.path for unknown in inverse.unknowns])[places]
    effects = np.linalg.norm(slopes[:, places], axis=0)
    is_idle = effects < _NO_EFFECT
    if is_idle.any():
        changed = _temperatures_changed(inverse, codes, int(places[is_idle][0]))
        example = f", such as {' or '.join(changed[:2])}" if changed else ""
        raise InputError(
            f"no reading depends on {' or '.join(paths[is_idle])}, so it cannot be found. "
            f"Measure a temperature that it changes{example}.",
            path=inverse.model.locate(paths[is_idle][0]).parts,
        )
    _, strengths, directions = np.linalg.svd(slopes[:, places] / effects, full_matrices=False)
    unseen_directions = directions[strengths < _NO_EFFECT]
    if len(unseen_directions):
        alike = paths[abs(unseen_directions).max(axis=0) > 0.05]
        raise InputError(
            f"the readings cannot tell {' and '.join(alike)} apart, since these change them in "
            "the same way. Give one of them, or add a reading at another place.",
            path=inverse.model.locate(alike[0]).parts,
        )


def _temperatures_changed(inverse: Inverse, codes: Array, at: int) -> list[str]:
    """List the temperatures of the result that one unknown changes."""
    trials = np.tile(codes, (2, 1))
    trials[:, at] += (-0.5, 0.5)
    changed = []
    for name, values in inverse.evaluate(trials).fields.items():
        if name.endswith("_C"):
            lower, higher = np.split(values, 2)
            if (abs(higher - lower) > _NO_EFFECT).any():
                changed.append(name)
    return changed
