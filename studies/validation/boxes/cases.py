"""The simulated boxes, as models."""

from typing import Any

import finwright
from finwright.physics.constants import ZERO_CELSIUS
from validation.boxes import DATA
from validation.shared.data import Row, read_rows, settled

WALL_MM = 1.0


def read_boxes() -> list[Row]:
    return list(filter(settled, read_rows(DATA / "boxes.jsonl")))


def shape(row: Row) -> str:
    """What the cases of one box have in common, so that they leave a fit together."""
    return "-".join(row["id"].split("-")[:2])


def model(row: Row, room_celsius: float) -> dict[str, Any]:
    """A simulated box as a model: isothermal, with no radiation, and given the CFD's heat."""
    inside = row["kind"] == "box_inside"
    width, length, depth = (side * 1e3 + 2 * WALL_MM * inside for side in row["box_m"])
    enclosure = {
        "length": length, "width": width, "depth": depth, "wall_thickness": WALL_MM,
        "orientation": row["orientation"], "conductivity": 1e5, "emissivity": 0,
    }  # fmt: skip
    if inside:
        width, length, thickness = (side * 1e3 for side in row["board_m"])
        enclosure["board"] = {
            "length": length, "width": width, "thickness": thickness,
            "standoff": row["standoff_m"] * 1e3, "conductivity": 1e5, "emissivity": 0,
        }  # fmt: skip
    return {
        "environment": {"ambient": room_celsius},
        "enclosure": enclosure,
        "sources": {"heat": {"power": row["convection_W"], "on": "board" if inside else "air"}},
    }


def error(row: Row) -> float:
    """The predicted rise over the simulated one, less one."""
    cold = row["ambient_K"] - ZERO_CELSIUS
    result = finwright.solve(model(row, cold))
    if row["kind"] == "box_outside":
        return (result.wall_temperature_C - cold) / row["rise_K"] - 1
    # The CFD holds the walls at that temperature, so cool the room by the walls' rise.
    result = finwright.solve(model(row, 2 * cold - result.wall_temperature_C))
    return (result.board_temperature_C - result.wall_temperature_C) / row["rise_K"] - 1
