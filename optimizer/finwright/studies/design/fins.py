"""What `design` must know of each shape of fin: how it can be made, and the keys that describe it.

All sizes are in mm.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from finwright.arrays import Array
from finwright.models.sinks.pin import MOST_PINS
from finwright.models.sinks.processes import Process
from finwright.studies.design.steps import STEPS, Sinks, round_down, round_up


@dataclass(frozen=True)
class Fins(ABC):
    """The fins of one shape, as one process makes them."""

    process: Process
    usual_process: ClassVar[str]

    @property
    @abstractmethod
    def least_thickness(self) -> float: ...

    @property
    @abstractmethod
    def names(self) -> dict[str, str]:
        """The keys of `[heatsink]` that choose this shape, with their values."""

    @abstractmethod
    def root_thickness(self, tip_thickness: Array, height: Array) -> Array: ...

    @abstractmethod
    def section_area(self, sinks: Sinks) -> Array:
        """Return the volume of the fins for each mm of the sink's length [mm²]."""

    @abstractmethod
    def columns(self, sinks: Sinks) -> dict[str, Array]:
        """Return the sinks' dimensions under the names of their keys in `[heatsink]`."""


class PlateFins(Fins):
    usual_process = "extrusion"

    @property
    def least_thickness(self) -> float:
        return self.process.least_fin

    @property
    def names(self) -> dict[str, str]:
        return {}  # it is the default shape

    def root_thickness(self, tip_thickness: Array, height: Array) -> Array:
        return round_up(self.process.least_root(tip_thickness, height), STEPS["tip_thickness"])

    def section_area(self, sinks: Sinks) -> Array:
        mean_thickness = (sinks["root_thickness"] + sinks["tip_thickness"]) / 2
        return sinks["fin_count"] * mean_thickness * sinks["fin_height"]

    def columns(self, sinks: Sinks) -> dict[str, Array]:
        columns = {
            "length": sinks["length"],
            "width": sinks["width"],
            "fin_count": sinks["fin_count"],
            "fin_height": sinks["fin_height"],
            "fin_thickness": sinks["root_thickness"],
            "base_thickness": sinks["base_thickness"],
        }
        if self.process.draft:
            columns["fin_tip_thickness"] = sinks["tip_thickness"]
        return columns


class PinFins(Fins):
    """Pins without a taper, at about the same pitch along the length as across the width."""

    usual_process = "forged"

    @property
    def least_thickness(self) -> float:
        return self.process.least_pin

    @property
    def names(self) -> dict[str, str]:
        return {"shape": "pin", "pin_section": self.process.pin_section}

    def root_thickness(self, tip_thickness: Array, height: Array) -> Array:
        return tip_thickness

    def section_area(self, sinks: Sinks) -> Array:
        pin_area = sinks["root_thickness"] ** 2
        if self.process.pin_section == "round":
            pin_area *= np.pi / 4
        pin_count = sinks["fin_count"] * self._count_along_length(sinks)
        return pin_count * pin_area * sinks["fin_height"] / sinks["length"]

    def columns(self, sinks: Sinks) -> dict[str, Array]:
        return {
            "length": sinks["length"],
            "width": sinks["width"],
            "fin_height": sinks["fin_height"],
            "base_thickness": sinks["base_thickness"],
            "pin_size": sinks["root_thickness"],
            "pin_count.width": sinks["fin_count"],
            "pin_count.length": self._count_along_length(sinks),
        }

    def _count_along_length(self, sinks: Sinks) -> Array:
        size = sinks["root_thickness"]
        span = sinks["length"] - size  # from the first pin's centre to the last one's
        pitch = np.maximum((sinks["width"] - size) / (sinks["fin_count"] - 1), size)
        most_gaps = round_down(span / (size + self.process.least_gap), 1)
        gaps = np.minimum(np.rint(span / pitch), most_gaps)
        return np.clip(gaps + 1, 2, MOST_PINS)


FINS: dict[str, type[Fins]] = {"plate": PlateFins, "pin": PinFins}


def usual_shape(process: str | None) -> str:
    """Name the shape that is usually made by this process, or else the default shape."""
    for name, fins in FINS.items():
        if fins.usual_process == process:
            return name
    return "plate"
