"""Constraints as people write them: `peak_temperature_C <= 176 °F`. They are parsed, never run."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError, show
from finwright.inputs.hints import nearest
from finwright.inputs.keys import Key, fold
from finwright.inputs.units import (
    NUMBER,
    RISE,
    TEMPERATURE,
    Quantity,
    field_quantity,
    read_quantity,
)
from finwright.models.model import Model

GROSS_MISS_K = 20.0  # weighs as much as missing any other limit by all of its size
_ROUNDING = 1e-13  # three times 0.1 is not quite 0.3, yet ties with it
_MOST_CHARACTERS = 300
_COMPARISON = re.compile(r"(<=|>=|=<|=>|[≤≥<>])")
_USUAL_KELVIN = re.compile(r"(2[7-9]|[34]\d)\d(\.\d*)?")  # 270 to 499
_FACTOR = re.compile(r"([\d.,]+)\s*(?:[*×]|x\s)\s*(.+)")


@dataclass(frozen=True)
class Named:
    """A result field, or a number among the model's keys."""

    name: str
    quantity: Quantity


@dataclass(frozen=True)
class Side:
    """One side of a comparison: `number`, times the value of `named` if there is one."""

    number: float
    named: Named | None = None

    def value(self, lookup: Callable[[str], Array]) -> Array | float:
        return self.number * lookup(self.named.name) if self.named else self.number


@dataclass(frozen=True)
class Constraint:
    """A limit, which holds if `small` does not exceed `large`. If `strict`, it must be less."""

    text: str
    small: Side
    large: Side
    quantity: Quantity
    strict: bool

    @property
    def names(self) -> list[str]:
        return [side.named.name for side in (self.small, self.large) if side.named]

    @property
    def scale(self) -> tuple[float, Quantity] | None:
        """The miss that counts as a violation of 1. None if it is a share of the other side."""
        if self.quantity in (TEMPERATURE, RISE):
            return GROSS_MISS_K, RISE
        for side in (self.small, self.large):
            if not side.named:
                return abs(side.number) or 1.0, self.quantity
        return None

    @property
    def doubt(self) -> str | None:
        """A note for the user, if a bare temperature looks as if it were meant in kelvin."""
        if self.quantity is TEMPERATURE:
            for side in _COMPARISON.split(self.text):
                if _USUAL_KELVIN.fullmatch(side.strip()):
                    return f'{self.text} is in °C. For kelvin, write "{side.strip()} K".'
        return None

    def violation(self, lookup: Callable[[str], Array]) -> Array:
        """Return the miss, which is zero or less where it holds, and NaN without a value."""
        small, large = self.small.value(lookup), self.large.value(lookup)
        scale = self.scale[0] if self.scale else np.maximum(np.abs(large), 1e-9)
        violation = np.asarray((small - large) / scale)
        if self.strict:
            return violation + _ROUNDING
        if self.small.named and self.large.named:
            return violation - _ROUNDING
        return violation


def find_name(text: str, model: Model, fields: Collection[str]) -> Named:
    """Find the result field or key that `text` names, whatever its letter case."""
    text = text.strip()
    field = text if text in fields else {fold(name): name for name in fields}.get(fold(text))
    if field:
        return Named(field, field_quantity(field))
    try:
        place = model.locate(text)
    except InputError:
        raise InputError(f"{show(text)} is {_why_unknown(text, model, fields)}") from None
    if not (isinstance(place.member, Key) and place.member.quantity):
        raise InputError(f"{place.path} is not a number. To limit it, list its values in [vary].")
    return Named(place.path, place.member.quantity)


def parse_constraint(text: str, model: Model, fields: Collection[str]) -> list[Constraint]:
    """Parse a comparison into one constraint, or `low <= name <= high` into two."""
    parts = [part.strip() for part in _COMPARISON.split(text[:_MOST_CHARACTERS])]
    sides, signs = parts[::2], parts[1::2]
    is_well_formed = len(signs) in (1, 2) and all(side and "=" not in side for side in sides)
    if len(text) > _MOST_CHARACTERS or not is_well_formed:
        raise InputError('not one comparison with <= or >=. Write it as "mass_g <= 150 g".')
    return [
        _parse_comparison(left, sign, right, model, fields)
        for (left, right), sign in zip(pairwise(sides), signs, strict=True)
    ]


def refuse_contradictions(constraints: Collection[Constraint]) -> None:
    """Refuse a lower limit that lies above an upper limit on the same name."""
    floors = [limit for limit in constraints if not limit.small.named]
    ceilings = [limit for limit in constraints if not limit.large.named]
    for floor, ceiling in product(floors, ceilings):
        if floor.large.named != ceiling.small.named:
            continue
        # Each limit is multiplied by the other's factor, since a factor may be zero.
        lowest = floor.small.number * ceiling.small.number
        highest = ceiling.large.number * floor.large.number
        if lowest > highest or (lowest == highest and (floor.strict or ceiling.strict)):
            raise InputError(
                f"the constraints {show(floor.text)} and {show(ceiling.text)} cannot both be "
                "met. Swap the two values, or correct a sign.",
                path=("optimize", "constraints"),
            )


def _parse_comparison(
    left: str, sign: str, right: str, model: Model, fields: Collection[str]
) -> Constraint:
    left_side = _named_side(left, model, fields)
    right_side = _named_side(right, model, fields)
    quantities = [side.named.quantity for side in (left_side, right_side) if side and side.named]
    if not quantities:
        raise InputError("it compares two numbers. Name a result field or a key.")
    quantity = quantities[0]
    if quantities[-1] is not quantity:
        raise InputError(
            f"it compares {quantity.name} with {quantities[-1].name}. Compare like with like."
        )

    # A plain value is read in the unit of the name on the other side.
    left_side = left_side or Side(read_quantity(left, quantity))
    right_side = right_side or Side(read_quantity(right, quantity))
    text = f"{left} {sign} {right}"
    strict = sign in ("<", ">")
    if sign in ("<", "<=", "=<", "≤"):
        return Constraint(text, left_side, right_side, quantity, strict)
    return Constraint(text, right_side, left_side, quantity, strict)


def _named_side(text: str, model: Model, fields: Collection[str]) -> Side | None:
    """Parse a name or a multiple of one. Return None for a plain value."""
    factor = 1.0
    if scaled := _FACTOR.fullmatch(text):
        factor, text = read_quantity(scaled[1], NUMBER), scaled[2]
    elif not text[0].isalpha():
        return None
    named = find_name(text, model, fields)
    if scaled and named.quantity is TEMPERATURE:
        raise InputError("a multiple of a temperature depends on its unit. Give a plain limit.")
    return Side(factor, named)


def _why_unknown(text: str, model: Model, fields: Collection[str]) -> str:
    """Finish the sentence "... is" about text that names nothing, and add a remedy."""
    if re.search(r"[+*/()]| - ", text):
        return 'a formula. Each side is one name or one value, or a multiple as in "8 * name".'
    known = [*fields, *model.given()]
    containing = [name for name in known if fold(text) and fold(text) in fold(name)]
    matches = containing[:3] or nearest(text, known)
    if matches:
        return f"not a result field or a key. Did you mean {' or '.join(matches)}?"
    top_level = [name for name in fields if "." not in name]
    return f"not a result field or a key. Use one of: {', '.join(top_level)}."
