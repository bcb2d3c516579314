"""Pairs of numbers as they were recorded, and the mending that makes them a profile or a curve.

Each mending that takes a decision leaves a note.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from finwright.arrays import Array, Mask
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key
from finwright.inputs.units import TIME

NO_HEADER = (
    "the table has no header, so its columns are read in the order and units of typed pairs."
)

_NOISE = 0.05  # of the highest value: how far below zero an instrument or a traced curve may read
_IDLE = 0.01  # of the highest power: less than this before a trigger is taken as none
_LATEST_EPOCH = 1e10  # s since 1970 or 1900; a later time must be in a smaller unit


@dataclass(frozen=True)
class Pairs:
    """`lines` are those of the file, and are empty for pairs that were typed in place."""

    first: Array
    second: Array
    lines: Sequence[int] = ()
    notes: tuple[str, ...] = ()

    def noting(self, note: str) -> Self:
        return replace(self, notes=(*self.notes, note))

    def only(self, rows: Mask | Sequence[int]) -> Self:
        """Keep these rows, in this order."""
        chosen = np.arange(len(self.first))[rows]
        lines = [self.lines[row] for row in chosen] if self.lines else ()
        return replace(self, first=self.first[chosen], second=self.second[chosen], lines=lines)

    def error(self, row: int, message: str) -> InputError:
        return InputError(f"line {self.lines[row]}: {message}" if self.lines else message)


def refuse_out_of_range(pairs: Pairs, keys: Sequence[Key]) -> None:
    for key, numbers in zip(keys, (pairs.first, pairs.second), strict=True):
        for row in np.flatnonzero(key.refuses(numbers)).tolist():
            raise pairs.error(row, f"{key.name} = {numbers[row]:g}: {key.objection(numbers[row])}")


def without_noise(pairs: Pairs, keys: Sequence[Key]) -> Pairs:
    """Raise values that are a little below zero to zero. Times are left as they are."""
    columns = []
    for key, numbers in zip(keys, (pairs.first, pairs.second), strict=True):
        assert key.quantity
        is_noise = 0 < -numbers.min() <= _NOISE * numbers.max() and key.quantity is not TIME
        columns.append(np.maximum(numbers, 0) if is_noise else numbers)
        if is_noise:
            pairs = pairs.noting(
                f"its {key.name} goes down to {key.quantity.format(numbers.min())}. That is taken "
                "as noise, and read as zero."
            )
    first, second = columns
    return replace(pairs, first=first, second=second)


def as_curve(pairs: Pairs, key: Key) -> Pairs:
    """Sort a curve's points by their first value, which is `key`, and drop repeated points."""
    if not pairs.lines and (np.diff(pairs.first) < 0).any():
        pairs = pairs.noting(f"its pairs are sorted by their first value, which is the {key.name}.")
    pairs = pairs.only(np.argsort(pairs.first, kind="stable").tolist())
    is_new = (np.diff(pairs.first) != 0) | (np.diff(pairs.second) != 0)
    pairs = pairs.only(np.r_[True, is_new])
    for row in np.flatnonzero(np.diff(pairs.first) == 0).tolist():
        assert key.quantity
        twice = key.quantity.format(pairs.first[row])
        raise pairs.error(row + 1, f"its {key.name} is {twice} twice. Keep one of the two pairs.")
    return pairs


def as_typed_steps(pairs: Pairs) -> Pairs:
    """Check the times of a profile that was typed. A step may be drawn with its two corners."""
    pairs = pairs.only(~_is_corner(pairs))
    _refuse_going_back(pairs, np.diff(pairs.first) <= 0)
    return pairs


def as_logged_steps(pairs: Pairs, longest: float) -> Pairs:
    """Make a record's times rise from zero or later. No time is to be above `longest` [s]."""
    steps = np.diff(pairs.first)
    if (steps <= 0).all() and (steps < 0).any():
        pairs = pairs.only(range(len(pairs.first))[::-1])
        pairs = pairs.noting("its newest row is first, so it is read from the last row up.")
    _refuse_going_back(pairs, np.diff(pairs.first) < 0)
    pairs = _with_distinct_times(pairs)
    if pairs.first[0] < 0:
        return _from_trigger(pairs)
    if pairs.first[0] > longest:
        return _from_epoch(pairs)
    return pairs


def _refuse_going_back(pairs: Pairs, goes_back: Mask) -> None:
    for row in np.flatnonzero(goes_back).tolist():
        raise pairs.error(
            row + 1,
            f"its time goes from {pairs.first[row]:g} to {pairs.first[row + 1]:g}. "
            "Put the pairs in rising order, each value once.",
        )


def _is_corner(pairs: Pairs) -> Mask:
    """Find the rows that only end a level: they repeat its power, at the time of the next row."""
    shares_time = np.r_[np.diff(pairs.first) == 0, False]
    power_before = np.r_[0, pairs.second[:-1]]
    power_after = np.r_[pairs.second[1:], np.nan]
    return shares_time & ((pairs.second == power_before) | (pairs.second == power_after))


def _with_distinct_times(pairs: Pairs) -> Pairs:
    """Rows with one time are the corners of a step, or come from a clock with too few digits."""
    times, starts, counts = np.unique(pairs.first, return_index=True, return_counts=True)
    if len(times) == len(pairs.first):
        return pairs
    repeated = times[counts > 1][0]
    stepped = pairs.only(~_is_corner(pairs))
    if counts.max() == 2 and len(stepped.first) == len(times):
        return stepped.noting(
            f"where two rows have one time, as at {repeated:g} s, the second holds from then on."
        )
    if len(times) == 1:
        raise InputError(f"every row has the time {repeated:g} s. Save the times with more digits.")
    gaps = np.diff(times)
    ticks = np.minimum(np.r_[gaps, np.inf], np.median(gaps))
    place_in_tick = np.arange(len(pairs.first)) - np.repeat(starts, counts)
    spread = pairs.first + place_in_tick * np.repeat(ticks / counts, counts)
    return replace(pairs, first=spread).noting(
        f"rows that have one time, as at {repeated:g} s, are spread evenly over the clock's step."
    )


def _from_trigger(pairs: Pairs) -> Pairs:
    """An oscilloscope counts from its trigger. That stays time zero, if no heat comes before it."""
    before = pairs.first < 0
    start = pairs.first[0]
    is_idle = (abs(pairs.second[before]) <= _IDLE * pairs.second.max()).all()
    if is_idle and not before.all():
        return pairs.only(~before).noting(
            f"it begins at {start:g} s. The rows before time zero have next to no power, and are "
            "left out."
        )
    return _from_first_row(pairs).noting(
        f"it begins at {start:g} s, so its times are counted from that row."
    )


def _from_epoch(pairs: Pairs) -> Pairs:
    start = pairs.first[0]
    if start >= _LATEST_EPOCH:
        raise pairs.error(
            0,
            f"the time {start:.0f} is too large for seconds. If it counts from 1970, put its unit "
            'in the header, as "time [ms]".',
        )
    return _from_first_row(pairs).noting(
        "its clock began long before, so its times are counted from the first row."
    )


def _from_first_row(pairs: Pairs) -> Pairs:
    """The subtraction leaves dust below the 15 digits that the times had."""
    decimals = 14 - int(np.ceil(np.log10(abs(pairs.first).max())))
    return replace(pairs, first=np.round(pairs.first - pairs.first[0], decimals))
