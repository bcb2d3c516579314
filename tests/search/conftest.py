"""A small finned plate with closed-form physics: quick to search, and to grid by brute force."""

import numpy as np
import pytest

from finwright.search.problem import Category, Continuous, Problem, Scores, Stepped

METALS = {"steel": (50, 7.8), "aluminium": (200, 2.7), "copper": (390, 8.9), "magnesium": (70, 1.8)}


def mass_and_heat(points):
    """Grams, and watts at a 50 K rise, on a base 100 mm wide. NaN where the fins do not fit."""
    count, length = points["count"], points["length"] / 1e3
    height, thickness = points["height"] / 1e3, points["thickness"] / 1e3
    chosen = [points["metal"] == name for name in METALS]
    conductivity, density = (np.select(chosen, row) for row in zip(*METALS.values(), strict=True))
    gap = (0.1 - count * thickness) / (count - 1)
    gap = np.where(gap > 0, gap, np.nan)
    elenbaas = 3.3e9 * gap**4 / length
    h = 0.028 / gap * (576 / elenbaas**2 + 2.873 / elenbaas**0.5) ** -0.5
    m = np.sqrt(2 * h / (conductivity * thickness))
    heat = 50 * h * length * (2 * count * np.tanh(m * height) / m + 0.1)
    return 1e6 * density * length * (0.1 * 0.003 + count * height * thickness), heat


class Plate:
    """The plate's problems, and their scores on a grid."""

    def __init__(self):
        self.variables = [
            Stepped("count", 3, 40),
            Continuous("length", 40, 140),
            Continuous("height", 10, 50),
            Stepped("thickness", 0.4, 3, 0.2),
            Category("metal", list(METALS)),
        ]
        axes = [np.arange(3, 17), np.linspace(40, 140, 101), np.linspace(10, 50, 41)]
        axes += [np.arange(0.4, 1.5, 0.2), list(METALS)]
        mesh = np.meshgrid(*axes, indexing="ij", sparse=True)
        grid = {variable.name: axis for variable, axis in zip(self.variables, mesh, strict=True)}
        self.mass, self.heat = (column.ravel() for column in mass_and_heat(grid))

    def lightest(self, watts):
        def score(points):
            mass, heat = mass_and_heat(points)
            return Scores({"mass": mass}, {"heat": 1 - heat / watts})

        return Problem(self.variables, score)

    def trade_off(self):
        def score(points):
            mass, heat = mass_and_heat(points)
            return Scores({"mass": mass, "cold": -heat}, {"mass": mass / 200 - 1})

        return Problem(self.variables, score)


@pytest.fixture(scope="session")
def plate():
    return Plate()
