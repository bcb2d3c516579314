"""Sections through the solids of an enclosure, with its front at the top of the page."""

from finwright.inputs.units import LENGTH, TEMPERATURE
from finwright.models.core.solids import Block, Span, first
from finwright.models.enclosure.box import Box
from finwright.models.result import Result, node_temperatures, part_of, product_of
from finwright.reports.sketches.shapes import Dimension, Note, Shape, Sketch, mm, rectangle
from finwright.reports.text.display import Display

_MOST_SOURCE_NAMES = 4
_ARROWS = {"top": "up →", "right": "up →", "front": "↑ up", "back": "↓ up"}
_TOUCH = 1e-6  # mm


def sections(result: Result, display: Display) -> Sketch:
    box, solids = part_of(result, Box), product_of(result.model).solids()
    length, width, depth = map(mm, box.outside.size)
    along, across = (section(result, solids, display, axis) for axis in (0, 1))
    left = min(x for shape in across for x, _ in shape.points)
    shift = max(x for shape in along for x, _ in shape.points) - left + 0.1 * max(length, width)
    heights = [y for shape in along for _, y in shape.points]
    low, high, upper = min(heights), max(heights), box.outside.upper
    ends = [
        ((-length / 2, low), (length / 2, low), length),
        ((shift - width / 2, low), (shift + width / 2, low), width),
        ((-length / 2, depth), (-length / 2, 0.0), depth),
    ]
    arrow_at = shift if upper == "right" else 0.0, high + 0.045 * (length + width)
    return Sketch(
        "Sections along the length and across the width. The front is the upper wall of each.",
        along + [shape.moved(shift, 0) for shape in across],
        [Dimension(start, end, display.value(size, LENGTH)) for start, end, size in ends],
        [Note(arrow_at, _ARROWS[upper], "middle")],
    )


def section(result: Result, solids: list[Block], display: Display, axis: int) -> list[Shape]:
    """Show the length (`axis` 0) or the width (1), with the near and the far wall removed."""
    hollow, labels = part_of(result, Box).hollow, _labels(result, solids, display)
    near, far = _in_mm(hollow[1 - axis])
    shapes: dict[tuple[float, ...], Shape] = {}
    for block in solids:
        start, end = _in_mm(block.region[1 - axis])
        if end < near + _TOUCH or start > far - _TOUCH:
            continue
        sides = *_in_mm(block.region[axis]), *_in_mm(block.region[2])
        is_slot = block.role == "air" and not block.node
        if is_slot and sides[:2] == _in_mm(hollow[axis]):  # along its length it would hide the wall
            continue
        shapes[sides] = Shape(rectangle(*sides), block.role, labels.get(block.name, ""))
    return list(shapes.values())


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
