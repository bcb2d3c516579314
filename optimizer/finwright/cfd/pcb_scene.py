"""A circuit board in open air as a scene."""

from finwright.cfd.scene import Block, Region, Scene, about, first
from finwright.cfd.sink_scene import SKIN, in_still_air, one_path, power_of, under, up_of
from finwright.models.parts.mount import Mount
from finwright.models.result import Result, part_of, sink_of
from finwright.physics.pcb.field import HeatedBoard
from finwright.physics.pcb.layout import LAMINATE_ALONG, LAMINATE_THROUGH

_FACE = 0.12  # of the thickness: the slab that stands for the copper on a face
_NO_RESISTANCE = 30.0  # W/(m·K) through that slab; the core has the resistance of the whole board


def pcb_scene(result: Result) -> Scene:
    board, mount, plate = part_of(result, HeatedBoard), part_of(result, Mount), sink_of(result)
    stack, emissivity = board.stack, first(plate.solid.emissivity)
    thickness, foil = first(stack.thickness), first(stack.foil)
    face, core, plan = (
        _FACE * thickness,
        1 - 2 * _FACE,
        (about(first(stack.length)), about(first(stack.width))),
    )
    slabs: dict[str, Region] = {
        "back": (*plan, (0.0, face)),
        "top": (*plan, (thickness - face, thickness)),
    }
    between: Region = (*plan, (face, thickness - face))
    along = LAMINATE_ALONG + max(first(stack.layers) - 2, 0) * foil / (core * thickness)

    def slab(region: Region, sheet: float) -> Block:
        return Block(
            "board", region, LAMINATE_ALONG + sheet / face, emissivity, 0.0, _NO_RESISTANCE
        )

    def middle(region: Region, vias: float) -> Block:
        return Block("board", region, along, emissivity, 0.0, core * (LAMINATE_THROUGH + vias))

    blocks = [middle(between, 0), *(slab(region, 0) for region in slabs.values())]
    blocks += [slab(under(pour, slabs[side]), foil) for side in slabs for pour in board.pours(side)]
    for land in board.lands:
        blocks.append(slab(under(land.pad, slabs["top"]), foil + first(land.tab)))
        blocks.append(
            middle(under(land.pad, between), first(land.vias / land.pad.length / land.pad.width))
        )
    notes = ["The inner planes are spread through the laminate, and the parts have no height."]
    top: Region = (*plan, (thickness - SKIN, thickness))
    heaters = [
        one_path(
            source, power_of(result, source, notes), under(mount.patches.get(source.name), top)
        )
        for source in mount.sources
    ]
    return in_still_air(result, blocks, heaters, up_of(plate, notes), notes)
