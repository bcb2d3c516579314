"""A chip on the board that also loses heat through the top of its case, to a wall or the sink."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.models.core.part import Fields
from finwright.models.core.solids import Block, Matter
from finwright.models.core.terms import Balance, Term
from finwright.models.enclosure.box import Box
from finwright.models.parts.materials import MATERIALS
from finwright.models.parts.package import Package, Way, resistor, stations_in
from finwright.models.parts.place import SPREADING_ERROR, Contact, Place
from finwright.models.parts.sources import Source
from finwright.physics.conduction.block import Layer, through_block
from finwright.physics.conduction.series import Patch

_THICKEST_PAD = 0.006  # m, with the part's own height
_BRIDGE_EMISSIVITY = 0.1
_LEAST_COVERED = 0.5  # of a part's top, below which a bridge probably misses some of the die


class Bridge(NamedTuple):
    """A block from a part's case to a wall, which fills the whole gap from the board."""

    conductivity: Array
    density: Array
    outline: Patch
    length: Array
    foot: Patch  # where it touches the part


class TwoPathPackage(Package):
    """Its `junction_to_case` and its `interface` lead to the place `cooler`.

    `join_to_cooler` must be called once all the sources are on the board.
    """

    def __init__(self, source: Source, board: Place, to_board: Array, cooler: Place) -> None:
        if source.size is None:
            raise source.section.error(
                f"{source.section.path('cooled_by')} needs the part's size. Add size or package.",
                "cooled_by",
            )
        super().__init__(source, board)
        self.to_board, self.cooler = to_board, cooler
        self.bridge: Bridge | None = None
        self._upward = source.interface  # from the case to the upper contact [K/W]

    def join_to_cooler(self, box: Box) -> None:
        """Put its upper contact on the cooler, straight above its place on the board."""
        patch = self.place.patches[self.contact.node]
        if self.cooler.name in box.facing:
            if box.sink and self.cooler.name == "front":
                _refuse_sink_in_the_way(self.source, patch, box)
            self.bridge = self._read_bridge(patch, box.facing[self.cooler.name].distance)
        node, centre = self.source.node("contact_above"), (patch.along, patch.across)
        self.upper_contact = Contact(self.source, node, self.source.size, centre, self.junction)
        if self.bridge:
            wall = box.panels[self.cooler.name]
            self._lead_through(self.bridge, patch, Layer(wall.solid.conductivity, wall.thickness))
        self.cooler.contacts.append(self.upper_contact)

    def mounting_terms(self) -> list[Term]:
        path = self.source.section.path
        upward = resistor(path("interface"), self.case, self.upper_contact.node, self._upward)
        return [
            resistor(path("junction_to_board"), self.junction, self.contact.node, self.to_board),
            replace(upward, error=SPREADING_ERROR) if self.bridge else upward,
        ]

    def fields(self, balance: Balance) -> Fields:
        upward = balance.heat[self.upper_contact.node]
        return super().fields(balance) | {f"sources.{self.source.name}.case_heat_W": upward}

    def views(self, balance: Balance) -> list[object]:
        """Show the path that takes the more heat."""
        junction, upper = ("junction", self.junction), self.upper_contact.node
        if balance.heat[upper] < balance.heat[self.contact.node]:
            return [Way(self.source.name, [junction, *stations_in(self.place, self.contact.node)])]
        stations = [junction, ("case", self.case), *stations_in(self.cooler, upper)]
        return [Way(self.source.name, stations)]

    def solids(self) -> list[Block]:
        seat = self.cooler.seat()
        if not (self.bridge and seat):
            return super().solids()
        region = seat.above(self.bridge.outline, self.bridge.length)
        matter = Matter(self.bridge.conductivity, _BRIDGE_EMISSIVITY, self.bridge.density)
        piece = f"bridge of {self.source.name}"
        return [Block("bridge", "bridge", region, matter, self.case, piece), *super().solids()]

    def mass(self) -> Array | None:
        """Only its bridge is counted."""
        return self.solids()[0].mass if self.bridge else None

    def _lead_through(self, bridge: Bridge, part: Patch, wall: Layer) -> None:
        """Add the bridge to the upper path, and end that path where its heat reaches the wall."""
        foot = bridge.foot.length, bridge.foot.width
        section = bridge.outline.length, bridge.outline.width
        crossing = through_block(foot, section, Layer(bridge.conductivity, bridge.length), wall)
        covered = bridge.foot.length * bridge.foot.width / (part.length * part.width)
        self._warn_of_narrow_bridge(covered)
        if self.source.section.is_text("interface"):  # a material lies only under the bridge
            self._upward = self._upward / covered
        self._upward = self._upward + crossing.resistance
        self.upper_contact = replace(
            self.upper_contact, size=crossing.arrival, bound=self.case, covers=section
        )

    def _read_bridge(self, patch: Patch, gap: Array) -> Bridge | None:
        section = self.source.section
        if not section.has("bridge"):
            self._warn_of_empty_gap(gap)
            return None
        table = section.table("bridge")
        outline, material = patch, table.choice("material")
        if table.has("size"):
            size = table.table("size")
            outline = replace(patch, length=size.number("length"), width=size.number("width"))
        foot = replace(
            patch,
            length=np.minimum(patch.length, outline.length),
            width=np.minimum(patch.width, outline.width),
        )
        conductivity = material.lookup(lambda name: MATERIALS[name].conductivity)
        density = material.lookup(lambda name: MATERIALS[name].density)
        return Bridge(table.number_or("conductivity", conductivity), density, outline, gap, foot)

    def _warn_of_narrow_bridge(self, covered: Array) -> None:
        name, section, is_narrow = self.source.name, self.source.section, covered < _LEAST_COVERED
        section.warn(
            "narrow_bridge",
            is_narrow,
            lambda at: (
                f"The bridge covers {100 * at(covered):.2g} % of {name}, but a data sheet's "
                "junction_to_case is for a top that is cooled all over. The part probably runs "
                "hotter than shown. Widen the bridge."
            ),
        )
        section.caveat(
            is_narrow,
            lambda at: f"the bridge covers only {100 * at(covered):.2g} % of {name}",
            "worse",
        )

    def _warn_of_empty_gap(self, gap: Array) -> None:
        source, section, wall = self.source, self.source.section, self.cooler.name
        is_empty = (gap > _THICKEST_PAD) & (section.is_text("interface") | (source.interface == 0))
        section.warn(
            "no_bridge",
            is_empty,
            lambda at: (
                f"The {wall} wall is {at(gap) * 1e3:.3g} mm from the board, and nothing is counted "
                f"for that distance above {source.name}. Add a bridge, or an interface in K/W."
            ),
        )
        section.caveat(
            is_empty,
            lambda at: (
                f"nothing fills the {at(gap) * 1e3:.3g} mm between {source.name} and the "
                f"{wall} wall"
            ),
            "worse",
        )


def _refuse_sink_in_the_way(source: Source, patch: Patch, box: Box) -> None:
    assert box.sink
    length, width, _ = box.sink.size
    apart = np.maximum(
        abs(patch.along) - (patch.length + length) / 2,
        abs(patch.across) - (patch.width + width) / 2,
    )
    source.section.refuse(
        apart < -1e-9,
        lambda _: (
            f"{source.section.path('cooled_by')}: the heat sink in the middle of the board is in "
            'the way to the front wall. Give the part a position beside it, or use "heatsink".'
        ),
        "cooled_by",
    )
