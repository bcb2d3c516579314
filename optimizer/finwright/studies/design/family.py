"""The sinks that `design` may choose from. They fit the envelope, and the process can make them.

All sizes are in mm, on the steps of a drawing.
"""

from abc import ABC, abstractmethod
from copy import copy
from typing import Any, ClassVar, Self

import numpy as np

from finwright.arrays import Array
from finwright.models.core.part import Fields
from finwright.models.evaluation import evaluate_columns
from finwright.models.parts.orientation import side_of
from finwright.physics.box.geometry import WALLS, opposite
from finwright.studies.design.fins import FINS
from finwright.studies.design.request import JUNCTION, MARGIN, Request
from finwright.studies.design.steps import STEPS, Limits, Sinks, round_down, round_up

# Beyond these, metal only adds mass.
_THICKEST_PLATE = 10.0
_THICKEST_BASE = 100.0
_THICKEST_FIN = 20.0


class Family(ABC):
    """The sinks of one sort in one orientation. `limits` has the range of each free dimension."""

    finned: ClassVar[bool]
    _estimate_factor: float | None = None  # on the junction's estimated rise

    def __init__(self, request: Request, orientation: str) -> None:
        self.request = request
        self.orientation = orientation
        self.fins = FINS[request.shape](request.process)
        walls = () if request.has_fan else request.walls  # a duct keeps them from the sink
        self._walls = list(dict.fromkeys(side_of(wall, orientation) for wall in walls))

        process = request.process
        length, width, _ = request.envelope
        contact_length, contact_width = request.contact or (0.0, 0.0)
        two_fins = 2 * self.fins.least_thickness + process.least_gap
        limits = {
            "length": (max(process.least_length, contact_length), length),
            "width": (max(two_fins, contact_width), width),
            **self._profile_limits(),
        }
        self.limits: Limits = {}
        for name, (low, high) in limits.items():
            step = STEPS[name]
            self.limits[name] = (float(round_up(low, step)), float(round_down(high, step)))

    @property
    def empty(self) -> bool:
        return any(low > high for low, high in self.limits.values())

    @abstractmethod
    def drawn(self, sizes: Sinks) -> Sinks:
        """Return the sinks of the family that are nearest to these sizes."""

    @abstractmethod
    def metal_area(self, sinks: Sinks) -> Array:
        """Return the volume of metal for each mm of a sink's length [mm²]."""

    def outline_area(self, sinks: Sinks) -> Array:
        """Return the space that each mm of a sink's length takes [mm²]."""
        return sinks["width"] * (sinks["base_thickness"] + sinks["fin_height"])

    def solve(self, sinks: Sinks) -> Fields:
        model, factor = self.request.model.with_values(self._names()), self._estimate_factor
        count, is_estimated = len(sinks["length"]), factor is not None
        fields = evaluate_columns(model, self._sizes(sinks), count, estimate=is_estimated).fields
        if factor is None or not fields:
            return fields
        added = (factor - 1) * (fields[JUNCTION] - self.request.ambient)
        return fields | {JUNCTION: fields[JUNCTION] + added, MARGIN: fields[MARGIN] - added}

    def estimated(self, like: Sinks | None = None) -> Self:
        """Return the family with estimated warm-ups, which are exact for the sink `like`."""
        family = copy(self)
        family._estimate_factor = 1.0
        if like is not None:
            exact, rough = (each.solve(like)[JUNCTION][0] for each in (self, family))
            family._estimate_factor = (exact - self.request.ambient) / (
                rough - self.request.ambient
            )
        return family

    def variables(self, sink: Sinks) -> dict[str, Any]:
        """Return the keys that describe the first of these sinks, by dotted path."""
        sizes = {path: float(column[0]) for path, column in self._sizes(sink).items()}
        return self._names() | sizes

    @abstractmethod
    def _profile_limits(self) -> Limits:
        """Return the limits of the dimensions other than the length and the width."""

    @abstractmethod
    def _columns(self, sinks: Sinks) -> dict[str, Array]:
        """Return the sinks' dimensions under the names of their keys in `[heatsink]`."""

    def _names(self) -> dict[str, str]:
        return {"heatsink.orientation": self.orientation}

    def _sizes(self, sinks: Sinks) -> dict[str, Array]:
        sizes = {f"heatsink.{key}": column for key, column in self._columns(sinks).items()}
        for side in self._walls:
            sizes[f"heatsink.clearance.{side}"] = np.round(self._clearance(sinks, side), 6)
        return sizes

    def _clearance(self, sinks: Sinks, side: str) -> Array:
        """Return the gap to a wall of the envelope.

        A sink's back lies on that of the envelope. Along its length and its width, the sink is
        midway between two walls, or as far as it can be from a single one.
        """
        axis = WALLS[side][0]
        extents = sinks["length"], sinks["width"], sinks["base_thickness"] + sinks["fin_height"]
        spare = np.maximum(self.request.envelope[axis] - extents[axis], 0)
        if side == "back":
            return np.zeros_like(spare)
        if side != "front" and opposite(side) in self._walls:
            return spare / 2
        return spare

    def _on_steps(self, sizes: Sinks, name: str) -> Array:
        step = STEPS[name]
        return np.clip(round_down(sizes[name] + step / 2, step), *self.limits[name])


class BarePlates(Family):
    finned = False

    def drawn(self, sizes: Sinks) -> Sinks:
        sinks = {name: self._on_steps(sizes, name) for name in self.limits}
        zeros = np.zeros_like(sinks["length"])
        return sinks | {"fin_count": zeros, "fin_height": zeros}

    def metal_area(self, sinks: Sinks) -> Array:
        return self.outline_area(sinks)

    def _profile_limits(self) -> Limits:
        _, _, height = self.request.envelope
        return {"base_thickness": (self.request.process.least_base, min(height, _THICKEST_PLATE))}

    def _columns(self, sinks: Sinks) -> dict[str, Array]:
        return {
            "length": sinks["length"],
            "width": sinks["width"],
            "fin_count": sinks["fin_count"],
            "fin_height": sinks["fin_height"],
            "fin_thickness": np.full_like(sinks["length"], self.request.process.least_fin),
            "base_thickness": sinks["base_thickness"],
        }


class FinnedSinks(Family):
    finned = True

    def drawn(self, sizes: Sinks) -> Sinks:
        """Return the nearest sinks of the family. Fins that would stand too close are left out."""
        process = self.request.process
        _, _, envelope_height = self.request.envelope
        width = self._on_steps(sizes, "width")
        tip = self._on_steps(sizes, "tip_thickness")

        least_base = round_up(process.least_base_to_fin * tip, STEPS["base_thickness"])
        _, thickest_base = self.limits["base_thickness"]
        base = np.clip(self._on_steps(sizes, "base_thickness"), least_base, thickest_base)
        headroom = round_down(envelope_height - base, STEPS["fin_height"])
        height = np.minimum(self._on_steps(sizes, "fin_height"), headroom)

        root = self.fins.root_thickness(tip, height)
        most_fins = 1 + round_down((width - root) / (root + process.least_gap), 1)
        count = np.maximum(np.minimum(np.rint(sizes["fin_count"]), most_fins), 2)
        return {
            "length": self._on_steps(sizes, "length"),
            "width": width,
            "base_thickness": base,
            "fin_height": height,
            "tip_thickness": tip,
            "root_thickness": root,
            "fin_count": count,
        }

    def metal_area(self, sinks: Sinks) -> Array:
        return sinks["width"] * sinks["base_thickness"] + self.fins.section_area(sinks)

    def _profile_limits(self) -> Limits:
        process = self.request.process
        _, width, height = self.request.envelope
        lowest_fin = STEPS["fin_height"]
        least_pitch = self.fins.least_thickness + process.least_gap
        return {
            "base_thickness": (process.least_base, min(height - lowest_fin, _THICKEST_BASE)),
            "fin_height": (lowest_fin, height - process.least_base),
            "tip_thickness": (self.fins.least_thickness, min(process.most_fin, _THICKEST_FIN)),
            "fin_count": (2, 1 + width / least_pitch),
        }

    def _names(self) -> dict[str, str]:
        of_shape = {f"heatsink.{key}": name for key, name in self.fins.names.items()}
        return super()._names() | of_shape

    def _columns(self, sinks: Sinks) -> dict[str, Array]:
        return self.fins.columns(sinks)


def family_of(request: Request, orientation: str, *, finned: bool) -> Family:
    return FinnedSinks(request, orientation) if finned else BarePlates(request, orientation)
