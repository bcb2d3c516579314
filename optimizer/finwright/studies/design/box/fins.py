"""The lightest fins that make a box hold. They stand inside the space, so the box gives way.

Each layout is tried on a coarse grid. The best few are then searched around their most promising
points, which need not hold themselves: the lightest fins lie at the edge of those that hold.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from finwright.models.core.change import Values, rounded_up
from finwright.models.enclosure.wall_keys import SIDES
from finwright.models.parts.orientation import UPPER_SIDES
from finwright.physics.box.geometry import WALLS, axes_of, opposite
from finwright.studies.advice.trials import Outcome, Trials, lightest_that_holds
from finwright.studies.design.box.request import BoxRequest

SHEETS = (1.0, 1.5, 2.0, 3.0, 4.0)  # mm, of a metal wall
_WALL_SETS = (("front",), ("back",), ("front", "back"), ("left", "right"), ("bottom", "top"))
_LOWEST_FIN, _HIGHEST_FIN, _WIDEST_GAP = 3, 60, 25.0  # mm
_LEAST_DEPTH = 16.0  # mm, that a board with its parts needs between the outsides of two walls
THICKER_BASES = (0, 1, 2)  # mm more than the process needs
_MOST_LAYOUTS, _MOST_ROUNDS, _STARTS = 3, 4, 6
_NEAR = 1.1  # times the best promise, for a layout to be searched further
_MASS_PER_KELVIN = 0.03  # about the share of the mass that one more kelvin of margin takes
_MOST_SPARE = 3.0  # K either way, within which that share holds
_HEAVY = 1e9  # g


class Layout(NamedTuple):
    """`values` are those of the box without fins. The fins run along the axis `along`."""

    values: Values
    walls: tuple[str, ...]
    along: int


class Point(NamedTuple):
    """`sheet` is the thickness of the plain walls, and `more` that of the base beyond its least."""

    height: int
    count_of_fins: int
    sheet: float
    more: int


Solved = dict[Point, Outcome]


class FinSearch:
    def __init__(self, request: BoxRequest, trials: Trials) -> None:
        self._request, self._trials, self._process = request, trials, request.process

    def lightest(self, boxes: Sequence[Values]) -> Outcome | None:
        """Give the lightest fins on any of these boxes that hold, or else the coolest."""
        found = [(layout, self._coarse(layout)) for layout in self.layouts(boxes)]
        found = sorted((each for each in found if each[1]), key=lambda each: _best_promise(each[1]))
        for layout, solved in found[:_MOST_LAYOUTS]:
            if _best_promise(solved) < _NEAR * _best_promise(found[0][1]):
                self._refine(layout, solved)
        return lightest_that_holds([each for _, solved in found for each in solved.values()])

    def layouts(self, boxes: Sequence[Values]) -> Iterator[Layout]:
        """Fins on an upright wall stand upright. On a level wall they may run either way."""
        given = self._trials.model.given()
        upper = UPPER_SIDES[str(given["enclosure.orientation"])]
        mounted = {"wall": "back", "floor": opposite(upper), "feet": opposite(upper)}
        covered = mounted.get(str(given.get("enclosure.mounting")))
        for values, walls in product(boxes, _WALL_SETS):
            if covered not in walls and self.heights(walls):
                upright = [axis for axis in axes_of(walls[0]) if axis == WALLS[upper][0]]
                yield from (Layout(values, walls, along) for along in upright or axes_of(walls[0]))

    def heights(self, walls: Sequence[str]) -> list[int]:
        """The box keeps room for its board, and at least half of its depth."""
        axis, space = WALLS[walls[0]][0], self._request.space
        least = max(space[2] / 2, _LEAST_DEPTH)
        if axis < 2:
            least = self._request.board[axis] + 2 * self._least_base(0) + 1
        highest = min((space[axis] - least) / len(walls), _HIGHEST_FIN)
        return list(range(_LOWEST_FIN, math.floor(highest) + 1))

    def counts(self, layout: Layout) -> list[int]:
        span, thickness = self._span(layout), self._process.least_fin
        fewest = math.ceil((span + _WIDEST_GAP) / (thickness + _WIDEST_GAP))
        gap = max(self._process.least_gap, 3.0)
        return list(range(max(fewest, 2), math.floor((span + gap) / (thickness + gap)) + 1))

    def solve(self, layout: Layout, points: Iterable[Point]) -> Solved:
        """Leave out the points that cannot be made or solved."""
        variants = {point: v for point in points if (v := self._values(layout, *point))}
        outcomes = zip(variants, self._trials.solve(list(variants.values())), strict=True)
        return {point: outcome for point, outcome in outcomes if outcome.is_solved}

    def _coarse(self, layout: Layout) -> Solved:
        heights, counts = _some(self.heights(layout.walls), 6), _some(self.counts(layout), 6)
        walls = [(1.0, 0), (1.5, 0), (2.0, 1), (4.0, 2)]
        return self.solve(layout, (Point(h, n, *w) for h, n, w in product(heights, counts, walls)))

    def _refine(self, layout: Layout, solved: Solved) -> None:
        """Add the neighbours of the most promising points, and of the best one, to `solved`."""
        heights, counts, seen = self.heights(layout.walls), self.counts(layout), set(solved)
        for _ in range(_MOST_ROUNDS):
            starts = sorted(solved, key=lambda point: _promise(solved[point]))[:_STARTS]
            starts.append(min(solved, key=lambda point: solved[point].rank))
            near = {point for start in starts for point in _around(start, heights, counts)} - seen
            if not near:
                return
            seen |= near
            solved |= self.solve(layout, sorted(near))

    def _span(self, layout: Layout) -> float:
        [across] = [axis for axis in axes_of(layout.walls[0]) if axis != layout.along]
        return self._request.space[across]

    def _root(self, height: float) -> float:
        process = self._process
        root = process.least_root(np.array(process.least_fin), np.array(height))
        return rounded_up(float(root)) if process.draft else process.least_fin

    def _least_base(self, height: float) -> float:
        return max(self._process.least_base, self._process.least_base_to_fin * self._root(height))

    def _values(self, layout: Layout, height: int, count: int, sheet: float, more: float) -> Values:
        """Give no values for fins that the process cannot make."""
        process, root = self._process, self._root(height)
        gap = (self._span(layout) - count * root) / (count - 1)
        if gap < process.least_gap or height > process.most_height_to_gap * gap:
            return {}
        axis = WALLS[layout.walls[0]][0]
        values = layout.values | {
            f"enclosure.{SIDES[axis]}": self._request.space[axis] - len(layout.walls) * height,
            "enclosure.wall_thickness": sheet,
        }
        for wall in layout.walls:
            table = f"enclosure.walls.{wall}"
            values[f"{table}.thickness"] = self._least_base(height) + more
            values[f"{table}.fins.fin_count"] = count
            values[f"{table}.fins.fin_height"] = height
            values[f"{table}.fins.fin_thickness"] = root
            values[f"{table}.fins.along"] = SIDES[layout.along]
            if process.draft:
                values[f"{table}.fins.fin_tip_thickness"] = process.least_fin
        return values


def _promise(outcome: Outcome) -> float:
    """Estimate the mass with which a design like this would just hold."""
    if outcome.spare < -_MOST_SPARE:  # far from holding, only the temperature counts
        return _HEAVY * -outcome.spare
    return outcome.mass * (1 - _MASS_PER_KELVIN * min(outcome.spare, _MOST_SPARE))


def _best_promise(solved: Solved) -> float:
    return min(map(_promise, solved.values()))


def _around(start: Point, heights: list[int], counts: list[int]) -> Iterator[Point]:
    reach, place = max(start.height // 5, 2), SHEETS.index(start.sheet)
    for height, count in product(
        (each for each in heights if abs(each - start.height) <= reach),
        (each for each in counts if abs(each - start.count_of_fins) <= 2),
    ):
        yield start._replace(height=height, count_of_fins=count)
        if count == start.count_of_fins:
            walls = product(SHEETS[max(place - 1, 0) : place + 2], THICKER_BASES)
            yield from (Point(height, count, *each) for each in walls)


def _some(values: list[int], count: int) -> list[int]:
    """Pick values from the first to the last, in about equal ratios."""
    if not values:
        return []
    return sorted({round(each) for each in np.geomspace(values[0], values[-1], count)})
