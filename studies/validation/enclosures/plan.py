"""Boxes with a board or a sink inside, from a pinhole to a box that is mostly holes."""

from collections.abc import Iterator

from validation.enclosures import winners
from validation.shared.data import Row
from validation.shared.installed_plan import Draw, planned

# The shares of the floor and the lid that are open, in turn.
_OPEN_SHARES = ((0.12, 0.45), (0.45, 0.95), (0.004, 0.12), (0.25, 0.9))
# The size, the mounting, the power, the contents' share of the walls' area, and their emissivity.
_CABINETS = (
    ((300, 200, 120), "free", 25, 0.5, 0.9),
    ((400, 300, 200), "free", 50, 0.5, 0.9),
    ((300, 300, 150), "wall", 30, 0.5, 0.9),
    ((400, 300, 150), "free", 30, 0.5, 0.15),
    ((500, 400, 200), "free", 50, 0.25, 0.9),
    ((600, 400, 250), "free", 80, 0.5, 0.9),
    ((400, 400, 200), "wall", 50, 0.75, 0.9),
    ((200, 300, 150), "free", 20, 0.3, 0.5),
)


def cases() -> list[Row]:
    own = [*large_vents(), *side_vents(), *unequal_walls(), *cabinets()]
    return [*planned("box", "inside"), *own, *winners.cases()]


def large_vents(seed: int = 14) -> Iterator[Row]:
    """Yield plastic boxes with one slot in the floor and one in the lid."""
    draw = Draw(seed)
    for number in range(48):
        box = _plastic_box(draw, is_level=number % 2 == 0)
        is_level = box["orientation"] == "horizontal_up"
        floor = (box["length" if is_level else "depth"] - 4) * (box["width"] - 4)
        area = round(draw.between(*_OPEN_SHARES[number // 4 % 4]) * floor)
        height = box["depth" if is_level else "length"]
        source = _fill(draw, box, has_sink=number % 4 >= 2)
        box["vents"] = {"inlet_area": area, "outlet_area": area, "height": height}
        yield _case(f"open-{101 + number}", box, source)


def side_vents(seed: int = 15) -> Iterator[Row]:
    """Yield plastic boxes with slots in their sides, some of them large, on a floor or a wall."""
    draw = Draw(seed)
    for number in range(16):
        is_level = number % 4 != 3
        box = _plastic_box(draw, is_level=is_level)
        box["mounting"] = draw.one_of("floor", "free") if is_level else "wall"
        side = (box["length"] - 4) * (box["depth"] - 4)
        area = round(draw.between(0.12, 0.7) * side)
        source = _fill(draw, box, has_sink=number % 2 == 1 and number % 8 != 3)
        sides = ["left", "right"]
        outlet = ["above"] if is_level and number % 3 == 0 else sides
        box["vents"] = {"inlet_area": area, "outlet_area": area}
        box["vents"] |= {"inlet_on": sides, "outlet_on": outlet}
        yield _case(f"slots-{101 + number}", box, source)


def unequal_walls(seed: int = 16) -> Iterator[Row]:
    """Yield sealed boxes in every orientation: plain, of steel, with a metal lid, or finned."""
    draw = Draw(seed)
    orientations = ("horizontal_up", "sideways", "horizontal_down", "vertical")
    for number in range(40):
        sort = ("plain", "lid", "steel", "fins", "lid")[number % 5]
        box = _plastic_box(draw, is_level=True) | {"orientation": orientations[number % 4]}
        box["depth"] = min(box["depth"], 60)
        source = _fill(draw, box, has_sink=False)
        source["power"] = round(0.6 * source["power"], 1)
        metal = {"conductivity": 200, "emissivity": draw.one_of(0.85, 0.1)}
        if sort == "steel":
            box |= {"conductivity": 50, "wall_thickness": 1, "emissivity": draw.one_of(0.9, 0.2)}
        if sort == "lid":
            box["walls"] = {"front": metal | {"thickness": draw.one_of(1.5, 2, 3)}}
        if sort == "fins":
            wall = "below" if number % 2 else "front"
            fins = {
                "fin_count": draw.whole(5, 8),
                "fin_height": draw.whole(8, 16),
                "fin_thickness": 2,
            }
            box |= metal | {"walls": {wall: {"fins": fins}}, "mounting": "feet"}
            box["foot_height"] = fins["fin_height"] * (wall == "below") + draw.whole(3, 10)
        if sort != "plain" and (number // 5 % 3 or sort == "fins"):
            source |= {"on": "front", "power": round(2 * source["power"], 1)}
        yield _case(f"panel-{101 + number}", box, source)


def cabinets() -> Iterator[Row]:
    """Yield upright steel boxes with blocks of equipment, up to the size that stays laminar."""
    for number, (size, mounting, power, share, emissivity) in enumerate(_CABINETS):
        length, width, depth = size
        area = share * 2 * (length * width + (length + width) * depth)
        box = {"length": length, "width": width, "depth": depth, "wall_thickness": 1.5}
        box |= {"conductivity": 50, "emissivity": 0.9, "mounting": mounting}
        box["contents"] = {"area": round(area), "emissivity": emissivity}
        case = _case(f"cabinet-{101 + number}", box, {"power": power, "on": "contents"})
        yield case | {"mesh": {"refine": 0.45}}


def _plastic_box(draw: Draw, *, is_level: bool) -> Row:
    length, width, depth = draw.whole(90, 190), draw.whole(70, 140), draw.whole(38, 100)
    return {
        "length": length,
        "width": width,
        "depth": depth,
        "wall_thickness": 2,
        "orientation": "horizontal_up" if is_level else "vertical",
        "conductivity": 0.17,
        "emissivity": 0.9,
    }


def _fill(draw: Draw, box: Row, *, has_sink: bool) -> Row:
    """Put a board into the box, and perhaps a sink on it. Return the source."""
    box["board"] = board = {
        "length": round(box["length"] * draw.between(0.42, 0.85)),
        "width": round(box["width"] * draw.between(0.42, 0.85)),
        "standoff": draw.whole(5, 10 if has_sink else box["depth"] / 2),
        "conductivity": 17,
        "emissivity": 0.9,
    }
    power = draw.between(500, 1000) * 1e-6 * board["length"] * board["width"]
    if not has_sink:
        return {"power": round(power, 1), "size": [20, 20], "on": "board"}
    room = box["depth"] - board["standoff"] - 11.4
    sink = draw.sink(
        min(draw.whole(35, 80), board["length"]),
        min(draw.whole(30, 70), board["width"]),
        min(round(room * draw.between(0.5, 0.9)), 38),
    )
    sink["fin_count"] = max(2, sink["fin_count"] - draw.one_of(0, 0, 2, 4))
    box["heatsink"] = sink | {"base_thickness": 3}
    power = draw.between(1.2, 2.2) * (1 + sink["length"] * sink["width"] / 1000)
    return {"power": round(power, 1), "on": "heatsink"}


def _case(name: str, box: Row, source: Row) -> Row:
    model = {"environment": {"ambient": 25}, "enclosure": box, "sources": {"part": source}}
    return {"id": name, "model": model, "mesh": {"refine": 0.55}}
