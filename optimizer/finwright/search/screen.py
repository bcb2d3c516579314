"""For an engine whose trials are dear: of many proposals, the few that a local fit likes best."""

import numpy as np

from finwright.arrays import Array
from finwright.search import refine
from finwright.search.history import History
from finwright.search.pareto import Rows
from finwright.search.problem import Category

_PROPOSALS = 30  # for each point chosen
_MOST_CROSSED = 10  # variables; past it, a fit has no products of two


def promising(history: History, count: int, rng: np.random.Generator) -> Array:
    """At most `count` new points near the best one and its rivals, for one objective."""
    proposed = refine.clouds(history, _PROPOSALS * count, rng)
    chosen = []
    for centre, cloud in proposed:
        quota = max(len(cloud) // _PROPOSALS, 1)
        fresh = history.unseen(cloud)
        chosen.append(fresh[_by_promise(history, centre, fresh)[:quota]])
    # The rest are not screened, since a fit is blind to what lies past a step.
    anywhere = rng.permutation(np.vstack([cloud for _, cloud in proposed]))
    picked = rng.permutation(np.vstack(chosen))[: count * 3 // 4]
    return history.unseen(np.vstack([picked, anywhere]))[:count]


def _by_promise(history: History, centre: Array, points: Array) -> Rows:
    """The order of `points` by a quadratic fit of objective and violations near `centre`."""
    low, high = history.problem.bounds
    is_category = np.array([isinstance(v, Category) for v in history.problem.variables])

    def offsets(codes: Array) -> Array:
        return np.where(
            is_category, codes != centre, (codes - centre) / np.maximum(high - low, 1e-300)
        )

    scores = np.hstack([history.objectives, history.violations])
    known = np.flatnonzero(np.isfinite(scores).all(axis=1))
    if not len(known):
        return np.arange(len(points))
    wanted = _quadratic(offsets(points))
    distance = np.linalg.norm(offsets(history.codes[known]), axis=1)
    near = np.argsort(distance, kind="stable")[: 4 * wanted.shape[1]]
    weight = (distance[near, None] + 0.3 * distance[near].mean() + 1e-12) ** -2.0
    terms = _quadratic(offsets(history.codes[known[near]]))
    fit = np.linalg.lstsq(terms * weight, scores[known[near]] * weight)[0]
    predicted = wanted @ fit
    return np.lexsort([predicted[:, 0], np.maximum(predicted[:, 1:], 0).sum(axis=1)])


def _quadratic(offsets: Array) -> Array:
    width = offsets.shape[1]
    i, j = np.triu_indices(width) if width <= _MOST_CROSSED else np.diag_indices(width)
    return np.hstack([np.ones((len(offsets), 1)), offsets, offsets[:, i] * offsets[:, j]])
