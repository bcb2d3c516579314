"""Radiating area of an isothermal, gray, diffuse plate-fin sink, by Monte Carlo.

Q = σ · effective_area_m2 · (T⁴ − T_surroundings⁴); the back does not radiate.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array
from validation.radiation import plan
from validation.shared.data import Row

RAYS = 400_000
_SPENT = 1e-5  # a ray is dropped once this little of it is left
_ACROSS, _ALONG, _UP = range(3)


def effective_area(case: Row) -> float:
    """The whole sink: its channels, and its outer faces, which see only the surroundings."""
    length, width, base = case["length_m"], case["width_m"], case["base_thickness_m"]
    height, thickness, count = case["fin_height_m"], case["fin_thickness_m"], case["fin_count"]
    tips_and_ends = count * thickness * (length + 2 * height)
    outer = tips_and_ends + 2 * length * (height + base) + 2 * width * base
    gap = (width - count * thickness) / (count - 1)
    [channel] = channel_areas(gap, length, height, [case["emissivity"]], case.get("rays", RAYS))
    return case["emissivity"] * outer + (count - 1) * channel


def channel_areas(
    gap: float, length: float, height: float, emissivities: Sequence[float], rays: int = RAYS
) -> Array:
    """A channel's three openings times the share of incoming rays that it absorbs.

    A ray's path does not depend on the emissivity, so one trace serves them all.
    """
    rng = np.random.default_rng(0)
    size, emissivity = np.array([gap, length, height]), np.array(emissivities)
    top, ends = gap * length, 2 * gap * height
    axis = np.where(rng.random(rays) < top / (top + ends), _UP, _ALONG)
    position = rng.random((rays, 3)) * size
    position[np.arange(rays), axis] = size[axis]
    direction = _diffuse(rng, axis, np.full(rays, -1.0))
    left, absorbed = np.ones_like(emissivity), np.zeros_like(emissivity)
    while len(position) and left.max() > _SPENT:
        reach = (np.where(direction > 0, size, 0) - position) / direction
        axis, rows = reach.argmin(axis=1), np.arange(len(position))
        position = position + direction * reach[rows, axis, None]
        forward = direction[rows, axis] > 0
        on_wall = (axis == _ACROSS) | ((axis == _UP) & ~forward)
        absorbed += left * emissivity * on_wall.sum()
        left *= 1 - emissivity
        position = position[on_wall]
        direction = _diffuse(rng, axis[on_wall], np.where(forward[on_wall], -1.0, 1.0))
    return (top + ends) * absorbed / rays


def _diffuse(rng: np.random.Generator, axis: NDArray[np.intp], sign: Array) -> Array:
    """Cosine-weighted directions about the normals that point along `axis` with `sign`."""
    count = len(axis)
    radius, angle = np.sqrt(rng.random(count)), 2 * np.pi * rng.random(count)
    directions, rows = np.empty((count, 3)), np.arange(count)
    directions[rows, axis] = sign * np.sqrt(1 - radius**2)
    directions[rows, (axis + 1) % 3] = radius * np.cos(angle)
    directions[rows, (axis + 2) % 3] = radius * np.sin(angle)
    return directions


def solve(case: Row) -> Row:
    """A case is a whole sink, or one channel at several emissivities."""
    if "fin_count" in case:
        return {"effective_area_m2": float(f"{effective_area(case):.4g}")}
    sizes = case["gap_m"], case["length_m"], case["height_m"]
    areas = channel_areas(*sizes, case["emissivities"], plan.RAYS)
    return {"areas_m2": [float(f"{area:.5g}") for area in areas]}
