"""An enclosure as it is described, in SI. Parts that do not fit are refused."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.models.core.section import Section
from finwright.models.parts.materials import Solid, read_solid
from finwright.models.parts.orientation import UPPER_SIDES, own_side
from finwright.models.sinks.fin_row import read_fins
from finwright.physics.box.geometry import Cuboid, Face, Gap
from finwright.physics.plate_fins.geometry import FinArray, bare_plate

SIDES = ("length", "width", "depth")
_ROUNDING = 1e-9  # m


@dataclass(frozen=True)
class Board:
    section: Section
    plate: FinArray
    emissivity: Array
    gaps: dict[str, Gap]  # by the wall across each


@dataclass(frozen=True)
class Box:
    """`mounted` and `finned` name a wall, or are None."""

    section: Section
    outside: Cuboid
    thickness: Array
    solid: Solid
    inside_emissivity: Array
    mounted: str | None
    finned: str | None
    fins: FinArray | None
    board: Board | None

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
    def exposed(self) -> dict[str, Face]:
        return {wall: face for wall, face in self.outside.faces.items() if wall != self.mounted}

    @property
    def mass(self) -> Array:
        """Of the walls and fins."""
        volume = self.outside.volume - self.inside.volume
        if fins := self.fins:
            volume = volume + fins.fin_count * fins.mean_thickness * fins.fin_height * fins.length
        return self.solid.density * volume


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
    )
    solid = read_solid(section)
    lowest = next(wall for wall, face in outside.faces.items() if face.facing < 0)
    mounted = {"free": None, "wall": "back", "floor": lowest}[section.text("mounting")]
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
    return Box(section, outside, thickness, solid, inside_emissivity, mounted, finned, fins, board)


def _read_fins(
    section: Section, wall: str, outside: Cuboid, thickness: Array, mounted: str | None
) -> FinArray:
    if wall == mounted:
        raise InputError(
            f"{section.path('wall')} = {wall!r}: the box is mounted on that wall, so no air "
            "reaches it. Put the fins on another wall, or change enclosure.mounting."
        )
    if not (section.has("fin_count") or section.has("fin_spacing")):
        raise InputError(f"{section.path()} needs fin_count or fin_spacing. Add one.")
    face = outside.faces[wall]
    return read_fins(section, face.length, face.width, thickness)


def _read_board(section: Section, inside: Cuboid) -> Board:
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
    )
    faces = Cuboid((length, width, thickness), inside.upper).faces
    gaps = {
        wall: Gap(faces[wall], inside.faces[wall], distance)
        for wall, distance in (("back", standoff), ("front", ahead))
    }
    return Board(section, bare_plate(length, width, thickness), section.number("emissivity"), gaps)


def _read_side(section: Section, name: str, room: Array) -> Array:
    side = section.number(name)
    section.refuse(
        side > room + _ROUNDING,
        lambda at: (
            f"{section.path(name)} = {at(side) * 1e3:g} mm does not fit the {at(room) * 1e3:g} mm "
            f"inside the walls. Use a smaller board or a larger enclosure.{name}."
        ),
    )
    return side
