"""Whole boxes, against coupled CFD."""

from pathlib import Path

from finwright.arrays import Array
from validation.enclosures.fit import FIT
from validation.enclosures.fit import GROUPS as FITTED_GROUPS
from validation.shared import coupled
from validation.shared.reporting import BLUE, ORANGE, coverage_table

GROUPS = {
    "box": "Boxes with a board, sealed and vented",
    "inside": "A sink inside a box",
    "open": "Vents from a pinhole to most of a wall",
    "slots": "Vents in the side walls",
    "finned": "Fins on one wall",
    "sides": "Fins on two side walls",
    "lid": "A metal lid on a plastic box",
    "panel": "Steel sheet, unequal walls and fins, in every orientation",
}
_MARKERS = "o^sDvP<X"


def compared(group: str) -> Array:
    return FIT.held_out(coupled.sound(group))


def section(out_dir: Path) -> str:
    found = {title: compared(group) for group, title in GROUPS.items()}
    _plot(found, out_dir / "enclosures.png")
    return f"""## Whole boxes

{coupled.describe_runs(*GROUPS)}

The model has {len(FIT.constants)} constants for vents and for sinks in boxes. Each case is solved
with constants that were fitted without it. The form of the model was chosen with most of the cases
in view, and the size of the likely error was taken from these errors. The last four groups are
sealed boxes that are in no fit.

{coverage_table(found)}

![Errors of whole boxes](enclosures.png)
"""


def _plot(found: dict[str, Array], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 5), layout="constrained")
    axes = figure.subplots()
    axes.axhline(0, color="0.6", linewidth=0.8, zorder=0)
    for (group, title), marker in zip(GROUPS.items(), _MARKERS, strict=True):
        rises = [row["source_rise_K"]["part"] for row in coupled.sound(group)]
        colour = BLUE if group in FITTED_GROUPS else ORANGE
        axes.scatter(rises, 100 * found[title][:, 0], 16, colour, marker=marker, label=title)
    axes.set(title="Whole boxes", xlabel="Simulated rise [K]")
    axes.set(ylabel="Error of the rise, left out of the fit [%]", ylim=(-20, 20))
    figure.legend(frameon=False, loc="outside lower center", ncols=2, fontsize="small")
    figure.savefig(path, dpi=100)
