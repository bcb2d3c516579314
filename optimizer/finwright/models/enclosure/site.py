"""What all the parts of one box share."""

from dataclasses import dataclass
from functools import cached_property

from finwright.arrays import Array
from finwright.models.enclosure.accuracy import box_error
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.keys import AIR
from finwright.models.enclosure.terms import inner, shadow
from finwright.models.parts.environment import Environment
from finwright.models.parts.fan import Fan
from finwright.models.parts.surroundings import Surroundings


@dataclass(frozen=True)
class Site:
    """A box's shape, the room that it stands in, and the fan that drives its vents."""

    box: Box
    environment: Environment
    fan: Fan | None

    @cached_property
    def error(self) -> Array:
        """The share by which each of its temperature drops is likely to be off."""
        return box_error(self.box)

    @property
    def inside(self) -> Surroundings:
        """What a part in the box faces: its air, and the front wall."""
        radiant = shadow("front") if "front" in self.box.facing else inner("front")
        return Surroundings(self.environment, AIR, radiant)
