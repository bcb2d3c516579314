"""Where the sources lie on a plate."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.models.core.section import Section
from finwright.models.parts.place import Contact
from finwright.physics.conduction.series import MOST_RESOLVED, Patch

MOST_SIZED_SOURCES = 32
_LINE_BONUS = 1e3  # m; a single line that fits is better than any grid
_TOUCH = 1e-9  # m; edges this close count as touching


def lay_out(contacts: Sequence[Contact], length: Array, width: Array) -> dict[str, Patch]:
    """Give the patch of each contact that has a size. An overhang or an overlap is refused."""
    sizes = {contact.node: contact.size for contact in contacts if contact.size}
    if len(sizes) > MOST_SIZED_SOURCES:
        raise InputError(
            f"{len(sizes)} sources have a size; the limit is {MOST_SIZED_SOURCES}. "
            "Leave the size off the small ones.",
            path=("sources",),
        )
    sections = {contact.node: contact.source.section for contact in contacts}
    centres = {contact.node: contact.centre for contact in contacts if contact.centre}
    for node in sizes:
        if node not in centres and sections[node].has("position"):
            position = sections[node].table("position")
            centres[node] = position.number("length", 0.0), position.number("width", 0.0)
    unplaced = [node for node in sizes if node not in centres]
    spaced = _spaced([sizes[node] for node in unplaced], length, width)
    for node, centre in zip(unplaced, spaced, strict=True):
        centres[node] = centre
        sections[node].assume("position", "spaced evenly" if len(unplaced) > 1 else "centred")
    patches = {node: Patch(*size, *centres[node]) for node, size in sizes.items()}
    covered = patches | {c.node: Patch(*c.covers, *centres[c.node]) for c in contacts if c.covers}
    for node, patch in patches.items():
        _refuse_overhang(sections[node], covered[node], length, width)
        sections[node].warn_outside(
            "small_source",
            f"The base's size over that of {sections[node].path()}",
            np.maximum(length / patch.length, width / patch.width),
            0,
            MOST_RESOLVED,
            of="in which the fins and edges near a source are resolved",
        )
    for first, second in combinations(patches, 2):
        _refuse_overlap(sections[first], covered[first], sections[second], covered[second])
    return patches


def _spaced(
    sizes: list[tuple[Array, Array]], length: Array, width: Array
) -> list[tuple[Array, Array]]:
    """Give the centres of equal cells: one line along the roomier side, or else a grid."""
    count = len(sizes)
    if count < 2:
        return [(np.zeros(1), np.zeros(1))] * count
    longest = reduce(np.maximum, [own_length for own_length, _ in sizes])
    widest = reduce(np.maximum, [own_width for _, own_width in sizes])
    rows, best = np.ones(1), np.array([-np.inf])
    for tried in range(1, count + 1):
        spare_along = length / tried - longest
        spare_across = width / np.ceil(count / tried) - widest
        merit = np.minimum(spare_along, spare_across)
        if tried in (1, count):
            between_parts = spare_across if tried == 1 else spare_along
            merit = np.where(merit >= -_TOUCH, _LINE_BONUS + between_parts, merit)
        rows, best = np.where(merit > best, tried, rows), np.maximum(merit, best)
    columns = np.ceil(count / rows)
    centres = []
    for number in range(count):
        row, column = number // columns, number % columns
        centres.append(
            (((row + 0.5) / rows - 0.5) * length, ((column + 0.5) / columns - 0.5) * width)
        )
    return centres


def _refuse_overhang(section: Section, patch: Patch, length: Array, width: Array) -> None:
    over = np.maximum(
        abs(patch.along) + (patch.length - length) / 2,
        abs(patch.across) + (patch.width - width) / 2,
    )
    section.refuse(
        over > _TOUCH,
        lambda at: (
            f"{section.path()}: its {at(patch.length) * 1e3:g} × {at(patch.width) * 1e3:g} mm "
            f"contact at ({at(patch.along) * 1e3:g}, {at(patch.across) * 1e3:g}) mm overhangs the "
            f"{at(length) * 1e3:g} × {at(width) * 1e3:g} mm surface by {at(over) * 1e3:.3g} mm. "
            "Change its position (from the centre, length first) or size, or give it more room."
        ),
    )


def _refuse_overlap(first: Section, a: Patch, second: Section, b: Patch) -> None:
    overlap = np.minimum(
        (a.length + b.length) / 2 - abs(a.along - b.along),
        (a.width + b.width) / 2 - abs(a.across - b.across),
    )
    first.refuse(
        overlap > _TOUCH,
        lambda at: (
            f"{first.path()} and {second.path()} overlap by {at(overlap) * 1e3:.3g} mm. "
            "Give each a position that keeps them apart."
        ),
    )
