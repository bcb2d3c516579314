import numpy as np
import pytest
from scipy.linalg import solve_banded

from finwright.physics.conduction.strips import Strip, StripedLine, plain_response

CELLS = 20_000
X = (np.arange(CELLS) + 0.5) / CELLS
EDGES = np.array([[0.0, 0.05, 0.27], [0.2, 0.52, 0.61], [0.7, 0.98, 1.0]])


def finite_volumes(conductance, rate):
    """The response between EDGES on a unit line, and the line's mean for each source."""
    links = 2 * CELLS / (1 / conductance[1:] + 1 / conductance[:-1])
    diagonal = conductance * rate**2 / CELLS + np.r_[links, 0] + np.r_[0, links]
    heat = (EDGES[:, :1] < X) & (EDGES[:, -1:] > X)
    bands = [np.r_[0, -links], diagonal, np.r_[-links, 0]]
    rises = solve_banded((1, 1), bands, (heat / heat.sum(axis=1, keepdims=True)).T).T
    cells = (EDGES[:, :-1, None] < X) & (EDGES[:, 1:, None] > X)
    return np.einsum("ix,jcx->ijc", rises, cells) / cells.sum(axis=2), rises.mean(axis=1)


@pytest.mark.parametrize("rate", [0.5, 8.0, 1400.0])
def test_a_plain_line_matches_finite_volumes(rate):
    expected, _ = finite_volumes(np.ones(CELLS), np.full(CELLS, rate))
    response = plain_response(np.array([rate]), EDGES[..., None], 3)
    assert response[0, ..., 0] == pytest.approx(expected, abs=1e-4 * expected.max())


@pytest.mark.parametrize(("count", "width"), [(2, 0.1), (3, 0.3), (6, 0.05), (21, 0.02)])
@pytest.mark.parametrize(("outer_rate", "inner_rate"), [(3, 0.2), (1, 6), (90, 40)])
def test_a_striped_line_matches_finite_volumes(count, width, outer_rate, inner_rate):
    gap = (1 - count * width) / (count - 1)
    outer = X % (width + gap) < width
    rates = np.where(outer, outer_rate, inner_rate)
    expected, mean = finite_volumes(np.where(outer, 1.7, 0.8), rates)
    line = StripedLine(
        Strip(np.array([width]), np.array([1.7]), np.full((2, 1), outer_rate)),
        Strip(np.array([gap]), np.array([0.8]), np.full((2, 1), inner_rate)),
        np.array([count]),
    )
    first, second = line.response(EDGES[..., None], 3)[..., 0]
    assert second == pytest.approx(expected, abs=1e-5 * expected.max())
    assert first == pytest.approx(expected - mean[:, None, None], abs=1e-5 * expected.max())
