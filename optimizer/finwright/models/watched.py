"""The temperatures of a result that matter: junctions, and whatever has a limit."""

import math
from typing import NamedTuple

from finwright.models.result import Result


class Watched(NamedTuple):
    """A temperature with its result field. Without a limit, its margin is infinite."""

    name: str
    field: str
    temperature: float
    margin: float = math.inf

    @property
    def margin_field(self) -> str:
        entry, dot, _ = self.field.rpartition(".")
        return f"{entry}{dot}margin_K"


def watched(result: Result) -> list[Watched]:
    """Every junction, and every node that has a limit: the least margin first, then the hottest."""
    found = [
        Watched(
            name,
            f"{group}.{name}.{field}",
            entry[field],
            math.inf if entry.margin_K is None else entry.margin_K,
        )
        for group, field in (("sources", "junction_temperature_C"), ("nodes", "temperature_C"))
        for name, entry in getattr(result, group, {}).items()
        if group == "sources" or entry.margin_K is not None
    ]
    found += [
        Watched(
            f"the {name} wall",
            f"walls.{name}.hottest_temperature_C",
            wall.hottest_temperature_C,
            wall.margin_K,
        )
        for name, wall in getattr(result, "walls", {}).items()
        if wall.get("margin_K") is not None
    ]
    if (margin := getattr(result, "margin_K", None)) is not None:
        top = result.top_air_temperature_C
        found.append(Watched("the air inside", "top_air_temperature_C", top, margin))
    return sorted(found, key=lambda each: (each.margin, -each.temperature))


def watched_or_peak(result: Result) -> list[Watched]:
    return watched(result) or [
        Watched("hottest surface", "peak_temperature_C", result.peak_temperature_C)
    ]
