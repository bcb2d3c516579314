"""Stored cases. A file holds one JSON object on each line."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from finwright.arrays import Array
from finwright.physics.plate_fins.geometry import FinArray

Row = dict[str, Any]
MOST_DRIFT = 0.02
TILTS = {"vertical": 0, "horizontal_up": 90, "horizontal_down": -90, "sideways": 0}


def read_rows(path: Path) -> list[Row]:
    return [json.loads(line) for line in path.read_text().splitlines()]


def settled(row: Row) -> bool:
    """An isothermal simulation is used if it ended, and its last readings agree."""
    return not row.get("failed") and row["drift"] <= MOST_DRIFT


def column(rows: list[Row], key: str) -> Array:
    return np.array([row[key] for row in rows], dtype=float)


def fin_array(rows: list[Row]) -> FinArray:
    return FinArray(
        length=column(rows, "length_m"),
        width=column(rows, "width_m"),
        base_thickness=column(rows, "base_thickness_m"),
        fin_count=column(rows, "fin_count"),
        fin_height=column(rows, "fin_height_m"),
        root_thickness=column(rows, "fin_thickness_m"),
        tip_thickness=column(rows, "fin_thickness_m"),
    )


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))
