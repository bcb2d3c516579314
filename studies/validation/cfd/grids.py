"""The graded Cartesian grid around each kind of body."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array, Mask
from finwright.physics.constants import GRAVITY

Case = dict[str, Any]
Names = NDArray[np.str_]


@dataclass(frozen=True)
class Grid:
    nodes: list[Array]
    mirrored: list[bool]  # for each axis: is only its positive half meshed?
    solid: Mask
    # The surface of the body that a fluid cell at (x, y, z) would touch.
    surface: Callable[[Array, Array, Array], Names]
    boundary: str  # "open" air, or the walls of a "box"


def gravity(case: Case) -> Array:
    if case["orientation"] == "sideways":
        return np.array([-GRAVITY, 0.0, 0.0])
    tilt = np.radians(case["tilt_deg"])
    return np.round(-GRAVITY * np.array([0.0, np.cos(tilt), np.sin(tilt)]), 9)


def centres(nodes: list[Array]) -> tuple[Array, ...]:
    return tuple(np.meshgrid(*[(axis[1:] + axis[:-1]) / 2 for axis in nodes], indexing="ij"))


def grid(case: Case) -> Grid:
    build = {"sink": _around_sink, "box_outside": _around_box, "box_inside": _inside_box}
    return build[case.get("kind", "sink")](case, case.get("refine", 1.0))


def _stretched(length: float, first: float, growth: float, cap: float = np.inf) -> Array:
    """Cell sizes that start near `first`, grow geometrically up to `cap` and sum to `length`."""
    sizes = [first]
    while sum(sizes) < length:
        sizes.append(min(sizes[-1] * growth, cap))
    return np.array(sizes) * length / sum(sizes)


def _two_sided(length: float, first: float, growth: float, cap: float) -> Array:
    half = _stretched(length / 2, first, growth, cap)
    return np.r_[half, half[::-1]]


def _nodes(start: float, sizes: Array, mirrored: bool) -> Array:
    nodes = start + np.r_[0, np.cumsum(sizes)]
    return np.r_[0.0, nodes[nodes > 1e-9]] if mirrored else nodes


def _cuboid(nodes: list[Array], sides: list[float]) -> Mask:
    return np.all([abs(c) < side / 2 for c, side in zip(centres(nodes), sides, strict=True)], 0)


def _around_box(case: Case, refine: float) -> Grid:
    box, pull = case["box_m"], gravity(case) / GRAVITY
    first, growth = 1e-3 / refine, 1.3 ** (1 / refine)
    mirrored = list(pull == 0)
    low = _stretched(0.6 * max(box) + 0.03, first, growth)[::-1]
    wake = _stretched(max(box) + 0.05, first, growth)
    nodes = []
    for size, mirror in zip(box, mirrored, strict=True):
        body = _two_sided(size, 1.5e-3 / refine, growth, size / 14 / refine)
        sizes = np.r_[low, body, low[::-1] if mirror else wake]
        nodes.append(_nodes(-size / 2 - low.sum(), sizes, mirror))

    def surface(x: Array, y: Array, z: Array) -> Names:
        height, half = -np.stack([x, y, z], 1) @ pull, abs(pull) @ box / 2
        return np.select([height > half, height < -half], ["top", "bottom"], "sides")

    return Grid(nodes, mirrored, _cuboid(nodes, box), surface, "open")


def _inside_box(case: Case, refine: float) -> Grid:
    box, board, pull = case["box_m"], case["board_m"], gravity(case)
    clear = [(box[0] - board[0]) / 2, (box[1] - board[1]) / 2, case["standoff_m"]]
    mirrored = [pull[0] == 0, pull[1] == 0, False]
    nodes = []
    for size, part, before, mirror in zip(box, board, clear, mirrored, strict=True):
        sizes = [
            _two_sided(span, 0.9e-3 / refine, 1.3 ** (1 / refine), max(span / 16, 4e-3) / refine)
            for span in (before, part, size - part - before)
        ]
        nodes.append(_nodes(-before - part / 2, np.concatenate(sizes), mirror))
    solid = _cuboid(nodes, board)
    return Grid(nodes, mirrored, solid, lambda x, y, z: np.full(len(x), "board"), "box")


def _around_sink(case: Case, refine: float) -> Grid:
    length, width = case["length_m"], case["width_m"]
    height, base = case["fin_height_m"], case["base_thickness_m"]
    fin, count = case["fin_thickness_m"], case["fin_count"]
    gap = (width - count * fin) / (count - 1)
    first, first_along = 0.8e-3 / refine, 1.2e-3 / refine
    fast, slow = 1.38 ** (1 / refine), 1.3 ** (1 / refine)
    in_gap = _two_sided(gap, min(gap / 13, 0.6e-3) / refine, slow, gap / 6 / refine)
    in_fin = np.full(2, fin / 2)
    across = np.concatenate([np.r_[in_fin, in_gap]] * (count - 1) + [in_fin])
    along = _two_sided(length, first_along, fast, length / 12 / refine)
    outward = np.r_[np.full(2, base / 2), _two_sided(height, first, slow, height / 7 / refine)]

    pull, size = gravity(case), max(length, width, height)
    side, wake = 0.6 * size + 0.03, size + 0.05
    mirrored = [pull[0] == 0, pull[1] == 0, False]
    spans = [
        (across, -width / 2, first),
        (along, -length / 2, first_along),
        (outward, -base, first),
    ]
    nodes = []
    for (body, start, lead), g, mirror in zip(spans, pull, mirrored, strict=True):
        low = _stretched(wake if g > 1 else side, lead, fast)[::-1]
        high = _stretched(wake if g < -1 else side, lead, fast)
        nodes.append(_nodes(start - low.sum(), np.r_[low, body, high], mirror))

    def surface(x: Array, y: Array, z: Array) -> Names:
        back = "exposed_back" if case.get("exposed_back") else "back"
        beyond = [z < -base, z < 0, abs(x) > width / 2, abs(y) > length / 2, z > height]
        return np.select(beyond, [back, "base_edges", "outer_faces", "fin_ends", "tips"], "channel")

    x, y, z = centres(nodes)
    envelope = (abs(x) < width / 2) & (abs(y) < length / 2) & (z > -base) & (z < height)
    solid = envelope & ((z < 0) | ((x + width / 2) % (gap + fin) < fin))
    return Grid(nodes, mirrored, solid, surface, "open")
