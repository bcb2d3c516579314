"""The linear solver, on networks whose nodes are nearly all linked."""

from itertools import combinations

import numpy as np
import pytest

from finwright.models.core.linear_network import solve_linear


@pytest.mark.parametrize("count", [3, 7, 30])
def test_many_linked_nodes_agree_with_a_matrix_solution(count):
    random = np.random.default_rng(count)
    pairs = [*combinations(range(count), 2), (0, count), (count, count + 1)]  # with a dead end
    # Some conductances differ between two designs, and the others are shared.
    links = [(str(a), str(b), random.uniform(0.1, 9, 1 + (a + b) % 2)) for a, b in pairs]
    loads = random.uniform(0, 5, count + 2)
    rises = solve_linear(
        [*links, ("1", "air", np.array([2.0]))],
        {"air": np.array([3.0])},
        {str(node): np.array([load]) for node, load in enumerate(loads)},
    )
    for design in (0, -1):
        matrix = np.zeros((count + 2, count + 2))
        for (a, b), (_, _, conductance) in zip(pairs, links, strict=True):
            matrix[[a, b], [a, b]] += conductance[design]
            matrix[[a, b], [b, a]] -= conductance[design]
        matrix[1, 1] += 2
        expected = np.linalg.solve(matrix, loads + 2 * 3 * (np.arange(count + 2) == 1))
        assert [rises[str(node)][design] for node in range(count + 2)] == pytest.approx(expected)
