"""`[heatsink]` with a `rating` instead of dimensions."""

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.models.core.kind import Assembly, Fields
from finwright.models.core.section import Section
from finwright.models.core.terms import AMBIENT, Balance, Network
from finwright.models.heatsink.keys import BASE
from finwright.models.parts.environment import Environment, celsius
from finwright.models.parts.mount import Mount
from finwright.models.parts.sources import Source
from finwright.models.sinks.rated import RATING_ERROR, RatedSink
from finwright.models.sinks.shapes import SINK_KEYS

RATING_LIMITS = (
    "A rating holds at its stated rise, with upright fins in free air. A sink on a board, under a "
    "lid or with gaps below 4 mm can run 40 % hotter than its rating."
)


def build_bought(
    section: Section,
    environment: Environment,
    sources: list[Source],
    held: dict[str, Array],
    *,
    over_time: bool,
) -> Assembly:
    if given := [key for key in (*(k.name for k in SINK_KEYS), "clearance") if section.has(key)]:
        raise InputError(
            f"{section.path('rating')} stands for the whole sink as its catalogue tested it, so "
            f"{section.path(given[0])} cannot be used. Give the rating or the dimensions."
        )
    for key in ("air_speed", "sun"):
        environment.refuse_unless_zero(key, "a rating is for still air indoors. Remove it.")
    section.refuse(
        environment.surroundings != environment.ambient,
        lambda _: "environment.surroundings: a rating has no radiation of its own. Remove it.",
    )
    sink, mount = RatedSink(section, "rating", environment, BASE, AMBIENT), Mount(BASE, sources)
    section.warn("rated_sink", np.ones(1, bool), lambda _: RATING_LIMITS)

    def fields(balance: Balance) -> Fields:
        sink.warn_out_of_range(balance)
        base, heat = balance.temperatures[BASE], balance.heat["rating"]
        rise = base - environment.ambient
        return {
            "peak_temperature_C": celsius(base),
            "base_temperature_C": celsius(base),
            "resistance_K_W": np.where(heat != 0, rise / heat, np.nan),
            "uncertainty_K": RATING_ERROR * abs(rise),
            **mount.fields(balance),
        }

    stores = section.has("heat_capacity") or over_time
    capacities = {BASE: section.number("heat_capacity")} if stores else {}
    network = Network([sink.term("rating")], environment.fixed | held, capacities=capacities)
    return Assembly(mount.joined_to(network), fields)
