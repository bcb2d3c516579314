"""Pictures that any kind of model has: the chain to each junction, heat by term, temperatures."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import islice, pairwise

import numpy as np
from matplotlib.figure import Figure

from finwright.arrays import Array
from finwright.inputs.units import POWER, TEMPERATURE
from finwright.models.core.terms import OUTSIDE
from finwright.models.result import Result
from finwright.reports.pictures import canvas
from finwright.reports.pictures.canvas import BLUE, GREEN, INK, ORANGE, PURPLE, RED, SKY
from finwright.reports.shown import shown_of
from finwright.reports.text import summary
from finwright.reports.text.display import Display
from finwright.reports.text.heat_way import exit_of

_MOST_BARS = 14
_STEPS = {"Spreading": SKY, "Interface": GREEN, "Junction to case": ORANGE}
_MODES = {"convection": BLUE, "radiation": ORANGE, "conduction": GREEN, "vent": PURPLE}


def chain(result: Result, display: Display) -> Figure:
    every = summary.sources_by_risk(result)
    sources = dict(islice(every.items(), _MOST_BARS))
    figure, axes = canvas.bar_canvas(
        _title("From ambient to junction", len(every), "tightest"),
        display.heading("Temperature", TEMPERATURE),
        list(sources),
    )

    def column(field: str) -> Array:
        return np.array([source[field] for source in sources.values()], float)

    ends = {"": np.full(len(sources), summary.ambient(result))}
    if mounting := shown_of(result).mounting:
        ends[f"{mounting.name} to air"] = np.full(len(sources), getattr(result, mounting.field))
    ends["Spreading" if mounting else "Mounting to air"] = column("sink_temperature_C")
    ends["Interface"] = column("case_temperature_C")
    ends["Junction to case"] = junctions = column("junction_temperature_C")
    rows = np.arange(len(sources))
    # Where a part is cooler than what it stands on, the earlier steps end at its temperature.
    rising = np.minimum.accumulate(list(ends.values())[::-1])[::-1]
    shown = dict(zip(ends, display.convert(rising, TEMPERATURE), strict=True))
    for before, name in pairwise(shown):
        if abs(step := shown[name] - shown[before]).max() > 1e-3:
            axes.barh(
                rows, step, 0.6, shown[before], color=_STEPS.get(name, BLUE), ec="white", label=name
            )
    if np.isfinite(limits := display.convert(junctions + column("margin_K"), TEMPERATURE)).any():
        axes.vlines(limits, rows - 0.45, rows + 0.45, color=RED, lw=2, label="Limit")
    labels = [
        display.number(junction, TEMPERATURE) + (f" of {limit:.4g}" if np.isfinite(limit) else "")
        for junction, limit in zip(junctions, limits, strict=True)
    ]
    canvas.label_bars(axes, labels)
    canvas.legend(figure, across=3)
    return figure


def heat_paths(result: Result, display: Display) -> Figure:
    terms = summary.largest_terms(result, _MOST_BARS)
    title = _title("Where the heat goes", len(result.terms), "largest")
    heats = {_in_words(name): {term.mode: abs(term.heat_W)} for name, term in terms.items()}
    return _heat_bars(title, heats, display)


def _in_words(term: str) -> str:
    return term.removeprefix("sources.").replace("_", " ")


def exits(result: Result, display: Display) -> Figure:
    """The heat that each wall, and the vents, give to the outside."""
    heat: dict[str, Counter[str]] = defaultdict(Counter)
    for term in result.terms.values():
        if term.to in OUTSIDE:
            heat[exit_of(term["from"], term.mode)][term.mode] += term.heat_W
    ranked = sorted(heat.items(), key=lambda item: -item[1].total())
    return _heat_bars("How the heat leaves", dict(ranked), display)


def temperatures(result: Result, display: Display) -> Figure:
    fields = result.to_dict()
    every = {name: node["temperature_C"] for name, node in fields.get("nodes", {}).items()} or {
        summary.label(name).lower().removesuffix(" temperature"): value
        for name, value in fields.items()
        if name.endswith("_temperature_C") and value is not None and "wall" not in name
    }
    every |= {
        f"{name} wall": wall["temperature_C"] for name, wall in fields.get("walls", {}).items()
    }
    nodes = dict(sorted(every.items(), key=lambda item: -item[1])[:_MOST_BARS])
    figure, axes = canvas.bar_canvas(
        _title("Temperatures", len(every), "hottest"),
        display.heading("Temperature", TEMPERATURE),
        list(nodes),
    )
    ambient = display.convert(summary.ambient(result), TEMPERATURE)
    values = display.convert(np.array(list(nodes.values())), TEMPERATURE)
    axes.barh(
        range(len(nodes)), abs(values - ambient), 0.65, np.minimum(values, ambient), color=BLUE
    )
    axes.axvline(ambient, color=INK, lw=0.8)
    labels = [display.number(value, TEMPERATURE) for value in nodes.values()]
    canvas.label_bars(axes, labels)
    return figure


def _heat_bars(title: str, heat: Mapping[str, Mapping[str, float]], display: Display) -> Figure:
    """Draw a bar for each name, stacked by mode. One that takes heat in is named so."""
    net = {name: sum(modes.values()) for name, modes in heat.items()}
    least = 1e-4 * max(map(abs, net.values()), default=0)
    heat = {
        name + " (gains)" * (total < 0): _of_one_sign(heat[name], total)
        for name, total in net.items()
        if abs(total) >= least
    }
    figure, axes = canvas.bar_canvas(title, display.heading("Heat", POWER), list(heat))
    ends = np.zeros(len(heat))
    for mode, colour in _MODES.items():
        if any(mode in modes for modes in heat.values()):
            watts = np.array([modes.get(mode, 0.0) for modes in heat.values()])
            axes.barh(range(len(heat)), watts, 0.65, ends, color=colour, label=mode)
            ends = ends + watts
    canvas.label_bars(axes, [display.number(watts, POWER) for watts in ends])
    canvas.legend(figure, across=4)
    return figure


def _of_one_sign(modes: Mapping[str, float], net: float) -> dict[str, float]:
    """Share the net heat among the modes that act in its direction."""
    along = {mode: heat for mode, heat in modes.items() if heat * net > 0}
    return {mode: abs(net) * heat / sum(along.values()) for mode, heat in along.items()}


def _title(title: str, count: int, first: str) -> str:
    return title if count <= _MOST_BARS else f"{title}: the {_MOST_BARS} {first}"
