"""`[enclosure]`: sources in a box, and the box in open air."""

from dataclasses import replace
from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.models.core.kind import Assembly, Fields, Kind
from finwright.models.core.section import Section
from finwright.models.core.steady import solve_balance, without_dead_ends
from finwright.models.core.terms import OUTSIDE, SKY, Balance, Network, State, total
from finwright.models.enclosure.accuracy import uncertainty, warn_unvalidated
from finwright.models.enclosure.box import Box, read_box
from finwright.models.enclosure.inside import Inside
from finwright.models.enclosure.keys import AIR, BOARD, CONTENTS, HEATSINK, SCHEMA
from finwright.models.enclosure.outside import Outside
from finwright.models.enclosure.sink_inside import SinkInside
from finwright.models.enclosure.terms import inner, shadow
from finwright.models.enclosure.two_paths import TopSide, board_side, top_side
from finwright.models.enclosure.vents import Vents
from finwright.models.enclosure.walls import Walls
from finwright.models.parts.copper import read_copper
from finwright.models.parts.environment import Environment, celsius
from finwright.models.parts.fan import read_fan
from finwright.models.parts.mount import Mount, with_mounts
from finwright.models.parts.orientation import own_side
from finwright.models.parts.sources import NO_PATH, Source, read_sources
from finwright.models.sinks.fin_row import shape_fields
from finwright.models.sinks.terms import SUN_ERROR
from finwright.physics.box.geometry import WALLS
from finwright.physics.conduction.spreading import Plate
from finwright.physics.pcb.layout import LAMINATE_STORES

_NULL = np.array([np.nan])
_FAN_LIMITS = (
    "The fan is taken to change the box's air, and not to blow on its parts. Parts in its stream "
    "run cooler than shown. A fan on a box is not validated against CFD."
)


class Mounts(dict[str, Mount]):
    """The sources of a box, by the place that they are on."""


class _Enclosure:
    def __init__(self, root: Section) -> None:
        self._environment = environment = Environment(root)
        self._box = box = read_box(root.table("enclosure"))
        sources = read_sources(root, environment)
        places = _read_places(sources, box)
        if not places and not environment.section.has("sun"):
            raise InputError("there is no heat. Add [sources.NAME] with a power.")
        inside = Inside(box, environment.pressure, has_contents=CONTENTS in places)
        self._outside = outside = Outside(box, environment)
        self._walls = Walls(box, inside, outside)
        fan, has_vents = read_fan(root, environment), box.section.has("vents")
        if fan and not has_vents:
            raise InputError("[fan] drives the vents, and there are none. Add [enclosure.vents].")
        if fan:
            fan.section.warn("unvalidated", fan.speed > 0, lambda _: _FAN_LIMITS)
        self._has_fan = fan is not None
        self._vents = Vents(box, environment.pressure, fan) if has_vents else None
        vents = self._vents.terms() if self._vents else []
        self._inner = SinkInside(box, environment) if box.sink else None
        self._capacities = self._own_capacities(has_contents=CONTENTS in places)
        self._mounts = {BOARD: self._mount(BOARD, places[BOARD])} if BOARD in places else {}
        self._tops: list[TopSide] = []
        for source in sources:
            if source.section.has("cooled_by"):
                top = top_side(source, self._mounts[BOARD].patches[source.name], box)
                _refuse_missing(source, "cooled_by", top.on, box)
                places.setdefault(top.on, []).append(top)
                self._tops.append(top)
        box.section.warn(
            "idle_sink",
            np.array([bool(box.sink) and HEATSINK not in places]),
            lambda _: (
                "No source is joined to the heat sink, so it cools nothing. Give a source "
                'on = "heatsink" or cooled_by = "heatsink".'
            ),
        )
        self._mounts = {n: self._mounts.get(n) or self._mount(n, on) for n, on in places.items()}
        inner_terms = self._inner.terms() if self._inner else []
        two_paths = ("cooled_by", "junction_to_board")
        bodies = [
            (s, s.body)
            for s in places.get(BOARD, ())
            if s.body and not any(map(s.section.has, two_paths))
        ]
        for source, body in bodies:
            case, prefix = source.node("case"), source.section.path()
            inner_terms += body.terms(
                case, prefix, environment, on_board=True, air=AIR, radiant=shadow("front")
            )
            self._capacities |= source.case_capacity
        self._shell = Network(
            [*outside.terms(), *vents, *inside.terms(), *inner_terms, *self._walls.terms()],
            environment.fixed | ({} if environment.sky is None else {SKY: environment.sky}),
            sunlight=outside.sunlight(places),
            capacities=self._capacities,
        )
        self.network = with_mounts(self._shell, self._mounts.values())

    def fields(self, balance: Balance) -> Fields:
        box, sink, at = self._box, self._outside.sink, balance.temperatures
        peaks = self._peaks(balance)
        hottest_wall = reduce(np.maximum, [peaks[wall] for wall in WALLS])
        peak = reduce(np.maximum, [value for name, value in peaks.items() if name != AIR])
        areas = {wall: face.area for wall, face in box.exposed.items()}
        wall = total([at[w] * area for w, area in areas.items()]) / total(list(areas.values()))
        indoors, richardson = self._air_indoors(), self._outside.richardson(wall)
        box.solid.warn_if_soft(box.section, hottest_wall)
        box.solid.warn_if_laminate(
            box.section, any(self._mounts[w].patches for w in WALLS if w in self._mounts)
        )
        box.solid.warn_if_colour_assumed(box.section, self._environment.sun)
        self._environment.warn_if_hot(peak)
        warn_unvalidated(box, self._environment, wall, peaks.get(BOARD))
        nodes = {node for term in self._shell.terms for node in (term.source, term.target)}
        hottest_node = reduce(
            np.maximum,
            [at[node] for node in nodes - set(OUTSIDE) if not node.startswith("sources.")],
        )
        loose = AIR in self._mounts or CONTENTS in self._mounts or self._has_fan
        error = uncertainty(box, sink, balance, richardson, hottest_node, peak, loose=loose)
        found = {
            "peak_temperature_C": celsius(peak),
            "board_temperature_C": celsius(at.get(BOARD, _NULL)),
            "contents_temperature_C": celsius(at.get(CONTENTS, _NULL)),
            "air_temperature_C": celsius(at[AIR]),
            "wall_temperature_C": celsius(wall),
            "hottest_wall_temperature_C": celsius(hottest_wall),
            "electronics_rise_K": indoors - self._environment.ambient,
            "solar_rise_K": at[AIR] - indoors,
            "uncertainty_K": error + SUN_ERROR * np.nan_to_num(abs(at[AIR] - indoors)),
            "mass_g": box.mass * 1e3,
            "volume_cm3": box.outside.volume * 1e6,
            "richardson": richardson,
        }
        if box.sink and self._inner:
            table = box.section.table("heatsink")
            self._inner.sink.warn_unvalidated(table, balance.state, "The heat sink's")
            box.sink.solid.warn_if_soft(table, peaks[HEATSINK])
            found["heatsink_temperature_C"] = celsius(at[HEATSINK])
        if box.fins and sink:
            sink.warn_unvalidated(box.section, balance.state, "The finned wall's")
            found["volume_cm3"] = (
                found["volume_cm3"] + box.fins.footprint * box.fins.fin_height * 1e6
            )
            found |= shape_fields(box.fins) | {"fin_efficiency": sink.fin_efficiency(balance.state)}
        found |= self._vents.fan_fields(balance.state) if self._vents else {}
        for name in WALLS:
            found[f"walls.{name}.temperature_C"] = celsius(at.get(name, at[inner(name)]))
        for mount in self._mounts.values():
            found |= mount.fields(balance)
        for top in self._tops:
            found[f"sources.{top.name}.case_heat_W"] = balance.heat[top.node("contact")]
            if bridge := top.bridge:
                found["mass_g"] = (
                    found["mass_g"] + bridge.density * bridge.length * bridge.area * 1e3
                )
        return found

    def parts(self, balance: Balance) -> list[object]:
        return [
            self._box,
            Mounts({n: m.as_data() for n, m in self._mounts.items()}),
            self._environment,
            *(self._vents.curves(balance.state) if self._vents else ()),
        ]

    def _own_capacities(self, *, has_contents: bool) -> dict[str, Array]:
        """The air has too little to count."""
        box, found = self._box, self._walls.capacities()
        if box.board:
            found[BOARD] = LAMINATE_STORES * box.board.plate.section_area * box.board.plate.length
        if has_contents:
            found[CONTENTS] = box.section.table("contents").number_or("heat_capacity", 0.0)
        return found

    def _mount(self, place: str, sources: list[Source]) -> Mount:
        board = self._box.board
        if place in WALLS:
            return self._walls.mount(place, sources)
        if place == HEATSINK and self._inner:
            terms = self._inner.sink
            return Mount.on_plate(
                place, sources, terms.sink.plate, terms.cooling, terms.sink.solid.volumetric
            )
        if not (place == BOARD and board):
            return Mount(place, sources)

        def cooling(state: State) -> Array:
            terms = [term for term in self._shell.terms if BOARD in (term.source, term.target)]
            return total([term.conductance(state) for term in terms])

        if board.has_copper:
            copper = read_copper(board.section, board.plate, sources)
            self._capacities[BOARD] = copper.capacity
            return copper.mount(BOARD, cooling)
        if not any(source.size for source in sources):
            return Mount(place, sources)
        plate = Plate(board.plate, board.section.number("conductivity"))
        return Mount.on_plate(BOARD, sources, plate, cooling, np.array([LAMINATE_STORES]))

    def _peaks(self, balance: Balance) -> dict[str, Array]:
        """The hottest point of each place [K]."""
        at = balance.temperatures
        peaks = {name: at[name] for name in (BOARD, CONTENTS, HEATSINK, AIR) if name in at}
        for wall in WALLS:
            peaks[wall] = np.maximum(at[inner(wall)], at.get(shadow(wall), at[inner(wall)]))
        for name, mount in self._mounts.items():
            if mount.patches:
                # The peak is that of an even heat flux, which a second path does not have.
                tops = [
                    s.hottest_spot(balance) if isinstance(s, TopSide) else np.inf
                    for s in mount.sources
                ]
                peaks[name] = np.minimum(mount.peak(balance), reduce(np.maximum, tops, peaks[name]))
        for wall in self._box.exposed:
            peaks[wall] = np.maximum(peaks[wall], at[wall])
        return peaks

    def _air_indoors(self) -> Array:
        """The air's temperature with neither sun nor sky; NaN where there are none anyway."""
        network, environment = self.network, self._environment
        if not network.sunlight and environment.sky is None:
            return _NULL
        fixed = {**network.fixed} | (
            {SKY: environment.surroundings} if SKY in network.fixed else {}
        )
        indoors = solve_balance(without_dead_ends(replace(network, fixed=fixed, sunlight={})))
        outdoors = (environment.sun > 0) | (environment.sky is not None)
        return np.where(outdoors & indoors.converged, indoors.temperatures[AIR], np.nan)


def _read_places(sources: list[Source], box: Box) -> dict[str, list[Source]]:
    places: dict[str, list[Source]] = {}
    for source in sources:
        name = source.section.text("on", BOARD if box.board else CONTENTS)
        name = own_side(source.section, "on", name, box.section.text("orientation"))
        _refuse_missing(source, "on", name, box)
        places.setdefault(name, []).append(board_side(source, name))
    described = box.section.table("contents").has("area") and len(places.get(CONTENTS, ())) == 1
    for name in (AIR, CONTENTS):
        for source in places.get(name, ()):
            _warn_if_without_path(source, name, is_equipment=described and name == CONTENTS)
    if box.board and box.board.has_copper and box.board.section.has("conductivity"):
        raise InputError(
            f"{box.board.section.path()} has a conductivity and keys of its copper. Give one or "
            f"the other."
        )
    if box.board:
        box.board.section.allow("conductivity")  # only a sized source's hot spot needs it
    return places


def _refuse_missing(source: Source, key: str, place: str, box: Box) -> None:
    if (place == BOARD and not box.board) or (place == HEATSINK and not box.sink):
        raise InputError(
            f"{source.section.path(key)} = {place!r}, but there is none. Add enclosure.{place} = "
            "{ length = ..., width = ... }, or name another place."
        )


def _warn_if_without_path(source: Source, on: str, *, is_equipment: bool) -> None:
    """A single part is far hotter than the air or the equipment around it."""
    is_part = (source.junction_to_case > 0) | (source.size is not None)
    may_be_part = ~np.isnan(source.max_temperature) & (not is_equipment)
    source.section.warn(
        NO_PATH,
        (is_part | may_be_part) & (source.interface == 0),
        lambda _: (
            f"The case of {source.name} is taken at the mean temperature of the {on}, which is too "
            "cool for a single part. Give the resistance between them as its interface in K/W, or "
            "put it on the board or a wall. If it fills the box, give enclosure.contents.area."
        ),
    )


def build(root: Section) -> Assembly:
    enclosure = _Enclosure(root)
    return Assembly(enclosure.network, enclosure.fields, enclosure.parts)


ENCLOSURE = Kind("enclosure", ("enclosure",), SCHEMA, build, "enclosure.fins")
