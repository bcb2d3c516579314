"""The answer of `design --box` in words, for the terminal, the report and the page alike."""

import math

from finwright.inputs.units import AREA, LENGTH, MASS, POWER, TEMPERATURE, TIME
from finwright.models.result import caveats_of
from finwright.reports.text.changes import what_it_gives
from finwright.reports.text.display import Display
from finwright.reports.text.summary import Row
from finwright.reports.text.verdict import reservations
from finwright.studies.design.box.options import BoxRecommendation, Option

_BOXES = {
    "plastic": "A plain plastic box", "vented plastic": "A plastic box with vents",
    "metal": "A plain metal box", "vented metal": "A metal box with vents",
    "bridged metal": "A metal box with a bridge", "finned metal": "A metal box with fins",
    "fan": "A box with a fan",
}  # fmt: skip
_STANCES = {
    "vertical": "stands upright, with its length pointing up",
    "sideways": "stands on its side, with its width pointing up",
    "horizontal_up": "lies flat",
    "horizontal_down": "lies flat, with its front down",
}
_SUPPORTS = {"wall": "on a wall", "floor": "with no feet", "feet": "on feet of 5 mm"}


def headline(found: BoxRecommendation, display: Display) -> str:
    flags, answer = found.request.flags, found.answer
    power = display.exact(flags["power"], POWER)
    if "duration" in flags:
        power += f" during {display.exact(flags['duration'], TIME)}"
    asked = f"{power} in {display.size(*found.request.space)}"
    what = "part" if found.request.is_one_part else "board"
    reaches = f"the {what} reaches {display.value(answer.outcome.temperature, TEMPERATURE)}"
    if found.reason == "ambient":
        return "No box can help: the limit, less any margin, is not above the ambient."
    if not found.feasible:
        return f"No box holds {asked}. In the nearest option, {answer.name}, {reaches}."
    doubt = reservations(found.result, display)
    start = "" if answer.outcome.holds else "Uncertain. "
    return f"{start}{_BOXES[answer.name]} holds {asked}: {reaches}{doubt}."


def how_to_make(option: Option, display: Display) -> list[str]:
    given = option.model.given()
    size = display.size(*(float(given[f"enclosure.{s}"]) for s in ("length", "width", "depth")))
    wall = display.exact(float(given["enclosure.wall_thickness"]), LENGTH)
    finish = str(given["enclosure.finish"]).removesuffix(" plastic")
    said = [f"Make a box of {size} from {wall} of {given['enclosure.material']}, {finish}."]
    if fins := _fins(option, display):
        said.append(f"Put {fins}.")
    return said + [
        f"{change.describe(option.outcome.values, display.exact)} {change.cost}".strip()
        for change in option.changes
    ]


def option_rows(found: BoxRecommendation, display: Display) -> list[Row]:
    """Give a header, and then a row for each option."""
    rows: list[Row] = [
        (
            f"{each.name}{' ←' * (found.feasible and each is found.answer)}",
            _outcome(each, display),
            display.value(each.outcome.mass, MASS),
            in_brief(each, found, display),
        )
        for each in found.options
    ]
    return [("Option", "Result", "Mass", "With"), *rows]


def _outcome(option: Option, display: Display) -> str:
    said = what_it_gives(option.outcome, display)
    return said if option.outcome.is_enough else said.replace("holds", "little margin")


def in_brief(option: Option, found: BoxRecommendation, display: Display) -> str:
    given = option.model.given()
    said = [f"{display.exact(float(given['enclosure.wall_thickness']), LENGTH)} walls"]
    if area := given.get("enclosure.vents.inlet_area"):
        said.append(f"vents of {display.exact(float(area), AREA)}")
    if option.name in ("fan", "finned metal") and any(c.name == "bridge" for c in option.changes):
        said.append("a bridge")
    if finned := _finned_walls(option):
        table = f"enclosure.walls.{finned[0]}.fins"
        height = display.exact(float(given[f"{table}.fin_height"]), LENGTH)
        said.append(f"{given[f'{table}.fin_count']} fins of {height} ({', '.join(finned)})")
    if "fan.size" in given:
        said.append(f"a {display.exact(float(given['fan.size']), LENGTH)} fan")
    if len(found.request.orientations) > 1:
        said.append(str(given["enclosure.orientation"]))
    if option.outcome.is_past_service_limit:
        said.append("a material past its limit")
    return ", ".join(said)


def notes(found: BoxRecommendation, display: Display) -> list[str]:
    """Give the ways out if no box holds, and then what was assumed."""
    request, given = found.request, found.answer.model.given()
    said = [] if found.feasible else _ways_out(found, display)
    stance = f"The box {_STANCES[str(given['enclosure.orientation'])]}"
    if support := _SUPPORTS.get(request.flags.get("mounting", "")):
        said.append(f"{stance}, {support}.")
    elif "mounting" in request.flags:
        said.append(f"{stance}, in free air.")
    else:
        said.append(f"{stance}, in free air. On a table it is hotter: add --mounting feet.")
    board = f"a board of {display.size(*request.board)}"
    if "package" in request.flags:
        pour = display.exact(float(given["enclosure.board.copper_area"]), AREA)
        said.append(f"The part stands on {pour} of copper, on {board} with two layers.")
    elif request.is_one_part:
        said.append(f"The part stands in the middle of {board}, on many vias.")
    else:
        said.append(
            f"The heat is spread evenly over {board}. A single part runs hotter: give "
            "--source-size or --package."
        )
    if "package" in request.flags and not {"junction_to_case", "junction_to_board"} & set(
        request.flags
    ):
        said.append(
            "No --junction-to-case is given. Give the data sheet's value before you choose."
        )
    if found.feasible and not found.answer.outcome.holds and caveats_of(found.result):
        said.append("No option holds for sure until the doubt in the first line is settled.")
    return said


def _ways_out(found: BoxRecommendation, display: Display) -> list[str]:
    if found.reason == "ambient":
        return ["Raise the limit, or lower the ambient or the margin."]
    said = [f"Within the limits, this space takes {display.exact(found.max_power or 0, POWER)}."]
    if needed := found.needed_envelope:
        times = math.prod(needed) / math.prod(found.request.space)
        return [*said, f"It needs about {display.size(*needed)}, {times:.1f} × the volume."]
    if found.request.is_one_part:
        return [*said, "A larger box does not help. Share the power, or use a larger package."]
    return [*said, "A box of three times the size is not enough. Lower the power."]


def _finned_walls(option: Option) -> list[str]:
    return list(option.model.document["enclosure"].get("walls", {}))


def _fins(option: Option, display: Display) -> str:
    if not (walls := _finned_walls(option)):
        return ""
    table = option.model.document["enclosure"]["walls"][walls[0]]
    fins = table["fins"]
    height, thick, base = (
        display.exact(size, LENGTH)
        for size in (fins["fin_height"], fins["fin_thickness"], table["thickness"])
    )
    where = (
        f"the {walls[0]} wall" if len(walls) == 1 else f"each of the {' and '.join(walls)} walls"
    )
    return (
        f"{fins['fin_count']} fins along the {fins['along']} on {where}, {height} high and {thick} "
        f"thick, on a base of {base}"
    )
