"""Closed boxes against CFD: from a board to the walls, and from the walls to the room."""

from pathlib import Path
from typing import Any

import numpy as np

from finwright.arrays import Array
from validation.boxes import DATA
from validation.boxes.cases import error, read_boxes, shape
from validation.boxes.fit import FIT
from validation.shared.data import MOST_DRIFT, Row, read_rows

PATHS = {"box_inside": "Board to wall", "box_outside": "Wall to room"}


def held_out_errors(rows: list[Row]) -> Array:
    errors = []
    for row in rows:
        with FIT.using(FIT.constants_without(row["id"])):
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
    lines = "\n".join(
        f"| {path} | `{orientation}` | {which.sum()} | {abs(errors[which]).mean():.1f} % | "
        f"{abs(errors[which]).max():.1f} % | {errors[which].mean():+.1f} % |"
        for (path, orientation), which in groups.items()
    )
    shapes, simulated = len(set(map(shape, rows))), len(read_rows(DATA / "boxes.jsonl"))
    return f"""## Closed boxes

The reference is steady, laminar CFD without radiation, of {shapes} shapes. It simulates either an
isothermal board in a box with isothermal walls, or an isothermal box in open air. Of {simulated}
cases, the {len(rows)} whose last readings agree within {100 * MOST_DRIFT:g} % are used. Each is
given to `finwright.solve` with the CFD's heat, and the error is that of the temperature rise:
positive is too hot. The {len(FIT.constants)} constants are fitted several times over, and each
case is solved with those of the fit that left its shape out.
The form of the model was chosen with all the cases in view.

| Path | Orientation | Cases | Mean error | Worst | Bias |
|---|---|---|---|---|---|
{lines}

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
