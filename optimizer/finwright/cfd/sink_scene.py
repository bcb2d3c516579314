"""A heat sink, with any walls near it, as a scene."""

from finwright.cfd.from_parts import (
    SKIN,
    WALL_SKIN,
    at_depth,
    blocks_of,
    endless_walls,
    heater_of,
    in_still_air,
    region_under,
    up_of,
)
from finwright.cfd.scene import Block, Scene, about
from finwright.models.core.part import Product
from finwright.models.core.solids import first
from finwright.models.parts.package import Package
from finwright.models.result import Result
from finwright.models.sinks.part import SinkPart
from finwright.models.sinks.sink import Stance
from finwright.physics.box.geometry import WALLS
from finwright.physics.constants import ZERO_CELSIUS

_BACK_COVER = 0.4e-3  # m


def sink_scene(result: Result, product: Product) -> Scene:
    part, packages = product.the(SinkPart), product.every(Package)
    sink, blocks = part.sink, blocks_of(product.solids())
    notes = [note] if (note := sink.outline().approximation) else []
    if not packages:
        blocks[0] = blocks[0]._replace(temperature=result.base_temperature_C + ZERO_CELSIUS)
    length, width, height = map(first, sink.size)
    envelope = about(length), about(width), (0.0 if sink.exposed_back else -_BACK_COVER, height)
    if not sink.exposed_back:
        blocks.append(Block("cover", at_depth(envelope, -_BACK_COVER, 0.0), 0.0))
    faces = {}
    for side, gap in part.around.gaps.items():
        axis, way = WALLS[side]
        low, high = envelope[axis]
        faces[side] = high + first(gap) if way > 0 else low - first(gap)
    if faces:
        notes.append(f"Each wall is {WALL_SKIN * 1e3:g} mm of plastic, insulated on its far side.")
    heaters = [
        heater_of(package, at_depth(region_under(package.contact, part), 0.0, SKIN), result, notes)
        for package in packages
    ]
    up = up_of(Stance(sink.tilt, sink.sideways), notes)
    return in_still_air(product, blocks + endless_walls(faces), heaters, up, notes)
