"""A number with a tolerance, as in "5 W ± 10 %"."""

import re
from typing import NamedTuple, Self

from finwright.inputs.errors import InputError
from finwright.inputs.numbers import plain_digits, split_number

_SIGN = re.compile(r"±|\+ ?/ ?-|\+-")


class Toleranced(float):
    """The middle value, which may be off by `spread` either way. Both are in the key's own unit."""

    spread: float

    def __new__(cls, middle: float, spread: float) -> Self:
        number = super().__new__(cls, middle)
        number.spread = spread
        return number

    def __reduce__(self) -> tuple[type[Self], tuple[float, float]]:
        return type(self), (float(self), self.spread)

    @property
    def text(self) -> str:
        """The value as a file has it."""
        return f"{self:.12g} ± {self.spread:.12g}"


class Written(NamedTuple):
    """The two numbers of a text with a tolerance, each with the unit that follows it, if any."""

    middle: str
    middle_unit: str
    spread: str
    spread_unit: str

    @property
    def is_percentage(self) -> bool:
        """In "90 % ± 2 %", the tolerance has the unit of the value."""
        return self.spread_unit.startswith("%") and self.middle_unit != "%"

    @property
    def shared_unit(self) -> str:
        """The unit at the end, which a bare middle value has too, as in "4 ± 5 % in"."""
        return self.spread_unit[1:].strip() if self.is_percentage else self.spread_unit


def split_tolerance(value: object) -> Written | None:
    """Split a text that has a tolerance; give None for any other value."""
    if isinstance(value, Toleranced):
        value = value.text
    if not isinstance(value, str):
        return None
    sides = _SIGN.split(re.sub(r"^\((.*)\)|\((?=[±+])(.*)\)", r"\1\2", plain_digits(value)))
    if len(sides) == 1:
        return None
    if len(sides) > 2 or not all(side.strip() for side in sides):
        raise InputError('not a value and its tolerance. Write it as "5 ± 0.5" or "5 ± 10 %".')
    return Written(*_number_and_unit(sides[0].strip()), *_number_and_unit(sides[1].strip()))


def as_plain(value: object) -> object:
    """Give a value as a file or JSON can hold it."""
    return value.text if isinstance(value, Toleranced) else value


def _number_and_unit(text: str) -> tuple[str, str]:
    _, unit = split_number(text, ",")
    return text.removesuffix(unit).strip(), unit
