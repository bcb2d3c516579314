"""The way of the heat from the hottest place to the room, in a few steps, and where it leaves."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from finwright.inputs.units import RESISTANCE, RISE
from finwright.models.core.terms import OUTSIDE
from finwright.models.enclosure.box import Box
from finwright.models.parts.package import Way
from finwright.models.result import Result, node_temperatures, views_of
from finwright.models.watched import watched
from finwright.reports.text import summary
from finwright.reports.text.display import Display

_LEAST_SHARE = 0.01  # of the whole rise; a smaller step counts with the next
_ROOM = "room"


class Station(NamedTuple):
    """`heat` is what the step that starts here is stated for [W]."""

    name: str
    temperature: float
    heat: float


class Step(NamedTuple):
    words: str
    rise: float
    resistance: float | None


def heat_way(result: Result) -> list[Step]:
    """Give the steps of the source with the least margin. Their rises add up to its own.

    Within a part, a resistance is the rise for each watt of that part. Beyond the surface that it
    is on, it is the rise for each watt of the whole product.
    """
    *stations, room = _stations(result)
    kept: list[Station] = []
    least = _LEAST_SHARE * abs(stations[0].temperature - room.temperature)
    for station in stations:
        if not kept or room.temperature < station.temperature < kept[-1].temperature - least:
            kept.append(station)
        elif abs(station.temperature - kept[-1].temperature) <= least:
            kept[-1] = station._replace(temperature=kept[-1].temperature)
    steps = []
    for start, end in pairwise([*kept, room]):
        rise, is_steady = start.temperature - end.temperature, not summary.is_over_time(result)
        resistance = rise / start.heat if is_steady and start.heat > 0 else None
        steps.append(Step(f"{start.name} → {end.name}", rise, resistance))
    return [step for step in steps if step.rise > 0]


def way_rows(result: Result, display: Display) -> list[summary.Row]:
    """Give a header, and then a row for each step."""
    steps = heat_way(result)
    whole = sum(step.rise for step in steps)
    rows: list[summary.Row] = [
        (
            step.words,
            display.value(step.rise, RISE),
            display.value(step.resistance, RESISTANCE) if step.resistance else "-",
            f"{100 * step.rise / whole:.0f} %",
        )
        for step in steps
    ]
    return [("The heat's way", "Rise", "Resistance", "Share"), *rows] if rows else []


def where_it_leaves(result: Result) -> str:
    if not (shares := summary.shares(result)):
        return ""
    said = f"The heat leaves as {shares}."
    if not views_of(result, Box):
        return said
    (wall, heat), *_ = [each for each in _by_exit(result).most_common() if each[0] != "vents"]
    wall = wall.removesuffix(" wall")
    whole = result.heat_W + result.solar_W
    return f"{said} Of the walls, the {wall} loses most: {100 * heat / whole:.0f} %."


def _by_exit(result: Result) -> Counter[str]:
    """Give the heat that each wall of a box, with any fins and shield, and its vents lose [W]."""
    heats: Counter[str] = Counter()
    for term in result.terms.values():
        if term.to in OUTSIDE:
            heats[exit_of(term["from"], term.mode)] += term.heat_W
    return heats


def exit_of(node: str, mode: str) -> str:
    return "vents" if mode == "vent" else f"{node.split('_')[0]} wall"


def _stations(result: Result) -> list[Station]:
    at, heat = node_temperatures(result), result.heat_W + result.solar_W
    first = next((w for w in watched(result) if w.field.startswith(("sources.", "nodes."))), None)
    is_source = first is not None and first.field.startswith("sources.")
    ways = [
        way for way in views_of(result, Way) if first and is_source and way.source == first.name
    ]
    stations, node = [], ""
    if ways:
        *within, (name, node) = ways[0].stations
        power = result.sources[ways[0].source].power_W
        stations = [Station(words, at[own], power) for words, own in within]
        stations.append(Station(name, at[node], heat))
    if nodes := getattr(result, "nodes", {}):
        hottest = first.name if first else max(nodes, key=at.__getitem__)
        stations += [Station(each, at[each], heat) for each in _downhill(result, node or hottest)]
    elif views_of(result, Box):
        wall = node.split("_")[0]
        if wall not in result.walls:
            stations.append(Station("air inside", result.air_temperature_C, heat))
        stations.append(Station("outside of the walls", result.wall_temperature_C, heat))
    elif not ways:
        stations = [Station("hottest surface", result.peak_temperature_C, heat)]
    return [*stations, Station(_ROOM, summary.ambient(result), heat)]


def _downhill(result: Result, node: str) -> list[str]:
    """Follow the largest flow of heat from node to node of a network."""
    flows: Counter[tuple[str, str]] = Counter()
    for term in result.terms.values():
        flows[term["from"], term.to] += term.heat_W
        flows[term.to, term["from"]] -= term.heat_W
    visited: list[str] = []
    while node not in (*visited, *OUTSIDE):
        visited.append(node)
        onward = {end: heat for (start, end), heat in flows.items() if start == node and heat > 0}
        node = max(onward, key=onward.__getitem__, default=node)
    return [each for each in visited if each in result.nodes]
