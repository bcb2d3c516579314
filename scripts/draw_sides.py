"""Draw the picture of axes, sides and orientations: `python scripts/draw_sides.py`."""

from itertools import product
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

INK, BLUE = "#1c2530", "#0072b2"
SHADES = ("#aab6c2", "#e6ebf0", "#ccd5de")  # of faces that look right, up and at the viewer
SIZE, BASE, FIN, FINS = np.array([6.0, 7.0, 3.0]), 0.5, 0.35, 5  # width, length, height
# Where the width, length and height point on the page: right, up, and at the viewer.
TURNS = {
    "vertical": [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
    "horizontal_up": [[1, 0, 0], [0, 0, -1], [0, 1, 0]],
    "horizontal_down": [[1, 0, 0], [0, 0, 1], [0, -1, 0]],
    "sideways": [[0, 1, 0], [-1, 0, 0], [0, 0, 1]],
}
UPPERMOST = dict(zip(TURNS, ("top", "front", "back", "right"), strict=True))


def on_page(points):
    return np.asarray(points, float) @ [[1, 0], [0, 1], [-0.55, -0.35]]


def draw_sink(axes, turn):
    blocks = [([0, 0, 0], [*SIZE[:2], BASE])]
    blocks += [([x, 0, BASE], [x + FIN, *SIZE[1:]]) for x in np.linspace(0, SIZE[0] - FIN, FINS)]
    turned = [np.sort((np.array(block) - SIZE / 2) @ turn, axis=0) for block in blocks]
    # Far blocks first. The base is the farthest, unless it faces the viewer's side.
    order = sorted(turned[1:], key=lambda block: block.sum())
    order.insert(len(order) if sum(turn[2]) < 0 else 0, turned[0])
    for (low, high), axis in product(order, range(3)):
        u, v = np.delete(np.diag(high - low), axis, 0)
        corners = on_page([high, high - u, high - u - v, high - v])
        axes.add_patch(Polygon(corners, fc=SHADES[axis], ec=INK, lw=0.6))
    axes.set(xlim=(-6, 6), ylim=(-5, 5), aspect="equal")
    axes.set_axis_off()


def name_sides(axes):
    w, n, h = SIZE / 2
    places = {
        "top": ((0, n, -h + BASE / 2), (0, 1.2)),
        "bottom": ((0, -n, h), (1.2, -2.2)),
        "left": ((-w, 0, h), (-1.6, 0)),
        "right": ((w, -1.5, 0), (2.6, -0.4)),
        "front (fin tips)": ((-w + FIN / 2 + 1.41, 2.2, h), (-2.9, 2.2)),
        "back (sources)": ((w, 2, -h), (2.5, 0.9)),
    }
    for name, (point, shift) in places.items():
        style = {"arrowstyle": "->", "color": BLUE}
        at = on_page(point)
        axes.annotate(name, at, at + shift, color=BLUE, ha="center", va="center", arrowprops=style)
    origin = np.array([6.4, -4.6])
    for name, way in zip(("width", "length", "height\nor depth"), np.eye(3), strict=True):
        tip = origin + on_page(way) * (2.2 if way[2] else 1.4)
        axes.annotate("", tip, origin, arrowprops={"arrowstyle": "->", "color": INK})
        align = "left" if way[0] else "right" if way[2] else "center"
        axes.text(*tip, name, ha=align, va="bottom" if way[1] else "center", color=INK)
    axes.set(xlim=(-7.5, 9.5), ylim=(-6.6, 5.8))


if __name__ == "__main__":
    figure = Figure(figsize=(9.6, 4), layout="constrained")
    names = list(TURNS)
    panels = figure.subplot_mosaic(
        [["sides", *names[:2]], ["sides", *names[2:]]], width_ratios=[2.6, 1, 1]
    )
    draw_sink(panels["sides"], TURNS["vertical"])
    name_sides(panels["sides"])
    for name, turn in TURNS.items():
        draw_sink(panels[name], turn)
        panels[name].set_title(f"{name}\n{UPPERMOST[name]} faces up", fontsize=10, color=INK)
    figure.savefig(
        Path(__file__).parents[1] / "docs/pictures/sides.png", dpi=100, metadata={"Software": None}
    )
