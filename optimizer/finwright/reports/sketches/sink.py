"""A sink in oblique view: its section lies in the page, and its length runs to the upper right."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise

from finwright.inputs.units import LENGTH
from finwright.models.parts.clearance import Clearance
from finwright.models.result import Result, part_of, sink_of
from finwright.models.sinks.outline import Outline, Point
from finwright.models.sinks.pin_outline import PinOutline
from finwright.reports.sketches.shapes import Dimension, Shape, Sketch, around, mm, rectangle
from finwright.reports.text import summary
from finwright.reports.text.display import Display

_DEPTH = 0.45, 0.3  # where one mm of length goes on the page
_MOST_PINS = 400  # more are drawn as whole rows
_SMOOTH = 0.5  # radians; faces that meet at less than this are drawn as one
_BEHIND = ("back", "left", "top")
_STANCES = {
    "vertical": "The length points up.",
    "horizontal_up": "Its front faces up.",
    "horizontal_down": "Its front faces down.",
    "sideways": "The width points up.",
}


def oblique(result: Result, display: Display) -> Sketch:
    sink = sink_of(result)
    outline = sink.outline()
    length, width, height = outline.length, outline.width, outline.height
    gaps = {side: mm(gap) for side, gap in part_of(result, Clearance).gaps.items()}
    walls = {s: _wall(outline, s, g) for s, g in gaps.items() if g < max(length, width, height)}
    shapes = [
        *(shape for side in walls if side in _BEHIND for shape in walls[side]),
        *_along(rectangle(0, width, 0, outline.base), 0, length),
        *_fins(outline),
        *(shape for side in walls if side not in _BEHIND for shape in walls[side]),
    ]
    if sources := summary.sized_sources(result):
        shapes.append(Shape([_at(x, 0, z) for x, z in rectangle(0, width, 0, length)], "behind"))
    for source in sources.values():
        centre = width / 2 + source.position_width_mm, length / 2 + source.position_length_mm
        contact = [_at(x, 0, z) for x, z in around(*centre, source.width_mm, source.length_mm)]
        shapes.append(Shape(contact, "hidden", "Part, under the base"))

    def size(value: float) -> str:
        return display.value(value, LENGTH)

    inputs = summary.values(result)
    stance = _STANCES.get(str(inputs.get("heatsink.orientation")))
    said = [f"Fins: {sink.describe(size)}.", stance or f"The tilt is {inputs['heatsink.tilt']:g}°."]
    if gaps:
        said.append(f"Walls: {', '.join(f'{side} {size(gap)}' for side, gap in gaps.items())}.")
    dimensions = [
        Dimension((0, 0), (width, 0), size(width)),
        Dimension((width, 0), _at(width, 0, length), size(length)),
        Dimension((0, height), (0, 0), size(height)),
    ]
    return Sketch(" ".join(said), shapes, dimensions)


def _fins(outline: Outline) -> list[Shape]:
    """From the left and from the far end, since those are covered."""
    if not isinstance(outline, PinOutline) or len(outline.xs) * len(outline.zs) > _MOST_PINS:
        return [shape for fin in reversed(outline.fins) for shape in _along(fin, 0, outline.length)]
    root = outline.root(0, 0)
    tip = [_at(x, outline.height, z) for x, z in root[:: len(root) // 16 or 1]]
    pin = [*_flanks(tip, (0.0, outline.base - outline.height)), Shape(tip, "lit")]
    places = (_at(x, 0, z) for x in outline.xs for z in reversed(outline.zs))
    return [shape.moved(*place) for place in places for shape in pin]


def _wall(outline: Outline, side: str, gap: float) -> list[Shape]:
    sizes = outline.width, outline.height, outline.length
    axis, is_far = divmod(("left", "right", "back", "front", "bottom", "top").index(side), 2)
    beyond, thick = 0.08 * max(sizes), 0.015 * max(sizes)
    spans = [(-beyond, size + beyond) for size in sizes]
    start = sizes[axis] + gap if is_far else -gap - thick
    spans[axis] = start, start + thick
    shapes = _along(rectangle(*spans[0], *spans[1]), *spans[2])
    return [Shape(shape.points, "wall", "Wall") for shape in shapes]


def _along(section: Sequence[Point], start: float, end: float) -> list[Shape]:
    near = [_at(x, y, start) for x, y in section]
    return [*_flanks(near, _at(0, 0, end - start)), Shape(near, "metal")]


def _flanks(near: list[Point], shift: Point) -> list[Shape]:
    """The sides that show of a convex prism, whose far end is its near one moved by `shift`."""
    edges = list(pairwise([*near, near[0]]))
    shows = [(by - ay) * shift[0] - (bx - ax) * shift[1] > 1e-9 for (ax, ay), (bx, by) in edges]
    first = shows.index(False)
    strips: list[list[Point]] = []
    for is_shown, run in groupby(range(first, first + len(edges)), lambda i: shows[i % len(edges)]):
        before = math.inf
        for a, b in (edges[i % len(edges)] for i in run if is_shown):
            heading = math.atan2(b[1] - a[1], b[0] - a[0])
            if abs(heading - before) < _SMOOTH:
                strips[-1].append(b)
            else:
                strips.append([a, b])
            before = heading
    shapes = []
    for strip in strips:
        run_x, run_y = (abs(strip[-1][axis] - strip[0][axis]) for axis in (0, 1))
        far = [(x + shift[0], y + shift[1]) for x, y in reversed(strip)]
        is_level = run_x > 4 * run_y
        shapes.append(Shape(strip + far, ("lit" if shift[0] else "metal") if is_level else "shade"))
    return shapes


def _at(x: float, y: float, z: float) -> Point:
    return x + _DEPTH[0] * z, y + _DEPTH[1] * z
