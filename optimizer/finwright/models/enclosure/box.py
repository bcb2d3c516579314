"""An enclosure as it is described, in SI. Parts that do not fit are refused."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial, reduce

import numpy as np

from finwright.arrays import Array
from finwright.models.core.section import Section
from finwright.models.core.solids import Length, Region, about, with_span
from finwright.models.enclosure.panel import Panel, read_panels, usual_coefficient
from finwright.models.enclosure.wall_keys import SIDES
from finwright.models.parts.orientation import TILTS, UPPER_SIDES
from finwright.models.sinks.shapes import read_sink
from finwright.models.sinks.sink import Sink, Stance
from finwright.physics.box.geometry import EDGES, WALLS, Cuboid, Face, Gap, opposite
from finwright.physics.conduction.sheet import edge_resistance
from finwright.physics.plate_fins.geometry import FinArray, bare_plate

_ROUNDING = 1e-9  # m
_LOW_FEET = 1e-3  # m
_LEAST_GAP = 2e-4  # m; fins that nearly touch a wall are not joined to it


@dataclass(frozen=True)
class BoardLayout:
    section: Section
    plate: FinArray
    gaps: dict[str, Gap]  # by the wall across each


@dataclass(frozen=True)
class Box:
    """`mounted` names the wall that it is fixed on, if any. `feet` is the gap under the lowest."""

    section: Section
    outside: Cuboid
    panels: Mapping[str, Panel]
    mounted: str | None
    feet: Array | None
    board: BoardLayout | None = None
    sink: Sink | None = None

    @cached_property
    def inside(self) -> Cuboid:
        return self._within({wall: panel.depth for wall, panel in self.panels.items()})

    @cached_property
    def midway(self) -> Cuboid:
        """The surface halfway through the walls, which conduction works with."""
        return self._within({wall: panel.thickness / 2 for wall, panel in self.panels.items()})

    @property
    def support(self) -> tuple[str, Array] | None:
        """The wall that faces a table or the surface that it is fixed on, and the gap to that."""
        if self.feet is not None:
            return opposite(self.outside.upper), self.feet
        return (self.mounted, np.zeros(1)) if self.mounted else None

    @property
    def sink_floor(self) -> Array:
        """The distance from the inside of the back to the sink's base."""
        board = self.board
        return board.gaps["back"].distance + board.plate.base_thickness if board else np.zeros(1)

    @cached_property
    def over_sink(self) -> Gap:
        """From the tips of the sink's fins to the front."""
        assert self.sink
        tips = Cuboid(self.sink.size, self.outside.upper).faces["front"]
        distance = self.inside.size[2] - self.sink_floor - self.sink.size[2]
        return Gap(tips, self.inside.faces["front"], np.maximum(distance, _LEAST_GAP))

    @property
    def filling(self) -> Array:
        """The share of the inside that the sink's envelope takes."""
        assert self.sink
        return reduce(np.multiply, self.sink.size) / self.inside.volume

    @property
    def facing(self) -> dict[str, Gap]:
        """By wall, the gap across which a board or the sink heats its middle."""
        if self.board:
            return self.board.gaps
        return {"front": self.over_sink} if self.sink else {}

    @property
    def exposed(self) -> dict[str, Face]:
        return {wall: face for wall, face in self.outside.faces.items() if wall != self.mounted}

    @property
    def stance(self) -> Stance:
        """How a board or a sink in it stands."""
        return _stance(self.section.text("orientation"))

    @cached_property
    def edges(self) -> dict[tuple[str, str], tuple[int, Array]]:
        """For each pair of walls that meet: the axis of their edge, and their conductance [W/K]."""
        size, edges = self.midway.size, {}
        for (first, second), axis in EDGES.items():
            one, other = self.panels[first], self.panels[second]
            resistance = np.maximum(one.joint, other.joint) / np.minimum(
                one.thickness, other.thickness
            )
            for wall, neighbour in ((first, second), (second, first)):
                panel, span = self.panels[wall], size[WALLS[neighbour][0]]
                h = panel.usual_cooling(self._exposure(wall))
                resistance = resistance + edge_resistance(panel.sheet, h, span)
            edges[first, second] = axis, size[axis] * (1 / resistance + _rim(one, other))
        return edges

    def _exposure(self, wall: str) -> Array | float:
        """Tell roughly how freely a wall's outside loses heat, from 0 to 1."""
        if self.feet is not None and wall == opposite(self.outside.upper):
            return self.feet / (self.feet + _LOW_FEET)
        return float(wall != self.mounted)

    @cached_property
    def hollow(self) -> Region:
        """The space inside. The centre of its plan is the origin."""
        length, width, depth = self.inside.size
        floor = self.panels["back"].depth
        return about(length), about(width), (floor, floor + depth)

    @cached_property
    def envelope(self) -> Region:
        region = self.hollow
        for wall, panel in self.panels.items():
            region = grown(region, wall, panel.depth)
        return region

    def layer(self, wall: str, start: Length, end: Length, plan: Region | None = None) -> Region:
        """Give the space from `start` to `end` outward of a wall's outer face.

        It is as wide as `plan`, or else as the box.
        """
        axis, outward = WALLS[wall]
        low, high = self.envelope[axis]
        span = (high + start, high + end) if outward > 0 else (low - end, low - start)
        return with_span(plan or self.envelope, axis, span)

    def slab(self, wall: str) -> Region:
        """Give the space of a wall's sheet. Of two that meet, one with a table has the edge."""

        def rank(name: str) -> tuple[bool, int]:
            return self.panels[name].is_described, WALLS[name][0]

        plan = self.envelope
        for other, panel in self.panels.items():
            if WALLS[other][0] != WALLS[wall][0] and rank(other) > rank(wall):
                plan = grown(plan, other, -panel.thickness)
        return self.layer(wall, -self.panels[wall].thickness, 0.0, plan)

    def _within(self, margins: Mapping[str, Array]) -> Cuboid:
        size = list(self.outside.size)
        for wall, (axis, _) in WALLS.items():
            size[axis] = size[axis] - margins[wall]
        return Cuboid((size[0], size[1], size[2]), self.outside.upper)


def grown(region: Region, wall: str, distance: Length) -> Region:
    """Move one side of a region outward."""
    axis, outward = WALLS[wall]
    low, high = region[axis]
    return with_span(
        region, axis, (low, high + distance) if outward > 0 else (low - distance, high)
    )


def _rim(one: Panel, other: Panel) -> Array:
    """Give the conductance of a unit length of the bare rim of a metal wall on a plastic one.

    That rim is counted with the plastic wall's outside, but has the temperature of the metal.
    """
    is_first = one.solid.conductivity > other.solid.conductivity
    ratio = one.solid.conductivity / other.solid.conductivity
    rims = [panel.thickness * usual_coefficient(panel.solid.emissivity) for panel in (one, other)]
    return np.where(is_first, (1 - 1 / ratio) * rims[0], (1 - ratio) * rims[1])


def _stance(orientation: str) -> Stance:
    return Stance(np.array([TILTS[orientation]]), orientation == "sideways")


def read_box(section: Section) -> Box:
    length, width, depth = (section.number(side) for side in SIDES)
    orientation = section.text("orientation")
    outside = Cuboid((length, width, depth), UPPER_SIDES[orientation])
    mounting = section.text("mounting", "feet" if section.has("foot_height") else None)
    mounted = {"wall": "back", "floor": opposite(outside.upper)}.get(mounting)
    panels, feet = read_panels(section, outside, mounted), None
    if mounting == "feet":
        feet = _read_feet(section, panels[opposite(outside.upper)])
    else:
        section.unused("foot_height", f'the mounting is "{mounting}" and not "feet"')
    box = Box(section, outside, panels, mounted, feet)
    _refuse_if_filled(box)
    if section.has("board"):
        box = replace(box, board=_read_board(section.table("board"), box.inside))
    if section.has("heatsink"):
        sink = read_sink(section.table("heatsink"), _stance(orientation))
        box = replace(box, sink=sink)
        _refuse_misfit(box, sink)
    return box


def _read_feet(section: Section, floor: Panel) -> Array:
    """Give the gap from the shell to the table. The box stands on any higher fins."""
    feet = section.number("foot_height")
    if floor.shield:
        raise floor.section.error(
            f"{floor.section.path('shield')} under a box on feet is not modelled. Remove it.",
            "shield",
        )
    if floor.fins is None:
        return feet
    fins = floor.fins.row.fin_height
    section.warn(
        "stands_on_fins",
        fins > feet,
        lambda at: (
            f"The fins under the box are {at(fins) * 1e3:g} mm high, and its feet only "
            f"{at(feet) * 1e3:g} mm. It is taken to stand on the fins. A foot_height counts from "
            "the wall, and not from the tips."
        ),
    )
    return np.maximum(feet, fins)


def _refuse_if_filled(box: Box) -> None:
    for side, outer, inner in zip(SIDES, box.outside.size, box.inside.size, strict=True):
        box.section.refuse(
            inner < 1e-4, partial(_fill, box.section, side, outer, inner), "wall_thickness"
        )


def _fill(
    section: Section, side: str, outer: Array, inner: Array, at: Callable[[Array], float]
) -> str:
    return (
        f"{section.path('wall_thickness')} = {at(section.number('wall_thickness')) * 1e3:g} mm: "
        f"two walls take {at(outer - inner) * 1e3:g} mm together, which fills the box's {side} of "
        f"{at(outer) * 1e3:g} mm. Use thinner walls or a larger box."
    )


def _refuse_misfit(box: Box, sink: Sink) -> None:
    section, (length, width, depth) = box.section.table("heatsink"), box.inside.size
    if box.board:
        length, width = box.board.plate.length, box.board.plate.width
    room = length, width, depth - box.sink_floor
    where = "on the board" if box.board else "inside the walls"
    section.refuse(
        reduce(
            np.logical_or,
            [own > most + _ROUNDING for own, most in zip(sink.size, room, strict=True)],
        ),
        lambda at: (
            f"{section.path()} is {' × '.join(f'{at(side) * 1e3:g}' for side in sink.size)} mm, "
            f"and there is {' × '.join(f'{at(side) * 1e3:g}' for side in room)} mm of space "
            f"{where}. Use a smaller sink or a larger box."
        ),
    )


def _read_board(section: Section, inside: Cuboid) -> BoardLayout:
    length, width = (_read_side(section, SIDES[i], inside.size[i]) for i in range(2))
    thickness, depth = section.number("thickness"), inside.size[2]
    if not section.has("standoff"):
        section.assume("standoff", "midway between back and front")
    standoff = section.number_or("standoff", (depth - thickness) / 2)
    ahead = depth - standoff - thickness
    section.refuse(
        ahead < 1e-4 - _ROUNDING,
        lambda at: (
            f"{section.path('standoff')} = {max(at(standoff), 0) * 1e3:g} mm: a board "
            f"{at(thickness) * 1e3:g} mm thick leaves no gap to the front, in a box "
            f"{at(depth) * 1e3:g} mm deep inside. Use a smaller standoff or a deeper box."
        ),
        "standoff",
    )
    faces = Cuboid((length, width, thickness), inside.upper).faces
    gaps = {
        wall: Gap(faces[wall], inside.faces[wall], distance)
        for wall, distance in (("back", standoff), ("front", ahead))
    }
    return BoardLayout(section, bare_plate(length, width, thickness), gaps)


def _read_side(section: Section, name: str, room: Array) -> Array:
    side = section.number(name)
    section.refuse(
        side > room + _ROUNDING,
        lambda at: (
            f"{section.path(name)} = {at(side) * 1e3:g} mm does not fit the {at(room) * 1e3:g} mm "
            f"inside the walls. Use a smaller board or a larger enclosure.{name}."
        ),
        name,
    )
    return side
