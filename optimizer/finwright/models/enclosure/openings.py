"""Where the inlet and the outlet of a box are, and how much of each wall they take."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.models.core.section import Section
from finwright.models.core.terms import total
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.wall_keys import SIDES
from finwright.models.parts.orientation import own_side
from finwright.physics.box.geometry import WALLS, axes_of, opposite

_NARROWEST_SLOT = 1.5e-3  # m; a smaller opening is a shorter slot
_TINY = 1e-30  # m²


@dataclass(frozen=True)
class Opening:
    """A free `area` that is divided among walls. It is one slot in each, as `slots` describes."""

    area: Array
    shares: Mapping[str, Array]

    def share_in(self, wall: str) -> Array:
        return self.shares.get(wall, np.zeros(1))

    def slots(self, box: Box) -> dict[str, tuple[Array, Array]]:
        """Give the length and the width of the slot in each wall."""
        slots = {}
        for wall, share in self.shares.items():
            area, longest = share * self.area, box.inside.size[slot_axes(box, wall)[0]]
            width = np.maximum(area / longest, _NARROWEST_SLOT)
            slots[wall] = area / width, width
        return slots

    def distance_from(self, end: str, box: Box) -> Array:
        """Give the least mean distance from the outer face of the floor or the lid."""
        distances = {end: np.zeros(1), opposite(end): box.outside.height}
        return total(
            [
                self.shares[wall] * distances.get(wall, box.panels[end].depth + width / 2)
                for wall, (_, width) in self.slots(box).items()
            ]
        )


@dataclass(frozen=True)
class Openings:
    """Warm air enters by `low` and leaves by `high`, which is `height` above it."""

    section: Section
    inlet: Opening
    outlet: Opening
    height: Array
    is_reversed: bool  # the user's inlet is the higher one

    @property
    def low(self) -> Opening:
        return self.outlet if self.is_reversed else self.inlet

    @property
    def high(self) -> Opening:
        return self.inlet if self.is_reversed else self.outlet

    @property
    def is_open(self) -> Array:
        """It is 1 where both have an area. A single opening counts for nothing."""
        return ((self.inlet.area > 0) & (self.outlet.area > 0)).astype(float)

    def area_in(self, wall: str) -> Array | None:
        """Give the open area of a wall, or None if no design has any there."""
        areas = [
            each.area * each.shares[wall]
            for each in (self.inlet, self.outlet)
            if wall in each.shares
        ]
        return self.is_open * total(areas) if areas else None


def slot_axes(box: Box, wall: str) -> tuple[int, int]:
    """Give the axis along which a wall's slot runs, and that across it. A slot is level."""
    first, second = axes_of(wall)
    upright = box.outside.upright_axis
    if upright in (first, second):
        return (second, first) if upright == first else (first, second)
    return (1, first + second - 1) if 1 in (first, second) else (first, second)


def read_openings(box: Box, *, has_fan: bool) -> Openings:
    section, lid = box.section.table("vents"), box.outside.upper
    floor = opposite(lid)
    for key in ("inlet_area", "outlet_area"):  # a missing area is named before a missing height
        section.number(key)
    inlet_walls, outlet_walls = (_read_walls(box, key) for key in ("inlet_on", "outlet_on"))
    is_reversed = lid in inlet_walls and lid not in outlet_walls
    is_reversed |= floor in outlet_walls and floor not in inlet_walls
    apart = None
    if section.has("height") or not (inlet_walls and outlet_walls):
        apart = _read_height(box, has_fan=has_fan)
    inlet_end, outlet_end = (lid, floor) if is_reversed else (floor, lid)
    inlet = _opening(box, "inlet", inlet_walls, inlet_end, apart)
    outlet = _opening(box, "outlet", outlet_walls, outlet_end, apart)
    taken = inlet.distance_from(inlet_end, box) + outlet.distance_from(outlet_end, box)
    farthest = np.maximum(box.outside.height - taken, 0)
    if apart is None:
        section.assume("height", "as far apart as their walls allow")
    height = farthest if apart is None else np.minimum(apart, farthest)
    openings = Openings(section, inlet, outlet, height, is_reversed)
    _refuse_too_large(box, openings, [*inlet_walls, *outlet_walls])
    return openings


def _read_walls(box: Box, key: str) -> list[str]:
    section = box.section.table("vents")
    if not section.has(key):
        return []
    orientation = box.section.text("orientation")
    walls = [own_side(section, key, name, orientation) for name in section.names(key)]
    if box.mounted in walls:
        raise section.error(
            f"{section.path(key)}: the box is mounted on its {box.mounted} wall, so no air passes "
            'there. Name another wall, or use mounting = "feet".',
            key,
        )
    return list(dict.fromkeys(walls))


def _read_height(box: Box, *, has_fan: bool) -> Array:
    """Give no more than the box stands, so that a search may turn it with its vents."""
    section, tall = box.section.table("vents"), box.outside.height
    apart = section.number("height", 0 if has_fan else None)
    longest = reduce(np.maximum, box.outside.size)
    section.refuse(
        apart > longest + 1e-9,
        lambda at: (
            f"{section.path('height')} = {at(apart) * 1e3:g} mm is more than the box's longest "
            f"side, {at(longest) * 1e3:g} mm. Give the vertical distance between the vents."
        ),
        "height",
    )
    section.warn(
        "vents_beyond_box",
        apart > tall + 1e-9,
        lambda at: (
            f"The vents cannot be {at(apart) * 1e3:g} mm apart in height while the box's "
            f"{SIDES[box.outside.upright_axis]} of {at(tall) * 1e3:g} mm points up. They are "
            "taken to be as far apart as they can be."
        ),
    )
    return np.minimum(apart, tall)


def _opening(box: Box, name: str, walls: list[str], end: str, apart: Array | None) -> Opening:
    """With no wall named, it is in the floor or lid `end` if it can be, and else in the sides."""
    section = box.section.table("vents")
    area = section.number(f"{name}_area")
    if walls:
        return Opening(area, {wall: np.array([1 / len(walls)]) for wall in walls})
    assert apart is not None
    in_end = np.zeros(1)
    if end != box.mounted:
        # Slots in the sides are at least two walls' thickness closer than the floor and the lid.
        reaches = np.clip(1 - (box.outside.height - apart) / (2 * box.panels[end].depth), 0, 1)
        in_end = reaches * np.minimum(box.inside.faces[end].area / (area + _TINY), 1)
    faces = box.inside.faces
    sides = [wall for wall in WALLS if faces[wall].facing == 0 and wall != box.mounted]
    side_area = total([faces[wall].area for wall in sides])
    shares = {wall: (1 - in_end) * faces[wall].area / side_area for wall in sides} | {end: in_end}
    is_floor = faces[end].facing < 0
    if in_end[0] > 0.5:
        section.assume(f"{name}_on", "the floor" if is_floor else "the lid")
    else:
        section.assume(f"{name}_on", f"{'low' if is_floor else 'high'} in the upright side walls")
    return Opening(area, {wall: share for wall, share in shares.items() if share.any()})


def _refuse_too_large(box: Box, openings: Openings, named: list[str]) -> None:
    section = openings.section
    both, walls = openings.inlet.area + openings.outlet.area, box.outside.area
    section.refuse(
        both > walls,
        lambda at: (
            f"{section.path()}: inlet_area and outlet_area come to {at(both) * 1e6:g} mm², more "
            f"than the {at(walls) * 1e6:g} mm² of all the walls. Use smaller vents."
        ),
        "inlet_area",
    )
    for wall in dict.fromkeys(named):
        _refuse_too_large_for(wall, box, openings)


def _refuse_too_large_for(wall: str, box: Box, openings: Openings) -> None:
    area, room = openings.area_in(wall), box.inside.faces[wall].area
    assert area is not None
    openings.section.refuse(
        area > room * (1 + 1e-9),
        lambda at: (
            f"{openings.section.path()}: {at(area) * 1e6:.4g} mm² of opening do not fit in the "
            f"{at(room) * 1e6:.4g} mm² of the {wall} wall. Use smaller vents, or name more walls."
        ),
        "inlet_area",
    )
