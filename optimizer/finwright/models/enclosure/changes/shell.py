"""Changes of how a box stands, of what it is made of, and of its outside."""

import math
from dataclasses import replace

from finwright.inputs.units import LENGTH
from finwright.models.core.change import Change, Situation, Spell, Values
from finwright.models.core.solids import first
from finwright.models.core.terms import AMBIENT
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.site import Site
from finwright.models.enclosure.terms import inner
from finwright.models.enclosure.wall_keys import SIDES
from finwright.models.parts import changes
from finwright.models.parts.materials import BARE
from finwright.models.sinks.plate import in_mm
from finwright.physics.box.geometry import axes_of

_TURNED = {
    "vertical": "Stand the box upright, with its length pointing up.",
    "sideways": "Stand the box on its side, with its width pointing up.",
    "horizontal_up": "Lay the box flat, with its front facing up.",
}
_FOOT_HEIGHTS = (5, 8, 10, 15, 20)  # mm
_GROWTHS = (1.1, 1.2, 1.3, 1.4, 1.5)
_FIN_HEIGHTS = (8, 10, 12, 15, 20, 25, 30, 40)  # mm
FIN_THICKNESS = 1.5  # mm
_SHEET = 2.0  # mm, of a box of aluminium
_SHIELD_GAP = 20  # mm


def of_shell(site: Site, situation: Situation) -> list[Change]:
    box = site.box
    turned = dict(_TURNED)
    if box.section.given("mounting", "") == "wall":
        del turned["horizontal_up"]
    return [
        changes.turning(box.section, turned),
        _feet(box),
        _finish(site),
        _shade(site),
        _aluminium(site, situation),
        _fins(site, situation),
        _larger(box),
    ]


def _has_sun(site: Site) -> bool:
    return bool(site.environment.sun.any())


def _is_metal(box: Box, wall: str) -> bool:
    return first(box.panels[wall].solid.conductivity) > changes.METAL


def _feet(box: Box) -> Change:
    section, path = box.section, box.section.path("foot_height")
    now = math.inf if box.feet is None else in_mm(box.feet)
    on_feet = {}
    if section.given("mounting", "") == "floor":
        now, on_feet = 0.0, {section.path("mounting"): "feet"}
    return Change(
        "feet",
        [on_feet | {path: height} for height in _FOOT_HEIGHTS if height > now + 1],
        lambda step, spell: f"Put the box on feet of {spell(step[path], LENGTH)}.",
    )


def _painted(box: Box, name: str) -> Values:
    """Give the values that paint the box and every wall that has a finish, but not a window."""
    values = changes.with_finish(box.section, name)
    for panel in box.panels.values():
        has_own = any(map(panel.section.has, ("finish", "emissivity", "inside_emissivity")))
        if has_own and not panel.transmittance.any():
            values |= changes.with_finish(panel.section, name)
    return values


def _finish(site: Site) -> Change:
    box, in_words = site.box, {}
    is_bright = any(
        min(first(panel.solid.emissivity), first(panel.inside_emissivity)) < 0.7
        for panel in box.panels.values()
    )
    if _has_sun(site):
        in_words["white paint"] = "Paint the box white, inside too if it is bare metal."
    elif is_bright:
        in_words["black paint"] = "Paint or anodize the box, inside and outside, in any colour."
    path = box.section.path("finish")
    steps = [_painted(box, name) for name in in_words]
    return Change("finish", steps, lambda step, _: in_words[step[path]])


def _shade(site: Site) -> Change:
    box = site.box
    lit = [
        wall
        for wall, face in box.exposed.items()
        if _has_sun(site) and face.facing >= 0 and not box.panels[wall].shield
        if not box.panels[wall].transmittance.any()
    ]
    roof = [wall for wall in lit if wall == box.outside.upper]
    steps = [
        {box.panels[wall].section.path("shield.gap"): _SHIELD_GAP for wall in walls}
        for walls in dict.fromkeys([tuple(roof), tuple(lit)])
        if walls
    ]

    def describe(step: Values, spell: Spell) -> str:
        where = "on top of the box" if roof and step == steps[0] else "on every sunlit side"
        return f"Fit a white sun shield {where}, with a gap of {spell(_SHIELD_GAP, LENGTH)}."

    return Change("shade", steps, describe, "It needs more space.")


def in_aluminium(site: Site, keep: tuple[str, ...] = ()) -> list[Values]:
    """Give the box in bare aluminium, and then with a finish. Walls of their own material stay."""
    section = site.box.section
    metal = changes.with_material(section, changes.ALUMINIUM)
    if section.given("wall_thickness", _SHEET) > 1.5 * _SHEET:
        metal[section.path("wall_thickness")] = _SHEET
    bare = changes.with_finish(section, "bare aluminium") | {section.path("finish"): BARE}
    if "finish" in keep:
        return [metal | bare]
    finish = "white paint" if _has_sun(site) else "black anodized"
    return [metal | bare, metal | changes.with_finish(section, finish)]


def _aluminium(site: Site, situation: Situation) -> Change:
    box = site.box
    is_poor = any(
        first(panel.solid.conductivity) < changes.POOR_CONDUCTOR
        for panel in box.panels.values()
        if panel.material_table is box.section
    )
    in_words = {BARE: "bare", "white paint": "white painted", "black anodized": "anodized"}
    path = box.section.path("finish")
    return Change(
        "material",
        in_aluminium(site, tuple(situation.keep)) if is_poor else [],
        lambda step, _: f"Make the box of {in_words[step[path]]} aluminium.",
        if_useless=(
            "thin walls pass the heat easily, and a bare metal radiates much less than plastic. "
            "Metal helps when a bridge leads the heat into it"
        ),
    )


def _fins(site: Site, situation: Situation) -> Change:
    box, at = site.box, situation.temperatures
    finned = [panel.fins for panel in box.panels.values() if panel.fins]
    change = _higher_fins(box) if finned else _new_fins(site, situation)
    outside = max(at.get(wall, at[AMBIENT]) for wall in box.exposed) - at[AMBIENT]
    inside = round(100 * (1 - outside / max(max(at.values()) - at[AMBIENT], 1e-9)))
    if inside < 50:
        return change
    why = f"{inside} % of the rise is inside the box, before the heat reaches the outside"
    return replace(change, if_useless=why)


def _higher_fins(box: Box) -> Change:
    heights = {}
    for panel in box.panels.values():
        if panel.fins:
            table = (panel.section if panel.section.has("fins") else box.section).table("fins")
            heights[table.path("fin_height")] = in_mm(panel.fins.row.fin_height)
    return Change(
        "fins",
        [
            {path: math.ceil(growth * height) for path, height in heights.items()}
            for growth in (1.2, 1.4, 1.6, 2.0)
            if all(heights.values())
        ],
        lambda step, spell: f"Make the fins {spell(max(step[p] for p in heights), LENGTH)} high.",
        "It needs more space.",
    )


def _new_fins(site: Site, situation: Situation) -> Change:
    """Offer fins on the free wall that gives off the most heat."""
    box, at = site.box, situation.temperatures
    free = {wall: face for wall, face in box.exposed.items() if face.facing >= 0}
    wall = max(free, key=lambda w: round(first(free[w].area) * (at[inner(w)] - at[AMBIENT]), 4))
    panel, sizes = box.panels[wall], [in_mm(side) for side in box.outside.size]
    along = min(axes_of(wall), key=lambda axis: (axis != box.outside.upright_axis, sizes[axis]))
    [across] = [axis for axis in axes_of(wall) if axis != along]
    gap = round(2.3 * sizes[along] ** 0.25 + (free[wall].facing > 0))  # near S_opt at a usual rise
    table, material = panel.section.table("fins"), {}
    if not _is_metal(box, wall):
        if "material" in situation.keep or panel.material_table is not box.section:
            return Change("fins", [], lambda *_: "")
        material = in_aluminium(site, tuple(situation.keep))[-1]
    row = {"fin_spacing": gap, "fin_thickness": FIN_THICKNESS, "along": SIDES[along]}
    values = material | {table.path(key): value for key, value in row.items()}
    path = table.path("fin_height")

    def describe(step: Values, spell: Spell) -> str:
        start = "Make the box of aluminium, and put" if material else "Put"
        return (
            f"{start} fins on the {wall} wall: {spell(step[path], LENGTH)} high, "
            f"{spell(FIN_THICKNESS, LENGTH)} thick and about {spell(gap, LENGTH)} apart, along the "
            f"{SIDES[along]}."
        )

    heights = [height for height in _FIN_HEIGHTS if height <= max(sizes[across] / 2, 10)]
    return Change("fins", [values | {path: h} for h in heights], describe, "It needs more space.")


def _larger(box: Box) -> Change:
    sides = {box.section.path(side): box.section.given(side, 0) for side in SIDES}
    return Change(
        "size",
        [{path: math.ceil(growth * side) for path, side in sides.items()} for growth in _GROWTHS],
        lambda step, spell: f"Use a box of {' × '.join(spell(step[p], LENGTH) for p in sides)}.",
        "It needs more space.",
    )
