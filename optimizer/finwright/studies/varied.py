"""The keys of a study's `[vary]`: lists and ranges."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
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

_STEPS = Key("steps", "how many values a sweep takes; default: 11, or every whole number", NUMBER,
             (1, 1e9), integer=True)  # fmt: skip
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
        """How many values a sweep takes; known without making them."""
        low, high = self.variable.codes
        if isinstance(self.variable, Continuous):
            return 1 if low == high else self.steps or _DEFAULT_STEPS
        return min(int(high) + 1, self.steps or int(high) + 1)

    def grid(self) -> NDArray[Any]:
        """The values that a sweep takes."""
        codes = np.linspace(*self.variable.codes, self.count)
        return self.variable.decode(codes.round(10 if isinstance(self.variable, Continuous) else 0))


def read_varied(place: Place, given: Any) -> Varied:
    return _read_range(place, given) if isinstance(given, Mapping) else _read_list(place, given)


def _note_on_units(place: Place, values: Sequence[object]) -> str:
    """Beside "104 F", a bare 32 may be meant in °F too."""
    if not (quantity := getattr(place.member, "quantity", None)):
        return ""
    values = [as_typed(value) for value in values[:1000]]
    # Zero is the same in every unit, but for a temperature.
    bare = [value for value in values if is_bare(value) and (value or quantity is TEMPERATURE)]
    for value in values if bare else ():
        with suppress(InputError):
            if isinstance(value, str) and conversion(split_number(value, ".")[1], quantity) != (
                1,
                0,
            ):
                return (
                    f"{place.path} has {show(value)}, but {show(bare[0])} has no unit, so it is "
                    f"read in {quantity.unit}. If you meant another unit, write it there too."
                )
    return ""


def _read_list(place: Place, given: Any) -> Varied:
    given = as_typed(given)
    items = given if isinstance(given, list | tuple | range) else [given]
    if not 0 < len(items) <= 100_000:
        raise InputError(f"{place.path}: a list of {len(items)} values. Give 1 to 100,000.")
    try:
        choices = dict.fromkeys(_as_cell(place.read(item)) for item in items)
    except InputError:
        if isinstance(given, str) and (several := several_values(given)):
            what, first, second = (json.dumps(part, ensure_ascii=False) for part in several)
            form = f"{{ min = {first}, max = {second} }}" if "range" in what else "a list, in [ ]"
            raise InputError(
                f"{place.path} = {show(given)}: {several[0]} in text. Write {form}."
            ) from None
        raise
    return Varied(place, Category(place.path, tuple(choices)), note=_note_on_units(place, items))


def _as_cell(value: Value | dict[str, float]) -> Value:
    return " x ".join(f"{v:.12g}" for v in value.values()) if isinstance(value, dict) else value


def _read_range(place: Place, raw: Mapping[str, Any]) -> Varied:
    key, path = place.member, place.path
    if isinstance(key, Table):
        side = f"{path}.{key.members[0].name}"
        raise InputError(f"{path}: a pair has no range. Vary one side, as {side}, or give a list.")
    if key.quantity is None:
        raise InputError(f"{path}: a name has no range. Give a list, as {list(key.options[:2])}.")
    given = members(raw, VARY.entry, path)
    if missing := [end for end in ("min", "max") if end not in given]:
        raise InputError(f"{path}: {missing[0]} is missing. Write {{ min = ..., max = ... }}.")
    number = replace(key, options=(), other_quantity=None)
    low, high = (read_key(number, given[end], f"{path}.{end}") for end in ("min", "max"))
    if low > high:
        ends = f"min = {key.quantity.format(low)} is above max = {key.quantity.format(high)}"
        raise InputError(f"{path}: {ends}. Swap them.")
    if "step" in given and "steps" in given:
        raise InputError(f"{path} has both step and steps. Give one of them.")
    steps = read_key(_STEPS, given["steps"], f"{path}.steps") if "steps" in given else None
    if steps == 1 and low < high:
        raise InputError(f"{path}.steps = 1 cannot reach from min to max. Give 2 or more.")
    note = _note_on_units(place, [given[name] for name in given if name != "steps"])
    if "step" not in given:
        return Varied(place, (Stepped if key.integer else Continuous)(path, low, high), steps, note)
    difference = RISE if key.quantity is TEMPERATURE else key.quantity
    size = Key("step", "", difference, (1e-6, 1e6), integer=key.integer)
    step = read_key(size, given["step"], f"{path}.step")
    return Varied(place, Stepped(path, low, high, step), note=note)
