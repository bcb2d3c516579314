"""What the page asks about a question for `design`. Each job runs in a worker."""

from dataclasses import replace
from typing import Any

from finwright.inputs.document import Document, check, refuse_bad_values
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Table, Value
from finwright.inputs.units import MASS, RESISTANCE, TEMPERATURE
from finwright.models.core.change import rounded_down
from finwright.models.result import Result
from finwright.models.sinks.processes import PROCESSES
from finwright.reports.sink_design import ways_of
from finwright.reports.text import advice, box_design
from finwright.reports.text.display import Display
from finwright.reports.text.simplest import simplest
from finwright.reports.text.verdict import NO_LIMIT, verdict_on
from finwright.studies.design import recommendation
from finwright.studies.design.box.options import BoxRecommendation, design_box
from finwright.studies.design.box.request import BoxRequest, read_box_request
from finwright.studies.design.fins import usual_shape
from finwright.studies.design.recommendation import Recommendation
from finwright.studies.design.request import FLAGS, SOURCE, Request, read_request
from finwright.web.answers import answer_of, scene_on_page
from finwright.web.draft import Draft, Entry, entries_of, nested, read_paths
from finwright.web.faults import fault, in_words, without_flags
from finwright.web.forms import Form, Json, label_of
from finwright.web.model_jobs import entries, shown_in

_EXAMPLE = {
    "power": 20, "max_temperature": 110, "ambient": 35, "package": "TO-247",
    "junction_to_case": 0.7, "interface": "grease", "envelope": [120, 100, 40], "margin": "auto",
}  # fmt: skip
EXAMPLE = list(entries_of(_EXAMPLE, FLAGS))
_OF_A_BOX = {"power": 6, "max_temperature": 85, "box": [120, 80, 40], "mounting": "feet"}
# Its first entry keeps it a question about a box while the three sides are empty.
BOX_EXAMPLE: list[Entry] = [(("box",), {}), *entries_of(_OF_A_BOX, FLAGS)]


def question(request: Json) -> Json:
    """Return the form and its errors, which are known long before the answer."""
    draft = _read(request)
    changed = {path[0] for path in read_paths(request.get("changed", []))}
    if "package" in changed and "package" in draft.document:
        replaced = {"source_size"}
        # The example's resistance would be far too low for another package.
        if draft.typed.get("junction_to_case") == _EXAMPLE["junction_to_case"]:
            replaced.add("junction_to_case")
        draft = _without(draft, replaced)
    elif "source_size" in changed and "source_size" in draft.document:
        draft = _without(draft, {"package"})

    groups = Form(draft, shown_in(request), _defaults(draft.document), is_model=False).groups()
    errors: list[Json] = [in_words(path, text) for path, text in draft.errors.items()]
    if not errors:
        try:
            _request(draft.document)
        except InputError as error:
            errors.append(fault(error, groups, ()))
    return {"groups": groups, "dropped": draft.dropped, "errors": errors}


def design(request: Json) -> Json:
    """`ways` are the models that the answer names, the simplest first."""
    draft, display = _read(request), shown_in(request)
    refuse_bad_values(draft.document)
    asked = _request(draft.document)
    if isinstance(asked, BoxRequest):
        return _box(design_box(asked), display)
    found = recommendation.design(asked)
    ways = ways_of(found)
    first, headline = simplest(found, display), advice.headline(found, display)
    simpler = found.simpler
    # A plate that fills the envelope is heavier than the sink to make, so it does not lead.
    simple = simpler.bare if simpler.needs_sink is False else simpler.copper
    shown = simple or simpler.plate or found.result
    is_sink = shown is not None and shown is found.result
    return {
        "status": verdict_on(shown, display).status
        if shown and found.feasible
        else "no limit"
        if first
        else "fails",
        "lead": without_flags(_lead(found, first, headline, display)),
        "title": _title(found, headline, display)
        if is_sink
        else f"The {next(iter(ways))}"
        if ways
        else "",
        "rows": advice.drawing_rows(found, display) if is_sink else [],
        "notes": []
        if simpler.needs_sink is False
        else list(map(without_flags, advice.notes(found, display))),
        "ways": [_way(name, way, shown, display) for name, way in ways.items()],
        "answer": shown and answer_of(shown, display),
        "scene": shown and scene_on_page(shown, display),
    }


def _lead(found: Recommendation, first: str, headline: str, display: Display) -> str:
    made, plate = found.result, found.bare_plate
    if not (made and plate and first.startswith("A bare plate")):
        return first or headline.removesuffix(":")
    light, heavy = (display.value(each.mass_g, MASS) for each in (made, plate))
    return f"A finned sink of {light} is enough, and so is a bare plate of {heavy}."


def _title(found: Recommendation, headline: str, display: Display) -> str:
    if found.feasible:
        return headline.removesuffix(":")
    coolest = "This is the coolest sink that fits."
    return f"{headline} {coolest}" if simplest(found, display) else coolest


def _way(name: str, result: Result, shown: Result | None, display: Display) -> Json:
    junction = display.value(result.sources[SOURCE].junction_temperature_C, TEMPERATURE)
    mass, rating = getattr(result, "mass_g", None), result.model.given().get("heatsink.rating")
    detail = display.value(rounded_down(float(rating), 3), RESISTANCE) if rating else ""
    if hasattr(result, "height_mm"):
        detail = display.size(result.length_mm, result.width_mm, result.height_mm)
    return {
        "label": f"The {name}",
        "model": entries(result.model),
        "shown": result is shown,
        "status": result.verdict or NO_LIMIT,
        "gives": ", ".join(filter(None, [junction, result.verdict])),
        "mass": mass and display.value(mass, MASS),
        "detail": detail,
    }


def _box(found: BoxRecommendation, display: Display) -> Json:
    _, *rows = box_design.option_rows(found, display)
    ways = [
        {
            "label": f"{option.name.capitalize()} box"
            if option.name != "fan"
            else "Box with a fan",
            "model": entries(option.model),
            "shown": option is found.answer,
            "status": option.outcome.verdict,
            "gives": gives,
            "mass": mass,
            "detail": detail,
        }
        for option, (_, gives, mass, detail) in zip(found.options, rows, strict=True)
    ]
    notes = [*box_design.how_to_make(found.answer, display), *box_design.notes(found, display)]
    return {
        "status": found.result.verdict if found.feasible else "fails",
        "lead": box_design.headline(found, display),
        "title": ways[found.options.index(found.answer)]["label"],
        "rows": [],
        "notes": list(map(without_flags, notes)),
        "ways": ways,
        "answer": answer_of(found.result, display),
        "scene": scene_on_page(found.result, display),
    }


def _defaults(document: Document) -> dict[str, Value]:
    """Give the defaults that depend on other answers, and so are not declared."""
    is_pin = document.get("shape") == "pin"
    process = document.get("process", "forged" if is_pin else "extrusion")
    defaults: dict[str, Value] = {"process": process, "shape": usual_shape(document.get("process"))}
    if process in PROCESSES:
        defaults["material"] = PROCESSES[process].materials[0]
    if "box" in document:
        lies_flat = document.get("mounting") in ("feet", "floor")
        defaults |= {"margin": "auto", "orientation": "horizontal_up" if lies_flat else "vertical"}
        defaults |= {"finish": "white paint"} if document.get("sun") else {}
    return defaults


def _read(request: Json) -> Draft:
    typed = nested(request.get("question"))
    return Draft(FLAGS, typed, check(typed, FLAGS))


def _without(draft: Draft, names: set[str]) -> Draft:
    kept = {name: value for name, value in draft.document.items() if name not in names}
    dropped = tuple((name,) for name in draft.document if name in names)
    return replace(draft, document=kept, dropped=dropped)


def _request(document: Document) -> Request | BoxRequest:
    flags: dict[str, Any] = dict(document)
    for member in FLAGS.members:
        if isinstance(member, Table) and (sides := document.get(member.name)) is not None:
            if missing := [key.name for key in member.members if key.name not in sides]:
                flag, lacks = member.name.replace("_", "-"), " or ".join(map(label_of, missing))
                raise InputError(
                    f"--{flag} has no {lacks.lower()}. Fill in all of it, or none.",
                    path=(member.name,),
                )
            flags[member.name] = [sides[key.name] for key in member.members]
    return read_box_request(flags) if "box" in flags else read_request(flags)
