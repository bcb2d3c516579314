"""Where the sources lie on a plate."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.models.core.section import Section
from finwright.models.parts.sources import Source
from finwright.physics.conduction.series import Patch

MOST_SIZED_SOURCES = 32
_MOST_SPAN_TO_SOURCE = 300
_TOUCH = 1e-9  # m; edges this close count as touching


def place(sources: Sequence[Source], length: Array, width: Array) -> dict[str, Patch]:
    """Where each sized source lies on a plate. Those that overhang or overlap are refused."""
    sizes = {source.name: source.size for source in sources if source.size}
    if len(sizes) > MOST_SIZED_SOURCES:
        raise InputError(
            f"{len(sizes)} sources have a size; the limit is {MOST_SIZED_SOURCES}. "
            "Leave the size off the small ones."
        )
    sections = {source.name: source.section for source in sources}
    fixed = {source.name: source.centre for source in sources if source.centre}
    loose = [name for name in sizes if not (sections[name].has("position") or name in fixed)]
    even = dict(zip(loose, _spaced([sizes[name] for name in loose], length, width), strict=True))
    patches = {}
    for name, size in sizes.items():
        position = sections[name].table("position")
        if name in even:
            sections[name].assume("position", "spaced evenly" if len(even) > 1 else "centred")
        centre = fixed.get(name) or even.get(name)
        centre = centre or (position.number("length", 0.0), position.number("width", 0.0))
        patches[name] = Patch(*size, *centre)
        _refuse_overhang(sections[name], patches[name], length, width)
        sections[name].warn_outside(
            "small_source",
            f"The base's size over that of {sections[name].path()}",
            np.maximum(length / size[0], width / size[1]),
            0,
            _MOST_SPAN_TO_SOURCE,
            of="in which spreading is resolved",
        )
    for first, second in combinations(patches, 2):
        _refuse_overlap(sections[first], patches[first], sections[second], patches[second])
    return patches


def _spaced(
    sizes: list[tuple[Array, Array]], length: Array, width: Array
) -> list[tuple[Array, Array]]:
    """Centres of equal cells: one line along the roomier side, or a grid where no line fits."""
    count = len(sizes)
    if count < 2:
        return [(np.zeros(1), np.zeros(1))] * count
    longest, widest = (np.max(np.broadcast_arrays(*side), 0) for side in zip(*sizes, strict=True))
    rows, best = np.ones(1), np.array([-np.inf])
    for option in range(1, count + 1):
        along, across = length / option - longest, width / np.ceil(count / option) - widest
        room = np.minimum(along, across)
        if option in (1, count):
            room = np.where(room >= -_TOUCH, 1e3 + (across if option == 1 else along), room)
        rows, best = np.where(room > best, option, rows), np.maximum(room, best)
    columns = np.ceil(count / rows)
    return [
        (
            ((i // columns + 0.5) / rows - 0.5) * length,
            ((i % columns + 0.5) / columns - 0.5) * width,
        )
        for i in range(count)
    ]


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
