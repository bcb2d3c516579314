"""Times, copper, packages and colours as data sheets write them, and remedies that exist."""

import pytest

import finwright
from finwright.inputs import units

BOARD = {
    "pcb": {"length": 50, "width": 50},
    "sources": {
        "u": {"power": 1, "package": "SOT-223", "junction_to_case": 15, "position": [0, 0]}
    },
}


def changed(path, value):
    return finwright.load_model(BOARD).with_values({path: value})


def refusal(path, value):
    with pytest.raises(finwright.InputError) as error:
        changed(path, value)
    return str(error.value)


@pytest.mark.parametrize(
    ("typed", "quantity", "number"),
    [
        ("1 day", units.TIME, 86400),
        ("2 weeks", units.TIME, 1209600),
        ("0:01:30", units.TIME, 90),
        ("1:30 h", units.TIME, 5400),
        ("1:30 min", units.TIME, 90),
        ("1h30min", units.TIME, 5400),
        ("2m 5s", units.TIME, 125),
        ("1e3 s", units.TIME, 1000),
        ("1/3 oz", units.FOIL, 0.035 / 3),
        ("20 mK/W", units.RESISTANCE, 0.02),
        ("20 K/kW", units.RESISTANCE, 0.02),
        *[(f"2 {u}", units.PRESSURE, 498.178) for u in ("in. H2O", "in. w.g.", "inches of water")],
        ("2 mm H₂O", units.PRESSURE, 19.6133),
    ],
)
def test_a_value_is_read(typed, quantity, number):
    assert units.read_quantity(typed, quantity) == pytest.approx(number)


def test_a_time_in_two_parts_is_ambiguous():
    assert 'ambiguous. Write "1 h 30 min" or "1 min 30 s"' in refusal("time.duration", "1:30")


@pytest.mark.parametrize("number", [0.5, 0.33, 0.25])
def test_copper_that_is_ordinary_in_ounces_draws_a_question(number):
    warnings = finwright.solve(changed("pcb.copper_thickness", number)).warnings
    assert any(f'did you mean ounces, "{number} oz"?' in each.message for each in warnings)


@pytest.mark.parametrize("typed", ["0.5 oz", "6 oz", 0.07])
def test_ordinary_copper_draws_none(typed):
    warnings = finwright.solve(changed("pcb.copper_thickness", typed)).warnings
    assert "unusual_value" not in [each.code for each in warnings]


@pytest.mark.parametrize(("number", "meant"), [(1, '"1 oz"'), (2, '"2 oz"'), (35, '"35 µm"')])
def test_copper_that_is_refused_names_its_usual_units(number, meant):
    message = refusal("pcb.copper_thickness", number)
    assert meant in message
    assert "1 oz is 35 µm" in message


@pytest.mark.parametrize(
    ("typed", "package"),
    [
        ("TO-220-3", "TO-220"),
        ("TO-247AC", "TO-247"),
        ("TO-247-4L", "TO-247"),
        ("TO-252AA", "DPAK"),
        ("SOT-223-4", "SOT-223"),
        ("TO-263-7", "D2PAK"),
        ("D²PAK", "D2PAK"),
        ("SOT-23-3", "SOT-23"),
    ],
)
def test_a_variant_of_a_package_is_that_package(typed, package):
    assert changed("sources.u.package", typed).to_dict()["sources"]["u"]["package"] == package


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("SOIC-8", "no exposed pad"),
        ("TO-220F", "plastic over its tab"),
        ("TO-220FP", "plastic over its tab"),
        ("TO-3P", "Give TO-247"),
        ("QFN-48", "size of its pad"),
        ("IPAK", "size of its contact"),
    ],
)
def test_a_package_that_cools_differently_is_no_slip(typed, words):
    message = refusal("sources.u.package", typed)
    assert words in message
    assert "Did you mean" not in message


def test_a_slip_in_a_package_is_mended():
    assert "Did you mean TO-220?" in refusal("sources.u.package", "T0-220")


def test_a_count_of_sources_is_not_sent_to_the_vias():
    message = refusal("sources.u.count", 2)
    assert "a table of its own" in message
    assert "vias" not in message
    assert "add [sources.x]" in refusal("sources.x.power", 2)


@pytest.mark.parametrize(
    ("key", "name", "words"),
    [("material", "granite", "its conductivity"), ("finish", "chrome", "its emissivity")],
)
def test_a_name_that_is_not_listed_has_a_way_out(repo, key, name, words):
    with pytest.raises(finwright.InputError, match=words):
        finwright.load_model(repo / "models/led-lamp.toml").with_values({f"heatsink.{key}": name})


@pytest.mark.parametrize("colour", ["black", "white", "light grey", "beige", "gray", "dark grey"])
def test_a_colour_absorbs_alike_as_paint_and_as_plastic(repo, colour):
    box = finwright.load_model(repo / "models/outdoor-box.toml")
    paint, plastic, powder = (
        finwright.solve(box.with_values({"enclosure.finish": f"{colour} {surface}"})).solar_W
        for surface in ("paint", "plastic", "powder coat")
    )
    assert paint == plastic == powder > 0
