"""Pictures of an optimization: how it converged, and its Pareto front."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from finwright.arrays import Array, Mask
from finwright.reports.pictures import canvas
from finwright.reports.pictures.canvas import BLUE, GREY, INK, METAL, SKY, Picture
from finwright.reports.pictures.designs import design_pictures
from finwright.reports.text import table_fields
from finwright.reports.text.display import Display
from finwright.studies.optimize.optimum import Optimum

_MOST_DOTS = 1500


def search_pictures(optimum: Optimum, display: Display) -> list[Picture]:
    pictures = design_pictures(optimum.result, display)
    caption = "The first objective of each design tried, in order. A long search is sampled."
    pictures.append(Picture("convergence", caption, partial(_convergence, optimum, display)))
    if optimum.front:
        caption = "No design that was found is better than one of these in every objective."
        pictures.insert(0, Picture("front", caption, partial(_front, optimum, display)))
    return pictures


def _convergence(optimum: Optimum, display: Display) -> Figure:
    name = next(iter(optimum.objectives))
    figure, axes = canvas.canvas("Convergence", "Designs tried", canvas.axis(name, display))
    values, feasible = _tried(optimum, name, display), optimum.trials["feasible"].to_numpy()
    numbers = np.arange(1.0, len(values) + 1)
    early = np.zeros(len(values), bool)  # as many dots in each decade
    early[np.geomspace(1, len(values), _MOST_DOTS).round().astype(int) - 1] = True
    _dots(axes, numbers, values, early & ~feasible, "Over a limit", marker="x", color=GREY)
    _dots(axes, numbers, values, early & feasible, "Feasible", marker="o", color=SKY)
    better = np.fmax if name in optimum.maximized else np.fmin
    best = better.accumulate(np.where(feasible, values, np.nan))
    if feasible.any():
        axes.plot(numbers, best, color=INK, lw=1.8, drawstyle="steps-post", label="Best so far")
    axes.set(xscale="log", xlim=(0.9, max(len(values), 10) * 1.1))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    canvas.legend(figure, across=3)
    return figure


def _front(optimum: Optimum, display: Display) -> Figure:
    """The first two objectives; a third is the colour."""
    names = [*optimum.objectives][:3]
    figure, axes = canvas.canvas("Pareto front", *(canvas.axis(n, display) for n in names[:2]))
    x, y, *third = (
        display.convert(
            np.array([d.objectives[n] for d in optimum.front]), table_fields.quantity(n)
        )
        for n in names
    )
    if third:
        dots = axes.scatter(x, y, 18, third[0], cmap="viridis", label="Front", zorder=3)
        canvas.colour_bar(figure, dots, canvas.axis(names[2], display))
    else:
        axes.plot(x, y, "o", ms=3.5, color=BLUE, label="Front", zorder=3)
    knee = ", ".join(
        display.value(optimum.objectives[n], table_fields.quantity(n)) for n in names[:2]
    )
    axes.plot(x[optimum.knee], y[optimum.knee], **canvas.STAR, label=f"Knee: {knee}")
    axes.set(xlim=axes.get_xlim(), ylim=axes.get_ylim())  # the front alone sets the view
    others = optimum.trials["feasible"].to_numpy(copy=True)
    others &= np.arange(len(others)) % (others.sum() // _MOST_DOTS + 1) == 0
    tried = [_tried(optimum, name, display) for name in names[:2]]
    _dots(axes, tried[0], tried[1], others, "Other feasible", marker="o", color=METAL)
    canvas.legend(figure)
    return figure


def _tried(optimum: Optimum, name: str, display: Display) -> Array:
    """An objective that is a key, and is not varied, has no column."""
    trials = optimum.trials
    values = trials[name] if name in trials else np.full(len(trials), np.nan)
    return display.convert(np.asarray(values, float), table_fields.quantity(name))


def _dots(axes: Axes, x: Array, y: Array, where: Mask, label: str, marker: str, color: str) -> None:
    if where.any():
        axes.plot(x[where], y[where], ls="", ms=3, mew=0.5, marker=marker, color=color, label=label)
