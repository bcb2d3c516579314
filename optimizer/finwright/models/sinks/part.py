"""A sink as a part, with sources on its base. It is the same alone, in a box and in a network."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from finwright.arrays import Array
from finwright.models.core.section import Section
from finwright.models.core.solids import Block, Matter, Seat, about, first
from finwright.models.core.terms import Balance, Contacts, Network, Spread, State, total
from finwright.models.parts.body import FREE
from finwright.models.parts.environment import celsius
from finwright.models.parts.place import SPREADING_ERROR, Contact, Cover, Place
from finwright.models.parts.placement import lay_out
from finwright.models.parts.surroundings import Surroundings
from finwright.models.sinks.hot_end import HotEnd
from finwright.models.sinks.sink import Sink
from finwright.models.sinks.terms import SinkTerms
from finwright.physics.conduction.series import Patch
from finwright.physics.conduction.spreading import Plate, spreading, spreading_field

_AMPLE_COOLING = np.array([1e3])  # W/K; beside it, a package's own loss counts for nothing


class SinkPart(Place):
    """`node` is the mean of the back of its base, which lies at the depth `floor`.

    In a duct the base has a hot end. A source with no size is then taken to be as hot as that end.
    """

    around: Surroundings
    seating = FREE
    floor: Array = np.zeros(1)
    stirring: tuple[Array, Array] | None = None

    def __init__(
        self, name: str, node: str, section: Section, sink: Sink, around: Surroundings, prefix: str
    ) -> None:
        super().__init__(name, node, around)
        self.section, self.sink, self._prefix = section, sink, prefix
        self.title = "sink"

    @cached_property
    def terms(self) -> SinkTerms:
        bodies = [contact.source.body for contact in self.contacts]
        return SinkTerms(
            self.sink,
            self.around,
            base=self.node,
            prefix=self._prefix,
            stirring=self.stirring,
            # A package keeps all of its own loss, so the sink gives up the two faces that touch.
            covered=total([2 * body.footprint for body in bodies if body and self._is_back_open]),
        )

    @property
    def _is_back_open(self) -> bool:
        return self.sink.exposed_back and "back" not in self.around.gaps

    def cover(self) -> Cover | None:
        """An insulated back, or a wall behind it, covers the packages too.

        In a duct they then have no air of their own, however poorly the sink cools them.
        """
        if self._is_back_open:
            return None
        if self.around.fan:
            return Cover(self.terms.surface, lambda _: _AMPLE_COOLING)
        return Cover(self.terms.surface, self.terms.surface_cooling)

    def network(self) -> Network:
        return Network(self.terms.terms(), contacts=self.spreading())

    def lay_out(self) -> dict[str, Patch]:
        length, width, _ = self.sink.size
        return lay_out(self.contacts, length, width)

    def under(self, contact: Contact) -> str:
        return contact.node if self._has_hot_end else super().under(contact)

    def spreading(self, error: Array | float = SPREADING_ERROR) -> list[Contacts]:
        nodes = [*self.patches, *self._even_nodes]
        return [Contacts(self.node, nodes, self.spread, error)] if nodes else []

    def spread(self, state: State, heats: Sequence[Array], rate: float) -> Spread:
        patches, storing = list(self.patches.values()), rate * self.sink.solid.volumetric
        resistances, peak = np.zeros((1, 0, 0)), np.zeros(1)
        if patches:
            cooling, of_patches = self.terms.cooling(state), heats[: len(patches)]
            resistances, peak = spreading(self.sink.plate, cooling, patches, of_patches, storing)
        spread = Spread(resistances, [np.zeros(1)] * len(patches), peak)
        return self._with_hot_end(spread, state, heats) if self._has_hot_end else spread

    def hottest(self, balance: Balance) -> Array:
        at = balance.temperatures
        others = [at[node] for node in (self.terms.surface, *self._even_nodes)]
        return reduce(np.maximum, others, super().hottest(balance))

    def warn(self, balance: Balance, whose: str) -> None:
        """Warn of what is outside the validated range, in sentences that start with `whose`."""
        self.terms.warn_unvalidated(self.section, balance.state, whose)
        self.around.environment.warn_if_hot(balance.temperatures[self.node])
        self.sink.solid.warn_if_soft(self.section, self.hottest(balance))
        self.sink.solid.warn_if_laminate(self.section, bool(self.patches))

    def mass(self) -> Array:
        return self.sink.mass

    def seat(self) -> Seat | None:
        length, width, _ = self.sink.size
        return Seat((about(length), about(width), (self.floor, self.floor)))

    def solids(self) -> list[Block]:
        """Give the base and then the fins, of the first design."""
        outline, solid, floor = self.sink.outline(), self.sink.solid, first(self.floor)
        metal = Matter(solid.conductivity, solid.emissivity, solid.density)
        length, width = outline.length * 1e-3, outline.width * 1e-3
        roots, tips = floor + outline.base * 1e-3, floor + outline.height * 1e-3
        base = about(length), about(width), (floor, roots)
        blocks = [Block("heat sink", "sink", base, metal, self.node)]
        for (start, end), (left, right) in outline.blocks():
            along = start * 1e-3 - length / 2, end * 1e-3 - length / 2
            across = left * 1e-3 - width / 2, right * 1e-3 - width / 2
            region = along, across, (roots, tips)
            blocks.append(Block("heat sink", "sink", region, metal, self.node))
        return blocks

    def heated_base(self, balance: Balance) -> "HeatedPlate":
        return HeatedPlate(
            self.sink.plate,
            self.terms.cooling(balance.state),
            list(self.patches.values()),
            self.contact_heats(balance),
            balance.temperatures[self.node],
            balance.state.once(self._hot_end) if self._has_hot_end else None,
        )

    @property
    def _has_hot_end(self) -> bool:
        """A fan on top brings fresh air to the whole length."""
        blown = self.terms.blown if self.around.fan else None
        return bool(self.contacts and blown and not blown.is_from_above)

    @property
    def _even_nodes(self) -> list[str]:
        """The contacts that heat the whole base, and are at the temperature of its hot end."""
        if not self._has_hot_end:
            return []
        return [contact.node for contact in self.contacts if contact.node not in self.patches]

    def _hot_end(self, state: State) -> HotEnd:
        """The sources share the air's heat as they share the power."""
        stream, heat, driven = self.terms.warming_stream(state)
        powers = [abs(contact.source.dissipation.power) + 1e-12 for contact in self.contacts]
        per_power = heat / total(powers)
        patches = [self.patches.get(contact.node) for contact in self.contacts]
        heats = [power * per_power for power in powers]
        return HotEnd(stream, self.sink.size[0], patches, heats, driven)

    def _hot_end_rises(self, state: State) -> list[tuple[Array, Array]]:
        """Give what the hot end adds to each contact's mean, and to its hottest point."""
        hot_end = state.once(self._hot_end)
        rises = [hot_end.under(patch) for patch in self.patches.values()]
        if self._even_nodes:
            outlet = hot_end.at_outlet()
            rises += [(outlet, outlet) for _ in self._even_nodes]
        return rises

    def _with_hot_end(self, spread: Spread, state: State, heats: Sequence[Array]) -> Spread:
        """Add the hot end to the spreading under the patches, and add the even contacts."""
        means, tops = zip(*state.once(self._hot_end_rises), strict=True)
        even = len(self._even_nodes)
        resistances = np.pad(spread.resistances, ((0, 0), (0, even), (0, even)))
        if not self.patches:
            return Spread(resistances, means, tops[0])
        without = Spread(resistances, [np.zeros(1)] * len(means), spread.peak).rises(heats)
        hottest = reduce(np.maximum, map(np.add, without, tops))
        # The hottest point stays as far above the hottest contact as it is without a hot end.
        return Spread(resistances, means, spread.peak + hottest - reduce(np.maximum, without))


@dataclass(frozen=True)
class HeatedPlate:
    """One solved plate with its contacts, from which a map of its temperature can be drawn."""

    plate: Plate
    cooling: Array
    patches: Sequence[Patch]
    heats: Sequence[Array]
    mean: Array
    hot_end: HotEnd | None = None

    def temperatures(self, along_mm: Array, across_mm: Array) -> Array:
        """Give °C on the grid along × across, which is measured from the centre."""
        grid = along_mm * 1e-3, across_mm * 1e-3
        rises = np.zeros((len(along_mm), len(across_mm)))
        if self.patches:
            rises = spreading_field(self.plate, self.cooling, self.patches, self.heats, *grid)
        if self.hot_end:
            rises = rises + self.hot_end.at(grid[0])[:, None]
        return celsius(self.mean + rises)
