"""A model that has no shape: its temperatures from the hottest down, and the heat between them."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from finwright.inputs.units import POWER, TEMPERATURE
from finwright.models.core.terms import AMBIENT, OUTSIDE
from finwright.models.result import Result
from finwright.reports.sketches.shapes import Note, Shape, Sketch, around
from finwright.reports.text import summary
from finwright.reports.text.display import Display

_MOST_NODES, _PITCH, _LONGEST_NAME = 7, 10.0, 22
Links = dict[tuple[str, str], float]


def diagram(result: Result, display: Display) -> Sketch:
    nodes, links = _of_network(result) if hasattr(result, "nodes") else _of_source(result)
    ranked = sorted(nodes, key=lambda name: (-nodes[name], name == AMBIENT))
    shown = [name for at, name in enumerate(ranked) if at < _MOST_NODES - 1 or name == ranked[-1]]
    height = {name: -_PITCH * at for at, name in enumerate(shown)}
    shapes = [Shape(around(10, height[shown[-1]] / 2, 60, 3 * _PITCH), "space")]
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
        if bulge:
            notes.append(Note((-bulge - 1, middle), label, "end"))
        else:
            shapes.append(Shape(around(0, middle, 2.2, 4.6), "air"))
            notes.append(Note((-2.5, middle), label, "end"))
    for name, y in height.items():
        shapes.append(Shape(around(0, y, 1.8, 1.8), "sink" if name == AMBIENT else "source"))
        notes.append(
            Note((3, y), f"{name[:_LONGEST_NAME]}, {display.value(nodes[name], TEMPERATURE)}")
        )
    rest = f" {len(ranked) - len(shown)} cooler nodes are left out." * (len(shown) < len(ranked))
    return Sketch(f"The heat paths, with the hottest place first.{rest}", shapes, (), notes)


def _of_network(result: Result) -> tuple[dict[str, float], Links]:
    """A path's inner nodes are left out, so its heat is that which reaches its far end."""
    nodes = {name: node.temperature_C for name, node in result.nodes.items()}
    starts = {t.to: t["from"] for t in result.terms.values() if t.to not in (*nodes, *OUTSIDE)}
    links: Links = defaultdict(float)
    for term in result.terms.values():
        if term.to not in starts:
            ends = (
                starts.get(end, AMBIENT if end in OUTSIDE else end)
                for end in (term["from"], term.to)
            )
            first, second = ends
            way = 1 if first < second else -1
            links[min(first, second), max(first, second)] += way * term.heat_W
    return nodes, links


def _of_source(result: Result) -> tuple[dict[str, float], Links]:
    """Of the source with the least margin."""
    nodes, heats = {}, []
    for name, source in list(summary.sources_by_risk(result).items())[:1]:
        nodes = {
            f"{name[:12]} junction": source.junction_temperature_C,
            "case": source.case_temperature_C,
        }
        heats = [source.power_W] * 2
    if summary.is_bought(result):
        nodes["sink"] = result.base_temperature_C
        heats.append(result.heat_W)
    nodes[AMBIENT] = summary.ambient(result)
    return nodes, dict(zip(pairwise(nodes), heats, strict=True))
