"""Sinks near walls: a seeded draw, and the sinks that `design --walls` chooses.

An optimizer finds a model's faults, so its answers are simulated too.
"""

from collections.abc import Iterator

import finwright
from validation.shared.data import Row
from validation.shared.installed_plan import planned

REQUESTS = [  # power, envelope, orientation, walls, what to minimize
    (6, "80x60x30", "horizontal_up", "back,front", "mass"),
    (6, "70x55x26", "horizontal_up", "back,front", "temperature"),
    (10, "90x60x22", "vertical", "back,front", "mass"),
    (9, "70x60x30", "vertical", "back,top", "mass"),
    (5, "70x60x30", "horizontal_down", "back,front", "mass"),
    (9, "100x70x40", "horizontal_up", "back,front", "volume"),
]


def cases() -> list[Row]:
    return [*planned("near"), *winners()]


def winners() -> Iterator[Row]:
    for number, (power, envelope, orientation, walls, aim) in enumerate(REQUESTS, 1):
        found = finwright.design(
            power=power, max_temperature=80, envelope=envelope, orientation=orientation,
            walls=walls, minimize=aim,
        )  # fmt: skip
        sink = found.result.model.to_dict()["heatsink"]
        model = {
            "environment": {"ambient": 25},
            "heatsink": sink,
            "sources": {"part": {"power": power}},
        }
        yield {"id": f"winner-{number}", "model": model, "mesh": {"refine": 0.8}}
