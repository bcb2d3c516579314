"""A bought sink, known only by its catalogue rating."""

import numpy as np

from finwright.arrays import Array
from finwright.correlations import Range
from finwright.inputs import units
from finwright.inputs.keys import Key
from finwright.models.core.change import Change, Situation
from finwright.models.core.part import Fields
from finwright.models.core.section import Section
from finwright.models.core.terms import Balance, Network, State, Term
from finwright.models.parts.air_layer import Layer, warn_out_of_range
from finwright.models.parts.place import Cover, Place
from finwright.models.parts.surroundings import Surroundings
from finwright.models.sinks.changes import better_rating
from finwright.physics.constants import SEA_LEVEL_PRESSURE

USUAL_RISE = 75.0
RATED_RISE = Key(
    "rated_rise", "the rise that the rating is stated at", units.RISE, (1, 300), USUAL_RISE
)
# Of the rise. Catalogues of sinks with wide gaps differ from finwright by about this much.
RATING_ERROR = 0.15


class RatedSink(Place):
    """Its K/W is rescaled as laminar convection is: by rise^(1/4) and by pressure^(1/2).

    The range, a tenth to twice the rated rise, is our judgement. `key` holds the rating, and its
    term is called `name`.
    """

    around: Surroundings

    def __init__(
        self, name: str, node: str, section: Section, key: str, around: Surroundings
    ) -> None:
        super().__init__(section.path(), node, around)
        rating, self._rated_rise = section.number(key), section.number("rated_rise")
        section.refuse(
            rating == 0, lambda _: f"{section.path(key)} = 0: give the sink's rating.", key
        )
        self._at_rating = np.sqrt(around.pressure / SEA_LEVEL_PRESSURE) / rating
        self.section, self._term_name, self._key = section, name, key
        self.title = "sink"

    def cover(self) -> Cover:
        """A catalogue tests a sink with its part mounted, so the rating has that part's loss."""
        return Cover(self.node, self.conductance)

    def network(self) -> Network:
        name, ends = self._term_name, (self.node, self.around.air)
        term = Term(name, *ends, "convection", self.conductance, self._details, error=RATING_ERROR)
        return Network([term])

    def conductance(self, state: State) -> Array:
        return self._at_rating * (state.once(self._layer).difference / self._rated_rise) ** 0.25

    def fields(self, balance: Balance) -> Fields:
        air = balance.state.once(self._layer)
        limits = Range("the rise over the rated one", air.difference / self._rated_rise, 0.1, 2)
        warn_out_of_range(self.section, [limits], "rated-sink", air.active)
        return {}

    def changes(self, situation: Situation) -> list[Change]:
        return [better_rating(self.section, self._key)]

    def _layer(self, state: State) -> Layer:
        return Layer(
            state.once(self.around.film, self.node), state[self.node] - state[self.around.air]
        )

    def _details(self, state: State) -> dict[str, Array]:
        active = state.once(self._layer).active
        return {"resistance_K_W": np.where(active, 1 / self.conductance(state), np.nan)}
