"""What all the parts of one box share."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from finwright.arrays import Array
from finwright.models.enclosure.accuracy import box_error
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.films import Films
from finwright.models.enclosure.keys import AIR
from finwright.models.enclosure.openings import Openings, read_openings
from finwright.models.enclosure.terms import inner, shadow
from finwright.models.parts.environment import Environment
from finwright.models.parts.fan import Fan
from finwright.models.parts.jet import Jet
from finwright.models.parts.surroundings import Surroundings

_MOST_OPEN = 0.98  # some of a wall must be left to have a temperature


@dataclass(frozen=True)
class Site:
    """A box's shape, the room that it stands in, and its fan."""

    box: Box
    environment: Environment
    fan: Fan | None

    @cached_property
    def openings(self) -> Openings | None:
        if not self.box.section.has("vents"):
            return None
        return read_openings(self.box, has_fan=self.fan is not None)

    @cached_property
    def open_shares(self) -> dict[str, Array]:
        """For each wall that has a vent, the share of it that is open."""
        shares = {}
        for wall, face in self.box.inside.faces.items():
            if self.openings and (area := self.openings.area_in(wall)) is not None:
                shares[wall] = np.minimum(area / face.area, _MOST_OPEN)
        return shares

    def solid_share(self, wall: str) -> Array | float:
        return 1 - self.open_shares.get(wall, 0.0)

    @cached_property
    def jet(self) -> Jet | None:
        """The fan, if it is inside the box. One that only drives the vents is not."""
        if self.fan is None or (self.openings and not self.fan.section.has("blows_on")):
            return None
        self.fan.section.caveat(
            (self.fan.speed > 0) & (self.openings is None),
            lambda _: "the fan's own heat counts only if it is among the sources",
            may_be=None,
        )
        return Jet(self.fan, has_fields=self.openings is None)

    @cached_property
    def stirring_speed(self) -> Array | None:
        """The speed of the air along the walls, if a fan stirs it [m/s]."""
        return self.jet.speed_in(self.box.inside.volume) if self.jet else None

    def speed_on(self, part: str, face: Array) -> Array | None:
        """Give the speed of the air on the board or the sink, whose face to the fan is `face`."""
        if self.jet is None or self.stirring_speed is None or part != self._blown_part:
            return self.stirring_speed
        return np.maximum(self.jet.speed_on(face), self.stirring_speed)

    @cached_property
    def _blown_part(self) -> str | None:
        if self.fan is None or not self.fan.section.has("blows_on"):
            return None
        return self.fan.section.text("blows_on")

    def refuse_fan_on_nothing(self) -> None:
        if self.fan and (part := self._blown_part) and not self.box.section.has(part):
            raise self.fan.section.error(
                f"fan.blows_on = {part!r}, but there is none. Add [enclosure.{part}], or remove "
                "blows_on.",
                "blows_on",
            )

    @cached_property
    def films(self) -> Films:
        return Films(self.environment.pressure)

    @cached_property
    def error(self) -> Array:
        """The share by which each of its temperature drops is likely to be off."""
        return box_error(self.box, self.openings)

    @property
    def inside(self) -> Surroundings:
        """What a part in the box faces: its air, and the front wall."""
        radiant = shadow("front") if "front" in self.box.facing else inner("front")
        return Surroundings(self.environment, AIR, radiant)
