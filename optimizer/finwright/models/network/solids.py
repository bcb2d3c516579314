"""Paths with no convection relation of their own: solids, radiation, and heat sinks."""

import numpy as np

from finwright.arrays import Array
from finwright.correlations.definitions import black_body_coefficient
from finwright.inputs.keys import Key
from finwright.models.core.change import Change, Situation
from finwright.models.core.part import Fields
from finwright.models.core.solids import Block
from finwright.models.core.terms import AMBIENT, SURROUNDINGS, Balance, State, Term
from finwright.models.network.path import FINISH, RECTANGLE, Link, Path, PathKind
from finwright.models.parts.air_layer import RADIATION_ERROR
from finwright.models.parts.environment import celsius
from finwright.models.parts.materials import MATERIALS
from finwright.models.sinks import changes
from finwright.models.sinks.part import SinkPart
from finwright.models.sinks.rated import RatedSink
from finwright.models.sinks.shapes import SINK_KEYS, read_sink

_FIXED_ERROR = 0.1  # of a path that one resistance or one conductivity stands for; judgement
_LEAST_RESISTANCE = 1e-6  # K/W; a short circuit, to within a millikelvin at a kilowatt


def _fixed(path: Path, kelvin_per_watt: Array) -> Link:
    conductance = 1 / np.maximum(kelvin_per_watt, _LEAST_RESISTANCE)
    term = Term(
        path.name,
        path.source,
        path.target,
        "conduction",
        lambda _: conductance,
        lambda _: {"resistance_K_W": kelvin_per_watt},
        error=_FIXED_ERROR,
    )
    return Link([term])


def resistance(path: Path) -> Link:
    return _fixed(path, path.section.number("resistance"))


def conduction(path: Path) -> Link:
    """Through a layer's `thickness`, along a bar's `length`, or through the wall of a tube."""
    section = path.section
    if not (section.has("material") or section.has("conductivity")):
        raise section.error(f"{section.path()} needs a material or a conductivity. Add one.")
    listed = np.array([np.nan])
    if section.has("material"):
        listed = section.choice("material").lookup(lambda name: MATERIALS[name].conductivity)
    conductivity = section.number_or("conductivity", listed)
    if section.has("inner_diameter") or section.has("outer_diameter"):
        inner, outer = path.radii()
        per_conductivity = np.log(outer / inner) / (2 * np.pi * section.number("length"))
    else:
        # No width: a length, a width and a thickness would not say which way the heat goes.
        round_bar = path.one_of("area", "diameter") == "diameter"
        cut = np.pi / 4 * section.number("diameter") ** 2 if round_bar else section.number("area")
        per_conductivity = section.number(path.one_of("thickness", "length")) / cut
    return _fixed(path, per_conductivity / conductivity)


def radiation(path: Path) -> Link:
    """Two gray surfaces that exchange heat directly; the ambient stands for black surroundings."""
    section, emissivity = path.section, path.emissivity()
    by_sides = section.has("length") or section.has("width")
    area = np.multiply(*path.rectangle()) if by_sides else section.number("area")
    if emissivity is None:
        raise section.error(f"{section.path()} needs an emissivity or a finish. Add one.")
    view = section.number("view_factor")
    # The sum of two surface resistances and one of space, on the `from` area.
    hindrance = 1 / emissivity - 1 + 1 / view
    target = SURROUNDINGS if path.target == AMBIENT else path.target
    if target != SURROUNDINGS:
        facing = section.number_or("to_area", area)
        section.refuse(
            view * area > facing * (1 + 1e-9),
            lambda at: (
                f"{section.path('to_area')} = {at(facing) * 1e6:g} mm² cannot catch that much of "
                f"the radiation. Give a view_factor of at most {at(facing / area):.3g}."
            ),
            "to_area",
        )
        hindrance = hindrance + area / facing * (
            1 / section.number_or("to_emissivity", emissivity) - 1
        )

    def conductance(state: State) -> Array:
        return area / hindrance * black_body_coefficient(state[path.source], state[target])

    return Link(
        [Term(path.name, path.source, target, "radiation", conductance, error=RADIATION_ERROR)]
    )


def rated_sink(path: Path) -> RatedSink:
    return RatedSink(path.name, path.source, path.section, "resistance", path.surroundings())


class _SinkOnNode(SinkPart):
    """A sink whose base is a path's `from` node."""

    def fields(self, balance: Balance) -> Fields:
        self.warn(balance, f"{self.section.path()}: the")
        found = {"richardson": self.terms.richardson(balance.state)}
        if self.patches:
            found["peak_temperature_C"] = celsius(self.hottest(balance))
        return found

    def changes(self, situation: Situation) -> list[Change]:
        own = self.section, self.sink, self.around
        return [*changes.of_its_shape(*own), *changes.of_its_place(*own)]

    def seat(self) -> None:
        """A network has no shape as a whole."""

    def solids(self) -> list[Block]:
        return []


def heatsink(path: Path) -> SinkPart:
    section = path.section
    for key in SINK_KEYS:
        if isinstance(key, Key) and key.name in ("length", "width") and section.has(key.name):
            _refuse_beyond(path, key)  # a path's own bounds are wider than a sink's
    sink, around = read_sink(section), path.surroundings()
    return _SinkOnNode(section.path(), path.source, section, sink, around, f"{path.name}.")


def _refuse_beyond(path: Path, key: Key) -> None:
    given = path.section.number(key.name) * 1e3
    path.section.refuse(
        key.refuses(given.round(9)),
        lambda at: f"{path.section.path(key.name)} = {at(given):g}: {key.objection(at(given))}",
        key.name,
    )


_SINK = [key.name for key in SINK_KEYS if key.name != "absorptance"]  # a network has no sun
_CONDUCTION = (
    "material", "conductivity", "thickness", "length", "area", "diameter", "inner_diameter",
    "outer_diameter",
)  # fmt: skip
KINDS = {
    "resistance": PathKind(resistance, ("resistance",)),
    "conduction": PathKind(conduction, _CONDUCTION),
    "radiation": PathKind(
        radiation, (*RECTANGLE, *FINISH, "to_area", "to_emissivity", "view_factor"), surface=True
    ),
    "heatsink": PathKind(heatsink, (*_SINK, "radiates_to"), surface=True, feels_stream=True),
    "rated_sink": PathKind(rated_sink, ("resistance", "rated_rise"), surface=True),
}
