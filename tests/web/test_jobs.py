"""What the page asks for, without a browser or a server."""

import base64
import json
import tomllib
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import finwright
from finwright import examples
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Table
from finwright.inputs.series import without_files
from finwright.models.result import product_of
from finwright.studies.design.request import FLAGS
from finwright.web import model_jobs, question_jobs
from finwright.web.faults import fault

MODELS = {e.name: e.text for e in (*examples.starters(), *examples.worked()) if e.name != "study"}


def call(job, **request):
    """Through JSON in both directions, as the server does."""
    with without_files():
        found = job(json.loads(json.dumps(request)))
    return found if isinstance(found, bytes) else json.loads(json.dumps(found, allow_nan=False))


def example(name, **changes):
    entries = {".".join(path): v for path, v in call(model_jobs.example, name=name)["model"]}
    return [[path.split("."), value] for path, value in (entries | changes).items()]


def inputs(groups):
    for group in groups:
        yield from (each for field in group["fields"] for each in field["inputs"])
        yield from inputs(group["groups"])


def declared(table, document, parts=()):
    members = (
        dict.fromkeys(document, table.entry) if table.named else {m.name: m for m in table.members}
    )
    for name, member in members.items():
        if isinstance(member, Table):
            yield from declared(member, document.get(name, {}), (*parts, name))
        else:
            yield [*parts, name]


@pytest.mark.parametrize("name", MODELS)
def test_an_example_has_every_key_and_the_librarys_result(name):
    entries, result = example(name), finwright.solve(tomllib.loads(MODELS[name]))
    reply = call(model_jobs.solve, model=entries)
    assert reply["errors"] == []
    keys = declared(result.model.schema, result.model.document)
    assert sorted(each["path"] for each in inputs(reply["groups"])) == sorted(keys)
    saved = call(model_jobs.download, model=entries, suffix=".toml")
    assert finwright.solve(tomllib.loads(saved.decode())).to_dict() == result.to_dict()
    for source, own in result.to_dict().get("sources", {}).items():
        assert f"{own['junction_temperature_C']:.1f} °C" in str(reply["answer"]), source
    assert reply["answer"]["sketch"]["shapes"]
    scene = call(model_jobs.scene, model=entries)["scene"]
    assert (scene is not None) == bool(product_of(result.model).solids())


@pytest.mark.parametrize("name", ["amplifier", "outdoor-box", "fan-cooled", "display-panel"])
def test_what_the_us_form_shows_can_be_typed_again(name):
    reply = call(model_jobs.solve, model=example(name), units="us")
    retyped = {
        ".".join(each["path"]): f"{each['text']} {each['unit']}"
        for each in inputs(reply["groups"])
        if each.get("unit") and each["text"][-1:].isdigit()
    }
    assert any(text.endswith(" in") for text in retyped.values())
    saved = call(model_jobs.download, model=example(name, **retyped), suffix=".toml")
    again, own = (finwright.solve(tomllib.loads(t)) for t in (saved.decode(), MODELS[name]))
    assert again.peak_temperature_C == pytest.approx(own.peak_temperature_C, abs=0.1)


def test_a_sketch_has_the_dimensions_of_its_model():
    for name, sizes in (("amplifier", [250, 120, 43]), ("computer-in-plastic", [95, 66, 32])):
        sketch = call(model_jobs.solve, model=example(name))["answer"]["sketch"]
        assert {text for *_, text in sketch["dimensions"]} == {f"{size} mm" for size in sizes}
        (left, _), (right, _), _ = sketch["dimensions"][0]
        assert right - left == sizes[0]


def test_a_changed_key_replaces_its_rival_and_says_so():
    model = example("bought-sink", **{"sources.regulator.size": ["9 mm", "9 mm"]})
    reply = call(model_jobs.solve, model=model, changed=[["sources", "regulator", "package"]])
    assert (reply["dropped"], reply["errors"]) == ([["sources", "regulator", "size"]], [])


def test_an_error_of_the_whole_model_goes_to_the_field_that_caused_it():
    path = ["heatsink", "fin_count"]
    reply = call(
        model_jobs.solve, model=example("amplifier", **{".".join(path): "200"}), changed=[path]
    )
    assert (reply["answer"], [error["path"] for error in reply["errors"]]) == (None, [path])


def test_a_long_profile_is_refused_before_it_is_solved():
    steps = "".join(f"{second}, {second % 7}\n" for second in range(1001))
    reply = call(model_jobs.solve, model=example("burst", **{"sources.brake.profile": steps}))
    assert "1,001 steps" in reply["errors"][0]["message"]


def test_the_offered_value_of_a_plot_holds_with_its_error_in_reserve():
    found = call(
        model_jobs.trend,
        model=example("bought-sink"),
        path=["heatsink", "rating"],
        low="10",
        high="40",
    )
    best, most = (offer["value"] for offer in found["offers"])
    assert (best, found["ends"]) == (10, [10, 40])
    for rating, holds in ((most, True), (most + 1, False)):
        model = tomllib.loads(MODELS["bought-sink"]) | {"heatsink": {"rating": rating}}
        result = finwright.solve(model)
        assert (result.sources.regulator.margin_K >= result.uncertainty_K) == holds


def test_the_question_has_every_flag_and_names_fields_in_its_errors():
    question = [entry for entry in question_jobs.EXAMPLE if entry[0] != ("envelope", "width")]
    reply = call(question_jobs.question, question=question)
    of_a_box = call(question_jobs.question, question=question_jobs.BOX_EXAMPLE)
    paths = {tuple(each["path"]) for each in inputs(reply["groups"] + of_a_box["groups"])}
    assert paths == set(map(tuple, declared(FLAGS, {})))
    [error] = reply["errors"]
    assert error["path"] == ["envelope"]
    assert "“Envelope” has no width" in error["message"]


def test_a_part_that_needs_no_sink_is_shown_alone():
    question = [[["power"], "500 mW"], [["max_temperature"], 125], [["package"], "TO-220"]]
    found = call(question_jobs.design, question=question)
    assert "No heat sink" in found["lead"]
    assert [way["label"] for way in found["ways"] if way["shown"]] == ["The bare part"]


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.csv", b"length\n5", "Use finwright batch"),
        ("a.toml", b"#" * 1_000_001, "larger than the limit"),
        ("a.toml", b"[heatsink", "a.toml"),
        ("a.toml", examples.find_example("study").text.encode(), "a study"),
    ],
    ids=["table", "large", "broken", "study"],
)
def test_a_file_that_is_no_model_is_refused_by_name(name, data, message):
    with pytest.raises(InputError, match=message):
        call(model_jobs.upload, name=name, data=base64.b64encode(data).decode())


ANY = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=6),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=5,
)


@settings(max_examples=200)
@given(st.data())
def test_any_value_in_any_place_gives_an_answer_or_a_message(data):
    model = example(data.draw(st.sampled_from(["bought-sink", "regulator", "card-cage"])))
    path, _ = data.draw(st.sampled_from(model))
    model.append([path[: data.draw(st.integers(1, len(path)))], data.draw(ANY)])
    request = {"model": model, "changed": [path]}
    request |= data.draw(st.dictionaries(st.sampled_from([*request, "units"]), ANY, max_size=1))
    with suppress(InputError):
        reply = call(model_jobs.solve, **request)
        assert bool(reply["answer"]) != bool(reply["errors"])


FIELDS = [("fan", "size"), ("heatsink", "length"), ("heatsink", "width"), ("heatsink", "pin_count")]


@pytest.mark.parametrize(
    ("path", "changed", "field"),
    [
        (("heatsink", "length"), [("fan", "size")], ("heatsink", "length")),
        (("heatsink", "pin_count", "width"), [], ("heatsink", "pin_count")),
        (("heatsink",), [("heatsink", "width"), ("fan", "size")], ("heatsink", "width")),
        (("heatsink",), [("fan", "size")], ("fan", "size")),
        ((), [("fan", "size"), ("heatsink", "pin_count", "length")], ("heatsink", "pin_count")),
        ((), [], None),
    ],
)
def test_an_error_is_placed_by_its_path_and_not_by_its_words(path, changed, field):
    groups = [{"fields": [{"path": each} for each in FIELDS], "groups": []}]
    error = InputError("heatsink.width is named here.", path=path)
    assert fault(error, groups, changed)["path"] == field
