"""Slabs cut into layers, so that the heated face leads the rest."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from finwright.arrays import Array
from finwright.models.core.terms import Network, State, Term

_LAYERS = (0.12, 0.3, 0.58)  # shares of the thickness, from the heated face


def in_layers(network: Network) -> tuple[list[Term], dict[str, Array]]:
    """All terms and all capacities. What a term has beyond its slab takes its place."""
    terms, added = [], []
    capacities = dict(network.capacities)
    for term in (*network.terms, *network.package_terms):
        if term.slab is None:
            terms.append(term)
            continue
        nodes = [term.source, *(f"{term.name} {i + 1}" for i in range(len(_LAYERS)))]
        for share, (first, second) in zip(_LAYERS, pairwise(nodes), strict=True):
            conductance = 1 / (share * term.slab.resistance)
            added.append(Term(second, first, second, "conduction", partial(_constant, conductance)))
            for node in (first, second):
                capacities[node] = capacities.get(node, 0.0) + share * term.slab.capacity / 2
        if term.slab.fin_capacity is not None:
            node, conductance = f"{term.name} mass", 1 / np.maximum(term.slab.to_fins(), 1e-6)
            added.append(
                Term(node, node, term.target, "conduction", partial(_constant, conductance))
            )
            capacities[node] = term.slab.fin_capacity
        terms.append(replace(term, source=nodes[-1], conductance=partial(_beyond_slab, term)))
    return terms + added, {n: c for n, c in capacities.items() if n not in network.fixed}


def _constant(conductance: Array, _: State) -> Array:
    return conductance


def _beyond_slab(term: Term, state: State) -> Array:
    assert term.slab
    whole = 1 / term.conductance(state)
    return 1 / np.maximum(whole - term.slab.resistance, 1e-5 * whole)
