"""A thermal network: nodes, the heat terms between them, and the balance that a solver finds."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, reduce
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.schedules import Schedule
from finwright.models.core.section import Message

Mode = Literal["convection", "radiation", "conduction", "vent"]
Shared = TypeVar("Shared")

AMBIENT, SURROUNDINGS, SKY = "ambient", "surroundings", "sky"
OUTSIDE = (AMBIENT, SURROUNDINGS, SKY)  # heat that reaches these nodes has left the model


class State:
    """Temperatures [K] by node, and the work that several terms share at those temperatures."""

    def __init__(self, temperatures: Mapping[str, Array]) -> None:
        self._temperatures = temperatures
        self._shared: dict[Any, Any] = {}

    def __getitem__(self, node: str) -> Array:
        return self._temperatures[node]

    def once(self, compute: Callable[..., Shared], *nodes: str) -> Shared:
        """Give `compute(state, *nodes)`, which is worked out only the first time."""
        key = compute, nodes
        if key not in self._shared:
            self._shared[key] = compute(self, *nodes)
        return self._shared[key]


class Slab(NamedTuple):
    """A wall or a base that heat crosses, in K/W and J/K.

    Fins store more heat at the far end of its term. Only a warm-up needs the resistance to them.
    """

    resistance: Array
    capacity: Array
    fin_capacity: Array | None = None
    to_fins: Callable[[], Array] = lambda: np.zeros(1)


@dataclass(frozen=True, eq=False)
class Term:
    """Heat from `source` to `target`: a conductance [W/K, not negative] times their difference.

    `details` gives h, Ra, Nu and the like for the result. `blind_to_source` promises that no
    conductance depends on the source's temperature, so that a dead end can be solved last.
    A `slab` is the first part of its way, if that stores heat. `error` is the share by which the
    temperature drop across it is likely to be off.
    """

    name: str
    source: str
    target: str
    mode: Mode
    conductance: Callable[[State], Array]
    details: Callable[[State], Mapping[str, Array | str]] | None = None
    blind_to_source: bool = False
    slab: Slab | None = None
    error: Callable[[State], Array] | Array | float = 0.0


class Spread(NamedTuple):
    """Contact j is `offsets[j]` + Σ heat[i] × `resistances[:, i, j]` above its plate's mean [K].

    `peak` is the rise of the plate's hottest point.
    """

    resistances: Array
    offsets: Sequence[Array]
    peak: Array

    def rises(self, heats: Sequence[Array]) -> list[Array]:
        return [
            total([offset, *(heat * self.resistances[:, i, j] for i, heat in enumerate(heats))])
            for j, offset in enumerate(self.offsets)
        ]


@dataclass(frozen=True, eq=False)
class Contacts:
    """Small areas through which heat enters a plate, each of them warming all the others.

    `nodes` are their mean temperatures and `plate` is that of the whole plate. `spread` is given
    the heat through each contact, on which only its `peak` may depend, and a rate [1/s] at which
    every rise grows exponentially; that is 0 in a steady state. `error` is the share by which a
    contact's rise above the plate is likely to be off.
    """

    plate: str
    nodes: Sequence[str]
    spread: Callable[[State, Sequence[Array], float], Spread]
    error: Array | float = 0.0


class Feedback(NamedTuple):
    """A node's heat grows by the share `coefficient` [1/K] of what it is at `reference` [K].

    `runaway` explains the designs of a network that have no stable temperature because of it.
    """

    coefficient: Array
    reference: float
    runaway: Callable[["Network"], Message]

    def factor(self, temperature: Array) -> Array:
        return 1 + self.coefficient * (temperature - self.reference)


@dataclass(frozen=True)
class Network:
    """Terms, the nodes of known temperature [K], and the heat [W] put into the other nodes.

    `package_terms` lead from junctions to contacts. They are solved like the other terms, but a
    result shows the temperatures at their ends instead of listing them.

    The rest matters only over time: `capacities` [J/K], the `schedules` of which some `powers` are
    the means, and by node the name and the temperature of each of the `limits`.
    """

    terms: Sequence[Term] = ()
    fixed: Mapping[str, Array] = field(default_factory=dict)
    powers: Mapping[str, Array] = field(default_factory=dict)
    sunlight: Mapping[str, Array] = field(default_factory=dict)
    package_terms: Sequence[Term] = ()
    contacts: Sequence[Contacts] = ()
    feedback: Mapping[str, Feedback] = field(default_factory=dict)
    capacities: Mapping[str, Array] = field(default_factory=dict)
    schedules: Mapping[str, Schedule] = field(default_factory=dict)
    limits: Mapping[str, tuple[str, Array]] = field(default_factory=dict)

    @classmethod
    def joined(cls, pieces: Sequence["Network"]) -> "Network":
        """Make one network of several. Heats and capacities on the same node add up."""
        return cls(
            terms=[term for piece in pieces for term in piece.terms],
            fixed=_merged(piece.fixed for piece in pieces),
            powers=_added(piece.powers for piece in pieces),
            sunlight=_added(piece.sunlight for piece in pieces),
            package_terms=[term for piece in pieces for term in piece.package_terms],
            contacts=[contacts for piece in pieces for contacts in piece.contacts],
            feedback=_merged(piece.feedback for piece in pieces),
            capacities=_added(piece.capacities for piece in pieces),
            schedules=_merged(piece.schedules for piece in pieces),
            limits=_merged(piece.limits for piece in pieces),
        )


@dataclass(frozen=True)
class Balance:
    """Temperatures [K] by node and heat [W] by term. `state` holds the terms' shared work.

    `heat` also has what enters a plate at each contact, and `peaks` the rise of the hottest point
    of each plate that has contacts. Over a span of time, temperatures are the highest, heats are
    means, and `mean_powers` is set.
    """

    network: Network
    temperatures: dict[str, Array]
    heat: dict[str, Array]
    peaks: dict[str, Array]
    converged: Mask
    state: State
    mean_powers: dict[str, Array] | None = None

    def power(self, node: str) -> Array:
        """The heat that is put into a node at its solved temperature."""
        if self.mean_powers is not None:
            return self.mean_powers[node]
        power, grows = self.network.powers[node], self.network.feedback.get(node)
        return power * grows.factor(self.temperatures[node]) if grows else power

    def stored(self) -> Array:
        """The heat above that of a network at the ambient [J]."""
        at, network = self.temperatures, self.network
        rise = cache(lambda node: at[node] - at[AMBIENT])
        parts = [capacity * rise(node) for node, capacity in network.capacities.items()]
        for term in network.terms:
            if slab := term.slab:
                parts.append(
                    slab.capacity
                    * (rise(term.source) - self.heat[term.name] * (slab.resistance / 2))
                )
                if slab.fin_capacity is not None:
                    parts.append(slab.fin_capacity * rise(term.target))
        return total(parts)

    def supplied(self, node: str) -> Array:
        """The net heat that leaves a node through its terms."""
        terms = (*self.network.terms, *self.network.package_terms)
        leaving = total([self.heat[term.name] for term in terms if term.source == node])
        arriving = [self.heat[term.name] for term in terms if term.target == node]
        for contacts in self.network.contacts:
            if contacts.plate == node:
                arriving += [self.heat[contact] for contact in contacts.nodes]
        return leaving - total(arriving)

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


def _merged(mappings: Iterable[Mapping[str, Shared]]) -> dict[str, Shared]:
    return {node: value for mapping in mappings for node, value in mapping.items()}


def _added(mappings: Iterable[Mapping[str, Array]]) -> dict[str, Array]:
    sums: dict[str, Array] = {}
    for mapping in mappings:
        for node, value in mapping.items():
            sums[node] = sums[node] + value if node in sums else value
    return sums
