"""`[enclosure]`: sources in a box, and the box in open air."""

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.models.core.kind import Assembly, Fields, Kind
from finwright.models.core.section import Section
from finwright.models.core.steady import Balance, Network, solve_balance, total
from finwright.models.enclosure.accuracy import uncertainty, warn_unvalidated
from finwright.models.enclosure.box import Box, read_box
from finwright.models.enclosure.inside import Inside
from finwright.models.enclosure.keys import AIR, BOARD, CONTENTS, SCHEMA
from finwright.models.enclosure.outside import Outside
from finwright.models.enclosure.terms import inner, shadow
from finwright.models.enclosure.vents import vent_terms
from finwright.models.enclosure.walls import Walls
from finwright.models.parts.environment import OUTSIDE, SKY, Environment, celsius
from finwright.models.parts.sources import Source, place, read_sources, spread
from finwright.models.sinks.plate import shape_fields
from finwright.models.sinks.terms import SUN_ERROR
from finwright.physics.box.geometry import WALLS
from finwright.physics.conduction.spreading import Patch

_NULL = np.array([np.nan])


@dataclass(frozen=True)
class _Mount:
    """The sources that share a place, and the node that takes their heat."""

    node: str
    sources: list[Source]
    patches: dict[str, Patch]


class _Enclosure:
    def __init__(self, root: Section) -> None:
        self._environment = environment = Environment(root)
        self._box = box = read_box(root.table("enclosure"))
        self._mounts = _read_mounts(root, box)
        if not self._mounts and not environment.section.has("sun"):
            raise InputError("there is no heat. Add [sources.NAME] with a power.")
        inside = Inside(box, environment.pressure, has_contents=CONTENTS in self._mounts)
        self._outside = outside = Outside(box, environment)
        self._walls = Walls(box, inside, outside)
        vents = vent_terms(box, environment.pressure)
        self.network = Network(
            [*outside.terms(), *vents, *inside.terms(), *self._walls.terms()],
            environment.fixed | ({} if environment.sky is None else {SKY: environment.sky}),
            {m.node: total([s.power for s in m.sources]) for m in self._mounts.values()},
            outside.sunlight(self._mounts),
        )

    def fields(self, balance: Balance) -> Fields:
        box, sink, at = self._box, self._outside.sink, balance.temperatures
        peaks, sources = self._hot_spots(balance)
        hottest_wall = reduce(np.maximum, [peaks[wall] for wall in WALLS])
        peak = reduce(np.maximum, [value for name, value in peaks.items() if name != AIR])
        areas = {wall: face.area for wall, face in box.exposed.items()}
        wall = total([at[w] * area for w, area in areas.items()]) / total(list(areas.values()))
        indoors, richardson = self._air_indoors(), self._outside.richardson(wall)
        box.solid.warn_if_soft(box.section, hottest_wall)
        self._environment.warn_if_hot(peak)
        warn_unvalidated(box, self._environment, wall, peaks.get(BOARD))
        hottest_node = reduce(np.maximum, [at[node] for node in at if node not in OUTSIDE])
        error = uncertainty(box, sink, balance, richardson, hottest_node, peak)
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
        if box.fins and sink:
            sink.warn_unvalidated(box.section, balance.state, "The finned wall's")
            found["volume_cm3"] = (
                found["volume_cm3"] + box.fins.footprint * box.fins.fin_height * 1e6
            )
            found |= shape_fields(box.fins) | {"fin_efficiency": sink.fin_efficiency(balance.state)}
        for name in WALLS:
            found[f"walls.{name}.temperature_C"] = celsius(at.get(name, at[inner(name)]))
        return found | sources

    def _hot_spots(self, balance: Balance) -> tuple[dict[str, Array], Fields]:
        """The hottest point of each place [K], and the sources' fields."""
        at, board = balance.temperatures, self._box.board
        peaks = {name: at[name] for name in (BOARD, CONTENTS, AIR) if name in at}
        for wall in WALLS:
            peaks[wall] = np.maximum(at[inner(wall)], at.get(shadow(wall), at[inner(wall)]))
        fields: Fields = {}
        for name, mount in self._mounts.items():
            rises, peak = {source.name: np.zeros(1) for source in mount.sources}, np.zeros(1)
            if name in WALLS:
                rises, peak = self._walls.hot_spots(name, balance, mount.sources, mount.patches)
            elif board and mount.patches:
                terms = [term for term in self.network.terms if BOARD in (term.source, term.target)]
                cooling = total([term.conductance(balance.state) for term in terms])
                conductivity = board.section.number("conductivity")
                rises, peak = spread(
                    board.plate, conductivity, cooling, mount.sources, mount.patches
                )
            for source in mount.sources:
                patch = mount.patches.get(source.name)
                # A contact may lie in the board's shadow; heat without a size is spread evenly.
                around = peaks[name] if patch else at[mount.node]
                fields |= source.fields(around + rises[source.name], patch)
            peaks[name] = peaks[name] + peak
        for wall in self._box.exposed:
            peaks[wall] = np.maximum(peaks[wall], at[wall])
        return peaks, fields

    def _air_indoors(self) -> Array:
        """The air's temperature with neither sun nor sky; NaN where there are none anyway."""
        network, environment = self.network, self._environment
        if not network.sunlight and environment.sky is None:
            return _NULL
        fixed = {**network.fixed} | (
            {SKY: environment.surroundings} if SKY in network.fixed else {}
        )
        indoors = solve_balance(replace(network, fixed=fixed, sunlight={}))
        outdoors = (environment.sun > 0) | (environment.sky is not None)
        return np.where(outdoors & indoors.converged, indoors.temperatures[AIR], np.nan)


def _read_mounts(root: Section, box: Box) -> dict[str, _Mount]:
    places: dict[str, list[Source]] = {}
    for source in read_sources(root):
        name = source.section.text("on", BOARD if box.board else CONTENTS)
        if name == BOARD and not box.board:
            raise InputError(
                f"{source.section.path('on')} = 'board', but there is none. Add "
                "enclosure.board = { length = ..., width = ... }, or use on = 'contents'."
            )
        if name in (AIR, CONTENTS):
            _warn_if_uncooled(source, name)
        places.setdefault(name, []).append(source)
    if box.board:
        box.board.section.allow("conductivity")  # only a sized source's hot spot needs it
    mounts = {}
    for name, sources in places.items():
        patches = {}
        if name in WALLS:
            face = box.inside.faces[name]
            patches = place(sources, face.length, face.width)
        elif name == BOARD and box.board:
            patches = place(sources, box.board.plate.length, box.board.plate.width)
        mounts[name] = _Mount(inner(name) if name in WALLS else name, sources, patches)
    return mounts


def _warn_if_uncooled(source: Source, on: str) -> None:
    """A single part is far hotter than the air or the equipment around it."""
    is_part = (source.junction_to_case > 0) | (source.size is not None)
    source.section.warn(
        "no_case_resistance",
        is_part & (source.interface == 0),
        lambda _: (
            f"The case of {source.name} is taken at the mean temperature of the {on}, which is too "
            "cool for a single part. Give the resistance between them as its interface in K/W, or "
            "put it on the board or a wall."
        ),
    )


def build(root: Section) -> Assembly:
    enclosure = _Enclosure(root)
    return Assembly(enclosure.network, enclosure.fields)


ENCLOSURE = Kind("enclosure", ("enclosure",), SCHEMA, build)
