"""Spreading of heat from sources on the back of a base.

This is the cosine series of Muzychka, Culham and Yovanovich (2003) for a cooled plate, with
these changes of our own and no fitted constant:

- Fins stand where they really are, and conduct along their length as well as into the air. For
  each mode along the fins, the base is a sheet of alternating strips, solved in closed form.
- What a thin sheet misses, conduction through the thickness, is added from the double series
  with the fins smeared over the base.
- The heat that leaves by the ends and sides of the base has to get there.
- Each series is lumped onto a few modes, so its cost is fixed however small a source is.

Lumping errs by about 1 % of a source's own rise, near it or far from it, for sources down to
1/300 of the base's side; at 1/1000 it reads up to 8 % low. reports/validation has the whole error.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.conduction.strips import Strip, StripedLine, plain_response
from finwright.physics.plate_fins.efficiency import fin_efficiency
from finwright.physics.plate_fins.geometry import FinArray

# A mode's response is close to a sum of terms 1/(n² + pole²), and the series of such a term is
# the closed form of a plain line. Interpolating at _MODES turns those into one weight a mode.
_MODES = np.array([0, 1, 2, 4, 9, 21, 53, 145, 480])
_POLES = 0.9 * np.pi * _MODES[1:]
_LUMPING = np.linalg.inv(1 / (_POLES[:, None] ** 2 + (np.pi * _MODES[1:]) ** 2))

_LEAST_DECAY = 0.03  # over the width; less would lose digits, and changes a rise by under 0.01 %
_LEAST_CONDUCTANCE = 1e-12
_POINT = 1e-5  # the share of a side that stands for a point
_THIRDS = np.linspace(-0.5, 0.5, 4)[:, None]
_BLOCK = 2048  # designs with one patch solved at once, which bounds the memory

# Freeing one large array tells glibc to keep freed memory of that size. Otherwise it hands every
# block's arrays back to the system, and page faults take a third of the time.
np.empty(2**21)


@dataclass(frozen=True)
class Patch:
    """A rectangle of uniform flux: its size, and its centre from the base's centre. Metres.

    `length` and `along` run along the fins.
    """

    length: Array
    width: Array
    along: Array
    across: Array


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
) -> Spreading:
    """The resistances and the peak together, for the cost of either.

    `conductance` is the whole cooling from the finned face of the base to ambient [W/K].
    """
    fins, conductivity = plate
    body = _body(fins, conductivity, conductance)
    along, across = _patch_edges(fins, patches)
    watts = _stack(powers)
    count = len(patches)
    [rows] = np.broadcast_shapes(*(a.shape[-1:] for a in (body, along, across, watts)))
    resistances, peak = np.empty((rows, count, count)), np.empty(rows)
    step = max(4 * _BLOCK // (count * (count + 3)), 1)  # most arrays grow with the pairs
    for start in range(0, rows, step):
        block = slice(start, start + step)
        sink, x, y, q = (
            a[..., block] if a.shape[-1] > 1 else a for a in (body, along, across, watts)
        )
        weights, profiles, bow = _modal_rises(_Body(*sink), x, y, count)
        # The rise of each ninth of patch j, for a watt in patch i.
        ninths = np.einsum("mijx...,mijy...->ijxy...", weights, profiles) + bow[:, :, None]
        resistances[block] = np.moveaxis(ninths.mean(axis=(2, 3)), -1, 0)
        heated = np.einsum("i...,ijxy...->xyj...", q, ninths)
        peak[block] = _summit(_summit(heated)).max(axis=0)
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
    x, y = _patch_edges(fins, patches)
    x = np.concatenate([x, _edges(np.zeros(1), along[:, None], fins.length)])
    y = np.concatenate([y, _edges(np.zeros(1), across[:, None], fins.width)])
    count, body = len(patches), _Body(*_body(fins, conductivity, conductance))
    rises = _modal_rises(body, x, y, count)
    weights, profiles, bow = (a[..., count:, :, 0].mean(axis=-1) for a in rises)
    watts = np.concatenate(powers)
    return np.einsum("i,mix,miy->xy", watts, weights, profiles) + watts.sum() * bow[:, None]


@dataclass(frozen=True)
class _Body:
    """A sink as the series sees it. Film coefficients are divided by the conductivity."""

    length: Array
    width: Array
    base: Array
    count: Array
    height: Array
    root: Array
    tip: Array
    conductivity: Array
    film: Array
    end_bow: Array
    side_bow: Array


def _body(fins: FinArray, conductivity: Array, conductance: Array) -> Array:
    """The fields of `_Body`, stacked so that rows can be sliced."""
    conductance = np.maximum(conductance, _LEAST_CONDUCTANCE)
    finned = fins.fin_count > 0
    # A bare plate is two fins of no height, which changes nothing.
    count = np.where(finned, fins.fin_count, 2.0)
    root = np.where(finned, fins.root_thickness, 0.25 * fins.width)
    tip = np.where(finned, fins.tip_thickness, root)
    floor_area = fins.length * (fins.width - fins.fin_count * fins.root_thickness)
    fin_area = fins.fin_count * fins.length * (2 * fins.fin_height + fins.tip_thickness)
    h = conductance / (floor_area + fin_area)
    for _ in range(6):  # each pass at least halves the error
        h = conductance / (floor_area + fin_area * fin_efficiency(fins, conductivity, h))
    sizes = fins.length, fins.width, fins.base_thickness, count, fins.fin_height, root, tip
    bows = _bows(fins, conductivity, conductance, h)
    return _stack([*sizes, conductivity, h / conductivity, *bows])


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
    body: _Body, along: Array, across: Array, sources: int
) -> tuple[Array, Array, Array]:
    """Each lumped mode's weight on the cells along the fins, and its rise on those across [K/W].

    Last comes what the cooled ends add to the cells along the fins. Edges are shares of the
    side; see `strips` for the shapes.
    """
    wavenumbers = np.pi * _MODES[:, None] / body.length
    wavenumbers[0] = _LEAST_DECAY / body.width
    squares = wavenumbers**2
    gap = np.maximum(body.width - body.count * body.root, _POINT * body.root) / (body.count - 1)
    fin_film = _fin_film(body, gap, squares)

    sheet = _sheet_under_fin(body)
    under_fin = Strip(body.root, sheet, np.sqrt((squares * body.base + fin_film) / sheet))
    between = Strip(gap, body.base, np.sqrt(squares + body.film / body.base))
    line = StripedLine(under_fin, between, body.count)
    profiles = line.response(across * body.width, sources)

    film = body.film + (fin_film - body.film) * body.count * body.root / body.width
    thickness = _through_thickness(body, squares, film) / body.width
    profiles += np.einsum("mk...,kijc...->mijc...", thickness, _weights(across, sources))
    profiles /= body.conductivity * body.length
    profiles[0] += body.side_bow * _parabola(across)
    return _weights(along, sources), profiles, body.end_bow * _parabola(along)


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
    # plain resistance of the base, which `_through_thickness` has.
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


def _through_thickness(body: _Body, squares: Array, film: Array) -> Array:
    """A slab's response less a thin sheet's, for each pair of modes along and across."""
    across = (np.pi * _MODES[:, None] / body.width) ** 2
    dd = (squares[:, None] + across) * body.base**2
    # d·coth d, with d the wavenumber times the thickness, as a continued fraction within 0.4 %.
    d_coth = 1 + dd / (3 + dd / (5 + dd / (3 + np.sqrt(16 + dd))))
    biot = (film * body.base)[:, None]
    excess = (d_coth + biot) / (dd + biot * d_coth) - 1 / (dd + biot)
    excess[0, 0] = 0  # the mean of the back
    return excess * body.base


def _weights(edges: Array, sources: int) -> Array:
    """The terms of a cosine series between sources and targets, lumped onto `_MODES`."""
    sums = plain_response(_POLES, edges, sources) - 1 / _POLES.reshape(-1, 1, 1, 1, 1) ** 2
    weights = np.ones((len(_MODES), *sums.shape[1:]))
    np.einsum("mp,p...->m...", _LUMPING, sums, out=weights[1:])
    return weights


def _summit(thirds: Array) -> Array:
    """The top of the parabola that has these means over three equal cells (the first axis)."""
    before, middle, after = thirds
    slope, sag = 0.5 * np.abs(after - before), middle - 0.5 * (before + after)
    place = np.minimum(slope / np.maximum(2 * sag, 1e-100), 1.5)
    return middle + sag / 12 + place * (slope - sag * place)


def _patch_edges(fins: FinArray, patches: Sequence[Patch]) -> tuple[Array, Array]:
    length, width, along, across = (
        _stack([getattr(patch, field.name) for patch in patches]) for field in fields(Patch)
    )
    return _edges(length, along, fins.length), _edges(width, across, fins.width)


def _edges(size: Array, centre: Array, side: Array) -> Array:
    """The edges of each interval's thirds as shares of the side, kept on it: shape (P, 4, n)."""
    share = np.clip(size / side, _POINT, 1)
    middle = np.clip(centre / side + 0.5, share / 2, 1 - share / 2)
    return np.clip(middle[:, None] + share[..., None, :] * _THIRDS, 0, 1)


def _stack(arrays: Sequence[Array]) -> Array:
    return np.stack(np.broadcast_arrays(*arrays))
