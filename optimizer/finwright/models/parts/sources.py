"""Heat sources: the nodes and terms from each junction to its contact."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from finwright.arrays import Array
from finwright.inputs import units
from finwright.inputs.errors import InputError
from finwright.models.core.designs import HOTTEST_PART
from finwright.models.core.kind import Fields
from finwright.models.core.section import Message, Section
from finwright.models.core.steady import power_to_reach
from finwright.models.core.terms import AMBIENT, Balance, Feedback, Network, Term
from finwright.models.core.time.keys import read_duration
from finwright.models.parts.dissipation import (
    RATED_AT,
    Dissipation,
    read_dissipation,
)
from finwright.models.parts.environment import Environment, celsius
from finwright.models.parts.materials import INTERFACES
from finwright.models.parts.packages import Body
from finwright.physics.conduction.ladder import cauer_ladder
from finwright.physics.conduction.series import Patch

NO_PATH = "no_case_resistance"  # warns of a source whose own heat path is not described
_NO_RESISTANCE = 1e-15  # K/W
_NOTICEABLE_RISE = 2.0  # K
_MOST_STORED = 3.4e4  # J/(m²·K) of a contact: 10 mm of copper, as much as a power module has
_INTERFACE_SPREAD, _LARGE_DROP = 0.3, 10.0  # between makes, by judgement; and in K


@dataclass(frozen=True)
class Source:
    """One source in SI. Without a `size` its heat is uniform; without a limit that is NaN."""

    name: str
    section: Section
    dissipation: Dissipation
    body: Body | None
    size: tuple[Array, Array] | None
    junction_to_case: Array
    interface: Array
    max_temperature: Array
    ladder: Sequence[tuple[float, float]] = ()  # capacity and resistance, from the junction on
    centre: tuple[Array, Array] | None = None  # where another surface has fixed it

    def node(self, place: Literal["junction", "case", "contact"]) -> str:
        """`contact` is the surface under a source that has a size."""
        return f"sources.{self.name}.{place}"

    def terms(self, under: str) -> list[Term]:
        """From the junction through the case to the node that the source is mounted on."""
        stages = [np.array([resistance]) for _, resistance in self.ladder] or [
            self.junction_to_case
        ]
        nodes = [*self._inner_nodes, self.node("case")]
        return [
            *(
                resistor(f"{a} to {b}", a, b, r)
                for (a, b), r in zip(pairwise(nodes), stages, strict=True)
            ),
            resistor(self.section.path("interface"), nodes[-1], under, self.interface),
        ]

    @property
    def capacities(self) -> dict[str, Array]:
        """A data sheet's slowest pair may hold the heat of its test rig, which is left out."""
        left, found = self._most_capacity, {}
        for node, (capacity, _) in zip(self._inner_nodes, self.ladder, strict=False):
            found[node] = np.minimum(capacity, left)
            left = left - found[node]
        return found

    @property
    def _most_capacity(self) -> Array:
        if self.body:
            return self.body.capacity
        return _MOST_STORED * self.size[0] * self.size[1] if self.size else np.array([np.inf])

    @property
    def case_capacity(self) -> dict[str, Array]:
        """Of a package whose own loss counts, beyond what its Foster values hold."""
        if self.body is None:
            return {}
        return {
            self.node("case"): np.maximum(self.body.capacity - sum(c for c, _ in self.ladder), 0)
        }

    @property
    def _inner_nodes(self) -> list[str]:
        junction = self.node("junction")
        return [junction, *(f"{junction} {stage}" for stage in range(1, len(self.ladder)))]

    @property
    def feedback(self) -> dict[str, Feedback]:
        heat = self.dissipation
        if heat.coefficient is None:
            return {}
        return {self.node("junction"): Feedback(heat.coefficient, RATED_AT, self._runaway)}

    def most_current(self, network: Network) -> Array:
        """That keeps its limit, with the other sources as they are. NaN without a limit."""
        if np.isnan(self.max_temperature).all():
            return self.max_temperature
        heat = power_to_reach(network, self.node("junction"), self.max_temperature)
        return self.dissipation.current_for(heat, self.max_temperature)

    def missing_rise(self, balance: Balance) -> Array:
        """What a usual junction-to-case resistance would add, if none is given.

        It warns of that.
        """
        if self.body is None or self.section.has("junction_to_case") or self.ladder:
            return np.zeros(1)
        usual = self.body.value("junction_to_case")
        rise = usual * balance.power(self.node("junction"))
        self.section.warn(
            "no_junction_to_case",
            rise > _NOTICEABLE_RISE,
            lambda at: (
                f"{self.section.path('junction_to_case')} is not given, and is taken as 0. About "
                f"{at(usual):g} K/W is usual for this package, which adds {at(rise):.0f} K. "
                "Give the data sheet's value."
            ),
        )
        return rise

    def fields(self, balance: Balance, under: str, patch: Patch | None) -> Fields:
        at, power = balance.temperatures, balance.power(self.node("junction"))
        junction = at[self.node("junction")]
        fields = {
            "power_W": power,
            "sink_temperature_C": celsius(at[under]),
            "case_temperature_C": celsius(at[self.node("case")]),
            "junction_temperature_C": celsius(junction),
            "margin_K": self.max_temperature - junction,
            "junction_to_ambient_K_W": np.where(
                power > 0, (junction - at[AMBIENT]) / power, np.nan
            ),
        }
        if self.dissipation.factor is not None and balance.mean_powers is None:
            fields["max_current_A"] = self.most_current(balance.network)
        if self.ladder and balance.mean_powers is not None:
            self._warn_of_foster_capacity()
        if self.section.is_text("interface"):
            self._warn_of_typical_interface(balance, fields["margin_K"])
        if self.dissipation.coefficient is not None:
            self._warn_of_runaway(power / self.dissipation.power, celsius(junction))
        if patch:
            fields |= {
                "length_mm": patch.length * 1e3,
                "width_mm": patch.width * 1e3,
                "position_length_mm": patch.along * 1e3,
                "position_width_mm": patch.across * 1e3,
            }
        return {f"sources.{self.name}.{field}": values for field, values in fields.items()}

    def _warn_of_foster_capacity(self) -> None:
        implied, most = sum(capacity for capacity, _ in self.ladder), self._most_capacity
        self.section.warn(
            "foster_capacity",
            implied > 1.5 * most,
            lambda at: (
                f"{self.section.path('foster')} would store {implied:.3g} J/K, and a part of this "
                f"size holds about {at(most):.2g} J/K. Only that much is counted. The slowest pair "
                "probably includes the cooler of the maker's test."
            ),
        )

    def _warn_of_typical_interface(self, balance: Balance, margin: Array) -> None:
        path, at = self.section.path("interface"), balance.temperatures
        if not (terms := [term for term in balance.network.package_terms if term.name == path]):
            return
        [term] = terms  # it may include a bridge
        drop = (
            (at[term.source] - at[term.target]) * term.conductance(balance.state) * self.interface
        )
        is_named = self.section.choice("interface").lookup(lambda text: text in INTERFACES) > 0
        self.section.warn(
            "typical_interface",
            is_named & (drop > _LARGE_DROP) & (margin >= 0) & (margin < _INTERFACE_SPREAD * drop),
            lambda at: (
                f"{path} adds {at(drop):.0f} K, from a typical value that the likely error does "
                "not cover. Another make can use up the margin. Give your supplier's value."
            ),
        )

    def _warn_of_runaway(self, growth: Array, junction: Array) -> None:
        self.section.warn(
            "thermal_runaway",
            (growth > 2) & (junction > HOTTEST_PART),
            lambda at: (
                f"In practice this is thermal runaway: the heat of {self.name} grows "
                f"{at(growth):.3g}-fold, and settles only at {at(junction):,.0f} °C."
            ),
        )

    def _runaway(self, network: Network) -> Message:
        by_current = self.dissipation.factor is not None and not network.schedules
        # A little less, so that the rounded figure keeps the limit too.
        most = 0.9995 * self.most_current(network) if by_current else np.array([np.nan])
        return lambda at: (
            f"thermal runaway: the heat of {self.section.path()} grows faster with its temperature "
            "than its cooling does, so no temperature is stable. Cool it better, or lower its "
            f"{'current' if by_current else 'power'}"
            f"{f' to {at(most):.4g} A, which keeps its limit' if at(most) > 0 else ''}."
        )


def resistor(name: str, source: str, target: str, resistance: Array) -> Term:
    conductance = 1 / np.maximum(resistance, _NO_RESISTANCE)
    return Term(name, source, target, "conduction", lambda _: conductance, blind_to_source=True)


def read_sources(root: Section, environment: Environment) -> list[Source]:
    sources = []
    for name, section in root.table("sources").entries().items():
        body = Body(section.choice("package")) if section.has("package") else None
        size, ladder = _read_size(section, body), _read_ladder(section)
        if size is None and section.has("position"):
            raise InputError(f"{section.path('position')} needs a size. Add size or package.")
        sources.append(
            Source(
                name,
                section,
                read_dissipation(section, environment.ambient, read_duration(root)),
                body,
                size,
                np.array([sum(r for _, r in ladder)])
                if ladder
                else section.number("junction_to_case"),
                _read_interface(section, size),
                section.number_or("max_temperature", np.nan),
                ladder,
            )
        )
    return sources


def _read_ladder(section: Section) -> list[tuple[float, float]]:
    if not section.has("foster"):
        return []
    if section.has("junction_to_case"):
        raise InputError(
            f"{section.path()} has both foster and junction_to_case, which is their sum. Give "
            f"one of them."
        )
    return cauer_ladder(section.points("foster").T)


def _read_size(section: Section, body: Body | None) -> tuple[Array, Array] | None:
    if section.has("size") and section.has("package"):
        raise InputError(f"{section.path()} has both size and package. Give one of them.")
    if body:
        length, width = body.sides("contact")
        return length, width
    if section.has("size"):
        return section.table("size").number("length"), section.table("size").number("width")
    section.assume("size", "none (even heating)")
    return None


def _read_interface(section: Section, size: tuple[Array, Array] | None) -> Array:
    if not section.is_text("interface"):
        return section.number("interface")
    interface = section.choice("interface")
    if size is None:
        section.refuse(
            np.ones(1, bool),
            lambda at: (
                f"{section.path('interface')} = {interface.name(at)!r} depends on the contact's "
                "area. Give the source a size or a package, or give the interface in K/W."
            ),
        )
    assert size
    per_area = interface.lookup(lambda text: INTERFACES.get(text) or float(text.split()[0]))
    return per_area * units.AREA_RESISTANCE.scale / (size[0] * size[1])
