"""The keys of a study's `[vary]`: lists and ranges."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from finwright.inputs.document import Place
from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key, Table, Value
from finwright.inputs.numbers import several_values, split_number
from finwright.inputs.units import (
    NUMBER,
    RISE,
    TEMPERATURE,
    Quantity,
    as_typed,
    conversion,
    is_bare,
)
from finwright.search.problem import Category, Continuous, Stepped, Variable
from finwright.studies.study_keys import members, read_key

_STEPS = Key(
    "steps",
    "how many values a sweep takes; default: 11, or every whole number",
    NUMBER,
    (1, 1e9),
    integer=True,
)
_LONGEST_LIST = 100_000
_CHECKED_FOR_UNITS = 1000  # values at the start of a list
_DEFAULT_STEPS = 11
VARY = Table(
    "vary",
    "keys of the model by dotted path, each with a list of values or a range",
    (
        Key("min", "the lowest value, in the key's own unit or with one"),
        Key("max", "the highest value"),
        Key("step", "instead of steps: only min, min + step, ... are tried, by optimize too"),
        _STEPS,
    ),
    named=True,
)


@dataclass(frozen=True)
class Varied:
    """One key of `[vary]`, in its own unit. `variable` is what a search may try."""

    place: Place
    variable: Variable
    steps: int | None = None
    note: str = ""

    @property
    def path(self) -> str:
        return self.place.path

    @property
    def quantity(self) -> Quantity:
        key = self.place.member
        return key.quantity if isinstance(key, Key) and key.quantity else NUMBER

    @property
    def count(self) -> int:
        """The number of values that a sweep takes, which is known without making them."""
        low, high = self.variable.codes
        if isinstance(self.variable, Continuous):
            if low == high:
                return 1
            return self.steps or _DEFAULT_STEPS
        possible = int(high) + 1
        return min(possible, self.steps) if self.steps else possible

    def grid(self) -> NDArray[Any]:
        """Return the values that a sweep takes."""
        codes = np.linspace(*self.variable.codes, self.count)
        decimals = 10 if isinstance(self.variable, Continuous) else 0
        return self.variable.decode(codes.round(decimals))


def read_varied(place: Place, given: Any) -> Varied:
    return _read_range(place, given) if isinstance(given, Mapping) else _read_list(place, given)


def _read_list(place: Place, given: Any) -> Varied:
    given = as_typed(given)
    items = given if isinstance(given, list | tuple | range) else [given]
    if not 0 < len(items) <= _LONGEST_LIST:
        raise InputError(
            f"{place.path}: a list of {len(items)} values. Give 1 to {_LONGEST_LIST:,}.",
            path=place.parts,
        )
    try:
        choices = dict.fromkeys(_as_cell(place.read(item)) for item in items)
    except InputError:
        if isinstance(given, str):
            _refuse_several_in_text(place, given)
        raise
    return Varied(place, Category(place.path, tuple(choices)), note=_note_on_units(place, items))


def _refuse_several_in_text(place: Place, text: str) -> None:
    """Show how to write a range or a list that was put in quotes, such as "4 to 20"."""
    several = several_values(text)
    if not several:
        return
    what, first, second = several
    form = "a list, in [ ]"
    if "range" in what:
        low, high = (json.dumps(end, ensure_ascii=False) for end in (first, second))
        form = f"{{ min = {low}, max = {high} }}"
    raise InputError(
        f"{place.path} = {show(text)}: {what} in text. Write {form}.", path=place.parts
    ) from None


def _as_cell(value: Value | dict[str, float]) -> Value:
    """Turn a pair of sizes into text, so that it is one choice."""
    if isinstance(value, dict):
        return " x ".join(f"{side:.12g}" for side in value.values())
    return value


def _read_range(place: Place, raw: Mapping[str, Any]) -> Varied:
    key, path, parts = place.member, place.path, place.parts
    if isinstance(key, Table):
        side = f"{path}.{key.members[0].name}"
        raise InputError(
            f"{path}: a pair has no range. Vary one side, as {side}, or give a list.", path=parts
        )
    if key.quantity is None:
        raise InputError(
            f"{path}: a name has no range. Give a list, as {list(key.options[:2])}.", path=parts
        )
    given = members(raw, VARY.entry, parts)
    for end in ("min", "max"):
        if end not in given:
            raise InputError(
                f"{path}: {end} is missing. Write {{ min = ..., max = ... }}.", path=(*parts, end)
            )

    number_only = replace(key, options=(), other_quantity=None)
    low = read_key(number_only, given["min"], (*parts, "min"))
    high = read_key(number_only, given["max"], (*parts, "max"))
    if low > high:
        ends = f"min = {key.quantity.format(low)} is above max = {key.quantity.format(high)}"
        raise InputError(f"{path}: {ends}. Swap them.", path=parts)
    if "step" in given and "steps" in given:
        raise InputError(f"{path} has both step and steps. Give one of them.", path=parts)
    note = _note_on_units(place, [value for name, value in given.items() if name != "steps"])

    if "step" in given:
        difference = RISE if key.quantity is TEMPERATURE else key.quantity
        step_key = Key("step", "", difference, (1e-6, 1e6), integer=key.integer)
        step = read_key(step_key, given["step"], (*parts, "step"))
        return Varied(place, Stepped(path, low, high, step), note=note)

    steps = read_key(_STEPS, given["steps"], (*parts, "steps")) if "steps" in given else None
    if steps == 1 and low < high:
        raise InputError(
            f"{path}.steps = 1 cannot reach from min to max. Give 2 or more.",
            path=(*parts, "steps"),
        )
    variable = Stepped(path, low, high) if key.integer else Continuous(path, low, high)
    return Varied(place, variable, steps, note)


def _note_on_units(place: Place, values: Sequence[object]) -> str:
    """Warn of a bare number among values in another unit. Beside "104 F", 32 may mean °F too."""
    key = place.member
    if not isinstance(key, Key) or key.quantity is None:
        return ""
    values = [as_typed(value) for value in values[:_CHECKED_FOR_UNITS]]
    bare = [value for value in values if is_bare(value)]
    if key.quantity is not TEMPERATURE:  # zero is the same in every unit of the other quantities
        bare = [value for value in bare if value]
    if not bare:
        return ""
    for value in values:
        if _has_other_unit(value, key.quantity):
            return (
                f"{place.path} has {show(value)}, but {show(bare[0])} has no unit, so it is "
                f"read in {key.quantity.unit}. If you meant another unit, write it there too."
            )
    return ""


def _has_other_unit(value: object, quantity: Quantity) -> bool:
    if not isinstance(value, str):
        return False
    try:
        _, unit = split_number(value, ".")
        scale, offset = conversion(unit, quantity)
    except InputError:
        return False
    return scale != 1 or offset != 0
