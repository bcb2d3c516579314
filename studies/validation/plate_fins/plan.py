"""Isothermal sinks for CFD.

Some stored cases are not in this plan. They need none: a stored row is also a case that the solver
accepts.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from itertools import cycle, islice

import numpy as np

from finwright.physics.constants import ZERO_CELSIUS
from validation.shared.data import (
    TILTS,
    Row,
    log_uniform,
)

LEVEL = ("horizontal_up", "horizontal_down")
INCLINES = [75, -30, 45, -75, 20, -50, 60, -82, 83, -15, 35, -65]
# Gap in mm and the most fins: the mesh grows with every channel.
GAPS = {"narrow": (1.2, 3.0, 11), "middle": (4.0, 15.0, 11), "wide": (17.0, 45.0, 6)}
ROUND = [
    ("sideways", "middle"), ("inclined", "middle"), ("horizontal_down", "wide"),
    ("vertical", "wide"), ("horizontal_up", "narrow"), ("sideways", "wide"),
    ("inclined", "wide"), ("horizontal_down", "narrow"), ("horizontal_up", "wide"),
    ("inclined", "middle"), ("vertical", "narrow"), ("sideways", "narrow"),
    ("horizontal_down", "middle"), ("inclined", "narrow"), ("sideways", "middle"),
    ("horizontal_up", "middle"),
]  # fmt: skip


def seeded(number_of_cases: int = 22) -> Iterator[Row]:
    rng = np.random.default_rng(1)
    inclines = cycle(INCLINES)
    for number, (orientation, spacing) in enumerate(islice(cycle(ROUND), number_of_cases)):
        least, most, fins = GAPS[spacing]
        count = int(rng.integers(2 if spacing == "wide" else 4, fins + 1))
        gap, thickness = log_uniform(rng, least, most), round(rng.uniform(0.8, 3.0), 1)
        yield {
            "id": f"{spacing}-{number:03d}",
            "orientation": orientation,
            "tilt_deg": next(inclines) if orientation == "inclined" else TILTS[orientation],
            "length_m": round(log_uniform(rng, 0.02, 0.28), 3),
            "width_m": round((count * thickness + (count - 1) * gap) / 1e3, 4),
            "fin_height_m": round(log_uniform(rng, 0.007, 0.075), 3),
            "fin_thickness_m": round(thickness / 1e3, 4),
            "base_thickness_m": int(rng.integers(3, 9)) / 1e3,
            "fin_count": count,
            "ambient_K": int(rng.integers(15, 50)) + 273.15,
            "rise_K": float(round(log_uniform(rng, 12, 95))),
        }


def sink(name: str, pose: str | int, size_mm: tuple[float, ...], count: int, rise: float) -> Row:
    """`pose` is an orientation or a tilt; the sizes are length, width, fin height, fin and base."""
    keys = ("length_m", "width_m", "fin_height_m", "fin_thickness_m", "base_thickness_m")
    return {
        "id": name,
        "orientation": pose if isinstance(pose, str) else "inclined",
        "tilt_deg": TILTS[pose] if isinstance(pose, str) else pose,
        **{key: round(size / 1e3, 5) for key, size in zip(keys, size_mm, strict=True)},
        "fin_count": count,
        "ambient_K": 298.15,
        "rise_K": rise,
    }


def plates() -> Iterator[Row]:
    """Two ribs 0.4 mm high: the nearest that the mesher comes to a bare plate."""
    for pose in ("vertical", *LEVEL):
        yield sink(f"plateA-{pose}", pose, (50, 40, 0.4, 2, 2), 2, 50.0)
        yield sink(f"plateB-{pose}", pose, (140, 180, 0.4, 2, 3), 2, 35.0)
    for tilt in (60, -60):
        yield sink(f"plateA-{tilt}", tilt, (50, 40, 0.4, 2, 2), 2, 50.0)


def turns() -> Iterator[Row]:
    """One sink, through the tilts."""
    for tilt in (30, 60, 78, -35, -70):
        yield sink(f"turn-{tilt}", tilt, (100, 75, 25, 2, 5), 9, 50.0)


def sweeps() -> Iterator[Row]:
    """Fin counts in a fixed envelope."""
    for count in (2, 3, 4, 5, 6, 9):
        yield sink(f"sweepB-sideways-{count}", "sideways", (80, 80, 30, 1.5, 3), count, 50.0)
    for pose in LEVEL:
        for count in (6, 8, 10, 12):
            yield sink(f"sweepC-{pose}-{count}", pose, (30, 60, 35, 1.5, 3), count, 50.0)
    for count in (2, 3, 4, 5, 7):
        yield sink(f"sweepC-sideways-{count}", "sideways", (30, 60, 35, 1.5, 3), count, 50.0)


def shelves() -> Iterator[Row]:
    """Sideways sinks do best at gaps that are wide for any other orientation."""
    shapes = [
        ((160, 70, 45, 2, 4), 3, 30.0), ((45, 100, 55, 1.5, 3), 6, 70.0),
        ((130, 130, 20, 1.5, 5), 6, 25.0), ((200, 56, 60, 2.5, 6), 4, 75.0),
        ((25, 110, 18, 1.2, 3), 6, 40.0), ((70, 150, 70, 2, 5), 4, 18.0),
    ]  # fmt: skip
    for number, (size, count, rise) in enumerate(shapes):
        yield sink(f"shelves-{number}", "sideways", size, count, rise)


def extremes() -> Iterator[Row]:
    """The ends of the validated range, in each orientation."""
    for pose in TILTS:
        yield sink(f"tiny-{pose}", pose, (15, 6, 10, 1.5, 3), 2, 15.0)
        yield sink(f"trough-{pose}", pose, (20, 100, 45, 1.5, 3), 2, 110.0)
        yield sink(f"large-{pose}", pose, (300, 300, 100, 3, 8), 5, 40.0) | {"refine": 0.7}
    for pose in LEVEL:
        yield sink(f"ribbed-{pose}", pose, (90, 60, 3, 1.5, 3), 5, 60.0)


def exposed_backs() -> Iterator[Row]:
    for pose in TILTS:
        count = 3 if pose == "sideways" else 6
        case = sink(f"exposed-{pose}", pose, (60, 50, 20, 1.5, 3), count, 50.0)
        yield case | {"exposed_back": True}


def planned() -> list[Row]:
    plans = (seeded, plates, turns, sweeps, shelves, extremes, exposed_backs)
    return [case for plan in plans for case in plan()]


# Orientation, power [W], ambient and limit [°C], envelope [mm], and further options.
ROUNDS = {
    "1": [
        ("vertical", 8, 25, 80, "80x60x40", ""),
        ("horizontal_up", 12, 35, 85, "100x80x45", ""),
        ("horizontal_down", 10, 30, 90, "90x90x50", ""),
        ("sideways", 6, 25, 85, "100x80x50", ""),
    ],
    "2": [
        ("vertical", 20, 35, 85, "120x100x40", ""),
        ("horizontal_up", 15, 25, 80, "120x90x50", ""),
        ("horizontal_down", 14, 35, 95, "110x80x45", ""),
        ("sideways", 9, 25, 80, "120x90x60", ""),
        ("vertical", 3, 30, 75, "50x40x30", ""),
        ("horizontal_up", 5, 40, 85, "70x70x25", "--finish bare-aluminium"),
        ("horizontal_down", 6, 25, 65, "80x100x30", ""),
        ("sideways", 15, 35, 100, "160x110x35", ""),
        ("vertical", 10, 25, 100, "70x55x30", "--minimize volume"),
        ("horizontal_up", 40, 30, 90, "200x120x60", ""),
        ("horizontal_down", 10, 25, 100, "60x70x50", "--minimize temperature"),
        ("sideways", 5, 25, 100, "60x70x40", "--minimize temperature"),
        ("vertical", 35, 25, 85, "180x70x65", ""),
        ("horizontal_up", 12, 25, 100, "90x70x20", "--minimize temperature"),
        ("horizontal_down", 30, 25, 85, "200x150x50", ""),
        ("vertical", 7, 45, 90, "100x50x35", "--process fine-extrusion"),
    ],
}
_SIZES = ("length", "width", "fin_height", "fin_thickness", "base_thickness")


def winners(round_name: str) -> list[Row]:
    """Return the sinks that `design` picks. A search finds a model's errors, so they are hard.

    The first round is part of the fit. The second is in data/winners.jsonl, and is never fitted.
    """
    return [
        _winner(f"winner{round_name}-{number:02d}", *brief)
        for number, brief in enumerate(ROUNDS[round_name])
    ]


def _winner(
    name: str, orientation: str, power: int, ambient: int, limit: int, envelope: str, more: str
) -> Row:
    """The winning sink, isothermal at the temperature of its base."""
    options = (
        f"--orientation {orientation} --power {power} --ambient {ambient} "
        f"--max-temperature {limit} --envelope {envelope} {more}"
    ).strip()
    command = [sys.executable, "-m", "finwright", "design", "--json", *options.split()]
    answer = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    chosen = answer["variables"]
    sizes = tuple(chosen[f"heatsink.{key}"] for key in _SIZES)
    rise = round(answer["result"]["base_temperature_C"] - ambient, 0)
    case = sink(name, orientation, sizes, int(chosen["heatsink.fin_count"]), rise)
    return case | {"ambient_K": ambient + ZERO_CELSIUS, "design": options}


def cases() -> list[Row]:
    return [*planned(), *winners("2")]
