import numpy as np
import pytest
from scipy.optimize import fsolve

from finwright.models.core.linear_network import solve_linear
from finwright.models.core.steady import solve_balance
from finwright.models.core.terms import Network, Term


def power_law(name, source, target, scale, exponent):
    def conductance(state):
        return scale * abs(state[source] - state[target]) ** (exponent - 1)

    return Term(name, source, target, "convection", conductance)


def test_one_power_law_has_a_closed_form():
    power = np.geomspace(1e-3, 1e3, 13)
    terms = [power_law("out", "plate", "air", 0.2, 1.25)]
    balance = solve_balance(Network(terms, {"air": np.array([300.0])}, {"plate": power}))
    assert balance.converged.all()
    assert balance.temperatures["plate"] - 300 == pytest.approx((power / 0.2) ** 0.8, rel=1e-6)


def test_a_loop_with_a_cooled_node_matches_scipy():
    laws = [("a", "b", 0.3, 1.25), ("b", "c", 0.02, 2), ("a", "c", 0.5, 1), ("c", "air", 0.1, 1.33)]
    powers = {"a": 12.0, "b": -20.0, "c": 0.0}

    def imbalance(temperatures):
        at = dict(zip(powers, temperatures, strict=True), air=300.0)
        net = dict(powers, air=0.0)
        for source, target, scale, exponent in laws:
            heat = (
                scale * np.sign(at[source] - at[target]) * abs(at[source] - at[target]) ** exponent
            )
            net[source] -= heat
            net[target] += heat
        return [net[node] for node in powers]

    terms = [power_law(str(i), *law) for i, law in enumerate(laws)]
    loads = {node: np.array([watts]) for node, watts in powers.items()}
    found = solve_balance(Network(terms, {"air": np.array([300.0])}, loads)).temperatures
    expected = fsolve(imbalance, [280, 260, 275], xtol=1e-12)
    assert [found[node][0] for node in powers] == pytest.approx(expected, abs=1e-3)


def test_heat_with_no_way_out_does_not_converge():
    terms = [Term("out", "plate", "air", "radiation", lambda _: np.array([0.0, 1.0]))]
    balance = solve_balance(Network(terms, {"air": np.array([300.0])}, {"plate": np.ones(1)}))
    assert balance.converged.tolist() == [False, True]


def test_elimination_matches_a_dense_solve():
    rng = np.random.default_rng(0)
    g = np.triu(10 ** rng.uniform(-2, 2, (7, 7)), 1)
    links = [(str(i), str(j), g[i, j, None]) for i, j in zip(*np.nonzero(g), strict=True)]
    loads = rng.random(6)
    laplacian = np.diag((g + g.T).sum(1)) - g - g.T
    expected = np.linalg.solve(laplacian[1:, 1:], loads + 5 * g[0, 1:])
    rises = solve_linear(
        links, {"0": np.array([5.0])}, {str(i + 1): loads[i, None] for i in range(6)}
    )
    assert [rises[str(i)][0] for i in range(1, 7)] == pytest.approx(expected, rel=1e-10)
