"""The keys that `fit` finds, and the numbers that stand for them in the search."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key
from finwright.inputs.units import NUMBER, TEMPERATURE, Quantity
from finwright.models.model import Model

MOST_UNKNOWNS = 12


@dataclass(frozen=True)
class Unknown:
    """A key to find. Its code is asinh(value / knee): a logarithm, but linear through zero."""

    path: str
    quantity: Quantity
    bounds: tuple[float, float]

    @property
    def _knee(self) -> float:
        """The value, in the key's own unit, below which the code is nearly linear."""
        if self.quantity is TEMPERATURE:
            return 50.0
        return min(self.bounds[1] / 10, 1.0 if self.quantity is NUMBER else 0.1)

    @property
    def span(self) -> Array:
        """The codes of the lowest and the highest allowed value."""
        return self.coded(np.array(self.bounds))

    def coded(self, values: Array) -> Array:
        return np.arcsinh(values / self._knee)

    def value(self, codes: Array) -> Array:
        return np.clip(self._knee * np.sinh(codes), *self.bounds)


def read_unknowns(model: Model, paths: Sequence[str]) -> list[Unknown]:
    unknowns: dict[str, Unknown] = {}
    for place in map(model.locate, paths):
        key = place.member
        if not isinstance(key, Key):
            side = key.members[0].name
            raise InputError(
                f"{place.path} has two values. Find one of them, as {place.path}.{side}.",
                path=place.parts,
            )
        if key.quantity is None or key.integer:
            what = "a whole number" if key.integer else "a name"
            raise InputError(
                f"{place.path} is {what}, which cannot be fitted. Compare its values in a sweep.",
                path=place.parts,
            )
        unknowns[place.path] = Unknown(place.path, key.quantity, key.bounds)
    if not unknowns:
        raise InputError("there is nothing to find. Name a key with --find, as sources.NAME.power.")
    if len(unknowns) > MOST_UNKNOWNS:
        raise InputError(f"{len(unknowns)} unknowns; the limit is {MOST_UNKNOWNS}. Find fewer.")
    return list(unknowns.values())
