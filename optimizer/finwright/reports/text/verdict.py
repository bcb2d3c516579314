"""The first sentence about a design: what runs hottest, and whether the limits are met."""

import math
from typing import NamedTuple

from finwright.inputs.units import POWER, RISE, TEMPERATURE, TIME
from finwright.models.result import Result, caveats_of, verdict_at
from finwright.models.watched import Watched, watched
from finwright.reports.text import summary
from finwright.reports.text.display import Display

NO_LIMIT = "no limit"
_MOST_CAVEATS = 2


class Verdict(NamedTuple):
    """`status` is the result's `verdict`, or `NO_LIMIT`."""

    status: str
    sentence: str


def tightest(result: Result) -> Watched | None:
    """Give the limit with the least margin."""
    return next((each for each in watched(result) if math.isfinite(each.margin)), None)


def verdict_on(result: Result, display: Display) -> Verdict:
    """Say what runs hottest, and how sure it is that the tightest limit is met."""
    if limited := tightest(result):
        said = f"{result.verdict.capitalize()}: {_against(limited, result, display)}"
    else:
        said = _without_a_limit(result, display)
    sentence = f"{said}{reservations(result, display)}.{_when(result, display)}"
    return Verdict(result.verdict or NO_LIMIT, sentence)


def status_at(result: Result, margin: float) -> str:
    """Give the verdict on one of the result's temperatures."""
    return (verdict_at(result, margin) if math.isfinite(margin) else None) or NO_LIMIT


def reservations(result: Result, display: Display) -> str:
    """Give the clauses that follow a temperature: its likely error, and what it leaves out."""
    said = ""
    if result.uncertainty_K:
        said = f", likely error ±{display.value(result.uncertainty_K, RISE)}"
    if caveats := caveats_of(result):
        joint = "and" if result.verdict == "fails" else "but"
        said += f", {joint} {', and '.join(caveats[:_MOST_CAVEATS])}"
    return said


def _when(result: Result, display: Display) -> str:
    if not summary.is_over_time(result):
        return ""
    if (duration := result.model.given().get("time.duration")) is None:
        return " That is the peak of the pulses once they have settled."
    said = f" That is the highest within {display.exact(float(duration), TIME)} of a cold start."
    entries = [*getattr(result, "sources", {}).values(), *getattr(result, "nodes", {}).values()]
    if times := [t for entry in entries if (t := entry.get("time_to_limit_s")) is not None]:
        said += f" A limit is reached after {display.value(min(times), TIME)}."
    return said


def _without_a_limit(result: Result, display: Display) -> str:
    heat, is_over_time = display.value(result.heat_W, POWER), summary.is_over_time(result)
    if hottest := _hottest_junction(result):
        return (
            f"{_reaches(hottest, display)} with {heat} {'on average' if is_over_time else 'in all'}"
        )
    peak = display.value(result.peak_temperature_C, TEMPERATURE)
    return f"{heat} on average at {peak}" if is_over_time else f"{heat} at {peak}"


def _against(limited: Watched, result: Result, display: Display) -> str:
    side = "over" if limited.margin < 0 else "under"
    margin = display.value(abs(limited.margin), RISE)
    said = f"{_reaches(limited, display)}, {margin} {side} its limit"
    hottest = _hottest_junction(result)
    if hottest and hottest.temperature > limited.temperature + 0.05:
        own = " and has no limit" if math.isinf(hottest.margin) else ""
        return f"{_reaches(hottest, display)}{own}; {said}"
    return said


def _hottest_junction(result: Result) -> Watched | None:
    junctions = [each for each in watched(result) if each.field.startswith("sources.")]
    return max(junctions, key=lambda junction: junction.temperature, default=None)


def _reaches(part: Watched, display: Display) -> str:
    return f"{part.name} reaches {display.value(part.temperature, TEMPERATURE)}"
