"""Changes that move air through a box: vents and a fan."""

import math

from finwright.inputs.units import AREA, LENGTH
from finwright.models.core.change import Change, Situation, Spell, Values, rounded_up
from finwright.models.core.solids import first
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.keys import BOARD, HEATSINK
from finwright.models.enclosure.openings import slot_axes
from finwright.models.enclosure.site import Site
from finwright.models.parts import changes
from finwright.models.sinks.plate import in_mm
from finwright.physics.box.geometry import opposite

_INLET, _OUTLET = "enclosure.vents.inlet_area", "enclosure.vents.outlet_area"
_SLOT_WIDTH, _LONGEST_SLOT = 3, 40  # mm
_SLOT_LOSS = 4.5  # narrow slots hinder slow air more than one wide opening does
_SLOT_COUNTS = (2, 4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 60, 80, 100, 140, 200, 300)
_MOST_OPEN = 0.3  # of a wall, which stays stiff then
_GROWTHS = (1.25, 1.5, 2, 3, 4, 6, 10, 15, 25)
_NOT_SEALED = "The box is no longer sealed."


def of_air(site: Site, situation: Situation) -> list[Change]:
    vents = _larger_vents(site) if site.openings else _new_vents(site)
    return [vents, _fan(site, vents, may_open="vents" not in situation.keep)]


def _walls_for_vents(site: Site) -> tuple[list[str], list[str]]:
    """Use the floor and the lid, unless the floor is near a surface or rain can reach the lid."""
    box = site.box
    lid, upright = box.outside.upper, [w for w, face in box.exposed.items() if not face.facing]
    largest = max(upright, key=lambda w: (opposite(w) in upright, first(box.exposed[w].area)))
    sides = [wall for wall in upright if wall in (largest, opposite(largest))]
    is_supported = box.support is not None and box.support[0] == opposite(lid)
    is_outdoors = site.environment.sun.any() or site.environment.sky is not None
    low = sides if is_supported else [opposite(lid)]
    return low, sides if is_outdoors or lid == box.mounted else [lid]


def _most_area(box: Box, low: list[str], high: list[str]) -> float:
    """Give the largest area of each opening [mm²]."""
    areas = [sum(first(box.inside.faces[wall].area) for wall in walls) for walls in (low, high)]
    return _MOST_OPEN * min(areas) * 1e6 / (2 if low == high else 1)


def _new_vents(site: Site) -> Change:
    box = site.box
    low, high = _walls_for_vents(site)
    room = min(in_mm(box.inside.size[slot_axes(box, wall)[0]]) for wall in (*low, *high))
    length = min(_LONGEST_SLOT, max(5 * math.floor(0.8 * room / 5), 5))
    slot, most = length * _SLOT_WIDTH, _most_area(box, low, high)
    places = {
        "enclosure.vents.inlet_on": ", ".join(low),
        "enclosure.vents.outlet_on": ", ".join(high),
        "enclosure.vents.loss_coefficient": _SLOT_LOSS,
    }
    areas = [count * slot for count in _SLOT_COUNTS if count * slot <= most]

    def describe(step: Values, spell: Spell) -> str:
        return (
            f"Open {spell(step[_INLET], AREA)} {_where(box, low, 'low')} and as much "
            f"{_where(box, high, 'high')}, such as {round(step[_INLET] / slot)} slots of "
            f"{spell(length, LENGTH)} × {spell(_SLOT_WIDTH, LENGTH)} each."
        )

    steps = [{_INLET: area, _OUTLET: area} | places for area in areas]
    why = "little air flows through a box that is so low, or so cool inside"
    return Change("vents", steps, describe, _NOT_SEALED, why)


def _where(box: Box, walls: list[str], end: str) -> str:
    if facing := box.outside.faces[walls[0]].facing:
        return "in the upper wall" if facing > 0 else "in the lowest wall"
    return f"{end} in the {' and '.join(walls)} wall{'s' * (len(walls) > 1)}"


def _larger_vents(site: Site) -> Change:
    assert site.openings
    box, openings = site.box, site.openings
    now = [first(opening.area) * 1e6 for opening in (openings.inlet, openings.outlet)]
    most = _most_area(box, list(openings.inlet.shares), list(openings.outlet.shares))
    least = max(min(now), 50.0)
    areas = [rounded_up(growth * least) for growth in _GROWTHS if growth * least <= most]
    apart = {}
    if openings.section.has("height") and first(openings.height / box.outside.height) < 0.7:
        apart = {openings.section.path("height"): round(0.8 * in_mm(box.outside.height), 1)}
    steps = [
        {_INLET: max(area, now[0]), _OUTLET: max(area, now[1])} | apart
        for area in ([least] if apart else []) + areas
    ]

    def describe(step: Values, spell: Spell) -> str:
        far = "".join(f", {spell(height, LENGTH)} apart in height" for height in apart.values())
        return (
            f"Make the inlet {spell(step[_INLET], AREA)} and the outlet "
            f"{spell(step[_OUTLET], AREA)}{far}."
        )

    return Change("vents", steps, describe, if_useless="the vents are large enough already")


def _fan(site: Site, vents: Change, *, may_open: bool) -> Change:
    """Offer a fan at the parts. It drives the vents, or only stirs a box that must stay sealed."""
    box = site.box
    thinnest, middle, _ = sorted(map(in_mm, box.inside.size))
    fans = changes.fans_up_to(middle if thinnest >= 15 else 0, site.fan)
    part = HEATSINK if box.sink else BOARD if box.board else ""
    aim = {"fan.blows_on": part} if part and not site.fan else {}
    opens = may_open and not site.fan and not site.openings and bool(vents.steps)

    def vents_for(fan: Values) -> Values:
        enough = (step for step in vents.steps if step[_INLET] >= 0.7 * fan["fan.size"] ** 2)
        return next(enough, vents.steps[-1]) if opens else {}

    def describe(step: Values, spell: Spell) -> str:
        fan = changes.fan_in_words(step, spell)
        if site.fan:
            return f"Use {fan}."
        what = f"blow on the {part.replace('heatsink', 'sink')}" if part else "move the air"
        return f"Let {fan} {what}. {vents.describe(step, spell) if opens else ''}".strip()

    cost = "" if site.fan else f"{changes.FAN_COST} {_NOT_SEALED * opens}".strip()
    return Change("fan", [fan | aim | vents_for(fan) for fan in fans], describe, cost)
