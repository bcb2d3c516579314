import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from finwright.search import pareto


@given(arrays(float, st.tuples(st.integers(0, 30), st.integers(2, 4)), elements=st.integers(0, 5)))
def test_front_is_what_the_definition_says(points):
    unbeaten = {
        tuple(p) for p in points if not any((q <= p).all() and (q < p).any() for q in points)
    }
    assert [tuple(p) for p in points[pareto.non_dominated(points)]] == sorted(unbeaten)


def test_knee_of_a_hyperbola_ignores_the_units():
    x = np.geomspace(0.1, 10, 101)
    assert x[pareto.knee(np.column_stack([1000 * x, 1 / x]))] == pytest.approx(1)


def test_a_front_that_bulges_outward_has_its_knee_in_the_middle():
    angle = np.linspace(0, np.pi / 2, 11)
    assert pareto.knee(np.column_stack([np.sin(angle), np.cos(angle)])) == 5


def test_thinning_keeps_the_ends_and_leaves_no_hole():
    x = np.linspace(0, 1, 5000) ** 3
    kept = x[pareto.thin(np.column_stack([x, 1 - x]), 20)]
    assert (len(kept), kept[0], kept[-1]) == (20, 0, 1)
    assert np.diff(kept).max() < 2 / 19
