"""Contacts and heat that follows temperature, as links and loads of a linear network."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from finwright.arrays import Array
from finwright.models.core.linear_network import Link, solve_linear
from finwright.models.core.terms import Contacts, Feedback, total

ORIGIN = " origin"  # the node from which rises are taken; no node of a model has such a name
_LEAST_SPREADING = 1e-6  # K/W; a contact that covers its whole plate has none


class Mesh:
    """Contacts as plain links and loads, from the inverse of their resistances."""

    def __init__(self, contacts: Contacts, resistances: Array, offsets: Sequence[Array]) -> None:
        self._plate, self._nodes = contacts.plate, contacts.nodes
        self._offsets = offsets
        mutual = 0.5 * (resistances + resistances.swapaxes(1, 2))
        mutual = mutual + _LEAST_SPREADING * np.eye(len(self._nodes))
        inverse = np.linalg.inv(mutual) if len(self._nodes) > 1 else 1 / mutual
        self._conductances = np.moveaxis(inverse, 0, -1)

    def links(self) -> list[Link]:
        g, nodes = self._conductances, self._nodes
        between = [(nodes[i], nodes[j], -g[i, j]) for i, j in combinations(range(len(nodes)), 2)]
        return [*between, *((node, self._plate, g[i].sum(axis=0)) for i, node in enumerate(nodes))]

    def loads(self) -> list[tuple[str, Array]]:
        heats = self._through(self._offsets)
        return [*zip(self._nodes, heats, strict=True), (self._plate, -total(heats))]

    def heats(self, rises: dict[str, Array]) -> list[Array]:
        pairs = zip(self._nodes, self._offsets, strict=True)
        return self._through([rises[node] - rises[self._plate] - offset for node, offset in pairs])

    def _through(self, drops: Sequence[Array]) -> list[Array]:
        return list(total([self._conductances[:, j] * drop for j, drop in enumerate(drops)]))


def solve_meshed(
    links: list[Link],
    meshes: Sequence[Mesh],
    known: Mapping[str, Array],
    loads: Mapping[str, Array],
) -> dict[str, Array]:
    heated = dict(loads)
    for node, heat in (load for mesh in meshes for load in mesh.loads()):
        heated[node] = heated.get(node, 0.0) + heat
    return solve_linear(
        [*links, *(link for mesh in meshes for link in mesh.links())], known, heated
    )


def with_feedback(
    feedback: Mapping[str, Feedback], loads: Mapping[str, Array], origin: Array
) -> tuple[list[Link], dict[str, Array]]:
    """Heat that grows with a node's rise is a negative conductance, and a load at no rise."""
    links = [(node, ORIGIN, -loads[node] * grows.coefficient) for node, grows in feedback.items()]
    return links, {**loads, **{n: loads[n] * grows.factor(origin) for n, grows in feedback.items()}}
