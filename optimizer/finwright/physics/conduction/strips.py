"""Conduction along a line with insulated ends, in closed form.

The rise θ under a flux q obeys −(σθ′)′ + σγ²θ = q, with a sheet conductance σ and a decay rate γ.
A response is the mean θ over a cell, for a unit of heat spread over an interval.

On an endless line, a point at x warms one at x′ ≥ x by a(x)·b(x′), where a dies away to the left
and b to the right. That integrates exactly over interval and cell, and the ends add reflections.

Designs lie on the last axis, which keeps NumPy's inner loops long. `edges` has shape
(intervals, cells + 1, n), and the first `sources` intervals are heated in turn. A response has
shape (modes, sources, intervals, cells, n).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array, stacked

_LOG2_E = 1 / np.log(2)


def plain_response(rates: Array, edges: Array, sources: int) -> Array:
    """Return the response of a uniform line of unit length and σ, for decay rates up to 1400."""
    rates = rates[:, None, None, None]
    # One exponential an edge serves every pair; counted from the middle, it cannot overflow.
    waves = np.exp2(_LOG2_E * rates * (0.5 - edges))
    halfway = np.exp(-0.5 * rates)
    source, target = _source_ends(waves, sources), waves[:, None, None]
    direct = np.minimum(source, target)
    direct /= np.maximum(source, target)  # this is exp(−rate × distance)
    from_start = _difference(waves) * -halfway
    from_end = _difference(halfway / waves)
    response = _reflections(from_start, from_end, sources, np.ones(1), halfway**2)
    response -= _mixed_difference(direct)
    distance = np.abs(_source_ends(edges, sources) - edges)
    response -= rates[..., None] * _mixed_difference(distance[None])
    response *= 0.5 / rates[..., None] ** 3
    response /= _sizes(edges, sources)
    return response


@dataclass(frozen=True)
class Strip:
    """One kind of strip. `conductance` is its σ, and `rate` is its γ for each mode."""

    width: Array
    conductance: Array
    rate: Array


class _Edges(NamedTuple):
    """What the response needs to know at each edge."""

    decay: Array
    """The exponent φ by which b has decayed since the start of the line."""
    left: Array
    """The integral of a up to the edge, over e^φ."""
    right: Array
    """The integral of b from the edge on, times e^φ."""
    level: Array
    """The integral, up to the edge, of the endless line's rise under a uniform unit flux."""


class StripedLine:
    """A line of `count` outer strips, with an inner strip between each two.

    a and b are the Bloch waves of the endless pattern (Kronig and Penney 1931), so the cost does
    not grow with the count. In a strip, each is a decaying exponential plus its echo from the next.
    """

    def __init__(self, outer: Strip, inner: Strip, count: Array) -> None:
        self._outer, self._inner, self._count = outer, inner, count
        # Arrays here have shape (kind of strip, modes, n).
        rate = stacked([outer.rate, inner.rate])
        width = stacked([outer.width, inner.width])[:, None]
        admittance = rate * stacked([outer.conductance, inner.conductance])[:, None]
        depth = rate * width
        lost = -np.expm1(-depth)
        through = 1 - lost
        half_tanh = lost / (1 + through)
        echo = _echo(admittance, half_tanh)
        scale = np.sqrt(0.5 / (admittance * (1 - (echo * through) ** 2)))

        # b is continuous where strips meet, so its exponent steps.
        entering = scale[1] * (1 + echo[1] * through[1] ** 2)
        step = np.log(entering / (scale[0] * (1 + echo[0])))
        self._decay_per_pitch = depth[0] + depth[1] + 2 * step
        self._total_decay = (count - 1) * self._decay_per_pitch + depth[0]

        # Under a uniform flux each strip tends to its own plateau, and bends to meet the next.
        plateau = 1 / (admittance * rate)
        joint = (half_tanh / rate).sum(axis=0) / (admittance * half_tanh).sum(axis=0)
        bend = (joint - plateau) / (1 + through)
        bulge = bend / rate
        half_bulge = bulge * lost
        level = plateau * width + 2 * half_bulge
        self._level_per_pitch = level[0] + level[1]

        # An insulated end reflects a wave, and disturbs the rise under a uniform flux.
        slope = 1 - echo[0] * through[0] ** 2
        self._mirror = (1 - echo[0]) / slope
        self._end_effect = -bend[0, 0] * lost[0, 0] / (scale[0, 0] * slope[0])

        # `_at` looks these up for the strip that an edge lies in. The integral of a wave has a
        # constant part, a part that has decayed once, and its echo, which has decayed twice.
        constant = scale / rate
        once = 2 * scale * admittance * bend * (1 - echo * through)
        twice = constant * echo
        is_inner = np.array([0.0, 1.0])[:, None, None]
        decay_at_start = is_inner * (depth[0] + step)
        level_at_start = half_bulge + is_inner * level[0]
        table = [rate, plateau, bulge, constant, once, twice, decay_at_start, level_at_start]
        # Its last axis holds the outer strips of all designs, and then the inner ones.
        by_mode = stacked([values.swapaxes(0, 1) for values in table])
        self._table = by_mode.reshape(len(table), len(outer.rate), -1)

    def response(self, edges: Array, sources: int) -> Array:
        """Return the response for each mode. The first mode's mean over the line is taken off."""
        at = self._at(edges)
        source = _Edges(*(_source_ends(values, sources) for values in at))
        target = _Edges(*(values[:, None, None] for values in at))
        ahead = _source_ends(edges, sources) <= edges
        waves = np.where(ahead, source.left * target.right, source.right * target.left)
        waves *= decayed((target.decay - source.decay) * np.where(ahead, 1.0, -1.0))
        response = _mixed_difference(np.minimum(source.level, target.level) - waves)

        total, mirror = self._total_decay[:, None, None], self._mirror[:, None, None]
        across = decayed(total)
        from_start = -_difference(at.right * decayed(at.decay))
        from_end = _difference(at.left * decayed(total - at.decay))
        response += _reflections(from_start, from_end, sources, mirror, across)
        response /= _sizes(edges, sources)

        # By reciprocity, the line's mean is the source's own rise under a uniform flux.
        end_effect = self._end_effect / (1 - mirror[0] * across[0])
        uniform = _difference(at.level[0]) + end_effect * (from_start[0] + from_end[0])
        uniform = (uniform.sum(axis=1) / (edges[:, -1] - edges[:, 0]))[:sources]
        length = self._count * self._outer.width + (self._count - 1) * self._inner.width
        response[0] -= (uniform / length)[:, None, None]
        return response

    def _at(self, edges: Array) -> _Edges:
        outer = self._outer.width
        pitch = outer + self._inner.width
        # Find the strip that each edge lies in, and its offset from the start of that strip.
        pitches = np.minimum(np.floor(edges / pitch), self._count - 1)
        offset = edges - pitches * pitch
        inner = (offset > outer) & (pitches < self._count - 1)
        offset -= inner * outer
        remaining = np.where(inner, self._inner.width, outer) - offset
        designs = self._table.shape[-1] // 2
        columns = inner * designs + np.arange(designs)
        rate, plateau, bulge, constant, once, twice, decay, level = self._table.take(columns, -1)
        depth = rate * offset
        behind, ahead = decayed(depth), decayed(rate * remaining)
        decay += pitches * self._decay_per_pitch[:, None, None] + depth
        level += pitches * self._level_per_pitch[:, None, None] + plateau * offset
        level += bulge * (ahead - behind)
        left = constant + behind * (once - twice * behind)
        right = constant + ahead * (once - twice * ahead)
        return _Edges(decay, left, right, level)


def _echo(admittance: Array, half_tanh: Array) -> Array:
    """Return the share of a wave that the endless pattern sends back into each kind of strip."""
    own = admittance * (half_tanh + 1 / half_tanh)
    both, squares = own[0] + own[1], admittance**2
    # What the two kinds see beyond their ends has this product, and twice this difference.
    product = (squares[0] * own[1] + squares[1] * own[0]) / both
    skew = (squares[::-1] - squares) / both
    larger = np.sqrt(skew[0] ** 2 + product) + np.abs(skew[0])
    beyond = np.where(skew > 0, larger, product / larger)
    return (admittance - beyond) / (admittance + beyond)


def _reflections(
    from_start: Array, from_end: Array, sources: int, mirror: Array, across: Array
) -> Array:
    """Return all reflections from the two ends, given each cell's integrals of b and of a."""
    round_trip = mirror * across
    gain = mirror / (1 - round_trip**2)
    start = gain * from_start[:, :sources].sum(axis=2, keepdims=True)
    end = gain * from_end[:, :sources].sum(axis=2, keepdims=True)
    reflections = (start + round_trip * end)[:, :, None] * from_start[:, None]
    reflections += (end + round_trip * start)[:, :, None] * from_end[:, None]
    return reflections


def decayed(exponent: Array) -> Array:
    """Return e^−exponent at half the cost: exp2 is quicker than exp, and underflow is slow."""
    power = np.minimum(exponent, 100.0)
    power *= -_LOG2_E
    return np.exp2(power, out=power)


def _source_ends(values: Array, sources: int) -> Array:
    """Return the values at both ends of each source, with room to broadcast against all edges."""
    first_and_last = slice(None, None, values.shape[-2] - 1)
    return values[..., :sources, first_and_last, None, None, :]


def _difference(values: Array) -> Array:
    return values[..., 1:, :] - values[..., :-1, :]


def _mixed_difference(values: Array) -> Array:
    """Return the integral over source and cell, from its antiderivative at their edges."""
    return _difference(values[:, :, 1] - values[:, :, 0])


def _sizes(edges: Array, sources: int) -> Array:
    """Return the length of each source times that of each cell."""
    source_lengths = edges[:sources, -1] - edges[:sources, 0]
    return source_lengths[:, None, None] * _difference(edges)
