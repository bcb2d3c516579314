"""Temperatures of a network of constant conductances, for many designs at once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import combinations

import numpy as np

from finwright.arrays import Array

Link = tuple[str, str, Array]  # two nodes, and the conductance between them

_LEAK = 1e-18  # W/K; keeps a node whose conductances are all zero from dividing by it
_DENSE = 6  # links at every node, from which a table of all pairs is faster than a link at a time


def solve_linear(
    links: Iterable[Link], known: Mapping[str, Array], loads: Mapping[str, Array]
) -> dict[str, Array]:
    """The rise of every node, given (node, node, conductance) links, known rises and heat loads.

    Star–mesh elimination only adds and multiplies, so it stays exact where conductances differ by
    many orders of magnitude, and it costs a few array operations a link.
    """
    neighbours: dict[str, dict[str, Array]] = {}
    to_known: dict[str, Array] = defaultdict(lambda: np.array([_LEAK]))
    heat: dict[str, Array] = defaultdict(lambda: np.zeros(1), loads)
    raised = {node for node, rise in known.items() if rise.any()}
    for first, second, conductance in links:
        for node, other in ((first, second), (second, first)):
            if node in known or node == other:
                continue
            around = neighbours.setdefault(node, {})
            if other not in known:
                around[other] = around[other] + conductance if other in around else conductance
                continue
            to_known[node] = to_known[node] + conductance
            if other in raised:
                heat[node] = heat[node] + conductance * known[other]

    eliminated = []
    while neighbours:
        node = _least_linked(neighbours)
        if len(neighbours[node]) >= _DENSE:
            break
        around = neighbours.pop(node)
        whole = sum(around.values(), to_known[node])
        eliminated.append((node, around, whole))
        shares = {other: conductance / whole for other, conductance in around.items()}
        for other, share in shares.items():
            del neighbours[other][node]
            to_known[other] = to_known[other] + share * to_known[node]
            heat[other] = heat[other] + share * heat[node]
        for one, other in combinations(around, 2):
            joined = shares[one] * around[other]
            if other in neighbours[one]:
                joined = joined + neighbours[one][other]
            neighbours[one][other] = neighbours[other][one] = joined

    rises = dict(known)
    if neighbours:
        rises |= _solve_dense(neighbours, to_known, heat)
    for node, around, whole in reversed(eliminated):
        rises[node] = sum((g * rises[other] for other, g in around.items()), heat[node]) / whole
    return rises


def _least_linked(neighbours: Mapping[str, Mapping[str, Array]]) -> str:
    counts = list(map(len, neighbours.values()))
    return list(neighbours)[counts.index(min(counts))]


def _solve_dense(
    neighbours: Mapping[str, Mapping[str, Array]],
    to_known: Mapping[str, Array],
    heat: Mapping[str, Array],
) -> dict[str, Array]:
    """Do the same elimination on nodes that are nearly all linked, as a plate's contacts are."""
    place = {node: at for at, node in enumerate(neighbours)}
    sizes = {link.size for around in neighbours.values() for link in around.values()}
    designs = max(*sizes, *(np.size(values[node]) for values in (to_known, heat) for node in place))
    outward, loads = np.empty((2, len(place), designs))
    between = np.zeros((len(place), len(place), designs))
    for node, at in place.items():
        outward[at], loads[at] = to_known[node], heat[node]
        row = between[at]
        for other, conductance in neighbours[node].items():
            row[place[other]] = conductance

    wholes = np.empty_like(outward)
    for at in range(len(place)):
        rest = slice(at + 1, None)
        wholes[at] = outward[at] + between[at, rest].sum(axis=0)
        shares = between[at, rest] / wholes[at]
        outward[rest] += shares * outward[at]
        loads[rest] += shares * loads[at]
        between[rest, rest] += shares[:, None] * between[at, rest]  # its diagonal is never read
    rises = np.empty_like(loads)
    for at in reversed(range(len(place))):
        rest = slice(at + 1, None)
        rises[at] = (loads[at] + (between[at, rest] * rises[rest]).sum(axis=0)) / wholes[at]
    return dict(zip(place, rises, strict=True))
