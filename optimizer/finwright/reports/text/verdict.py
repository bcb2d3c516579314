"""The first sentence about a design: what runs hottest, and whether the limits are met."""

import math
from typing import Literal, NamedTuple

from finwright.inputs.units import POWER, RISE, TEMPERATURE, TIME
from finwright.models.parts.sources import NO_PATH
from finwright.models.result import Result
from finwright.reports.text import summary
from finwright.reports.text.display import Display

Status = Literal["holds", "marginal", "uncertain", "fails", "no limit"]

_DOUBT = 0.1  # of a rise, where no likely error is known: the published relations are no better
_WITHOUT_PATH = ", but a single part runs hotter than that (see the warning)"


class Verdict(NamedTuple):
    status: Status
    sentence: str


class Limited(NamedTuple):
    """A source or a node, and its margin. Without a limit, that is infinite."""

    name: str
    temperature: float
    margin: float


def tightest(result: Result) -> Limited | None:
    """The limit that is broken most; else, of the marginal ones or of all, the nearest."""

    def safety(each: Limited) -> tuple[bool, float]:
        status, _ = weigh(each.margin, each.temperature, result, Display())
        return status == "holds", each.margin

    limited = [
        Limited(name, entry[field], entry.margin_K)
        for group, field in (("sources", "junction_temperature_C"), ("nodes", "temperature_C"))
        for name, entry in getattr(result, group, {}).items()
        if entry.margin_K is not None
    ]
    return min(limited, key=safety, default=None)


def verdict_on(result: Result, display: Display) -> Verdict:
    """Whether the tightest limit is met by more than the likely error, and what runs hottest."""
    status, sentence = _on_temperatures(result, display)
    return Verdict(status, sentence + _when(result, display))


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


def _on_temperatures(result: Result, display: Display) -> Verdict:
    hottest, limited = _hottest(result), tightest(result)
    heat = display.value(result.heat_W, POWER) + " on average" * summary.is_over_time(result)
    if limited is None:
        if hottest is None:
            peak = display.value(result.peak_temperature_C, TEMPERATURE)
            return Verdict("no limit", f"{heat} at {peak}{_likely(result, display)}.")
        doubt = _WITHOUT_PATH if _lacks_path(result) else _likely(result, display)
        return Verdict(
            "no limit",
            f"{_reaches(hottest, display)} with "
            f"{heat}{' in all' * (not summary.is_over_time(result))}{doubt}.",
        )
    status, doubt = weigh(limited.margin, limited.temperature, result, display)
    side = "over" if limited.margin < 0 else "under"
    said = (
        f"{_reaches(limited, display)}, {display.value(abs(limited.margin), RISE)} {side} its limit"
    )
    if hottest and hottest.temperature > limited.temperature + 0.05:
        own = " and has no limit" if math.isinf(hottest.margin) else ""
        said = f"{_reaches(hottest, display)}{own}; {said}"
    return Verdict(status, f"{status.capitalize()}: {said}{doubt}.")


def weigh(
    margin: float, temperature: float, result: Result, display: Display
) -> tuple[Status, str]:
    """What a temperature's margin amounts to, and a clause on what it was compared with."""
    error = getattr(result, "uncertainty_K", None)
    if margin >= 0 and _lacks_path(result):
        return "uncertain", _WITHOUT_PATH
    if error is None and 0 <= margin < _DOUBT * (temperature - summary.ambient(result)):
        return "marginal", f", which is less than {100 * _DOUBT:.0f} % of its rise"
    status: Status = "fails" if margin < 0 else "marginal" if margin < (error or 0) else "holds"
    return status, _likely(result, display)


def _hottest(result: Result) -> Limited | None:
    junctions = [
        Limited(name, s.junction_temperature_C, math.inf if s.margin_K is None else s.margin_K)
        for name, s in getattr(result, "sources", {}).items()
    ]
    return max(junctions, key=lambda junction: junction.temperature, default=None)


def _lacks_path(result: Result) -> bool:
    return any(warning.code == NO_PATH for warning in result.warnings)


def _reaches(part: Limited, display: Display) -> str:
    return f"{part.name} reaches {display.value(part.temperature, TEMPERATURE)}"


def _likely(result: Result, display: Display) -> str:
    error = getattr(result, "uncertainty_K", None)
    return f", likely error ±{display.value(error, RISE)}" if error else ""
