"""Heat terms, and the one solver that finds the temperatures at which they balance.

Each pass takes every term's conductance at the current temperatures and solves the linear
network that they form. A secant step in the logarithm of the rises, where natural convection
is nearly a straight line, then picks the next temperatures.
"""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import Any, Literal, TypeVar

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.linear_network import solve_linear

Mode = Literal["convection", "radiation", "conduction", "vent"]
Shared = TypeVar("Shared")

# Shares of each rise. With one unknown, the last secant step leaves a thousandth of the miss.
_TOLERANCE, _LONE_TOLERANCE = 2e-7, 2e-5
_MOST_PASSES = 200
_LEAST_RISE, _MOST_RISE = 1e-9, 1e6


class State:
    """Temperatures [K] by node, and the work that several terms share at those temperatures."""

    def __init__(self, temperatures: Mapping[str, Array]) -> None:
        self._temperatures = temperatures
        self._shared: dict[Any, Any] = {}

    def __getitem__(self, node: str) -> Array:
        return self._temperatures[node]

    def once(self, compute: Callable[["State"], Shared]) -> Shared:
        if compute not in self._shared:
            self._shared[compute] = compute(self)
        return self._shared[compute]


@dataclass(frozen=True, eq=False)
class Term:
    """Heat from `source` to `target`: a conductance [W/K, not negative] times their difference.

    `details` gives h, Ra, Nu and the like for the result. `blind_to_source` promises that no
    conductance depends on the source's temperature, so that a dead end can be solved last.
    """

    name: str
    source: str
    target: str
    mode: Mode
    conductance: Callable[[State], Array]
    details: Callable[[State], Mapping[str, Array | str]] | None = None
    blind_to_source: bool = False


@dataclass(frozen=True)
class Network:
    """Terms, the nodes of known temperature [K], and the heat [W] put into the other nodes."""

    terms: Sequence[Term]
    fixed: Mapping[str, Array]
    powers: Mapping[str, Array] = field(default_factory=dict)
    sunlight: Mapping[str, Array] = field(default_factory=dict)


@dataclass(frozen=True)
class Balance:
    """Temperatures [K] by node and heat [W] by term. `state` holds the terms' shared work."""

    network: Network
    temperatures: dict[str, Array]
    heat: dict[str, Array]
    converged: Mask
    state: State

    def supplied(self, node: str) -> Array:
        """The net heat that leaves a node through its terms."""
        terms = self.network.terms
        leaving = total([self.heat[term.name] for term in terms if term.source == node])
        return leaving - total([self.heat[term.name] for term in terms if term.target == node])

    def received(self, nodes: Collection[str], mode: Mode) -> Array:
        """The net heat that these nodes take from the others in one way."""
        return total(
            [
                self.heat[term.name] if term.target in nodes else 0.0 - self.heat[term.name]
                for term in self.network.terms
                if term.mode == mode and (term.target in nodes) != (term.source in nodes)
            ]
        )


def total(arrays: Sequence[Array]) -> Array:
    return reduce(np.add, arrays) if arrays else np.zeros(1)


def solve_balance(network: Network) -> Balance:
    loads = dict(network.powers)
    for node, heat in network.sunlight.items():
        loads[node] = loads.get(node, 0.0) + heat
    terms, dead_ends = _without_dead_ends(network, loads)
    ends = dict.fromkeys(node for term in terms for node in (term.source, term.target))
    free = [node for node in ends if node not in network.fixed]

    # Rises are taken over a temperature that no node can fall below.
    origin = reduce(np.minimum, network.fixed.values())
    for load in loads.values():
        if (load < 0).any():
            origin = np.where(load < 0, 0.0, origin)
    known = {node: temperature - origin for node, temperature in network.fixed.items()}
    # Staggered, because a pure power law conducts nothing between equal temperatures.
    start = reduce(np.maximum, known.values())
    logs = [np.log(start + 40.0 + 10.0 * i / len(free)) for i in range(len(free))]

    secant, tolerance = _Secant(), _LONE_TOLERANCE if len(free) == 1 else _TOLERANCE
    for _ in range(_MOST_PASSES):
        guess = {node: origin + np.exp(log) for node, log in zip(free, logs, strict=True)}
        state = State({**network.fixed, **guess})
        links = [(term.source, term.target, term.conductance(state)) for term in terms]
        rises = solve_linear(links, known, loads)
        misses = [
            np.log(np.clip(rises[node], _LEAST_RISE, _MOST_RISE)) - log
            for node, log in zip(free, logs, strict=True)
        ]
        # Settled rows stand still, so that no answer depends on the rest of its batch.
        moving = reduce(np.logical_or, [abs(m) > tolerance for m in misses], np.zeros(1, bool))
        length = secant.length(misses)
        if not moving.any():
            break
        logs = [log + length * moving * miss for log, miss in zip(logs, misses, strict=True)]

    converged = ~moving
    for node in free:
        converged = converged & (rises[node] >= 0) & (rises[node] < _MOST_RISE)
    flows = {
        term.name: conductance * (rises[source] - rises[target])
        for term, (source, target, conductance) in zip(terms, links, strict=True)
    }
    for node, miss in zip(free, misses, strict=True):  # the last step needs no pass of its own
        rises[node] = rises[node] * (1 + (length - 1) * miss)
    for term in reversed(dead_ends):
        flows[term.name] = loads.get(term.source, np.zeros(1))
        rises[term.source] = rises[term.target] + flows[term.name] / term.conductance(state)
    temperatures = {node: origin + rise for node, rise in rises.items() if node not in known}
    return Balance(network, {**network.fixed, **temperatures}, flows, converged, state)


def _without_dead_ends(network: Network, loads: dict[str, Array]) -> tuple[list[Term], list[Term]]:
    """Set aside the terms that only pass a known heat on, and move that heat to their targets."""
    terms, dead_ends = list(network.terms), []
    while True:
        degree = Counter(node for term in terms for node in (term.source, term.target))
        for term in terms:
            lone = degree[term.source] == 1 and term.source not in network.fixed
            if lone and term.blind_to_source:
                terms.remove(term)
                dead_ends.append(term)
                if term.source in loads:
                    loads[term.target] = loads.get(term.target, 0.0) + loads[term.source]
                break
        else:
            return terms, dead_ends


class _Secant:
    """One step length a design, from how its misses answered the last step."""

    def __init__(self) -> None:
        self._misses: list[Array] = []
        self._length = np.array([0.77])  # exact where heat grows as the rise to the power 1.3
        self._steps = 0

    def length(self, misses: list[Array]) -> Array:
        if self._misses:
            changes = [old - new for old, new in zip(self._misses, misses, strict=True)]
            along = total([old * c for old, c in zip(self._misses, changes, strict=True)])
            spread = total([change * change for change in changes])
            # A design that is still moving late is circling a kink: shorter steps settle it.
            longest = 1.5 if self._steps < 20 else 0.5 if self._steps < 60 else 0.2
            length = np.clip(self._length * along / (spread + 1e-300), 0.1 * longest, longest)
            self._length = length if spread.all() else np.where(spread > 0, length, self._length)
        self._misses = misses
        self._steps += 1
        return self._length
