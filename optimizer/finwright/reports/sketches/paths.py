"""A model that has no shape: its temperatures from the hottest down, and the heat between them."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from finwright.inputs.units import POWER, RESISTANCE, TEMPERATURE
from finwright.models.core.terms import AMBIENT, OUTSIDE
from finwright.models.result import Result, heat_flows, node_temperatures, parts_of
from finwright.reports.sketches.shapes import Note, Shape, Sketch, around
from finwright.reports.text.display import Display
from finwright.reports.text.summary import is_over_time

_MOST_NODES, _PITCH, _LONGEST_NAME = 7, 10.0, 22
Links = dict[tuple[str, str], float]


def diagram(result: Result, display: Display) -> Sketch:
    labels = parts_of(result).labels() | {AMBIENT: AMBIENT}
    nodes = {node: node_temperatures(result)[node] for node in labels}
    links = _links(result, labels)
    ranked = sorted(nodes, key=lambda name: (-nodes[name], name == AMBIENT))
    shown = [name for at, name in enumerate(ranked) if at < _MOST_NODES - 1 or name == ranked[-1]]
    height = {name: -_PITCH * at for at, name in enumerate(shown)}
    shapes = [Shape(around(3, height[shown[-1]] / 2, 76, 3 * _PITCH), "space")]
    notes = []
    for (upper, lower), heat in links.items():
        if upper not in height or lower not in height:
            continue
        middle, reach = (height[upper] + height[lower]) / 2, abs(height[upper] - height[lower]) / 2
        bulge = 0.0 if reach < _PITCH else 6 + reach / 2
        turn = np.linspace(0, np.pi, 25)
        xs, ys = -bulge * np.sin(turn), middle + reach * np.cos(turn)
        shapes.append(Shape(list(zip(xs.tolist(), ys.tolist(), strict=True)), "line"))
        label = display.value(abs(heat), POWER)
        if heat and not is_over_time(result):
            label += f", {display.value(abs((nodes[upper] - nodes[lower]) / heat), RESISTANCE)}"
        if bulge:
            notes.append(Note((-bulge - 1, middle), label, "end"))
        else:
            shapes.append(Shape(around(0, middle, 2.2, 4.6), "air"))
            notes.append(Note((-2.5, middle), label, "end"))
    for name, y in height.items():
        shapes.append(Shape(around(0, y, 1.8, 1.8), "sink" if name == AMBIENT else "source"))
        notes.append(
            Note(
                (3, y), f"{labels[name][:_LONGEST_NAME]}, {display.value(nodes[name], TEMPERATURE)}"
            )
        )
    rest = f" {len(ranked) - len(shown)} cooler nodes are left out." if shown != ranked else ""
    return Sketch(f"The heat paths, with the hottest place first.{rest}", shapes, (), notes)


def _links(result: Result, shown: Collection[str]) -> Links:
    """Give the heat between the nodes that are shown.

    A node that is not shown counts as a piece of the shown node from which it takes its heat.
    """
    flows = heat_flows(result)
    upstream = {target: source for source, target, _ in flows if target not in (*shown, *OUTSIDE)}

    def owner(node: str) -> str:
        while node in upstream and node not in shown:
            node = upstream[node]
        return AMBIENT if node in OUTSIDE else node

    links: Links = defaultdict(float)
    for source, target, heat in flows:
        start, end = owner(source), owner(target)
        if start < end:
            links[start, end] += heat
        elif start > end:
            links[end, start] -= heat
    return links
