"""The sources of a box, each mounted on the place that it names."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from finwright.arrays import Array
from finwright.models.core.kind import PartReader
from finwright.models.core.part import Product
from finwright.models.core.section import Section
from finwright.models.enclosure.air import Contents
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.keys import AIR, BOARD, CONTENTS, HEATSINK, SOURCES_IN_A_BOX
from finwright.models.enclosure.shell import Shell
from finwright.models.enclosure.two_paths import TwoPathPackage
from finwright.models.parts.environment import Environment
from finwright.models.parts.orientation import own_side
from finwright.models.parts.package import Package
from finwright.models.parts.place import Place, places_of
from finwright.models.parts.sources import Source, read_sources


class _ThroughTheBoard(Package):
    """Its `junction_to_board` takes the place of `junction_to_case`."""

    has_its_resistance = True


def _read(root: Section, product: Product) -> list[Package]:
    box, places = product.the(Shell).box, places_of(product)
    sources = read_sources(root, product.the(Environment))
    packages = [_mounted(source, box, places) for source in sources]
    for package in packages:
        if isinstance(package, TwoPathPackage):
            package.join_to_cooler(box)
        if package.place.name in (AIR, CONTENTS):
            is_equipment = package.place.name == CONTENTS and product.the(Contents).is_one_piece
            _warn_if_without_path(package.source, package.place.name, is_equipment=is_equipment)
    return packages


def _mounted(source: Source, box: Box, places: Mapping[str, Place]) -> Package:
    section = source.section
    place = _read_place(section, "on", BOARD if box.board else CONTENTS, box, places)
    board_keys = [key for key in ("cooled_by", "junction_to_board") if section.has(key)]
    if not board_keys:
        return Package(source, place)
    if place.name != BOARD:
        raise section.error(
            f'{section.path(board_keys[0])} is for a part with on = "board". Remove it.',
            board_keys[0],
        )
    if section.has("cooled_by"):
        cooler = _read_place(section, "cooled_by", None, box, places)
        if cooler.name not in (*box.facing, HEATSINK):
            raise section.error(
                f"{section.path('cooled_by')}: the {cooler.name} wall does not face the board. "
                'Use "front", "back" or "heatsink".',
                "cooled_by",
            )
        return TwoPathPackage(source, place, _read_junction_to_board(source), cooler)
    if section.has("junction_to_case") or section.has("foster"):
        raise section.error(
            f"{section.path()} has junction_to_board and junction_to_case, but nothing cools its "
            "case. Add cooled_by, or remove junction_to_case.",
            "junction_to_board",
        )
    to_board = _read_junction_to_board(source)
    return _ThroughTheBoard(replace(source, junction_to_case=to_board), place)


def _read_place(
    section: Section, key: str, default: str | None, box: Box, places: Mapping[str, Place]
) -> Place:
    name = own_side(section, key, section.text(key, default), box.section.text("orientation"))
    if name not in places:
        raise section.error(
            f"{section.path(key)} = {name!r}, but there is none. Add [enclosure.{name}] with "
            "its size, or name another place.",
            key,
        )
    return places[name]


def _read_junction_to_board(source: Source) -> Array:
    section = source.section
    is_missing = np.array([not section.has("junction_to_board")])
    section.warn(
        "no_junction_to_board",
        is_missing,
        lambda _: (
            f"{section.path('junction_to_board')} is not given, and is taken as 0. So the board "
            "takes too much heat, and the part reads too cool. Give the data sheet's value."
        ),
    )
    section.caveat(
        is_missing,
        lambda _: f"{source.name} has no junction_to_board, so it reads too cool",
        "worse",
    )
    return section.number("junction_to_board", 0.0)


def _warn_if_without_path(source: Source, on: str, *, is_equipment: bool) -> None:
    """A single part is far hotter than the air or the equipment around it."""
    if not source.section.is_text("interface"):
        source.section.unused("size", f"heat does not spread in the {on}")
    is_part = (source.junction_to_case > 0) | (source.size is not None)
    may_be_part = ~np.isnan(source.max_temperature) & (not is_equipment)
    has_no_path = (is_part | may_be_part) & (source.interface == 0)
    source.section.warn(
        "no_case_resistance",
        has_no_path,
        lambda _: (
            f"The case of {source.name} is taken at the mean temperature of the {on}, which is too "
            "cool for a single part. Give the resistance between them as its interface in K/W, or "
            "put it on the board or a wall. If it fills the box, give enclosure.contents.area."
        ),
    )
    source.section.caveat(
        has_no_path, lambda _: "a single part runs hotter than that (see the warning)", "worse"
    )


SOURCES_IN_IT = PartReader((SOURCES_IN_A_BOX,), _read)
