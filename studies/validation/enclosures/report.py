"""Whole boxes, against coupled CFD."""

from pathlib import Path

import finwright
from finwright.arrays import Array
from validation.enclosures import winners
from validation.enclosures.fit import FIT
from validation.enclosures.fit import GROUPS as FITTED_GROUPS
from validation.shared import coupled
from validation.shared.data import Row
from validation.shared.reporting import BLUE, ORANGE, coverage_table, table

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
sealed boxes that are in no fit of these constants.

{coverage_table(found)}

![Errors of whole boxes](enclosures.png)

### Boxes that `design --box` chose

These are options of `design --box` at their optimum, from plain plastic to finned metal. They are
in no fit. The error is that of the junction's rise. The model has the loss of narrow slots, and the
simulation has one wide slot in each wall. A fan and a board with copper cannot be simulated.

{coverage_table({"Chosen by `design --box`": winners.compared(coupled.sound("designed"))})}

### Cabinets

Each is an upright, sealed box of painted steel, with three blocks of equipment. The contents are in
no fit. IEC 60890 is quoted second-hand, from digitised curves. It gives the air's rise at half the
height. Each cell has the model's rise in K, and in brackets the simulated one. Runs that did not
settle are left out.

{_cabinets()}

The model reads low for the equipment, by less than its likely error. The standard is hotter
than both the model and the simulation. If your cabinet must meet it, use its figure.
"""


def standard_rise(box: Row, power: float) -> float:
    """Return the air's rise by IEC 60890 for an upright, sealed box [K]."""
    height, width, depth = (box[side] * 1e-3 for side in ("length", "width", "depth"))
    back = 0.5 if box["mounting"] == "wall" else 0.9
    area = 1.4 * width * depth + height * ((0.9 + back) * width + 1.8 * depth)
    constant = 0.58 * area**-0.795 if area > 1.25 else 0.626 * area**-0.737
    return constant * power**0.804


def _cabinets() -> str:
    rows = []
    for row in coupled.sound("cabinet"):
        box, result, air = (
            row["model"]["enclosure"],
            finwright.solve(row["model"]),
            row["air_rise_K"],
        )
        pairs = (
            (result.contents_temperature_C, row["source_rise_K"]["part"]),
            (result.air_temperature_C, air["mean"]),
            (result.top_air_temperature_C, air["top"]),
        )
        ambient = row["model"]["environment"]["ambient"]
        rows.append(
            [
                f"{box['length']} × {box['width']} × {box['depth']} mm, {coupled.power(row)} W",
                *(f"{own - ambient:.1f} ({simulated:.1f})" for own, simulated in pairs),
                f"{standard_rise(box, coupled.power(row)):.1f}",
                f"{result.uncertainty_K:.1f}",
            ]
        )
    return table("Cabinet | Equipment | Mean air | Top air | IEC 60890 | Likely error", rows)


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
