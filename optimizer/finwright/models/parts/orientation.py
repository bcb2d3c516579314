"""Which way a body faces."""

from finwright.arrays import Array
from finwright.inputs import units
from finwright.inputs.keys import Key, Rivals
from finwright.models.core.section import Section

TILTS = {"vertical": 0.0, "horizontal_up": 90.0, "horizontal_down": -90.0, "sideways": 0.0}
ORIENTATION = Key(
    "orientation",
    "vertical: length points up; sideways: width does; horizontal_up: height or depth does",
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
    )
    return tilt, name == "sideways"
