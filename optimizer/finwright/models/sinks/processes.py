"""What each way of making a sink allows. Typical shop limits; a supplier's own may differ."""

import math
from dataclasses import dataclass

import numpy as np

from finwright.arrays import Array
from finwright.inputs.keys import Key
from finwright.models.core.kind import Fields

_ROUNDING = 1e-9  # a dimension that is on its limit keeps it


@dataclass(frozen=True)
class Process:
    """Limits in mm. The first of `materials` is the usual one; `draft` is in degrees a side."""

    materials: tuple[str, ...]
    least_fin: float
    least_gap: float
    least_base: float
    least_length: float
    most_fin: float = math.inf
    most_height_to_gap: float = math.inf
    least_base_to_fin: float = 0.0
    draft: float = 0.0

    def least_root(self, tip: Array, height: Array) -> Array:
        """How thick the draft makes a fin at the base."""
        return tip + 2 * math.tan(math.radians(self.draft)) * height

    def violations(self, fields: Fields) -> dict[str, Array]:
        """By limit, the share by which a sink's result fields break it; zero or less keeps it."""
        root, tip = fields["fin_thickness_mm"], fields["fin_tip_thickness_mm"]
        gap, height = fields["fin_spacing_mm"], fields["fin_height_mm"]
        base = fields["base_thickness_mm"]
        ratios = {
            f"fin at least {self.least_fin:g} mm": tip / self.least_fin,
            f"gap at least {self.least_gap:g} mm": gap / self.least_gap,
            f"base at least {self.least_base:g} mm": base / self.least_base,
        }
        if "length_mm" in fields:
            cut = fields["length_mm"] / self.least_length
            ratios[f"length at least {self.least_length:g} mm"] = cut
        if self.most_fin < math.inf:
            ratios[f"fin at most {self.most_fin:g} mm"] = self.most_fin / root
        if (most := self.most_height_to_gap) < math.inf:
            ratios[f"fin height at most {most:g} × gap"] = most * gap / height
        if least := self.least_base_to_fin:
            ratios[f"base at least {least:g} × fin"] = base / (least * root)
        if self.draft:
            ratios[f"draft at least {self.draft:g}° a side"] = root / self.least_root(tip, height)
        # A bare plate has no fins to break a limit.
        return {name: np.nan_to_num(1 - r - _ROUNDING, nan=-1.0) for name, r in ratios.items()}


_EXTRUDED = ("6063-T5", "6061-T6", "1050A")
PROCESSES = {
    "extrusion": Process(_EXTRUDED, 1.5, 3, 3, 20, most_height_to_gap=8, least_base_to_fin=2),
    "fine-extrusion": Process(
        _EXTRUDED, 0.8, 1.5, 3, 20, most_height_to_gap=18, least_base_to_fin=2
    ),
    "skived": Process(("1050A", "6063-T5", "copper"), 0.2, 0.5, 3, 20, most_fin=0.5),
    "die-cast": Process(("A380",), 1.5, 3, 3, 20, draft=2),
    "machined": Process(
        ("6061-T6", "6063-T5", "1050A", "copper"), 0.8, 2, 2, 10, most_height_to_gap=4
    ),
}
PROCESS = Key(
    "process",
    "how the sink is made; its limits become constraints",
    options=tuple(PROCESSES),
    aliases={
        "extruded": "extrusion",
        "skiving": "skived",
        "die casting": "die-cast",
        "milled": "machined",
        "CNC": "machined",
    },
)
