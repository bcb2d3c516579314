"""A change that could cool a product, as a part offers it. Sizes are in the units of a file."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from finwright.inputs.units import Quantity

Values = dict[str, Any]  # by dotted path, as `--set` takes them
Spell = Callable[[float, Quantity], str]  # writes a number in the reader's units

# From the simplest. A plan is simpler if its last change in this order comes earlier.
SIMPLEST_FIRST = (
    "orientation", "feet", "clearance", "spacing", "interface", "copper", "finish", "shade",
    "vents", "paths", "heatsink", "material", "bridge", "fins", "size", "base", "fan",
)  # fmt: skip
POWER = "power"  # less power is always listed, and is never part of a plan
# Other changes name walls by where they stand, so they are offered anew after these.
POSTURE = ("orientation", "feet")


@dataclass(frozen=True)
class Change:
    """`steps` run from the least to the most. If it is not `is_sized`, they are equal choices.

    `describe` gives a step as a sentence. `if_useless` says why it may gain little.
    """

    name: str
    steps: Sequence[Values]
    describe: Callable[[Values, Spell], str]
    cost: str = ""
    if_useless: str = ""
    is_sized: bool = True


class Situation(NamedTuple):
    """What a part may know of the solved product, and of the user's wishes.

    `at_risk` names the sources to cool. `keep` names the changes that the user rules out.
    `temperatures` are by node [°C], and `heats` by term [W].
    """

    parts: Sequence[object]
    at_risk: Sequence[str]
    keep: Sequence[str]
    temperatures: Mapping[str, float]
    heats: Mapping[str, float]


class Doubt(NamedTuple):
    """The usual range of an assumed value, and the number that gives the present result, if any."""

    low: float
    high: float
    now: float | None = None


def joined(changes: Iterable[Change]) -> dict[str, Change]:
    """Give the changes by name. Those of one name, as for several sources, are made together."""
    by_name: dict[str, list[Change]] = {}
    for change in changes:
        if change.steps:
            by_name.setdefault(change.name, []).append(change)
    return {name: _together(same) for name, same in by_name.items()}


def _together(same: list[Change]) -> Change:
    if len(same) == 1:
        return same[0]
    steps = []
    for place in range(max(len(change.steps) for change in same)):
        own = [change.steps[min(place, len(change.steps) - 1)] for change in same]
        steps.append({path: value for step in own for path, value in step.items()})

    def describe(step: Values, spell: Spell) -> str:
        return " ".join(dict.fromkeys(change.describe(step, spell) for change in same))

    return replace(same[0], steps=steps, describe=describe)


def rounded_up(value: float, figures: int = 2) -> float:
    """Round up to significant figures, as a size to make."""
    return -rounded_down(-value, figures)


def rounded_down(value: float, figures: int = 2) -> float:
    """Round down to significant figures, so that the number shown still meets a limit."""
    if value == 0:
        return 0.0
    places = figures - 1 - math.floor(math.log10(abs(value)))
    return round(math.floor(value * 10**places + 1e-9) / 10**places, places)
