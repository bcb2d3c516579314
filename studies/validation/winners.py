"""Print CFD cases for the sinks that `finwright design` picks, one JSON object a line.

A search finds a model's errors, so these cases are a harder test than random ones. Run from
`studies/` as `python -m validation.winners ROUND`. The first round's results are part of the fit,
in data/sinks.jsonl; the second round's are never fitted, and are in data/winners.jsonl.
"""

import argparse
import json
import subprocess
import sys

from finwright.physics.constants import ZERO_CELSIUS
from validation.plan_cases import Case, sink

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


def cases(round_name: str) -> list[Case]:
    return [
        _winner(f"winner{round_name}-{number:02d}", *brief)
        for number, brief in enumerate(ROUNDS[round_name])
    ]


def _winner(
    name: str, orientation: str, power: int, ambient: int, limit: int, envelope: str, more: str
) -> Case:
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


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("round", choices=ROUNDS)
    for case in cases(parser.parse_args().round):
        print(json.dumps(case))
