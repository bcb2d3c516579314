"""Boards for 3-D conduction, and boards in open air for coupled CFD."""

from collections.abc import Iterator

import numpy as np

from validation.shared.data import Row

BOARDS = [  # length, width, layers, top copper, vias, orientation, power
    (50, 50, 2, 2500, 0, "horizontal_up", 2),
    (50, 50, 2, 225, 0, "horizontal_up", 1.2),
    (32, 32, 1, 1024, 0, "horizontal_up", 1.2),
    (80, 80, 1, 100, 0, "horizontal_up", 0.5),
    (80, 80, 1, 600, 0, "horizontal_up", 1),
    (100, 76, 1, 2500, 0, "horizontal_up", 2),
    (100, 76, 4, 300, 9, "horizontal_up", 3),
    (50, 50, 2, 2500, 0, "vertical", 2),
    (80, 80, 1, 100, 0, "vertical", 0.5),
    (80, 80, 1, 600, 0, "vertical", 1),
    (100, 30, 2, 400, 4, "vertical", 1.5),
    (20, 20, 2, 200, 4, "vertical", 0.3),
    (60, 40, 1, 600, 0, "horizontal_down", 1),
    (100, 30, 4, 400, 9, "sideways", 2.5),
]
# Boards that no constant is fitted to, each with its one part.
UNFITTED = [
    (
        {"length": 70, "width": 50, "layers": 1, "copper_area": 300, "emissivity": 0.3},
        {"power": 0.6, "size": [8, 8]},
    ),
    (
        {"length": 120, "width": 120, "layers": 2, "copper_area": 900},
        {"power": 4, "size": [12, 12]},
    ),
    (
        {"length": 25, "width": 18, "layers": 4, "thickness": 1, "orientation": "horizontal_down"},
        {"power": 0.8, "size": [5, 5]},
    ),
    (
        {"length": 90, "width": 60, "layers": 1, "copper_area": 400, "orientation": "vertical"},
        {"power": 2, "size": [10, 10], "position": [-25, 0]},
    ),
    (
        {"length": 90, "width": 60, "layers": 1, "copper_area": 400},
        {"power": 1.2, "size": [8, 8], "position": [32, 0]},
    ),
    (
        {"length": 60, "width": 60, "layers": 1, "copper_area": 900, "tilt": 45},
        {"power": 1.5, "size": [8, 8]},
    ),
]


def cases() -> list[Row]:
    resolved = [*drawn(2, 20, True), *drawn(3, 60, False), *drawn(4, 20, True)]
    return [*resolved, *in_open_air(), *unfitted()]


def in_open_air() -> Iterator[Row]:
    for number, (length, width, layers, copper, vias, orientation, power) in enumerate(BOARDS, 1):
        pcb = {"length": length, "width": width, "layers": layers, "copper_area": copper}
        model = {
            "environment": {"ambient": 25},
            "pcb": pcb | {"vias": {"count": vias}, "orientation": orientation},
            "sources": {"part": {"power": power, "size": [6, 6]}},
        }
        yield {"id": f"pcb-{number}", "model": model, "mesh": {"refine": 0.7}}


def unfitted() -> Iterator[Row]:
    for number, (pcb, part) in enumerate(UNFITTED, 1):
        model = {"environment": {"ambient": 25}, "pcb": pcb, "sources": {"part": part}}
        yield {"id": f"pcbcheck-{number}", "model": model, "mesh": {"refine": 0.7}}


def drawn(seed: int, count: int, several: bool) -> Iterator[Row]:
    """Boards of 25 to 160 mm. Half of the single pads are at the centre."""
    random = np.random.default_rng(seed)
    lands = [
        ([2, 3.8], 0.25),
        ([5.8, 6.4], 0.5),
        ([7, 8], 1.3),
        ([3, 3], 0.2),
        ([12, 12], 0),
        ([4, 4], 0),
    ]

    def between(low: float, high: float) -> float:
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    for number in range(count):
        length = round(between(40 if several else 25, 160))
        size = np.array([length, round(np.clip(length * between(0.35, 1.2), 25, 160))])
        (pad, tab), layers = (
            lands[random.integers(len(lands))],
            int(random.choice([1, 1, 2, 2, 2, 4, 6])),
        )
        area, room = int(size.prod()), (size - pad) / 2
        centres = [random.uniform(-1, 1, 2) * room * (number % 2)]
        top = min(round(between(np.prod(pad), 2 * area)), area)
        back = 0 if layers == 1 else min(round(between(0.1, 8) * area), area)
        if several:  # their pours are apart, or are one plane
            centres = [
                way
                * np.array([random.uniform(0.2, 0.3) * length, random.uniform(-0.3, 0.3) * room[1]])
                for way in (-1, 1)
            ]
            top = (
                area
                if number % 4 == 0
                else round(between(np.prod(pad), min(0.37 * length, 0.8 * size[1]) ** 2))
            )
            back = area * (layers > 1)
        yield {
            "id": f"board-{seed}-{number}",
            "size": size.tolist(),
            "thickness": float(random.choice([0.8, 1.6, 1.6, 1.6, 2.4])),
            "layers": layers,
            "copper": float(random.choice([0.018, 0.035, 0.035, 0.07])),
            "top": top,
            "back": back,
            "vias": int(random.choice([0, 0, 4, 9])) * (layers > 1),
            "drill": 0.3,
            "tab": tab,
            "pads": [[*pad, *np.trunc(centre).tolist()] for centre in centres],
            "h": round(between(6, 20), 1),
        }
