"""The figures of the report's section on convection."""

import numpy as np
from matplotlib.figure import Figure

from finwright.arrays import Array
from finwright.physics.plate_fins.convection import FinConvection, TextbookConvection
from validation.plate_fins.sinks import ORIENTATIONS, Sinks
from validation.shared.reporting import BLUE, ORANGE


def parity(sinks: Sinks, held_out: Array, winners: Sinks) -> Figure:
    panels = {
        name: (sinks.pick(rows := sinks["orientation"] == name), held_out[rows])
        for name in ORIENTATIONS
    } | {"winners of design": (winners, winners.errors())}
    figure = Figure(figsize=(10, 6.8), layout="constrained")
    span = np.array([0.05, 200])
    grid = figure.subplots(2, 3, sharex=True, sharey=True)
    for axes, (name, (cases, errors)) in zip(grid.flat, panels.items(), strict=True):
        textbook = cases.heat * (1 + cases.errors(TextbookConvection))
        axes.fill_between(span, 0.85 * span, 1.15 * span, color="0.88", label="±15 %")
        axes.scatter(cases.heat, textbook, s=14, c=ORANGE, marker="^", label="textbook")
        axes.scatter(cases.heat, cases.heat * (1 + errors), s=9, c=BLUE, label="finwright")
        axes.set(xscale="log", yscale="log", xlim=span, ylim=span, title=name)
    grid[0, 0].legend()
    figure.supxlabel("Convection by CFD (W)")
    figure.supylabel("Predicted, with the case left out of the fit (W)")
    return figure


def sweeps(sinks: Sinks) -> Figure:
    """Heat against fin count for each sweep, and against tilt for one sink."""
    swept = sinks.sweeps()
    rows = len(swept) // 3 + 1
    figure = Figure(figsize=(10, 2.7 * rows), layout="constrained")
    for number, (name, which) in enumerate(swept.items(), start=1):
        cases = sinks.pick(which)
        counts = np.arange(2, cases["fin_count"].max() + 5)
        _curves(figure, (rows, 3, number), cases, "fin_count", counts, name)
    turned = sinks.pick((sinks.families == "turn") & (sinks["orientation"] != "sideways"))
    _curves(figure, (rows, 3, len(swept) + 1), turned, "tilt_deg", np.arange(-90, 91), "turn")
    figure.axes[0].legend()
    figure.supylabel("Convection (W)")
    return figure


def _curves(
    figure: Figure, place: tuple[int, int, int], cases: Sinks, key: str, values: Array, title: str
) -> None:
    axes = figure.add_subplot(*place)
    between = Sinks([cases.rows[0] | {key: value} for value in values])
    axes.plot(cases[key], cases.heat, "ko", markersize=5, label="CFD", zorder=3)
    axes.plot(values, between.predicted_parts(FinConvection).sum(0), c=BLUE, label="finwright")
    textbook = between.predicted_parts(TextbookConvection).sum(0)
    axes.plot(values, textbook, "--", c=ORANGE, label="textbook")
    axes.locator_params(axis="x", integer=True)
    label = {"fin_count": "Fin count", "tilt_deg": "Tilt (°), +90 is fins up"}[key]
    axes.set(title=title, xlabel=label, ylim=(0, None))
