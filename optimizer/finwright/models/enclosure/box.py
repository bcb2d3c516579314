"""An enclosure as it is described, in SI. Parts that do not fit are refused."""

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from finwright.arrays import Array
from finwright.models.core.section import Section
from finwright.models.core.solids import Length, Region, about, with_span
from finwright.models.parts.materials import Solid, read_solid
from finwright.models.parts.orientation import TILTS, UPPER_SIDES, own_side
from finwright.models.sinks.fin_row import read_fins
from finwright.models.sinks.shapes import read_sink
from finwright.models.sinks.sink import Sink, Stance
from finwright.physics.box.geometry import EDGES, WALLS, Cuboid, Face, Gap, opposite
from finwright.physics.conduction.sheet import corner_conductance
from finwright.physics.plate_fins.geometry import FinArray, bare_plate

SIDES = ("length", "width", "depth")
_ROUNDING = 1e-9  # m
_LEAST_GAP = 2e-4  # m; fins that nearly touch a wall are not joined to it


@dataclass(frozen=True)
class BoardLayout:
    section: Section
    plate: FinArray
    gaps: dict[str, Gap]  # by the wall across each


@dataclass(frozen=True)
class Box:
    """`mounted` and `finned` name a wall, or are None. `feet` is the gap under the lowest."""

    section: Section
    outside: Cuboid
    thickness: Array
    solid: Solid
    inside_emissivity: Array
    mounted: str | None
    finned: str | None
    fins: FinArray | None
    board: BoardLayout | None
    sink: Sink | None
    feet: Array | None

    @cached_property
    def inside(self) -> Cuboid:
        return self.outside.shrunk(self.thickness)

    @cached_property
    def midway(self) -> Cuboid:
        """The surface halfway through the walls, which conduction works with."""
        return self.outside.shrunk(self.thickness / 2)

    @cached_property
    def sheet(self) -> Array:
        return self.solid.conductivity * self.thickness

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
    def shell_volume(self) -> Array:
        return self.outside.volume - self.inside.volume

    @cached_property
    def edges(self) -> dict[tuple[str, str], tuple[int, Array]]:
        """For each pair of walls that meet: the axis of their edge, and their conductance [W/K]."""
        size, edges = self.midway.size, {}
        for (first, second), axis in EDGES.items():
            spans = size[WALLS[second][0]], size[WALLS[first][0]]
            edges[first, second] = axis, corner_conductance(self.sheet, size[axis], *spans)
        return edges

    @property
    def envelope(self) -> Region:
        length, width, depth = self.outside.size
        return about(length), about(width), (0.0, depth)

    @property
    def hollow(self) -> Region:
        length, width, depth = self.inside.size
        return about(length), about(width), (self.thickness, self.thickness + depth)

    def layer(self, wall: str, start: Length, end: Length, plan: Region | None = None) -> Region:
        """Give the space from `start` to `end` outward of a wall's outer face.

        It is as wide as `plan`, or else as the box.
        """
        axis, outward = WALLS[wall]
        low, high = self.envelope[axis]
        span = (high + start, high + end) if outward > 0 else (low - end, low - start)
        return with_span(plan or self.envelope, axis, span)

    def slab(self, wall: str) -> Region:
        """Give the space of one wall. The back and the front have the edges, then the sides."""
        plan = self.envelope
        for axis in range(WALLS[wall][0] + 1, 3):
            plan = with_span(plan, axis, self.hollow[axis])
        return self.layer(wall, -self.thickness, 0.0, plan)


def _stance(orientation: str) -> Stance:
    return Stance(np.array([TILTS[orientation]]), orientation == "sideways")


def read_box(section: Section) -> Box:
    length, width, depth = (section.number(side) for side in SIDES)
    orientation = section.text("orientation")
    outside = Cuboid((length, width, depth), UPPER_SIDES[orientation])
    thickness = section.number("wall_thickness")
    least = np.minimum(np.minimum(length, width), depth)
    section.refuse(
        least - 2 * thickness < 1e-4,
        lambda at: (
            f"{section.path('wall_thickness')} = {at(thickness) * 1e3:g} mm: two such walls fill "
            f"the box's {at(least) * 1e3:g} mm. Use thinner walls or a larger box."
        ),
        "wall_thickness",
    )
    solid = read_solid(section)
    mounting = section.text("mounting", "feet" if section.has("foot_height") else None)
    mounted = {"wall": "back", "floor": opposite(outside.upper)}.get(mounting)
    feet = section.number("foot_height") if mounting == "feet" else None
    if feet is None:
        section.unused("foot_height", f'the mounting is "{mounting}" and not "feet"')
    finned = fins = board = None
    if section.has("fins"):
        table = section.table("fins")
        finned = own_side(table, "wall", table.text("wall"), orientation)
        fins = _read_fins(table, finned, outside, thickness, mounted)
    if section.has("board"):
        board = _read_board(section.table("board"), outside.shrunk(thickness))
    if not section.has("inside_emissivity"):
        section.assume("inside_emissivity", "the same as outside")
    inside_emissivity = section.number_or("inside_emissivity", solid.emissivity)
    if feet is not None and finned == opposite(outside.upper):
        raise section.error(
            f"{section.path('fins')} under a box on feet are not modelled. Use another wall.",
            "fins",
        )
    sink = None
    if section.has("heatsink"):
        sink = read_sink(section.table("heatsink"), _stance(orientation))
    box = Box(
        section,
        outside,
        thickness,
        solid,
        inside_emissivity,
        mounted,
        finned,
        fins,
        board,
        sink,
        feet,
    )
    if sink:
        _refuse_misfit(box, sink)
    return box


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


def _read_fins(
    section: Section, wall: str, outside: Cuboid, thickness: Array, mounted: str | None
) -> FinArray:
    if wall == mounted:
        raise section.error(
            f"{section.path('wall')} = {wall!r}: the box is mounted on that wall, so no air "
            "reaches it. Put the fins on another wall, or change enclosure.mounting.",
            "wall",
        )
    if not (section.has("fin_count") or section.has("fin_spacing")):
        raise section.error(f"{section.path()} needs fin_count or fin_spacing. Add one.")
    face = outside.faces[wall]
    return read_fins(section, face.length, face.width, thickness)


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
