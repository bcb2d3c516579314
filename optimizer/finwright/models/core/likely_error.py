"""The likely error of a result: what the errors of its terms do to it through the solved network.

Each term states the share by which the temperature drop across it may be too small. All terms are
taken to be that far off at once. A drop that is larger by `e` acts as the heat `conductance × e`,
taken from the term's cold end and put into its hot end. So one linear solution gives the error of
every node, and the largest is reported. The shares are calibrated with this same method, so that
the error covers nine in ten simulated cases.
"""

from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.models.core.linear_network import Link, solve_linear
from finwright.models.core.linear_parts import ORIGIN
from finwright.models.core.steady import split_dead_ends
from finwright.models.core.terms import AMBIENT, OUTSIDE, Balance, Term, total

SUN_ERROR = 0.15  # of the absorbed sunlight; judgement
_HELD = 1e12  # W/K, to a node whose temperature is given
_TINY = 1e-12  # W and K; gives a contact with no heat a conductance


def likely_error(balance: Balance) -> Array:
    """Give the error of the temperature that is least certain [K]."""
    core, dead_ends, _ = split_dead_ends(balance.network)
    at, errors = balance.temperatures, _Errors(balance)
    for term in core.terms:
        errors.add(term.source, term.target, term.conductance(balance.state), _share(term, balance))
    for contacts in core.contacts:
        for node in contacts.nodes:
            drop = abs(at[node] - at[contacts.plate])
            conductance = (abs(balance.heat[node]) + _TINY) / (drop + _TINY)
            errors.add(node, contacts.plate, conductance, contacts.error)
    by_node = errors.solved()
    for branch in reversed(dead_ends):
        if isinstance(branch, Term):
            nodes, target, share = [branch.source], branch.target, _share(branch, balance)
        else:
            nodes, target, share = list(branch.nodes), branch.plate, branch.error
        for node in nodes:
            by_node[node] = by_node[target]
            if np.count_nonzero(share):
                by_node[node] = by_node[node] + share * abs(at[node] - at[target])
    distinct = {id(error): error for error in by_node.values()}.values()
    return reduce(np.maximum, distinct) * _feedback_gain(balance)


class _Errors:
    """The linear network in which the rise of each node is the error of its temperature."""

    def __init__(self, balance: Balance) -> None:
        network = balance.network
        self._at = balance.temperatures
        self._known = dict.fromkeys([*network.fixed, ORIGIN], np.zeros(1))
        self._links: list[Link] = []
        self._loads = {node: SUN_ERROR * heat for node, heat in network.sunlight.items()}
        if not network.powers:
            self._release_hottest([node for node in network.fixed if node not in OUTSIDE])

    def add(self, source: str, target: str, conductance: Array, share: Array | float) -> None:
        self._links.append((source, target, conductance))
        if not np.count_nonzero(share):
            return
        heat = share * conductance * (self._at[source] - self._at[target])
        # At a known temperature the error always heats, so that two such errors never cancel.
        if target in self._known:
            self._load(source, abs(heat))
        elif source in self._known:
            self._load(target, abs(heat))
        else:
            self._load(source, heat)
            self._load(target, -heat)

    def solved(self) -> dict[str, Array]:
        errors = solve_linear(self._links, self._known, self._loads)
        return {
            node: error if node in self._known else abs(error) for node, error in errors.items()
        }

    def _load(self, node: str, heat: Array) -> None:
        self._loads[node] = self._loads[node] + heat if node in self._loads else heat

    def _release_hottest(self, held: list[str]) -> None:
        """Where the answer is a heat, give the error of the temperature that drives that heat."""
        if not held:
            return
        hottest = np.argmax(np.broadcast_arrays(*(self._at[node] for node in held)), axis=0)
        for place, node in enumerate(held):
            del self._known[node]
            self._links.append((node, ORIGIN, np.where(hottest == place, 0.0, _HELD)))


def _share(term: Term, balance: Balance) -> Array | float:
    return term.error(balance.state) if callable(term.error) else term.error


def _feedback_gain(balance: Balance) -> Array | float:
    """Heat that grows with temperature enlarges any error, by as much as it has grown itself."""
    network, ambient = balance.network, balance.temperatures[AMBIENT]
    if not network.feedback:
        return 1.0
    heat = total([*map(balance.power, network.powers), *network.sunlight.values()])
    grown = total(
        [
            balance.power(node) - network.powers[node] * np.maximum(grows.factor(ambient), 0.1)
            for node, grows in network.feedback.items()
        ]
    )
    return np.where(heat > 0, np.maximum(heat / (heat - grown), 1), 1)
