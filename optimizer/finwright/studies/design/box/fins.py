"""The lightest fins that make a box hold. They stand inside the space, so the box gives way.

Each layout is tried on a coarse grid. The best few are then tried at every height and every count.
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
_THICKER_BASES = (0, 1, 2)  # mm more than the process needs
_REFINED = 3  # layouts
_NEAR = 1.15  # times the least mass of the coarse grid


class Layout(NamedTuple):
    """`values` are those of the box without fins. The fins run along the axis `along`."""

    values: Values
    walls: tuple[str, ...]
    along: int


class FinSearch:
    def __init__(self, request: BoxRequest, trials: Trials) -> None:
        self._request, self._trials, self._process = request, trials, request.process

    def lightest(self, boxes: Sequence[Values]) -> Outcome | None:
        """Give the lightest fins on any of these boxes that hold, or else the coolest."""
        found = [(layout, self._coarse(layout)) for layout in self.layouts(boxes)]
        ranked = sorted(((best.rank, at) for at, (_, best) in enumerate(found) if best))
        best: list[Outcome] = []
        for _, at in ranked[:_REFINED]:
            layout, coarse = found[at]
            assert coarse
            if not best or not best[0].is_enough or coarse.mass < _NEAR * best[0].mass:
                best = sorted([*best, self._fine(layout, coarse)], key=lambda each: each.rank)
        return best[0] if best else None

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

    def solve(
        self,
        layout: Layout,
        heights: Iterable[int],
        counts: Iterable[int],
        thicknesses: Iterable[tuple[float, float]],
    ) -> Outcome | None:
        """Give the best of a grid. `thicknesses` are pairs of the sheet and the extra base."""
        grid = product(heights, counts, thicknesses)
        variants = filter(None, (self._values(layout, h, n, *walls) for h, n, walls in grid))
        return lightest_that_holds(self._trials.solve(list(variants)))

    def _coarse(self, layout: Layout) -> Outcome | None:
        heights, counts = _some(self.heights(layout.walls), 6), _some(self.counts(layout), 6)
        return self.solve(layout, heights, counts, [(1.0, 0), (2.0, 0), (3.0, 2)])

    def _fine(self, layout: Layout, coarse: Outcome) -> Outcome:
        sheet = coarse.values["enclosure.wall_thickness"]
        sheets = [each for each in SHEETS if sheet - 1 <= each <= sheet + (sheet > 1)]
        thicknesses = list(product(sheets, _THICKER_BASES[: 1 + 2 * (sheet > 1)]))
        heights, counts = self.heights(layout.walls), self.counts(layout)
        best = coarse
        for grid in ((_some(heights, 14), _some(counts, 12), thicknesses), None):
            found = self.solve(layout, *(grid or self._around(layout, best)))
            best = min(best, found or best, key=lambda each: each.rank)
        return best

    def _around(
        self, layout: Layout, best: Outcome
    ) -> tuple[list[int], list[int], list[tuple[float, float]]]:
        """Give every height and count, or the nearest 40 of each, with the walls of `best`."""
        values, table = best.values, f"enclosure.walls.{layout.walls[0]}"
        height, count = values[f"{table}.fins.fin_height"], values[f"{table}.fins.fin_count"]
        more = values[f"{table}.thickness"] - self._least_base(height)
        return (
            [each for each in self.heights(layout.walls) if abs(each - height) <= 20],
            [each for each in self.counts(layout) if abs(each - count) <= 12],
            [(values["enclosure.wall_thickness"], more)],
        )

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


def _some(values: list[int], count: int) -> list[int]:
    """Pick values from the first to the last, in about equal ratios."""
    if not values:
        return []
    return sorted({round(each) for each in np.geomspace(values[0], values[-1], count)})
