"""Which way a body faces."""

import numpy as np

from finwright.arrays import Array
from finwright.inputs import units
from finwright.inputs.keys import Key, Rivals
from finwright.models.core.section import Section

TILTS = {"vertical": 0.0, "horizontal_up": 90.0, "horizontal_down": -90.0, "sideways": 0.0}
UPPER_SIDES = dict(zip(TILTS, ("top", "front", "back", "right"), strict=True))
LOWER_SIDES = dict(zip(TILTS, ("bottom", "back", "front", "left"), strict=True))
BY_GRAVITY = {"above": UPPER_SIDES, "below": LOWER_SIDES}  # names that do not turn with the body
ORIENTATION = Key(
    "orientation",
    "what points up: the length (vertical), the width (sideways) or the front (horizontal_up)",
    options=tuple(TILTS),
    aliases={"fins up": "horizontal_up", "fins down": "horizontal_down", "upright": "vertical"},
    default="vertical",
)
TILT = Key("tilt", "instead of orientation: 0 vertical, +90 up, -90 down", units.ANGLE, (-90, 90))
ORIENTATION_OR_TILT = Rivals(("orientation", "tilt"))


def read_tilt(section: Section) -> tuple[Array, bool]:
    """The tilt in degrees, and whether the body lies sideways."""
    if section.has("tilt") and not section.has("orientation"):
        return section.number("tilt"), False
    name = section.text("orientation")
    tilt = section.number_or("tilt", TILTS[name])
    section.refuse(
        tilt != TILTS[name],
        lambda at: (
            f"{section.path('tilt')} = {at(tilt):g} disagrees with orientation = {name!r}. "
            "Give one of them."
        ),
        "tilt",
    )
    return tilt, name == "sideways"


def own_side(section: Section, key: str, name: str, orientation: str) -> str:
    """The body's own name for a side. It warns of a `top` that does not face up."""
    if name in ("top", "bottom"):
        way, word = ("up", "above") if name == "top" else ("down", "below")
        meant = BY_GRAVITY[word][orientation]
        section.warn(
            "side_name",
            np.array([meant != name]),
            lambda _: (
                f"{section.path(key)}: the {name} ends the length, and does not face {way} when "
                f'the body is {orientation}. The side that faces {way} is "{meant}", or "{word}".'
            ),
        )
    return side_of(name, orientation)


def side_of(name: str, orientation: str) -> str:
    return BY_GRAVITY[name][orientation] if name in BY_GRAVITY else name
