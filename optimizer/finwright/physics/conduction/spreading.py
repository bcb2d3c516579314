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
1/300 of the base's side. A smaller source is solved at that size, and the rest of its own rise on
a smaller piece of the base. reports/validation has the whole error.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array, stacked
from finwright.physics.conduction.series import (
    BASIS,
    MODES,
    MOST_RESOLVED,
    POINT,
    Patch,
    cell_edges,
    lumped_weights,
    patch_edges,
)
from finwright.physics.conduction.strips import Strip, StripedLine, decayed
from finwright.physics.plate_fins.efficiency import fin_efficiency
from finwright.physics.plate_fins.geometry import FinArray, bare_plate


class _Stripes(NamedTuple):
    """The modes at which the strips are solved, and how all modes follow from them."""

    modes: list[int]
    interpolation: Array


# Mode 0 and one other stand for all. The rest fall off from that one as its lumping term does.
_TWO_MODES = _Stripes([0, 3], np.c_[MODES == 0, np.r_[0, BASIS[2] / BASIS[2, 2]]])
_EVERY_MODE = _Stripes(list(range(len(MODES))), np.eye(len(MODES)))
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
    """The rises above the mean of the back, with one row for each design."""

    resistances: Array
    """The mean rise under patch j for a watt in patch i [K/W], with the shape (designs, i, j)."""
    peak: Array
    """The rise of the hottest point, with all sources on [K]."""


def spreading(
    plate: Plate,
    conductance: Array,
    patches: Sequence[Patch],
    powers: Sequence[Array],
    storing: Array | float = 0.0,
) -> Spreading:
    """Return the spreading resistances between the patches, and the highest rise.

    `conductance` is the whole cooling from the finned face of the base to ambient [W/K]. For heat
    that grows exponentially, `storing` is its rate times the heat capacity per volume [W/(m³·K)].
    """
    least_length, least_width = (
        plate.shape.length / MOST_RESOLVED,
        plate.shape.width / MOST_RESOLVED,
    )
    widened = [
        replace(
            p, length=np.maximum(p.length, least_length), width=np.maximum(p.width, least_width)
        )
        for p in patches
    ]
    resistances, peak = _resolved_spreading(plate, conductance, widened, powers, storing)
    for i, (patch, wide) in enumerate(zip(patches, widened, strict=True)):
        is_tiny = (patch.length < least_length) | (patch.width < least_width)
        if not is_tiny.any():
            continue
        to_mean, to_peak = _narrowing(plate, conductance, patch, wide, storing)
        wide_rise = sum(power * resistances[:, j, i] for j, power in enumerate(powers))
        peak = np.where(is_tiny, np.maximum(peak, wide_rise + powers[i] * to_peak), peak)
        resistances[:, i, i] += np.where(is_tiny, to_mean, 0.0)
    return Spreading(resistances, peak)


def _narrowing(
    plate: Plate, conductance: Array, patch: Patch, wide: Patch, storing: Array | float
) -> tuple[Array, Array]:
    """Return how far a patch's mean and its peak are above the mean of a `wide` one [K/W].

    That depends only on the base near them, so both are solved on a piece that resolves the patch.
    """
    shape, centre, watt = plate.shape, np.zeros(1), [np.ones(1)]
    length = np.minimum(shape.length, MOST_RESOLVED * patch.length)
    width = np.minimum(shape.width, MOST_RESOLVED * patch.width)
    piece = Plate(bare_plate(length, width, shape.base_thickness), plate.conductivity)
    cooling = conductance * length * width / shape.footprint

    def alone(source: Patch) -> Spreading:
        centred = replace(source, along=centre, across=centre)
        return _resolved_spreading(piece, cooling, [centred], watt, storing)

    narrow, wide_mean = alone(patch), alone(wide).resistances[:, 0, 0]
    return narrow.resistances[:, 0, 0] - wide_mean, narrow.peak - wide_mean


def _resolved_spreading(
    plate: Plate,
    conductance: Array,
    patches: Sequence[Patch],
    powers: Sequence[Array],
    storing: Array | float,
) -> Spreading:
    body = _body(*plate, conductance, storing)
    along, across = patch_edges(plate.shape.length, plate.shape.width, patches)
    watts, count = stacked(powers), len(patches)
    [designs] = np.broadcast_shapes(*(a.shape[-1:] for a in (*body, along, across, watts)))
    resistances, peak = np.zeros((designs, count, count)), np.zeros(designs)
    every_mode = np.broadcast_to(_share_of_every_mode(body, conductance, patches), designs)
    for stripes, shares in ((_TWO_MODES, 1 - every_mode), (_EVERY_MODE, every_mode)):
        needed = np.flatnonzero(shares)
        block_size = max(_BLOCK // (len(stripes.modes) * count * (count + 3)), 1)
        for start in range(0, len(needed), block_size):
            rows = needed[start : start + block_size]
            block = _Body(*(_of_designs(values, rows) for values in body))
            edges = _of_designs(along, rows), _of_designs(across, rows)
            found = _solve_block(block, *edges, _of_designs(watts, rows), stripes)
            resistances[rows] += shares[rows, None, None] * found.resistances
            peak[rows] += shares[rows] * found.peak
    return Spreading(resistances, peak)


def spreading_field(
    plate: Plate,
    conductance: Array,
    patches: Sequence[Patch],
    powers: Sequence[Array],
    along: Array,
    across: Array,
) -> Array:
    """Return one design's rise above the back's mean, on the grid along × across [K]."""
    fins, count = plate.shape, len(patches)
    # The points of the grid follow the patches, as unheated patches of no size.
    x, y = patch_edges(fins.length, fins.width, patches)
    x = np.concatenate([x, cell_edges(np.zeros(1), along[:, None], fins.length)])
    y = np.concatenate([y, cell_edges(np.zeros(1), across[:, None], fins.width)])
    body = _body(fins, plate.conductivity, conductance, storing=0.0)
    rises = _modal_rises(body, x, y, count, _EVERY_MODE)
    weights, profiles, end_sag = (values[..., count:, :, 0].mean(axis=-1) for values in rises)
    watts = np.concatenate(powers)
    return np.einsum("i,mix,miy->xy", watts, weights, profiles) + watts.sum() * end_sag[:, None]


class _Body(NamedTuple):
    """A sink as the series sees it.

    `base`, `root` and `tip` are thicknesses, and `height` is that of the fins. `film` and `storing`
    are divided by the conductivity. `_edge_sags` gives the two sags.
    """

    length: Array
    width: Array
    base: Array
    fin_count: Array
    height: Array
    root: Array
    tip: Array
    conductivity: Array
    film: Array
    storing: Array
    end_sag: Array
    side_sag: Array

    @property
    def gap(self) -> Array:
        clear = np.maximum(self.width - self.fin_count * self.root, POINT * self.root)
        return clear / (self.fin_count - 1)


def _of_designs(values: Array, rows: NDArray[np.intp]) -> Array:
    """Return these designs, which lie on the last axis. A value that all share is kept as it is."""
    return values.take(rows, -1) if values.shape[-1] > 1 else values


def _solve_block(
    body: _Body, along: Array, across: Array, watts: Array, stripes: _Stripes
) -> Spreading:
    weights, profiles, end_sag = _modal_rises(body, along, across, len(watts), stripes)
    # Each patch has 3 × 3 cells. This is the rise of cell (x, y) of patch j, for a watt in patch i.
    cells = np.einsum("mijx...,mijy...->ijxy...", weights, profiles) + end_sag[:, :, None]
    resistances = np.moveaxis(cells.mean(axis=(2, 3)), -1, 0)
    all_on = np.einsum("i...,ijxy...->xyj...", watts, cells)
    peak_of_each_patch = _parabola_peak(_parabola_peak(all_on))
    return Spreading(resistances, peak_of_each_patch.max(axis=0))


def _body(fins: FinArray, conductivity: Array, conductance: Array, storing: Array | float) -> _Body:
    conductance = np.maximum(conductance, _LEAST_CONDUCTANCE)
    count, root, tip = fins.fin_count, fins.root_thickness, fins.tip_thickness
    bare = count == 0
    if bare.any():  # a bare plate gets two fins of no height, which change nothing
        count = np.where(bare, 2.0, count)
        root = np.where(bare, 0.25 * fins.width, root)
        tip = np.where(bare, root, tip)

    # Find the film coefficient that gives the sink this conductance.
    floor_area = fins.length * (fins.width - fins.fin_count * fins.root_thickness)
    fin_area = fins.fin_count * fins.length * (2 * fins.fin_height + fins.tip_thickness)
    h = conductance / (floor_area + fin_area)
    for _ in range(0 if bare.all() else 6):  # each pass at least halves the error
        h = conductance / (floor_area + fin_area * fin_efficiency(fins, conductivity, h))

    end_sag, side_sag = _edge_sags(fins, conductivity, conductance, h)
    stored = storing / conductivity
    if stored.any():  # a sag is nearly one whole cosine wave, and builds up as that wave does
        end_sag = end_sag / (1 + stored * (fins.length / (2 * np.pi)) ** 2)
        side_sag = side_sag / (1 + stored * (fins.width / (2 * np.pi)) ** 2)
    return _Body(
        length=fins.length,
        width=fins.width,
        base=fins.base_thickness,
        fin_count=count,
        height=fins.fin_height,
        root=root,
        tip=tip,
        conductivity=conductivity,
        film=h / conductivity,
        storing=stored,
        end_sag=end_sag,
        side_sag=side_sag,
    )


def _share_of_every_mode(body: _Body, conductance: Array, patches: Sequence[Patch]) -> Array:
    """Return the weight of the solution with `_EVERY_MODE`, as a smooth step from 0 to 1."""
    low, high = _FADE
    most = reduce(np.maximum, (_coarseness(body, conductance, patch) for patch in patches))
    x = np.clip((most - low) / (high - low), 0, 1)
    return x * x * (3 - 2 * x)


def _coarseness(body: _Body, conductance: Array, patch: Patch) -> Array:
    """Estimate the base's resistance from a source to the next fin, over that of the whole sink.

    It is weighted up where the source can tell a fin from a gap: a small source, on a thin base.
    """
    pitch, size = body.gap + body.root, np.sqrt(patch.length * patch.width)
    sheet = body.conductivity * body.base * (patch.length + pitch + body.base)
    contrast = np.sqrt((size + pitch) / (size + 2 * body.base) * body.root / body.base)
    return conductance * (pitch + body.root) / sheet * contrast


def _edge_sags(fins: FinArray, conductivity: Array, conductance: Array, h: Array) -> list[Array]:
    """Return how far the rise sags towards the cooled ends, and towards the cooled sides [K/W].

    The series takes them as insulated. Their share of the heat flows out along a parabola, which
    is exact for a good conductor and fades for a poor one, whose edges are cold.
    """
    side_area = fins.length * fins.base_thickness
    total = conductance + 2 * h * (fins.section_area + side_area)

    def sag(span: Array, area: Array) -> Array:
        return h * span / total / (conductivity + conductance * span / (np.pi**2 * area))

    # The heat of a few fins is already on its way to the sides; of two fins, all of it.
    outward = np.minimum(fins.fin_count, 1) / np.maximum(fins.channel_count, 1)
    return [sag(fins.length, fins.section_area), sag(fins.width, side_area) * (1 - outward)]


def _modal_rises(
    body: _Body, along: Array, across: Array, sources: int, stripes: _Stripes
) -> tuple[Array, Array, Array]:
    """Return the three factors of the rise, for a watt in each source.

    They are each lumped mode's weight on the cells along the fins, its rise on the cells across
    them [K/W], and what the cooled ends add to the cells along the fins [K/W]. `along` and `across`
    are edges as shares of the side. `strips.py` gives the shapes.
    """
    least = np.where(MODES[:, None] == 0, _LEAST_DECAY / body.width, 0)
    # These are the squared wavenumbers of the modes along the fins, and of those across them.
    squares = (np.pi * MODES[:, None] / body.length + least) ** 2 + body.storing
    squares_across = (np.pi * MODES[:, None] / body.width) ** 2
    # For each pair of modes, the depth is the wavenumber times the base's thickness.
    depth_squared = (squares[:, None] + squares_across) * body.base**2

    gap = body.gap
    fin_film = _fin_root_film(body, gap, squares)
    root_share = body.fin_count * body.root / body.width
    biot = ((fin_film - body.film) * root_share + body.film) * body.base  # with the fins smeared
    weights = lumped_weights(across, sources) * (body.base / body.width)

    def summed(kernel: Array) -> Array:
        """Sum over the modes across the fins. This overwrites one entry of `kernel`."""
        kernel[0, 0] = 0  # this mode is the mean of the back
        if weights.shape[-1] > 1:
            return np.einsum("mk...,kijc...->mijc...", kernel, weights)
        products = weights.reshape(len(MODES), -1).T @ kernel  # several times as fast
        return products.reshape(len(kernel), *weights.shape[1:-1], -1)

    # The fins' true places add the rise of a striped thin sheet, less that of a smeared one.
    modes, sheet = stripes.modes, _sheet_under_fin(body)
    rate_under_fin = np.sqrt((squares[modes] * body.base + fin_film[modes]) / sheet)
    rate_between = np.sqrt(squares[modes] + body.film / body.base)
    line = StripedLine(
        Strip(body.root, sheet, rate_under_fin), Strip(gap, body.base, rate_between), body.fin_count
    )
    change = line.response(across * body.width, sources)
    change -= summed(1 / (depth_squared[modes] + biot[modes, None]))
    profiles = np.einsum("ms,s...->m...", stripes.interpolation, change)
    profiles += summed(_slab_response(depth_squared, biot[:, None]))
    profiles /= body.conductivity * body.length
    profiles[0] += body.side_sag * _parabola(across)
    return lumped_weights(along, sources), profiles, body.end_sag * _parabola(along)


def _parabola(edges: Array) -> Array:
    """Return each cell's mean of x(1 − x), less the whole side's."""
    low, high = edges[:, :-1], edges[:, 1:]
    return (low + high) / 2 - (low * low + low * high + high * high) / 3 - 1 / 6


def _fin_root_film(body: _Body, gap: Array, squares: Array) -> Array:
    """Return the film coefficient that a fin amounts to on its root, for each mode along it."""
    mean_thickness = 0.5 * (body.root + body.tip)
    rate = np.sqrt(squares + 2 * body.film / mean_thickness)
    fin_number = np.maximum(rate * body.height, 1e-9)
    echo = decayed(2 * fin_number)
    tanh = (1 - echo) / (1 + echo)  # this takes half the time of NumPy's tanh
    # The faster a mode dies away up a tapered fin, the more the root's thickness counts.
    thickness = body.root - (body.root - mean_thickness) * tanh / fin_number
    tip_biot = body.film * body.tip / (thickness * rate)
    admittance = thickness * rate * (tanh + tip_biot) / (1 + tip_biot * tanh)
    # The constriction at the root is our blend of the thin-fin and thick-fin limits. It leaves out
    # the plain resistance of the base, which `_slab_response` has.
    reach = np.pi / 3 * body.base
    constriction = np.log((1 + reach / body.root) / (1 + reach / (body.root + gap))) / np.pi
    return admittance / (body.root * (1 + admittance * constriction * (body.height > 0)))


def _sheet_under_fin(body: _Body) -> Array:
    """Return the thickness that conducts across the base under a fin, whose root adds some metal.

    It comes from the conformal map of a T-junction. The fin adds no more than its own height.
    """
    x = body.root / (2 * body.base)
    resistance_ratio = (2 * x * np.arctan(1 / x) + np.log1p(x * x)) / (np.pi * x)
    added = body.base * (1 / resistance_ratio - 1)
    return body.base + added * np.tanh(body.height / added)


def _slab_response(depth_squared: Array, biot: Array) -> Array:
    """Return the response of a cooled slab to one mode, over its thickness."""
    # With d the depth, this is d·coth d as a continued fraction, which is within 0.4 %.
    d2 = depth_squared
    d_coth = 1 + d2 / (3 + d2 / (5 + d2 / (3 + np.sqrt(16 + d2))))
    d_tanh = d2 / d_coth
    # The response is (1 − tanh² d)/(d·tanh d + Bi) + 1/(d·coth d). It is built in place for speed.
    response = d_tanh + biot
    np.divide(1 - d_tanh / d_coth, response, out=response)
    response += 1 / d_coth
    return response


def _parabola_peak(thirds: Array) -> Array:
    """Return the top of the parabola whose means over three equal cells lie on the first axis."""
    before, middle, after = thirds
    slope = 0.5 * np.abs(after - before)
    curvature = middle - 0.5 * (before + after)
    # The top lies this many cells from the middle, and at most at the outer edge.
    place = np.minimum(slope / np.maximum(2 * curvature, 1e-100), 1.5)
    return middle + curvature / 12 + place * (slope - curvature * place)
