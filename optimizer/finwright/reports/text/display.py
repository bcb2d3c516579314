"""Values as people read them: in datasheet units, or in inches and °F."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from finwright.arrays import Array
from finwright.inputs import units
from finwright.inputs.units import Quantity, field_quantity

Numbers = TypeVar("Numbers", float, Array)


def one_line(text: str) -> str:
    """A user's text without line breaks or other control characters."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]", " ", text)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


class _Shown(NamedTuple):
    unit: str
    scale: float = 1.0
    offset: float = 0.0


_US = {
    units.LENGTH: _Shown("in", 1 / 25.4),
    units.AREA: _Shown("in²", 1 / 25.4**2),
    units.VOLUME: _Shown("in³", 1 / 2.54**3),
    units.ALTITUDE: _Shown("ft", 1 / 0.3048),
    units.TEMPERATURE: _Shown("°F", 1.8, 32.0),
    units.RISE: _Shown("°F", 1.8),
    units.RESISTANCE: _Shown("°F/W", 1.8),
    units.MASS: _Shown("oz", 1 / 28.349523125),
    units.FLOW: _Shown("CFM", 60e-3 / 0.3048**3),
    units.SPEED: _Shown("ft/min", 60 / 0.3048),
}


@dataclass(frozen=True)
class Display:
    """Takes numbers in a quantity's own unit, as results and model files hold them."""

    us: bool = False

    def unit(self, quantity: Quantity) -> str:
        return self._shown(quantity).unit

    def convert(self, value: Numbers, quantity: Quantity) -> Numbers:
        shown = self._shown(quantity)
        return value * shown.scale + shown.offset

    def heading(self, words: str, quantity: Quantity) -> str:
        """The title of an axis or a column."""
        return f"{words} [{self.unit(quantity)}]" if quantity.unit else words

    def number(self, value: float, quantity: Quantity) -> str:
        """Temperatures to a tenth, lengths to a drawing's precision, the rest to three figures."""
        shown = self.convert(value, quantity)
        if quantity in (units.TEMPERATURE, units.RISE):
            return f"{shown:z.1f}"
        if quantity is units.LENGTH:
            shown = round(shown, 9)  # so that a half rounds one way, however it was computed
            return f"{round(shown, 3 if self.us else 2):zg}"
        if abs(shown) < 1e-9:
            return "0"
        return f"{round(shown, max(2 - math.floor(math.log10(abs(shown))), 0)):.10g}"

    def value(self, value: float, quantity: Quantity) -> str:
        return self._with_unit(self.number(value, quantity), quantity)

    def cell(self, value: float | str, quantity: Quantity) -> str:
        """A key's value, which may be a name."""
        return value if isinstance(value, str) else self.value(value, quantity)

    def exact(self, value: float, quantity: Quantity) -> str:
        """An input, with as many figures as a person would have typed."""
        rounded = float(f"{self.convert(value, quantity):.6g}")
        return self._with_unit(f"{rounded:z.12g}", quantity)

    def field(self, name: str, value: float) -> str:
        """A result field's value, whose unit ends its name."""
        return self.value(value, field_quantity(name))

    def size(self, *sides: float) -> str:
        numbers = " × ".join(self.number(side, units.LENGTH) for side in sides)
        return f"{numbers} {self.unit(units.LENGTH)}"

    def _with_unit(self, number: str, quantity: Quantity) -> str:
        space = "" if quantity is units.ANGLE else " "
        return f"{number}{space}{self.unit(quantity)}".strip()

    def _shown(self, quantity: Quantity) -> _Shown:
        return _US[quantity] if self.us and quantity in _US else _Shown(quantity.unit)
