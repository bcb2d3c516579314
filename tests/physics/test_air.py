import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from finwright.physics.air import Air, pressure_at


@pytest.mark.parametrize("pressure", [101325.0, 55000.0])
@pytest.mark.parametrize(
    ("name", "key", "tolerance"),
    [
        ("density", "D", 0.002),
        ("viscosity", "V", 0.015),
        ("conductivity", "L", 0.0165),
        ("specific_heat", "C", 0.004),
        ("prandtl", "Prandtl", 0.025),
    ],
)
def test_air_matches_coolprop(name, key, tolerance, pressure):
    kelvin = np.linspace(-40, 200, 25) + 273.15
    expected = PropsSI(key, "T", kelvin, "P", pressure, "Air")
    assert getattr(Air(kelvin, np.array([pressure])), name) == pytest.approx(
        expected, rel=tolerance
    )


def test_standard_atmosphere():
    assert pressure_at(np.array([0.0, 3000.0])) == pytest.approx([101325, 70110], rel=1e-4)
