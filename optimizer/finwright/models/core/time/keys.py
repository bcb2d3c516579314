"""`[time]`, and the keys of a power that changes."""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.inputs import units
from finwright.inputs.keys import Key, Rivals, Table
from finwright.inputs.series import Series
from finwright.models.core.schedules import Profile, Pulses, Schedule, skipped_pulses
from finwright.models.core.section import Section

_LONGEST = 1e7  # s
_NEVER_AGAIN = 1e3 * _LONGEST  # s; the period of a single pulse


def _span(name: str, help: str) -> Key:
    return Key(name, help, units.TIME, (1e-7, _LONGEST))


TIME = Table(
    "time", "a warm-up; default: the steady state", (_span("duration", "from a cold start"),)
)
HEAT_CAPACITY = Key(
    "heat_capacity", "its mass times its specific heat", units.HEAT_CAPACITY, (0, 1e9)
)
SCHEDULE_KEYS = (
    Table(
        "pulse",
        "the power comes in pulses, and the first starts at time zero",
        (
            _span("on", "the length of a pulse"),
            _span("period", "from one start to the next; default: a single pulse"),
        ),
    ),
    Series(
        "profile",
        "from each time on, that power: pairs, or a table with the columns time and power",
        columns=(
            Key("time", "", units.TIME, (0, _LONGEST)),
            Key("power", "", units.POWER, (0, 1e5)),
        ),
        most=5000,
        rising=True,
    ),
)
PULSE_OR_PROFILE = Rivals(("pulse", "profile"))


def read_duration(root: Section) -> Array | None:
    """Return the duration of the warm-up [s], or None for the steady state."""
    return root.table("time").number("duration") if root.has("time") else None


def read_schedule(
    section: Section, power: Array | None, duration: Array | None
) -> tuple[Schedule, Array] | None:
    """Return how a power changes and what its mean is, or None if it is constant.

    `power` may be missing only beside a profile.
    """
    if section.has("pulse") and section.has("profile"):
        raise section.error(
            f"{section.path()} has both pulse and profile. Give one of them.", "profile"
        )
    if section.has("profile"):
        return _read_profile(section, power is not None, duration)
    if section.has("pulse"):
        assert power is not None
        return _read_pulses(section.table("pulse"), power, duration)
    return None


def refuse_mixed_periods(
    root: Section, schedules: Mapping[str, Schedule], duration: Array | None
) -> None:
    """Refuse pulses of different periods, unless there are so few that each is followed."""
    trains = [schedule for schedule in schedules.values() if isinstance(schedule, Pulses)]
    if len(trains) < 2:
        return
    shortest = reduce(np.minimum, [train.period for train in trains])
    longest = reduce(np.maximum, [train.period for train in trains])
    refused = longest > shortest * (1 + 1e-9)
    if duration is not None:
        refused = refused & (skipped_pulses(shortest, duration) > 0)
    root.refuse(
        refused,
        lambda _: (
            "many pulses at different periods are not modelled. Give the pulses one period, "
            "or give the slower ones as a profile."
        ),
    )


def _read_pulses(pulse: Section, power: Array, duration: Array | None) -> tuple[Pulses, Array]:
    on = pulse.number("on")
    if not pulse.has("period"):
        if duration is None:
            raise pulse.error(
                f"{pulse.path()} is a single pulse. Add a period, or [time] with a duration.",
                "period",
            )
        return Pulses(power, on, np.array([_NEVER_AGAIN])), power * np.minimum(on / duration, 1)
    period = pulse.number("period")
    pulse.refuse(
        on > period,
        lambda at: (
            f"{pulse.path('on')} = {at(on):g} s is longer than its period of {at(period):g} s. "
            "The period is from the start of one pulse to the start of the next."
        ),
        "on",
    )
    return Pulses(power, on, period), power * on / period


def _read_profile(
    section: Section, has_power: bool, duration: Array | None
) -> tuple[Profile, Array]:
    times, powers = section.points("profile")
    path = section.path("profile")
    if duration is None:
        raise section.error(
            f"{path} needs to know when to stop. Add [time] with a duration.", "profile"
        )
    section.warn(
        "unused",
        np.array([has_power]),
        lambda _: f"{path} gives the heat, so its other keys of power are not used.",
    )
    first_heat = times[np.argmax(powers > 0)]  # the first time, if there is no heat at all
    is_late = first_heat >= duration
    section.caveat(is_late, lambda _: f"{path} begins after the duration", "worse")
    section.warn(
        "late_profile",
        is_late,
        lambda at: (
            f"{path} begins after the duration: its first heat comes at {first_heat:g} s, and "
            f"time.duration is {at(duration):g} s. Count its times from zero, or lengthen the "
            "duration."
        ),
    )
    section.warn(
        "unused",
        (duration < times[-1]) & ~is_late,
        lambda at: f"{path} goes on to {times[-1]:g} s, and is used only up to {at(duration):g} s.",
    )
    profile = Profile.of(times, powers)
    return profile, profile.mean(duration)
