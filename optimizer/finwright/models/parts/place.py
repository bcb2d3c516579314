"""A part on which others can be mounted, and the contacts through which their heat enters it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.models.core.part import Part, Product
from finwright.models.core.solids import Seat
from finwright.models.core.terms import Balance, Contacts, Spread, State
from finwright.models.parts.body import BOLTED, Seating
from finwright.models.parts.sources import Source
from finwright.models.parts.surroundings import Surroundings
from finwright.physics.conduction.series import Patch

SPREADING_ERROR = 0.06  # of the spreading rise; covers nine in ten of the 3-D conduction cases


@dataclass(frozen=True)
class Contact:
    """Where a source's heat enters a place. Without a `size` it enters evenly.

    `centre` is set where another surface has fixed it. The place is nowhere hotter than the node
    `bound`, if there is one. `covers` is the size of a block that takes more room than the contact.
    """

    source: Source
    node: str
    size: tuple[Array, Array] | None
    centre: tuple[Array, Array] | None = None
    bound: str | None = None
    covers: tuple[Array, Array] | None = None


class Cover(NamedTuple):
    """The node from which a place loses its heat, and its conductance to the outside [W/K]."""

    node: str
    cooling: Callable[[State], Array]


class Place(Part):
    """A surface or a body whose mean temperature is `node`. A user calls it by `name`.

    A part on it faces `around`, or has no air of its own if that is None. A place in which heat
    spreads overrides `lay_out` and `spread`; in any other, all contacts are at the mean.
    """

    seating: Seating = BOLTED

    def __init__(self, name: str, node: str, around: Surroundings | None) -> None:
        self.name, self.node, self.around = name, node, around
        self.title = name  # what an answer calls it
        self.contacts: list[Contact] = []

    def lay_out(self) -> dict[str, Patch]:
        """Give the patch of each contact that has one, by the contact's node."""
        return {}

    def spread(self, state: State, heats: Sequence[Array], rate: float) -> Spread:
        """Give the rises of the patches above the mean, as `Contacts` describes."""
        raise NotImplementedError

    def cover(self) -> Cover | None:
        """Describe how it cools the packages on it, if it keeps the air from them."""
        return None

    def seat(self) -> Seat | None:
        """Give the plate on which parts stand, if the place has a shape."""
        return None

    @cached_property
    def patches(self) -> dict[str, Patch]:
        """The result of `lay_out`. No contact may be added once it has been asked for."""
        return self.lay_out()

    def under(self, contact: Contact) -> str:
        """Give the node of the surface under a contact."""
        return contact.node if contact.node in self.patches else self.node

    def spreading(self, error: Array | float = SPREADING_ERROR) -> list[Contacts]:
        """Give its contacts as the solver takes them."""
        if not self.patches:
            return []
        return [Contacts(self.node, list(self.patches), self.spread, error)]

    def hottest(self, balance: Balance) -> Array:
        """Give the temperature of its hottest point [K]."""
        at = balance.temperatures
        if not self.patches:
            return at[self.node]
        peak = at[self.node] + balance.peaks[self.node]
        # That is the peak under an even heat flux, which a contact with a bound does not have.
        bounds = [at[contact.bound] for contact in self.contacts if contact.bound]
        if len(bounds) < len(self.contacts):
            return peak
        return np.minimum(peak, reduce(np.maximum, bounds, at[self.node]))

    def contact_heats(self, balance: Balance) -> list[Array]:
        return [balance.heat[node] for node in self.patches]


def places_of(product: Product) -> dict[str, Place]:
    return {place.name: place for place in product.every(Place)}
