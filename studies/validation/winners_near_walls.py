"""Print sinks that `design --walls` chooses, as cases for `validation.simulate`.

An optimizer finds a model's faults, so its answers are simulated too.
"""

import json

import finwright

REQUESTS = [  # power, envelope, orientation, walls, what to minimize
    (6, "80x60x30", "horizontal_up", "back,front", "mass"),
    (6, "70x55x26", "horizontal_up", "back,front", "temperature"),
    (10, "90x60x22", "vertical", "back,front", "mass"),
    (9, "70x60x30", "vertical", "back,top", "mass"),
    (5, "70x60x30", "horizontal_down", "back,front", "mass"),
    (9, "100x70x40", "horizontal_up", "back,front", "volume"),
]

if __name__ == "__main__":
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
        print(json.dumps({"id": f"winner-{number}", "model": model, "mesh": {"refine": 0.8}}))
