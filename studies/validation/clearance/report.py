"""Sinks near walls, against coupled CFD."""

from pathlib import Path

import numpy as np

from finwright.arrays import Array
from validation.clearance.fit import FIT, without_walls
from validation.shared import coupled
from validation.shared.data import Row
from validation.shared.reporting import BLUE, coverage_table

GROUPS = {"near": "Sinks near walls", "winner": "Sinks that `design --walls` chose"}


def rows_of(group: str) -> list[Row]:
    return [row for row in FIT.rows if coupled.group_of(row) == group]


def compared(group: str) -> Array:
    return FIT.held_out(rows_of(group))


def section(out_dir: Path) -> str:
    found = {title: compared(group) for group, title in GROUPS.items()}
    in_open_air = [row | {"model": without_walls(row["model"])} for row in rows_of("near")]
    ignored = np.array([coupled.compare(row)[0] for row in in_open_air])
    _plot(found[GROUPS["near"]][:, 0], ignored, out_dir / "clearance.png")
    return f"""## Near walls

{coupled.describe_runs(*GROUPS)}
One more is in a duct, which finwright refuses.

The model has {len(FIT.constants)} constants, which are fitted to both groups below. For this table,
each case is solved with constants that were fitted without it. The form of the model was chosen
with most of the cases in view, and the size of the likely error was taken from these errors.

{coverage_table(found)}

With the walls left out of the model, the sinks near walls read {-100 * ignored.mean():.0f} %
too cool on average, and {-100 * ignored.min():.0f} % at worst.

![Errors near walls](clearance.png)
"""


def _plot(errors: Array, ignored: Array, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.axhline(0, color="0.6", linewidth=0.8, zorder=0)
    axes.scatter(1 / (1 + ignored), 100 * errors, 16, BLUE)
    axes.set(title="Sinks near walls", xlabel="Simulated rise over the rise in open air")
    axes.set(ylabel="Error of the rise, left out of the fit [%]", ylim=(-20, 20))
    figure.savefig(path, dpi=100)
