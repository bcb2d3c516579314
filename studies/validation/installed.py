"""Sinks near walls, whole boxes and sinks in boxes, against coupled CFD."""

from copy import deepcopy
from pathlib import Path

import numpy as np

from finwright.arrays import Array
from finwright.physics.box import fitted as box_fit
from finwright.physics.clearance import fitted as clearance_fit
from validation import coupled
from validation.radiation import BLUE, ORANGE, percentages

GROUPS = {
    "near": "Sinks near walls",
    "box": "Boxes with a board, sealed and vented",
    "inside": "A sink inside a box",
    "winner": "Sinks that `design --walls` chose",
}


def compared(group: str) -> Array:
    """For each case, the error and the likely error, with constants that have not seen it."""
    if group in ("box", "inside"):
        return coupled.held_out(coupled.sound(group), box_fit, coupled.stored_folds("enclosure"))
    rows = [row for row in coupled.near_walls() if row["id"].startswith(group)]
    return coupled.held_out(rows, clearance_fit, coupled.stored_folds("clearance"))


def table_row(group: str, found: Array) -> str:
    errors, likely = found.T
    return (
        f"| {GROUPS[group]} | {len(errors)} | {percentages(errors)} | "
        f"{100 * errors.mean():+.1f} % | "
        f"{100 * np.mean(abs(errors) <= likely):.0f} % | {likely.mean() / abs(errors).mean():.1f} |"
    )


def section(out_dir: Path) -> str:
    found = {group: compared(group) for group in GROUPS}
    walled = [row for row in coupled.near_walls() if row["id"].startswith("near")]
    ignored = np.array([coupled.compare(_in_open_air(row))[0] for row in walled])
    _plot(found, ignored, out_dir / "installed.png")
    simulated = coupled.simulated(*GROUPS)
    table = "\n".join(table_row(group, own) for group, own in found.items())
    return f"""## Near walls and inside boxes

The reference is CFD in which flow, conduction and radiation are solved together, as in
`finwright verify`. The error is that of the source's rise; positive is too hot. Of
{len(simulated)} runs, {sum(not coupled.is_sound(row) for row in simulated)} are left out because
they failed, did not settle, or lost more than 4 % of their heat.
One more is in a duct, which finwright refuses.

Each case is solved with constants that were fitted without it: {len(clearance_fit.CONSTANTS)} for
walls, and {len(box_fit.CONSTANTS)} for vents and sinks in boxes. The form of the model was chosen
with most of the cases in view, and the size of the likely error was taken from these errors.

| Cases | Number | Mean error | Worst | Bias | Covered | Likely error / mean error |
|---|--:|--:|--:|--:|--:|--:|
{table}

With the walls left out of the model, the sinks near walls read {-100 * ignored.mean():.0f} %
too cool on average, and {-100 * ignored.min():.0f} % at worst.

![Errors near walls and inside boxes](installed.png)
"""


def _in_open_air(row: coupled.Row) -> coupled.Row:
    row = deepcopy(row)
    del row["model"]["heatsink"]["clearance"]
    return row


def _plot(found: dict[str, Array], ignored: Array, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 3.3), layout="constrained")
    walls, boxes = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
    walls.scatter(1 / (1 + ignored), 100 * found["near"][:, 0], 16, BLUE)
    walls.set(title="Sinks near walls", xlabel="Simulated rise over the rise in open air")
    walls.set(ylabel="Error of the rise, left out of the fit [%]", ylim=(-20, 20))
    for place, (group, colour) in enumerate((("box", BLUE), ("inside", ORANGE))):
        errors = 100 * found[group][:, 0]
        boxes.scatter(place + np.linspace(-0.3, 0.3, len(errors)), errors, 16, colour)
    boxes.set_xticks([0, 1], ["With a board", "With a sink"])
    boxes.set_title("Boxes")
    for axes in (walls, boxes):
        axes.axhline(0, color="0.6", linewidth=0.8, zorder=0)
    figure.savefig(path, dpi=100)
