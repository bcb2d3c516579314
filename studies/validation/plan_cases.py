"""Print the CFD cases that were planned here, one JSON object a line, for `validation.simulate`.

The other stored cases need no plan: a stored row is also a case that the solver accepts.
"""

import json
from collections.abc import Iterator
from itertools import cycle, islice
from typing import Any

import numpy as np

Case = dict[str, Any]
TILTS = {"vertical": 0, "horizontal_up": 90, "horizontal_down": -90, "sideways": 0}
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


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def seeded(number_of_cases: int = 22) -> Iterator[Case]:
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


def sink(name: str, pose: str | int, size_mm: tuple[float, ...], count: int, rise: float) -> Case:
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


def plates() -> Iterator[Case]:
    """Two ribs 0.4 mm high: the nearest that the mesher comes to a bare plate."""
    for pose in ("vertical", *LEVEL):
        yield sink(f"plateA-{pose}", pose, (50, 40, 0.4, 2, 2), 2, 50.0)
        yield sink(f"plateB-{pose}", pose, (140, 180, 0.4, 2, 3), 2, 35.0)
    for tilt in (60, -60):
        yield sink(f"plateA-{tilt}", tilt, (50, 40, 0.4, 2, 2), 2, 50.0)


def turns() -> Iterator[Case]:
    """One sink, through the tilts."""
    for tilt in (30, 60, 78, -35, -70):
        yield sink(f"turn-{tilt}", tilt, (100, 75, 25, 2, 5), 9, 50.0)


def sweeps() -> Iterator[Case]:
    """Fin counts in a fixed envelope."""
    for count in (2, 3, 4, 5, 6, 9):
        yield sink(f"sweepB-sideways-{count}", "sideways", (80, 80, 30, 1.5, 3), count, 50.0)
    for pose in LEVEL:
        for count in (6, 8, 10, 12):
            yield sink(f"sweepC-{pose}-{count}", pose, (30, 60, 35, 1.5, 3), count, 50.0)
    for count in (2, 3, 4, 5, 7):
        yield sink(f"sweepC-sideways-{count}", "sideways", (30, 60, 35, 1.5, 3), count, 50.0)


def shelves() -> Iterator[Case]:
    """Sideways sinks do best at gaps that are wide for any other orientation."""
    shapes = [
        ((160, 70, 45, 2, 4), 3, 30.0), ((45, 100, 55, 1.5, 3), 6, 70.0),
        ((130, 130, 20, 1.5, 5), 6, 25.0), ((200, 56, 60, 2.5, 6), 4, 75.0),
        ((25, 110, 18, 1.2, 3), 6, 40.0), ((70, 150, 70, 2, 5), 4, 18.0),
    ]  # fmt: skip
    for number, (size, count, rise) in enumerate(shapes):
        yield sink(f"shelves-{number}", "sideways", size, count, rise)


def extremes() -> Iterator[Case]:
    """The ends of the validated range, in each orientation."""
    for pose in TILTS:
        yield sink(f"tiny-{pose}", pose, (15, 6, 10, 1.5, 3), 2, 15.0)
        yield sink(f"trough-{pose}", pose, (20, 100, 45, 1.5, 3), 2, 110.0)
        yield sink(f"large-{pose}", pose, (300, 300, 100, 3, 8), 5, 40.0) | {"refine": 0.7}
    for pose in LEVEL:
        yield sink(f"ribbed-{pose}", pose, (90, 60, 3, 1.5, 3), 5, 60.0)


def exposed_backs() -> Iterator[Case]:
    for pose in TILTS:
        count = 3 if pose == "sideways" else 6
        case = sink(f"exposed-{pose}", pose, (60, 50, 20, 1.5, 3), count, 50.0)
        yield case | {"exposed_back": True}


def boxes(shapes: int = 14) -> Iterator[Case]:
    rng = np.random.default_rng(2)
    for number in range(shapes):
        width, length = (round(log_uniform(rng, 0.06, 0.26), 3) for _ in range(2))
        depth = round(log_uniform(rng, 0.02, 0.11), 3)
        board = [round(side * rng.uniform(0.55, 0.96), 3) for side in (width, length)]
        standoff = round(max(0.003, depth * rng.uniform(0.08, 0.75)), 3)
        for orientation in ("vertical", "horizontal_up"):
            box = {
                "orientation": orientation,
                "tilt_deg": TILTS[orientation],
                "box_m": [width, length, depth],
            }
            name = f"shape-{number:02d}-{orientation}"
            yield box | {
                "id": f"{name}-inside",
                "kind": "box_inside",
                "board_m": [*board, 0.0016],
                "standoff_m": standoff,
                "ambient_K": 310.15,
                "rise_K": float(round(log_uniform(rng, 12, 65))),
            }
            if number % 2 == 0:
                rise = float(round(log_uniform(rng, 6, 45)))
                yield box | {
                    "id": f"{name}-outside",
                    "kind": "box_outside",
                    "ambient_K": 298.15,
                    "rise_K": rise,
                }


def low_boards() -> Iterator[Case]:
    """Boards close to the back of their box, or nearly filling it."""
    shapes = [
        ([0.1, 0.1, 0.03], [0.09, 0.09], 0.003), ([0.15, 0.2, 0.035], [0.14, 0.185], 0.005),
        ([0.06, 0.11, 0.022], [0.052, 0.1], 0.004), ([0.13, 0.18, 0.065], [0.126, 0.176], 0.012),
        ([0.15, 0.15, 0.06], [0.06, 0.07], 0.006), ([0.18, 0.11, 0.045], [0.16, 0.095], 0.008),
    ]  # fmt: skip
    for number, (box, board, standoff) in enumerate(shapes):
        for orientation in ("vertical", "horizontal_up"):
            yield {
                "id": f"low-{number:02d}-{orientation}-inside",
                "kind": "box_inside",
                "orientation": orientation,
                "tilt_deg": TILTS[orientation],
                "box_m": box,
                "board_m": [*board, 0.0016],
                "standoff_m": standoff,
                "ambient_K": 310.15,
                "rise_K": 40.0,
            }


def every_case() -> list[Case]:
    plans = (seeded, plates, turns, sweeps, shelves, extremes, exposed_backs, boxes, low_boards)
    return [case for plan in plans for case in plan()]


if __name__ == "__main__":
    for case in every_case():
        print(json.dumps(case))
