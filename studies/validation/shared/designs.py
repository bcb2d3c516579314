"""Random, ordinary designs. They show how far a change of constants moves a user's results.

Their sizes reach somewhat beyond those that were simulated.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

import finwright
from finwright.arrays import Array
from validation.shared.data import TILTS, Row, log_uniform

_AMBIENT = 25.0
Draw = Callable[[float, float], float]


@dataclass(frozen=True)
class Designs:
    """Each batch holds models that differ only in their numbers, and is solved at once."""

    batches: list[list[Row]]

    def __add__(self, other: "Designs") -> "Designs":
        return Designs(self.batches + other.batches)

    def rises(self) -> Array:
        tables = [
            finwright.evaluate(models[0], pd.json_normalize(models).select_dtypes("number"))
            for models in self.batches
        ]
        return np.hstack([table["peak_temperature_C"] for table in tables]) - _AMBIENT


def _draw(seed: int) -> Draw:
    random = np.random.default_rng(seed)
    return lambda low, high: log_uniform(random, low, high)


def _heated(draw: Draw, sink: Row) -> Row:
    """Return a model with a power that gives a rise of some tens of kelvin."""
    length, width, height = sink["length"], sink["width"], sink["fin_height"]
    envelope = 1e-6 * (length * width + 2 * (length + width) * height)
    sink = sink | {"base_thickness": draw(2, 8), "emissivity": min(draw(0.05, 3), 0.9)}
    return {"heatsink": sink, "sources": {"part": {"power": draw(200, 900) * envelope}}}


def _plate_fins(draw: Draw, longest: float, widest: float) -> Row:
    width, thickness = draw(25, widest), draw(1, 3)
    return {
        "length": draw(20, longest),
        "width": width,
        "fin_height": draw(8, 0.25 * longest),
        "fin_thickness": thickness,
        "fin_count": max(2, round(width / (thickness + draw(3, 16)))),
    }


def _pins(draw: Draw, rows: int, columns: int) -> Row:
    size = draw(1.5, 6)
    pitch = size + draw(2, 12)
    return {
        "shape": "pin",
        "length": pitch * (rows - 1) + size,
        "width": pitch * (columns - 1) + size,
        "pin_count": [rows, columns],
        "pin_size": size,
        "fin_height": draw(6, 65),
    }


def _stances(draw: Draw) -> list[Callable[[], Row]]:
    stances = [lambda name=name: {"orientation": name} for name in TILTS]
    return [*stances, lambda: {"tilt": 160 * np.log(draw(1, np.e)) - 80}]


def plate_sinks() -> Designs:
    draw, batches = _draw(1), []
    for stance in _stances(draw):
        for back in ("insulated", "exposed"):
            sinks = [_plate_fins(draw, 400, 350) | stance() | {"back": back} for _ in range(30)]
            for sink in sinks[:3]:
                sink |= {"fin_count": 0, "fin_height": 1}
            batches.append([_heated(draw, sink) for sink in sinks])
    return Designs(batches)


def pin_sinks() -> Designs:
    draw, batches = _draw(2), []
    for stance in _stances(draw):
        for _ in range(10):
            rows, columns = round(draw(3, 16)), round(draw(3, 16))
            sinks = [_pins(draw, rows, columns) | stance() for _ in range(6)]
            batches.append([_heated(draw, sink) for sink in sinks])
    return Designs(batches)


def sinks_near_walls() -> Designs:
    """A wall at the `back` touches the sink, and one `behind` it leaves a gap."""
    walls = ("back", "back front", "front", "back top", "back bottom", "back left", "behind")
    draw, batches = _draw(3), []
    for orientation in TILTS:
        for sides in (*walls, "back top bottom", "back front top"):
            sinks = []
            for _ in range(9):
                sink = _plate_fins(draw, 220, 150) | {"orientation": orientation}
                gaps = {side: draw(3, 60) for side in sides.split()}
                if "back" in gaps:
                    gaps["back"] = 0
                if "behind" in gaps:
                    gaps["back"] = gaps.pop("behind")
                    sink["back"] = "exposed"
                sinks.append(sink | {"clearance": gaps})
            batches.append([_heated(draw, sink) for sink in sinks])
    return Designs(batches)


def boxes(*, vented: bool, with_sink: bool) -> Designs:
    draw, batches = _draw(4), []
    for orientation in ("vertical", "horizontal_up"):
        count = 40 if vented or with_sink else 150
        batches.append([_box(draw, orientation, vented, with_sink) for _ in range(count)])
    return Designs(batches)


def _box(draw: Draw, orientation: str, vented: bool, with_sink: bool) -> Row:
    length, width, depth = draw(60, 400), draw(50, 300), draw(30, 160)
    board = {
        "length": length * draw(0.55, 0.9),
        "width": width * draw(0.55, 0.9),
        "standoff": depth * draw(0.08, 0.3),
    }
    box = {
        "length": length,
        "width": width,
        "depth": depth,
        "orientation": orientation,
        "emissivity": min(draw(0.05, 3), 0.9),
        "board": board,
    }
    source = {"power": draw(150, 500) * 1e-6 * length * width, "on": "board"}
    if vented:
        area = width * depth * draw(0.03, 0.25)
        height = length if orientation == "vertical" else depth
        box["vents"] = {"inlet_area": area, "outlet_area": area, "height": height}
    if with_sink:
        sink_width = board["width"] * draw(0.4, 0.7)
        box["heatsink"] = {
            "length": board["length"] * draw(0.3, 0.6),
            "width": sink_width,
            "base_thickness": 3,
            "fin_height": (0.7 * depth - 12) * draw(0.4, 0.9),
            "fin_thickness": 1.5,
            "fin_count": max(2, round(sink_width / 8)),
        }
        source |= {"power": source["power"] / 2, "on": "heatsink"}
    return {"enclosure": box, "sources": {"part": source}}
