"""`[heatsink]`: one sink in open air or near walls, with its sources or at a given temperature."""

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.models.core.kind import Assembly, Fields, Kind
from finwright.models.core.section import Section
from finwright.models.core.terms import Balance, Network, State, Term, total
from finwright.models.heatsink.bought import build_bought
from finwright.models.heatsink.keys import BASE, SCHEMA
from finwright.models.parts.clearance import Clearance, read_clearance
from finwright.models.parts.environment import Environment, celsius
from finwright.models.parts.fan import read_fan
from finwright.models.parts.mount import Mount
from finwright.models.parts.packages import OWN_ERROR
from finwright.models.parts.sources import Source, read_sources
from finwright.models.sinks.blown import Blown
from finwright.models.sinks.shapes import read_sink
from finwright.models.sinks.terms import SUN_ERROR, SinkTerms

SPREADING_ERROR = 0.06  # of the spreading rise; covers nine in ten of the 3-D conduction cases
_NOTICEABLE_LOSS = 0.15  # of the sink's cooling


def build(root: Section) -> Assembly:
    environment, section = Environment(root), root.table("heatsink")
    sink = None if section.has("rating") else read_sink(section)
    sources = read_sources(root, environment)
    if bool(sources) == section.has("base_temperature"):
        raise InputError(
            "heatsink.base_temperature and [sources] are both given. Keep one of them."
            if sources
            else "there is no heat. Add [sources.NAME] with a power, or heatsink.base_temperature."
        )
    held = {} if sources else {BASE: section.number("base_temperature")}
    if held and root.has("time"):
        raise InputError(
            "heatsink.base_temperature does not change, so [time] has no use. Give [sources] "
            "instead."
        )
    if (fan := read_fan(root, environment)) and (sink is None or section.has("clearance")):
        other = "clearance" if sink else "rating"
        raise InputError(
            f"[fan] is not modelled together with heatsink.{other}. Remove one of them."
        )
    if fan:
        environment.refuse_unless_zero("air_speed", "the fan sets the air's speed. Remove it.")
    if sink is None:
        return build_bought(
            section,
            environment,
            sources,
            held,
            over_time=root.has("time") or any(s.dissipation.schedule for s in sources),
        )
    if clearance := read_clearance(section, sink):
        for key, what in (("air_speed", "moving air"), ("sun", "sunlight")):
            reason = f"{what} is not modelled near walls. Remove it, or heatsink.clearance."
            environment.refuse_unless_zero(key, reason)
    # Behind a sink that stands on a wall, a package has no air of its own.
    in_air = sink.exposed_back and not (clearance and "back" in clearance.gaps)
    bodies = [(source, source.body) for source in sources if source.body and in_air]
    own = [
        t for s, body in bodies for t in body.terms(s.node("case"), s.section.path(), environment)
    ]
    # A package keeps all of its own loss, so the sink gives up that of the two faces that touch.
    covered = total([2 * body.footprint for _, body in bodies])
    blown = Blown(fan, sink) if fan else None
    terms = SinkTerms(
        sink, environment, base=BASE, clearance=clearance, covered=covered, blown=blown
    )
    sink.solid.warn_if_laminate(section, any(source.size for source in sources))
    mount = Mount.on_plate(BASE, sources, sink.plate, terms.cooling, sink.solid.volumetric)

    def fields(balance: Balance) -> Fields:
        state, base = balance.state, balance.temperatures[BASE]
        hottest = np.maximum(mount.peak(balance), balance.temperatures[terms.surface])
        terms.warn_unvalidated(section, state)
        environment.warn_if_hot(base)
        sink.solid.warn_if_soft(section, hottest)
        sink.solid.warn_if_colour_assumed(section, environment.sun)
        if not (section.has("back") or clearance):
            _warn_of_open_back(section, sources, terms.cooling(state))
        length, width, height = sink.size
        shed = total([abs(balance.heat[term.name]) for term in own]) / terms.cooling(state)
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
            + OWN_ERROR * shed * _share(terms.cooling(state), own, state)
            + near_walls,
            "length_mm": length * 1e3,
            "width_mm": width * 1e3,
            "height_mm": height * 1e3,
            **sink.fields(),
            **terms.thermal_fields(balance),
            "mass_g": sink.mass * 1e3,
            "volume_cm3": length * width * height * 1e6,
            "richardson": terms.richardson(state),
            **(blown.fields() if blown else {}),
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
            *([blown.curves()] if blown else []),
        ]

    network = Network(
        [*terms.terms(), *own],
        environment.fixed | held,
        sunlight=terms.sunlight(),
        capacities={n: c for s, _ in bodies for n, c in s.case_capacity.items()},
    )
    return Assembly(mount.joined_to(network), fields, parts)


def _share(cooling: Array, own: list[Term], state: State) -> Array:
    """The sink's share of the cooling, beside the packages' own."""
    return cooling / (cooling + total([term.conductance(state) for term in own]))


def _warn_of_open_back(section: Section, sources: list[Source], cooling: Array) -> None:
    leads = total([1 / source.body.value("leads") for source in sources if source.body])
    section.warn(
        "insulated_back",
        2 * leads > _NOTICEABLE_LOSS * cooling,  # a body loses about as much as its leads do
        lambda _: (
            "The back of this small sink and the package on it are taken to lose no heat. If they "
            'are in open air, they run much cooler: set heatsink.back = "exposed".'
        ),
    )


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
