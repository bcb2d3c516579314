"""Changes that lead the heat of a part in a box away: a bridge to a wall, or a sink."""

import math

from finwright.inputs.units import AREA_RESISTANCE, LENGTH, RESISTANCE
from finwright.models.core.change import Change, Situation, Spell, Values, rounded_up
from finwright.models.core.solids import first
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.keys import AIR, BOARD, CONTENTS, HEATSINK
from finwright.models.enclosure.two_paths import TwoPathPackage
from finwright.models.parts import changes
from finwright.models.parts.materials import INTERFACES, MATERIALS
from finwright.models.parts.package import Package
from finwright.models.sinks.plate import in_mm

_PAD = "gap pad"
_PAD_THICKNESS, _PAD_CONDUCTIVITY = 2.0, 3.0  # mm and W/(m·K), of one that lies under a board
_MOULDING, _OVER_THE_DIE = 0.8, 0.5e-3  # W/(m·K) and m, of a thin plastic package
_SINK_SIDES = (15, 20, 25, 30, 40, 50, 60)  # mm
_OVER_SINK = 4.0  # mm
_ON_PLASTIC = "a plastic wall does not spread the heat. It needs a metal wall"


def of_parts(box: Box, situation: Situation) -> list[Change]:
    at_risk = [
        part
        for part in situation.parts
        if isinstance(part, Package) and part.source.name in situation.at_risk
        if not isinstance(part, TwoPathPackage) and not part.source.ladder
    ]
    chips = [part for part in at_risk if part.place.name == BOARD and part.source.size]
    offered = [_bridge(box, chip) for chip in chips]
    if not chips:
        for part in at_risk[:1]:
            if part.place.name == BOARD:
                offered.append(_pad_under_the_board(box, part))
            elif part.place.name in (AIR, CONTENTS):
                offered.append(_onto_the_back(box, part))
    elif len(chips) == 1 and not box.sink:
        offered.append(_sink_on(box, chips[0]))
    return offered


def _why_useless(box: Box, wall: str) -> str:
    return _ON_PLASTIC if first(box.panels[wall].solid.conductivity) < changes.METAL else ""


def _second_path(chip: Package, cooler: str, interface: str) -> Values:
    """Keep a part's path to the board, and give it one through its top.

    A data sheet's junction_to_case is taken for the top too, but not that of a package with a tab.
    """
    source, section = chip.source, chip.source.section
    assert source.size
    to_case = section.given("junction_to_case", 0.0)
    usual = first(source.body.value("junction_to_case")) if source.body else 0.0
    to_board = section.given("junction_to_board", section.given("junction_to_case", usual))
    values: Values = {"cooled_by": cooler, "interface": interface}
    values |= {"junction_to_board": round(to_board + first(source.interface), 6)}
    if source.body:
        top = first(0.6 * source.body.size[2] / (_MOULDING * source.body.footprint))
    else:
        top = to_case or first(_OVER_THE_DIE / (_MOULDING * source.size[0] * source.size[1]))
    values |= {"junction_to_case": rounded_up(top)}
    return {section.path(key): value for key, value in values.items()}


def _top_in_words(chip: Package, step: Values, spell: Spell) -> str:
    top = spell(step[chip.source.section.path("junction_to_case")], RESISTANCE)
    return f"This takes {top} from the junction to the top of the case; check its data sheet."


def _bridge(box: Box, chip: Package) -> Change:
    assert chip.source.size
    section, name = chip.source.section, chip.source.name
    paths = section.path("bridge.size.length"), section.path("bridge.size.width")
    sides = [in_mm(side) for side in chip.source.size]
    values = _second_path(chip, "front", _PAD)
    steps = [
        values | {path: math.ceil(side + more) for path, side in zip(paths, sides, strict=True)}
        for more in (0, 5, 10)
    ]

    def describe(step: Values, spell: Spell) -> str:
        size = " × ".join(spell(step[path], LENGTH) for path in paths)
        return (
            f"Join the top of {name} to the front wall by an aluminium block of {size} and a gap "
            f"pad. {_top_in_words(chip, step, spell)}"
        )

    return Change("bridge", steps, describe, if_useless=_why_useless(box, "front"))


def _pad_under_the_board(box: Box, part: Package) -> Change:
    """The heat of an evenly heated board crosses its laminate, the pad and both its contacts."""
    assert box.board
    plate, section = box.board.plate, part.source.section
    laminate = first(plate.base_thickness) / MATERIALS["FR-4"].conductivity
    contacts = INTERFACES[_PAD] * AREA_RESISTANCE.scale
    # Both of its paths start with this, so in parallel they have the present resistance.
    inside = 2 * first(part.source.junction_to_case + part.source.interface)
    values = {
        "size.length": in_mm(plate.length),
        "size.width": in_mm(plate.width),
        "cooled_by": "back",
        "junction_to_board": inside,
        "junction_to_case": inside,
        "interface": rounded_up((laminate + contacts) / first(plate.footprint)),
        "bridge.conductivity": _PAD_CONDUCTIVITY,
    }
    step = {section.path(key): value for key, value in values.items()}
    return Change(
        "bridge",
        [step | {box.board.section.path("standoff"): _PAD_THICKNESS}],
        lambda _, spell: (
            f"Lay the board on the back wall, with a {spell(_PAD_THICKNESS, LENGTH)} gap pad "
            "under all of it."
        ),
        if_useless=_why_useless(box, "back"),
    )


def _onto_the_back(box: Box, part: Package) -> Change:
    section, name = part.source.section, part.source.name
    face = box.inside.faces["back"]
    values: Values = {"on": "back", "interface": _PAD}
    if part.source.size is None:
        values |= {"size.length": round(in_mm(face.length) / 2)}
        values |= {"size.width": round(in_mm(face.width) / 2)}
    how = "" if part.source.size else " over a quarter of that wall"
    return Change(
        "bridge",
        [{section.path(key): value for key, value in values.items()}],
        lambda *_: f"Mount {name} on the back wall, with a gap pad{how}.",
        if_useless=_why_useless(box, "back"),
    )


def _sink_on(box: Box, chip: Package) -> Change:
    assert box.board
    assert chip.source.size
    room = min(in_mm(box.board.plate.length), in_mm(box.board.plate.width))
    headroom = math.floor(in_mm(box.board.gaps["front"].distance) - _OVER_SINK)
    values, steps = _second_path(chip, HEATSINK, "phase-change film"), []
    for side in _SINK_SIDES:
        if max(map(in_mm, chip.source.size)) <= side <= room and headroom >= 6:
            sink = {"length": side, "width": side, "fin_count": round(side / 7) + 1}
            sink |= {"fin_height": min(headroom, side) - 2, "fin_thickness": 1, "base_thickness": 2}
            steps.append(values | {f"enclosure.heatsink.{key}": v for key, v in sink.items()})

    def describe(step: Values, spell: Spell) -> str:
        side, fins = step["enclosure.heatsink.length"], step["enclosure.heatsink.fin_height"]
        size = " × ".join(spell(each, LENGTH) for each in (side, side, fins + 2))
        return (
            f"Put a black sink of {size} with {step['enclosure.heatsink.fin_count']} fins on "
            f"{chip.source.name}. {_top_in_words(chip, step, spell)}"
        )

    why = "a sink passes the heat only to the air in the box, which is hot itself"
    return Change("heatsink", steps, describe, if_useless=why)
