"""`[heatsink]`: one sink in open air, with its sources or at a given temperature."""

from functools import reduce

import numpy as np

from finwright.inputs.errors import InputError
from finwright.inputs.keys import Rivals, Table
from finwright.models.core.kind import Assembly, Fields, Kind
from finwright.models.core.section import Section
from finwright.models.core.steady import Balance, Network, State, total
from finwright.models.parts.environment import ENVIRONMENT, Environment, celsius, temperature_key
from finwright.models.parts.sources import SOURCES, place, read_sources, spread
from finwright.models.sinks.plate import SINK_KEYS, SINK_RIVALS, read_sink, shape_fields
from finwright.models.sinks.terms import SUN_ERROR, SinkTerms

BASE = "base"
SPREADING_ERROR = 0.06  # of the spreading rise; covers nine in ten of the 3-D conduction cases

_BASE_TEMPERATURE = temperature_key("base_temperature", "instead of sources: find the heat")
SCHEMA = Table(
    "",
    "a plate-fin heat sink",
    (
        ENVIRONMENT,
        Table("heatsink", "a plate-fin heat sink", (*SINK_KEYS, _BASE_TEMPERATURE), SINK_RIVALS),
        SOURCES,
    ),
    rivals=(Rivals(("heatsink.base_temperature", "sources")),),
)


def build(root: Section) -> Assembly:
    environment, section = Environment(root), root.table("heatsink")
    sink, sources = read_sink(section), read_sources(root)
    fins = sink.fins
    if bool(sources) == section.has("base_temperature"):
        raise InputError(
            "heatsink.base_temperature and [sources] are both given. Keep one of them."
            if sources
            else "there is no heat. Add [sources.NAME] with a power, or heatsink.base_temperature."
        )
    patches = place(sources, fins.length, fins.width)
    terms = SinkTerms(sink, environment, base=BASE)
    held = {} if sources else {BASE: section.number("base_temperature")}
    powers = {BASE: total([source.power for source in sources])} if sources else {}

    def fields(balance: Balance) -> Fields:
        state, base = balance.state, balance.temperatures[BASE]
        rises, peak = spread(fins, sink.solid.conductivity, terms.cooling(state), sources, patches)
        hottest = np.maximum(base + peak, balance.temperatures[terms.surface])
        terms.warn_unvalidated(section, state)
        environment.warn_if_hot(base)
        sink.solid.warn_if_soft(section, hottest)
        heat = balance.heat["fins"]
        spreading = reduce(np.maximum, rises.values(), np.zeros(1))
        sunned = total(list(balance.network.sunlight.values())) / terms.cooling(state)
        found = {
            "peak_temperature_C": celsius(hottest),
            "base_temperature_C": celsius(base),
            "resistance_K_W": np.where(heat != 0, (base - environment.ambient) / heat, np.nan),
            "uncertainty_K": terms.uncertainty(state)
            + SPREADING_ERROR * spreading
            + SUN_ERROR * sunned,
            "length_mm": fins.length * 1e3,
            "width_mm": fins.width * 1e3,
            "height_mm": fins.height * 1e3,
            **shape_fields(fins),
            "textbook_spacing_mm": terms.textbook_spacing(State(balance.temperatures)) * 1e3,
            "fin_efficiency": terms.fin_efficiency(state),
            "mass_g": sink.mass * 1e3,
            "volume_cm3": fins.footprint * fins.height * 1e6,
            "richardson": terms.richardson(state),
        }
        for source in sources:
            found |= source.fields(base + rises[source.name], patches.get(source.name))
        return found

    return Assembly(
        Network(terms.terms(), environment.fixed | held, powers, terms.sunlight()), fields
    )


HEATSINK = Kind("heatsink", ("heatsink",), SCHEMA, build)
