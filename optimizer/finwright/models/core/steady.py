"""The solver that finds the temperatures at which a network's heat balances.

Each pass takes every term's conductance at the current temperatures and solves the linear
network that they form. A secant step in the logarithm of the rises, where natural convection
is nearly a straight line, then picks the next temperatures.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from finwright.arrays import Array, stacked
from finwright.models.core.linear_parts import ORIGIN, Mesh, solve_meshed, with_feedback
from finwright.models.core.terms import Balance, Contacts, Network, State, Term, total

_TOLERANCE = 2e-5  # of each rise; the last secant step leaves about a tenth of that
_MOST_PASSES = 200
_FIRST_STEP = 0.77  # exact where heat grows as the rise to the power 1.3
_LEAST_RISE, _MOST_RISE = 1e-9, 1e6

Branch = Term | Contacts


def solve_balance(network: Network) -> Balance:
    core, dead_ends, loads = split_dead_ends(network)
    balance = _iterate(core)
    temperatures, heat, state = balance.temperatures, balance.heat, balance.state
    for branch in reversed(dead_ends):
        if isinstance(branch, Term):
            heat[branch.name] = loads.get(branch.source, np.zeros(1))
            rise = heat[branch.name] / branch.conductance(state)
            temperatures[branch.source] = temperatures[branch.target] + rise
            continue
        heats = [loads.get(node, np.zeros(1)) for node in branch.nodes]
        spread = branch.spread(state, heats, 0)
        balance.peaks[branch.plate] = spread.peak
        for node, entering, rise in zip(branch.nodes, heats, spread.rises(heats), strict=True):
            heat[node], temperatures[node] = entering, temperatures[branch.plate] + rise
    return replace(balance, network=network)


def power_to_reach(network: Network, node: str, temperature: Array) -> Array:
    """The heat that brings a node to a temperature, with all other heat as it is."""
    powers = {name: power for name, power in network.powers.items() if name != node}
    feedback = {name: grows for name, grows in network.feedback.items() if name != node}
    held = {**network.fixed, node: temperature}
    balance = solve_balance(replace(network, fixed=held, powers=powers, feedback=feedback))
    # From the whole balance, since the node's own terms may have no resistance to measure it by.
    lost = -total([balance.supplied(name) for name in network.fixed])
    others = total([*map(balance.power, powers), *network.sunlight.values()])
    return np.where(balance.converged, lost - others, np.nan)


def without_dead_ends(network: Network) -> Network:
    """A smaller network, with the same temperatures at the nodes that it keeps."""
    return split_dead_ends(network)[0]


def split_dead_ends(network: Network) -> tuple[Network, list[Branch], dict[str, Array]]:
    """Set aside the branches that only pass a known heat on, outermost first.

    Returns what is left, those branches, and the heat that arrives at each node from them.
    """
    loads = dict(network.powers)
    for node, heat in network.sunlight.items():
        loads[node] = loads.get(node, 0.0) + heat
    branches: list[Branch] = [*network.package_terms, *network.contacts, *network.terms]
    touching: dict[str, set[Branch]] = defaultdict(set)
    for branch in branches:
        sources, target = _ends(branch)
        for node in (*sources, target):
            touching[node].add(branch)
    dead_ends: dict[Branch, None] = {}
    waiting, unknown_heat = branches[::-1], {*network.fixed, *network.feedback}
    while waiting:
        sources, target = _ends(branch := waiting.pop())
        lone = all(touching[node] == {branch} and node not in unknown_heat for node in sources)
        if lone and (isinstance(branch, Contacts) or branch.blind_to_source):
            dead_ends[branch] = None
            for node in (*sources, target):
                touching[node].remove(branch)
            if arriving := [loads[node] for node in sources if node in loads]:
                loads[target] = total([*arriving, *([loads[target]] if target in loads else [])])
            waiting += touching[target] if len(touching[target]) == 1 else ()
    core = Network(
        [term for term in (*network.terms, *network.package_terms) if term not in dead_ends],
        network.fixed,
        {node: heat for node, heat in loads.items() if touching[node]},
        contacts=[contacts for contacts in network.contacts if contacts not in dead_ends],
        feedback=network.feedback,
    )
    return core, list(dead_ends), loads


def _ends(branch: Branch) -> tuple[Sequence[str], str]:
    if isinstance(branch, Term):
        return [branch.source], branch.target
    return branch.nodes, branch.plate


def _iterate(network: Network) -> Balance:
    terms, loads = network.terms, network.powers
    ends = [node for term in terms for node in (term.source, term.target)]
    ends += [node for contacts in network.contacts for node in (*contacts.nodes, contacts.plate)]
    free = [node for node in dict.fromkeys(ends) if node not in network.fixed]

    # Rises are taken over a temperature that no node can fall below.
    origin = reduce(np.minimum, network.fixed.values())
    for load in loads.values():
        if (load < 0).any():
            origin = np.where(load < 0, 0.0, origin)
    known = {node: temperature - origin for node, temperature in network.fixed.items()}
    # Staggered, because a pure power law conducts nothing between equal temperatures.
    stagger = 10.0 * np.arange(len(free))[:, None] / max(len(free), 1)
    logs = np.log(reduce(np.maximum, known.values()) + 40.0 + stagger)  # a row for each node

    growth, loads = with_feedback(network.feedback, loads, origin)
    known[ORIGIN] = np.zeros(1)

    secant = Secant(_FIRST_STEP)
    for _ in range(_MOST_PASSES):
        state = State({**network.fixed, **dict(zip(free, origin + np.exp(logs), strict=True))})
        links = [(term.source, term.target, term.conductance(state)) for term in terms]
        meshes = [
            Mesh(c, *c.spread(state, [np.ones(1)] * len(c.nodes), 0)[:2]) for c in network.contacts
        ]
        rises = solve_meshed([*links, *growth], meshes, known, loads)
        solved = stacked([rises[node] for node in free]) if free else logs
        misses = np.log(solved.clip(_LEAST_RISE, _MOST_RISE)) - logs
        if growth:  # where it outgrows the cooling, only a hotter state can be stable
            unstable = reduce(np.logical_or, [rises[node] < 0 for node in network.feedback])
            misses = np.where(unstable, np.minimum(np.log(_MOST_RISE) - logs, 1.0), misses)
        # Settled rows stand still, so that no answer depends on the rest of its batch.
        moving = (abs(misses) > _TOLERANCE).any(axis=0)
        length = secant.length(misses)
        if not moving.any():
            break
        logs = logs + length * moving * misses

    converged = ~moving & ((solved >= 0) & (solved < _MOST_RISE)).all(axis=0)
    flows = {
        term.name: conductance * (rises[source] - rises[target])
        for term, (source, target, conductance) in zip(terms, links, strict=True)
    }
    peaks = {}
    for contacts, mesh in zip(network.contacts, meshes, strict=True):
        heats = mesh.heats(rises)
        flows.update(zip(contacts.nodes, heats, strict=True))
        peaks[contacts.plate] = contacts.spread(state, heats, 0).peak
    # The last step needs no pass of its own.
    temperatures = dict(zip(free, origin + solved * (1 + (length - 1) * misses), strict=True))
    return Balance(network, {**network.fixed, **temperatures}, flows, peaks, converged, state)


class Secant:
    """One step length a design, from how its misses answered the last step.

    The misses have a row for each node and a column for each design.
    """

    def __init__(self, first: float) -> None:
        self._misses: Array | None = None
        self._length = np.array([first])
        self._steps = 0

    def length(self, misses: Array) -> Array:
        if self._misses is not None:
            changes = self._misses - misses
            along, spread = (self._misses * changes).sum(axis=0), (changes * changes).sum(axis=0)
            # A design that is still moving late is circling a kink: shorter steps settle it.
            longest = 1.5 if self._steps < 20 else 0.5 if self._steps < 60 else 0.2
            length = (self._length * along / (spread + 1e-300)).clip(0.1 * longest, longest)
            self._length = length if spread.all() else np.where(spread > 0, length, self._length)
        self._misses = misses
        self._steps += 1
        return self._length
