"""The boxes that `design --box` chooses. An optimizer goes where a model is wrong."""

from collections.abc import Iterator

import numpy as np

import finwright
from finwright.arrays import Array
from validation.shared.data import Row

_CHIP = {"source_size": 18, "junction_to_case": 0.5, "junction_to_board": 6}
# Each option is the answer to its request, or one that holds beside it. The limit is 85 °C.
_REQUESTS: tuple[tuple[str, Row], ...] = (
    ("plastic", {"power": 2.5, "box": "90x60x30"}),
    ("vented plastic", {"power": 6, "box": "120x80x40", "mounting": "feet"}),
    (
        "vented plastic",
        {"power": 3.6, "box": "110x70x35", "orientation": "sideways", "source_size": 25},
    ),
    ("metal", {"power": 3.8, "box": "100x70x35", "mounting": "wall"}),
    ("vented metal", {"power": 11, "box": "140x90x45"}),
    ("bridged metal", {"power": 7, "box": "100x70x30", "mounting": "feet"} | _CHIP),
    ("bridged metal", {"power": 11, "box": "110x70x30"}),
    ("finned metal", {"power": 13, "box": "100x70x40"} | _CHIP),
    ("finned metal", {"power": 16.5, "box": "110x80x40", "mounting": "feet"}),
    ("finned metal", {"power": 12.4, "box": "100x80x40", "mounting": "wall"} | _CHIP),
)


def cases() -> Iterator[Row]:
    for number, (name, request) in enumerate(_REQUESTS):
        found = finwright.design(max_temperature=85, **request)
        [option] = [each for each in found.options if each["name"] == name]
        assert option["holds"], (name, request, option["junction_temperature_C"])
        values = {path.replace(".source.", ".part."): v for path, v in option["variables"].items()}
        model: Row = {"environment": {"ambient": 25}}
        for path, value in values.items():
            *tables, key = path.split(".")
            table = model
            for each in tables:
                table = table.setdefault(each, {})
            table[key] = value
        yield {
            "id": f"designed-{101 + number}",
            "model": model,
            "mesh": {"refine": 0.55},
        }


def compared(rows: list[Row]) -> Array:
    """Return the error of each junction's rise and its likely error, over the simulated rise."""
    found = []
    for row in rows:
        result, simulated = finwright.solve(row["model"]), row["junction_rise_K"]["part"]
        rise = result.sources.part.junction_temperature_C - row["model"]["environment"]["ambient"]
        found.append((rise / simulated - 1, result.uncertainty_K / simulated))
    return np.array(found)
