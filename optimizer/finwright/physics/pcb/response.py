"""How the pads of a board warm themselves and each other, under any uniform film coefficient.

The rings resolve the layers near each pad, but know the board's outline only roughly. The cosine
series of a uniform sheet is exact for the outline. So it corrects the rings, and gives the heat
that passes between pads. The method is ours; reports/validation has its error.
"""

from collections.abc import Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

import numpy as np

from finwright.arrays import Array, stacked
from finwright.physics.conduction.series import MOST_RESOLVED, sheet_spreading
from finwright.physics.pcb.layout import LAMINATE_THROUGH, Land, Stack, heat_capacity
from finwright.physics.pcb.least_resistance import least_resistance
from finwright.physics.pcb.rings import Rings

# W/(m²·K) of both faces together. The response is solved at these, and is smooth between them.
_USUAL_FILM, _FILM_RATIO = 24.0, 2.5
_FILMS = _USUAL_FILM * _FILM_RATIO ** np.arange(-1, 2)
_LEAST_FILM, _MOST_FILM = _USUAL_FILM / 12, _USUAL_FILM * 20
_BLOCK = 512  # designs that are solved at once, so that they stay in the cache
Batch = TypeVar("Batch")


class Response:
    """`bulge` tells for each pad how far its centre is above its mean, for a watt in it [K/W]."""

    def __init__(self, stack: Stack, lands: Sequence[Land]) -> None:
        self._stack, self._lands, self._area = stack, lands, stack.area
        to_ambient, self.bulge = _solve_in_blocks(stack, lands, _FILMS[:, None], rate=0.0)
        # A resistance to the ambient is close to a power of the film coefficient. So its logarithm
        # is taken as a parabola in the steps of `_FILM_RATIO` from the usual film.
        low, self._usual_log, high = np.log(to_ambient)
        self._slope, self._bend = (high - low) / 2, (high + low) / 2 - self._usual_log

    def resistances(self, cooling: Array, rate: float = 0.0) -> Array:
        """Return the mean rise of pad j above the board's, for a watt in pad i: (designs, i, j).

        `cooling` is the film coefficient of both faces times the board's area [W/K]. The heat grows
        exponentially at `rate` [1/s].
        """
        film = np.clip(cooling / self._area, _LEAST_FILM, _MOST_FILM)
        if rate:
            [to_ambient], _ = _solve_in_blocks(self._stack, self._lands, film[None], rate)
            stored = rate * heat_capacity(self._stack, self._lands)
            return np.moveaxis(to_ambient - 1 / (film * self._area + stored), -1, 0)
        steps = np.log(film / _USUAL_FILM) / np.log(_FILM_RATIO)
        near = np.clip(steps, -1.5, 1.5)  # beyond this, the parabola goes on as a line
        log = self._usual_log + self._slope * steps + self._bend * near * (2 * steps - near)
        return np.moveaxis(np.exp(log) - 1 / (film * self._area), -1, 0)

    def concentration(self, powers: Sequence[Array]) -> Array:
        """Return the board's mean square rise over the square of its mean; 1 if it is evenly warm.

        The integral of the squared rise is minus the slope of the resistance with the film.
        """
        shares = stacked(powers) + 1e-12
        shares = shares / shares.sum(axis=0)
        exponent = self._slope / np.log(_FILM_RATIO)
        by_pair = -exponent * np.exp(self._usual_log) * _USUAL_FILM * self._area
        return np.maximum((shares[:, None] * shares * by_pair).sum(axis=(0, 1)), 1)


def _solve_in_blocks(
    stack: Stack, lands: Sequence[Land], films: Array, rate: float
) -> tuple[Array, Array]:
    designs = max(values.shape[-1] for part in (stack, films, *lands) for values in _arrays(part))
    blocks = []
    for start in range(0, designs, _BLOCK):
        rows = slice(start, start + _BLOCK)
        own_lands = [_rows(land, rows) for land in lands]
        blocks.append(_solve(_rows(stack, rows), own_lands, _rows(films, rows), rate))
    to_ambient, bulges = zip(*blocks, strict=True)
    return np.concatenate(to_ambient, axis=-1), np.concatenate(bulges, axis=-1)


def _solve(stack: Stack, lands: Sequence[Land], films: Array, rate: float) -> tuple[Array, Array]:
    """Return the rises above the ambient as (films, i, j, designs), and each pad's bulge [K/W]."""
    cooling = films + rate * heat_capacity(stack, lands) / stack.area
    board_mean, middle_film = 1 / (cooling * stack.area), len(films) // 2
    rings = [Rings(stack, land) for land in lands]
    back_share = stacked([land.back for land in lands]).mean(axis=0) / stack.area
    top_share = np.minimum(stacked([land.top for land in lands]).sum(axis=0) / stack.area, 1)
    without_top = stack.sheets.sum(axis=0) + stack.foil * back_share
    with_top = without_top + stack.foil
    # The top copper carries heat so far, before the air and the layers below have taken it.
    downward = LAMINATE_THROUGH / stack.thickness * without_top / with_top
    carried = 2 * np.sqrt(stack.foil / (_USUAL_FILM + downward))
    # The series does not resolve a smaller patch, and what the rings miss hardly depends on it.
    resolved = np.maximum(stack.length, stack.width) / MOST_RESOLVED
    least_reaches = [(resolved - np.minimum(land.pad.length, land.pad.width)) / 2 for land in lands]

    def as_uniform_sheet(sheet: Array, reaches: list[Array]) -> tuple[Array, list[Array]]:
        """Return the series between the heated patches, and what the rings miss of each one."""
        reaches = list(map(np.maximum, reaches, least_reaches))
        patches = [ring.outlines.patch(reach) for ring, reach in zip(rings, reaches, strict=True)]
        series = sheet_spreading(stack.length, stack.width, patches, sheet, cooling)
        missed = [
            series[:, i, i] - ring.as_one_sheet(sheet, reaches[i], cooling)
            for i, ring in enumerate(rings)
        ]
        return series, missed

    # Two limits: the top copper is an island that passes its heat down, or is a whole plane.
    island_reaches = [carried * np.tanh(ring.top_distance / carried) for ring in rings]
    islands, missed_as_island = as_uniform_sheet(without_top, island_reaches)
    plane, missed_as_plane = as_uniform_sheet(with_top, [np.zeros(1)] * len(lands))
    between_pads = islands + top_share**2 * (plane - islands) + board_mean[:, None, None]

    own, bulges = [], []
    for i, ring in enumerate(rings):
        mean, centre = ring.layered(films, rate)
        # Copper that is farther away than it carries the heat changes nothing.
        copper = np.tanh(ring.top_distance / carried + 1e-9)
        board = np.tanh(ring.outlines.farthest / carried + 1e-9)
        plane_share = (copper / board) ** 2
        rise = mean + (1 - plane_share) * missed_as_island[i] + plane_share * missed_as_plane[i]
        # Four depths are too few for copper that is much smaller than the board is thick.
        top = ring.outlines.sides(ring.top_distance)
        least = least_resistance(stack, top, lands[i].vias, films[middle_film], rate)
        own.append(rise + np.maximum(least - rise[middle_film], 0))
        bulges.append(np.maximum(centre - mean, 0)[middle_film])
    is_own = np.eye(len(lands), dtype=bool)[..., None]
    rises = np.where(is_own, stacked(own).swapaxes(0, 1)[:, None], between_pads)
    return np.maximum(rises, 1e-3 * board_mean[:, None, None]), stacked(bulges)


def _arrays(part: Any) -> list[Array]:
    if not is_dataclass(part):
        return [part]
    return [array for field in fields(part) for array in _arrays(getattr(part, field.name))]


def _rows(part: Batch, rows: slice) -> Batch:
    """Return some designs of a batch. A value that all designs share stays as it is."""
    if not is_dataclass(part):
        return part[..., rows] if part.shape[-1] > 1 else part  # type: ignore[index, attr-defined]
    own = {field.name: _rows(getattr(part, field.name), rows) for field in fields(part)}
    return replace(part, **own)  # type: ignore[type-var]
