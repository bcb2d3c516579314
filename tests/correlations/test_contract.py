"""What every public function promises."""

import inspect
import subprocess
import sys

import numpy as np
import pytest

from finwright import correlations as c

FUNCTIONS = [item for name in c.__all__ if inspect.isfunction(item := getattr(c, name))]
ORDINARY = {"prandtl": 0.71, "emissivity": 0.5, "inner": 0.5, "outer": 0.5, "outer_radius": 9.0}


def arguments(function):
    parameters = inspect.signature(function).parameters.values()
    assert all(item.kind is item.KEYWORD_ONLY for item in parameters)
    return {
        item.name: ORDINARY.get(item.name, 5.0) for item in parameters if item.default is item.empty
    }


def value(result):
    return result.value if isinstance(result, c.Estimate) else result


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("shape", [(), (3,), (2, 3), (0,)])
def test_each_argument_broadcasts(function, shape):
    given = arguments(function)
    scalar = value(function(**given))
    for name, number in given.items():
        result = function(**given | {name: np.full(shape, number).tolist()})
        assert np.shape(value(result)) == shape
        np.testing.assert_allclose(value(result), scalar, rtol=1e-12)
        if isinstance(result, c.Estimate):
            assert np.shape(result.in_range) == shape


@pytest.mark.parametrize("function", FUNCTIONS)
def test_impossible_input_is_named(function):
    given = arguments(function)
    for name in given.keys() - {"upward", "rise", "flux", "expansion"}:
        with pytest.raises(ValueError, match=name):
            function(**given | {name: [given[name], -100.0]})


@pytest.mark.parametrize("function", [f for f in FUNCTIONS if "nusselt" in f.__name__])
def test_no_flow_is_finite_and_nan_is_flagged(function):
    given = arguments(function)
    driver = next(iter(given))
    estimate = function(**given | {driver: [0.0, np.nan]})
    assert estimate.value[0] >= 0
    assert np.isnan(estimate.value[1])
    assert not estimate.in_range[1]


def test_extrapolation_is_computed_and_flagged():
    estimate = c.nusselt_upward_plate_power_law(rayleigh=[1e6, 1.6e9], branch="laminar")
    assert estimate.value[1] == pytest.approx(0.54 * 200)
    assert estimate.in_range.tolist() == [True, False]
    (limits,) = estimate.ranges
    assert (limits.quantity, limits.low, limits.high) == ("Ra", 1e4, 1e7)


def test_unknown_choices_are_refused():
    with pytest.raises(ValueError, match="laminar, turbulent"):
        c.nusselt_vertical_plate_power_law(rayleigh=1e6, branch="fast")
    with pytest.raises(ValueError, match="heated_walls"):
        c.nusselt_channel(elenbaas=10, heated_walls=3)


def test_import_loads_only_numpy():
    script = (
        "import sys, numpy.random; before = set(sys.modules); import finwright.correlations;"
        "new = {name.split('.')[0] for name in set(sys.modules) - before};"
        "print(*sorted(new - sys.stdlib_module_names - {'numpy'}))"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert loaded.stdout.split() == ["finwright"]
