"""A right number must not mislead, and a refusal must name its cause."""

import json

import pytest
import tomli_w

SINK = {
    "length": 50, "width": 50, "fin_count": 8, "fin_height": 15, "fin_thickness": 1,
    "base_thickness": 3,
}  # fmt: skip
BOX = {"length": 160, "width": 120, "depth": 30}
CHIP = {"power": 4, "size": [10, 10], "junction_to_case": 10}


@pytest.fixture
def command(run, tmp_path):
    """Runs a command on a file; gives the status, and all that it prints as one line."""

    def command(content, *flags, name="solve"):
        path = tmp_path / "file.toml"
        text = tomli_w.dumps(content) if isinstance(content, dict) else content
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        status, out, err = run(name, path, *flags)
        return status, " ".join((out + err).split())

    return command


@pytest.fixture
def result(command):
    return lambda model, *flags: json.loads(command(model, "--json", *flags)[1])


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


@pytest.mark.parametrize("others", [{}, {"diode": {"power": 1, "max_temperature": 150}}])
def test_the_first_line_gives_the_hottest_junction(command, result, others):
    model = {"heatsink": SINK, "sources": {"chip": CHIP, **others}}
    chip = result(model)["sources"]["chip"]
    assert chip["junction_temperature_C"] == pytest.approx(chip["sink_temperature_C"] + 40)
    assert f"chip reaches {chip['junction_temperature_C']:.1f} °C" in command(model)[1][:32]


def test_in_the_sun_the_electronics_come_first_and_the_colour_is_told(command, result):
    model = {"environment": {"sun": 1000}, "enclosure": BOX, "sources": {"logger": {"power": 1}}}
    found, (_, said) = result(model), command(model)
    assert said.startswith(f"logger reaches {found['contents_temperature_C']:.1f} °C")
    assert "the finish is black plastic" in said
    assert ("assumed_colour" in codes(found), found["assumed"]["enclosure.absorptance"]) == (
        True,
        0.95,
    )


@pytest.mark.parametrize(
    ("own", "word"),
    [
        ({}, "Uncertain"), ({"on": "air"}, "Uncertain"), ({"on": "front"}, "Holds"),
        ({"interface": 20}, "Holds"), ({"max_temperature": 26}, "Fails"),
    ],
)  # fmt: skip
def test_a_limited_part_with_no_path_of_its_own_does_not_simply_hold(command, own, word):
    sources = {"regulator": {"power": 1.5, "max_temperature": 120} | own}
    _, said = command({"enclosure": BOX, "sources": sources})
    assert said.startswith(f"{word}:")
    assert ("too cool for a single part" in said) == (word != "Holds")


def test_top_is_not_always_the_lid_but_above_is(command, result):
    def flat_box(side):
        fins = {"wall": side, "fin_spacing": 8, "fin_height": 20, "fin_thickness": 1.5}
        box = BOX | {"orientation": "horizontal_up", "material": "6063-T5", "fins": fins}
        return {"enclosure": box, "sources": {"chip": CHIP | {"on": side}}}

    assert result(flat_box("above")) == result(flat_box("front"))
    assert result(flat_box("below")) == result(flat_box("back"))
    assert "side_name" in codes(result(flat_box("top"))) - codes(result(flat_box("above")))
    assert "front (faces up)" in command(flat_box("top"))[1]


def network(power, **path):
    return {"nodes": {"a": {"power": power}}, "paths": {"p": {"from": "a", "to": "ambient"} | path}}


@pytest.mark.parametrize(("power", "warned"), [(6.5, True), (1, False)])
def test_a_temperature_that_no_part_survives_gets_a_warning(result, power, warned):
    found = result(network(power, kind="resistance", resistance=150))
    assert found["peak_temperature_C"] == pytest.approx(25 + 150 * power)
    assert ("very_hot" in codes(found)) == warned


def test_a_sink_below_the_air_has_no_resistance(result):
    model = {"environment": {"surroundings": 0}, "heatsink": SINK, "sources": {"a": {"power": 0.1}}}
    found = result(model)
    assert (found["resistance_K_W"], "no_resistance" in codes(found)) == (None, True)


def test_a_channel_that_cannot_carry_its_heat_is_named(command):
    status, said = command(network(3, kind="channel", length=480, width=26, gap=2))
    assert (status, "paths.p" in said, "gap" in said, "correlation" in said) == (
        2,
        True,
        True,
        False,
    )


@pytest.mark.parametrize(
    ("bad", "setting"), [({"length": 0.05}, "length=50"), ({"orientation": "slanted"}, "tilt=0")]
)
def test_set_replaces_a_bad_value_of_the_file(command, result, bad, setting):
    model = {"heatsink": SINK | bad, "sources": {"chip": CHIP}}
    assert command(model, "--set", "heatsink.width=60")[0] == 2
    assert result(model, "--set", f"heatsink.{setting}")["length_mm"] == 50


def test_a_guessed_encoding_is_told_where_it_can_garble_a_name(result):
    text = tomli_w.dumps(
        {"environment": {"ambient": "30 °C"}, "heatsink": SINK, "sources": {"x": CHIP}}
    )
    assert not codes(result(text.encode("cp1252")))
    assert codes(result(text.replace(".x", '."чип"').encode("cp1251"))) == {"encoding"}


def study(vary, **more):
    return {"model": {"heatsink": SINK, "sources": {"chip": CHIP}}, "vary": vary, **more}


@pytest.mark.parametrize("name", ["sweep", "optimize"])
def test_a_range_with_one_bare_end_gets_a_note(command, name):
    vary = {"environment.ambient": {"min": 32, "max": "104 F"}}
    _, said = command(study(vary, optimize={"minimize": "peak_temperature_C"}), name=name)
    assert "32 has no unit, so it is read in °C" in said


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            study({"heatsink.length": "50..100"}),
            'a range in text. Write { min = "50", max = "100" }',
        ),
        ('model = "..\\models\\lamp.toml"', "backslash"),
        ('model = "..\\tests\\new.toml"', "backslash"),
        (
            study(
                {"heatsink.length": [50, 60]},
                optimize={"minimize": "mass_g", "constraints": ["90 <= peak_temperature_C <= 60"]},
            ),
            "cannot both be met",
        ),
    ],
)
def test_a_study_is_refused_with_the_cause(command, content, cause):
    status, said = command(content, name="optimize")
    assert (status, cause in said) == (2, True)


@pytest.mark.filterwarnings("error::pandas.errors.PerformanceWarning")
def test_many_sources_and_cases_draw_no_warning_from_pandas(command):
    sources = {f"s{n}": {"power": 0.2, "size": [3, 3]} for n in range(12)}
    content = {
        "model": {"heatsink": SINK, "sources": sources},
        "vary": {"heatsink.length": [80, 90]},
        "cases": {"hot": {"environment.ambient": 40}},
    }
    assert "2 designs: 2 feasible" in command(content, name="sweep")[1]


def test_design_asks_for_the_worst_of_two_ambients(run):
    flags = "--power 5 --max-temperature 100 --envelope 50x50x20 --ambient -40/85"
    status, _, err = run("design", *flags.split())
    assert (status, "two values" in err) == (2, True)


def test_a_table_names_marginal_rows_and_a_column_that_needs_its_path(run, repo, tmp_path):
    (tmp_path / "sinks.csv").write_text("Profile,Rating,Rated rise (K)\nA,10,30\nB,20.5,30\n")
    model = repo / "models/bought-sink.toml"
    _, out, _ = run("batch", tmp_path / "sinks.csv", "--model", model, "--out", tmp_path / "out")
    assert "heatsink.rated_rise" in out
    assert "regulator.profile" not in out
    rows = {line.split()[1]: line for line in out.splitlines() if line[:6].strip() in ("2", "3")}
    assert ["marginal" in rows[part] for part in "AB"] == [False, True]
