"""A chip on the board that also loses heat through the top of its case, to a wall or the sink."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.models.core.kind import Fields
from finwright.models.core.terms import Balance, Term
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.keys import BOARD, HEATSINK
from finwright.models.parts.materials import MATERIALS
from finwright.models.parts.orientation import own_side
from finwright.models.parts.sources import Source, resistor
from finwright.physics.conduction.series import Patch

_THICKEST_PAD = 0.006  # m, with the part's own height


class Bridge(NamedTuple):
    """A block from a part's case to a wall, which fills the whole gap from the board."""

    conductivity: Array
    density: Array
    length: Array
    area: Array


@dataclass(frozen=True)
class BoardSide(Source):
    """The path from the junction down to the board. Its `junction_to_case` is to the board."""

    def terms(self, under: str) -> list[Term]:
        name = self.section.path("junction_to_board")
        return [resistor(name, self.node("junction"), under, self.junction_to_case)]


@dataclass(frozen=True)
class TopSide(Source):
    """The path through the top of the case to the place `on`. Its `size` is that of its far end."""

    on: str = ""
    bridge: Bridge | None = None

    def node(self, place: Literal["junction", "case", "contact"]) -> str:
        return super().node(place) + "_above" * (place == "contact")

    def terms(self, under: str) -> list[Term]:
        return Source.terms(replace(self, interface=self.beyond_case), under)

    @property
    def beyond_case(self) -> Array:
        bridge = self.bridge
        return self.interface + (bridge.length / bridge.conductivity / bridge.area if bridge else 0)

    def hottest_spot(self, balance: Balance) -> Array:
        """What it heats cannot be hotter [K]. A metal block evens out the spot under it."""
        return balance.temperatures[self.node("contact" if self.bridge else "junction")]

    def fields(self, balance: Balance, under: str, patch: Patch | None) -> Fields:
        return {}  # the board's side gives them


def board_side(source: Source, on: str) -> Source:
    """The source as the place that it is on sees it."""
    section = source.section
    given = [key for key in ("cooled_by", "junction_to_board") if section.has(key)]
    if given and on != BOARD:
        raise InputError(f'{section.path(given[0])} is for a part with on = "board". Remove it.')
    if not given:
        return source
    if section.has("cooled_by") and source.size is None:
        raise InputError(f"{section.path('cooled_by')} needs the part's size. Add size or package.")
    to_board = replace(source, junction_to_case=section.number("junction_to_board", 0.0))
    section.warn(
        "no_junction_to_board",
        np.array([not section.has("junction_to_board")]),
        lambda _: (
            f"{section.path('junction_to_board')} is not given, and is taken as 0. So the board "
            "takes too much heat, and the part reads too cool. Give the data sheet's value."
        ),
    )
    if section.has("cooled_by"):
        return BoardSide(**vars(to_board))
    if section.has("junction_to_case") or section.has("foster"):
        raise InputError(
            f"{section.path()} has junction_to_board and junction_to_case, but nothing cools its "
            "case. Add cooled_by, or remove junction_to_case."
        )
    return to_board


def top_side(source: Source, patch: Patch, box: Box) -> TopSide:
    """`patch` is where the source lies on the board."""
    section = source.section
    on = own_side(section, "cooled_by", section.text("cooled_by"), box.section.text("orientation"))
    assert box.board
    if on not in (*box.board.gaps, HEATSINK):
        raise InputError(
            f"{section.path('cooled_by')}: the {on} wall does not face the board. "
            'Use "front", "back" or "heatsink".'
        )
    top = TopSide(**vars(replace(source, centre=(patch.along, patch.across))), on=on)
    if on == HEATSINK:
        return top
    gap = box.board.gaps[on].distance
    if box.sink and on == "front":
        _refuse_sink_in_the_way(source, patch, box)
    if not section.has("bridge"):
        section.warn(
            "no_bridge",
            (gap > _THICKEST_PAD) & (section.is_text("interface") | (source.interface == 0)),
            lambda at: (
                f"The {on} wall is {at(gap) * 1e3:.3g} mm from the board, and nothing is counted "
                f"for that distance above {source.name}. Add a bridge, or an interface in K/W."
            ),
        )
        return top
    table = section.table("bridge")
    size, material = (patch.length, patch.width), table.choice("material")
    if table.has("size"):
        size = table.table("size").number("length"), table.table("size").number("width")
    conductivity = material.lookup(lambda name: MATERIALS[name].conductivity)
    bridge = Bridge(
        table.number_or("conductivity", conductivity),
        material.lookup(lambda name: MATERIALS[name].density),
        gap,
        size[0] * size[1],
    )
    return replace(top, size=size, bridge=bridge)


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
    )
