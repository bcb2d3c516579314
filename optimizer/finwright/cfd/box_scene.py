"""An enclosure as a scene."""

from finwright.cfd.scene import Block, Heater, Region, Scene, Span, about, first
from finwright.cfd.sink_scene import (
    SKIN,
    endless_walls,
    in_still_air,
    one_path,
    power_of,
    sink_blocks,
    under,
)
from finwright.inputs.errors import InputError
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.keys import BOARD, HEATSINK
from finwright.models.enclosure.kind import Mounts
from finwright.models.enclosure.two_paths import BoardSide, TopSide
from finwright.models.result import Result, part_of
from finwright.physics.box.geometry import WALLS, axes_of, opposite

_LEAK = 1.6e-3  # m; the side of the hole that sets the pressure in a sealed box
_PAD = 0.8e-3  # between a sink and what it stands on, and between a bridge and the board
_METAL_BRIDGE_EMISSIVITY = 0.1


def box_scene(result: Result) -> Scene:
    box, notes = part_of(result, Box), list[str]()
    wall, (length, width, depth) = first(box.thickness), map(first, box.outside.size)
    outside: Region = about(length), about(width), (0.0, depth)
    inside = _shrunk(outside, wall)
    conductivity, emissivity = first(box.solid.conductivity), first(box.solid.emissivity)
    blocks = [Block("walls", outside, conductivity, emissivity)]
    if (own := first(box.inside_emissivity)) != emissivity:
        blocks.append(Block("walls", _shrunk(outside, wall / 2), conductivity, own))
    blocks += [Block("air", inside, None), *_outer_fins(box, outside, notes)]
    places = {side: _slab(outside, side, -wall, 0.0, inside) for side in WALLS}
    floor = wall + first(box.sink_floor)
    if board := box.board:
        if board.has_copper:
            raise InputError(
                "the copper of a board in a box cannot be simulated. Give "
                "enclosure.board.conductivity instead."
            )
        plate = board.plate
        height = floor - first(plate.base_thickness), floor
        places[BOARD] = about(first(plate.length)), about(first(plate.width)), height
        laminate = first(board.section.number("conductivity")), first(board.emissivity)
        blocks.append(Block(BOARD, places[BOARD], *laminate))
        notes.append("The board conducts alike in all directions, and has no standoffs.")
    if box.sink:
        pad = min(_PAD, first(box.over_sink.distance) / 2)
        base, *fins = sink_blocks(box.sink, floor + pad, notes)
        foot = base.region[0], base.region[1]
        blocks += [Block("pad", (*foot, (floor, floor + pad)), 0.0), base, *fins]
        places[HEATSINK] = (*foot, (floor + pad, floor + pad + SKIN))
    heaters, bridges = _heaters(result, places, inside, notes)
    blocks += bridges + _support(box, outside) + _openings(box, outside, inside, notes)
    axis, way = WALLS[box.outside.upper]
    up = [float(way * (axis == other)) for other in range(3)]
    return in_still_air(result, blocks, heaters, (up[0], up[1], up[2]), notes)


def _heaters(
    result: Result, places: dict[str, Region], inside: Region, notes: list[str]
) -> tuple[list[Heater], list[Block]]:
    """And the blocks of their bridges."""
    heaters: dict[str, Heater] = {}
    tops, blocks = [], []
    for place, mount in part_of(result, Mounts).items():
        if place not in places:
            raise InputError(
                f"sources.{mount.sources[0].name}.on = {place!r} has no shape to simulate. "
                "Put the source on the board, the heat sink or a wall."
            )
        for source in mount.sources:
            normal = WALLS[place][0] if place in WALLS else 2
            region = under(mount.patches.get(source.name), places[place], normal)
            if isinstance(source, TopSide):
                tops.append((source, region))
            elif isinstance(source, BoardSide):
                paths = [(region, first(source.junction_to_case))]
                heaters[source.name] = Heater(source.name, power_of(result, source, notes), paths)
            else:
                heaters[source.name] = one_path(source, power_of(result, source, notes), region)
    for top, region in tops:
        if top.bridge:
            way, plan = WALLS[top.on][1], (region[0], region[1])
            board, wall = places[BOARD][2][way > 0], inside[2][way > 0]
            start = board + way * min(_PAD, abs(wall - board) / 2)
            metal = first(top.bridge.conductivity), _METAL_BRIDGE_EMISSIVITY
            blocks.append(Block("pad", (*plan, _between(board, start)), 0.0))
            blocks.append(Block("bridge", (*plan, _between(start, wall)), *metal))
            region = (*plan, _between(start, start + way * SKIN))
        heaters[top.name].paths.append((region, first(top.junction_to_case + top.interface)))
    return list(heaters.values()), blocks


def _outer_fins(box: Box, outside: Region, notes: list[str]) -> list[Block]:
    if not (box.fins and box.finned):
        return []
    fins, across = box.fins, axes_of(box.finned)[1]
    root, mean, gap = map(first, (fins.root_thickness, fins.mean_thickness, fins.root_gap))
    if mean < root:
        notes.append("Tapered fins are straight ones of their mean thickness.")
    whole = _slab(outside, box.finned, 0.0, first(fins.fin_height))
    metal = first(box.solid.conductivity), first(box.solid.emissivity)
    middles = (
        outside[across][0] + root / 2 + n * (root + gap) for n in range(int(fins.fin_count[0]))
    )
    return [Block("fins", _with(whole, across, about(mean, middle)), *metal) for middle in middles]


def _support(box: Box, outside: Region) -> list[Block]:
    """The table under its feet, or the surface that it is mounted on."""
    side = box.mounted if box.feet is None else opposite(box.outside.upper)
    if side is None:
        return []
    axis, way = WALLS[side]
    gap = _PAD / 2 if box.feet is None else first(box.feet)
    blocks = endless_walls({side: outside[axis][way > 0] + way * gap})
    return blocks + [Block("cover", _slab(outside, side, 0.0, gap), 0.0)] * (box.feet is None)


def _openings(box: Box, outside: Region, inside: Region, notes: list[str]) -> list[Block]:
    upper, wall = box.outside.upper, first(box.thickness)
    areas = [0.0, 0.0]
    if box.section.has("vents"):
        vents = box.section.table("vents")
        areas = [first(vents.number(key)) for key in ("inlet_area", "outlet_area")]
    if not all(areas):
        side = next(
            side for side in ("back", "front", "top") if side not in (box.mounted, box.finned)
        )
        hole = _slab(outside, side, -wall, 0.0)
        for axis in axes_of(side):
            hole = _with(hole, axis, about(_LEAK, sum(outside[axis]) / 2))
        return [Block("air", hole, None)]
    if box.mounted in (upper, opposite(upper)):
        raise InputError(
            "enclosure.vents are simulated as slots in the lowest and the highest wall, and the "
            'box is mounted on one of those. Use mounting = "feet" or "free".'
        )
    notes.append(
        "Each vent is one slot across the middle of the lowest or the highest wall, whatever "
        "enclosure.vents.height and loss_coefficient say."
    )
    along = 1 if 1 in axes_of(upper) else 0
    [across] = set(axes_of(upper)) - {along}
    blocks = []
    for side, area in zip((opposite(upper), upper), areas, strict=True):
        slot, (low, high) = _slab(outside, side, -wall, 0.0, inside), inside[across]
        opening = min(area / (inside[along][1] - inside[along][0]), high - low)
        blocks.append(Block("air", _with(slot, across, about(opening, (low + high) / 2)), None))
    return blocks


def _slab(body: Region, side: str, start: float, end: float, plan: Region | None = None) -> Region:
    """From `start` to `end` outward of one side of a body, as wide as `plan` or the body."""
    axis, way = WALLS[side]
    face = body[axis][way > 0]
    return _with(plan or body, axis, _between(face + way * start, face + way * end))


def _shrunk(region: Region, margin: float) -> Region:
    a, b, c = ((low + margin, high - margin) for low, high in region)
    return a, b, c


def _with(region: Region, axis: int, span: Span) -> Region:
    a, b, c = (span if other == axis else own for other, own in enumerate(region))
    return a, b, c


def _between(a: float, b: float) -> Span:
    return min(a, b), max(a, b)
