"""`[heatsink]` with a `rating` instead of dimensions."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.models.core.part import Fields
from finwright.models.core.section import Section
from finwright.models.core.terms import Balance, Network
from finwright.models.heatsink.keys import BASE, OF_A_SHAPE
from finwright.models.parts.environment import celsius
from finwright.models.parts.sources import Source
from finwright.models.parts.surroundings import Surroundings
from finwright.models.sinks.rated import RATING_ERROR, RatedSink
from finwright.models.sinks.usual import spreading_beyond_rating

RATING_LIMITS = (
    "A rating holds at its stated rise, with upright fins in free air. A sink on a board, under a "
    "lid or with gaps below 4 mm can run 40 % hotter than its rating."
)
_NOTICEABLE_RISE = 2.0  # K


class Rating(NamedTuple):
    """All that is known of a bought sink [K/W]."""

    resistance: float


class BoughtSink(RatedSink):
    def __init__(self, section: Section, around: Surroundings) -> None:
        for key in filter(section.has, OF_A_SHAPE):
            raise section.error(
                f"{section.path('rating')} stands for the whole sink as its catalogue tested it, "
                f"so {section.path(key)} cannot be used. Give the rating or the dimensions.",
                key,
            )
        self._environment = around.environment
        for key in ("air_speed", "sun"):
            reason = "a rating is for still air indoors. Remove it."
            self._environment.refuse_unless_zero(key, reason)
        self._environment.section.refuse(
            self._environment.surroundings != self._environment.ambient,
            lambda _: "environment.surroundings: a rating has no radiation of its own. Remove it.",
            "surroundings",
        )
        super().__init__("rating", BASE, section, "rating", around)
        section.warn("rated_sink", np.ones(1, bool), lambda _: RATING_LIMITS)

    def network(self) -> Network:
        capacities = {}
        if self.section.has("heat_capacity") or self._changes_in_time():
            capacities[BASE] = self.section.number("heat_capacity")
        return replace(super().network(), capacities=capacities)

    def fields(self, balance: Balance) -> Fields:
        base, heat = balance.temperatures[BASE], balance.heat["rating"]
        rise = base - self._environment.ambient
        return super().fields(balance) | {
            "peak_temperature_C": celsius(base),
            "base_temperature_C": celsius(base),
            "resistance_K_W": np.where(heat != 0, rise / heat, np.nan),
        }

    def missing_rise(self, balance: Balance) -> Array | None:
        """Give the spreading under the contacts, for the usual sink of this rating."""
        sources = [contact.source for contact in self.contacts]
        rises = [self._spreading(each, each.size, balance) for each in sources if each.size]
        return reduce(np.maximum, rises) if rises else None

    def labels(self) -> dict[str, str]:
        return {BASE: "sink"}

    def views(self, balance: Balance) -> list[object]:
        return [Rating(float(self.section.number("rating")[0]))]

    def _spreading(self, source: Source, size: tuple[Array, Array], balance: Balance) -> Array:
        junction = source.node("junction")
        resistance = spreading_beyond_rating(self.section.number("rating"), size[0] * size[1])
        rise = resistance * balance.power(junction)
        margin = source.max_temperature - balance.temperatures[junction]
        base_rise = balance.temperatures[BASE] - self._environment.ambient

        def clause(at: Callable[[Array], float]) -> str:
            return (
                f"a rating leaves out the spreading from {source.name}, which adds about "
                f"{at(rise):.0f} K on a usual sink"
            )

        is_noticeable = rise > _NOTICEABLE_RISE
        self.section.caveat(is_noticeable & (margin < rise), clause, "worse")
        self.section.caveat(
            is_noticeable & ~(margin < rise) & (rise > RATING_ERROR * base_rise), clause, None
        )
        if source.body and not (source.section.has("junction_to_case") or source.ladder):
            # Only the largest missing rise of all parts counts, and these two are in series.
            return rise + source.body.value("junction_to_case") * balance.power(junction)
        return rise

    def _changes_in_time(self) -> bool:
        return any(contact.source.dissipation.changes_in_time for contact in self.contacts)
