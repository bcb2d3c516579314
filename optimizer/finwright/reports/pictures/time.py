"""Temperatures against time, and thermal impedance against the length of a pulse."""

from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from finwright.arrays import Array
from finwright.inputs.units import RESISTANCE, TEMPERATURE, TIME
from finwright.models.model import Model, read_model
from finwright.models.result import Result
from finwright.reports.pictures import canvas
from finwright.reports.pictures.canvas import COLOURS, INK, RED
from finwright.reports.text import summary, table_fields
from finwright.reports.text.display import Display
from finwright.reports.text.verdict import tightest

_MOST_LINES = 5
_DUTIES = (0.5, 0.2, 0.05, 0.01)
_USUAL_RISE = 60.0  # K of the junction, at which the impedance is drawn
_SURFACES = ("base", "board", "heatsink", "air", "wall", "outer_board")


def history(result: Result, display: Display) -> Figure:
    table = result.history
    assert table is not None
    nodes = [f"nodes.{name}.temperature_C" for name in result.model.document.get("nodes", {})]
    parts = [*table.filter(like=".junction_").columns, *nodes]
    surfaces = [name for stem in _SURFACES if (name := f"{stem}_temperature_C") in table]
    parts = sorted(parts or ["peak_temperature_C"], key=lambda name: -table[name].max())
    names = [*parts[: _MOST_LINES - len(surfaces[:2])], *surfaces[:2]]
    figure, axes = canvas.canvas(
        "Temperature against time",
        display.heading("Time", TIME),
        display.heading("Temperature", TEMPERATURE),
    )
    for name, colour in zip(names, cycle(c for c in COLOURS if c != RED), strict=False):
        label = canvas.text(table_fields.words(str(name)).removesuffix(" temperature"))
        axes.plot(
            table["time_s"],
            display.convert(table[name].to_numpy(), TEMPERATURE),
            c=colour,
            lw=1.6,
            label=label,
        )
    if limited := tightest(result):
        limit = limited.temperature + limited.margin
        axes.axhline(
            display.convert(limit, TEMPERATURE),
            c=RED,
            ls="--",
            label=f"Limit of {canvas.text(limited.name, 14)}",
        )
    axes.set_xlim(0, table["time_s"].max())
    canvas.legend(figure)
    return figure


def pulsed_source(result: Result) -> str | None:
    """Of those that have pulses or Foster values, the nearest to its limit."""
    given = result.model.document.get("sources", {})
    changing = (
        n
        for n in summary.sources_by_risk(result)
        if given[n].keys() & {"foster", "pulse", "profile"}
    )
    name = next(changing, None)
    usable = name and result.sources[name].junction_to_ambient_K_W and result.time_constant_s
    return name if usable else None


def impedance(result: Result, display: Display) -> Figure:
    """From one warm-up. The pulses before the last two count as their mean, as in data sheets."""
    name = pulsed_source(result)
    assert name
    path, longest = f"sources.{name}", min(30 * result.time_constant_s, 1e7)
    power = min(_USUAL_RISE / result.sources[name].junction_to_ambient_K_W, 1e5)
    table = Result(
        _idle(result.model).with_values({f"{path}.power": power, "time.duration": longest})
    ).history
    assert table is not None
    rises = table[f"{path}.junction_temperature_C"].to_numpy() - summary.ambient(result)

    def single(seconds: Array) -> Array:
        return display.convert(np.interp(seconds, table["time_s"], rises) / power, RESISTANCE)

    foster = result.model.to_dict()["sources"][name].get("foster", [[0, 0.1]])
    on = np.geomspace(min(time for _, time in foster) / 10, longest / 3, 120)
    figure, axes = canvas.canvas(
        f"Thermal impedance of {canvas.text(name)}",
        display.heading("Length of the pulse", TIME),
        display.heading("Junction to ambient", RESISTANCE),
    )
    for duty, colour in zip(_DUTIES, COLOURS, strict=False):
        earlier = duty * single(np.array([longest])) + (1 - duty) * single(on / duty + on)
        axes.loglog(
            on,
            earlier - single(on / duty) + single(on),
            c=colour,
            lw=1.5,
            label=f"Duty {100 * duty:g} %",
        )
    axes.loglog(on, single(on), c=INK, lw=2, label="Single pulse")
    axes.yaxis.set_major_formatter("{x:g}")
    canvas.legend(figure, across=3)
    return figure


def _idle(model: Model) -> Model:
    """In the shade, so that the whole rise is the source's own."""
    document = model.to_dict()
    document.pop("time", None)
    for key in ("sun", "sky", "surroundings"):
        document.get("environment", {}).pop(key, None)
    for source in document["sources"].values():
        for key in ("pulse", "profile", "temperature_coefficient"):
            source.pop(key, None)
    return read_model(document).with_values(
        {f"sources.{other}.power": 0 for other in document["sources"]}
    )
