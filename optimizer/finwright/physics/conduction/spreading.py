"""Spreading of heat from sources on the back of a base.

This is the cosine series of Muzychka, Culham and Yovanovich (2003) for a cooled plate, with
these changes of our own and no fitted constant:

- Fins conduct along their length as well as into the air. The double series takes them as
  smeared over the base.
- What their true places change is added from a sheet of alternating strips, solved in closed form
  for each mode along the fins. Where that change is small, two modes stand for all.
- The heat that leaves by the ends and sides of the base has to get there.
- Each series is lumped onto a few modes, so its cost is fixed however small a source is.

Lumping errs by about 1 % of a source's own rise, near it or far from it, for sources down to
1/300 of the base's side; at 1/1000 it reads up to 8 % low. reports/validation has the whole error.
"""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array, stacked
from finwright.physics.conduction.series import (
    BASIS,
    MODES,
    POINT,
    Patch,
    cell_edges,
    lumped_weights,
    patch_edges,
)
from finwright.physics.conduction.strips import Strip, StripedLine
from finwright.physics.plate_fins.efficiency import fin_efficiency
from finwright.physics.plate_fins.geometry import FinArray


class _Stripes(NamedTuple):
    """The modes at which the strips are solved, and how all modes follow from them."""

    modes: list[int]
    interpolation: Array


_EVERY_MODE = _Stripes(list(range(len(MODES))), np.eye(len(MODES)))
_TWO_MODES = _Stripes([0, 3], np.c_[MODES == 0, np.r_[0, BASIS[2] / BASIS[2, 2]]])
# Two modes serve below the first `_coarseness`, and give way to all by the second. That moves a
# source's rise by under 1 %; tests/physics/test_spreading.py checks it on random sinks.
_FADE = (0.43, 0.55)

_LEAST_DECAY = 0.03  # over the width; less would lose digits, and changes a rise by under 0.01 %
_LEAST_CONDUCTANCE = 1e-12
_BLOCK = 2**16  # designs × modes × pairs of patches that are solved at once; it bounds the memory

# Freeing one large array tells glibc to keep freed memory of that size. Otherwise it hands every
# block's arrays back to the system, and page faults take a third of the time.
np.empty(2**21)


class Plate(NamedTuple):
    """A base, a board or a wall, with any fins that stand on it."""

    shape: FinArray
    conductivity: Array


class Spreading(NamedTuple):
    """Rises above the mean of the back, one row for each design."""

    resistances: Array
    """Shape (n, P, P): mean rise under patch j per watt in patch i [K/W]."""
    peak: Array
    """Shape (n,): the hottest point, with all sources on [K]."""


def spreading(
    plate: Plate,
    conductance: Array,
    patches: Sequence[Patch],
    powers: Sequence[Array],
    storing: Array | float = 0.0,
) -> Spreading:
    """The resistances and the peak together, for the cost of either.

    `conductance` is the whole cooling from the finned face of the base to ambient [W/K]. For heat
    that grows exponentially, `storing` is its rate times the heat capacity per volume [W/(m³·K)].
    """
    body = _body(*plate, conductance, storing)
    along, across = patch_edges(plate.shape.length, plate.shape.width, patches)
    watts, count = stacked(powers), len(patches)
    [size] = np.broadcast_shapes(*(a.shape[-1:] for a in (*body, along, across, watts)))
    resistances, peak = np.zeros((size, count, count)), np.zeros(size)
    fine = np.broadcast_to(_share_of_every_mode(body, conductance, patches), size)
    for stripes, shares in ((_TWO_MODES, 1 - fine), (_EVERY_MODE, fine)):
        needed = np.flatnonzero(shares)
        step = max(_BLOCK // (len(stripes.modes) * count * (count + 3)), 1)
        for start in range(0, len(needed), step):
            rows = needed[start : start + step]
            x, y, q, *sink = (
                a.take(rows, -1) if a.shape[-1] > 1 else a for a in (along, across, watts, *body)
            )
            weights, profiles, bow = _modal_rises(_Body(*sink), x, y, count, stripes)
            # The rise of each ninth of patch j, for a watt in patch i.
            ninths = np.einsum("mijx...,mijy...->ijxy...", weights, profiles) + bow[:, :, None]
            resistances[rows] += np.moveaxis(shares[rows] * ninths.mean(axis=(2, 3)), -1, 0)
            heated = np.einsum("i...,ijxy...->xyj...", q, ninths)
            peak[rows] += shares[rows] * _summit(_summit(heated)).max(axis=0)
    return Spreading(resistances, peak)


def spreading_field(
    plate: Plate,
    conductance: Array,
    patches: Sequence[Patch],
    powers: Sequence[Array],
    along: Array,
    across: Array,
) -> Array:
    """One design's rise above the back's mean, on the grid along × across [K]."""
    fins, conductivity = plate
    x, y = patch_edges(fins.length, fins.width, patches)
    x = np.concatenate([x, cell_edges(np.zeros(1), along[:, None], fins.length)])
    y = np.concatenate([y, cell_edges(np.zeros(1), across[:, None], fins.width)])
    count, body = len(patches), _body(fins, conductivity, conductance, 0.0)
    rises = _modal_rises(body, x, y, count, _EVERY_MODE)
    weights, profiles, bow = (a[..., count:, :, 0].mean(axis=-1) for a in rises)
    watts = np.concatenate(powers)
    return np.einsum("i,mix,miy->xy", watts, weights, profiles) + watts.sum() * bow[:, None]


class _Body(NamedTuple):
    """A sink as the series sees it. Film coefficients are divided by the conductivity."""

    length: Array
    width: Array
    base: Array
    fins: Array
    height: Array
    root: Array
    tip: Array
    conductivity: Array
    film: Array
    storing: Array
    end_bow: Array
    side_bow: Array

    @property
    def gap(self) -> Array:
        clear = np.maximum(self.width - self.fins * self.root, POINT * self.root)
        return clear / (self.fins - 1)


def _body(fins: FinArray, conductivity: Array, conductance: Array, storing: Array | float) -> _Body:
    conductance = np.maximum(conductance, _LEAST_CONDUCTANCE)
    count, root, tip = fins.fin_count, fins.root_thickness, fins.tip_thickness
    if (bare := count == 0).any():  # two fins of no height, which change nothing
        count, root = np.where(bare, 2.0, count), np.where(bare, 0.25 * fins.width, root)
        tip = np.where(bare, root, tip)
    floor_area = fins.length * (fins.width - fins.fin_count * fins.root_thickness)
    fin_area = fins.fin_count * fins.length * (2 * fins.fin_height + fins.tip_thickness)
    h = conductance / (floor_area + fin_area)
    for _ in range(6):  # each pass at least halves the error
        h = conductance / (floor_area + fin_area * fin_efficiency(fins, conductivity, h))
    sizes = fins.length, fins.width, fins.base_thickness, count, fins.fin_height, root, tip
    bows, stored = _bows(fins, conductivity, conductance, h), storing / conductivity
    if stored.any():
        bows = [
            bow / (1 + stored * (side / (2 * np.pi)) ** 2)
            for bow, side in zip(bows, sizes[:2], strict=True)
        ]
    return _Body(*sizes, conductivity, h / conductivity, stored, *bows)


def _share_of_every_mode(body: _Body, conductance: Array, patches: Sequence[Patch]) -> Array:
    low, high = _FADE
    most = reduce(np.maximum, (_coarseness(body, conductance, patch) for patch in patches))
    x = np.clip((most - low) / (high - low), 0, 1)
    return x * x * (3 - 2 * x)


def _coarseness(body: _Body, conductance: Array, patch: Patch) -> Array:
    """About the base's resistance from a source to the next fin, over that of the whole sink.

    It is weighted up where the source can tell a fin from a gap: a small source, on a thin base.
    """
    pitch, size = body.gap + body.root, np.sqrt(patch.length * patch.width)
    sheet = body.conductivity * body.base * (patch.length + pitch + body.base)
    contrast = np.sqrt((size + pitch) / (size + 2 * body.base) * body.root / body.base)
    return conductance * (pitch + body.root) / sheet * contrast


def _bows(fins: FinArray, conductivity: Array, conductance: Array, h: Array) -> list[Array]:
    """How far the rise sags towards the cooled ends, and towards the cooled sides [K/W].

    The series takes them as insulated. Their share of the heat flows out along a parabola, which
    is exact for a good conductor and fades for a poor one, whose edges are cold.
    """
    side_area = fins.length * fins.base_thickness
    total = conductance + 2 * h * (fins.section_area + side_area)

    def bow(span: Array, area: Array) -> Array:
        return h * span / total / (conductivity + conductance * span / (np.pi**2 * area))

    # The heat of a few fins is already on its way to the sides; of two fins, all of it.
    outward = np.minimum(fins.fin_count, 1) / np.maximum(fins.channel_count, 1)
    return [bow(fins.length, fins.section_area), bow(fins.width, side_area) * (1 - outward)]


def _modal_rises(
    body: _Body, along: Array, across: Array, sources: int, stripes: _Stripes
) -> tuple[Array, Array, Array]:
    """Each lumped mode's weight on the cells along the fins, and its rise on those across [K/W].

    Last comes what the cooled ends add to the cells along the fins. Edges are shares of the
    side; see `strips` for the shapes.
    """
    least = np.where(MODES[:, None] == 0, _LEAST_DECAY / body.width, 0)
    squares, gap = (np.pi * MODES[:, None] / body.length + least) ** 2 + body.storing, body.gap
    fin_film = _fin_film(body, gap, squares)
    biot = (fin_film - body.film) * (body.fins * body.root / body.width) + body.film
    biot *= body.base
    # The squares of the wavenumbers times the thickness, for each pair of modes along and across.
    dd = (squares[:, None] + (np.pi * MODES[:, None] / body.width) ** 2) * body.base**2
    weights = lumped_weights(across, sources) * (body.base / body.width)

    def summed(kernel: Array) -> Array:
        kernel[0, 0] = 0  # the mean of the back
        if weights.shape[-1] > 1:
            return np.einsum("mk...,kijc...->mijc...", kernel, weights)
        products = weights.reshape(len(MODES), -1).T @ kernel  # several times as fast
        return products.reshape(len(kernel), *weights.shape[1:-1], -1)

    some, sheet = stripes.modes, _sheet_under_fin(body)
    under_fin = np.sqrt((squares[some] * body.base + fin_film[some]) / sheet)
    between = np.sqrt(squares[some] + body.film / body.base)
    line = StripedLine(
        Strip(body.root, sheet, under_fin), Strip(gap, body.base, between), body.fins
    )
    change = line.response(across * body.width, sources) - summed(1 / (dd[some] + biot[some, None]))
    profiles = np.einsum("ms,s...->m...", stripes.interpolation, change)
    profiles += summed(_slab(dd, biot[:, None]))
    profiles /= body.conductivity * body.length
    profiles[0] += body.side_bow * _parabola(across)
    return lumped_weights(along, sources), profiles, body.end_bow * _parabola(along)


def _parabola(edges: Array) -> Array:
    """Each cell's mean of x(1 − x), less the whole side's."""
    low, high = edges[:, :-1], edges[:, 1:]
    return (low + high) / 2 - (low * low + low * high + high * high) / 3 - 1 / 6


def _fin_film(body: _Body, gap: Array, squares: Array) -> Array:
    """The film coefficient that a fin amounts to on its root, for each mode along it."""
    mean = 0.5 * (body.root + body.tip)
    rate = np.sqrt(squares + 2 * body.film / mean)
    number = np.maximum(rate * body.height, 1e-12)
    tanh = np.tanh(number)
    # The faster a mode dies away up a tapered fin, the more the root's thickness counts.
    thickness = body.root - (body.root - mean) * tanh / number
    tip = body.film * body.tip / (thickness * rate)
    admittance = thickness * rate * (tanh + tip) / (1 + tip * tanh)
    # Heat crowds into the root. This blend of the thin-fin and thick-fin limits leaves out the
    # plain resistance of the base, which `_slab` has.
    reach = np.pi / 3 * body.base
    crowding = np.log((1 + reach / body.root) / (1 + reach / (body.root + gap))) / np.pi
    return admittance / (body.root * (1 + admittance * crowding * (body.height > 0)))


def _sheet_under_fin(body: _Body) -> Array:
    """The thickness that conducts across the base under a fin, whose root lends some metal.

    From the conformal map of a T-junction, and never more than the fin's height.
    """
    x = body.root / (2 * body.base)
    remaining = (2 * x * np.arctan(1 / x) + np.log1p(x * x)) / (np.pi * x)
    lent = body.base * (1 / remaining - 1)
    return body.base + lent * np.tanh(body.height / lent)


def _slab(dd: Array, biot: Array) -> Array:
    """The response of a cooled slab to one mode, over its thickness."""
    # d·coth d, with d the wavenumber times the thickness, as a continued fraction within 0.4 %.
    d_coth = 1 + dd / (3 + dd / (5 + dd / (3 + np.sqrt(16 + dd))))
    d_tanh = dd / d_coth
    response = d_tanh + biot
    np.divide(1 - d_tanh / d_coth, response, out=response)
    response += 1 / d_coth
    return response


def _summit(thirds: Array) -> Array:
    """The top of the parabola that has these means over three equal cells (the first axis)."""
    before, middle, after = thirds
    slope, sag = 0.5 * np.abs(after - before), middle - 0.5 * (before + after)
    place = np.minimum(slope / np.maximum(2 * sag, 1e-100), 1.5)
    return middle + sag / 12 + place * (slope - sag * place)
