"""Slabs cut into layers, so that the heated face leads the rest."""

from dataclasses import replace
from functools import partial

import numpy as np

from finwright.arrays import Array
from finwright.models.core.terms import Network, State, Term

_LAYERS = (0.12, 0.3, 0.58)  # shares of the thickness, from the heated face


def in_layers(network: Network) -> tuple[list[Term], dict[str, Array]]:
    """Return all terms and all capacities [J/K], with each slab cut into layers.

    The network's own terms come first, in their order. One with a slab then starts at its far face.
    """
    terms, added = [], []
    capacities = dict(network.capacities)
    for term in (*network.terms, *network.package_terms):
        slab = term.slab
        if slab is None:
            terms.append(term)
            continue
        face = term.source
        for number, share in enumerate(_LAYERS, 1):
            next_face = f"{term.name} {number}"
            added.append(_conduction(next_face, face, next_face, share * slab.resistance))
            for node in (face, next_face):
                capacities[node] = capacities.get(node, 0.0) + share * slab.capacity / 2
            face = next_face
        terms.append(replace(term, source=face, conductance=partial(_beyond_slab, term)))
        if slab.fin_capacity is not None:
            fins = f"{term.name} mass"
            added.append(_conduction(fins, fins, term.target, np.maximum(slab.to_fins(), 1e-6)))
            capacities[fins] = slab.fin_capacity
    free = {node: capacity for node, capacity in capacities.items() if node not in network.fixed}
    return terms + added, free


def _conduction(name: str, source: str, target: str, resistance: Array) -> Term:
    conductance = 1 / resistance
    return Term(name, source, target, "conduction", lambda _: conductance)


def _beyond_slab(term: Term, state: State) -> Array:
    """Return the conductance of the part of a term's way that follows its slab."""
    assert term.slab
    resistance = 1 / term.conductance(state)
    return 1 / np.maximum(resistance - term.slab.resistance, 1e-5 * resistance)
