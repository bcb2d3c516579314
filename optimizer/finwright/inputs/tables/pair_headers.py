"""Which columns of a logger's or a data sheet's table hold the two values of a pair."""

import re
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from finwright.inputs import units
from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key, fold
from finwright.inputs.tables.clock import is_layout
from finwright.inputs.tables.header_text import LONGEST, Spelling, loose_spellings


class _Names(NamedTuple):
    """What a quantity is called. A symbol, such as T, may stand for another quantity too."""

    words: str
    symbols: str


_NAMES = {
    units.TIME: _Names(
        "elapsed, elapsed time, time elapsed, timestamp, date time, date/time, time constant, tau, "
        "tau i, τ, τ i, tau th",
        "t, t i, date",
    ),
    units.POWER: _Names(
        "heat, loss, losses, power loss, dissipation, power dissipation, p loss, p diss",
        "p, pd, pv, p tot, q, load",
    ),
    units.RESISTANCE: _Names("thermal resistance, rth, rth i, rθ, rθ i", "r, r i"),
    units.FLOW: _Names("air flow, flow rate, air flow rate, volume flow, air volume", "q, qv"),
    units.PRESSURE: _Names("static pressure, air pressure, pressure rise", "p, ps, dp, Δp"),
}
# Headers that have the right unit and another meaning, and what to give instead.
_LOOKALIKES = {
    units.TIME: (
        re.compile(
            r"(?i)(?<![a-z])(?:duration|length|interval|period|dwell|end|delta|dt|Δt)(?![a-z])"
        ),
        "the time at which each row starts",
    ),
    units.RESISTANCE: (
        re.compile(r"(?i)(?<![a-z])(?:z(?:th|θ)?(?:j[ac])?|impedance)(?![a-z])"),
        "the resistances of the Foster model, and not points of the impedance curve",
    ),
}
_UNIT_REMARK = re.compile(r"(?i)#? ?(?:\w+ )?units?[ ,:=]+([^\s,]+)[ ,]*")  # Vertical Units,W
_VALUE = re.compile(r"""[\s'"]*[-+−]?[.,]?\d""")  # as in 30 s, which is no header of seconds


class Likeness(IntEnum):
    """How surely a header names a column. Of several headers, the surest is taken."""

    NONE = 0
    OTHER_NAME_WRONG_UNIT = 1  # Load (%)
    LAST_WORD = 2  # Input power
    SYMBOL_OR_UNIT = 3  # P, or CH1 (W)
    OTHER_NAME = 4  # Heat
    WORD_AND_UNIT = 5  # Power of Q1 (W)
    OTHER_NAME_AND_UNIT = 6  # Power loss (W)
    OWN_NAME = 7  # power, whatever follows it in brackets
    OWN_NAME_AND_UNIT = 8  # Power (W)


class Match(NamedTuple):
    likeness: Likeness
    unit: str


def match(header: str, key: Key) -> Match:
    """Return the surest reading of a header as the column of this key."""
    found = [Match(Likeness.NONE, "")]
    if _VALUE.match(header) or _is_lookalike(header, key):
        return found[0]
    for spelling in loose_spellings(header):
        is_bracketed = not spelling.unit or bool(re.search(r"[\])]", header))
        if is_bracketed or _suits(spelling.unit, key):
            found.append(_match_spelling(spelling, key))
    # A header that states a unit which suits is never read as one without.
    with_unit = [each for each in found if _suits(each.unit, key)]
    return max(with_unit or found, key=lambda each: each.likeness)


def header_likeness(header: str, keys: Sequence[Key]) -> int:
    """Rate a text as the search for the header row asks: 2 a column's header, 1 perhaps, 0 not."""
    rating = 0
    for key in keys:
        likeness, unit = match(header, key)
        if likeness >= Likeness.SYMBOL_OR_UNIT and (not unit or _suits(unit, key)):
            return 2
        if likeness:
            rating = 1
    return rating


def choose_columns(headers: Sequence[str], keys: Sequence[Key]) -> dict[Key, int]:
    """Return the place of each key's column. A doubt between two columns is an error."""
    chosen: dict[Key, int] = {}
    for key in keys:
        likeness = {
            at: match(header, key).likeness
            for at, header in enumerate(headers)
            if at not in chosen.values()
        }
        best = max(likeness.values(), default=Likeness.NONE)
        if best is Likeness.NONE:
            raise _no_column(headers, key)
        first, *others = [at for at in likeness if likeness[at] == best]
        for other in others:
            if not _differ_only_in_unit(headers[first], headers[other], key):
                raise InputError(
                    f"{show(headers[first])} and {show(headers[other])} could each be the "
                    f'{key.name}. Name only the right one "{key.name}", and keep its unit.'
                )
        chosen[key] = first
    return chosen


def _no_column(headers: Sequence[str], key: Key) -> InputError:
    assert key.quantity
    for header in headers:
        if _is_lookalike(header, key):
            _, wanted = _LOOKALIKES[key.quantity]
            return InputError(
                f"{show(header)} is not read as the {key.name}. Give {wanted}, under a header "
                f"such as {example_header(key)}."
            )
    return InputError(
        f"no column holds the {key.name}; the headers are {show(', '.join(headers))}. Head one "
        f"with that name and its unit, such as {example_header(key)}."
    )


def _is_lookalike(header: str, key: Key) -> bool:
    if key.quantity not in _LOOKALIKES:
        return False
    pattern, _ = _LOOKALIKES[key.quantity]
    return bool(pattern.search(header[:LONGEST]))


def _differ_only_in_unit(first: str, second: str, key: Key) -> bool:
    """Whether two headers give one quantity in two units, as data sheets often do."""
    first_unit, second_unit = match(first, key).unit, match(second, key).unit
    first_name, second_name = first.replace(first_unit, ""), second.replace(second_unit, "")
    return first_unit != second_unit and fold(first_name) == fold(second_name)


def example_header(key: Key) -> str:
    assert key.quantity
    return f'"{key.name} [{key.quantity.unit}]"'


def states_unit(line: str) -> bool:
    """Whether a line only states a unit, as an oscilloscope's do above the header."""
    stated = _UNIT_REMARK.fullmatch(line[:LONGEST])
    return bool(stated and any(units.is_unit_of(stated[1], quantity) for quantity in _NAMES))


def unit_in_remarks(remarks: Sequence[str], key: Key) -> str:
    """Find a column's unit in the lines above the header, as in `# time in ms, power in mW`."""
    for remark in remarks:
        stated = _UNIT_REMARK.fullmatch(remark[:LONGEST])
        if stated and _suits(stated[1], key):
            return stated[1]
        for phrase in re.split(r"[,;]| and ", remark[:500]):
            spaced = re.sub(r"(?i)\bunits?\b|[:=]", " ", phrase)
            found = match(spaced, key)
            is_named = found.likeness >= Likeness.OTHER_NAME_AND_UNIT
            if is_named and _suits(found.unit, key):
                return found.unit
    return ""


def _match_spelling(spelling: Spelling, key: Key) -> Match:
    assert key.quantity
    name, unit = spelling
    names = _NAMES.get(key.quantity, _Names("", ""))
    other_names = {fold(each) for each in [*names.words.split(","), *key.aliases]} - {""}
    symbols = {fold(each) for each in names.symbols.split(",")} - {""}
    other_names -= symbols
    words = [fold(word) for word in re.findall(r"[^\W_]+", name)]
    if not unit:
        # The unit may stand anywhere, and even alone, as in `ms time`, `Seconds` and `(W)`.
        parts = [name.strip("[]() "), *re.findall(r"[^\W_]{2,}", name)]
        unit = next((part for part in parts if _suits(part, key)), "")
    has_unit = _suits(unit, key)

    if fold(name) == key.name:
        likeness = Likeness.OWN_NAME_AND_UNIT if has_unit else Likeness.OWN_NAME
    elif has_unit and fold(name) in other_names | symbols:
        likeness = Likeness.OTHER_NAME_AND_UNIT
    elif has_unit:
        is_named = key.name in words or not other_names.isdisjoint(words)
        likeness = Likeness.WORD_AND_UNIT if is_named else Likeness.SYMBOL_OR_UNIT
    elif fold(name) in other_names:
        likeness = Likeness.OTHER_NAME_WRONG_UNIT if unit else Likeness.OTHER_NAME
    elif fold(name) in symbols and not unit:
        likeness = Likeness.SYMBOL_OR_UNIT
    elif words[-1:] == [key.name]:
        likeness = Likeness.OTHER_NAME_WRONG_UNIT if unit else Likeness.LAST_WORD
    else:
        likeness = Likeness.NONE
    return Match(likeness, unit)


def _suits(unit: str, key: Key) -> bool:
    assert key.quantity
    if key.quantity is units.TIME and is_layout(unit):
        return True
    return bool(unit) and units.is_unit_of(unit, key.quantity)
