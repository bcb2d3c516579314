"""A source as a part: its junction, its case, its own loss, and its way to the place it is on."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.inputs.units import AREA_RESISTANCE
from finwright.models.core.change import Change, Doubt, Situation, Spell, Values
from finwright.models.core.designs import HOTTEST_PART
from finwright.models.core.kind import PartReader
from finwright.models.core.part import Fields, Part, Product
from finwright.models.core.schedules import Pulses
from finwright.models.core.section import Message, Section
from finwright.models.core.solids import Block, first
from finwright.models.core.steady import power_to_reach
from finwright.models.core.terms import AMBIENT, Balance, Feedback, Network, State, Term, total
from finwright.models.parts.body import FREE, SOLDERED
from finwright.models.parts.dissipation import RATED_AT
from finwright.models.parts.environment import Environment, celsius
from finwright.models.parts.materials import INTERFACES
from finwright.models.parts.place import Contact, Place
from finwright.models.parts.source_keys import SOURCES
from finwright.models.parts.sources import Source, read_sources

_NO_RESISTANCE = 1e-15  # K/W
_NOTICEABLE_RISE = 2.0  # K
_MOST_STORED = 3.4e4  # J/(m²·K) of a contact: 10 mm of copper, as much as a power module has
_INTERFACE_SPREAD = 0.3  # between makes; judgement
_LARGE_DROP = 10.0  # K
_DIE_SETTLES = 0.1  # s
_INSULATING = ("greased mica", "silicone pad", "adhesive tape")
_USUAL_HEIGHT = 2e-3  # m; a source with no package is drawn this high


class Way(NamedTuple):
    """The places that a source's heat passes, each in words and as a node."""

    source: str
    stations: list[tuple[str, str]]


def stations_in(place: Place, contact: str) -> list[tuple[str, str]]:
    return [(f"{place.title} at the part", contact), (place.title, place.node)]


class Package(Part):
    """It is the same on a sink, a board, a wall and a node. Only its place differs."""

    def __init__(self, source: Source, place: Place) -> None:
        self.source, self.place = source, place
        self.junction, self.case = source.node("junction"), source.node("case")
        self.contact = Contact(source, source.node("contact"), source.size)
        place.contacts.append(self.contact)

    def network(self) -> Network:
        source, heat, junction = self.source, self.source.dissipation, self.junction
        feedback, limits = {}, {}
        if heat.coefficient is not None:
            feedback[junction] = Feedback(heat.coefficient, RATED_AT, self._explain_runaway)
        if source.section.has("max_temperature"):
            limits[junction] = source.section.path(), source.max_temperature
        return Network(
            terms=self.own_loss(),
            powers={junction: heat.power},
            package_terms=[*self._terms_to_case(), *self.mounting_terms()],
            feedback=feedback,
            capacities=self._capacities(),
            schedules={junction: heat.schedule} if heat.schedule else {},
            limits=limits,
        )

    def own_loss(self) -> list[Term]:
        """Give the terms by which it loses heat straight to its surroundings."""
        body, place = self.source.body, self.place
        if body is None or place.around is None:
            return []
        prefix, cover = self.source.section.path(), place.cover()
        if cover is None:
            return body.terms(self.case, prefix, place.around, place.seating)
        terms = body.terms(cover.node, prefix, place.around, FREE)
        return _as_covered(terms, lambda state: cover.cooling(state) / len(place.contacts))

    def mounting_terms(self) -> list[Term]:
        """Give the terms that join it to the surfaces that cool it."""
        name, under = self.source.section.path("interface"), self.place.under(self.contact)
        return [resistor(name, self.case, under, self.source.interface)]

    def fields(self, balance: Balance) -> Fields:
        source, at = self.source, balance.temperatures
        junction, power = at[self.junction], balance.power(self.junction)
        fields = {
            "power_W": power,
            "sink_temperature_C": celsius(at[self.place.under(self.contact)]),
            "case_temperature_C": celsius(at[self.case]),
            "junction_temperature_C": celsius(junction),
            "margin_K": source.max_temperature - junction,
            "junction_to_ambient_K_W": np.where(
                power > 0, (junction - at[AMBIENT]) / power, np.nan
            ),
        }
        is_steady = balance.mean_powers is None
        if source.dissipation.factor is not None and is_steady:
            fields["max_current_A"] = self._most_current(balance.network)
        if source.ladder and not is_steady:
            self._warn_of_foster_capacity()
        if source.section.is_text("interface"):
            self._warn_of_typical_interface(balance, fields["margin_K"])
        if source.dissipation.coefficient is not None:
            self._refuse_vanishing_heat(balance, source.dissipation.coefficient)
            self._warn_of_runaway(power / source.dissipation.power, celsius(junction))
        if patch := self.place.patches.get(self.contact.node):
            fields |= {
                "length_mm": patch.length * 1e3,
                "width_mm": patch.width * 1e3,
                "position_length_mm": patch.along * 1e3,
                "position_width_mm": patch.across * 1e3,
            }
        return {f"sources.{source.name}.{field}": values for field, values in fields.items()}

    @property
    def has_its_resistance(self) -> bool:
        """Whether the user gave the resistance from the junction to the outside of the package."""
        return self.source.section.has("junction_to_case") or bool(self.source.ladder)

    def missing_rise(self, balance: Balance) -> Array | None:
        source, section = self.source, self.source.section
        if source.body is None or self.has_its_resistance:
            return None
        usual = source.body.value("junction_to_case")
        rise = usual * self._felt_power(balance)
        section.warn(
            "no_junction_to_case",
            rise > _NOTICEABLE_RISE,
            lambda at: (
                f"{section.path('junction_to_case')} is not given, and is taken as 0. About "
                f"{at(usual):g} K/W is usual for this package, which adds {at(rise):.0f} K. "
                "Give the data sheet's value."
            ),
        )
        section.caveat(
            rise > _NOTICEABLE_RISE,
            lambda at: (
                f"{source.name} has no junction_to_case, and the usual {at(usual):g} K/W would "
                f"add {at(rise):.0f} K"
            ),
            "worse",
        )
        return rise

    def solids(self) -> list[Block]:
        seat, patch = self.place.seat(), self.place.patches.get(self.contact.node)
        if seat is None or patch is None:
            return []
        height = self.source.body.size[2] if self.source.body else _USUAL_HEIGHT
        return [Block(self.source.name, "source", seat.above(patch, height), node=self.junction)]

    def mass(self) -> Array | None:
        """The electronics are not counted."""
        return None

    def views(self, balance: Balance) -> list[object]:
        own = [("junction", self.junction), ("case", self.case)]
        return [
            Way(self.source.name, own + stations_in(self.place, self.place.under(self.contact)))
        ]

    def changes(self, situation: Situation) -> list[Change]:
        """Offer a thinner interface. One that insulates is replaced by another that does."""
        source, path = self.source, self.source.section.path("interface")
        if source.name not in situation.at_risk or not self._has_interface:
            return []
        now = source.section.given("interface", 0.0)
        is_insulating = now in _INSULATING
        name = "greased mica" if is_insulating else "grease"
        if first(source.interface) < 1.2 * self._as_resistance(name) or now == "gap pad":
            return []

        def describe(_step: Values, _spell: Spell) -> str:
            return f"Use {name} under {source.name}."

        cost = "" if is_insulating or now == "dry" else "Grease does not insulate."
        return [Change("interface", [{path: name}], describe, cost)]

    def doubts(self) -> dict[str, Doubt]:
        source, section, found = self.source, self.source.section, {}
        if source.body and not self.has_its_resistance:
            usual = first(source.body.value("junction_to_case"))
            found[section.path("junction_to_case")] = Doubt(usual / 2, 1.5 * usual, 0.0)
        if self._has_interface and not section.has("interface"):
            low, high = (round(self._as_resistance(name), 3) for name in ("grease", "dry"))
            found[section.path("interface")] = Doubt(low, high, 0.0)
        return found

    @property
    def _has_interface(self) -> bool:
        """Whether it is pressed onto a surface, and not soldered to it or loose in the air."""
        is_mounted = self.place.seat() is not None or self.place.cover() is not None
        return bool(self.source.size) and is_mounted and self.place.seating is not SOLDERED

    def _as_resistance(self, interface: str) -> float:
        assert self.source.size
        length, width = self.source.size
        return INTERFACES[interface] * AREA_RESISTANCE.scale / first(length * width)

    def labels(self) -> dict[str, str]:
        name = self.source.name
        return {self.junction: f"{name} junction", self.case: f"{name} case"}

    @property
    def _inner_nodes(self) -> list[str]:
        stages = range(1, len(self.source.ladder))
        return [self.junction, *(f"{self.junction} {stage}" for stage in stages)]

    def _terms_to_case(self) -> list[Term]:
        resistances = [self.source.junction_to_case]
        if self.source.ladder:
            resistances = [np.array([resistance]) for _, resistance in self.source.ladder]
        stages = pairwise([*self._inner_nodes, self.case])
        return [
            resistor(f"{start} to {end}", start, end, resistance)
            for (start, end), resistance in zip(stages, resistances, strict=True)
        ]

    def _capacities(self) -> dict[str, Array]:
        """A data sheet's slowest pair may hold the heat of its test rig, which is left out."""
        left, found = self._most_capacity, {}
        for node, (capacity, _) in zip(self._inner_nodes, self.source.ladder, strict=False):
            found[node] = np.minimum(capacity, left)
            left = left - found[node]
        if self.source.body:
            found[self.case] = left
        return found

    @property
    def _most_capacity(self) -> Array:
        if self.source.body:
            return self.source.body.capacity
        if size := self.source.size:
            return _MOST_STORED * size[0] * size[1]
        return np.array([np.inf])

    def _felt_power(self, balance: Balance) -> Array:
        """Give the steady power that heats the junction above the case as much as its own does."""
        schedule, mean = self.source.dissipation.schedule, balance.power(self.junction)
        if isinstance(schedule, Pulses):
            # A data sheet's impedance grows as the root of the time, until the die has settled.
            settled = np.minimum(np.sqrt(schedule.on / _DIE_SETTLES), 1)
            return np.maximum(mean, schedule.power * settled)
        return np.maximum(mean, schedule.powers.max()) if schedule else mean

    def _most_current(self, network: Network) -> Array:
        """Give the current that keeps its limit, with the other sources as they are, or NaN."""
        limit = self.source.max_temperature
        if np.isnan(limit).all():
            return limit
        heat = power_to_reach(network, self.junction, limit)
        return self.source.dissipation.current_for(heat, limit)

    def _warn_of_foster_capacity(self) -> None:
        section, most = self.source.section, self._most_capacity
        implied = sum(capacity for capacity, _ in self.source.ladder)
        section.warn(
            "foster_capacity",
            implied > 1.5 * most,
            lambda at: (
                f"{section.path('foster')} would store {implied:.3g} J/K, and a part of this "
                f"size holds about {at(most):.2g} J/K. Only that much is counted. The slowest pair "
                "probably includes the cooler of the maker's test."
            ),
        )

    def _warn_of_typical_interface(self, balance: Balance, margin: Array) -> None:
        section, at = self.source.section, balance.temperatures
        path = section.path("interface")
        term = next((term for term in balance.network.package_terms if term.name == path), None)
        if term is None:
            return
        # The term may include a bridge, so the interface's own drop follows from the heat.
        heat = (at[term.source] - at[term.target]) * term.conductance(balance.state)
        drop = heat * self.source.interface
        is_named = section.choice("interface").lookup(lambda text: text in INTERFACES) > 0
        section.warn(
            "typical_interface",
            is_named & (drop > _LARGE_DROP) & (margin >= 0) & (margin < _INTERFACE_SPREAD * drop),
            lambda at: (
                f"{path} adds {at(drop):.0f} K, from a typical value that the likely error does "
                "not cover. Another make can use up the margin. Give your supplier's value."
            ),
        )

    def _refuse_vanishing_heat(self, balance: Balance, coefficient: Array) -> None:
        """In cold surroundings, a line that falls to no heat has a solution that is not stable."""
        coldest, section = reduce(np.minimum, balance.network.fixed.values()), self.source.section
        is_cold = balance.temperatures[self.junction] < RATED_AT
        section.refuse(
            is_cold & (1 + coefficient * (coldest - RATED_AT) <= 0),
            lambda at: (
                f"{section.path('temperature_coefficient')} leaves no heat at the "
                f"{at(celsius(coldest)):.0f} °C around the part. Give the slope near there."
            ),
            "temperature_coefficient",
        )

    def _warn_of_runaway(self, growth: Array, junction: Array) -> None:
        self.source.section.warn(
            "thermal_runaway",
            (growth > 2) & (junction > HOTTEST_PART),
            lambda at: (
                f"In practice this is thermal runaway: the heat of {self.source.name} grows "
                f"{at(growth):.3g}-fold, and settles only at {at(junction):,.0f} °C."
            ),
        )

    def _explain_runaway(self, network: Network) -> Message:
        fault = (
            f"thermal runaway: the heat of {self.source.section.path()} grows faster with its "
            "temperature than its cooling does, so no temperature is stable. Cool it better, or"
        )
        if self.source.dissipation.factor is None or network.schedules:
            return lambda _: f"{fault} lower its power."
        # A little less, so that the rounded figure keeps the limit too.
        most = 0.9995 * self._most_current(network)
        return lambda at: (
            f"{fault} lower its current to {at(most):.4g} A, which keeps its limit."
            if at(most) > 0
            else f"{fault} lower its current."
        )


def _as_covered(own_loss: list[Term], cooling: Callable[[State], Array]) -> list[Term]:
    """Count the loss of a covered package only as far as its place cools it poorly.

    The two conductances add as the cube root of their cubes, which is our own blend. So a usual
    sink cools the package alone, and a poor one leaves it no hotter than it is in open air.
    """

    def share(state: State) -> Array:
        own, other = total([state.once(term.conductance) for term in own_loss]), cooling(state)
        return np.maximum(np.cbrt(own * own * own + other * other * other) - other, 0) / own

    def reduced(term: Term) -> Term:
        def conductance(state: State) -> Array:
            return state.once(share) * state.once(term.conductance)

        return replace(term, conductance=conductance)

    return [reduced(term) for term in own_loss]


def resistor(name: str, source: str, target: str, resistance: Array) -> Term:
    conductance = 1 / np.maximum(resistance, _NO_RESISTANCE)
    return Term(name, source, target, "conduction", lambda _: conductance, blind_to_source=True)


def _read(root: Section, product: Product) -> Iterator[Package]:
    """Mount every source on the one place that the product has."""
    for source in read_sources(root, product.the(Environment)):
        yield Package(source, product.the(Place))


SOURCES_ON_IT = PartReader((SOURCES,), _read)
