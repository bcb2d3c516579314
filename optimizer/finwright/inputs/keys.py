"""Declarations of keys and tables. Files, columns, flags, the schema and the manual read them."""

import json
import math
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NoReturn

import numpy as np

from finwright.arrays import Array, Mask
from finwright.inputs.errors import InputError
from finwright.inputs.hints import suggest
from finwright.inputs.tolerance import Toleranced, Written, split_tolerance
from finwright.inputs.units import FOIL, LENGTH, RISE, TEMPERATURE, Quantity, read_quantity

# A number in its key's own unit, or text.
Value = float | str

_SI_NAMES = {LENGTH: ("metres", "m"), TEMPERATURE: ("kelvin", "K")}


class Points(str):
    """Pairs of numbers. They are text, so that designs with the same pairs are solved together.

    `notes` name each guess that was made in reading them, and what was left unread.
    """

    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, rows: list[list[float]], notes: tuple[str, ...] = ()) -> "Points":
        points = cls(json.dumps(rows))
        points.notes = notes
        return points

    @property
    def rows(self) -> list[list[float]]:
        return json.loads(self)

    def __repr__(self) -> str:
        rows = self.rows
        pairs = ", ".join(f"[{first:g}, {second:g}]" for first, second in rows[:6])
        return f"[{pairs}{f', and {len(rows) - 6:,} more' * (len(rows) > 6)}]"


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """A name without its case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_\-‐‑–]", "", unicodedata.normalize("NFKC", name)).casefold()


@dataclass(frozen=True, eq=False)
class Key:
    """A number (`quantity`), a choice (`options`), either of them, or free text (neither).

    Numbers are in the quantity's own unit. Outside `bounds` they are refused; outside `usual`
    they draw a warning. A number in `other_quantity` is kept as text with that unit.
    The names of a `tabulated` key only stand for numbers, so they may vary within a batch.
    A default that stands for something unknown has its usual range in `doubt`.

    A name that is not among the options is answered with the nearest ones, and then `unlisted`,
    which says how to do without a name. `advice` replaces both; it gets the name and the options.
    """

    name: str
    help: str
    quantity: Quantity | None = None
    bounds: tuple[float, float] = (-math.inf, math.inf)
    default: Value | None = None
    usual: tuple[float, float] | None = None
    integer: bool = False
    options: tuple[str, ...] = ()
    aliases: Mapping[str, str] = field(default_factory=dict)
    other_quantity: Quantity | None = None
    tabulated: bool = False
    unlisted: str = ""
    advice: Callable[[str, Sequence[str]], str] | None = None
    doubt: tuple[float, float] | None = None

    def read(self, value: object, decimal: str | None = None) -> Value:
        """The checked value. The error gives reason and remedy; the caller adds the place."""
        if self.quantity is None:
            return self._read_text(value)
        if self.options and isinstance(value, str) and value.strip()[:1].isalpha():
            return self._read_text(value)
        try:
            number = read_quantity(value, self.quantity, decimal)
        except InputError as error:
            return self._read_other(value, decimal, error)
        number = float(self.without_dust(np.array([number]))[0])
        if self.refuses(np.array([number]))[0]:
            raise InputError(self.objection(number))
        return int(number) if self.integer else number

    def read_toleranced(self, value: object, decimal: str | None = None) -> Value:
        """Read a value as `read` does, or a number with a tolerance."""
        if self.options and _is_name_with_a_tolerance(value):
            _refuse_on("a name")
        if self.quantity is None or (written := split_tolerance(value)) is None:
            return self.read(value, decimal)
        if self.integer:
            _refuse_on("a count")
        unit = written.middle_unit or self._unit_from_the_end(written, decimal)
        middle = self.read(f"{written.middle} {unit}", decimal)
        if isinstance(middle, str):
            raise InputError(f"a tolerance needs the value in {self.quantity.unit}. Convert it.")
        spread = self._spread(written, middle, unit, decimal)
        for end in (middle - spread, middle + spread):
            if self.refuses(np.array([round(end, 12)]))[0]:
                low, high = self.bounds
                raise InputError(
                    f"its tolerance reaches {self.quantity.format(end)}, outside the range from "
                    f"{low:g} to {self.quantity.format(high)}. Give a smaller tolerance."
                )
        return Toleranced(middle, spread) if spread else middle

    def _unit_from_the_end(self, written: Written, decimal: str | None) -> str:
        """In "25 ± 5 K" only the tolerance is in kelvin, but in "300 ± 5 K" both are."""
        if self.quantity is TEMPERATURE and written.shared_unit.upper() == "K":
            _, highest = self.usual or self.bounds
            return "" if read_quantity(written.middle, RISE, decimal) <= highest else "K"
        return written.shared_unit

    def _spread(self, written: Written, middle: float, unit: str, decimal: str | None) -> float:
        assert self.quantity
        if not written.is_percentage:
            quantity = RISE if self.quantity is TEMPERATURE else self.quantity
            text = f"{written.spread} {written.spread_unit or unit}"
            return abs(read_quantity(text, quantity, decimal))
        if self.quantity is TEMPERATURE:
            raise InputError('a temperature has no percentage. Give kelvins, as in "40 ± 5 K".')
        return abs(middle * read_quantity(written.spread, RISE, decimal) / 100)

    def without_dust(self, numbers: Array) -> Array:
        """A spreadsheet's arithmetic can leave a count of 9.000000000000002."""
        if not self.integer:
            return numbers
        with np.errstate(invalid="ignore"):
            return np.where(abs(numbers - np.rint(numbers)) < 1e-9, np.rint(numbers), numbers)

    def refuses(self, numbers: Array) -> Mask:
        low, high = self.bounds
        fits = (numbers >= low) & (numbers <= high) & np.isfinite(numbers)
        return ~(fits & (numbers == np.rint(numbers)) if self.integer else fits)

    def objection(self, number: float) -> str:
        """Why `refuses` refuses a number."""
        assert self.quantity
        low, high = self.bounds
        if low <= number <= high and self.integer:
            return "not a whole number. Round it."
        span = f"{low:g} to {self.quantity.format(high)}"
        return f"out of range. Give a value from {span}.{self.unit_hint(number)}"

    def unit_hint(self, number: float) -> str:
        """Ask about another unit, if a bare number would be ordinary in that one."""
        if self.quantity is FOIL and number > 0:
            return _copper_hint(number)
        if self.quantity not in _SI_NAMES or number <= 0:
            return ""
        low, high = self.usual or self.bounds
        if not low <= (number - self.quantity.offset) / self.quantity.scale <= high:
            return ""
        name, symbol = _SI_NAMES[self.quantity]
        bare = f"A bare number is in {self.quantity.unit}"
        return f' {bare}: did you mean {name}, "{number:g} {symbol}"?'

    @cached_property
    def _names(self) -> dict[str, str]:
        names = {option: option for option in self.options} | dict(self.aliases)
        return {fold(name): option for name, option in names.items()}

    def _read_text(self, value: object) -> str:
        if not self.options:
            if not isinstance(value, str):
                raise InputError("not text. Put it in quotes.")
            return value
        name = f"{value:g}" if isinstance(value, float) else str(value)
        if (option := self._names.get(fold(name))) is None:
            raise InputError(f"not a known name. {self._remedy(name)}")
        return option

    def _remedy(self, name: str) -> str:
        if self.advice:
            return self.advice(name, self.options)
        return f"{suggest(name, self.options)} {self.unlisted}".strip()

    def _read_other(self, value: object, decimal: str | None, error: InputError) -> str:
        if self.other_quantity is None:
            raise error
        try:
            number = read_quantity(value, self.other_quantity, decimal)
        except InputError:
            raise error from None
        if number < 0:
            raise InputError("negative. Give zero or more.")
        return f"{number:.12g} {self.other_quantity.unit}"


def _is_name_with_a_tolerance(value: object) -> bool:
    return isinstance(value, str) and bool(re.match(r"\s*[^\W\d].*(±|\+/?-)", value))


def _refuse_on(what: str) -> NoReturn:
    raise InputError(f"{what} takes no tolerance. Give one value, or compare several in a sweep.")


def _copper_hint(number: float) -> str:
    meant = f'ounces, "{number:g} oz"' if number < 9 else f'micrometres, "{number:g} µm"'
    question = f": did you mean {meant}?" if 0.15 <= number <= 500 else "."
    return f" A bare number is in mm{question} Copper of 1 oz is 35 µm thick."


class Names(Key):
    """One of its options or several. They are kept as one text, with commas between them."""

    def read(self, value: object, decimal: str | None = None) -> Value:
        if isinstance(value, str):
            value = re.split(r"[,;+]|\band\b", re.sub(r"[\[\]\"']", "", value))
        names = value if isinstance(value, list | tuple) else [value]
        if not names:
            raise InputError(f"an empty list. Give one or more of: {', '.join(self.options)}.")
        return ", ".join(self._read_text(name) for name in names)


@dataclass(frozen=True)
class Rivals:
    """Paths within a table, of which only `keep` are needed.

    When an override adds one too many, those not overridden give way, in this order. A path
    takes its `followers` with it: the keys that have no meaning without it.
    """

    paths: tuple[str, ...]
    keep: int = 1
    followers: tuple[tuple[str, tuple[str, ...]], ...] = ()


@dataclass(frozen=True, eq=False)
class Table:
    """A table of keys and tables.

    A `named` table holds any number of entries under the user's names, each with these members.
    An `ordered` one is written as a list or as `16 x 13 mm`; its members stay reachable by path.
    `remedy` answers an unknown key where the keys that apply depend on the table's values.
    """

    name: str
    help: str
    members: tuple["Key | Table", ...]
    rivals: tuple[Rivals, ...] = ()
    named: bool = False
    ordered: bool = False
    remedy: Callable[[Mapping[str, object]], str] | None = None

    @cached_property
    def _by_name(self) -> dict[str, "Key | Table"]:
        return {fold(member.name): member for member in self.members}

    @cached_property
    def entry(self) -> "Table":
        """The table of one entry of a named table."""
        return Table(self.name, self.help, self.members, self.rivals, remedy=self.remedy)

    def find(self, name: str) -> "Key | Table | None":
        return self._by_name.get(fold(name))

    def key(self, name: str) -> Key:
        member = self.find(name)
        assert isinstance(member, Key), name
        return member

    def paths(self) -> list[str]:
        """The dotted path of every key below, with NAME for a user's name."""
        below = [
            path
            for member in self.members
            for path in (
                [f"{member.name}.{rest}" for rest in member.paths()]
                if isinstance(member, Table) and not member.ordered
                else [member.name]
            )
        ]
        return [f"NAME.{path}" for path in below] if self.named else below
