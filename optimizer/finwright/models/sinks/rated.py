"""A bought sink, known only by its catalogue rating."""

import numpy as np

from finwright.arrays import Array
from finwright.correlations import Range
from finwright.inputs import units
from finwright.inputs.keys import Key
from finwright.models.core.section import Section
from finwright.models.core.terms import Balance, State, Term
from finwright.models.parts.air_layer import Layer, warn_out_of_range
from finwright.models.parts.environment import Environment
from finwright.physics.constants import SEA_LEVEL_PRESSURE

USUAL_RISE = 75.0
RATED_RISE = Key(
    "rated_rise", "the rise that the rating is stated at", units.RISE, (1, 300), USUAL_RISE
)
# Of the rise. Catalogues of sinks with wide gaps differ from finwright by about this much.
RATING_ERROR = 0.15


class RatedSink:
    """Its K/W is rescaled as laminar convection is: by rise^(1/4) and by pressure^(1/2).

    The range, a tenth to twice the rated rise, is our judgement. `key` holds the rating.
    """

    def __init__(
        self, section: Section, key: str, environment: Environment, base: str, air: str
    ) -> None:
        rating, self._rated_rise = section.number(key), section.number("rated_rise")
        section.refuse(rating == 0, lambda _: f"{section.path(key)} = 0: give the sink's rating.")
        self._at_rating = np.sqrt(environment.pressure / SEA_LEVEL_PRESSURE) / rating
        self._section, self._environment, self._base, self._air = section, environment, base, air

    def term(self, name: str) -> Term:
        return Term(name, self._base, self._air, "convection", self.conductance, self._details)

    def conductance(self, state: State) -> Array:
        return self._at_rating * (self._layer(state).difference / self._rated_rise) ** 0.25

    def warn_out_of_range(self, balance: Balance) -> None:
        air = self._layer(balance.state)
        limits = Range("the rise over the rated one", air.difference / self._rated_rise, 0.1, 2)
        warn_out_of_range(self._section, [limits], "rated-sink", air.active)

    def _layer(self, state: State) -> Layer:
        return Layer.between(state[self._base], state[self._air], self._environment)

    def _details(self, state: State) -> dict[str, Array]:
        active = self._layer(state).active
        return {"resistance_K_W": np.where(active, 1 / self.conductance(state), np.nan)}
