"""Sections through the solids of an enclosure, with up at the top of the page."""

from finwright.inputs.units import LENGTH, TEMPERATURE
from finwright.models.core.solids import Block, Span, first
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.wall_keys import SIDES
from finwright.models.result import Result, node_temperatures, part_of, parts_of
from finwright.reports.sketches.shapes import Dimension, Shape, Sketch, rectangle
from finwright.reports.text.display import Display

_MOST_SOURCE_NAMES = 4
_TOUCH = 1e-6  # mm


def sections(result: Result, display: Display) -> Sketch:
    box, solids = part_of(result, Box), parts_of(result).solids()
    shapes, dimensions, right = list[Shape](), [], 0.0
    for axis in (0, 1):
        own = section(result, solids, display, axis)
        xs, ys = zip(*(point for shape in own for point in shape.points), strict=True)
        left, end, low, high = _on_page(box, axis, box.envelope[axis], box.envelope[2])
        shift, lift = right - min(xs), -(low + high) / 2
        shapes += [shape.moved(shift, lift) for shape in own]
        under = min(ys) + lift
        sides = [((left + shift, under), (end + shift, under), end - left)]
        if axis == box.outside.upright_axis % 2:  # the section that shows the height
            sides.append(((right, high + lift), (right, low + lift), high - low))
        dimensions += [Dimension(a, b, display.value(size, LENGTH)) for a, b, size in sides]
        right += max(xs) - min(xs) + 0.25 * max(end - left, high - low)
    seen = ["", ""]
    if (upright := box.outside.upright_axis) < 2:
        seen[1 - upright] = " (from above)"
    said = [f"along the {SIDES[axis]}{seen[axis]}" for axis in (0, 1)]
    return Sketch(f"Sections {said[0]} and {said[1]}.", shapes, dimensions)


def section(result: Result, solids: list[Block], display: Display, axis: int) -> list[Shape]:
    """Show the length (`axis` 0) or the width (1), with the near and the far wall removed."""
    box, labels = part_of(result, Box), _labels(result, solids, display)
    near, far = _in_mm(box.hollow[1 - axis])
    shapes: dict[tuple[float, ...], Shape] = {}
    for block in solids:
        start, end = _in_mm(block.region[1 - axis])
        if end < near + _TOUCH or start > far - _TOUCH:
            continue
        is_slot = block.role == "air" and not block.node
        if is_slot and _in_mm(block.region[axis]) == _in_mm(box.hollow[axis]):
            continue  # along its length it would hide the wall
        sides = _on_page(box, axis, block.region[axis], block.region[2])
        shapes[sides] = Shape(rectangle(*sides), block.role, labels.get(block.name, ""))
    return list(shapes.values())


def _on_page(box: Box, axis: int, span: Span, depth: Span) -> tuple[float, float, float, float]:
    """Give the left, the right, the low and the high side."""
    back, front = _in_mm(depth)
    if axis == box.outside.upright_axis:
        return back, front, *_in_mm(span)
    return *_in_mm(span), *((-front, -back) if box.outside.upper == "back" else (back, front))


def _labels(result: Result, solids: list[Block], display: Display) -> dict[str, str]:
    """Give the legend's text for each name of a solid."""
    at, labels, sources = node_temperatures(result), {}, 0
    for block in solids:
        if block.name in labels or not block.node:
            continue
        name = block.name.capitalize()
        if block.role == "source":
            name, sources = block.name, sources + 1
            if sources > _MOST_SOURCE_NAMES:
                continue
        temperature = result.wall_temperature_C if block.role == "case" else at[block.node]
        labels[block.name] = f"{name}, {display.value(temperature, TEMPERATURE)}"
    return labels


def _in_mm(span: Span) -> tuple[float, float]:
    low, high = span
    return round(first(low) * 1e3, 6), round(first(high) * 1e3, 6)
