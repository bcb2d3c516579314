"""A rack of boards as its table describes it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key, Rivals, Table
from finwright.inputs.units import LENGTH, NUMBER, POWER
from finwright.models.core.section import Section
from finwright.models.parts.environment import temperature_key
from finwright.physics.radiation import open_channel_area

BOARDS = Table(
    "boards",
    "parallel vertical boards, each with the same uniform flux",
    (
        Key("length", "along the flow, which rises", LENGTH, (1.5, 5000), usual=(5, 5000)),
        Key("width", "across the flow", LENGTH, (1.5, 5000), usual=(5, 5000)),
        Key("count", "any two of count, spacing and depth", NUMBER, (1, 2000), integer=True),
        Key("spacing", "the clear gap between boards", LENGTH, (0.1, 5000), usual=(0.5, 5000)),
        Key("pitch", "instead of spacing: from centre to centre", LENGTH, (0.1, 5000)),
        Key("depth", "of the stack, outer face to outer face", LENGTH, (1.5, 20000)),
        Key("thickness", "of a board with its parts", LENGTH, (0, 500), 1.6),
        Key("heated_sides", "1 leaves each back adiabatic", NUMBER, (1, 2), 2, integer=True),
        Key(
            "emissivity",
            "of the boards; the default is solder mask",
            NUMBER,
            (0, 1),
            0.9,
            doubt=(0.7, 0.95),
        ),
        Key("power", "of each board", POWER, (0, 1e5)),
        temperature_key(
            "board_temperature", "instead of power: the hottest point; finds the power"
        ),
    ),
    rivals=(
        Rivals(("spacing", "pitch")),
        Rivals(("spacing", "pitch", "count", "depth"), keep=2),
        Rivals(("power", "board_temperature")),
    ),
)


@dataclass(frozen=True)
class Layout:
    length: Array
    width: Array
    thickness: Array
    count: Array
    gap: Array  # of a single board: any value, since it has no channel
    sides: Array
    emissivity: Array

    @cached_property
    def face(self) -> Array:
        return self.length * self.width

    @cached_property
    def channel_face_radiating(self) -> Array:
        """The black area of one heated face in a channel, which radiates through its edges."""
        channel = open_channel_area(self.length, self.width, self.gap, self.emissivity, self.sides)
        return channel / self.sides


def read_layout(section: Section) -> Layout:
    length, width = section.number("length"), section.number("width")
    thickness = section.number("thickness")
    count, gap = _read_count_and_gap(section, thickness)
    sides, emissivity = section.number("heated_sides"), section.number("emissivity")
    return Layout(
        length, width, thickness, count, np.where(count > 1, gap, length), sides, emissivity
    )


def _read_count_and_gap(section: Section, thickness: Array) -> tuple[Array, Array]:
    """Count and gap, from any two of count, spacing and depth."""
    count, depth = (section.number_or(key, np.nan) for key in ("count", "depth"))
    spacing = _read_spacing(section, thickness)
    spaced = section.has("spacing") or section.has("pitch")
    if section.has("count") + spaced + section.has("depth") < 2:
        section.refuse(
            count != 1, lambda _: "boards needs two of count, spacing and depth. Add one."
        )
    if not section.has("depth"):
        return count, spacing
    if not section.has("count"):
        count = np.maximum(np.floor((depth + spacing) / (thickness + spacing) + 1e-9), 1)
    gap = (depth - count * thickness) / np.maximum(count - 1, 1)
    section.refuse(
        gap <= np.where(count > 1, 1e-9, -1e-9),
        lambda at: (
            f"boards.depth = {at(depth) * 1e3:g} mm leaves no gap: the boards alone take "
            f"{at(count * thickness) * 1e3:g} mm. Use fewer or thinner boards, or more depth."
        ),
        "depth",
    )
    if section.has("count") and spaced:
        section.refuse(
            (count > 1) & (abs(gap - spacing) > 5.1e-5),
            lambda at: (
                f"boards.spacing = {at(spacing) * 1e3:g} mm disagrees with the "
                f"{at(gap) * 1e3:.4g} mm that depth and count leave. Give two of the three."
            ),
            "spacing",
        )
    return count, gap


def _read_spacing(section: Section, thickness: Array) -> Array:
    if not section.has("pitch"):
        return section.number_or("spacing", np.nan)
    if section.has("spacing"):
        raise InputError(
            "boards has both pitch and spacing. Give one of them.", path=("boards", "pitch")
        )
    pitch = section.number("pitch")
    section.refuse(
        pitch - thickness < 1e-4,
        lambda at: (
            f"boards.pitch = {at(pitch) * 1e3:g} mm leaves no gap between boards that are "
            f"{at(thickness) * 1e3:g} mm thick. Use a larger pitch or thinner boards."
        ),
        "pitch",
    )
    section.assume("spacing", round(float((pitch - thickness)[0]) * 1e3, 9))
    return pitch - thickness
