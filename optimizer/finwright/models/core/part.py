"""What a part supplies, and a product as a list of parts."""

from collections.abc import Sequence
from typing import TypeVar

from finwright.arrays import Array
from finwright.models.core.change import Change, Doubt, Situation
from finwright.models.core.section import Message
from finwright.models.core.solids import Block
from finwright.models.core.terms import Balance, Network, total

# By result name, in the unit that ends the name. Nested ones are `group.NAME.field`. NaN is null.
Fields = dict[str, Array]
Sort = TypeVar("Sort")


class Part:
    """One piece of a product, for a batch of designs. It overrides the methods that apply to it.

    No method is called until every part of the product has been read.
    """

    def network(self) -> Network:
        """Give its terms, its heat, its heat capacities and its limits."""
        return Network()

    def joined_to(self, whole: Network) -> None:
        """Look at the network of all the parts, to refuse it, to warn, or to keep some terms."""

    def fields(self, balance: Balance) -> Fields:
        """Give its result fields, and warn of what it finds.

        The product's `peak_temperature_C` is the highest that any part gives.
        """
        return {}

    def missing_rise(self, balance: Balance) -> Array | None:
        """Give the rise that a usual value would add, where a figure was not given [K]."""
        return None

    def solids(self) -> list[Block]:
        return []

    def mass(self) -> Array | None:
        """Give its mass [kg], or None if that is not counted."""
        masses = [block.mass for block in self.solids() if block.matter]
        return total(masses) if masses else None

    def changes(self, situation: Situation) -> list[Change]:
        """Give the changes that an engineer would consider for it, in a single design."""
        return []

    def doubts(self) -> dict[str, Doubt]:
        """Give the usual range of each assumed value whose key cannot declare one, by path."""
        return {}

    def labels(self) -> dict[str, str]:
        """Give a name in words for each of its nodes that a drawing should show."""
        return {}

    def views(self, balance: Balance) -> Sequence[object]:
        """Give the data that its pictures need. A result keeps them, so they can be pickled."""
        return ()

    def explain_imbalance(self, balance: Balance) -> Message | None:
        """Say why designs have no steady state, if this part can tell."""
        return None


class Product(list[Part]):
    """The parts of a batch of designs, in the order in which they were read."""

    def every(self, sort: type[Sort]) -> list[Sort]:
        return [part for part in self if isinstance(part, sort)]

    def the(self, sort: type[Sort]) -> Sort:
        """Give the one part of this class."""
        [part] = self.every(sort)
        return part

    def network(self) -> Network:
        return Network.joined([part.network() for part in self])

    def solids(self) -> list[Block]:
        return [block for part in self for block in part.solids()]

    def labels(self) -> dict[str, str]:
        return {node: label for part in self for node, label in part.labels().items()}
