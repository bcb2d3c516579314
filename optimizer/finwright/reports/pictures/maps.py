"""Temperatures over the base of a sink, and over the top of a board."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from finwright.arrays import Array
from finwright.inputs.units import LENGTH, TEMPERATURE
from finwright.models.parts.environment import celsius
from finwright.models.result import Result, part_of
from finwright.models.sinks.part import HeatedPlate
from finwright.physics.pcb.field import HeatedBoard
from finwright.reports.pictures.canvas import INK, SKY, canvas, colour_bar
from finwright.reports.pictures.drawings import HALO, outline_sources
from finwright.reports.text.display import Display

_POINTS = 121


def base_map(sink: Result, display: Display) -> Figure:
    figure, axes = canvas(
        "Temperature of the base",
        display.heading("Across the fins", LENGTH),
        display.heading("Along the fins", LENGTH),
    )
    across, along = (np.linspace(-s, s, _POINTS) / 2 for s in (sink.width_mm, sink.length_mm))
    temperatures = part_of(sink, HeatedPlate).temperatures(along, across)
    _fill(figure, axes, sink, display, (along, across, temperatures))
    return figure


def board_map(result: Result, display: Display) -> Figure:
    figure, axes = canvas(
        "Temperature of the board's top",
        display.heading("Width", LENGTH),
        display.heading("Length", LENGTH),
    )
    board = part_of(result, HeatedBoard)
    along, across, kelvin = board.top()
    _fill(figure, axes, result, display, (along * 1e3, across * 1e3, celsius(kelvin)))
    for pour in board.pours("top"):
        sizes = 1e3 * np.r_[pour.across, pour.along, pour.width, pour.length]
        x, y, wide, long = display.convert(sizes, LENGTH)
        axes.add_patch(
            Rectangle((x - wide / 2, y - long / 2), wide, long, fill=False, ec=SKY, ls="--")
        )
    return figure


def _fill(
    figure: Figure, axes: Axes, result: Result, display: Display, grid: tuple[Array, Array, Array]
) -> None:
    along, across, temperatures = grid
    filled = axes.contourf(
        display.convert(across, LENGTH),
        display.convert(along, LENGTH),
        display.convert(temperatures, TEMPERATURE).round(6),
        levels=14,
        cmap="inferno",
    )
    shape = result.length_mm / result.width_mm
    axes.set_box_aspect(np.clip(shape, 0.2, 3))  # to scale, unless that leaves a sliver
    axes.grid(False)
    label = display.heading("Temperature", TEMPERATURE)
    colour_bar(figure, filled, label, "bottom" if shape < 0.6 else "right")
    outline_sources(axes, result, display, (0, 0), ec=INK, lw=0.8, path_effects=HALO)
