"""An enclosure as a scene: the solids of its parts, and what only a simulation needs."""

from finwright.cfd.from_parts import (
    SKIN,
    at_depth,
    blocks_of,
    endless_walls,
    heater_of,
    in_still_air,
    region_of,
    region_under,
    up_of,
)
from finwright.cfd.scene import Block, Heater, Region, Scene
from finwright.models.core.part import Part, Product
from finwright.models.core.solids import about, first, with_span
from finwright.models.enclosure.board import BoardInBox
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.shell import Shell
from finwright.models.enclosure.sink import SinkInBox
from finwright.models.enclosure.two_paths import TwoPathPackage
from finwright.models.enclosure.vents import Vents
from finwright.models.parts.package import Package
from finwright.models.parts.place import Contact, Place
from finwright.models.result import Result
from finwright.physics.box.geometry import WALLS, axes_of

_LEAK = 1.6e-3  # m; the side of the hole that sets the pressure in a sealed box
_PAD = 0.8e-3  # m; insulates a sink or a bridge from the board, as the model does


def box_scene(result: Result, product: Product) -> Scene:
    box = product.the(Shell).box
    notes = _approximations(box, product)
    blocks = [block for part in product for block in _blocks(part, box)]
    heaters = [_heater(package, box, result, notes) for package in product.every(Package)]
    if not any(vents.openings.is_open[0] for vents in product.every(Vents)):
        blocks.append(_leak(box, {part.cooler.name for part in product.every(TwoPathPackage)}))
    return in_still_air(product, blocks + _support(box), heaters, up_of(box.stance, notes), notes)


def _approximations(box: Box, product: Product) -> list[str]:
    """Say where the scene differs from the model. What cannot be simulated is refused."""
    notes = []
    for panel in box.panels.values():
        if panel.joint.any():
            raise panel.section.error(
                'a screwed joint or a gasket cannot be simulated. Use joint = "one piece".', "joint"
            )
    rows = [panel.fins.row for panel in box.panels.values() if panel.fins]
    if any(first(row.mean_thickness) < first(row.root_thickness) for row in rows):
        notes.append("Tapered fins are straight ones of their mean thickness.")
    for board in product.every(BoardInBox):
        if board.copper:
            raise board.section.error(
                "the copper of a board in a box cannot be simulated. Give "
                "enclosure.board.conductivity instead.",
                "conductivity",
            )
        notes.append("The board conducts alike in all directions, and has no standoffs.")
    if box.sink and (note := box.sink.outline().approximation):
        notes.append(note)
    if any(vents.openings.is_open[0] for vents in product.every(Vents)):
        notes.append(
            "Each vent is one open slot in each of its walls, whatever its loss_coefficient."
        )
    return notes


def _blocks(part: Part, box: Box) -> list[Block]:
    blocks = blocks_of(part.solids())
    if isinstance(part, SinkInBox):
        floor, pad = first(part.floor), _sink_pad(box)
        lifted = [
            block._replace(region=at_depth(block.region, *(z + pad for z in block.region[2])))
            for block in blocks
        ]
        return [Block("pad", at_depth(blocks[0].region, floor, floor + pad), 0.0), *lifted]
    if isinstance(part, TwoPathPackage) and part.bridge:
        return [*blocks, Block("pad", at_depth(blocks[0].region, *_on_board(part, 0)), 0.0)]
    return blocks


def _heater(package: Package, box: Box, result: Result, notes: list[str]) -> Heater:
    below = _heated(package.contact, package.place, box)
    if not isinstance(package, TwoPathPackage):
        return heater_of(package, below, result, notes)
    above = _heated(package.upper_contact, package.cooler, box)
    if package.bridge and (board := package.place.seat()):
        foot = region_of(board.under(package.bridge.foot))
        above = at_depth(foot, *_on_board(package, SKIN))
    heater = heater_of(package, above, result, notes)
    return heater._replace(paths=[(below, first(package.to_board)), *heater.paths])


def _heated(contact: Contact, place: Place, box: Box) -> Region:
    region = region_under(contact, place)
    if not isinstance(place, SinkInBox):
        return region
    base = first(place.floor) + _sink_pad(box)
    return at_depth(region, base, base + SKIN)


def _sink_pad(box: Box) -> float:
    return min(_PAD, first(box.over_sink.distance) / 2)


def _on_board(package: TwoPathPackage, skin: float) -> tuple[float, float]:
    """Give the depths of the pad under a bridge or, with a `skin`, of the bridge's first layer."""
    assert package.bridge
    back, front = region_under(package.contact, package.place)[2]
    pad = min(_PAD, first(package.bridge.length) / 2)
    near, far = (pad, pad + skin) if skin else (0.0, pad)
    return (
        (front + near, front + far) if package.cooler.name == "front" else (back - far, back - near)
    )


def _support(box: Box) -> list[Block]:
    """Give the table under its feet, or the surface that it is mounted on."""
    if box.support is None:
        return []
    side, _ = box.support
    gap = _PAD / 2 if box.feet is None else first(box.feet)
    between = region_of(box.layer(side, 0.0, gap))
    axis, outward = WALLS[side]
    low, high = between[axis]
    wall = endless_walls({side: high if outward > 0 else low})
    return [*wall, Block("cover", between, 0.0)] if box.feet is None else wall


def _leak(box: Box, bridged: set[str]) -> Block:
    """Give a hole in a wall on which nothing can cover it."""
    side = min(
        ("back", "front", "top", "bottom"),
        key=lambda s: (s == box.mounted, s in bridged, bool(box.panels[s].fins)),
    )
    hole = box.layer(side, -box.panels[side].depth, 0.0)
    for axis in axes_of(side):
        low, high = hole[axis]
        hole = with_span(hole, axis, about(_LEAK, (low + high) / 2))
    return Block("air", region_of(hole), None)
