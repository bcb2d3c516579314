"""A section through an enclosure, to scale: its length runs across the page, its front is up."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from finwright.arrays import Array
from finwright.inputs.units import LENGTH, TEMPERATURE
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.keys import BOARD, HEATSINK
from finwright.models.enclosure.kind import Mounts
from finwright.models.enclosure.two_paths import TopSide
from finwright.models.result import Result, part_of
from finwright.reports.pictures import canvas
from finwright.reports.pictures.canvas import GREEN, GREY, INK, METAL, ORANGE, RED, SKY
from finwright.reports.text.display import Display

_MOST_NAMES = 4


def box_section(result: Result, display: Display) -> Figure:
    box = part_of(result, Box)
    length, _, depth = map(_mm, box.outside.size)
    wall, floor = _mm(box.thickness), _mm(box.thickness + box.sink_floor)
    figure, axes = canvas.canvas(
        f"Section (the {box.outside.upper} faces up)",
        display.heading("Length, from the bottom to the top", LENGTH),
        display.heading("Depth", LENGTH),
    )
    pen = _Pen(axes, display)
    pen.block(
        0, length, 0, depth, GREY, f"Walls, {display.value(result.wall_temperature_C, TEMPERATURE)}"
    )
    pen.block(0, length - 2 * wall, wall, depth - wall, "white")
    if box.fins and box.finned in ("back", "front"):
        fins = _mm(box.fins.fin_height)
        root = depth if box.finned == "front" else -fins
        pen.block(0, length, root, root + fins, METAL, "Fins")
    levels = {"back": wall, "front": depth - wall, BOARD: floor, HEATSINK: floor}
    if board := box.board:
        label = f"Board, {display.value(result.board_temperature_C, TEMPERATURE)}"
        pen.block(
            0, _mm(board.plate.length), floor - _mm(board.plate.base_thickness), floor, GREEN, label
        )
    if box.sink:
        outline = box.sink.outline()
        label = f"Heat sink, {display.value(result.heatsink_temperature_C, TEMPERATURE)}"
        pen.block(0, outline.length, floor, floor + outline.height, SKY, label)
    mounts, thick, named = part_of(result, Mounts), 0.03 * max(depth, length / 3), 0
    for place in (place for place in levels if place in mounts):
        for source in mounts[place].sources:
            if (patch := mounts[place].patches.get(source.name)) is None:
                continue
            span = _mm(patch.along), _mm(patch.length)
            if isinstance(source, TopSide):
                if source.bridge:
                    ends = sorted([floor, levels[place]])
                    pen.block(*span, ends[0], ends[1], ORANGE, "Bridge")
                continue
            junction = display.value(
                result.sources[source.name].junction_temperature_C, TEMPERATURE
            )
            label = f"{canvas.text(source.name, 16)}, {junction}" * (named < _MOST_NAMES)
            start, named = levels[place] - thick * (place == "front"), named + 1
            pen.block(*span, start, start + thick, RED, label, zorder=3)
    axes.set_aspect("equal")
    axes.autoscale_view()
    axes.grid(False)
    canvas.legend(figure)
    return figure


class _Pen:
    def __init__(self, axes: Axes, display: Display) -> None:
        self._axes, self._scale = axes, display.convert(1.0, LENGTH)

    def block(
        self, middle: float, length: float, low: float, high: float, colour: str,
        label: str = "", zorder: int = 1,
    ) -> None:  # fmt: skip
        x, y, wide, tall = (
            self._scale * size for size in (middle - length / 2, low, length, high - low)
        )
        self._axes.add_patch(
            Rectangle((x, y), wide, tall, fc=colour, ec=INK, lw=0.5, label=label, zorder=zorder)
        )


def _mm(metres: Array) -> float:
    return float(metres[0]) * 1e3
