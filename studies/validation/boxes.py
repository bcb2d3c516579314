"""Closed boxes against CFD: from a board to the walls, and from the walls to the room."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

import finwright
from finwright.arrays import Array
from finwright.physics.box.convection import BoxFit
from finwright.physics.constants import ZERO_CELSIUS
from validation.sinks import DATA, MOST_DRIFT, read_rows, settled

Row = dict[str, Any]
FOLDS = DATA / "boxes_folds.json"
PATHS = {"box_inside": "Board to wall", "box_outside": "Wall to room"}
WALL_MM = 1.0


def read_boxes() -> list[Row]:
    return list(filter(settled, read_rows("boxes.jsonl")))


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


@contextmanager
def constants(fit: BoxFit) -> Iterator[None]:
    with patch("finwright.physics.box.convection.FITTED", fit):
        yield


def constants_without() -> dict[str, BoxFit]:
    """By shape, the constants of the fit that left it out."""
    folds = json.loads(FOLDS.read_text())
    return {name: BoxFit(**fold["constants"]) for fold in folds for name in fold["left_out"]}


def held_out_errors(rows: list[Row]) -> Array:
    without, errors = constants_without(), []
    for row in rows:
        with constants(without[shape(row)]):
            errors.append(error(row))
    return np.array(errors)


def section(out_dir: Path) -> str:
    rows = read_boxes()
    errors = 100 * held_out_errors(rows)
    groups = {
        (path, orientation): np.array(
            [(row["kind"], row["orientation"]) == (kind, orientation) for row in rows]
        )
        for kind, path in PATHS.items()
        for orientation in ("vertical", "horizontal_up")
    }
    _plot(np.array([row["convection_W"] for row in rows]), errors, groups, out_dir / "boxes.png")
    table = "\n".join(
        f"| {path} | `{orientation}` | {which.sum()} | {abs(errors[which]).mean():.1f} % | "
        f"{abs(errors[which]).max():.1f} % | {errors[which].mean():+.1f} % |"
        for (path, orientation), which in groups.items()
    )
    shapes, simulated = len(set(map(shape, rows))), len(read_rows("boxes.jsonl"))
    return f"""## Closed boxes

The reference is steady, laminar CFD without radiation, of {shapes} shapes. It simulates either an
isothermal board in a box with isothermal walls, or an isothermal box in open air. Of {simulated}
cases, the {len(rows)} whose last readings agree within {100 * MOST_DRIFT:g} % are used. Each is
given to `finwright.solve` with the CFD's heat, and the error is that of the temperature rise:
positive is too hot. The {len(BoxFit._fields)} constants are fitted several times over, and each
case is solved with those of the fit that left its shape out (`python -m validation.boxes_fit`).
The form of the model was chosen with all the cases in view.

| Path | Orientation | Cases | Mean error | Worst | Bias |
|---|---|---|---|---|---|
{table}

![Error of each simulated box](boxes.png)

No simulation covers contents, heat put into the air, sun or moving air.
"""


def _plot(heat: Array, errors: Array, groups: dict[tuple[str, str], Any], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3.2), layout="constrained")
    panels = dict(zip(PATHS.values(), figure.subplots(1, 2, sharey=True), strict=True))
    styles = {"vertical": ("o", "#0072B2"), "horizontal_up": ("^", "#D55E00")}
    for (title, orientation), which in groups.items():
        marker, colour = styles[orientation]
        panels[title].scatter(
            heat[which], errors[which], 20, colour, marker=marker, label=orientation
        )
    for title, axes in panels.items():
        axes.axhline(0, color="0.6", linewidth=0.8, zorder=0)
        axes.set(title=title, xlabel="Simulated heat [W]", xlim=(0, None), ylim=(-15, 15))
    first, last = panels.values()
    first.set_ylabel("Error of the rise, left out of the fit [%]")
    last.legend(frameon=False)
    figure.savefig(path, dpi=100)
