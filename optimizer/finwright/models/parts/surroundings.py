"""What a part loses its heat to."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from finwright.arrays import Array
from finwright.models.core.terms import AMBIENT, SURROUNDINGS, State
from finwright.models.parts.environment import Environment
from finwright.models.parts.fan import Fan
from finwright.physics.air import Air, film

ALONG = "along"  # the direction of a jet


@dataclass(frozen=True)
class Surroundings:
    """The default is open air. A lid, the inside of a box and a duct are other values.

    `air` takes a part's convection and `radiant` its radiation. `gaps` are the distances to large
    surfaces, by the side of the part [m]. A `fan` drives air through a duct around the part. A
    `jet` is the speed at which a fan with no duct blows along the part's length [m/s].
    """

    environment: Environment
    air: str = AMBIENT
    radiant: str = SURROUNDINGS
    gaps: Mapping[str, Array] = field(default_factory=dict)
    fan: Fan | None = None
    jet: Array | None = None

    @property
    def pressure(self) -> Array:
        return self.environment.pressure

    def film(self, state: State, node: str) -> Air:
        """Give the air at the film temperature between a node and these surroundings."""
        return film(state[node], state[self.air], self.pressure)

    @property
    def is_in_room(self) -> bool:
        """Whether it is the room's air, and not that inside a product."""
        return self.air == AMBIENT

    @property
    def speed(self) -> Array:
        """The speed of the open stream, which is a jet or the room's wind."""
        if self.jet is not None:
            return self.jet
        return self.environment.air_speed if self.is_in_room else np.zeros(1)

    @property
    def direction(self) -> str | None:
        """Where the open stream goes, or None in still air."""
        if not self.speed.any():
            return None
        return self.environment.air_direction if self.jet is None else ALONG
