"""Pareto fronts: the points that no other point beats in every objective.

A row of an array is a point, and a column is an objective to minimize.
"""

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array

Rows = NDArray[np.intp]


def non_dominated(objectives: Array) -> Rows:
    """Return the rows of the front, sorted by the first objective. The earliest of equals wins."""
    # In this order, a point can be dominated only by one before it.
    order = np.lexsort(objectives.T[::-1])
    if objectives.shape[1] == 2:
        second = objectives[order, 1]
        least_before = np.minimum.accumulate(np.append(np.inf, second))[:-1]
        return order[second < least_before]
    front = []
    rest = objectives[order]
    while len(order):
        front.append(order[0])
        is_better_somewhere = (rest < rest[0]).any(axis=1)
        order, rest = order[is_better_somewhere], rest[is_better_somewhere]
    return np.array(front, dtype=np.intp)


def thin(front: Array, count: int) -> Rows:
    """Choose at most `count` evenly spread rows, and return them in their order.

    The best in each objective come first. Each further one is the farthest from those so far.
    """
    if len(front) <= count:
        return np.arange(len(front))
    scaled = _normalized(front)
    ends = scaled.argmin(axis=0)
    candidates = np.concatenate([ends, _one_per_cell(scaled, count)])
    points = scaled[candidates].T.copy()  # a column for each point, which is quicker to sum
    squared_distance = np.full(len(candidates), np.inf)  # to the nearest chosen point
    chosen = []
    for turn in range(count):
        choice = turn if turn < len(ends) else int(squared_distance.argmax())
        chosen.append(choice)
        to_choice = np.square(points - points[:, [choice]]).sum(axis=0)
        squared_distance = np.minimum(squared_distance, to_choice)
    return np.unique(candidates[chosen])


def knee(front: Array) -> int:
    """Find the best compromise: the least sum of objectives, each scaled to its range.

    With two objectives this is the point farthest below the line between the front's ends. A front
    that bulges the other way has no such point, and gives the one nearest the ideal corner.
    """
    scaled = _normalized(front)
    totals = scaled.sum(axis=1)
    ends = scaled.argmin(axis=0)
    if totals.min() < totals[ends].min() - 1e-9:
        return int(totals.argmin())
    return int(scaled.max(axis=1).argmin())


def _one_per_cell(scaled: Array, count: int) -> Rows:
    """Keep one row in each cell of a grid that is fine enough to choose `count` points from.

    That keeps the choice quick on a crowded front.
    """
    objective_count = scaled.shape[1]
    front_dimensions = max(objective_count - 1, 1)
    cells_per_axis = 2 * int((4 * count) ** (1 / front_dimensions))
    cell_by_axis = np.floor(scaled * cells_per_axis)
    place_values = float(cells_per_axis + 1) ** np.arange(objective_count)
    cell_numbers = (cell_by_axis * place_values).sum(axis=1)
    _, first_rows = np.unique(cell_numbers, return_index=True)
    return first_rows


def _normalized(front: Array) -> Array:
    span = np.ptp(front, axis=0)
    return (front - front.min(axis=0)) / np.where(span > 0, span, 1)
