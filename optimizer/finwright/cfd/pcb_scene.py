"""A circuit board in open air as a scene."""

from finwright.cfd.from_parts import (
    SKIN,
    at_depth,
    heater_of,
    in_still_air,
    region_of,
    region_under,
    up_of,
)
from finwright.cfd.scene import Block, Scene
from finwright.models.board.part import Board
from finwright.models.core.part import Product
from finwright.models.core.solids import first
from finwright.models.parts.package import Package
from finwright.models.result import Result, part_of
from finwright.physics.conduction.series import Patch
from finwright.physics.pcb.field import HeatedBoard
from finwright.physics.pcb.layout import LAMINATE_ALONG, LAMINATE_THROUGH

_FACE = 0.12  # of the thickness: the slab that stands for the copper on a face
_CORE = 1 - 2 * _FACE
_NO_RESISTANCE = 30.0  # W/(m·K) through that slab; the core has the resistance of the whole board


def pcb_scene(result: Result, product: Product) -> Scene:
    board = product.the(Board)
    notes = ["The inner planes are spread through the laminate, and the parts have no height."]
    top = first(board.plate.base_thickness)
    heaters = []
    for package in product.every(Package):
        region = at_depth(region_under(package.contact, board), top - SKIN, top)
        heaters.append(heater_of(package, region, result, notes))
    blocks = _layers(board, part_of(result, HeatedBoard))
    return in_still_air(product, blocks, heaters, up_of(board.stance, notes), notes)


def _layers(board: Board, copper: HeatedBoard) -> list[Block]:
    """Give a core between two thin faces, each with the copper that lies on it."""
    stack, emissivity = copper.stack, first(board.emissivity)
    thickness, foil = first(stack.thickness), first(stack.foil)
    skin = _FACE * thickness
    depths = {"back": (0.0, skin), "top": (thickness - skin, thickness)}
    planes = max(first(stack.layers) - 2, 0) * foil / (_CORE * thickness)

    def face(side: str, patch: Patch | None, sheet: float) -> Block:
        region = at_depth(region_of(board.seat().under(patch)), *depths[side])
        along = LAMINATE_ALONG + sheet / skin
        return Block("board", region, along, emissivity, through=_NO_RESISTANCE)

    def core(patch: Patch | None, vias: float) -> Block:
        region = at_depth(region_of(board.seat().under(patch)), skin, thickness - skin)
        through = _CORE * (LAMINATE_THROUGH + vias)
        return Block("board", region, LAMINATE_ALONG + planes, emissivity, through=through)

    blocks = [core(None, 0), *(face(side, None, 0) for side in depths)]
    blocks += [face(side, pour, foil) for side in depths for pour in copper.pours(side)]
    for land in copper.lands:
        blocks.append(face("top", land.pad, foil + first(land.tab)))
        blocks.append(core(land.pad, first(land.vias / (land.pad.length * land.pad.width))))
    return blocks
