"""A fan with no duct: the speed of its jet on a part, and of the air that it stirs in a box.

The jet keeps its flow, and fills the larger of the fan's opening and the part's face. The air in a
box moves with a share of the jet's momentum, as the air in a ventilated room does. These forms and
their constants are our judgement, on the side of less cooling. No CFD backs them.
"""

import numpy as np

from finwright.arrays import Array
from finwright.models.core.part import Fields, Part
from finwright.models.core.terms import Balance
from finwright.models.parts.fan import OPENING, Fan

FLOW_SHARE = 0.6  # of the free flow, for a fan that stands close to what it cools
_USUAL_SPEED = 3.0  # m/s, of the free flow through the opening of a fan whose size is not given
_STIRRED_SHARE = 0.5  # of the speed at which all the air in a section has the jet's momentum
_ERROR = 0.3  # of a drop that the stream cools
_HALF_FORCED = 0.1  # m/s; natural convection moves air at about this speed


class Jet(Part):
    """It gives the fan's result fields, unless vents do."""

    def __init__(self, fan: Fan, *, has_fields: bool = True) -> None:
        self.fan, self._has_fields = fan, has_fields
        self.flow = FLOW_SHARE * fan.curve.free_flow
        if fan.section.has("size"):
            self._opening = OPENING * fan.section.number("size") ** 2
        else:
            fan.section.assume("size", "usual for its free flow")
            self._opening = fan.rated_flow / _USUAL_SPEED

    def speed_on(self, face: Array) -> Array:
        """Give the speed at which it reaches a part whose face to it has this area [m/s]."""
        return self.flow / np.maximum(self._opening, face)

    def speed_in(self, volume: Array) -> Array:
        """Give the speed of the air along the walls of a box [m/s]."""
        section = np.maximum(volume ** (2 / 3), self._opening)
        return _STIRRED_SHARE * self.flow / np.sqrt(self._opening * section)

    def fields(self, balance: Balance) -> Fields:
        fan = self.fan
        fan.section.warn(
            "unvalidated",
            fan.speed > 0,
            lambda _: (
                f"A fan with no duct is taken to give {100 * FLOW_SHARE:g} % of its free flow, "
                "whatever its pressure. It is not validated against CFD, and the likely error is "
                "larger."
            ),
        )
        return fan.fields(self.flow, fan.curve.pressure(self.flow)) if self._has_fields else {}


def stream_error(speed: Array) -> Array:
    """Give the further share by which a drop may be off, where a jet moves the air."""
    return _ERROR * speed / (speed + _HALF_FORCED)
