"""Temperatures of a network of constant conductances, for many designs at once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from finwright.arrays import Array

Link = tuple[str, str, Array]  # two nodes, and the conductance between them

_LEAK = 1e-18  # W/K; keeps a node whose conductances are all zero from dividing by it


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
    for first, second, conductance in links:
        for node, other in ((first, second), (second, first)):
            if node in known or node == other:
                continue
            around = neighbours.setdefault(node, {})
            if other not in known:
                around[other] = around[other] + conductance if other in around else conductance
                continue
            to_known[node] = to_known[node] + conductance
            if known[other].any():
                heat[node] = heat[node] + conductance * known[other]

    eliminated = []
    while neighbours:
        node = min(neighbours, key=lambda name: len(neighbours[name]))
        around = neighbours.pop(node)
        whole = sum(around.values(), to_known[node])
        eliminated.append((node, around, whole))
        for other, conductance in around.items():
            share, theirs = conductance / whole, neighbours[other]
            del theirs[node]
            to_known[other] = to_known[other] + share * to_known[node]
            heat[other] = heat[other] + share * heat[node]
            for third, beyond in around.items():
                if third != other:
                    theirs[third] = theirs.get(third, 0.0) + share * beyond

    rises = dict(known)
    for node, around, whole in reversed(eliminated):
        rises[node] = sum((g * rises[other] for other, g in around.items()), heat[node]) / whole
    return rises
