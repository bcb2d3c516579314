"""The changes that an engineer would consider for a circuit board."""

import math

import numpy as np

from finwright.inputs.units import AREA, LENGTH
from finwright.models.board.copper import Copper
from finwright.models.core.change import Change, Spell, Values, rounded_down, rounded_up
from finwright.models.core.section import Section
from finwright.models.core.solids import first

TURNED = {"vertical": "Stand the board upright.", "horizontal_up": "Lay the board flat."}
_VIA_COUNTS = (4, 9)
_TWO_OUNCES = 0.07  # mm
_GROWTHS = (1.1, 1.25, 1.5, 2.0)


def more_copper(section: Section, copper: Copper) -> Change:
    """Offer a larger area on the top, then vias as well, and then thicker copper as well."""
    area, vias, foil = map(section.path, ("copper_area", "vias.count", "copper_thickness"))
    pad = max(first(land.pad.length * land.pad.width) for land in copper.lands) * 1e6
    now = {
        area: section.given("copper_area", 0.0),
        vias: section.table("vias").given("count", 0),
        foil: round(first(section.number("copper_thickness")) * 1e3, 9),
    }
    least = max(now[area], pad)
    most = rounded_down(first(copper.stack.area) * 1e6 / len(copper.lands))
    areas = sorted({min(rounded_up(a), most) for a in np.geomspace(1.2 * least, max(most, 1), 16)})
    steps = [now | {area: each} for each in areas if each > least]
    if first(section.number("layers")) > 1:
        counts = [count for count in _VIA_COUNTS if count > now[vias] and count <= pad]
        steps += [(steps[-1] if steps else now) | {vias: count} for count in counts]
    if now[foil] < 0.9 * _TWO_OUNCES:
        steps.append((steps[-1] if steps else now) | {foil: _TWO_OUNCES})

    def describe(step: Values, spell: Spell) -> str:
        words = {
            area: f"{spell(step[area], AREA)} of copper on the top at each pad",
            vias: f"{step[vias]:g} vias under each pad",
            foil: "copper of 2 oz",
        }
        *first_ones, last = (text for key, text in words.items() if step[key] != now[key])
        return f"Use {', '.join(first_ones)}{' and ' * bool(first_ones)}{last}."

    return Change("copper", steps, describe, if_useless="the heat spreads well enough in the board")


def larger(section: Section) -> Change:
    sides = {section.path(side): section.given(side, 0) for side in ("length", "width")}
    return Change(
        "size",
        [{path: math.ceil(growth * side) for path, side in sides.items()} for growth in _GROWTHS],
        lambda step, spell: f"Use a board of {' × '.join(spell(step[p], LENGTH) for p in sides)}.",
        "It needs more space.",
    )
