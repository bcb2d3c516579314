"""The three-dimensional view. A ray through each pixel finds the nearest solid, as on the page."""

from itertools import product

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from numpy.typing import NDArray

from finwright.arrays import Array
from finwright.inputs.units import TEMPERATURE
from finwright.models.result import Result
from finwright.reports.pictures import canvas
from finwright.reports.solids.scene import COLOURS, PITCH, YAW, Item, Scene, scene_of
from finwright.reports.text.display import Display

_PIXELS = 1100  # along the picture's longer side
_LIGHTS = np.array([0.78, 1.0, 0.9])  # of a face that looks along each axis
_MOST_LABELS = 5
# The viewer's right, up and backward directions.
_VIEW = np.array(
    [
        [np.cos(YAW), 0, -np.sin(YAW)],
        [-np.sin(PITCH) * np.sin(YAW), np.cos(PITCH), -np.sin(PITCH) * np.cos(YAW)],
        [np.cos(PITCH) * np.sin(YAW), np.sin(PITCH), np.cos(PITCH) * np.cos(YAW)],
    ]
)


def product_view(result: Result, display: Display) -> Figure:
    scene = scene_of(result, display)
    assert scene
    figure, axes = canvas.canvas("The product as it is mounted")
    image, pieces = _render(scene)
    axes.imshow(image, interpolation="antialiased")
    axes.set_axis_off()
    for number in _worth_naming(scene):
        shown = scene.pieces[number]
        label = canvas.text(shown.label, 30) + " (hidden)" * (not (pieces == number).any())
        colour = np.array(shown.colour) / 255
        axes.plot([], [], "s", mfc=colour, mec=canvas.INK, mew=0.5, label=label)
    colours = LinearSegmentedColormap.from_list("heat", np.array(COLOURS) / 255)
    coldest, hottest = (display.convert(end, TEMPERATURE) for end in scene.scale)
    scale = Normalize(coldest, hottest)
    bar = figure.colorbar(ScalarMappable(scale, colours), ax=axes, aspect=30, shrink=0.9)
    bar.set_label(display.heading("Temperature", TEMPERATURE))
    bar.ax.tick_params(labelsize=canvas.SMALL)
    canvas.legend(figure)
    return figure


def _worth_naming(scene: Scene) -> list[int]:
    """Give what is inside, and then the wall that is hottest, and so the lightest in colour."""
    numbers = range(len(scene.pieces) - 1)
    inside = [number for number in numbers if not scene.pieces[number].wall]
    walls = sorted(set(numbers) - set(inside), key=lambda number: scene.pieces[number].colour[0])
    return [*inside[:_MOST_LABELS], *walls[::-1][:1]]


def _render(scene: Scene) -> tuple[NDArray[np.uint8], NDArray[np.intp]]:
    """Give the image, and the number of the piece in each of its pixels."""
    seen = [
        np.array(list(product(*zip(i.low, i.high, strict=True)))) @ _VIEW[:2].T for i in scene.items
    ]
    low, high = np.vstack(seen).min(axis=0), np.vstack(seen).max(axis=0)
    pixel = (high - low).max() / _PIXELS
    across, upward = (
        np.arange(a - 3 * pixel, b + 3 * pixel, pixel) for a, b in zip(low, high, strict=True)
    )
    shape = len(upward), len(across)
    depth, light, pieces = np.full(shape, -1e9), np.ones(shape), np.full(shape, -1)
    for item, corners in zip(scene.items, seen, strict=True):
        columns = slice(*np.searchsorted(across, [corners[:, 0].min(), corners[:, 0].max()]))
        rows = slice(*np.searchsorted(upward, [corners[:, 1].min(), corners[:, 1].max()]))
        starts = across[None, columns, None] * _VIEW[0] + upward[rows, None, None] * _VIEW[1]
        distance, own_light = _hit(item, starts)
        is_nearer = distance > depth[rows, columns]
        for buffer, values in ((depth, distance), (light, own_light), (pieces, item.piece)):
            np.copyto(buffer[rows, columns], values, where=is_nearer)
    colours = np.array([*(shown.colour for shown in scene.pieces), (255, 255, 255)])
    is_edge = np.zeros(shape, bool)
    for axis in (0, 1):
        for buffer, step in ((pieces, 0.5), (light, 0.07), (depth, 8 * pixel)):
            is_edge |= abs(buffer - np.roll(buffer, 1, axis)) > step
    image = colours[pieces] * np.where(is_edge, 0.35, light)[..., None]
    return image[::-1].astype(np.uint8), pieces


def _hit(item: Item, starts: Array) -> tuple[Array, Array]:
    """Give how far toward the viewer each ray leaves the item, and the light of that face."""
    way = _VIEW[2]
    nears, fars = (np.array(item.high) - starts) / way, (np.array(item.low) - starts) / way
    near, far, light = nears.min(axis=-1), fars.max(axis=-1), _LIGHTS[nears.argmin(axis=-1)]
    if item.round_along >= 0:
        flat = [axis for axis in range(3) if axis != item.round_along]
        radius = (item.high[flat[0]] - item.low[flat[0]]) / 2
        offset, run = starts[..., flat] - np.array(item.low)[flat] - radius, way[flat]
        closest = -(offset @ run) / (run @ run)
        miss = ((offset + closest[..., None] * run) ** 2).sum(axis=-1)
        half = np.sqrt(np.maximum(radius**2 - miss, 0) / (run @ run))
        normal = (offset + (closest + half)[..., None] * run) / radius
        light = np.where(closest + half < near, normal**2 @ _LIGHTS[flat], light)
        near, far = np.minimum(near, closest + half), np.maximum(far, closest - half)
    return np.where(near > far, near, -np.inf), light
