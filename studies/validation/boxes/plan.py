"""Isothermal boxes in open air, and boards in closed boxes."""

from collections.abc import Iterator

import numpy as np

from validation.shared.data import (
    TILTS,
    Row,
    log_uniform,
)


def boxes(shapes: int = 14) -> Iterator[Row]:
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


def low_boards() -> Iterator[Row]:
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


def cases() -> list[Row]:
    return [*boxes(), *low_boards()]
