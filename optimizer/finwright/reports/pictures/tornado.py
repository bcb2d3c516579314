"""The effect of each tolerance and each assumed value, with the largest at the top."""

from matplotlib.figure import Figure

from finwright.inputs.units import RISE, TEMPERATURE
from finwright.models.result import Result
from finwright.models.watched import watched_or_peak
from finwright.reports.pictures import canvas
from finwright.reports.text.display import Display
from finwright.reports.text.influences import key_in_words, range_in_words
from finwright.studies.advice.influences import Influence, influences_on

_MOST_BARS = 10
_LEAST_EFFECT = 0.05  # K


def noticeable(result: Result) -> list[Influence]:
    return [each for each in influences_on(result) if each.effect > _LEAST_EFFECT][:_MOST_BARS]


def tornado(result: Result, display: Display) -> Figure:
    found, watched = noticeable(result), watched_or_peak(result)[0]
    figure, axes = canvas.bar_canvas(
        "What the answer rests on",
        display.heading(canvas.text(watched.name), TEMPERATURE),
        [key_in_words(each.key).removeprefix("the ").replace(" of the ", ", ") for each in found],
    )
    now = display.convert(watched.temperature, TEMPERATURE)
    for origin, label, colour in (
        ("given", "Tolerance", canvas.ORANGE),
        ("assumed", "Assumed", canvas.BLUE),
    ):
        for row, each in [(row, each) for row, each in enumerate(found) if each.origin == origin]:
            low, *_, high = sorted(
                display.convert(k, RISE) for k in (each.at_low, each.at_high, 0.0)
            )
            axes.barh(row, high - low, 0.6, now + low, color=colour, label=label)
            label = ""
    axes.axvline(now, color=canvas.INK, lw=0.8)
    if abs(watched.margin) < 3 * max((each.effect for each in found), default=0):
        limit = now + display.convert(watched.margin, RISE)
        axes.axvline(limit, color=canvas.RED, lw=2, label="Limit")
    axes.use_sticky_edges = False
    axes.margins(x=0.06)
    canvas.label_bars(axes, [range_in_words(result.model, each, display) for each in found])
    canvas.legend(figure, across=3)
    return figure
