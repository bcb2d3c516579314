"""A logger's clock times and dates, as seconds from its first row."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from itertools import pairwise

from finwright.inputs.errors import InputError, show

_DAY = 86400
_STAMP = re.compile(
    r"(?P<date>.*?)[T ,_]*(?<![\d:])(?P<first>\d{1,5}):(?P<second>[0-5]?\d)"
    r"(?::(?P<third>[0-5]?\d))?(?:[.,:](?P<fraction>\d+))? ?(?P<half>[AP]M)? ?"
    r"(?:Z|UTC|GMT)?(?:(?P<sign>[+-])(?P<zone_hours>\d\d):?(?P<zone_minutes>\d\d)?)?",
    re.IGNORECASE,
)
_DATE_ALONE = re.compile(r"\d{4}-\d\d-\d\d")  # a workbook's midnight
_DAYS = re.compile(r"(\d+) ?(?:d|days?)")
_LAYOUT = re.compile(r"[dmy/.\- ]*T?(h+:m+(:s+)?|m+:s+)([.,][0fms]+)?|utc|gmt|local|iso ?8601")
# The layouts of a date, after its separators have become spaces.
_PLAIN_DATES = ("%Y %m %d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y")
_DAY_FIRST = (*_PLAIN_DATES, "%d %m %Y", "%d %m %y")
_MONTH_FIRST = (*_PLAIN_DATES, "%m %d %Y", "%m %d %y")


def is_layout(unit: str) -> bool:
    """Whether a header's brackets describe a clock, as `hh:mm:ss` and `UTC` do."""
    return bool(_LAYOUT.fullmatch(unit.lower()))


def is_stamp(text: str) -> bool:
    return _parts(text) is not None


def has_date(text: str) -> bool:
    parts = _parts(text)
    return parts is not None and bool(parts["date"])


def elapsed(stamps: Sequence[str], lines: Sequence[int], unit: str) -> list[float]:
    """Return the seconds of each stamp after the earliest. `unit` is that of the header."""
    dates, seconds = [], []
    for stamp, line in zip(stamps, lines, strict=True):
        parts = _parts(stamp)
        if parts is None:
            raise InputError(
                f"line {line}: {show(stamp)} is not a clock time, as those above it are. "
                "Correct it, or remove the row."
            )
        dates.append(parts["date"])
        seconds.append(_seconds_of_day(parts, unit, line))
    days = _days(dates, lines) if any(dates) else _midnights_passed(seconds)
    times = [(day - days[0]) * _DAY + second for day, second in zip(days, seconds, strict=True)]
    start = min(times)
    return [round(time - start, 9) for time in times]


def _parts(text: str) -> re.Match[str] | None:
    text = " ".join(text[:80].split()).removeprefix("'")
    return _STAMP.fullmatch(f"{text} 0:00:00" if _DATE_ALONE.fullmatch(text) else text)


def _seconds_of_day(parts: re.Match[str], unit: str, line: int) -> float:
    first, second = int(parts["first"]), int(parts["second"])
    if parts["half"]:
        first = first % 12 + (12 if parts["half"].upper() == "PM" else 0)
    if parts["third"]:
        seconds = 3600 * first + 60 * second + int(parts["third"])
    elif parts["date"] or parts["half"] or unit.lower().startswith(("h", "utc", "gmt", "local")):
        seconds = 3600 * first + 60 * second
    elif parts["fraction"] or unit.lower().startswith(("m", "s")):
        seconds = 60 * first + second
    else:
        raise InputError(
            f"line {line}: {show(parts[0])} is ambiguous, since it may be hours or minutes. "
            'Head the column "time [hh:mm]" or "time [mm:ss]".'
        )
    if parts["sign"]:
        zone = 3600 * int(parts["zone_hours"]) + 60 * int(parts["zone_minutes"] or 0)
        seconds += -zone if parts["sign"] == "+" else zone
    return seconds + float(f"0.{parts['fraction'] or 0}")


def _midnights_passed(seconds: Sequence[float]) -> list[int]:
    """Count days for a clock with no date. A jump of over half a day is the change of the day."""
    days = [0]
    is_time_of_day = max(seconds) < _DAY
    for before, after in pairwise(seconds):
        has_wrapped = is_time_of_day and before - after > _DAY / 2
        days.append(days[-1] + int(has_wrapped))
    return days


def _days(dates: Sequence[str], lines: Sequence[int]) -> list[int]:
    """Count days from the first date. 03/04 is read in the one way that keeps the rows in order."""
    readings = []
    has_points = dates[0].count(".") == 2  # nobody writes those with the month first
    for layouts in [_DAY_FIRST] if has_points else [_DAY_FIRST, _MONTH_FIRST]:
        numbers = [_day_number(date, layouts) for date in dates]
        known = [number for number in numbers if number is not None]
        if len(known) == len(numbers):
            readings.append([number - known[0] for number in known])
    if not readings:
        unknown = (at for at, date in enumerate(dates) if _day_number(date, _DAY_FIRST) is None)
        at = next(unknown)
        raise InputError(
            f"line {lines[at]}: {show(dates[at])} is not a date. Write it as 2026-03-04."
        )
    in_order = [days for days in readings if days == sorted(days)] or readings
    if in_order[0] != in_order[-1]:
        at = next(at for at, date in enumerate(dates) if date != dates[0])
        raise InputError(
            f"line {lines[at]}: {show(dates[at])} is ambiguous, since the day or the month may be "
            "first. Write the dates as 2026-03-04."
        )
    return in_order[0]


@lru_cache(maxsize=1024)
def _day_number(date: str, layouts: tuple[str, ...]) -> int | None:
    if not date:
        return 0  # a duration of under a day, among longer ones
    if days := _DAYS.fullmatch(date):
        return int(days[1])
    spaced = " ".join(re.split(r"[-/., ]+", date)).strip()
    for layout in layouts:
        with suppress(ValueError):
            return datetime.strptime(spaced, layout).toordinal()
    return None
