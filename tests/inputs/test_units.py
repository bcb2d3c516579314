"""Expected values are the units' definitions."""

import pytest

from finwright import InputError
from finwright.inputs import units as u
from finwright.inputs.numbers import split_number


@pytest.mark.parametrize(
    ("quantity", "expected", "spellings"),
    [
        (u.LENGTH, 101.6, ["4in", "4 inches", '4"', "4 IN", "10.16 cm", "0.1016m", "4000 mil"]),
        (u.LENGTH, 1.5, ["1,5 mm", "1.5", 1.5, " 1.5\u00a0MM ", "1500 µm", "1 500 um", "15e-1"]),
        (u.LENGTH, 38.1, ["1 1/2 in", "1-1/2in", "1½ in", "3/2 inch"]),
        (
            u.TEMPERATURE,
            35,
            ["95F", "95 °F", "35 °C", "35C", "35℃", "35 ºC", "35 deg C", "308.15 K"],
        ),
        (u.TEMPERATURE, -20, ["-20", "−20 °C", "-4 degF", "-20 degrees Celsius"]),
        (u.RISE, 5, ["5K", "5 °C", "9 F"]),
        (
            u.RESISTANCE,
            0.5,
            ["0.5 C/W", "0,5 °C/W", ".5 K/W", "0.9 F/W", "0.5 ° C / W", "0.5 K W-1"],
        ),
        (u.CONDUCTIVITY, 200, ["200 W/mK", "200 W/m K", "200 W/(m·K)", "200 W/m-K", "200 W/m/K"]),
        (u.CONDUCTIVITY, 200, ["200 W/m°C", "2 W/cm.K", "200 W m⁻¹ K⁻¹", "200 w/(m*k)"]),
        (u.ALTITUDE, 1524, ["5000 ft", "5000'", "1.524 km", "1,524.0 m", "1.524,0 m"]),
        (u.POWER, 0.5, ["500 mW", "0.5 watts", "0.0005 kW", "1.706071 Btu/h"]),
        (u.AREA, 645.16, ["1 in2", "1 in²", "1 sq in", "6.4516 cm^2"]),
        (u.AREA_RESISTANCE, 6.4516, ["1 °C-in²/W", "645.16 K mm2/W", "6.4516 K·cm²/W"]),
        (u.SPEED, 1.016, ["200 LFM", "200 ft/min", "3.6576 km/h"]),
        (u.SPEED, 4.4704, ["10 mph"]),
        (u.PRESSURE, 101325, ["1 atm", "1013.25 hPa", "101.325 kPa", "14.695949 psi"]),
        (u.DENSITY, 2700, ["2.7 g/cm3", "2700 kg/m³", "2.7 g/cc"]),
        (u.ANGLE, 30, ["30°", "30 deg", "0.5235988 rad"]),
        (u.NUMBER, 0.85, ["85 %", "0,85"]),
    ],
)
def test_values_as_engineers_type_them(quantity, expected, spellings):
    for typed in spellings:
        assert u.read_quantity(typed, quantity) == pytest.approx(expected, rel=1e-6), typed


@pytest.mark.parametrize(
    ("typed", "quantity", "says"),
    [
        ("5 W", u.LENGTH, "not a unit of a length"),
        ("5 mm2", u.LENGTH, "not a unit of a length"),
        ("5 W/K", u.RESISTANCE, "not a unit"),
        ("5 mm", u.TEMPERATURE, "not a unit"),
        ("10-20", u.LENGTH, "a range"),
        ("1,234 mm", u.LENGTH, "ambiguous"),
        ("1.2.3", u.LENGTH, "not a number"),
        ("nan", u.LENGTH, "not a number"),
        (float("nan"), u.LENGTH, "finite"),
        ("1e999", u.LENGTH, "finite"),
        (10**400, u.LENGTH, "finite"),
        (True, u.LENGTH, "not a length"),
    ],
)
def test_what_cannot_be_read_is_refused(typed, quantity, says):
    with pytest.raises(InputError, match=says):
        u.read_quantity(typed, quantity)


def test_a_known_decimal_mark_settles_thousands():
    assert split_number("1,234", ",")[0] == 1.234
    assert split_number("1,234", ".")[0] == 1234
    assert split_number("1.234", ",")[0] == 1234
    assert split_number("0,125")[0] == 0.125


@pytest.mark.parametrize(
    ("typed", "millimetres"),
    [
        ("4x3x1.5in", [101.6, 76.2, 38.1]),
        ("120×100×40 mm", [120, 100, 40]),
        ("12 cm X 4 in * 40mm", [120, 101.6, 40]),
        ("[16.5, 13.5]", [16.5, 13.5]),
        ("[16.5,13.5]", [16.5, 13.5]),
        ("[10,20]", [10, 20]),
        ("1,5x2,5 cm", [15, 25]),
    ],
)
def test_dimensions_share_the_last_unit(typed, millimetres):
    parts = u.split_dimensions(typed)
    assert [u.read_quantity(part, u.LENGTH) for part in parts] == pytest.approx(millimetres)
