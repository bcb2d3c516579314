"""The planned sinks near walls, boxes, and sinks in boxes.

The subjects `clearance` and `enclosures` share this module, because their cases come from one
seeded draw. It spreads the cases over sides and orientations before any is simulated.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from validation.shared.data import Row

# For each orientation: the sides with a wall, and how many cases have them. `back` touches the
# sink, and `behind` is a gap behind a back that is exposed.
WALLS = {
    "vertical": {
        "back": 2, "back front": 10, "front": 5, "back top": 6, "top": 3, "back bottom": 4,
        "bottom": 3, "back left right": 2, "left": 1, "left right": 1, "behind": 3,
        "behind front": 2, "back front top": 2, "back front bottom": 2, "back top bottom": 2,
    },
    "horizontal_up": {
        "back": 2, "back front": 10, "front": 3, "back top": 2, "back top bottom": 2,
        "back left right": 2, "behind": 3, "back front top": 2, "back front left right": 1,
    },
    "horizontal_down": {
        "back": 3, "back front": 6, "front": 3, "back top bottom": 2, "back left right": 1,
        "behind": 2,
    },
    "sideways": {
        "back": 3, "back front": 4, "front": 1, "back left": 2, "left": 1, "back right": 2,
        "right": 1, "back top bottom": 2, "behind": 1,
    },
}  # fmt: skip
# Drawn later, where the first cases were too few to fit and to check the model both.
MORE_WALLS = {
    "horizontal_down": {"back top": 2, "back top bottom": 1, "behind": 1, "back front": 1},
    "horizontal_up": {"back top bottom": 1},
    "sideways": {"back left": 1, "back right": 1},
}
BOXES, SINKS_IN_BOXES = 22, 22
WALL_FINISHES = [(0.17, 0.9), (200, 0.85), (200, 0.1), (0.17, 0.9)]


class Draw:
    def __init__(self, seed: int) -> None:
        self.random = np.random.default_rng(seed)

    def between(self, low: float, high: float) -> float:
        """Even on a logarithmic scale."""
        return float(np.exp(self.random.uniform(np.log(low), np.log(high))))

    def whole(self, low: float, high: float) -> int:
        return round(self.between(low, high))

    def one_of(self, *values: Any) -> Any:
        return values[self.random.integers(len(values))]

    def sink(self, length: int, width: int, fin_height: int) -> Row:
        thickness, gap = self.one_of(1.5, 1.5, 2), self.between(4.5, 11)
        return {
            "length": length,
            "width": width,
            "fin_count": max(3, round((width + gap) / (gap + thickness))),
            "fin_height": fin_height,
            "fin_thickness": thickness,
            "base_thickness": self.one_of(3, 4, 5),
            "conductivity": 200,
            "emissivity": self.one_of(0.85, 0.1),
        }

    def near_walls(self, orientation: str, sides: str) -> Row:
        sink = self.sink(self.whole(35, 140), self.whole(28, 85), self.whole(10, 40))
        clearance = {side: self.whole(2.5, 30) for side in sides.split()}
        if "back" in clearance:
            clearance["back"] = 0
        if "behind" in clearance:
            clearance["back"], sink["back"] = clearance.pop("behind"), "exposed"
        if "front" in clearance and orientation == "vertical":
            clearance["front"] = self.one_of(0, self.whole(1.5, 8), self.whole(3, 20))
        length, width = sink["length"], sink["width"]
        outline_m2 = 1e-6 * (length * width + 2 * (sink["fin_height"] + 4) * (length + width))
        power = self.between(18, 55) * (11 + 7 * sink["emissivity"]) * outline_m2
        return {
            "heatsink": sink | {"orientation": orientation, "clearance": clearance},
            "sources": {"part": {"power": round(power, 1)}},
        }

    def box(self, number: int) -> Row:
        length, width, depth = self.whole(70, 190), self.whole(60, 130), self.whole(28, 62)
        conductivity, emissivity = WALL_FINISHES[number // 2 % 4]
        orientation = self.one_of("vertical", "horizontal_up")
        box = {
            "length": length,
            "width": width,
            "depth": depth,
            "wall_thickness": 2,
            "orientation": orientation,
            "conductivity": conductivity,
            "emissivity": emissivity,
            "board": {
                "length": length - self.whole(12, 36),
                "width": width - self.whole(12, 30),
                "standoff": self.whole(4, 11),
                "conductivity": self.one_of(17, 17, 8, 30),
                "emissivity": 0.9,
            },
        }
        if number % 2:
            inlet = self.whole(200, 1400)
            box["vents"] = {
                "inlet_area": inlet,
                "outlet_area": self.one_of(inlet, inlet, self.whole(200, 1400)),
                "height": length if orientation == "vertical" else depth,
            }
        return box

    def board_in_box(self, number: int) -> Row:
        box, side = self.box(number), self.whole(14, 30)
        power = self.between(220, 480) * 1e-6 * box["length"] * box["width"]
        source = {"power": round(power, 1), "size": [side, side], "on": "board"}
        if box["conductivity"] > 1 and number % 3 == 0:
            source |= {"power": round(2.5 * power, 1), "on": "front"}
        return {"enclosure": box, "sources": {"part": source}}

    def sink_in_box(self, number: int) -> Row:
        box = self.box(number)
        box["depth"] = max(box["depth"], 36)
        if "vents" in box and box["orientation"] != "vertical":
            box["vents"]["height"] = box["depth"]
        board = box["board"]
        room = box["depth"] - board["standoff"] - 11.4
        sink = self.sink(
            min(self.whole(24, 65), board["length"]),
            min(self.whole(26, 50), board["width"]),
            round(room * self.between(0.45, 0.93)),
        )
        box["heatsink"] = sink | {"base_thickness": 3}
        power = self.between(0.6, 1.3) * (1 + sink["length"] * sink["width"] / 900)
        return {"enclosure": box, "sources": {"part": {"power": round(power, 1), "on": "heatsink"}}}


def further_cases(seed: int = 12) -> Iterator[Row]:
    """More walls; and boxes with feet, fins outside, a bridge, or a sink and no board."""
    draw, models = Draw(seed), []
    for orientation, counts in MORE_WALLS.items():
        sides = [sides for sides, count in counts.items() for _ in range(count)]
        models += [("near", draw.near_walls(orientation, each)) for each in sides]
    for number, feature in enumerate(
        ("feet", "bridge", "fins", "feet", "bridge", "fins", "bridge")
    ):
        model = draw.board_in_box((0, 2, 2, 3, 4, 4, 0)[number])
        box, source = model["enclosure"], model["sources"]["part"]
        box["orientation"], source["on"] = "horizontal_up", "board"
        if "vents" in box:
            box["vents"]["height"] = box["depth"]
        if feature == "feet":
            box |= {"mounting": "feet", "foot_height": draw.whole(3, 10)}
        elif feature == "fins":
            box["fins"] = {"fin_count": 7, "fin_height": draw.whole(10, 20), "fin_thickness": 2}
            source |= {"on": "front", "power": round(3 * source["power"], 1)}
        else:
            source |= {"cooled_by": "front", "junction_to_case": 1.5, "junction_to_board": 8}
            source |= {"interface": 1.0, "bridge": {"conductivity": 200}}
        models.append(("box", model))
    alone = draw.sink_in_box(0)
    alone["enclosure"] |= {"orientation": "horizontal_up"}
    del alone["enclosure"]["board"]
    for number, (group, model) in enumerate([*models, ("inside", alone)], 301):
        model = {"environment": {"ambient": 25}, **model}
        refine = 0.7 if group == "near" else 0.55
        yield {"id": f"{group}-{number}", "model": model, "mesh": {"refine": refine}}


def tight_lids(seed: int = 13) -> Iterator[Row]:
    """Short, level sinks that nearly touch a lid or a floor, as `design --walls` likes them."""
    draw = Draw(seed)
    for number in range(12):
        orientation = "horizontal_down" if number % 3 == 2 else "horizontal_up"
        sink = draw.sink(draw.whole(20, 60), draw.whole(35, 75), draw.whole(12, 36))
        sink["fin_count"] = max(3, sink["fin_count"] - number % 2 * 2)
        gap = 0 if number % 4 == 0 else round(draw.between(1, 5), 1)
        sink |= {"orientation": orientation, "clearance": {"back": 0, "front": gap}}
        outline = sink["length"] * sink["width"] + 2 * sink["fin_height"] * (
            sink["length"] + sink["width"]
        )
        model = {
            "environment": {"ambient": 25},
            "heatsink": sink | {"emissivity": 0.1 if number % 5 == 1 else 0.85},
            "sources": {"part": {"power": round(4e-4 * outline, 1)}},
        }
        yield {"id": f"near-{401 + number}", "model": model, "mesh": {"refine": 0.7}}


def first_cases(seed: int = 11) -> Iterator[Row]:
    """The three groups, mixed, so that a run that stops early has some of each."""
    draw = Draw(seed)
    near = [
        draw.near_walls(orientation, sides)
        for orientation, counts in WALLS.items()
        for sides, count in counts.items()
        for _ in range(count)
    ]
    groups = {
        "near": ([near[at] for at in draw.random.permutation(len(near))], 0.7),
        "box": ([draw.board_in_box(number) for number in range(BOXES)], 0.6),
        "inside": ([draw.sink_in_box(number) for number in range(SINKS_IN_BOXES)], 0.55),
    }
    ordered = sorted(
        (number / len(models), f"{group}-{101 + number}", model, refine)
        for group, (models, refine) in groups.items()
        for number, model in enumerate(models)
    )
    for _, name, model, refine in ordered:
        model = {"environment": {"ambient": 25}, **model}
        yield {"id": name, "model": model, "mesh": {"refine": refine}}


def planned(*groups: str) -> list[Row]:
    every = [*first_cases(), *further_cases(), *tight_lids()]
    return [case for case in every if case["id"].split("-")[0] in groups]
