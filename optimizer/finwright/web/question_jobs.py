"""What the page asks about a question for `design`. Each job runs in a worker."""

import re
from dataclasses import replace
from typing import Any

from finwright.inputs.document import Document, check, refuse_bad_values
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Table
from finwright.models.result import Result
from finwright.reports.text import advice
from finwright.reports.text.display import Display
from finwright.reports.text.simplest import simplest
from finwright.reports.text.summary import has_fins
from finwright.reports.text.verdict import verdict_on
from finwright.studies.design import recommendation
from finwright.studies.design.recommendation import Recommendation
from finwright.studies.design.request import FLAGS, Request, read_request
from finwright.web.answers import answer_of
from finwright.web.draft import Draft, entries_of, nested, read_paths
from finwright.web.faults import fault
from finwright.web.forms import Form, Json, label_of
from finwright.web.model_jobs import entries, shown_in

_EXAMPLE = {
    "power": 20, "max_temperature": 110, "ambient": 35, "package": "TO-247",
    "junction_to_case": 0.7, "interface": "grease", "envelope": [120, 100, 40], "margin": "auto",
}  # fmt: skip
EXAMPLE = list(entries_of(_EXAMPLE, FLAGS))
_FLAG = re.compile(r"(?<![\w-])--([a-z]+(?:-[a-z]+)*)")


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

    groups = Form(draft, shown_in(request), {}, is_model=False).groups()
    errors: list[Json] = [{"path": path, "message": text} for path, text in draft.errors.items()]
    if not errors:
        try:
            _request(draft.document)
        except InputError as error:
            errors.append(fault(error, groups, ()) | {"message": _for_the_page(str(error))})
    return {"groups": groups, "dropped": draft.dropped, "errors": errors}


def design(request: Json) -> Json:
    """`ways` are the models that the answer names, the simplest first."""
    draft, display = _read(request), shown_in(request)
    refuse_bad_values(draft.document)
    found = recommendation.design(_request(draft.document))
    ways = _ways(found)
    first, headline = simplest(found, display), advice.headline(found, display)
    simpler = found.simpler
    # The figures are those of the way that the first sentence names.
    simple = simpler.bare if simpler.needs_sink is False else simpler.copper
    shown = simple or simpler.plate or found.bare_plate or found.result
    is_sink = shown is not None and shown is found.result
    return {
        "status": verdict_on(shown, display).status
        if shown and found.feasible
        else "no limit"
        if first
        else "fails",
        "lead": _for_the_page(first or headline.removesuffix(":")),
        "title": _title(found, headline, display) if is_sink else next(iter(ways), ""),
        "rows": advice.drawing_rows(found, display) if is_sink else [],
        "notes": []
        if simpler.needs_sink is False
        else list(map(_for_the_page, advice.notes(found, display))),
        "ways": [
            {"label": label, "model": entries(way.model), "shown": way is shown}
            for label, way in ways.items()
        ],
        "answer": shown and answer_of(shown, display),
    }


def _title(found: Recommendation, headline: str, display: Display) -> str:
    if found.feasible:
        return headline.removesuffix(":")
    coolest = "This is the coolest sink that fits."
    return f"{headline} {coolest}" if simplest(found, display) else coolest


def _ways(found: Recommendation) -> dict[str, Result]:
    simpler, made = found.simpler, found.result if found.request.space else None
    if simpler.bare and simpler.needs_sink is False:
        return {"The bare part": simpler.bare} | ({"The sink to make": made} if made else {})
    ways = {
        "The board": simpler.copper,
        "The plate": simpler.plate or found.bare_plate,
        "The sink to buy": simpler.bought
        if simpler.kept == 1 and not found.request.has_fan
        else None,
        "The sink to make" if made and has_fins(made) else "The plate to make": made,
        "The sink with a fan": found.with_fan,
    }
    return {label: result for label, result in ways.items() if result}


def _read(request: Json) -> Draft:
    typed = nested(request.get("question"))
    return Draft(FLAGS, typed, check(typed, FLAGS))


def _without(draft: Draft, names: set[str]) -> Draft:
    kept = {name: value for name, value in draft.document.items() if name not in names}
    dropped = tuple((name,) for name in draft.document if name in names)
    return replace(draft, document=kept, dropped=dropped)


def _request(document: Document) -> Request:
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
    return read_request(flags)


def _for_the_page(text: str) -> str:
    """With the label of a field in the place of its flag."""
    return _FLAG.sub(lambda flag: f"“{label_of(flag[1].replace('-', '_'))}”", text)
