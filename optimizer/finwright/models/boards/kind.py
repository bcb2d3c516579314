"""`[boards]`: a rack of parallel vertical boards, each with the same uniform flux.

The boards form two groups, and each group's node is its hottest point, the top edge. Inner boards
heat channels only. Outer boards have a heated face in the open, so they run cooler.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from finwright import correlations
from finwright.arrays import Array, Mask
from finwright.correlations import Estimate
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key, Rivals, Table
from finwright.inputs.units import LENGTH, NUMBER, POWER
from finwright.models.core.kind import Assembly, Fields, Kind
from finwright.models.core.section import Section
from finwright.models.core.terms import AMBIENT, SURROUNDINGS, Balance, Network, State, Term
from finwright.models.core.time.keys import TIME
from finwright.models.parts.air_layer import Layer, mean_radiation, warn_out_of_range
from finwright.models.parts.environment import ENVIRONMENT, Environment, celsius, temperature_key
from finwright.models.parts.materials import LAMINATE, warn_past_service_limit
from finwright.physics.pcb.layout import LAMINATE_STORES
from finwright.physics.radiation import open_channel_area
from finwright.physics.uniform_flux import PLATE_MEAN_SHARE, WIDE_CHANNEL, channel_exit

_BOARDS = Table(
    "boards",
    "parallel vertical boards, each with the same uniform flux",
    (
        Key("length", "along the flow, which rises", LENGTH, (1.5, 5000), usual=(5, 5000)),
        Key("width", "across the flow", LENGTH, (1.5, 5000), usual=(5, 5000)),
        Key("count", "any two of count, spacing and depth", NUMBER, (1, 2000), integer=True),
        Key("spacing", "the clear gap between boards", LENGTH, (0.1, 5000), usual=(0.5, 5000)),
        Key(
            "pitch", "instead of spacing: from centre to centre", LENGTH, (0.1, 5000), by_path=True
        ),
        Key("depth", "of the stack, outer face to outer face", LENGTH, (1.5, 20000)),
        Key("thickness", "of a board with its parts", LENGTH, (0, 500), 1.6),
        Key("heated_sides", "1 leaves each back adiabatic", NUMBER, (1, 2), 2, integer=True),
        Key("emissivity", "of the boards; the default is solder mask", NUMBER, (0, 1), 0.9),
        Key("power", "of each board", POWER, (0, 1e5)),
        temperature_key(
            "board_temperature", "instead of power: the hottest point; finds the power"
        ),
    ),
    rivals=(
        Rivals(("spacing", "pitch")),
        Rivals(("spacing", "pitch", "count", "depth"), keep=2),
        Rivals(("power", "board_temperature")),
    ),
)
_LAMINATE_THICKNESS = 1.6e-3
_CHANNEL = "Bar-Cohen–Rohsenow"


@dataclass(frozen=True)
class _Rack:
    length: Array
    width: Array
    thickness: Array
    count: Array
    gap: Array  # of a single board: any value, since it has no channel
    sides: Array
    emissivity: Array

    @cached_property
    def face(self) -> Array:
        return self.length * self.width

    @cached_property
    def channel_face_radiating(self) -> Array:
        """The black area of one heated face in a channel, which radiates through its edges."""
        channel = open_channel_area(self.length, self.width, self.gap, self.emissivity, self.sides)
        return channel / self.sides


class _Faces(NamedTuple):
    """One board's heated faces of one sort, at one temperature."""

    layer: Layer
    scale: Array
    nusselt: Estimate
    convection: Array
    radiation: Array


class _Group:
    """`boards` boards, each with `open_faces` of its heated faces outside the channels."""

    def __init__(
        self, node: str, rack: _Rack, environment: Environment, boards: Array, open_faces: Array
    ) -> None:
        self.node, self.boards = node, boards
        self._rack, self._environment, self._open_faces = rack, environment, open_faces
        self._sorts = {"channels": self._in_channels}
        if node == "outer":
            self._sorts["faces"] = self._in_the_open

    def terms(self) -> list[Term]:
        radiation = Term(
            f"{self.node}_radiation",
            self.node,
            SURROUNDINGS,
            "radiation",
            lambda state: self.boards * sum(faces.radiation for faces in self._faces(state)),
        )
        return [*map(self._convection_term, self._sorts), radiation]

    def power_at(self, temperature: Array) -> Array:
        """What one board sheds with its hottest point at this temperature."""
        ambient, surroundings = self._environment.ambient, self._environment.surroundings
        heats = [
            faces.convection * (temperature - ambient)
            + faces.radiation * (temperature - surroundings)
            for faces in self._faces(State({self.node: temperature}))
        ]
        return np.where(self.boards > 0, sum(heats), np.inf)

    def flux_rayleigh(self, state: State) -> Array:
        """Ra* on the length, of the flux that the first sort of face gives to the air."""
        layer, scale, nusselt, *_ = self._faces(state)[0]
        return layer.rayleigh(self._rack.length) * nusselt.value * self._rack.length / scale

    def _faces(self, state: State) -> list[_Faces]:
        return [state.once(sort) for sort in self._sorts.values()]

    def _convection_term(self, sort: str) -> Term:
        compute = self._sorts[sort]

        def details(state: State) -> dict[str, Array | str]:
            layer, scale, nusselt, convection, _ = state.once(compute)
            if not (self.boards * convection).any():
                return {}
            return {
                "h_W_m2K": nusselt.value * layer.air.conductivity / scale,
                "Ra": layer.rayleigh(scale),
                "Nu": nusselt.value,
                "correlation": _CHANNEL if (self._rack.count > 1).all() else "Churchill–Chu",
            }

        return Term(
            f"{self.node}_{sort}",
            self.node,
            AMBIENT,
            "convection",
            lambda state: self.boards * state.once(compute).convection,
            details,
        )

    def _layer(self, state: State) -> Layer:
        return Layer.between(state[self.node], self._environment.ambient, self._environment)

    def _in_channels(self, state: State) -> _Faces:
        rack, layer = self._rack, state.once(self._layer)
        elenbaas = layer.rayleigh(rack.gap) * rack.gap / rack.length
        nusselt, mean_share = channel_exit(elenbaas, rack.sides)
        faces = rack.sides - self._open_faces
        edges = rack.emissivity * 2 * (rack.length + rack.width) * rack.thickness
        black = mean_radiation(state[self.node], self._environment.surroundings, mean_share)
        convection = faces * rack.face * nusselt.value * layer.air.conductivity / rack.gap
        radiation = faces * (rack.channel_face_radiating + edges / rack.sides) * black
        return _Faces(layer, rack.gap, nusselt, convection, radiation)

    def _in_the_open(self, state: State) -> _Faces:
        rack, layer = self._rack, state.once(self._layer)
        rayleigh = layer.rayleigh(rack.length)
        # The faces of a rack take the wide-gap limit of its channels, so that no gap favours them.
        wide = WIDE_CHANNEL * np.sqrt(np.sqrt(rayleigh))
        top = correlations.TOP_EDGE_RATIO
        lone = correlations.nusselt_vertical_plate(
            rayleigh=rayleigh / top, prandtl=layer.air.prandtl
        )
        nusselt = Estimate(np.where(rack.count > 1, wide, lone.value / top))
        edges = 2 * (rack.length + rack.width) * rack.thickness / rack.sides
        black = mean_radiation(state[self.node], self._environment.surroundings, PLATE_MEAN_SHARE)
        convection = self._open_faces * rack.width * nusselt.value * layer.air.conductivity
        radiation = self._open_faces * rack.emissivity * (rack.face + edges) * black
        return _Faces(layer, rack.length, nusselt, convection, radiation)


def build(root: Section) -> Assembly:
    environment, section = Environment(root), root.table("boards")
    environment.refuse_unless_zero("air_speed", "boards are modelled in still air. Remove it.")
    environment.refuse_unless_zero("sun", "boards are modelled in the shade. Remove it.")
    rack = _read_rack(section)
    # With one heated side, only the board that faces outward is better off than the rest.
    outer_count = np.minimum(rack.sides, rack.count)
    inner = _Group("inner", rack, environment, rack.count - outer_count, np.zeros(1))
    outer = _Group("outer", rack, environment, outer_count, rack.sides / outer_count)
    power, limit = _read_load(section, inner, outer)
    if limit is not None and root.has("time"):
        raise InputError(
            "boards.board_temperature finds a steady power. With [time], give boards.power."
        )

    def fields(balance: Balance) -> Fields:
        state, has_inner = balance.state, inner.boards > 0
        inside = np.where(has_inner, balance.temperatures[inner.node], np.nan)
        outside = balance.temperatures[outer.node]
        peak = np.fmax(inside, outside) if limit is None else limit
        environment.warn_if_hot(peak)
        warn_past_service_limit(section, LAMINATE, peak)
        flux_rayleigh = np.where(has_inner, inner.flux_rayleigh(state), outer.flux_rayleigh(state))
        has_flow = (rack.count > 1) & Layer.between(peak, environment.ambient, environment).active
        return {
            "peak_temperature_C": celsius(peak),
            "outer_board_temperature_C": celsius(outside),
            "power_per_board_W": power,
            "count": rack.count,
            "spacing_mm": np.where(rack.count > 1, rack.gap * 1e3, np.nan),
            "textbook_spacing_mm": _check_gap(section, rack, flux_rayleigh, has_flow) * 1e3,
            "depth_mm": (rack.count * rack.thickness + (rack.count - 1) * rack.gap) * 1e3,
        }

    powers = {group.node: group.boards * power for group in (inner, outer)}
    # The parts that a thickness includes are mostly air.
    each = LAMINATE_STORES * rack.face * np.minimum(rack.thickness, _LAMINATE_THICKNESS)
    capacities = {group.node: group.boards * each for group in (inner, outer)}
    network = Network(
        [*inner.terms(), *outer.terms()], environment.fixed, powers, capacities=capacities
    )
    return Assembly(network, fields)


def _check_gap(section: Section, rack: _Rack, flux_rayleigh: Array, has_flow: Mask) -> Array:
    """S_opt, with warnings where the channel relation is doubtful."""
    at_flux = {"flux_rayleigh": flux_rayleigh, "heated_walls": rack.sides}
    optimum = correlations.optimum_spacing_uniform_flux(**at_flux)
    widest = correlations.maximum_spacing_uniform_flux(**at_flux).value * rack.length
    warn_out_of_range(section, optimum.ranges, _CHANNEL, has_flow)
    section.warn(
        "wide_gap",
        has_flow & (rack.gap > widest),
        lambda at: (
            f"The gap of {at(rack.gap) * 1e3:.3g} mm is more than {at(widest) * 1e3:.3g} mm, where "
            "boards no longer heat each other. The channel formula reads too cool there. Check "
            "one board alone, with count = 1."
        ),
    )
    return np.where(has_flow, optimum.value * rack.length, np.nan)


def _read_load(section: Section, *groups: _Group) -> tuple[Array, Array | None]:
    """The power of each board, and the temperature that it follows from, if one was given."""
    if section.has("power") == section.has("board_temperature"):
        raise InputError("boards needs either power or board_temperature. Give one of them.")
    if section.has("power"):
        return section.number("power"), None
    limit = section.number("board_temperature")
    power = np.minimum(*(group.power_at(limit) for group in groups))
    section.refuse(
        power < 0,
        lambda at: (
            f"boards.board_temperature = {at(celsius(limit)):g} °C: the boards are warmer than "
            "that with no power at all. Raise it, or cool the environment."
        ),
    )
    return power, limit


def _read_rack(section: Section) -> _Rack:
    length, width = section.number("length"), section.number("width")
    thickness = section.number("thickness")
    count, gap = _read_layout(section, thickness)
    sides, emissivity = section.number("heated_sides"), section.number("emissivity")
    return _Rack(
        length, width, thickness, count, np.where(count > 1, gap, length), sides, emissivity
    )


def _read_layout(section: Section, thickness: Array) -> tuple[Array, Array]:
    """Count and gap, from any two of count, spacing and depth."""
    count, depth = (section.number_or(key, np.nan) for key in ("count", "depth"))
    spacing, spaced = (
        _read_spacing(section, thickness),
        section.has("spacing") or section.has("pitch"),
    )
    if section.has("count") + spaced + section.has("depth") < 2:
        section.refuse(
            count != 1, lambda _: "boards needs two of count, spacing and depth. Add one."
        )
    if not section.has("depth"):
        return count, spacing
    if not section.has("count"):
        count = np.maximum(np.floor((depth + spacing) / (thickness + spacing) + 1e-9), 1)
    gap = (depth - count * thickness) / np.maximum(count - 1, 1)
    section.refuse(
        gap <= np.where(count > 1, 1e-9, -1e-9),
        lambda at: (
            f"boards.depth = {at(depth) * 1e3:g} mm leaves no gap: the boards alone take "
            f"{at(count * thickness) * 1e3:g} mm. Use fewer or thinner boards, or more depth."
        ),
    )
    if section.has("count") and spaced:
        section.refuse(
            (count > 1) & (abs(gap - spacing) > 5.1e-5),
            lambda at: (
                f"boards.spacing = {at(spacing) * 1e3:g} mm disagrees with the "
                f"{at(gap) * 1e3:.4g} mm that depth and count leave. Give two of the three."
            ),
        )
    return count, gap


def _read_spacing(section: Section, thickness: Array) -> Array:
    if not section.has("pitch"):
        return section.number_or("spacing", np.nan)
    if section.has("spacing"):
        raise InputError("boards has both pitch and spacing. Give one of them.")
    pitch = section.number("pitch")
    section.refuse(
        pitch - thickness < 1e-4,
        lambda at: (
            f"boards.pitch = {at(pitch) * 1e3:g} mm leaves no gap between boards that are "
            f"{at(thickness) * 1e3:g} mm thick. Use a larger pitch or thinner boards."
        ),
    )
    section.assume("spacing", round(float((pitch - thickness)[0]) * 1e3, 9))
    return pitch - thickness


BOARDS = Kind(
    "boards", ("boards",), Table("", _BOARDS.help, (ENVIRONMENT, _BOARDS, TIME)), build, "boards"
)
