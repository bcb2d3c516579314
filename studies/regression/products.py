"""Seeded random models of every kind, with any of its parts and abilities.

The sizes are ordinary ones, so most of the models can be solved. Some are refused.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

Table = dict[str, Any]

ORIENTATIONS = ("vertical", "horizontal_up", "horizontal_down", "sideways")
WALLS = ("bottom", "top", "left", "right", "back", "front")
POWER_PACKAGES = ("TO-220", "TO-247", "TO-126", "D2PAK")
BOARD_PACKAGES = ("DPAK", "SOT-223", "QFN", "D2PAK", "SOIC-8-EP")


class Draw:
    def __init__(self, seed: int) -> None:
        self._random = np.random.default_rng(seed)

    def between(self, low: float, high: float) -> float:
        """Draw evenly on a logarithmic scale, to three digits."""
        value = np.exp(self._random.uniform(np.log(low), np.log(high)))
        return float(f"{value:.3g}")

    def count(self, low: int, high: int) -> int:
        return int(self._random.integers(low, high + 1))

    def one_of(self, *values: Any) -> Any:
        return values[self._random.integers(len(values))]

    def chance(self, share: float) -> bool:
        return bool(self._random.random() < share)

    def some(self, share: float, **keys: Any) -> Table:
        """Keep each of these keys with the chance `share`."""
        return {name: value for name, value in keys.items() if self.chance(share)}


def environment(draw: Draw) -> Table:
    return draw.some(0.3, ambient=draw.between(5, 60), altitude=draw.between(100, 4000))


def fan(draw: Draw) -> Table:
    curve = {"free_flow": draw.between(1, 25), "max_pressure": draw.between(15, 150)}
    return curve | draw.some(0.3, size=draw.between(40, 120), speed=draw.between(0.2, 1.2))


def sink(draw: Draw, length: float, width: float, height: float) -> Table:
    table = {"length": length, "width": width, "fin_height": height}
    table["base_thickness"] = draw.between(2, 6)
    if draw.chance(0.25):
        counts = [max(2, round(side / draw.between(6, 14))) for side in (length, width)]
        table |= {"pin_count": counts, "pin_size": draw.between(1.5, 3.5)}
        table |= draw.some(0.5, pin_section="square")
    else:
        table["fin_count"] = max(2, round(width / draw.between(4, 14)))
        table["fin_thickness"] = draw.between(1, 2.5)
        table |= draw.some(0.15, fin_tip_thickness=0.8)
    material, finish = draw.one_of("copper", "A380"), draw.one_of("bare", "white paint")
    return table | draw.some(0.25, material=material, finish=finish)


def source(draw: Draw, power: float, packages: tuple[str, ...] = POWER_PACKAGES) -> Table:
    table: Table = {"power": float(f"{power:.3g}")}
    if draw.chance(0.1):
        table = {"current": float(f"{(power / 0.1) ** 0.5:.3g}"), "electrical_resistance": 0.1}
    table |= draw.some(0.1, temperature_coefficient=0.003)
    form = draw.one_of("even", "size", "package", "package")
    if form == "size":
        table["size"] = [draw.between(4, 14), draw.between(4, 14)]
    if form == "package":
        table["package"] = draw.one_of(*packages)
    if draw.chance(0.6):
        table["junction_to_case"] = draw.between(0.3, 4)
    elif draw.chance(0.2):
        table["foster"] = [[0.2, 0.002], [0.5, 0.05]]
    interface = draw.between(0.1, 1) if form == "even" else draw.one_of(0.4, "grease")
    return table | draw.some(0.5, interface=interface, max_temperature=draw.between(70, 150))


def sources(draw: Draw, power: float, packages: tuple[str, ...] = POWER_PACKAGES) -> Table:
    count = draw.one_of(1, 1, 2)
    return {name: source(draw, power / count, packages) for name in "ab"[:count]}


def in_time(draw: Draw, model: Table) -> Table:
    """Give one model in ten a warm-up, and some of those a pulse."""
    if not draw.chance(0.1):
        return model
    for each in model.get("sources", {}).values():
        each |= draw.some(0.3, pulse={"on": draw.between(0.5, 5), "period": 10})
    return model | {"time": {"duration": draw.between(5, 2000)}}


def heatsink(draw: Draw) -> Table:
    length, width, height = draw.between(35, 200), draw.between(35, 150), draw.between(8, 50)
    table = sink(draw, length, width, height) | {"orientation": draw.one_of(*ORIENTATIONS)}
    table |= draw.some(0.3, back="exposed")
    model = {"environment": environment(draw), "heatsink": table}
    model["sources"] = sources(draw, draw.between(0.5, 2) * 1e-3 * length * width)
    setting = draw.one_of("open", "open", "walls", "fan", "wind", "sun", "rated", "held")
    if setting == "walls":
        gaps = draw.some(0.6, back=draw.one_of(0, 8), front=draw.between(1, 30))
        table["clearance"] = gaps | draw.some(0.3, above=draw.between(3, 40))
    if setting == "fan":
        model["fan"] = fan(draw) | draw.one_of({}, {}, {"position": "top"}, {"duct_gap": 5})
    if setting == "wind":
        model["environment"]["air_speed"] = draw.between(0.2, 4)
    if setting == "sun":
        model["environment"] |= {"sun": draw.between(200, 1000), "surroundings": 15}
    if setting == "rated":
        model["heatsink"] = {"rating": draw.between(1, 8), "heat_capacity": draw.between(10, 200)}
    if setting == "held":
        del model["sources"]
        table["base_temperature"] = draw.between(65, 120)
        return model
    return in_time(draw, model)


def copper(draw: Draw) -> Table:
    return draw.some(
        0.5,
        layers=draw.one_of(1, 2, 4),
        copper_thickness=draw.one_of(0.035, 0.07),
        copper_area=draw.between(60, 700),
        vias={"count": draw.count(1, 9)},
    )


def pcb(draw: Draw) -> Table:
    table = {"length": draw.between(35, 160), "width": draw.between(30, 120)} | copper(draw)
    table |= draw.some(0.5, orientation=draw.one_of(*ORIENTATIONS), emissivity=0.6)
    air = environment(draw) | draw.some(0.15, air_speed=draw.between(0.3, 3))
    parts = sources(draw, draw.between(0.3, 2), BOARD_PACKAGES)
    return in_time(draw, {"environment": air, "pcb": table, "sources": parts})


def part(draw: Draw) -> Table:
    parts = sources(draw, draw.between(0.1, 1.5))
    for each in parts.values():
        if "package" not in each or draw.chance(0.2):
            each["junction_to_ambient"] = draw.between(20, 150)
    air = environment(draw) | draw.some(0.15, air_speed=draw.between(0.3, 3))
    return in_time(draw, {"environment": air, "sources": parts})


def boards(draw: Draw) -> Table:
    table = {"length": draw.between(60, 300), "width": draw.between(60, 300)}
    table |= {"count": draw.count(1, 12), "spacing": draw.between(4, 30)}
    table |= draw.some(0.4, heated_sides=1, emissivity=0.3, thickness=draw.between(1, 8))
    if draw.chance(0.2):
        return {"environment": environment(draw), "boards": table | {"board_temperature": 85}}
    table["power"] = draw.between(1, 8)
    return in_time(draw, {"environment": environment(draw), "boards": table})


def enclosure(draw: Draw) -> Table:
    length, width, depth = draw.between(70, 300), draw.between(60, 200), draw.between(35, 100)
    box: Table = {"length": length, "width": width, "depth": depth}
    box |= draw.some(
        0.5,
        orientation=draw.one_of(*ORIENTATIONS),
        material=draw.one_of("6063-T5", "steel", "polycarbonate"),
        finish=draw.one_of("black anodized", "white paint"),
        mounting=draw.one_of("wall", "floor", "feet"),
    )
    model = {"environment": environment(draw), "enclosure": box}
    places = ["air", "contents", draw.one_of(*WALLS)]
    if draw.chance(0.75):
        box["board"] = {"length": length - 15, "width": width - 15, "standoff": draw.between(3, 10)}
        box["board"] |= draw.one_of({}, {"conductivity": draw.between(5, 40)}, copper(draw))
        places += ["board"] * 7
    if draw.chance(0.25):
        box["heatsink"] = sink(draw, draw.between(30, 50), draw.between(30, 44), 10)
        places += ["heatsink"] * 5
    if draw.chance(0.4):
        areas = {name: draw.between(50, 2500) for name in ("inlet_area", "outlet_area")}
        box["vents"] = areas | {"height": draw.between(15, 60)}
        model |= draw.some(0.25, fan=fan(draw))
    if draw.chance(0.2):
        box["fins"] = {"fin_count": draw.count(3, 8), "fin_height": 15, "fin_thickness": 2}
        box["fins"]["wall"] = draw.one_of(*WALLS)
    model["environment"] |= draw.some(0.1, sun=800, sky="clear", air_speed=1.5)
    model["sources"] = sources(draw, draw.between(1, 3) * 1e-4 * length * width, BOARD_PACKAGES)
    for each in model["sources"].values():
        each["on"] = draw.one_of(*places)
        if each["on"] == "board" and draw.chance(0.3):
            each |= {"junction_to_board": draw.between(2, 15)}
            each |= {"cooled_by": "heatsink" if "heatsink" in box else "front"}
            each |= draw.some(0.0 if "heatsink" in box else 0.7, bridge={"material": "copper"})
    return in_time(draw, model)


def path(draw: Draw, to_room: bool) -> Table:
    sides = {"length": draw.between(50, 300), "width": draw.between(50, 300)}
    finish = draw.some(0.6, emissivity=draw.between(0.1, 0.9))
    if not to_room:
        return draw.one_of(
            {"kind": "resistance", "resistance": draw.between(0.1, 5)},
            {"kind": "conduction", "material": "steel", "area": 400, "length": 20},
            {"kind": "cavity", "gap": draw.between(3, 30)} | sides | finish,
            {"kind": "radiation", "emissivity": 0.8} | sides,
        )
    return draw.one_of(
        {"kind": "plate", "orientation": draw.one_of(*ORIENTATIONS)} | sides | finish,
        {"kind": "horizontal_cylinder", "diameter": draw.between(20, 90), "length": 200} | finish,
        {"kind": "sphere", "diameter": draw.between(40, 150)} | finish,
        {"kind": "channel", "gap": draw.between(5, 20), "count": 3} | sides | finish,
        {"kind": "heatsink"} | sink(draw, draw.between(40, 120), draw.between(40, 90), 25),
        {"kind": "rated_sink", "resistance": draw.between(1, 8)},
    )


def network(draw: Draw) -> Table:
    names = ["first", "second", "third"][: draw.count(1, 3)]
    nodes = {name: {"heat_capacity": draw.between(5, 300)} for name in names}
    if draw.chance(0.25):
        nodes["first"] = {"temperature": draw.between(65, 120)}
    else:
        nodes["first"] |= {"power": draw.between(1, 10)} | draw.some(0.5, max_temperature=90)
    paths = {
        f"from_{start}": {"from": start, "to": end} | path(draw, end == "ambient")
        for start, end in zip(names, [*names[1:], "ambient"], strict=True)
    }
    air = environment(draw) | draw.some(0.1, air_speed=draw.between(0.3, 3))
    return in_time(draw, {"environment": air, "nodes": nodes, "paths": paths})


KINDS: dict[str, Callable[[Draw], Table]] = {
    draw.__name__: draw for draw in (heatsink, pcb, part, boards, enclosure, network)
}


def product(kind: str, seed: int) -> Table:
    return KINDS[kind](Draw(seed))
