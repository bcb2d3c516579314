"""A heat sink inside a box. It heats the box's air, and the front wall over its fins."""

import numpy as np

from finwright.arrays import Array
from finwright.models.core.terms import State, Term
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.keys import AIR, HEATSINK
from finwright.models.enclosure.terms import shadow
from finwright.models.parts.clearance import Clearance
from finwright.models.parts.environment import Environment
from finwright.models.sinks.terms import SinkTerms
from finwright.physics.air import film
from finwright.physics.box import fitted

_HALF_FELT = 0.1
SURFACE = f"{HEATSINK}_surface"


class SinkInside:
    """Its convection is that of a sink between a floor and a lid, with fitted factors
    for the circulation in the box.

    Its radiation is part of the box's, in `Inside`.
    """

    def __init__(self, box: Box, environment: Environment) -> None:
        assert box.sink
        self._gap, self._pressure = box.over_sink, environment.pressure
        c, size = fitted.CONSTANTS, np.sqrt(box.filling)
        felt = size / (size + _HALF_FELT)  # in a very large box, the sink is in open air
        level = c["sink.level"] if self._gap.face.facing else 1.0
        channels, outer = (
            1 + (level * c[f"sink.{part}"] - 1) * felt for part in ("channels", "outer")
        )
        self.sink = SinkTerms(
            box.sink,
            environment,
            base=HEATSINK,
            air=AIR,
            radiant=shadow("front"),
            prefix=f"{HEATSINK}_",
            clearance=Clearance(box.sink, {"back": np.zeros(1), "front": self._gap.distance}),
            stirring=(channels, outer),
        )

    def terms(self) -> list[Term]:
        across = Term(f"{HEATSINK}_gap", SURFACE, shadow("front"), "convection", self._across)
        return [*(term for term in self.sink.terms() if term.mode != "radiation"), across]

    def _across(self, state: State) -> Array:
        """Conduction from the warm air among the fins, which ends a little below the tips."""
        air = film(state[SURFACE], state[shadow("front")], self._pressure)
        depth = np.minimum(self.sink.sink.gap, self.sink.sink.size[2]) * self.sink.sink.hollow / 2
        area = fitted.CONSTANTS["across"] * self._gap.face.area
        return air.conductivity * area / (self._gap.distance + depth)
