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
from finwright.physics.conduction.series import sheet_spreading
from finwright.physics.pcb.layout import LAMINATE_THROUGH, Land, Stack, heat_capacity
from finwright.physics.pcb.rings import Rings

# W/(m²·K) of both faces together. The response is solved at these, and is smooth between them.
_USUAL, _RATIO = 24.0, 2.5
_COOLING = _USUAL * _RATIO ** np.arange(-1, 2)
_BLOCK = 512  # designs that are solved at once, so that they stay in the cache
Batch = TypeVar("Batch")


class Response:
    def __init__(self, stack: Stack, lands: Sequence[Land]) -> None:
        self._stack, self._lands, self._area = stack, lands, stack.area
        whole, self._bulge = _in_blocks(stack, lands, _COOLING[:, None], 0.0)
        # A whole resistance is close to a power of the film coefficient.
        low, self._log, high = np.log(whole)
        self._slope, self._bend = (high - low) / 2, (high + low) / 2 - self._log

    def resistances(self, cooling: Array, rate: float = 0.0) -> Array:
        """The mean rise of pad j above the board's, for a watt in pad i: shape (designs, i, j).

        `cooling` is the conductance from the whole board to its surroundings [W/K]. The heat grows
        exponentially at `rate` [1/s].
        """
        film = np.clip(cooling / self._area, _USUAL / 12, _USUAL * 20)
        if rate:
            [whole], _ = _in_blocks(self._stack, self._lands, film[None], rate)
            stored = rate * heat_capacity(self._stack, self._lands)
            return np.moveaxis(whole - 1 / (film * self._area + stored), -1, 0)
        x = np.log(film / _USUAL) / np.log(_RATIO)
        near = np.clip(x, -1.5, 1.5)  # beyond this, the parabola goes on as a line
        whole = np.exp(self._log + self._slope * x + self._bend * near * (2 * x - near))
        return np.moveaxis(whole - 1 / (film * self._area), -1, 0)

    @property
    def bulge(self) -> Array:
        """For each pad, how far its centre is above its mean for a watt in it [K/W]."""
        return self._bulge

    def concentration(self, powers: Sequence[Array]) -> Array:
        """The board's mean square rise over the square of its mean; 1 where it is evenly warm.

        The integral of the squared rise is minus the slope of the resistance with the film.
        """
        shares = stacked(powers) + 1e-12
        shares = shares / shares.sum(axis=0)
        squares = -np.exp(self._log) * self._slope / np.log(_RATIO) * _USUAL * self._area
        return np.maximum((shares[:, None] * shares * squares).sum(axis=(0, 1)), 1)


def _in_blocks(
    stack: Stack, lands: Sequence[Land], films: Array, rate: float
) -> tuple[Array, Array]:
    size = max(values.shape[-1] for part in (stack, films, *lands) for values in _arrays(part))
    blocks = [
        _solve(_rows(stack, rows), [_rows(land, rows) for land in lands], _rows(films, rows), rate)
        for rows in (slice(start, start + _BLOCK) for start in range(0, size, _BLOCK))
    ]
    whole, bulge = (np.concatenate(parts, axis=-1) for parts in zip(*blocks, strict=True))
    return whole, bulge


def _solve(stack: Stack, lands: Sequence[Land], films: Array, rate: float) -> tuple[Array, Array]:
    """The rise above the air under each row of film coefficients, and each pad's bulge."""
    cooling = films + rate * heat_capacity(stack, lands) / stack.area
    uniform = 1 / (cooling * stack.area)
    rings = [Rings(stack, land) for land in lands]
    back = stacked([land.back for land in lands]).mean(axis=0) / stack.area
    below = stack.sheets.sum(axis=0) + stack.foil * back
    # Two limits: the top copper is an island that passes its heat down, or is a whole plane.
    down = LAMINATE_THROUGH / stack.thickness * below / (below + stack.foil)
    carried = 2 * np.sqrt(stack.foil / (_USUAL + down))
    reaches = [carried * np.tanh(ring.top / carried) for ring in rings]
    patches = [ring.outlines.patch(reach) for ring, reach in zip(rings, reaches, strict=True)]
    pads, outline = [land.pad for land in lands], (stack.length, stack.width)
    islands = sheet_spreading(*outline, patches, below, cooling)
    plane = sheet_spreading(*outline, pads, below + stack.foil, cooling)
    covered = np.minimum(stacked([land.top for land in lands]).sum(axis=0) / stack.area, 1)
    spread = islands + covered**2 * (plane - islands)
    own, bulges = [], []
    for i, (ring, reach) in enumerate(zip(rings, reaches, strict=True)):
        mean, centre = ring.layered(films, rate)
        as_island = islands[:, i, i] - ring.plain(below, reach, cooling)
        as_plane = plane[:, i, i] - ring.plain(below + stack.foil, 0 * reach, cooling)
        # Copper that is farther away than it carries the heat changes nothing.
        near, far = (np.tanh(x / carried + 1e-9) for x in (ring.top, ring.outlines.farthest))
        own.append(mean - uniform + as_island + (near / far) ** 2 * (as_plane - as_island))
        bulges.append(np.maximum(centre - mean, 0)[len(films) // 2])
    spread = np.where(
        np.eye(len(lands), dtype=bool)[..., None], stacked(own).swapaxes(0, 1)[:, None], spread
    )
    uniform = uniform[:, None, None]
    return np.maximum(spread + uniform, 1e-3 * uniform), stacked(bulges)


def _arrays(part: Any) -> list[Array]:
    if not is_dataclass(part):
        return [part]
    return [array for field in fields(part) for array in _arrays(getattr(part, field.name))]


def _rows(part: Batch, rows: slice) -> Batch:
    """Some designs of a batch. A value that all designs share stays as it is."""
    if not is_dataclass(part):
        return part[..., rows] if part.shape[-1] > 1 else part  # type: ignore[index, attr-defined]
    own = {field.name: _rows(getattr(part, field.name), rows) for field in fields(part)}
    return replace(part, **own)  # type: ignore[type-var]
