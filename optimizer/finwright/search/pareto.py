"""Fronts of points that no other point beats in every objective. Rows are points; lower wins."""

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array

Rows = NDArray[np.intp]


def non_dominated(objectives: Array) -> Rows:
    """The rows of the front, by rising first objective. Of equal points, the earliest."""
    order = np.lexsort(objectives.T[::-1])
    if objectives.shape[1] == 2:
        second = objectives[order, 1]
        return order[second < np.r_[np.inf, np.minimum.accumulate(second)][:-1]]
    front = []
    rest = objectives[order]
    while len(order):
        front.append(order[0])
        better_somewhere = (rest < rest[0]).any(axis=1)
        order, rest = order[better_somewhere], rest[better_somewhere]
    return np.array(front, dtype=np.intp)


def thin(front: Array, count: int) -> Rows:
    """At most `count` rows, evenly spread, with the best in each objective. Keeps their order."""
    if len(front) <= count:
        return np.arange(len(front))
    unit = _normalized(front)
    ends = unit.argmin(axis=0)
    # One point from each cell of a fine grid keeps the loop below quick on a crowded front.
    cells = int((4 * count) ** (1 / max(unit.shape[1] - 1, 1))) * 2
    cell = (np.floor(unit * cells) * float(cells + 1) ** np.arange(unit.shape[1])).sum(axis=1)
    rows = np.r_[ends, np.unique(cell, return_index=True)[1]]
    columns = unit[rows].T.copy()
    distance = np.full(len(rows), np.inf)
    kept = []
    for i in range(count):
        kept.append(i if i < len(ends) else int(distance.argmax()))
        distance = np.minimum(distance, np.square(columns - columns[:, kept[-1:]]).sum(axis=0))
    return np.unique(rows[kept])


def knee(front: Array) -> int:
    """The best compromise: the least sum of objectives, each scaled to its range on the front.

    With two objectives this is the point farthest below the line between the front's ends. A front
    that bulges the other way has no such point, and gives the one nearest the ideal corner.
    """
    unit = _normalized(front)
    total = unit.sum(axis=1)
    if total.min() < total[unit.argmin(axis=0)].min() - 1e-9:
        return int(total.argmin())
    return int(unit.max(axis=1).argmin())


def _normalized(front: Array) -> Array:
    span = np.ptp(front, axis=0)
    return (front - front.min(axis=0)) / np.where(span > 0, span, 1)
