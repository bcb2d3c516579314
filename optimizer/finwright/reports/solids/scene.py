"""A product as it is mounted, for the report's picture and for the page.

Here x points to the right, y up, and z to the viewer. The viewer stands above and to the right.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from finwright.inputs.units import TEMPERATURE
from finwright.models.enclosure.box import Box
from finwright.models.parts.clearance import Clearance
from finwright.models.parts.orientation import TILTS
from finwright.models.result import Result, node_temperatures, parts_of, views_of
from finwright.models.sinks.pin_outline import PinOutline
from finwright.physics.box.geometry import WALLS
from finwright.reports.solids.pieces import Brick, Piece, around, brick_of, pieces_of, without
from finwright.reports.text import summary
from finwright.reports.text.display import Display

# From cold to hot. They get lighter all the way, so the order is plain without colour vision too.
COLOURS = ((59, 76, 160), (126, 84, 178), (203, 86, 140), (244, 131, 82), (253, 214, 98))
YAW, PITCH = 0.62, 0.46  # radians, of the viewer
_SUPPORT = (214, 218, 223)
# By orientation, the viewer's axes in those of the product.
_TURNS = {
    "vertical": [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
    "sideways": [[0, -1, 0], [1, 0, 0], [0, 0, 1]],
    "horizontal_up": [[0, 1, 0], [0, 0, 1], [1, 0, 0]],
    "horizontal_down": [[0, 1, 0], [0, 0, -1], [-1, 0, 0]],
}
_CUT = 0.66  # of each side of a box, from its corner at the viewer
_MOST_PINS = 900  # more are drawn as whole rows


class Item(NamedTuple):
    """A brick of the piece with this number, or a cylinder along the axis `round_along`."""

    low: list[float]
    high: list[float]
    piece: int
    round_along: int = -1


class Shown(NamedTuple):
    """A piece as it is drawn. `wall` names the wall of a box that it belongs to, if any."""

    label: str
    colour: tuple[int, ...]
    wall: str = ""


class Scene(NamedTuple):
    """`scale` has the temperatures of the first and the last colour [°C]."""

    items: list[Item]
    pieces: list[Shown]
    scale: tuple[float, float]
    caption: str


def scene_of(result: Result, display: Display) -> Scene | None:
    """Give None for a product that has no shape."""
    if not (pieces := pieces_of(parts_of(result))):
        return None
    orientation, remark = _orientation(result)
    turn, at = np.array(_TURNS[orientation]), node_temperatures(result)
    temperatures = [at.get(piece.node, result.peak_temperature_C) for piece in pieces]
    scale = min(summary.ambient(result), *temperatures), max(temperatures) + 1e-6
    whole = around(brick for piece in pieces for brick in piece.bricks)
    cut = _cut(pieces, turn)
    items, shown = [], []
    for number, (piece, temperature) in enumerate(zip(pieces, temperatures, strict=True)):
        items += _items(piece, number, turn, cut if _wall_of(piece) else [])
        label = f"{piece.name}, {display.value(temperature, TEMPERATURE)}"
        colour = _colour((temperature - scale[0]) / (scale[1] - scale[0]))
        shown.append(Shown(label, colour, _wall_of(piece)))
    for brick in _supports(result, whole, turn):
        low, high = _turned(brick, turn).tolist()
        items.append(Item(low, high, len(shown)))
    shown.append(Shown("the surface near it", _SUPPORT))
    remark += "The box is cut open. " * bool(cut)
    caption = f"Up is at the top. {remark}A source has the colour of its junction."
    return Scene(items, shown, scale, caption)


def _orientation(result: Result) -> tuple[str, str]:
    values = summary.values(result)
    for path, value in values.items():
        if path.endswith(".tilt") and "." not in path.removesuffix(".tilt"):
            nearest = min(TILTS, key=lambda name: abs(TILTS[name] - float(value)))
            return nearest, f"Its tilt of {value:g}° is not drawn. " * (TILTS[nearest] != value)
    return next((str(v) for p, v in values.items() if p.endswith(".orientation")), "vertical"), ""


def _wall_of(piece: Piece) -> str:
    wall, _, layer = piece.name.partition(" ")
    is_of_a_wall = piece.role != "source" and layer in ("wall", "lining", "shield")
    return wall if is_of_a_wall else ""


def _colour(share: float) -> tuple[int, ...]:
    places = np.linspace(0, 1, len(COLOURS))
    return tuple(round(np.interp(share, places, channel)) for channel in np.array(COLOURS).T)


def _turned(brick: Brick, turn: Brick) -> Brick:
    return np.sort(brick @ turn.T, axis=0)


def _cut(pieces: list[Piece], turn: Brick) -> list[Brick]:
    """Give the corner that is taken away. It reaches past any fins and shields."""
    shell = [brick for piece in pieces if piece.role == "case" for brick in piece.bricks]
    if not shell:
        return []
    low, high = _turned(around(shell), turn)
    return [np.array([high - _CUT * (high - low), high + 1e5])]


def _items(piece: Piece, number: int, turn: Brick, cut: list[Brick]) -> list[Item]:
    bricks, pins, outline = piece.bricks, [], piece.outline
    if isinstance(outline, PinOutline):
        (left, bottom, _), (_, _, foot) = bricks[0]
        tip, radius, bricks = foot + outline.height - outline.base, outline.size / 2, bricks[:1]
        rows = [(bottom + z - radius, bottom + z + radius) for z in outline.zs]
        is_round = outline.is_round and len(rows) * len(outline.xs) <= _MOST_PINS
        if len(rows) * len(outline.xs) > _MOST_PINS:
            rows = [(rows[0][0], rows[-1][1])]
        for x, (start, end) in product(outline.xs, rows):
            pin = np.array([[left + x - radius, start, foot], [left + x + radius, end, tip]])
            low, high = _turned(pin, turn).round(3).tolist()
            pins.append(Item(low, high, number, int(abs(turn[:, 2]).argmax()) if is_round else -1))
    kept = [brick.round(3) for brick in without([_turned(each, turn) for each in bricks], cut)]
    return [*(Item(low.tolist(), high.tolist(), number) for low, high in kept), *pins]


def _supports(result: Result, whole: Brick, turn: Brick) -> list[Brick]:
    """Give the table or the walls, and any feet. Of a wall in the way, only a strip is drawn."""
    gaps, body, has_feet = {}, whole, False
    for box in views_of(result, Box):
        body = brick_of(box.envelope)
        if box.support:
            gaps, has_feet = {box.support[0]: float(box.support[1][0]) * 1e3}, box.feet is not None
    for clearance in views_of(result, Clearance):
        gaps = {side: float(gap[0]) * 1e3 for side, gap in clearance.gaps.items()}
    reach, bricks = (whole[1] - whole[0]).max(), []
    for side, gap in gaps.items():
        own_axis, way = WALLS[side]
        axis = (1, 0, 2)[own_axis]
        face = body[(way + 1) // 2, axis]
        slab = whole + np.array([[-0.12], [0.12]]) * reach
        slab[:, axis] = sorted(face + way * np.array([gap, gap + 0.015 * reach]))
        if (way * turn[:, axis]).sum() > 0:
            for other in {0, 1, 2} - {axis}:
                if turn[2, other] or (turn[2, axis] and turn[0, other]):
                    end = int(turn[:, other].sum() > 0)
                    slab[end, other] += 0.7 * (slab[1 - end, other] - slab[end, other])
        if gap < reach:
            bricks.append(slab)
        if has_feet and gap:
            bricks += _feet(body, axis, sorted([face, face + way * gap]))
    return bricks


def _feet(body: Brick, axis: int, span: list[float]) -> list[Brick]:
    side = 0.1 * np.delete(body[1] - body[0], axis).min()
    ends = [[(low, low + side), (high - side, high)] for low, high in body.T]
    ends[axis] = [(span[0], span[1])]
    return [np.array(spans).T for spans in product(*ends)]
