"""The values that a slider or a plot offers for a key."""

import math
from typing import NamedTuple

import numpy as np

from finwright.inputs import units
from finwright.inputs.keys import Key
from finwright.reports.text.display import Display

_STEPS = 100  # at most about this many
_NARROW = 2000  # a key whose bounds are closer than this is shown whole, if it has no value
# Where a key has no value, or zero. In the quantity's own unit.
_USUAL_MOST = {
    units.LENGTH: 50, units.AREA: 2500, units.ALTITUDE: 4000, units.SPEED: 5, units.POWER: 20,
    units.RESISTANCE: 10, units.TIME: 600, units.PRESSURE: 1.2e5, units.CONDUCTIVITY: 400,
    units.DENSITY: 9000, units.SPECIFIC_HEAT: 1500, units.HEAT_CAPACITY: 500,
}  # fmt: skip


class Span(NamedTuple):
    """In the unit that is shown."""

    low: float
    high: float
    step: float

    def values(self) -> list[float]:
        steps = np.arange(math.ceil(self.low / self.step - 1e-9), self.high / self.step + 1e-9)
        return [
            float(f"{value:.10g}")
            for value in np.unique([self.low, *steps * self.step, self.high]).tolist()
        ]


def span_around(key: Key, value: float | None, display: Display) -> Span:
    assert key.quantity
    quantity, (least, most) = key.quantity, key.bounds
    if quantity is units.TEMPERATURE:
        middle = 25.0 if value is None else value
        low, high = middle - 40, middle + 40
    elif quantity is units.ANGLE or (quantity is units.NUMBER and most <= 2):
        low, high = least, most
    elif key.integer:
        low, high = (2 if (value or 0) >= 2 else least), max(3 * (value or 0), 12)
    elif value:
        high = abs(value) * (9 if quantity is units.AREA else 3)
        low = -high if least < 0 else value / 5
    else:
        high = _USUAL_MOST.get(quantity, most if most <= _NARROW else 100)
        low = -high if quantity is units.LENGTH else 0
    low, high = (
        display.convert(float(min(max(end, least), most)), quantity) for end in (low, high)
    )
    step = span_between(key, low, high).step
    return Span(
        *(
            float(f"{n * step:.10g}")
            for n in (math.ceil(low / step), math.floor(high / step + 1e-9), 1)
        )
    )


def span_between(key: Key, low: float, high: float) -> Span:
    """Its step is 1, 2 or 5 times a power of ten."""
    rough = max((high - low) / _STEPS, 1e-12)
    decade = 10.0 ** math.floor(math.log10(rough))
    step = next(n * decade for n in (1, 2, 5, 10) if n * decade >= 0.7 * rough)
    return Span(low, high, max(step, 1.0) if key.integer else step)
