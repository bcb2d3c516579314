"""A vertical slice through a simulation: the temperature, and the streamlines of the air."""

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from scipy.interpolate import RegularGridInterpolator

from finwright.arrays import Array
from finwright.cfd.scene import FAR
from finwright.inputs.units import LENGTH, TEMPERATURE
from finwright.physics.constants import ZERO_CELSIUS
from finwright.reports.pictures.canvas import GREY, canvas, colour_bar
from finwright.reports.text.display import Display
from finwright.studies.verify import Verification

_AXES = ("Length", "Width", "Height or depth")
_POINTS = 160
_MARGIN = 0.45  # of the body's size, shown around it


def air_slice(found: Verification, display: Display) -> Figure:
    """Along the channel that is nearest the middle; through a sideways body, across its fins."""
    grid, scene = found.run.grid, found.plan.scene
    upright = int(np.argmax(np.abs(scene.up)))
    normal = 0 if upright == 1 else 1
    level = 3 - upright - normal
    metal = (~grid.air).sum(axis=tuple(axis for axis in range(3) if axis != normal))
    near = np.argsort(abs(grid.middles[normal]))[:8]
    place = int(near[np.argmin(metal[near])])

    def plane(cells: Array, odd_along: int = -1) -> Array:
        """By level and upright place, with a mirrored half put back."""
        values = np.moveaxis(cells, (normal, level, upright), (0, 1, 2))[place]
        sign = -1 if odd_along == level else 1
        return np.concatenate([sign * values[::-1], values]) if grid.mirrored[level] else values

    lines = [grid.lines[level], grid.lines[upright]]
    if grid.mirrored[level]:
        lines[0] = np.r_[-lines[0][:0:-1], lines[0]]
    x, y = (display.convert(nodes * 1e3, LENGTH) for nodes in lines)
    figure, axes = canvas(
        "Simulated air",
        display.heading(_AXES[level], LENGTH),
        display.heading(_AXES[upright], LENGTH),
        height=4.4,
    )
    celsius = display.convert(plane(found.run.temperature) - ZERO_CELSIUS, TEMPERATURE)
    solid = plane((~grid.air).astype(float))
    axes.pcolormesh(x, y, np.where(solid, 1, np.nan).T, cmap=ListedColormap([GREY]))
    colours = axes.pcolormesh(x, y, celsius.T, cmap="inferno")

    corners = np.array([block.region for block in scene.blocks])[:, [level, upright]]
    corners[abs(corners) >= FAR] = np.nan
    low, high = (
        display.convert(end(corners, axis=(0, 2)) * 1e3, LENGTH) for end in (np.nanmin, np.nanmax)
    )
    margin = _MARGIN * (high - low).max()
    middles = [(nodes[1:] + nodes[:-1]) / 2 for nodes in (x, y)]
    shown = [
        np.linspace(max(a - margin, own[0]), min(b + margin, own[-1]), _POINTS)
        for a, b, own in zip(low, high, middles, strict=True)
    ]
    points = tuple(np.meshgrid(*shown))
    u, v = (
        RegularGridInterpolator(middles, plane(found.run.velocity[..., axis], axis))(points)
        for axis in (level, upright)
    )
    blocked = RegularGridInterpolator(middles, solid, "nearest")(points) > 0
    u, v = np.ma.masked_where(blocked, u), np.ma.masked_where(blocked, v)
    axes.streamplot(
        shown[0], shown[1], u, v, density=1.1, color="#bfe3ff", linewidth=0.45, arrowsize=0.6
    )
    direction = 1 if scene.up[upright] > 0 else -1
    axes.set(xlim=shown[0][[0, -1]], ylim=shown[1][[0, -1]][::direction], aspect="equal")
    axes.grid(False)
    colour_bar(figure, colours, display.heading("Temperature", TEMPERATURE))
    return figure
