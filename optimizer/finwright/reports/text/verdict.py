"""The first sentence about a design: what runs hottest, and whether the limits are met."""

import math
from typing import Literal, NamedTuple

from finwright.inputs.units import POWER, RISE, TEMPERATURE, TIME
from finwright.models.parts.sources import NO_PATH
from finwright.models.result import Result
from finwright.reports.text import summary
from finwright.reports.text.display import Display, Numbers
from finwright.reports.text.summary import Watched

Status = Literal["holds", "marginal", "uncertain", "fails", "no limit"]

_DOUBT = 0.1  # of a rise, where no likely error is known: the published relations are no better
_WITHOUT_PATH = ", but a single part runs hotter than that (see the warning)"


class Verdict(NamedTuple):
    status: Status
    sentence: str


def tightest(result: Result) -> Watched | None:
    """The limit that is broken most; else, of the marginal ones or of all, the nearest."""

    def safety(each: Watched) -> tuple[bool, float]:
        status, _ = weigh(each.margin, each.temperature, result, Display())
        return status == "holds", each.margin

    limited = [each for each in summary.watched(result) if math.isfinite(each.margin)]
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
        doubt = _WITHOUT_PATH if lacks_path(result) else _likely(result, display)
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
    if margin >= 0 and lacks_path(result):
        return "uncertain", _WITHOUT_PATH
    if error is None and 0 <= margin < reserve(None, temperature - summary.ambient(result)):
        return "marginal", f", which is less than {100 * _DOUBT:.0f} % of its rise"
    status: Status = "fails" if margin < 0 else "marginal" if margin < (error or 0) else "holds"
    return status, _likely(result, display)


def reserve(error: Numbers | None, rise: Numbers) -> Numbers:
    """The least margin with which a limit holds."""
    return _DOUBT * rise if error is None else error


def _hottest(result: Result) -> Watched | None:
    junctions = summary.watched(result) if hasattr(result, "sources") else []
    return max(junctions, key=lambda junction: junction.temperature, default=None)


def lacks_path(result: Result) -> bool:
    return any(warning.code == NO_PATH for warning in result.warnings)


def _reaches(part: Watched, display: Display) -> str:
    return f"{part.name} reaches {display.value(part.temperature, TEMPERATURE)}"


def _likely(result: Result, display: Display) -> str:
    error = getattr(result, "uncertainty_K", None)
    return f", likely error ±{display.value(error, RISE)}" if error else ""
