"""What the page asks about a model. Each job takes the request's object, and runs in a worker."""

import base64
import json
import tomllib
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from finwright import api
from finwright.examples import find_example
from finwright.inputs.document import Place, leaves, refuse_bad_values
from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key, Points, Value
from finwright.inputs.toml_file import SIZE_LIMIT, parse_toml
from finwright.models.model import Model, errors_from, read_leniently
from finwright.models.result import Result
from finwright.reports.exports import exported, model_file
from finwright.reports.pages.advice import explained_page
from finwright.reports.pages.page import Image
from finwright.reports.text import changes
from finwright.reports.text.display import Display
from finwright.reports.trend import trend_of
from finwright.studies.advice import run as advising
from finwright.studies.advice.influences import influences_on
from finwright.studies.advice.trials import Outcome
from finwright.web.answers import answer_of, scene_on_page
from finwright.web.draft import Draft, Entry, entries_of, nested, read_paths
from finwright.web.faults import fault, in_words
from finwright.web.forms import Form, Json, display_of
from finwright.web.spans import span_around, span_between

MOST_STEPS = 1000  # of all profiles together, which take about 20 s


def entries(model: Model) -> list[Entry]:
    return list(entries_of(model.to_dict(), model.schema))


def example(request: Json) -> Json:
    found = find_example(text_of(request, "name"))
    return _opened(tomllib.loads(found.text), found.name, ()) | {"about": found.summary}


def upload(request: Json) -> Json:
    """The browser reads the file, and sends its bytes. Its name is only for messages."""
    name = text_of(request, "name")
    try:
        data = base64.b64decode(text_of(request, "data"), validate=True)
    except ValueError:
        raise InputError(f"{name}: it did not arrive whole. Open it again.") from None
    if len(data) > SIZE_LIMIT:
        raise InputError(
            f"{name}: larger than the limit of {SIZE_LIMIT / 1e6:g} MB. Check the file."
        )
    if name.lower().endswith((".csv", ".xlsx")):
        raise InputError(f"{name}: a table, not a model file. Use finwright batch for tables.")
    raw, notes = parse_toml(data, name)
    return _opened(raw, name, notes)


def solve(request: Json) -> Json:
    """Return the form, and either the answer or the errors."""
    model, draft = _read(request)
    changed = read_paths(request.get("changed", []))
    display = shown_in(request)
    draft = draft.after(changed)
    result = refusal = None
    if not draft.errors:
        try:
            result = _solved(replace(model, document=draft.document))
        except InputError as error:
            refusal = error
    groups = Form(draft, display, result.assumed if result else None, is_model=True).groups()
    errors: list[Json] = [in_words(path, text) for path, text in draft.errors.items()]
    if refusal:
        errors.append(fault(refusal, groups, changed))
    return {
        "groups": groups,
        "dropped": draft.dropped,
        "errors": errors,
        "answer": result and answer_of(result, display),
    }


def scene(request: Json) -> Json:
    return {"scene": scene_on_page(_result(request), shown_in(request))}


def advise(request: Json) -> Json:
    """Give the plan first and then each change, with the model that it makes."""
    result, display = _result(request), shown_in(request)
    advised = advising.advise(result)
    first, *steps = changes.plan_in_words(advised, display)

    def offer(name: str, text: str, outcome: Outcome) -> Json:
        return {
            "name": name,
            "text": text,
            "gives": changes.what_it_gives(outcome, display),
            "status": outcome.verdict,
            "model": entries(result.model.with_values(outcome.values)),
        }

    plan = advised.plan if advised.plan and advised.plan.outcome.holds else None
    offers = [offer("plan", f"The simplest plan: {' '.join(steps)}", plan.outcome)] if plan else []
    offers += [
        offer(each.change.name, changes.what_to_do(each, result, display), each.outcome)
        for each in advised.changes
    ]
    notes = [] if plan else [" ".join([first, *steps])]
    return {"changes": offers, "notes": [*notes, *changes.what_does_not_help(advised, display)]}


def picture(request: Json) -> Json:
    """Draw the report's picture with this number, and say how many there are."""
    from finwright.reports.pictures.designs import design_pictures

    pictures = design_pictures(_result(request), shown_in(request))
    number = request.get("number")
    if type(number) is not int or not 0 <= number < len(pictures):
        return {"count": len(pictures)}
    found = pictures[number]
    return {
        "count": len(pictures),
        "caption": found.caption,
        "image": Image(found.png(), "").address,
    }


def trend(request: Json) -> Json:
    """Plot the result against one key. `low` and `high` are typed ends of its range, or empty."""
    from finwright.reports.pictures.canvas import Picture
    from finwright.reports.pictures.trend import trend_picture

    result, display = _result(request), shown_in(request)
    [parts] = read_paths([request.get("path")])
    place = result.model.locate(".".join(parts))
    key = place.member
    if not isinstance(key, Key) or not (key.quantity or key.options):
        raise InputError(
            f"{place.path} has no values to plot. Choose a number or a choice.", path=place.parts
        )
    own = (result.assumed | result.model.given()).get(place.path)
    values: list[Value] = list(key.options)
    ends: list[float] = []
    if key.quantity and not (key.options and isinstance(own, str)):
        typed_in = display_of(key, display)
        values, ends = _numbers(
            request, place, own if isinstance(own, float | int) else None, typed_in
        )
    found = trend_of(result, place.path, values)
    drawn = Picture("trend", "", partial(trend_picture, found, display))
    return {
        "image": Image(drawn.png(), "").address,
        "sentence": found.in_words(display),
        "ends": ends,
        "offers": [
            {"value": found.values[at], "text": found.value_text(at, display)}
            for at in dict.fromkeys((found.best, *found.edges.values()))
            if at is not None and found.values[at] != own
        ],
    }


def download(request: Json) -> bytes:
    suffix, name = text_of(request, "suffix"), text_of(request, "name")
    if suffix == ".toml":  # a model that cannot be solved can still be saved
        return model_file(_model(request), "Saved from finwright's page.")
    result, display = _result(request), shown_in(request)
    if suffix != ".html":
        content = exported(result, suffix, name)
        return content.encode(errors="replace") if isinstance(content, str) else content
    from finwright.reports.pictures.designs import design_pictures

    images = [Image(each.png(), each.caption) for each in design_pictures(result, display)]
    page = explained_page(result, advising.best_changes(result), influences_on(result), display)
    page = replace(page, title=name)
    return page.document(images, ()).encode(errors="replace")


def shown_in(request: Json) -> Display:
    return Display(us=request.get("units") == "us")


def text_of(request: Json, name: str) -> str:
    if not isinstance(text := request.get(name, ""), str):
        raise InputError(f"{name} = {show(text)}: not text.")
    return text


def _opened(raw: dict[str, Any], name: str, notes: tuple[str, ...]) -> Json:
    schema = read_leniently(raw, name).schema
    with errors_from(name):
        return {"model": list(entries_of(raw, schema)), "about": " ".join(notes)}


def _read(request: Json) -> tuple[Model, Draft]:
    typed = nested(request.get("model"))
    model = read_leniently(typed)
    return model, Draft(model.schema, typed, model.document)


def _model(request: Json) -> Model:
    model, _ = _read(request)
    refuse_bad_values(model.document)
    return model


def _result(request: Json) -> Result:
    return _solved(_model(request))


def _solved(model: Model) -> Result:
    steps = sum(
        len(v.rows)
        for p, v in leaves(model.document)
        if isinstance(v, Points) and p[-1] == "profile"
    )
    if steps > MOST_STEPS:
        raise InputError(
            f"The profiles have {steps:,} steps, and the page solves up to {MOST_STEPS:,}. "
            "Average neighbouring ones, or use finwright solve."
        )
    return _solved_once(json.dumps(model.to_dict()))


@lru_cache(maxsize=4)
def _solved_once(text: str) -> Result:
    """Each picture is asked for by itself, and a warm-up can take seconds to solve."""
    return api.solve(json.loads(text))


def _numbers(
    request: Json, place: Place, own: float | None, display: Display
) -> tuple[list[Value], list[float]]:
    """Return the values to plot in the key's own unit, and their ends in the shown unit."""
    key = place.member
    assert isinstance(key, Key)
    assert key.quantity
    span, unit = span_around(key, own, display), display.unit(key.quantity)
    if any(typed := [text_of(request, end) for end in ("low", "high")]):
        number = Place(place.parts, replace(key, options=(), other_quantity=None))
        ends = (
            display.convert(number.read(t), key.quantity) if t else e
            for t, e in zip(typed, span, strict=False)
        )
        span = span_between(key, *sorted(ends))
    values = [place.read(f"{value:.10g} {unit}") for value in span.values()]
    return values, [float(f"{end:.6g}") for end in span[:2]]
