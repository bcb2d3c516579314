"""`[heatsink]`: one sink in the room, with its sources or at a given temperature."""

from dataclasses import replace

import numpy as np

from finwright.arrays import Array
from finwright.models.core.change import Change, Situation
from finwright.models.core.kind import PartReader
from finwright.models.core.part import Fields, Part, Product
from finwright.models.core.section import Section
from finwright.models.core.terms import Balance, Network, total
from finwright.models.heatsink.bought import BoughtSink
from finwright.models.heatsink.keys import BASE, HEAT_OR_TEMPERATURE, HEATSINK
from finwright.models.parts.clearance import Clearance, read_gaps
from finwright.models.parts.environment import Environment, celsius
from finwright.models.parts.fan import read_fan
from finwright.models.parts.jet import Jet
from finwright.models.parts.surroundings import Surroundings
from finwright.models.sinks import changes
from finwright.models.sinks.blown import SINK_FAN
from finwright.models.sinks.part import SinkPart
from finwright.models.sinks.shapes import read_sink

_NOTICEABLE_LOSS = 0.15  # of the sink's cooling


class SinkInRoom(SinkPart):
    """It stands in open air, near walls or in a fan's duct, and its dimensions are results."""

    def network(self) -> Network:
        return replace(super().network(), sunlight=self.terms.sunlight())

    def fields(self, balance: Balance) -> Fields:
        sink, terms, state = self.sink, self.terms, balance.state
        environment, base = self.around.environment, balance.temperatures[BASE]
        self.warn(balance, "The")
        sink.solid.warn_if_colour_assumed(self.section, environment.sun)
        if terms.clearance:
            terms.clearance.warn_unvalidated(self.section, terms.kept(state))
        elif not self.section.has("back"):
            self._warn_of_insulated_back(terms.cooling(state))
        length, width, height = sink.size
        return {
            "peak_temperature_C": celsius(self.hottest(balance)),
            "base_temperature_C": celsius(base),
            "resistance_K_W": self._resistance(base - environment.ambient, balance.heat["fins"]),
            "length_mm": length * 1e3,
            "width_mm": width * 1e3,
            "height_mm": height * 1e3,
            **sink.fields(),
            **terms.thermal_fields(balance),
            "volume_cm3": length * width * height * 1e6,
            "richardson": terms.richardson(state),
            **terms.fan_fields(state),
        }

    def changes(self, situation: Situation) -> list[Change]:
        own = self.section, self.sink, self.around
        jets = [part.fan for part in situation.parts if isinstance(part, Jet)]
        fan = changes.fan_for(self.sink, self.around, next(iter(jets), self.around.fan))
        return [*changes.of_its_shape(*own), *changes.of_its_place(*own), fan]

    def views(self, balance: Balance) -> list[object]:
        views = [self.sink, self.heated_base(balance), Clearance(self.sink, self.around.gaps)]
        return [*views, self.terms.blown.curves()] if self.terms.blown else views

    def _warn_of_insulated_back(self, cooling: Array) -> None:
        bodies = [contact.source.body for contact in self.contacts]
        leads = total([1 / body.value("leads") for body in bodies if body])
        self.section.warn(
            "insulated_back",
            2 * leads > _NOTICEABLE_LOSS * cooling,  # a body loses about as much as its leads do
            lambda _: (
                "The back of this small sink is taken to be covered, and the package with it. If "
                'they are in open air, they run much cooler: set heatsink.back = "exposed".'
            ),
        )

    def _resistance(self, rise: Array, heat: Array) -> Array:
        is_reversed = rise * heat < 0
        self.section.warn(
            "no_resistance",
            is_reversed,
            lambda at: (
                f"There is no resistance in K/W to give. The base is {abs(at(rise)):.3g} K "
                f"{'colder' if at(rise) < 0 else 'hotter'} than the air, because of the "
                "surroundings or the sun and not because of its own heat."
            ),
        )
        return np.where((heat != 0) & ~is_reversed, rise / heat, np.nan)


class _HeldBase(Part):
    """It stands for the sources, where the user asks for the heat at a given temperature."""

    def __init__(self, temperature: Array) -> None:
        self._temperature = temperature

    def network(self) -> Network:
        return Network(fixed={BASE: self._temperature})


def _read(root: Section, product: Product) -> list[Part]:
    section, around = root.table("heatsink"), _read_surroundings(root, product.the(Environment))
    parts: list[Part] = (
        [BoughtSink(section, around)] if section.has("rating") else _read_made(section, around)
    )
    has_sources = bool(root.table("sources").entries())
    if not section.has("base_temperature"):
        if has_sources:
            return parts
        raise root.error(
            "there is no heat. Add [sources.NAME] with a power, or heatsink.base_temperature.",
            "sources",
        )
    if has_sources:
        raise section.error(
            "heatsink.base_temperature and [sources] are both given. Keep one of them.",
            "base_temperature",
        )
    if root.has("time"):
        raise section.error(
            "heatsink.base_temperature does not change, so [time] has no use. Give [sources] "
            "instead.",
            "base_temperature",
        )
    return [*parts, _HeldBase(section.number("base_temperature"))]


def _read_made(section: Section, around: Surroundings) -> list[Part]:
    """Read a sink that has dimensions. A fan with no duct is a part beside it."""
    sink, fan = read_sink(section), around.fan
    if fan is None or fan.section.text("position") != "open":
        return [SinkInRoom("heatsink", BASE, section, sink, around, prefix="")]
    fan.section.unused("duct_gap", "the fan has no duct")
    jet, (_, width, height) = Jet(fan), sink.size
    around = replace(around, fan=None, jet=jet.speed_on(width * height))
    return [SinkInRoom("heatsink", BASE, section, sink, around, prefix=""), jet]


def _read_surroundings(root: Section, environment: Environment) -> Surroundings:
    section, fan = root.table("heatsink"), read_fan(root, environment)
    if fan:
        for key in ("rating", "clearance"):
            if section.has(key):
                raise section.error(
                    f"[fan] is not modelled together with heatsink.{key}. Remove one of them.", key
                )
        environment.refuse_unless_zero("air_speed", "the fan sets the air's speed. Remove it.")
    gaps = {} if section.has("rating") else read_gaps(section)
    if gaps:
        for key, what in (("air_speed", "moving air"), ("sun", "sunlight")):
            reason = f"{what} is not modelled near walls. Remove it, or heatsink.clearance."
            environment.refuse_unless_zero(key, reason)
    return Surroundings(environment, gaps=gaps, fan=fan)


SINK = PartReader((HEATSINK, SINK_FAN), _read, (HEAT_OR_TEMPERATURE,))
