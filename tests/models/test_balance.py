import numpy as np
import pytest
from scipy.optimize import fsolve

from finwright.models.core.linear_network import solve_linear
from finwright.models.core.steady import solve_balance
from finwright.models.core.terms import Contacts, Network, Spread, Term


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


def test_a_junction_with_a_second_path_matches_a_dense_solve():
    """Two chips warm each other through a plate, and the first also loses heat from its top."""
    mutual, offsets, plate, case, top = np.array([[2.0, 0.5], [0.5, 3.0]]), [0.7, -0.2], 4, 1.5, 20

    def resistor(source, target, ohms):
        return Term(source + target, source, target, "conduction", lambda _: np.array([1 / ohms]))

    def spread(_state, _heats, _rate):
        return Spread(mutual[None], list(np.array(offsets)[:, None]), np.zeros(1))

    network = Network(
        [resistor("plate", "air", plate), resistor("j1", "air", top)],
        {"air": np.array([300.0])},
        {"j1": np.array([5.0]), "j2": np.array([2.0])},
        package_terms=[resistor("j1", "c1", case), resistor("j2", "c2", case)],
        contacts=[Contacts("plate", ["c1", "c2"], spread)],
    )
    # A junction's rise is linear in the heats through the two contacts.
    resistances = mutual + plate + case * np.eye(2)
    leak = np.diag([1 / top, 0])
    heats = np.linalg.solve(np.eye(2) + leak @ resistances, [5, 2] - leak @ offsets)
    balance = solve_balance(network)
    rises = [balance.temperatures[node][0] - 300 for node in ("j1", "j2")]
    assert rises == pytest.approx(resistances @ heats + offsets, rel=1e-5)
    assert [balance.heat[node][0] for node in ("c1", "c2")] == pytest.approx(heats, rel=1e-5)
