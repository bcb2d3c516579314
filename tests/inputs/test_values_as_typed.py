"""Values and names as people type them: read as they mean them, or refused with the cause."""

from decimal import Decimal

import numpy as np
import pint
import pytest

import finwright

AMBIENT, LENGTH, POWER = "environment.ambient", "heatsink.length", "sources.led.power"


@pytest.fixture(scope="module")
def lamp(repo):
    return finwright.load_model(repo / "models/led-lamp.toml")


@pytest.mark.parametrize(
    ("path", "typed", "value"),
    [
        (LENGTH, "3 1/2 in", 88.9),
        (LENGTH, "5/4 in", 31.75),
        ("heatsink.fin_thickness", "3/32 in", 2.38125),
        (POWER, "1/4 W", 0.25),
        (POWER, "1 3/8", 1.375),
        (AMBIENT, "25½", 25.5),
        (AMBIENT, "35°", 35),
        (LENGTH, "1' 6\"", 457.2),
        (LENGTH, "1 ft 6 1/2 in", 469.9),
        (LENGTH, "1'000", 1000),
        (LENGTH, "4 HP", 20.32),
        (LENGTH, "3U", 133.35),
        (LENGTH, "８０．５ ｍｍ", 80.5),
        (POWER, "500 µW", 5e-4),
        (POWER, "0.01 MW", 1e4),
        ("environment.sun", "80 mW/cm²", 800),
        ("environment.pressure", "0.1 MPa", 1e5),
        ("environment.pressure", "29.92 inHg", 101320.8),
        ("environment.pressure", "101,325 Pa", 101325),
        ("environment.altitude", "10,000 ft", 3048),
        ("environment.altitude", "1,5 km", 1500),
        ("heatsink.fin_count", 9.000000000000002, 9),
        ("heatsink.fin_count", "9 pcs", 9),
        (LENGTH, Decimal("90.5"), 90.5),
        (LENGTH, pint.Quantity(4, "inch"), 101.6),
        (AMBIENT, pint.Quantity(95, "degF"), 35),
        ("heatsink.conductivity", pint.Quantity(2, "W/(cm*K)"), 200),
        ("sources.led.junction_to_case", pint.Quantity(9, "delta_degF/W"), 5),
    ],
)
def test_it_is_read_as_meant(lamp, path, typed, value):
    assert lamp.with_values({path: typed}).given()[path] == pytest.approx(value, rel=1e-6)


def test_a_name_may_be_in_full_width_letters(lamp):
    assert (
        lamp.with_values({"heatsink.material": "ｃｏｐｐｅｒ"}).given()["heatsink.material"]
        == "copper"
    )


def test_a_pair_may_be_an_array_with_a_unit(lamp):
    pair = pint.Quantity(np.array([1, 0.5]), "inch")
    assert lamp.with_values({"sources.led.size": pair}).to_dict()["sources"]["led"]["size"] == [
        25.4,
        12.7,
    ]


@pytest.mark.parametrize(
    ("path", "typed", "cause"),
    [
        (AMBIENT, "-40/85", "two values.*worst"),
        (AMBIENT, "-40/+85 °C", "two values"),
        (AMBIENT, "1/2", "two values"),
        (POWER, "10/20", "two values"),
        (POWER, "3/5 W", "two values"),
        (POWER, "10 W / 20 W", "two values"),
        ("heatsink.fin_count", "16/8", "two values"),
        ("environment.altitude", "0/3000", "two values"),
        (AMBIENT, "25-30 C", "a range"),
        (AMBIENT, "-40 to 85", "a range"),
        (AMBIENT, "25…30", "a range"),
        (LENGTH, "1,500 mm", "ambiguous"),
        ("environment.sun", "1 MW/m²", "out of range"),
        ("sources.led.interface", "2.4 W/mK", "a conductivity.*thickness"),
        (POWER, "4 HP", "not a unit of a power"),
        ("heatsink.fin_count", 9.01, "whole"),
    ],
)
def test_it_is_refused_with_the_cause(lamp, path, typed, cause):
    with pytest.raises(finwright.InputError, match=cause):
        lamp.with_values({path: typed})


@pytest.mark.parametrize(
    "change",
    [
        {"sources.led.min_temperature": 0},
        {"sources.led.package": "SOT-89"},
        {"sources.led.package": "TO-39"},
        {"sources.led.package": "D3PAK"},
        {"heatsink.material": "6082-T6"},
        {"heatsink.finish": "purple paint"},
        {"heatsink.weight": 90},
        {"heatsink.fin_pitch": 9},
    ],
)
def test_a_hint_never_leads_to_another_quantity_or_part(lamp, change):
    with pytest.raises(finwright.InputError, match="Use one of"):
        lamp.with_values(change)


@pytest.mark.parametrize(
    ("finish", "absorptance"), [("grey paint", 0.75), ("Green paint", 0.85), ("powder coat", 0.95)]
)
def test_a_colour_is_accepted_and_its_absorptance_is_stated(lamp, finish, absorptance):
    result = finwright.solve(lamp.with_values({"heatsink.finish": finish}))
    assert result.assumed["heatsink.absorptance"] == absorptance


@pytest.mark.parametrize("material", ["plastic", "PLA", "PETG"])
def test_a_plastic_is_accepted_and_its_conductivity_is_stated(repo, material):
    box = finwright.load_model(repo / "models/vented-box.toml")
    result = finwright.solve(box.with_values({"enclosure.material": material}))
    assert 0.1 < result.assumed["enclosure.conductivity"] < 0.25


def test_height_includes_the_base(lamp):
    result = finwright.solve(lamp.with_values({"heatsink.height": 34}))
    assert (result.fin_height_mm, result.assumed["heatsink.fin_height"]) == (30, 30)
    with pytest.raises(finwright.InputError, match="includes the base"):
        finwright.solve(lamp.with_values({"heatsink.height": 3}))


def test_pitch_includes_the_board(repo):
    cage = finwright.load_model(repo / "models/card-cage.toml")
    result = finwright.solve(cage.with_values({"boards.pitch": "4 HP"}))
    assert (result.spacing_mm, result.assumed["boards.spacing"]) == (14.02, 14.02)
