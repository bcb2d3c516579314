"""A section through an enclosure, to scale: as it stands, seen from its side."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from finwright.inputs.units import LENGTH
from finwright.models.enclosure.box import Box
from finwright.models.result import Result, part_of, parts_of
from finwright.reports.pictures import canvas
from finwright.reports.pictures.canvas import GREEN, GREY, INK, METAL, ORANGE, RED, SKY
from finwright.reports.sketches.box import section
from finwright.reports.text.display import Display

_COLOURS = {
    "case": GREY, "air": "white", "metal": METAL, "board": GREEN, "sink": SKY, "bridge": ORANGE,
    "source": RED,
}  # fmt: skip


def box_section(result: Result, display: Display) -> Figure:
    outside = part_of(result, Box).outside
    axis = outside.upright_axis % 2  # a level box is cut along its length
    sides = (
        ("Length", "Depth") if outside.upright_axis == 2 else ("Depth", ("Length", "Width")[axis])
    )
    figure, axes = canvas.canvas(
        f"Section (the {outside.upper} faces up)", *(display.heading(s, LENGTH) for s in sides)
    )
    listed = set()
    for points, look, label in section(result, parts_of(result).solids(), display, axis):
        corners = display.convert(np.array(points), LENGTH)
        name = "" if label in listed else canvas.text(label, 26)
        axes.add_patch(Polygon(corners, fc=_COLOURS[look], ec=INK, lw=0.5, label=name))
        listed.add(label)
    axes.set_aspect("equal")
    axes.autoscale_view()
    axes.grid(False)
    canvas.legend(figure)
    return figure
