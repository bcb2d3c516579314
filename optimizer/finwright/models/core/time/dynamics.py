"""A network with heat capacities, and one implicit step of it.

In such a step a capacity is a conductance to the node's earlier temperature. So the step is a
steady problem on the same terms.
"""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.linear_parts import ORIGIN, solve_meshed, with_feedback
from finwright.models.core.steady import Secant
from finwright.models.core.terms import AMBIENT, Balance, State
from finwright.models.core.time.lag import Lag
from finwright.models.core.time.layers import in_layers

_MOST_PASSES, _PLAIN_PASSES = 60, 3
_HOTTEST_GUESS = 1e4  # K


class Stage(NamedTuple):
    """`flows` has a row for each of `Dynamics.flow_names`."""

    state: Array
    flows: Array
    converged: Mask


class Dynamics:
    """A state has a column for each design. Its rows are the rises of `nodes` over the ambient,
    then those of each plate's hottest point, then the lags."""

    def __init__(self, steady: Balance, size: int) -> None:
        self.network = network = steady.network
        self.ambient, self._size = network.fixed[AMBIENT], size
        self._terms, self.capacities = in_layers(network)
        self._lags = [Lag(contacts, steady) for contacts in network.contacts]
        ends = [node for term in self._terms for node in (term.source, term.target)]
        ends += [node for contacts in network.contacts for node in contacts.nodes]
        self.nodes = [node for node in dict.fromkeys(ends) if node not in network.fixed]
        self.row = {node: row for row, node in enumerate(self.nodes)}
        self.shown = len(self.nodes) + len(self._lags)  # the rows that are temperatures
        starts = np.cumsum([self.shown, *(lag.size for lag in self._lags)])
        self._lag_rows, self.rows = [slice(a, b) for a, b in pairwise(starts)], int(starts[-1])
        self._known = {n: t - self.ambient for n, t in network.fixed.items()} | {
            ORIGIN: np.zeros(1)
        }
        self.flow_names = [term.name for term in network.terms]
        self.flow_names += [node for contacts in network.contacts for node in contacts.nodes]
        self.flow_names += list(network.powers)

    def step(
        self,
        before: Array,
        length: Array,
        powers: Mapping[str, Array],
        guess: Array,
        tolerance: Array,
    ) -> Stage:
        """The state whose rate of change, times `length`, leads to it from `before`."""
        network, count = self.network, len(self.nodes)
        fixed_links, loads = with_feedback(network.feedback, powers, self.ambient)
        for node, heat in network.sunlight.items():
            loads[node] = loads.get(node, 0.0) + heat
        for node, capacity in self.capacities.items():
            fixed_links.append((node, ORIGIN, holding := capacity / length))
            loads[node] = loads.get(node, 0.0) + holding * before[self.row[node]]
        guess, state, secant = guess[:count], np.empty_like(before), Secant(1.0)
        meshes = [
            lag.mesh(before[rows], length, guess[self.row[lag.contacts.plate]])
            for lag, rows in zip(self._lags, self._lag_rows, strict=True)
        ]
        for passes in range(_MOST_PASSES):
            kelvin = np.clip(self.ambient + guess, 1.0, _HOTTEST_GUESS)
            at = State({**network.fixed, **dict(zip(self.nodes, kelvin, strict=True))})
            links = [(term.source, term.target, term.conductance(at)) for term in self._terms]
            rises = solve_meshed([*links, *fixed_links], meshes, self._known, loads)
            for node, row in self.row.items():
                state[row] = rises[node]
            miss = state[:count] - guess
            # Settled designs stand still, so that no answer depends on the rest of its batch.
            moving = np.logical_or.reduce(abs(miss) > tolerance + 1e-5 * abs(guess))
            if not moving.any():
                break
            guess = guess + moving * miss * (
                1 if passes < _PLAIN_PASSES else secant.length([*miss])
            )
        flows = [g * (rises[a] - rises[b]) for a, b, g in links[: len(network.terms)]]
        for at_peak, (lag, mesh, rows) in enumerate(
            zip(self._lags, meshes, self._lag_rows, strict=True), count
        ):
            heats, plate = mesh.heats(rises), rises[lag.contacts.plate]
            state[rows] = lag.after(before[rows], length, heats)
            above = np.max([rises[node] - plate for node in lag.contacts.nodes], axis=0)
            state[at_peak] = plate + lag.peak_ratio * np.maximum(above, 0)
            flows += heats
        for node in network.powers:
            grows = network.feedback.get(node)
            factor = grows.factor(self.ambient + rises[node]) if grows else 1.0
            moving = moving | (factor < 0)  # the solution of a junction that has run away
            flows.append(powers[node] * factor)
        return Stage(
            state, np.array([np.broadcast_to(flow, self._size) for flow in flows]), ~moving
        )

    def stored(self, state: Array) -> Array:
        """The heat above that at the ambient [J]."""
        return sum((c * state[self.row[node]] for node, c in self.capacities.items()), np.zeros(1))
