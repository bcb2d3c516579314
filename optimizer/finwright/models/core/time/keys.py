"""`[time]`, and the keys of a power that changes."""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.inputs import units
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key, Rivals, Table
from finwright.inputs.series import Series
from finwright.models.core.schedules import Profile, Pulses, Schedule
from finwright.models.core.section import Section

_LONGEST = 1e7  # s
_NEVER_AGAIN = 1e3 * _LONGEST


def _span(name: str, help: str) -> Key:
    return Key(name, help, units.TIME, (1e-7, _LONGEST), by_path=True)


TIME = Table(
    "time", "a warm-up; default: the steady state", (_span("duration", "from a cold start"),)
)
HEAT_CAPACITY = Key(
    "heat_capacity", "its mass times its specific heat", units.HEAT_CAPACITY, (0, 1e9), by_path=True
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
        by_path=True,
        columns=(
            Key(
                "time",
                "",
                units.TIME,
                (0, _LONGEST),
                aliases=dict.fromkeys(("t", "seconds", "elapsed"), ""),
            ),
            Key(
                "power",
                "",
                units.POWER,
                (0, 1e5),
                aliases=dict.fromkeys(("p", "watts", "heat"), ""),
            ),
        ),
        most=5000,
        rising=True,
    ),
)
PULSE_OR_PROFILE = Rivals(("pulse", "profile"))


def read_duration(root: Section) -> Array | None:
    return root.table("time").number("duration") if root.has("time") else None


def read_schedule(
    section: Section, power: Array | None, duration: Array | None
) -> tuple[Schedule, Array] | None:
    """And its mean power. `power` may be missing only beside a profile."""
    if section.has("pulse") and section.has("profile"):
        raise InputError(f"{section.path()} has both pulse and profile. Give one of them.")
    if section.has("profile"):
        return _read_profile(section, power is not None, duration)
    if not section.has("pulse"):
        return None
    assert power is not None
    pulse = section.table("pulse")
    on = pulse.number("on")
    if duration is not None and not pulse.has("period"):
        return Pulses(power, on, np.array([_NEVER_AGAIN])), power * np.minimum(on / duration, 1)
    if not pulse.has("period"):
        raise InputError(
            f"{pulse.path()} is a single pulse. Add a period, or [time] with a duration."
        )
    period = pulse.number("period")
    pulse.refuse(
        on > period,
        lambda at: (
            f"{pulse.path('on')} = {at(on):g} s is longer than its period of {at(period):g} s. "
            "The period is from the start of one pulse to the start of the next."
        ),
    )
    return Pulses(power, on, period), power * on / period


def refuse_mixed_periods(
    root: Section, schedules: Mapping[str, Schedule], duration: Array | None
) -> None:
    trains = [train for train in schedules.values() if isinstance(train, Pulses)]
    if len(trains) < 2:
        return
    shortest = reduce(np.minimum, [train.period for train in trains])
    for train in trains:
        many = (
            np.ones(1, bool)
            if duration is None
            else Pulses(train.power, train.on, shortest).skipped(duration) > 0
        )
        root.refuse(
            many & (train.period > shortest * (1 + 1e-9)),
            lambda _: (
                "many pulses at different periods are not modelled. Give the pulses one period, "
                "or give the slower ones as a profile."
            ),
        )


def _read_profile(
    section: Section, has_power: bool, duration: Array | None
) -> tuple[Profile, Array]:
    times, powers = section.points("profile")
    if duration is None:
        raise InputError(
            f"{section.path('profile')} needs to know when to stop. Add [time] with a duration."
        )
    section.warn(
        "unused",
        np.array([has_power]),
        lambda _: (
            f"{section.path('profile')} gives the heat, so its other keys of power are not used."
        ),
    )
    section.warn(
        "unused",
        duration < times[-1],
        lambda at: (
            f"{section.path('profile')} goes on to {times[-1]:g} s, and is used only up to "
            f"{at(duration):g} s."
        ),
    )
    profile = (
        Profile(times, powers) if times[0] == 0 else Profile(np.r_[0, times], np.r_[0, powers])
    )
    return profile, profile.mean(duration)
