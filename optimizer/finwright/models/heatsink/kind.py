"""`[heatsink]`: one sink in open air or near walls, with its sources or at a given temperature."""

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Rivals, Table
from finwright.models.core.kind import Assembly, Fields, Kind
from finwright.models.core.section import Section
from finwright.models.core.terms import Balance, Network, total
from finwright.models.parts.clearance import CLEARANCE, Clearance, read_clearance
from finwright.models.parts.environment import ENVIRONMENT, Environment, celsius, temperature_key
from finwright.models.parts.mount import Mount
from finwright.models.parts.sources import SOURCES, read_sources
from finwright.models.sinks.shapes import SINK_KEYS, SINK_RIVALS, read_sink
from finwright.models.sinks.terms import SUN_ERROR, SinkTerms

BASE = "base"
SPREADING_ERROR = 0.06  # of the spreading rise; covers nine in ten of the 3-D conduction cases

_BASE_TEMPERATURE = temperature_key("base_temperature", "instead of sources: find the heat")
SCHEMA = Table(
    "",
    "a plate-fin heat sink",
    (
        ENVIRONMENT,
        Table(
            "heatsink",
            "a plate-fin heat sink",
            (*SINK_KEYS, _BASE_TEMPERATURE, CLEARANCE),
            SINK_RIVALS,
        ),
        SOURCES,
    ),
    rivals=(Rivals(("heatsink.base_temperature", "sources")),),
)


def build(root: Section) -> Assembly:
    environment, section = Environment(root), root.table("heatsink")
    sink, sources = read_sink(section), read_sources(root)
    if bool(sources) == section.has("base_temperature"):
        raise InputError(
            "heatsink.base_temperature and [sources] are both given. Keep one of them."
            if sources
            else "there is no heat. Add [sources.NAME] with a power, or heatsink.base_temperature."
        )
    if clearance := read_clearance(section, sink):
        for key, what in (("air_speed", "moving air"), ("sun", "sunlight")):
            reason = f"{what} is not modelled near walls. Remove it, or heatsink.clearance."
            environment.refuse_unless_zero(key, reason)
    terms = SinkTerms(sink, environment, base=BASE, clearance=clearance)
    held = {} if sources else {BASE: section.number("base_temperature")}
    mount = Mount.on_plate(BASE, sources, sink.plate, terms.cooling)

    def fields(balance: Balance) -> Fields:
        state, base = balance.state, balance.temperatures[BASE]
        hottest = np.maximum(mount.peak(balance), balance.temperatures[terms.surface])
        terms.warn_unvalidated(section, state)
        environment.warn_if_hot(base)
        sink.solid.warn_if_soft(section, hottest)
        sink.solid.warn_if_colour_assumed(section, environment.sun)
        length, width, height = sink.size
        sunned = total(list(balance.network.sunlight.values())) / terms.cooling(state)
        near_walls = np.zeros(1)
        if clearance:
            near_walls = clearance.error(section, terms.kept(state)) * abs(
                base - environment.ambient
            )
        return {
            "peak_temperature_C": celsius(hottest),
            "base_temperature_C": celsius(base),
            "resistance_K_W": _resistance(
                section, base - environment.ambient, balance.heat["fins"]
            ),
            "uncertainty_K": terms.uncertainty(state)
            + SPREADING_ERROR * mount.most_spreading(balance)
            + SUN_ERROR * sunned
            + near_walls,
            "length_mm": length * 1e3,
            "width_mm": width * 1e3,
            "height_mm": height * 1e3,
            **sink.fields(),
            **terms.thermal_fields(balance),
            "mass_g": sink.mass * 1e3,
            "volume_cm3": length * width * height * 1e6,
            "richardson": terms.richardson(state),
            **mount.fields(balance),
        }

    def parts(balance: Balance) -> list[object]:
        heated = mount.heated(sink.plate, terms.cooling(balance.state), balance)
        return [
            sink,
            heated,
            Clearance(sink, clearance.gaps if clearance else {}),
            mount.as_data(),
            environment,
        ]

    network = Network(terms.terms(), environment.fixed | held, sunlight=terms.sunlight())
    return Assembly(mount.joined_to(network), fields, parts)


def _resistance(section: Section, rise: Array, heat: Array) -> Array:
    reversed_ = rise * heat < 0
    section.warn(
        "no_resistance",
        reversed_,
        lambda at: (
            f"There is no resistance in K/W to give. The base is {abs(at(rise)):.3g} K "
            f"{'colder' if at(rise) < 0 else 'hotter'} than the air, because of the surroundings "
            "or the sun and not because of its own heat."
        ),
    )
    return np.where((heat != 0) & ~reversed_, rise / heat, np.nan)


HEATSINK = Kind("heatsink", ("heatsink",), SCHEMA, build, "heatsink")
