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
_LONGEST = 300
_COMPARISON = re.compile(r"(<=|>=|=<|=>|[≤≥<>])")
_FACTOR = re.compile(r"([\d.,]+)\s*(?:[*×]|x\s)\s*(.+)")


@dataclass(frozen=True)
class Named:
    """A result field, or a number among the model's keys."""

    name: str
    quantity: Quantity


@dataclass(frozen=True)
class Side:
    """`number`, times the value of `named` if there is one."""

    number: float
    named: Named | None = None

    def value(self, lookup: Callable[[str], Array]) -> Array | float:
        return self.number * lookup(self.named.name) if self.named else self.number


@dataclass(frozen=True)
class Constraint:
    """`small` must not exceed `large`."""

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
        bounds = [side.number for side in (self.small, self.large) if not side.named]
        return (abs(bounds[0]) or 1.0, self.quantity) if bounds else None

    @property
    def doubt(self) -> str | None:
        """A question, if a bare temperature would be ordinary in kelvin."""
        if self.quantity is TEMPERATURE:
            for side in _COMPARISON.split(self.text):
                if re.fullmatch(r"\s*(2[7-9]|[34]\d)\d(\.\d*)?\s*", side):
                    return f'{self.text} is in °C. For kelvin, write "{side.strip()} K".'
        return None

    def violation(self, lookup: Callable[[str], Array]) -> Array:
        """Zero or less where it holds; NaN where a field does not apply."""
        small, large = self.small.value(lookup), self.large.value(lookup)
        scale = self.scale[0] if self.scale else np.maximum(np.abs(large), 1e-9)
        slack = 0.0 if len(self.names) == 1 else _ROUNDING
        return np.asarray((small - large) / scale) + (_ROUNDING if self.strict else -slack)


def find_name(text: str, model: Model, fields: Collection[str]) -> Named:
    """The result field or key that `text` names, whatever its letter case."""
    text = text.strip()
    field = text if text in fields else {fold(name): name for name in fields}.get(fold(text))
    if field:
        return Named(field, field_quantity(field))
    try:
        place = model.locate(text)
    except InputError:
        raise InputError(f"{show(text)} is {_unknown(text, model, fields)}") from None
    if not (isinstance(place.member, Key) and place.member.quantity):
        raise InputError(f"{place.path} is not a number. To limit it, list its values in [vary].")
    return Named(place.path, place.member.quantity)


def parse_constraint(text: str, model: Model, fields: Collection[str]) -> list[Constraint]:
    """One constraint, or two for `low <= name <= high`."""
    parts = [part.strip() for part in _COMPARISON.split(text[:_LONGEST])]
    if (
        len(text) > _LONGEST
        or len(parts) not in (3, 5)
        or not all(parts)
        or "=" in "".join(parts[::2])
    ):
        raise InputError('not one comparison with <= or >=. Write it as "mass_g <= 150 g".')
    constraints = []
    for (left, right), sign in zip(pairwise(parts[::2]), parts[1::2], strict=True):
        sides = [_named_side(side, model, fields) for side in (left, right)]
        quantities = [side.named.quantity for side in sides if side and side.named]
        if not quantities:
            raise InputError("it compares two numbers. Name a result field or a key.")
        if quantities[0] is not quantities[-1]:
            kinds = " with ".join(quantity.name for quantity in quantities)
            raise InputError(f"it compares {kinds}. Compare like with like.")
        first, second = (
            side or Side(read_quantity(written, quantities[0]))
            for side, written in zip(sides, (left, right), strict=True)
        )
        small, large = (first, second) if set(sign) & set("<≤") else (second, first)
        strict = sign in ("<", ">")
        constraints.append(
            Constraint(f"{left} {sign} {right}", small, large, quantities[0], strict)
        )
    return constraints


def refuse_contradictions(constraints: Collection[Constraint]) -> None:
    """Refuse a lower limit that lies above an upper limit on the same name."""
    plain = [constraint for constraint in constraints if len(constraint.names) == 1]
    for floor, ceiling in product(plain, plain):
        if floor.large.named and floor.large.named == ceiling.small.named:
            excess = floor.small.number * ceiling.small.number
            excess -= ceiling.large.number * floor.large.number
            if excess > 0 or (excess == 0 and (floor.strict or ceiling.strict)):
                raise InputError(
                    f"the constraints {show(floor.text)} and {show(ceiling.text)} cannot both be "
                    "met. Swap the two values, or correct a sign."
                )


def _named_side(text: str, model: Model, fields: Collection[str]) -> Side | None:
    """None for a plain value."""
    factor = 1.0
    if scaled := _FACTOR.fullmatch(text):
        factor, text = read_quantity(scaled[1], NUMBER), scaled[2]
    elif not text[0].isalpha():
        return None
    named = find_name(text, model, fields)
    if scaled and named.quantity is TEMPERATURE:
        raise InputError("a multiple of a temperature depends on its unit. Give a plain limit.")
    return Side(factor, named)


def _unknown(text: str, model: Model, fields: Collection[str]) -> str:
    known = [*fields, *model.given()]
    if re.search(r"[+*/()]| - ", text):
        return 'a formula. Each side is one name or one value, or a multiple as in "8 * name".'
    within = [name for name in known if fold(text) and fold(text) in fold(name)]
    if match := within[:3] or nearest(text, known):
        return f"not a result field or a key. Did you mean {' or '.join(match)}?"
    return (
        f"not a result field or a key. Use one of: {', '.join(f for f in fields if '.' not in f)}."
    )
