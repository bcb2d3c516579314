"""The sources of a network, each mounted on the node that it names."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from finwright.inputs.keys import Key
from finwright.models.core.kind import PartReader
from finwright.models.core.part import Product
from finwright.models.core.section import Section
from finwright.models.network.node import Node
from finwright.models.network.path import read_node
from finwright.models.parts.environment import Environment
from finwright.models.parts.package import Package
from finwright.models.parts.place import Place
from finwright.models.parts.source_keys import SOURCES
from finwright.models.parts.sources import Source, read_sources

_ON = Key("on", "the node that it is mounted on; default: the only one")


def _read(root: Section, product: Product) -> Iterator[Package]:
    for source in read_sources(root, product.the(Environment)):
        yield Package(source, _place_of(source, product))


def _place_of(source: Source, product: Product) -> Place:
    """A source on the base of one sink is mounted as it is on that sink alone."""
    section, nodes = source.section, {node.name: node for node in product.every(Node)}
    if len(nodes) == 1 and not section.has("on"):
        [name] = nodes
        section.assume("on", name)
    else:
        name = read_node(section, "on", nodes)
    if name not in nodes:
        raise section.error(
            f"{section.path('on')} = {name!r}: a source stands on one of the [nodes]. Name one.",
            "on",
        )
    node = nodes[name]
    sinks = [place for place in product.every(Place) if place.node == name and place is not node]
    if len(sinks) == 1 and not node.is_held:
        return sinks[0]
    section.warn(
        "no_spreading",
        np.array([source.size is not None]),
        lambda _: (
            f"nodes.{name} has one temperature, so the hot spot under {source.name} is left out. "
            "If that surface is large or conducts poorly, add its spreading to the interface."
        ),
    )
    section.caveat(
        np.array([source.size is not None]),
        lambda _: f"the hot spot under {source.name} is left out",
        may_be=None,
    )
    return node


SOURCES_ON_NODES = PartReader((replace(SOURCES, members=(*SOURCES.members, _ON)),), _read)
