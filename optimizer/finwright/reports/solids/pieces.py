"""A product as named pieces that do not overlap. Each is a set of bricks."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.models.core.part import Product
from finwright.models.core.solids import Block, Region, Role, first
from finwright.models.sinks.outline import Outline
from finwright.models.sinks.part import SinkPart

Brick = Array  # its low corner and its high corner, as two rows
_SLOT_PITCH, _SLOT_SHARE = 16.0, 0.75  # mm, and the open share of a row of slots
_DIGITS = 5


class Piece(NamedTuple):
    """`node` has its temperature. A sink also has its exact `outline`, which its bricks enclose."""

    name: str
    role: Role
    node: str
    bricks: list[Brick]
    outline: Outline | None = None


def pieces_of(product: Product) -> list[Piece]:
    """Vents are cut out of the walls, and a part gives way to a sink or a bridge on it."""
    blocks = [(part, block) for part in product for block in part.solids()]
    hollow = next((brick_of(b.region) for _, b in blocks if b.role == "air" and b.node), None)
    vents = [brick_of(b.region) for _, b in blocks if b.role == "air" and not b.node]
    slots = [slot for vent in vents if hollow is not None for slot in _as_slots(vent, hollow)]
    taken = [brick_of(b.region) for _, b in blocks if b.role != "source" and _is_a_body(b)]
    pieces: dict[str, Piece] = {}
    for part, block in blocks:
        if not _is_a_body(block):
            continue
        brick, name = brick_of(block.region), block.piece or block.name
        if block.role == "source":
            name = f"part {name}" if name in pieces else name
            if hollow is None and product.every(SinkPart):  # it is on the back of the base
                brick[:, 2] = -brick[::-1, 2]
        bricks = without([brick], taken if block.role == "source" else slots)
        if name not in pieces:
            outline = part.sink.outline() if isinstance(part, SinkPart) else None
            pieces[name] = Piece(name, block.role, block.node, [], outline)
        pieces[name].bricks.extend(bricks)
        taken += bricks if block.role == "source" else []
    return [piece for piece in pieces.values() if piece.bricks]


def brick_of(region: Region) -> Brick:
    length, width, depth = ([first(end) * 1e3 for end in span] for span in region)
    return np.array([width, length, depth]).T.round(_DIGITS)


def around(bricks: Iterable[Brick]) -> Brick:
    corners = np.vstack(list(bricks))
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def without(bricks: list[Brick], holes: Iterable[Brick]) -> list[Brick]:
    for hole in holes:
        bricks = [rest for brick in bricks for rest in _rest_of(brick, hole)]
    return [brick for brick in bricks if (brick[1] > brick[0]).all()]


def _is_a_body(block: Block) -> bool:
    """The inner finish of a wall is a block too, which only a simulation needs."""
    is_finish = block.role == "case" and not (block.matter and np.any(block.matter.density))
    return block.role != "air" and not is_finish


def _rest_of(brick: Brick, hole: Brick) -> Iterator[Brick]:
    if (brick[1] <= hole[0]).any() or (brick[0] >= hole[1]).any():
        yield brick
        return
    core = brick.copy()
    for axis in range(3):
        for end in (0, 1):
            if (core[end, axis] - hole[end, axis]) * (2 * end - 1) > 0:
                rest = core.copy()
                rest[1 - end, axis] = core[end, axis] = hole[end, axis]
                yield rest


def _as_slots(vent: Brick, hollow: Brick) -> list[Brick]:
    """Divide a long opening into a row of slots with the same area, if its wall has the room."""
    size, room = vent[1] - vent[0], hollow[1] - hollow[0]
    is_in_plane = (vent[1] > hollow[0]) & (vent[0] < hollow[1])
    if is_in_plane.sum() != 2 or not size.all():
        return []
    across, along = sorted(np.flatnonzero(is_in_plane), key=lambda axis: size[axis] / room[axis])
    width, count = size[across] / _SLOT_SHARE, round(size[along] / _SLOT_PITCH)
    if count < 2 or width > 0.35 * room[across]:
        return [vent]
    rim, pitch = 0.04 * room[across], size[along] / count
    low = np.clip(vent[:, across].mean() - width / 2, hollow[0, across] + rim, None)
    low = min(low, hollow[1, across] - rim - width)
    slots = np.repeat(vent[None], count, axis=0)
    slots[:, :, across] = low, low + width
    middles = vent[0, along] + pitch * (np.arange(count) + 0.5)
    slots[:, :, along] = middles[:, None] + np.array([-0.5, 0.5]) * _SLOT_SHARE * pitch
    return list(slots.round(_DIGITS))
