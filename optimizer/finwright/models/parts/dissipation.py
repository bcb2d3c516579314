"""The heat of a source: given in watts, or from its electrical figures."""

from dataclasses import dataclass, replace

import numpy as np

from finwright.arrays import Array
from finwright.inputs import units
from finwright.inputs.keys import Key, Rivals
from finwright.models.core.schedules import Schedule
from finwright.models.core.section import Section
from finwright.models.core.time.keys import read_schedule
from finwright.physics.constants import ZERO_CELSIUS

RATED_AT = ZERO_CELSIUS + 25  # the junction at which data sheets give electrical figures

DISSIPATION_KEYS = (
    Key("power", "the heat it makes", units.POWER, (0, 1e5)),
    Key("input_power", "instead of power, with efficiency", units.POWER, (0, 1e7)),
    Key("efficiency", "output over input, as 0.9 or 90 %", units.NUMBER, (0, 1)),
    Key(
        "current",
        "instead of power; RMS through a resistance",
        units.CURRENT,
        (0, 1e5),
    ),
    Key("voltage_drop", "across the part, at that current", units.VOLTAGE, (0, 1e5)),
    Key("electrical_resistance", "instead of voltage_drop", units.OHMS, (0, 1e7)),
    Key(
        "temperature_coefficient",
        'of its heat, linear from a junction at 25 °C, such as "0.7 %/K"; default: none',
        units.PER_KELVIN,
        (-0.01, 0.05),
    ),
)
HEAT_KEYS = ("power", "input_power", "current")
OF_CURRENT = ("voltage_drop", "electrical_resistance")
DISSIPATION_RIVALS = (
    Rivals(
        HEAT_KEYS,
        followers=(("input_power", ("efficiency",)), ("current", OF_CURRENT)),
    ),
    Rivals(OF_CURRENT),
)


@dataclass(frozen=True)
class Dissipation:
    """`power` is at 25 °C. With a current, it is `factor` times the current to the `exponent`."""

    power: Array
    coefficient: Array | None = None
    factor: Array | None = None
    exponent: int = 1
    schedule: Schedule | None = None  # then `power` is its mean
    changes_in_time: bool = False  # it starts cold, or has a schedule

    def current_for(self, heat: Array, junction: Array) -> Array:
        assert self.factor is not None
        grown = 1 if self.coefficient is None else 1 + self.coefficient * (junction - RATED_AT)
        return (np.maximum(heat, 0) / (self.factor * grown)) ** (1 / self.exponent)


def read_dissipation(section: Section, ambient: Array, duration: Array | None) -> Dissipation:
    is_steady = any(map(section.has, HEAT_KEYS)) or not section.has("profile")
    if is_steady:
        heat = _read_steady(section, ambient)
    else:
        heat = Dissipation(np.zeros(1), _read_coefficient(section, ambient))
    if changing := read_schedule(section, heat.power if is_steady else None, duration):
        schedule, mean = changing
        return replace(heat, schedule=schedule, power=mean, changes_in_time=True)
    return replace(heat, changes_in_time=duration is not None)


def _read_steady(section: Section, ambient: Array) -> Dissipation:
    for rivals in DISSIPATION_RIVALS:
        if len(given := [key for key in rivals.paths if section.has(key)]) > 1:
            raise section.error(f"{section.path()} has {' and '.join(given)}. Give one of them.")
    coefficient = _read_coefficient(section, ambient)
    if section.has("input_power") or (section.has("efficiency") and not section.has("power")):
        lost = 1 - section.number("efficiency")
        return Dissipation(section.number("input_power") * lost, coefficient)
    key = next(filter(section.has, OF_CURRENT), None)
    if section.has("current") and key is None:
        raise section.error(
            f"{section.path('current')} needs {' or '.join(OF_CURRENT)}. Add one.", "current"
        )
    if key is None or section.has("power"):
        return Dissipation(section.number("power"), coefficient)
    factor = section.number(key)
    exponent = 2 if key == "electrical_resistance" else 1
    power = factor * section.number("current") ** exponent
    return Dissipation(power, coefficient, factor, exponent)


def _read_coefficient(section: Section, ambient: Array) -> Array | None:
    if not section.has("temperature_coefficient"):
        return None
    coefficient = section.number("temperature_coefficient")
    section.refuse(
        1 + coefficient * (ambient - RATED_AT) <= 0,
        lambda at: (
            f"{section.path('temperature_coefficient')} = {100 * at(coefficient):g} %/K leaves no "
            f"heat at the ambient of {at(ambient) - ZERO_CELSIUS:g} °C. Give the slope near there."
        ),
        "temperature_coefficient",
    )
    return coefficient if coefficient.any() else None
