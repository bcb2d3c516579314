"""Spreading of heat from sources on the back of a base."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from finwright.arrays import Array
from finwright.physics.fin_geometry import FinArray

_MODES = np.arange(40)


@dataclass(frozen=True)
class Patch:
    """A rectangle of uniform flux: its size, and its centre from the base's centre. Metres.

    `length` and `along` run along the fins.
    """

    length: Array
    width: Array
    along: Array
    across: Array


@dataclass(frozen=True)
class Spreading:
    """Rises above the mean of the back, one row for each design."""

    resistances: Array
    """Shape (n, P, P): mean rise under patch j per watt in patch i [K/W]."""
    peak: Array
    """Shape (n,): the hottest point, with all sources on [K]."""


def spreading(
    fins: FinArray,
    conductivity: Array,
    conductance: Array,
    patches: Sequence[Patch],
    powers: Sequence[Array],
) -> Spreading:
    """The resistances and the peak together, which costs less than two calls.

    `conductance` is the whole cooling from base to ambient [W/K].
    """
    kernel = _kernel(fins, conductivity, conductance)
    sources = [_modes(fins, p) for p in patches]
    points = [_modes(fins, Patch(0 * p.length, 0 * p.width, p.along, p.across)) for p in patches]

    def rises(targets: list[tuple[Array, Array]]) -> Array:
        rows = [
            np.broadcast_arrays(
                *[((u * x)[:, None] @ kernel @ (v * y)[..., None])[:, 0, 0] for x, y in targets]
            )
            for u, v in sources
        ]
        return np.moveaxis(np.array(rows), -1, 0)

    watts = np.stack(np.broadcast_arrays(*powers), -1)
    return Spreading(rises(sources), (watts[..., None] * rises(points)).sum(1).max(1))


def spreading_resistances(
    fins: FinArray, conductivity: Array, conductance: Array, patches: Sequence[Patch]
) -> Array:
    """Shape (n, P, P): mean rise under patch j above the back's mean, per watt in patch i."""
    powers = [np.ones(1)] * len(patches)
    return spreading(fins, conductivity, conductance, patches, powers).resistances


def spreading_field(
    fins: FinArray,
    conductivity: Array,
    conductance: Array,
    patches: Sequence[Patch],
    powers: Sequence[Array],
    along: Array,
    across: Array,
) -> Array:
    """One design's rise above the back's mean, on the grid along × across [K]."""
    kernel = _kernel(fins, conductivity, conductance)[0]
    x, y = _modes(fins, Patch(0 * along, 0 * across, along, across))
    sources = [_modes(fins, p) for p in patches]
    return sum(q * (u * x) @ kernel @ (v * y).T for q, (u, v) in zip(powers, sources, strict=True))


def _modes(fins: FinArray, patch: Patch) -> tuple[Array, Array]:
    def mode(size: Array, centre: Array, span: Array) -> Array:
        shape = np.cos(np.pi * _MODES * (centre / span + 0.5)[:, None])
        return shape * np.sinc(_MODES * (size / span / 2)[:, None])

    return mode(patch.length, patch.along, fins.length), mode(patch.width, patch.across, fins.width)


def _kernel(fins: FinArray, conductivity: Array, conductance: Array) -> Array:
    length, width, base, height, share, k, g = (
        a[:, None, None]
        for a in np.broadcast_arrays(
            fins.length,
            fins.width,
            fins.base_thickness,
            fins.fin_height,
            fins.fin_count * fins.mean_thickness / fins.width,
            conductivity,
            conductance / fins.footprint,
        )
    )
    along = np.pi * _MODES[:, None] / length
    z = np.maximum(np.hypot(along, np.pi * _MODES / width), 1e-9)
    biot = g / k + share * along * np.tanh(along * height)
    tanh = np.tanh(z * base)
    weight = np.where(_MODES > 0, 2.0, 1.0)
    kernel = (z + biot * tanh) / (k * z * (z * tanh + biot)) * weight * weight[:, None]
    kernel[:, 0, 0] = 0
    return kernel / (length * width)
