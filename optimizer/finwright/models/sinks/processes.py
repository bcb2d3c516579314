"""What each way of making a sink allows. Typical shop limits; a supplier's own may differ."""

import math
from dataclasses import dataclass

from finwright.arrays import Array
from finwright.inputs.keys import Key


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
    least_pin: float = 1.5
    most_pin_slenderness: float = 20.0
    pin_section: str = "square"  # of the pins that it makes

    def least_root(self, tip: Array, height: Array) -> Array:
        """How thick the draft makes a fin at the base."""
        return tip + 2 * math.tan(math.radians(self.draft)) * height


_EXTRUDED = ("6063-T5", "6061-T6", "1050A")
PROCESSES = {
    "extrusion": Process(_EXTRUDED, 1.5, 3, 3, 20, most_height_to_gap=8, least_base_to_fin=2),
    "fine-extrusion": Process(
        _EXTRUDED, 0.8, 1.5, 3, 20, most_height_to_gap=18, least_base_to_fin=2
    ),
    "skived": Process(("1050A", "6063-T5", "copper"), 0.2, 0.5, 3, 20, most_fin=0.5),
    "die-cast": Process(
        ("A380",), 1.5, 3, 3, 20, draft=2, least_pin=2, most_pin_slenderness=15, pin_section="round"
    ),
    "forged": Process(
        ("1050A", "copper"), 1.5, 1.5, 2, 10, most_pin_slenderness=25, pin_section="round"
    ),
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
        "forging": "forged",
        "cold forged": "forged",
    },
)
