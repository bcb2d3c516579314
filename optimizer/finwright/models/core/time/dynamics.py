"""A network with heat capacities, and one implicit step of it.

In such a step a capacity is a conductance to the node's earlier temperature. So the step is a
steady problem on the same terms.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.linear_network import Link
from finwright.models.core.linear_parts import ORIGIN, Mesh, solve_meshed, with_feedback
from finwright.models.core.steady import Secant
from finwright.models.core.terms import AMBIENT, Balance, State
from finwright.models.core.time.lag import Lag
from finwright.models.core.time.layers import in_layers

_MOST_PASSES = 60
_PLAIN_PASSES = 3  # most steps have settled by then; later passes are secant steps
_GUESS_RANGE = (1.0, 1e4)  # K


class Stage(NamedTuple):
    """The end of one implicit step. `flows` has a row for each of `Dynamics.flow_names`."""

    state: Array
    flows: Array
    converged: Mask


class _Solution(NamedTuple):
    rises: dict[str, Array]
    term_links: list[Link]  # with the conductances that gave these rises
    converged: Mask


class Dynamics:
    """The equations of a network over time.

    A state has a column for each design. Its first rows are the rises of `nodes` over the ambient,
    and the next are those of each plate's hottest point. Together these are `temperature_rows`.
    The states of the lags follow, up to `rows`.

    The flows are the heats through terms and contacts, `heat_names`, and then those of the powers.
    """

    def __init__(self, steady: Balance, designs: int) -> None:
        network = steady.network
        self.network = network
        self.ambient = network.fixed[AMBIENT]
        self._designs = designs
        self._terms, self.capacities = in_layers(network)
        self._known_rises = {node: kelvin - self.ambient for node, kelvin in network.fixed.items()}
        self._known_rises[ORIGIN] = np.zeros(1)

        term_ends = [node for term in self._terms for node in (term.source, term.target)]
        contact_nodes = [node for contacts in network.contacts for node in contacts.nodes]
        all_nodes = dict.fromkeys([*term_ends, *contact_nodes])
        self.nodes = [node for node in all_nodes if node not in network.fixed]
        self.row = {node: row for row, node in enumerate(self.nodes)}
        self.temperature_rows = len(self.nodes) + len(network.contacts)

        self.rows = self.temperature_rows
        self._lags: list[tuple[Lag, slice]] = []
        for contacts in network.contacts:
            lag = Lag(contacts, steady)
            self._lags.append((lag, slice(self.rows, self.rows + lag.size)))
            self.rows += lag.size

        term_names = [term.name for term in (*network.terms, *network.package_terms)]
        self._term_count = len(term_names)
        self.heat_names = [*term_names, *contact_nodes]
        self.flow_names = [*self.heat_names, *network.powers]

    def step(
        self,
        before: Array,
        length: Array,
        powers: Mapping[str, Array],
        guess: Array,
        tolerance: Array,
    ) -> Stage:
        """Find the state whose rate of change, times `length`, leads to it from `before`."""
        meshes = [
            lag.mesh(before[rows], length, guess[self.row[lag.contacts.plate]])
            for lag, rows in self._lags
        ]
        links, loads = self._links_and_loads(before, length, powers)
        state = np.empty_like(before)
        rises, term_links, converged = self._settle(links, meshes, loads, guess, tolerance, state)

        flows = [
            conductance * (rises[source] - rises[target])
            for source, target, conductance in term_links[: self._term_count]
        ]
        for number, (lag, rows) in enumerate(self._lags):
            heats = meshes[number].heats(rises)
            state[rows] = lag.after(before[rows], length, heats)
            state[len(self.nodes) + number] = _hottest_point(lag, rises)
            flows += heats
        for node in self.network.powers:
            factor = self.power_factor(node, rises[node])
            converged = converged & ~(factor < 0)  # a junction that has run away gives this
            flows.append(powers[node] * factor)

        flow_rows = np.empty((len(flows), self._designs))
        for row, flow in enumerate(flows):
            flow_rows[row] = flow
        return Stage(state, flow_rows, converged)

    def power_factor(self, node: str, rise: Array) -> Array:
        """Return by how much a node's heat at this rise exceeds its given power."""
        feedback = self.network.feedback.get(node)
        return feedback.factor(self.ambient + rise) if feedback else np.ones(1)

    def stored(self, state: Array) -> Array:
        """Return the stored heat, above that at the ambient [J]."""
        heats = (capacity * state[self.row[node]] for node, capacity in self.capacities.items())
        return sum(heats, np.zeros(1))

    def _links_and_loads(
        self, before: Array, length: Array, powers: Mapping[str, Array]
    ) -> tuple[list[Link], dict[str, Array]]:
        """Return what does not change within a step: powers, sunlight and capacities."""
        links, loads = with_feedback(self.network.feedback, powers, self.ambient)
        for node, heat in self.network.sunlight.items():
            loads[node] = loads.get(node, 0.0) + heat
        for node, capacity in self.capacities.items():
            conductance = capacity / length
            links.append((node, ORIGIN, conductance))
            loads[node] = loads.get(node, 0.0) + conductance * before[self.row[node]]
        return links, loads

    def _settle(
        self,
        links: Sequence[Link],
        meshes: Sequence[Mesh],
        loads: Mapping[str, Array],
        guess: Array,
        tolerance: Array,
        state: Array,
    ) -> _Solution:
        """Solve again until the conductances suit the rises, which are also written to `state`."""
        guess = guess[: len(self.nodes)]
        secant = Secant(1.0)
        for passes in range(_MOST_PASSES):
            term_links = self._term_links(guess)
            rises = solve_meshed([*term_links, *links], meshes, self._known_rises, loads)
            for node, row in self.row.items():
                state[row] = rises[node]
            miss = state[: len(self.nodes)] - guess
            is_moving: Mask = np.logical_or.reduce(abs(miss) > tolerance + 1e-5 * abs(guess))
            if not is_moving.any():
                break
            stride = 1 if passes < _PLAIN_PASSES else secant.length(miss)
            # Settled designs stand still, so that no answer depends on the rest of its batch.
            guess = guess + is_moving * miss * stride
        return _Solution(rises, term_links, ~is_moving)

    def _term_links(self, rises: Array) -> list[Link]:
        kelvin = np.clip(self.ambient + rises, *_GUESS_RANGE)
        state = State({**self.network.fixed, **dict(zip(self.nodes, kelvin, strict=True))})
        return [(term.source, term.target, term.conductance(state)) for term in self._terms]


def _hottest_point(lag: Lag, rises: Mapping[str, Array]) -> Array:
    """Return the rise of a plate's hottest point, from that of its hottest contact."""
    plate = rises[lag.contacts.plate]
    above_plate = np.max([rises[node] - plate for node in lag.contacts.nodes], axis=0)
    return plate + lag.peak_ratio * np.maximum(above_plate, 0)
