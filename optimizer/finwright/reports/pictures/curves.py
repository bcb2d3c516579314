"""How a sink would do at other powers, spacings and orientations. Each is solved afresh."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from finwright.arrays import Array
from finwright.inputs.units import (
    AREA,
    FLOW,
    LENGTH,
    POWER,
    PRESSURE,
    RESISTANCE,
    RISE,
    TEMPERATURE,
    Quantity,
)
from finwright.models.evaluation import evaluate_columns
from finwright.models.model import Model
from finwright.models.parts.fan import Curves
from finwright.models.parts.orientation import TILTS
from finwright.models.result import Result, part_of
from finwright.reports.pictures import canvas
from finwright.reports.pictures.canvas import BLUE, GREEN, INK, RED, SKY
from finwright.reports.shown import PlateRow, shown_of
from finwright.reports.text import summary
from finwright.reports.text.display import Display
from finwright.reports.text.verdict import tightest

_LEAST_RISE, _USUAL_RISE = 2.0, 50.0  # K; a sink that is nearly idle is shown at the usual rise


def has_gaps(design: Result) -> bool:
    return getattr(design, _row(design).number, 0) > 1


def power_curve(sink: Result, display: Display) -> Figure:
    ambient = summary.ambient(sink)
    rises = np.linspace(0, 1, 60) ** 2 * 1.8 * _working_rise(sink)
    heat = _field(sink.model, "heat_W", {"heatsink.base_temperature": ambient + rises})
    figure, axes = canvas.canvas(
        "Rise against power",
        display.heading("Power", POWER),
        display.heading("Base above ambient", RISE),
    )
    axes.plot(heat, display.convert(rises, RISE), color=BLUE, lw=2)
    rise = sink.base_temperature_C - ambient
    label = f"This design: {display.value(rise, RISE)} at {display.value(sink.heat_W, POWER)}"
    if sink.resistance_K_W is not None:
        label += f", {display.value(sink.resistance_K_W, RESISTANCE)}"
    error = display.convert(sink.uncertainty_K, RISE)
    axes.errorbar(
        sink.heat_W, display.convert(rise, RISE), error, fmt="o", c=INK, capsize=3, label=label
    )
    if rise >= 0:
        axes.set(xlim=(0, None), ylim=(0, None))
    canvas.legend(figure)
    return figure


def spacing_curve(design: Result, display: Display) -> Figure:
    """Every whole number of fins or boards in the same room, at the same temperature."""
    row = _row(design)
    temperature = summary.ambient(design) + _working_rise(design)
    span, count = getattr(design, f"{row.span}_mm"), getattr(design, row.number)
    held = {row.held: temperature, row.span: span, row.number: count}
    own = Result(design.model.with_values({f"{design.kind}.{k}": v for k, v in held.items()}))
    textbook, gap = own.textbook_spacing_mm, getattr(own, row.gap)
    thickness = (span - (count - 1) * gap) / count
    least_gap = min(gap, textbook / (15 if "fan" in design.model.document else 5))
    counts = np.arange(2, min((span + least_gap) / (thickness + least_gap) + 1e-6, 2001))
    fields = evaluate_columns(own.model, {f"{own.kind}.{row.number}": counts}, len(counts)).fields
    gaps, heat = fields[row.gap], abs(fields["heat_W"])
    best = np.nanargmax(heat)
    shown = gaps <= max(3.5 * textbook, 2.5 * gaps[best], 1.3 * gap)
    figure, axes = canvas.canvas(
        "Heat against spacing",
        display.heading(f"Gap between {row.parts}", LENGTH),
        display.heading(f"Heat at {display.value(temperature, TEMPERATURE)}", POWER),
    )
    axes.plot(display.convert(gaps[shown], LENGTH), heat[shown], ".-", color=BLUE, lw=1.6)

    def mark(what: str, count: float, gap: float, heat: float, **style: Any) -> None:
        numbers = (
            f"{count:g} {row.parts}, {display.value(gap, LENGTH)}, {display.value(heat, POWER)}"
        )
        axes.plot(display.convert(gap, LENGTH), heat, label=f"{what}: {numbers}", **style)

    mark("Optimum", counts[best], gaps[best], heat[best], **canvas.STAR)
    mark("This design", count, gap, abs(own.heat_W), ls="", marker="o", c=INK, zorder=5)
    label = f"Textbook S_opt: {display.value(textbook, LENGTH)}"
    axes.axvline(display.convert(textbook, LENGTH), color=GREEN, ls="--", label=label)
    axes.set(xlim=(0, None), ylim=(0, 1.12 * heat[best] or 1))
    canvas.legend(figure, across=1)
    return figure


def copper_curve(board: Result, display: Display) -> Figure:
    """Of the sized source that is nearest to its limit, as data sheets draw it."""
    sized = summary.sized_sources(board)
    name, source = next(item for item in summary.sources_by_risk(board).items() if item[0] in sized)
    pad, given = source.length_mm * source.width_mm, summary.values(board)
    areas = np.geomspace(pad, board.length_mm * board.width_mm, 60)
    figure, axes = canvas.canvas(
        "θJA against copper area",
        display.heading("Top copper on each pad", AREA),
        display.heading(f"θJA of {canvas.text(name, 14)}", RESISTANCE),
    )
    own = int(given.get("pcb.vias.count", 0))
    for count, colour in (
        {own: BLUE, 0 if own else 4: SKY}.items() if given["pcb.layers"] != 1 else [(own, BLUE)]
    ):
        columns = {"pcb.copper_area": areas, "pcb.vias.count": np.full(len(areas), count)}
        curve = _field(board.model, f"sources.{name}.junction_to_ambient_K_W", columns)
        if np.isfinite(curve).any():
            shown = display.convert(areas, AREA), display.convert(curve, RESISTANCE)
            axes.plot(*shown, color=colour, lw=2, label=f"{count or 'No'} vias")
    area = max(float(board.model.given().get("pcb.copper_area", 0)), pad)
    resistance = source.junction_to_ambient_K_W
    label = f"This design: {display.value(resistance, RESISTANCE)}"
    axes.plot(
        display.convert(area, AREA),
        display.convert(resistance, RESISTANCE),
        "o",
        c=INK,
        label=label,
    )
    if source.margin_K is not None:
        most = resistance + source.margin_K / source.power_W
        axes.axhline(display.convert(most, RESISTANCE), color=RED, ls="--", label="Limit")
    axes.set(xscale="log", ylim=(0, None))
    axes.xaxis.set_major_formatter("{x:g}")
    canvas.legend(figure)
    return figure


def orientations(sink: Result, display: Display) -> Figure:
    field, words, quantity = _measure(sink)
    turned = {"heatsink.orientation": np.array(list(TILTS), object)}
    values = dict(zip(TILTS, _field(sink.model, field, turned), strict=True))
    given = summary.values(sink)
    own = given.get("heatsink.orientation") or f"tilt {given['heatsink.tilt']:g}°"
    values[str(own)] = _field(sink.model, field, {})[0]
    names = [f"{name.replace('_', ' ')}{' (this)' * (name == own)}" for name in values]
    figure, axes = canvas.bar_canvas("Orientations", display.heading(words, quantity), names)
    floor = summary.ambient(sink) if quantity is TEMPERATURE else 0.0
    left = display.convert(floor, quantity)
    ends = display.convert(np.array(list(values.values())), quantity)
    colours = [BLUE if name == own else SKY for name in values]
    axes.barh(range(len(values)), ends - left, 0.6, left, color=colours)
    _mark_limit(figure, axes, sink, display)
    labels = [display.number(v, quantity) if np.isfinite(v) else "" for v in values.values()]
    canvas.label_bars(axes, labels)
    return figure


def _measure(sink: Result) -> tuple[str, str, Quantity]:
    """The field by which orientations are compared, in words, and its quantity."""
    if (name := next(iter(summary.sources_by_risk(sink)), None)) is None:
        return "heat_W", "Heat", POWER
    return f"sources.{name}.junction_temperature_C", f"Junction of {canvas.text(name)}", TEMPERATURE


def _mark_limit(figure: Figure, axes: Axes, sink: Result, display: Display) -> None:
    if limited := tightest(sink):
        limit = limited.temperature + limited.margin
        label = f"Limit, {display.value(limit, TEMPERATURE)}"
        axes.axvline(display.convert(limit, TEMPERATURE), color=RED, ls="--", label=label)
        canvas.legend(figure)


def _row(design: Result) -> PlateRow:
    row = shown_of(design).row
    assert row
    return row


def _working_rise(design: Result) -> float:
    mounting = shown_of(design).mounting
    field = mounting.field if mounting else _row(design).temperature
    rise = getattr(design, field) - summary.ambient(design)
    return min(rise, 1000.0) if abs(rise) > _LEAST_RISE else _USUAL_RISE


def _field(model: Model, name: str, columns: dict[str, NDArray[Any]]) -> Array:
    size = max(map(len, columns.values()), default=1)
    return evaluate_columns(model, columns, size).fields.get(name, np.full(size, np.nan))


def fan_curves(result: Result, display: Display) -> Figure:
    flows, given, needed = part_of(result, Curves)
    figure, axes = canvas.canvas(
        "Operating point of the fan",
        display.heading("Air flow", FLOW),
        display.heading("Pressure", PRESSURE),
    )
    shown = display.convert(1e3 * flows, FLOW)
    axes.plot(shown, given, color=BLUE, lw=2, label="The fan gives")
    axes.plot(shown, needed, color=GREEN, lw=2, label="The air path needs")
    flow, pressure = result.fan_flow_L_s, result.fan_pressure_Pa
    label = f"{display.value(flow, FLOW)} at {display.value(pressure, PRESSURE)}"
    axes.plot(display.convert(flow, FLOW), pressure, "o", c=INK, label=label)
    axes.set(xlim=(0, shown[-1]), ylim=(0, 1.15 * given.max()))
    canvas.legend(figure, across=3)
    return figure
