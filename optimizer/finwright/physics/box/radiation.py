"""Radiation inside a box: six gray, diffuse walls, a board, and contents spread between them."""

from collections.abc import Mapping
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.box.geometry import EDGES, WALLS, Cuboid, Face, Gap
from finwright.physics.radiation import parallel_view_factor, perpendicular_view_factor

Pairs = dict[tuple[str, str], Array]

_MOST_REFLECTIVITY = 1 - 1e-9  # perfect mirrors all round would leave the radiosities undetermined


class Standing(NamedTuple):
    """A sink's envelope, which faces the front across the gap `over` it."""

    over: Gap
    height: Array
    black_area: Array


def exchange_areas(
    inside: Cuboid,
    wall_emissivity: Array,
    board: tuple[Mapping[str, Gap], Array] | None = None,
    contents: tuple[Array, Array] | None = None,
    sink: Standing | None = None,
) -> Pairs:
    """The black area [m²] that joins each pair of walls, "board", "sink" and "contents".

    `board` is its gaps by wall and its emissivity; `contents` is their area and emissivity.
    Hottel's total exchange areas, with one radiosity a wall and one for each face of the board.
    """
    areas = {wall: face.area for wall, face in inside.faces.items()}
    emissivities = dict.fromkeys(WALLS, wall_emissivity)
    views = _empty_views(inside)
    if board:
        views = _with_board(views, inside, board[0])
        for wall, gap in board[0].items():
            areas[f"board {wall}"], emissivities[f"board {wall}"] = gap.face.area, board[1]
    if sink:
        floor = "board front" if board else "back"
        around = board[0]["front"].face if board else inside.faces["back"]
        own = _views_of_sink(sink, inside, floor, around)
        left = np.maximum(areas[floor] - sink.over.face.area, 1e-6 * areas[floor])
        clear = np.maximum(left - own[floor, "sink"], 0) / areas[floor]
        views = {
            pair: view * clear if floor in pair else view for pair, view in views.items()
        } | own
        areas[floor], areas["sink"] = left, sum(own.values(), np.zeros(1))
        emissivities["sink"] = np.minimum(sink.black_area / areas["sink"], 1)
    if contents:
        # Spread evenly, they take the same share of every view.
        hidden = np.minimum(contents[0] / sum(areas.values()), 1)
        views = {pair: view * (1 - hidden) for pair, view in views.items()}
        views |= {(name, "contents"): area * hidden for name, area in areas.items()}
        areas["contents"], emissivities["contents"] = contents
    joined: Pairs = {}
    for (first, second), area in _with_reflections(areas, emissivities, views).items():
        pair = second.split()[0], first.split()[0]
        if pair[0] != pair[1]:
            joined[pair] = joined.get(pair, 0.0) + area
    return joined


def centred_view_factor(face: Face, wall: Face, distance: Array) -> Array:
    """From a rectangle to a parallel one on the same axis (exact, by the algebra of views)."""
    view = np.zeros(1)
    for along, across in product((1, -1), repeat=2):
        a = np.maximum(abs(wall.length + along * face.length) / 2, 1e-9)
        b = np.maximum(abs(wall.width + across * face.width) / 2, 1e-9)
        view = view + along * across * a * b * parallel_view_factor(a, b, distance)
    return np.clip(view / face.area, 0, 1)


def _empty_views(inside: Cuboid) -> Pairs:
    """Area times view factor, between the walls of an empty box."""
    views = {}
    for first, second in combinations(WALLS, 2):
        face, size = inside.faces[first], inside.size
        normal, other = WALLS[first][0], WALLS[second][0]
        if normal == other:
            view = parallel_view_factor(face.length, face.width, size[normal])
        else:
            view = perpendicular_view_factor(size[EDGES[first, second]], size[other], size[normal])
        views[first, second] = face.area * view
    return views


def _with_board(empty: Pairs, inside: Cuboid, gaps: Mapping[str, Gap]) -> Pairs:
    """What a face does not see of its own wall goes to the four sides, by their areas."""
    faces = inside.faces
    sides = [wall for wall in WALLS if wall not in gaps]
    side_area = sum(faces[side].area for side in sides)
    views = {}
    clear = dict.fromkeys(WALLS, np.ones(1))
    for wall, gap in gaps.items():
        ahead = centred_view_factor(gap.face, gap.wall, gap.distance)
        shares = {side: (1 - ahead) * faces[side].area / side_area for side in sides}
        for seen, share in (shares | {wall: ahead}).items():
            views[seen, f"board {wall}"] = gap.face.area * share
            clear[seen] = clear[seen] - gap.face.area * share / faces[seen].area
    for (first, second), view in empty.items():
        views[first, second] = view * np.maximum(np.minimum(clear[first], clear[second]), 0)
    return views


def _views_of_sink(sink: Standing, inside: Cuboid, floor: str, around: Face) -> Pairs:
    """Its flanks see the floor and the front as endless strips would, by crossed strings."""
    tips, front, gap = sink.over.face, sink.over.wall, sink.over.distance
    edge, height = 2 * (tips.length + tips.width), sink.height

    def strip(plane: Face, distance: Array) -> Array:
        margin = (plane.length - tips.length + plane.width - tips.width) / 4
        near, far = (np.hypot(margin, away) - away for away in (distance, distance + height))
        return edge * (near - far) / 2

    to_floor = strip(around, np.zeros(1))
    to_front = tips.area * centred_view_factor(tips, front, gap) + strip(front, gap)
    rest = tips.area + edge * height - to_floor - to_front
    sides = {name: face.area for name, face in inside.faces.items() if WALLS[name][0] != 2}
    views = {(name, "sink"): rest * area / sum(sides.values()) for name, area in sides.items()}
    return views | {(floor, "sink"): to_floor, ("front", "sink"): to_front}


def _with_reflections(
    areas: Mapping[str, Array], emissivities: Mapping[str, Array], views: Pairs
) -> Pairs:
    names = list(areas)
    [rows] = np.broadcast_shapes(*(a.shape for a in (*views.values(), *emissivities.values())))
    area, emissivity = (
        np.stack([np.broadcast_to(by_name[name], rows) for name in names], axis=1)
        for by_name in (areas, emissivities)
    )
    direct = np.zeros((rows, len(names), len(names)))
    for (first, second), view in views.items():
        i, j = names.index(first), names.index(second)
        direct[:, i, j] = direct[:, j, i] = view
    factors = direct / area[:, :, None]
    # A view that is not accounted for returns to its own surface, so that no energy is lost.
    identity = np.eye(len(names))
    factors += identity * (1 - factors.sum(axis=2, keepdims=True))
    reflectivity = np.minimum(1 - emissivity, _MOST_REFLECTIVITY)
    arriving = np.linalg.solve(identity - factors * reflectivity[:, None, :], factors)
    whole = np.maximum((area * emissivity)[:, :, None] * arriving * emissivity[:, None, :], 0)
    return {
        (names[i], names[j]): whole[:, i, j].copy() for i, j in combinations(range(len(names)), 2)
    }
