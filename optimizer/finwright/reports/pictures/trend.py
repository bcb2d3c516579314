"""A result against one key, with the best value marked."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from finwright.inputs.units import POWER, RISE
from finwright.reports.pictures import canvas
from finwright.reports.pictures.canvas import BLUE, GREEN, INK, PURPLE, RED, SKY
from finwright.reports.text import table_fields
from finwright.reports.text.display import Display
from finwright.reports.trend import Trend


def trend_picture(trend: Trend, display: Display) -> Figure:
    return (_by_name if trend.is_by_name else _by_number)(trend, display)


def _by_number(trend: Trend, display: Display) -> Figure:
    title, result = _titles(trend, display)
    figure, axes = canvas.canvas(title, canvas.axis(trend.path, display), result)
    of_key = table_fields.quantity(trend.path)
    x = display.convert(np.array(trend.values, float), of_key)
    lines = [display.convert(line, trend.quantity) for line in trend.lines.values()]
    for name, line, colour in zip(trend.lines, lines, (BLUE, GREEN, PURPLE, SKY), strict=False):
        axes.plot(x, line, ".-" if len(x) < 25 else "-", c=colour, lw=2, label=canvas.text(name))
        if name in trend.limits:
            alone = len(trend.limits) == 1
            limit = display.convert(trend.limits[name], trend.quantity)
            label = "Limit" if alone else f"Limit of {canvas.text(name, 14)}"
            axes.plot(x, limit, "--", c=RED if alone else colour, label=label)
    if trend.error is not None:
        error = display.convert(trend.error, RISE)
        band = lines[0] - error, lines[0] + error
        axes.fill_between(x, *band, color=BLUE, alpha=0.15, lw=0, label="Likely error")
    if isinstance(trend.own, float | int):
        axes.axvline(display.convert(trend.own, of_key), c=INK, ls=":", label="This design")
    if (best := trend.best) is not None:
        label = f"Best: {trend.value_text(best, display)}"
        axes.plot(x[best], lines[0][best], **canvas.STAR, label=label, clip_on=False)
    if all(isinstance(value, int) for value in trend.values):
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True))
    axes.ticklabel_format(useOffset=False)
    canvas.legend(figure, across=3)
    return figure


def _by_name(trend: Trend, display: Display) -> Figure:
    names = [f"{value}{' (this)' * (value == trend.own)}" for value in trend.values]
    figure, axes = canvas.bar_canvas(*_titles(trend, display), names)
    name, line = next(iter(trend.lines.items()))
    x, rows = display.convert(line, trend.quantity), np.arange(len(line))
    error = None if trend.error is None else display.convert(trend.error, RISE)
    axes.errorbar(x, rows, xerr=error, fmt="o", c=BLUE, capsize=3, label=canvas.text(name))
    if name in trend.limits:
        axes.axvline(
            display.convert(trend.limits[name][0], trend.quantity), c=RED, ls="--", label="Limit"
        )
    if trend.best is not None:
        axes.plot(x[trend.best], trend.best, **canvas.STAR, label="Best")
    canvas.label_bars(axes, [display.number(value, trend.quantity) for value in line])
    canvas.legend(figure, across=3)
    return figure


def _titles(trend: Trend, display: Display) -> tuple[str, str]:
    what = "Heat" if trend.quantity is POWER else "Temperature"
    key = canvas.text(table_fields.words(trend.path).lower(), 30)
    return f"{what} against {key}", display.heading(what, trend.quantity)
