"""Pin-fin sinks in open air, from a fixed seed."""

from collections.abc import Iterator

import numpy as np

import finwright
from validation.shared.data import Row

ORIENTATIONS = ["vertical", "horizontal_up", "vertical", "horizontal_down", "horizontal_up"]
LARGE = [  # counts, size, gap, height, orientation, emissivity
    ([12, 12], 2, 4, 25, "vertical", 0.85),
    ([12, 12], 2, 4, 25, "horizontal_up", 0.85),
    ([12, 10], 3, 7, 35, "horizontal_up", 0.85),
    ([14, 8], 3, 7, 30, "vertical", 0.1),
    ([10, 10], 3, 6, 25, "horizontal_down", 0.85),
    ([14, 14], 1.5, 1.8, 8, "horizontal_up", 0.85),
]
ROUND = [  # counts, size, gap, height, orientation
    ([4, 4], 3, 6, 25, "horizontal_up"),
    ([4, 4], 4, 3, 20, "vertical"),
    ([5, 4], 2, 5, 25, "vertical"),
    ([6, 6], 3, 2.5, 20, "horizontal_up"),
]
REQUESTS = [  # power, envelope, orientation, process, what to minimize
    (6, "60x60x30", "horizontal_up", "extrusion", "mass"),
    (4, "40x40x25", "horizontal_up", "fine-extrusion", "temperature"),
    (8, "80x60x35", "vertical", "extrusion", "mass"),
    (5, "50x40x30", "vertical", "machined", "temperature"),
    (5, "60x60x30", "horizontal_down", "extrusion", "mass"),
    (7, "70x70x40", "horizontal_up", "machined", "volume"),
    (5, "40x70x30", "sideways", "extrusion", "volume"),
    (3, "35x35x30", "horizontal_up", "forged", "mass"),
    (10, "60x60x35", "horizontal_up", "extrusion", "temperature"),
]


def case(
    number: int,
    counts: list[int],
    size: float,
    gap: float,
    height: float,
    stance: Row,
    emissivity: float,
    rise: float,
) -> Row:
    """The power is what plate fins of the same section lose at that rise."""
    length, width = (round(n * size + (n - 1) * gap, 1) for n in counts)
    common = {"length": length, "width": width, "fin_height": height, "base_thickness": 3}
    common |= stance | {"conductivity": 200, "emissivity": emissivity}
    plates = {"fin_count": counts[1], "fin_thickness": size, "base_temperature": 25 + rise}
    power = float(f"{finwright.solve({'heatsink': common | plates}).heat_W:.2g}")
    pins = {"shape": "pin", "pin_count": counts, "pin_size": size, "pin_section": "square"}
    model = {
        "environment": {"ambient": 25},
        "heatsink": pins | common,
        "sources": {"part": {"power": power}},
    }
    return {"id": f"pin-{number}", "model": model, "mesh": {"refine": 0.7}}


def square_pins() -> Iterator[Row]:
    random = np.random.default_rng(14)
    for number in range(100, 166):
        size = float(random.choice([1.5, 2, 2, 3, 4, 5]))
        gap = round(float(np.exp(random.uniform(np.log(1.5), np.log(14)))), 1)
        most = min(9, int(110 / (size + gap)) + 1)
        counts = [int(random.integers(3, most + 1)), int(random.integers(3, min(most, 7) + 1))]
        stance = {"orientation": ORIENTATIONS[number % 5]}
        if number % 11 == 0:
            stance = {"tilt": int(random.choice([-60, -30, 30, 45, 60]))}
        height, rise = int(random.integers(6, 46)), float(random.uniform(15, 80))
        yield case(number, counts, size, gap, height, stance, random.choice([0.1, 0.1, 0.85]), rise)
    for place, orientation in enumerate(["vertical", "horizontal_up", "horizontal_down"]):
        stance = {"orientation": orientation}
        yield case(200 + place, [5, 5], 5, 0.6, 20, stance, 0.1, 50)  # nearly touching
        yield case(210 + place, [2, 2], 3, 34, 30, stance, 0.1, 50)  # far apart
    for place, (counts, size, gap, height, orientation, emissivity) in enumerate(LARGE):
        stance = {"orientation": orientation}
        yield case(300 + place, counts, size, gap, height, stance, emissivity, 55) | {
            "mesh": {"refine": 0.6}
        }


def round_pins() -> Iterator[Row]:
    """Their stepped outline needs a finer mesh. They hardly radiate, as the steps add area."""
    for place, (counts, size, gap, height, orientation) in enumerate(ROUND):
        row = case(0, counts, size, gap, height, {"orientation": orientation}, 0.03, 50)
        row["model"]["heatsink"]["pin_section"] = "round"
        yield row | {"id": f"round-{place + 1}", "mesh": {"refine": 0.8}}


def winners() -> Iterator[Row]:
    """An optimizer finds a model's faults, so the answers of `design` are simulated too."""
    for place, (power, envelope, orientation, process, aim) in enumerate(REQUESTS):
        found = finwright.design(
            power=power, max_temperature=80, envelope=envelope, orientation=orientation,
            shape="pin", process=process, minimize=aim,
        )  # fmt: skip
        sink = found.result.model.to_dict()["heatsink"]
        model = {
            "environment": {"ambient": 25},
            "heatsink": sink,
            "sources": {"part": {"power": power}},
        }
        yield {"id": f"best-{place + 1}", "model": model, "mesh": {"refine": 0.7}}


def cases() -> list[Row]:
    return [*square_pins(), *round_pins(), *winners()]
