"""One entry of `[nodes]`: a place with one temperature."""

import numpy as np

from finwright.arrays import Array
from finwright.inputs.keys import fold
from finwright.models.core.part import Fields
from finwright.models.core.section import Section
from finwright.models.core.terms import AMBIENT, SURROUNDINGS, Balance, Network
from finwright.models.core.time.keys import read_schedule
from finwright.models.parts.environment import celsius
from finwright.models.parts.place import Place


class Node(Place):
    """It is held at a temperature, or it may have a power and a heat capacity."""

    def __init__(self, name: str, section: Section, duration: Array | None) -> None:
        super().__init__(name, name, around=None)
        self.section, self._duration = section, duration
        if fold(name) in (AMBIENT, SURROUNDINGS):
            raise section.error(
                f"[{section.path()}] always exists. Remove it, and set environment.{fold(name)}."
            )
        self.is_held = section.has("temperature")
        if self.is_held and section.has("power"):
            raise section.error(
                f"{section.path()} has both temperature and power. Keep one of them.", "power"
            )
        self._limit = section.number_or("max_temperature", np.nan)

    def network(self) -> Network:
        section, name = self.section, self.name
        if self.is_held:
            return Network(fixed={name: section.number("temperature")})
        powers, capacities, schedules, limits = {}, {}, {}, {}
        if section.has("power") or section.has("pulse"):
            powers[name] = section.number("power")
        if changing := read_schedule(section, powers.get(name), self._duration):
            schedules[name], powers[name] = changing
        if section.has("heat_capacity"):
            capacities[name] = section.number("heat_capacity")
        if section.has("max_temperature"):
            limits[name] = section.path(), self._limit
        return Network(powers=powers, capacities=capacities, schedules=schedules, limits=limits)

    def heat_input(self, balance: Balance) -> Array:
        """Give the heat that is put into it, or that it needs to stay at its temperature."""
        if self.is_held:
            return balance.supplied(self.name)
        return balance.power(self.name) if self.name in balance.network.powers else np.zeros(1)

    def fields(self, balance: Balance) -> Fields:
        temperature = balance.temperatures[self.name]
        return {
            "peak_temperature_C": celsius(temperature),
            f"nodes.{self.name}.temperature_C": celsius(temperature),
            f"nodes.{self.name}.heat_W": self.heat_input(balance) + 0.0,  # no negative zero
            f"nodes.{self.name}.margin_K": self._limit - temperature,
        }

    def labels(self) -> dict[str, str]:
        return {self.name: self.name}
