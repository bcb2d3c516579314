"""The changes that an engineer would consider for a heat sink."""

import math

from finwright.inputs.units import LENGTH, RESISTANCE
from finwright.models.core.change import Change, Spell, Values, rounded_down
from finwright.models.core.section import Section
from finwright.models.core.solids import first
from finwright.models.parts import changes
from finwright.models.parts.fan import Fan
from finwright.models.parts.surroundings import Surroundings
from finwright.models.sinks.plate import SINK_FINISH, in_mm
from finwright.models.sinks.sink import Sink
from finwright.models.sinks.usual import LEAST_RATING

_TURNED = {
    "vertical": "Turn the sink so that its fins stand upright.",
    "horizontal_up": "Lay the sink flat, with its fins up.",
}
_GROWTHS = (1.1, 1.2, 1.35, 1.5, 1.75, 2.0)
_COUNT_SHARES = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.15, 1.3, 1.5, 1.75, 2.0, 2.5, 3.0)
_LEAST_GAP = 3.0  # mm, of a usual extrusion
_GAPS_TO_WALLS = (5.0, 10.0, 15.0, 20.0, 30.0)  # mm
_THICKER_BASES = (1.0, 2.0, 3.0, 5.0)  # mm more
_DIFFUSE_SHARE = 0.15  # of the sunlight of a clear day, which reaches a shaded surface
# The ratings of a catalogue follow each other about as these do.
USUAL_RATINGS = tuple(
    round(step * decade, 3)
    for decade in (10, 1, 0.1)
    for step in (8.2, 6.8, 5.6, 4.7, 3.9, 3.3, 2.7, 2.2, 1.8, 1.5, 1.2, 1.0)
)


def of_its_shape(section: Section, sink: Sink, around: Surroundings) -> list[Change]:
    """Give the changes of the sink itself, wherever it stands."""
    offered = [_fin_count(section, sink), _thicker_base(section, sink, around)]
    offered.append(_finish(section, sink, has_sun=around.environment.section.given("sun", 0) > 0))
    if first(sink.solid.conductivity) < changes.POOR_CONDUCTOR:
        step = changes.with_material(section, changes.ALUMINIUM)
        offered.append(Change("material", [step], lambda *_: "Make the sink of aluminium."))
    return offered


def of_its_place(section: Section, sink: Sink, around: Surroundings) -> list[Change]:
    """Give the changes of a sink that stands free to turn and to grow."""
    offered = [larger(section, sink, around, "size"), _clearance(section)]
    if around.fan is None:
        offered.append(changes.turning(section, _TURNED))
    if sun := around.environment.section.given("sun", 0):
        step = {"environment.sun": round(_DIFFUSE_SHARE * sun)}
        text = "Shade the sink, so that only the light of the sky reaches it."
        offered.append(Change("shade", [step], lambda *_: text))
    return offered


def larger(section: Section, sink: Sink, around: Surroundings, name: str) -> Change:
    """Offer a longer cut with higher fins. It does not grow toward a wall that the user gave."""
    length, _, height = map(in_mm, sink.size)
    fin_height, steps = height - _base(section), []
    walls = around.gaps if section.has("clearance") else {}
    for growth in _GROWTHS:
        step: Values = {}
        if not {"top", "bottom"} & set(walls):
            step[section.path("length")] = math.ceil(growth * length)
            if section.has("pin_count") and not section.has("fin_count"):
                count = section.table("pin_count").given("length", 0)
                step[section.path("pin_count.length")] = round(growth * count)
        if fin_height > 0 and "front" not in walls:
            step[section.path("fin_height")] = math.ceil(math.sqrt(growth) * fin_height)
        if fin_height == 0 and not {"left", "right"} & set(walls):
            step[section.path("width")] = math.ceil(growth * in_mm(sink.size[1]))
        steps += [step] if step else []

    def describe(step: Values, spell: Spell) -> str:
        words = {"length": "{} long", "width": "{} wide", "fin_height": "with fins {} high"}
        sizes = [
            text.format(spell(step[section.path(key)], LENGTH))
            for key, text in words.items()
            if section.path(key) in step
        ]
        return f"Use a larger sink: {', '.join(sizes)}."

    return Change(name, steps, describe, "It needs more space.")


def better_rating(section: Section, key: str) -> Change:
    now = section.given(key, 0)
    ratings = [each for each in USUAL_RATINGS if max(now / 5, LEAST_RATING) <= each < 0.95 * now]
    return sink_to_buy(section.path(key), ratings)


def sink_to_buy(path: str, ratings: list[float]) -> Change:
    return Change(
        "heatsink",
        [{path: rounded_down(rating)} for rating in ratings],
        lambda step, spell: f"Use a sink that is rated {spell(step[path], RESISTANCE)} or less.",
        "It needs more space.",
    )


def fan_for(sink: Sink, around: Surroundings, present: Fan | None) -> Change:
    """Offer a fan with no duct, or else a stronger one in the place of the present one."""
    frame = max(1.25 * max(map(in_mm, sink.size)), changes.SMALLEST_FAN.frame)
    position = {} if present else {"fan.position": "open"}
    steps = [fan | position for fan in changes.fans_up_to(frame, present)]
    start = "Use {}." if present else "Let {} blow at the sink, along its fins."
    if around.environment.section.given("air_speed", 0):
        return changes.moving_air(around.environment)
    return Change(
        "fan",
        steps,
        lambda step, spell: start.format(changes.fan_in_words(step, spell)),
        "" if present else changes.FAN_COST,
    )


def _base(section: Section) -> float:
    return section.given("base_thickness", 0)


def _fin_count(section: Section, sink: Sink) -> Change:
    fields, width = sink.fields(), in_mm(sink.size[1])
    if "fin_count" not in fields:
        return _pin_count(section)
    count, path = round(first(fields["fin_count"])), section.path("fin_count")
    if count == 0:
        return _fins_on_a_plate(section, width)
    thickness = first(fields["fin_thickness_mm"])
    least_gap = min(_LEAST_GAP, first(fields["fin_spacing_mm"]))
    most = int((width + least_gap) / (thickness + least_gap) + 1e-6)
    counts = {max(min(round(share * count), most), 2) for share in _COUNT_SHARES}
    counts = (counts | {max(count - 1, 2), min(count + 1, most)}) - {count}

    def describe(step: Values, spell: Spell) -> str:
        gap = round((width - step[path] * thickness) / (step[path] - 1), 1)
        return f"Use {step[path]} fins in the place of {count}, {spell(gap, LENGTH)} apart."

    return Change(
        "fins",
        [{path: each, section.path("width"): width} for each in sorted(counts)],
        describe,
        if_useless="the sink has about the best number of fins already",
        is_sized=False,
    )


def _fins_on_a_plate(section: Section, width: float) -> Change:
    count, path = max(round(width / 9) + 1, 2), section.path("fin_height")
    row = {section.path("fin_count"): count, section.path("fin_thickness"): 1.5}
    return Change(
        "fins",
        [row | {path: height} for height in (5, 10, 15, 20, 25, 30)],
        lambda step, spell: f"Give the plate {count} fins, each {spell(step[path], LENGTH)} high.",
    )


def _pin_count(section: Section) -> Change:
    table = section.table("pin_count")
    along, across = (table.path(side) for side in ("length", "width"))
    now = [table.given(side, 0) for side in ("length", "width")]
    counts = {tuple(max(round(share * n), 2) for n in now) for share in _COUNT_SHARES if share < 1}
    return Change(
        "fins",
        [{along: rows, across: columns} for rows, columns in sorted(counts)],
        lambda step, _: f"Use fewer pins, {step[along]} × {step[across]}, so that air can pass.",
        if_useless="the pins are not too close",
        is_sized=False,
    )


def _thicker_base(section: Section, sink: Sink, around: Surroundings) -> Change:
    path, base = section.path("base_thickness"), _base(section)
    same_fins = {}
    if section.has("height"):
        same_fins = {section.path("fin_height"): round(in_mm(sink.size[2]) - base, 6)}
    has_lid = section.has("clearance") and "front" in around.gaps
    return Change(
        "base",
        [] if has_lid else [{path: base + more} | same_fins for more in _THICKER_BASES],
        lambda step, spell: f"Make the base {spell(step[path], LENGTH)} thick, to spread the heat.",
    )


def _finish(section: Section, sink: Sink, *, has_sun: bool) -> Change:
    is_aluminium = changes.POOR_CONDUCTOR < first(sink.solid.conductivity) < 300
    names = {SINK_FINISH: "Anodize the sink."} if is_aluminium else {}
    names = names or {"black paint": "Paint the sink."}
    if has_sun:
        names["white paint"] = "Paint the sink white."
    return Change(
        "finish",
        [changes.with_finish(section, name) for name in names],
        lambda step, _: names[step[section.path("finish")]],
        is_sized=False,
    )


def _clearance(section: Section) -> Change:
    """The wall behind the base is the one that the sink is mounted on, so it stays."""
    gaps = {}
    if section.has("clearance"):
        table = section.table("clearance")
        gaps = {table.path(side): gap for side, gap in table.all_given().items() if side != "back"}
    steps = [
        {path: max(gap, least) for path, gap in gaps.items()}
        for least in _GAPS_TO_WALLS
        if any(0 < gap < least for gap in gaps.values())
    ]
    return Change(
        "clearance",
        steps,
        lambda step, spell: (
            f"Leave at least {spell(min(step.values()), LENGTH)} between the sink and the walls."
        ),
        "It needs more space.",
    )
