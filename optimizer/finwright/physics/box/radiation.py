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
    """The envelope of a sink in the box. It faces the front wall across the gap `over` it."""

    over: Gap
    height: Array
    black_area: Array


def exchange_areas(
    inside: Cuboid,
    wall_emissivities: Mapping[str, Array],
    board: tuple[Mapping[str, Gap], Array] | None = None,
    contents: tuple[Array, Array] | None = None,
    sink: Standing | None = None,
) -> Pairs:
    """Return the black area [m²] that joins each pair of walls, "board", "sink" and "contents".

    `board` is its gaps by wall and its emissivity; `contents` is their area and emissivity.
    These are Hottel's total exchange areas, with one radiosity for each wall and for each face of
    the board.
    """
    areas = {wall: face.area for wall, face in inside.faces.items()}
    emissivities = dict(wall_emissivities)
    views = _empty_views(inside)

    if board:
        gaps, board_emissivity = board
        views = _with_board(views, inside, gaps)
        for wall, gap in gaps.items():
            areas[f"board {wall}"] = gap.face.area
            emissivities[f"board {wall}"] = board_emissivity

    if sink:
        if board:
            floor, floor_face = "board front", gaps["front"].face
        else:
            floor, floor_face = "back", inside.faces["back"]
        sink_views = _views_of_sink(sink, inside, floor, floor_face)
        uncovered = np.maximum(areas[floor] - sink.over.face.area, 1e-6 * areas[floor])
        unblocked = np.maximum(uncovered - sink_views[floor, "sink"], 0) / areas[floor]
        for pair in views:
            if floor in pair:
                views[pair] = views[pair] * unblocked
        views |= sink_views
        areas[floor] = uncovered
        areas["sink"] = sum(sink_views.values(), np.zeros(1))
        emissivities["sink"] = np.minimum(sink.black_area / areas["sink"], 1)

    if contents:
        contents_area, contents_emissivity = contents
        # Spread evenly, the contents take the same share of every view.
        hidden = np.minimum(contents_area / sum(areas.values()), 1)
        views = {pair: view * (1 - hidden) for pair, view in views.items()}
        views |= {(name, "contents"): area * hidden for name, area in areas.items()}
        areas["contents"] = contents_area
        emissivities["contents"] = contents_emissivity

    return _by_body(_with_reflections(areas, emissivities, views))


def _by_body(exchange: Pairs) -> Pairs:
    """Join the surfaces "board front" and "board back" into the one body "board"."""
    joined: Pairs = {}
    for (first, second), area in exchange.items():
        first_body, second_body = first.split()[0], second.split()[0]
        if first_body != second_body:
            pair = second_body, first_body
            joined[pair] = joined.get(pair, 0.0) + area
    return joined


def centred_view_factor(face: Face, wall: Face, distance: Array) -> Array:
    """Return the exact view factor from a rectangle to a parallel one on the same axis."""
    view = np.zeros(1)
    for along, across in product((1, -1), repeat=2):
        a = np.maximum(abs(wall.length + along * face.length) / 2, 1e-9)
        b = np.maximum(abs(wall.width + across * face.width) / 2, 1e-9)
        view = view + along * across * a * b * parallel_view_factor(a, b, distance)
    return np.clip(view / face.area, 0, 1)


def _empty_views(inside: Cuboid) -> Pairs:
    """Return area times view factor, between the walls of an empty box."""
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
    """Return the views with a board in the box, which hides a part of each wall from the others.

    What a face of the board does not see of its own wall goes to the four sides, by their areas.
    """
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


def _views_of_sink(sink: Standing, inside: Cuboid, floor: str, floor_face: Face) -> Pairs:
    """Return the views from a sink's envelope to its floor and to the walls.

    Its sides see the floor and the front wall as endless strips would, by crossed strings.
    """
    tips, front, gap = sink.over.face, sink.over.wall, sink.over.distance
    perimeter = 2 * (tips.length + tips.width)

    def from_sides(plane: Face, distance: Array) -> Array:
        margin = (plane.length - tips.length + plane.width - tips.width) / 4
        far_distance = distance + sink.height
        near = np.hypot(margin, distance) - distance
        far = np.hypot(margin, far_distance) - far_distance
        return perimeter * (near - far) / 2

    to_floor = from_sides(floor_face, np.zeros(1))
    to_front = tips.area * centred_view_factor(tips, front, gap) + from_sides(front, gap)
    rest = tips.area + perimeter * sink.height - to_floor - to_front
    sides = {wall: inside.faces[wall].area for wall in WALLS if wall not in ("front", "back")}
    views = {(wall, "sink"): rest * area / sum(sides.values()) for wall, area in sides.items()}
    return views | {(floor, "sink"): to_floor, ("front", "sink"): to_front}


def _with_reflections(
    areas: Mapping[str, Array], emissivities: Mapping[str, Array], views: Pairs
) -> Pairs:
    """Return the total exchange areas, from the direct views, by Gebhart's absorption factors."""
    names = list(areas)
    [rows] = np.broadcast_shapes(*(a.shape for a in (*views.values(), *emissivities.values())))
    area = np.stack([np.broadcast_to(areas[name], rows) for name in names], axis=1)
    emissivity = np.stack([np.broadcast_to(emissivities[name], rows) for name in names], axis=1)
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
