"""A sink to scale: its section and its plan."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.transforms import ScaledTranslation, Transform

from finwright.inputs.units import LENGTH
from finwright.models.parts.clearance import Clearance
from finwright.models.result import Result, part_of, sink_of
from finwright.models.sinks.outline import Point
from finwright.reports.pictures.canvas import (
    GREY,
    HEIGHT,
    INK,
    METAL,
    RED,
    SMALL,
    WIDTH,
    canvas,
    text,
)
from finwright.reports.text import summary
from finwright.reports.text.display import Display

HALO = [withStroke(linewidth=2.5, foreground="white")]


def section(sink: Result, display: Display) -> Figure:
    outline = sink_of(sink).outline()
    width, height, base = outline.width, outline.height, outline.base
    figure, axes = _sheet(f"Section [{display.unit(LENGTH)}]", width, height)
    walls = _draw_walls(axes, sink, display, ("left", "right", "back", "front"), width, height)
    axes.add_patch(Polygon(outline.contour(), fc=METAL, ec=INK, lw=0.7, clip_on=False))
    _dimension(axes, display, (0, 0), (width, 0), -16)
    _dimension(axes, display, (0, 0), (0, height), -12)
    if outline.fins:
        _dimension(axes, display, (width, 0), (width, base), 12)
        if (base + height) / 2 > 0.06 * width:  # else the two numbers would collide
            _dimension(axes, display, (width, base), (width, height), 12)
        *_, second, first = outline.fins
        _dimension(axes, display, (first[0][0], height), (second[-1][0], height), 12)
    fins = sink_of(sink).describe(lambda size: display.number(size, LENGTH))
    note = f"Length: {display.number(outline.length, LENGTH)}. Fins: {fins}.{walls}"
    figure.supxlabel(textwrap.fill(note, 72), fontsize=SMALL, color=INK, y=0.03)
    return figure


def plan(sink: Result, display: Display) -> Figure:
    width, length = sink.width_mm, sink.length_mm
    figure, axes = _sheet(f"Plan [{display.unit(LENGTH)}]", width, length)
    axes.add_patch(Rectangle((0, 0), width, length, fill=False, ec=INK, lw=0.7, clip_on=False))
    roots = [Polygon(root) for root in sink_of(sink).outline().roots()]
    axes.add_collection(
        PatchCollection(roots, fc=METAL, ec=INK, lw=0.3 * (len(roots) < 100), zorder=0)
    )
    _dimension(axes, display, (0, 0), (width, 0), -16)
    _dimension(axes, display, (0, 0), (0, length), -12)
    walls = _draw_walls(axes, sink, display, ("left", "right", "bottom", "top"), width, length)
    outline_sources(axes, sink, Display(), (width / 2, length / 2), ec=RED, ls="--", lw=1.4)
    if note := "Dashed: the sources, on the back." * bool(summary.sized_sources(sink)) + walls:
        figure.supxlabel(textwrap.fill(note.strip(), 72), fontsize=SMALL, color=INK, y=0.03)
    return figure


def _sheet(title: str, width: float, height: float) -> tuple[Figure, Axes]:
    """Axes in mm that the part just fills, with room around them for dimensions."""
    side, below, above = 0.75, 0.8, 0.7  # inches
    scale = min((WIDTH - 2 * side) / width, (HEIGHT + 0.3 - below - above) / height)
    wide, tall = width * scale, height * scale
    figure, axes = canvas(title, height=tall + below + above)
    figure.set_layout_engine("none")
    whole = figure.get_figheight()
    figure.texts[0].set_y(1 - 0.06 / whole)  # the title, where the layout engine would put it
    axes.set_position(((1 - wide / WIDTH) / 2, below / whole, wide / WIDTH, tall / whole))
    axes.set(xlim=(0, width), ylim=(0, height))
    axes.set_axis_off()
    return figure, axes


def _draw_walls(
    axes: Axes, sink: Result, display: Display, sides: tuple[str, ...], width: float, height: float
) -> str:
    """The walls at a view's left, right, lower and upper edge. Returns their distances in words."""
    gaps = {side: float(gap[0]) * 1e3 for side, gap in part_of(sink, Clearance).gaps.items()}
    shown = {side: gaps[side] for side in sides if side in gaps}
    thick, size = 0.03 * max(width, height), np.array([width, height])
    low, high = np.zeros(2), size.copy()
    near = {side: gap for side, gap in shown.items() if gap < size.max()}
    for side, gap in near.items():
        axis, is_far_end = divmod(sides.index(side), 2)
        if is_far_end:
            high[axis] += gap + thick
        else:
            low[axis] -= gap + thick
    for side in near:
        axis, is_far_end = divmod(sides.index(side), 2)
        corner, extent = low - 2 * thick, high - low + 4 * thick
        corner[axis], extent[axis] = high[axis] - thick if is_far_end else low[axis], thick
        style: dict[str, Any] = {"fc": "white", "ec": GREY, "hatch": "////", "lw": 0.6}
        axes.add_patch(Rectangle(tuple(corner), *extent, clip_on=False, zorder=0, **style))
    # The sheet keeps its size, so the drawing shrinks to make room for the walls.
    reach, middle = size * ((high - low) / size).max() / 2, (low + high) / 2
    axes.set(
        xlim=middle[0] + reach[0] * np.array([-1, 1]), ylim=middle[1] + reach[1] * np.array([-1, 1])
    )
    listed = ", ".join(f"{side} {display.number(gap, LENGTH)}" for side, gap in shown.items())
    return f" Clearance to the walls: {listed}." if shown else ""


def _dimension(axes: Axes, display: Display, start: Point, end: Point, offset: float) -> None:
    """A dimension line `offset` points to the right of, or above, two points of the part."""
    level = start[1] == end[1]
    outward = np.array([0, 1] if level else [1, 0]) * np.sign(offset)

    def moved(points: float) -> Transform:
        dx, dy = outward * points / 72
        return axes.transData + ScaledTranslation(dx, dy, axes.figure.dpi_scale_trans)

    reach = abs(offset)
    line: dict[str, Any] = {"color": INK, "lw": 0.6, "mew": 0.6, "clip_on": False}
    xs, ys = zip(start, end, strict=True)
    axes.plot(xs, ys, transform=moved(reach), marker=(2, 2, -45), ms=6, **line)
    witness = "|" if level else "_"
    axes.plot(xs, ys, transform=moved(reach / 2 + 3), ls="", marker=witness, ms=reach, **line)
    axes.text(
        sum(xs) / 2,
        sum(ys) / 2,
        display.number(end[0] - start[0] + end[1] - start[1], LENGTH),
        transform=moved(reach + 4),
        ha="center" if level else "left" if offset > 0 else "right",
        va="center" if not level else "bottom" if offset > 0 else "top",
        fontsize=SMALL,
        color=INK,
    )


def outline_sources(
    axes: Axes, sink: Result, display: Display, centre: Point, **style: Any
) -> None:
    sources = summary.sized_sources(sink)
    size = max(sink.width_mm, sink.length_mm)
    named: list[tuple[float, float, float]] = []
    for name, source in sources.items():
        across, along = centre[0] + source.position_width_mm, centre[1] + source.position_length_mm
        sizes = np.array([across, along, source.width_mm, source.length_mm])
        x, y, wide, long = display.convert(sizes, LENGTH)
        axes.add_patch(Rectangle((x - wide / 2, y - long / 2), wide, long, fill=False, **style))
        label, top = text(name, 16 if len(sources) < 3 else 8), along + source.length_mm / 2
        reach = 0.018 * size * (len(label) + 1)  # about half its width
        if all(abs(across - a) > reach + r or abs(top - t) > 0.06 * size for a, t, r in named):
            named.append((across, top, reach))
            axes.annotate(
                label,
                (x, y + long / 2),
                xytext=(0, 3),
                textcoords="offset points",
                ha="center",
                va="bottom",
                fontsize=SMALL,
                color=INK,
                path_effects=HALO,
                annotation_clip=False,
            )
