"""Sources joined to the surface that they are mounted on."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.models.core.kind import Fields
from finwright.models.core.terms import Balance, Contacts, Network, Spread, State
from finwright.models.parts.environment import celsius
from finwright.models.parts.placement import place
from finwright.models.parts.sources import Source
from finwright.physics.conduction.series import Patch
from finwright.physics.conduction.spreading import Plate, spreading, spreading_field

Spreader = Callable[[State, Sequence[Patch], Sequence[Array], float], Spread]


@dataclass(frozen=True)
class Mount:
    """Sources on a surface whose mean temperature is `node`.

    Those in `patches` have a contact of their own; the heat of the others enters evenly.
    """

    node: str
    sources: Sequence[Source]
    patches: dict[str, Patch] = field(default_factory=dict)
    spread: Spreader | None = None

    @classmethod
    def on_plate(
        cls,
        node: str,
        sources: Sequence[Source],
        plate: Plate,
        cooling: Callable[[State], Array],
        volumetric: Array,
    ) -> "Mount":
        """`cooling` is the whole conductance from the plate to its surroundings [W/K]."""

        def spread(
            state: State, patches: Sequence[Patch], heats: Sequence[Array], rate: float
        ) -> Spread:
            resistances, peak = spreading(plate, cooling(state), patches, heats, rate * volumetric)
            return Spread(resistances, [np.zeros(1)] * len(patches), peak)

        return cls(node, sources, place(sources, plate.shape.length, plate.shape.width), spread)

    @property
    def contacts(self) -> list[str]:
        return [source.node("contact") for source in self.sources if source.name in self.patches]

    def under(self, source: Source) -> str:
        return source.node("contact") if source.name in self.patches else self.node

    def joined_to(self, network: Network) -> Network:
        """The network with these sources' junctions, cases and contacts in it."""
        terms = [term for source in self.sources for term in source.terms(self.under(source))]
        junctions = {source.node("junction"): source for source in self.sources}
        powers = {node: source.dissipation.power for node, source in junctions.items()}
        feedback = {n: grows for source in self.sources for n, grows in source.feedback.items()}
        contacts = [Contacts(self.node, self.contacts, self._spread)] if self.patches else []
        return replace(
            network,
            powers={**network.powers, **powers},
            package_terms=[*network.package_terms, *terms],
            contacts=[*network.contacts, *contacts],
            feedback={**network.feedback, **feedback},
            capacities={
                **network.capacities,
                **{n: c for s in self.sources for n, c in s.capacities.items()},
            },
            schedules={
                **network.schedules,
                **{
                    n: s.dissipation.schedule
                    for n, s in junctions.items()
                    if s.dissipation.schedule
                },
            },
            limits={
                **network.limits,
                **{
                    n: (s.section.path(), s.max_temperature)
                    for n, s in junctions.items()
                    if s.section.has("max_temperature")
                },
            },
        )

    def peak(self, balance: Balance) -> Array:
        """The temperature of the surface's hottest point [K]."""
        return balance.temperatures[self.node] + balance.peaks.get(self.node, 0.0)

    def most_spreading(self, balance: Balance) -> Array:
        """The largest rise of a contact above the surface's mean [K]."""
        at = balance.temperatures
        return reduce(np.maximum, [at[node] - at[self.node] for node in self.contacts], np.zeros(1))

    def fields(self, balance: Balance) -> Fields:
        fields: Fields = {}
        for source in self.sources:
            patch = self.patches.get(source.name)
            fields |= source.fields(balance, self.under(source), patch)
        return fields

    def as_data(self) -> "Mount":
        """Without its closure, so that a result that keeps it can be pickled."""
        return replace(self, spread=None)

    def heated(self, plate: Plate, cooling: Array, balance: Balance) -> "HeatedPlate":
        heats = [balance.heat[node] for node in self.contacts]
        mean = balance.temperatures[self.node]
        return HeatedPlate(plate, cooling, list(self.patches.values()), heats, mean)

    def _spread(self, state: State, heats: Sequence[Array], rate: float) -> Spread:
        assert self.spread
        return self.spread(state, list(self.patches.values()), heats, rate)


@dataclass(frozen=True)
class HeatedPlate:
    """One solved plate with its contacts, from which a map of its temperature can be drawn."""

    plate: Plate
    cooling: Array
    patches: Sequence[Patch]
    heats: Sequence[Array]
    mean: Array

    def temperatures(self, along_mm: Array, across_mm: Array) -> Array:
        """In °C, on the grid along × across from the centre."""
        grid = along_mm * 1e-3, across_mm * 1e-3
        rises = spreading_field(self.plate, self.cooling, self.patches, self.heats, *grid)
        return celsius(self.mean + rises)


def with_mounts(network: Network, mounts: Iterable[Mount]) -> Network:
    return reduce(lambda joined, mount: mount.joined_to(joined), mounts, network)
