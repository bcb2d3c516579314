"""One wall of a box as it is described: its sheet, and any fins, lining and shield. SI units."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.models.core.section import Section
from finwright.models.enclosure.wall_keys import ONE_PIECE, SIDES, WALL_NAMES
from finwright.models.parts.materials import (
    CLEAR,
    CLEAR_TRANSMITTANCE,
    Solid,
    material_emissivity,
    of_finish,
    of_material,
    read_solid,
)
from finwright.models.parts.orientation import own_side
from finwright.models.sinks.fin_row import read_fins
from finwright.physics.box.geometry import WALLS, Cuboid, axes_of
from finwright.physics.plate_fins.geometry import FinArray

# The resistance of a joint's face [m²·K/W], which is as wide as the thinner wall. A screwed one has
# that of rough metal in air at a low pressure, and a gasket that of 1 mm of rubber.
_JOINTS = {ONE_PIECE: 0.0, "screwed": 5e-4, "gasket": 5e-3}


class Fins(NamedTuple):
    """Their `row` runs along the box's axis `along`, and is spaced along `across`."""

    row: FinArray
    along: int
    across: int


class Lining(NamedTuple):
    solid: Solid
    thickness: Array


class Shield(NamedTuple):
    gap: Array
    emissivity: Array
    absorptance: Array


@dataclass(frozen=True)
class Panel:
    """`section` is its own table, which may be empty. `material_table` has its material.

    `joint` is the resistance of an area of its edge. Without a limit, that is NaN.
    """

    section: Section
    is_described: bool
    material_table: Section
    solid: Solid
    thickness: Array
    inside_emissivity: Array
    transmittance: Array
    joint: Array
    max_temperature: Array
    fins: Fins | None = None
    lining: Lining | None = None
    shield: Shield | None = None

    @property
    def depth(self) -> Array:
        """The space that it takes from the box's size."""
        return self.thickness + self.lining.thickness if self.lining else self.thickness

    @property
    def sheet(self) -> Array:
        """Conductivity times thickness [W/K]."""
        return self.solid.conductivity * self.thickness

    def usual_cooling(self, exposure: Array | float) -> Array:
        """Give h of both its faces together, for an estimate that depends on it weakly [W/m²K]."""
        outside = exposure * usual_coefficient(self.solid.emissivity)
        # The inside of a box is warm too, so it takes only about half as much from a wall.
        inside = 0.0 if self.lining else usual_coefficient(self.inside_emissivity) / 2
        return outside + inside + 1e-6


def usual_coefficient(emissivity: Array) -> Array:
    """Give h of natural convection and radiation from a small face, 30 K above the room."""
    return 5 + 7 * emissivity


def read_panels(box: Section, outside: Cuboid, mounted: str | None) -> dict[str, Panel]:
    tables, solid = _tables_by_wall(box), read_solid(box)
    panels = {}
    for wall in WALLS:
        section = tables.get(wall) or box.table("walls").table(wall)
        panel = _read_panel(section, box, solid, is_described=wall in tables)
        for key in filter(section.has, ("fins", "shield")):
            _refuse_if_mounted(section, key, wall, mounted)
        if section.has("fins"):
            fins = _read_fins(section.table("fins"), wall, outside, panel.thickness)
            panel = replace(panel, fins=fins)
        panels[wall] = panel
    if box.has("fins"):
        table = box.table("fins")
        wall = own_side(table, "wall", table.text("wall"), box.text("orientation"))
        _refuse_if_mounted(table, "wall", wall, mounted)
        if panels[wall].fins:
            raise table.error(
                f"{table.path()} and {panels[wall].section.path('fins')} are both on the {wall} "
                "wall. Remove one of them."
            )
        fins = _read_fins(table, wall, outside, panels[wall].thickness)
        panels[wall] = replace(panels[wall], fins=fins)
    return panels


def _tables_by_wall(box: Section) -> dict[str, Section]:
    walls, tables = box.table("walls"), dict[str, Section]()
    for name in filter(walls.has, WALL_NAMES):
        wall = own_side(walls, name, name, box.text("orientation"))
        if wall in tables:
            raise walls.error(
                f"{walls.path(name)} and {tables[wall].path()} are the same wall while the box is "
                f"{box.text('orientation')}. Put their keys into one table.",
                name,
            )
        tables[wall] = walls.table(name)
    return tables


def _read_panel(section: Section, box: Section, of_box: Solid, *, is_described: bool) -> Panel:
    solid = _read_solid(section, box, of_box) if is_described else of_box
    lining = _read_lining(section.table("lining")) if section.has("lining") else None
    if not box.has("inside_emissivity"):
        box.assume("inside_emissivity", "the same as outside")
    inside = box.number_or("inside_emissivity", solid.emissivity)
    has_own_material = section.has("material") or section.has("conductivity")
    jointed = next((table for table in (section, box) if table.has("joint")), None)
    return Panel(
        section,
        is_described,
        section if has_own_material else box,
        solid,
        section.number_or("thickness", box.number("wall_thickness")),
        section.number_or("inside_emissivity", lining.solid.emissivity if lining else inside),
        _read_transmittance(section, solid),
        jointed.choice("joint").lookup(_JOINTS.__getitem__) if jointed else np.zeros(1),
        section.number_or("max_temperature", box.number_or("max_temperature", np.nan)),
        lining=lining,
        shield=_read_shield(section.table("shield")) if section.has("shield") else None,
    )


def _read_solid(section: Section, box: Section, of_box: Solid) -> Solid:
    """A name in the wall's table replaces the box's numbers that follow from that name."""
    has_material = section.has("material")
    material = section.choice("material") if has_material else of_box.material

    def bulk(key: str) -> Array:
        return section.number_or(
            key, of_material(material, key) if has_material else getattr(of_box, key)
        )

    def surface(key: str) -> Array:
        if section.has("finish"):
            return section.number_or(key, of_finish(section.choice("finish"), material, key))
        return section.number_or(
            key, box.number_or(key, of_finish(box.choice("finish"), material, key))
        )

    solid = Solid(
        material=material,
        conductivity=bulk("conductivity"),
        density=bulk("density"),
        emissivity=surface("emissivity"),
        absorptance=surface("absorptance"),
        specific_heat=bulk("specific_heat"),
    )
    if section.has("transmittance") and not section.has("absorptance"):
        rest = 1 - section.number("transmittance")
        return replace(solid, absorptance=np.minimum(solid.absorptance, rest))
    return solid


def _read_transmittance(section: Section, solid: Solid) -> Array:
    is_clear = np.zeros(1)
    if section.has("finish"):
        is_clear = section.choice("finish").lookup(lambda name: name == CLEAR)
    section.refuse(
        is_clear * solid.conductivity > 5,
        lambda _: (
            f"{section.path('finish')} = 'clear' lets sunlight through, which a metal does not. "
            'Give the wall a material such as "polycarbonate", or use "clear anodized".'
        ),
        "finish",
    )
    transmittance = section.number_or("transmittance", is_clear * CLEAR_TRANSMITTANCE)
    section.refuse(
        transmittance + solid.absorptance > 1 + 1e-9,
        lambda at: (
            f"{section.path()} would absorb {at(solid.absorptance):g} of the sunlight and pass "
            f"{at(transmittance):g} of it. Give an absorptance and a transmittance that add up to "
            "1 or less."
        ),
        "absorptance",
    )
    if section.has("lining"):
        section.refuse(
            transmittance > 0,
            lambda _: f"{section.path('lining')} behind a clear wall is not modelled. Remove one.",
            "lining",
        )
    return transmittance


def _read_lining(section: Section) -> Lining:
    material = section.choice("material")
    emissivity = material_emissivity(material)
    solid = Solid(
        material=material,
        conductivity=section.number_or("conductivity", of_material(material, "conductivity")),
        density=of_material(material, "density"),
        emissivity=emissivity,
        absorptance=emissivity,
        specific_heat=of_material(material, "specific_heat"),
    )
    return Lining(solid, section.number("thickness"))


def _read_shield(section: Section) -> Shield:
    finish = section.choice("finish")
    emissivity, absorptance = (
        section.number_or(key, of_finish(finish, finish, key))
        for key in ("emissivity", "absorptance")
    )
    return Shield(section.number("gap"), emissivity, absorptance)


def _read_fins(section: Section, wall: str, outside: Cuboid, thickness: Array) -> Fins:
    if not (section.has("fin_count") or section.has("fin_spacing")):
        raise section.error(f"{section.path()} needs fin_count or fin_spacing. Add one.")
    along, across = axes_of(wall)
    if section.has("along"):
        axis = SIDES.index(section.text("along"))
        if axis not in (along, across):
            raise section.error(
                f"{section.path('along')} = {SIDES[axis]!r} points out of the {wall} wall. "
                f'Use "{SIDES[along]}" or "{SIDES[across]}".',
                "along",
            )
        along, across = axis, along + across - axis
    row = read_fins(section, outside.size[along], outside.size[across], thickness)
    return Fins(row, along, across)


def _refuse_if_mounted(section: Section, key: str, wall: str, mounted: str | None) -> None:
    if wall == mounted:
        raise section.error(
            f"{section.path(key)}: the box is mounted on its {wall} wall, so no air reaches it. "
            "Use another wall, or change enclosure.mounting.",
            key,
        )
