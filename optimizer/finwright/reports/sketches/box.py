"""Sections through an enclosure, with its front at the top of the page."""

from finwright.inputs.units import LENGTH, TEMPERATURE
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.keys import BOARD, HEATSINK
from finwright.models.enclosure.kind import Mounts
from finwright.models.enclosure.two_paths import TopSide
from finwright.models.result import Result, part_of
from finwright.physics.box.geometry import WALLS, axes_of, opposite
from finwright.reports.sketches.shapes import (
    Dimension,
    Look,
    Note,
    Shape,
    Sketch,
    around,
    mm,
    rectangle,
)
from finwright.reports.text.display import Display

_MOST_NAMES = 4
_ARROWS = {"top": "up →", "right": "up →", "front": "↑ up", "back": "↓ up"}


def sections(result: Result, display: Display) -> Sketch:
    box = part_of(result, Box)
    length, width, depth = map(mm, box.outside.size)
    across = section(result, display, 1)
    along = section(result, display, 0)
    left = min(x for shape in across for x, _ in shape.points)
    shift = max(x for shape in along for x, _ in shape.points) - left + 0.1 * max(length, width)
    moved = [shape.moved(shift, 0) for shape in across]
    low, high = (end(y for shape in along for _, y in shape.points) for end in (min, max))
    upper = box.outside.upper
    ends = [
        ((-length / 2, low), (length / 2, low), length),
        ((shift - width / 2, low), (shift + width / 2, low), width),
        ((-length / 2, depth), (-length / 2, 0.0), depth),
    ]
    return Sketch(
        "Sections along the length and across the width. The front is the upper wall of each.",
        along + moved,
        [Dimension(start, end, display.value(size, LENGTH)) for start, end, size in ends],
        [
            Note(
                (shift * (upper == "right"), high + 0.045 * (length + width)),
                _ARROWS[upper],
                "middle",
            )
        ],
    )


def section(result: Result, display: Display, axis: int) -> list[Shape]:
    """Along the length (0) or the width (1), whose middle is at x = 0."""
    box = part_of(result, Box)
    span, depth = mm(box.outside.size[axis]), mm(box.outside.size[2])
    wall, floor = mm(box.thickness), mm(box.thickness + box.sink_floor)

    def block(size: float, low: float, high: float, look: Look, label: str = "") -> Shape:
        return Shape(rectangle(-size / 2, size / 2, low, high), look, label)

    def at(name: str, field: str) -> str:
        return f"{name}, {display.value(getattr(result, field), TEMPERATURE)}"

    shapes = [
        block(span, 0, depth, "case", at("Walls", "wall_temperature_C")),
        block(span - 2 * wall, wall, depth - wall, "air", at("Air", "air_temperature_C")),
        *_vents(box, axis),
        *_fins(box, axis),
    ]
    if box.board:
        plate, label = box.board.plate, at("Board", "board_temperature_C")
        size = mm((plate.length, plate.width)[axis])
        shapes.append(block(size, floor - mm(plate.base_thickness), floor, "board", label))
    if box.sink:
        outline, label = box.sink.outline(), at("Heat sink", "heatsink_temperature_C")
        contour = [(x - outline.width / 2, floor + y) for x, y in outline.contour()]
        side = block(outline.length, floor, floor + outline.height, "sink", label)
        shapes.append(side._replace(points=contour) if axis else side)
    return shapes + _sources(result, display, axis)


def _sources(result: Result, display: Display, axis: int) -> list[Shape]:
    box, mounts = part_of(result, Box), part_of(result, Mounts)
    length, _, depth = map(mm, box.outside.size)
    wall, floor = mm(box.thickness), mm(box.thickness + box.sink_floor)
    levels = {"back": wall, "front": depth - wall, BOARD: floor, HEATSINK: floor}
    thick, bridges, parts = 0.03 * max(depth, length / 3), list[Shape](), list[Shape]()
    for place in (place for place in levels if place in mounts):
        for source in mounts[place].sources:
            if (patch := mounts[place].patches.get(source.name)) is None:
                continue
            centre, size = map(
                mm, (patch.across, patch.width) if axis else (patch.along, patch.length)
            )
            ends = centre - size / 2, centre + size / 2
            if not isinstance(source, TopSide):
                junction = result.sources[source.name].junction_temperature_C
                label = f"{source.name}, {display.value(junction, TEMPERATURE)}"
                start = levels[place] - thick * (place == "front")
                corners = rectangle(*ends, start, start + thick)
                parts.append(Shape(corners, "source", label * (len(parts) < _MOST_NAMES)))
            elif source.bridge:
                low, high = sorted([floor, levels[place]])
                bridges.append(Shape(rectangle(*ends, low, high), "bridge", "Bridge"))
    return bridges + parts


def _fins(box: Box, axis: int) -> list[Shape]:
    """They run along the first axis of their wall, so they are cut only across the second."""
    if not (box.fins and box.finned) or WALLS[box.finned][0] == 1 - axis:
        return []
    fins, side = box.fins, axes_of(box.finned)[1]
    whole = mm(box.outside.size[2 if WALLS[box.finned][0] == axis else axis])
    places = [(0.0, whole)]
    if side != 1 - axis:
        thick, pitch = mm(fins.mean_thickness), mm(fins.root_thickness + fins.root_gap)
        first = (mm(fins.root_thickness) - whole) / 2
        places = [(first + n * pitch, thick) for n in range(int(fins.fin_count[0]))]
    height = mm(fins.fin_height)
    return [
        _at_wall(box, axis, box.finned, centre, size, 0, height, "metal")._replace(label="Fins")
        for centre, size in places
    ]


def _vents(box: Box, axis: int) -> list[Shape]:
    """As slots across the lowest and the highest wall."""
    upper = box.outside.upper
    if not box.section.has("vents") or WALLS[upper][0] == 1 - axis or (axis and upper != "right"):
        return []
    vents, shapes = box.section.table("vents"), []
    room = mm(box.inside.size[2 if WALLS[upper][0] == axis else axis])
    for side, key in ((opposite(upper), "inlet_area"), (upper, "outlet_area")):
        opening = min(mm(vents.number(key) / box.inside.size[1 - axis]), room)
        shapes.append(_at_wall(box, axis, side, 0, opening, -mm(box.thickness), 0, "air"))
    return shapes


def _at_wall(
    box: Box, axis: int, wall: str, centre: float, size: float, start: float, end: float, look: Look
) -> Shape:
    """`size` long at `centre` along the wall, and from `start` to `end` outward of its face."""
    normal, way = WALLS[wall]
    depth = mm(box.outside.size[2])
    outward = way * (mm(box.outside.size[normal]) + start + end) / 2
    if normal == axis:
        return Shape(around(outward, depth / 2 + centre, end - start, size), look)
    return Shape(around(centre, depth / 2 + outward, size, end - start), look)
