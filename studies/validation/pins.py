"""Pin fins against coupled CFD."""

from pathlib import Path

import numpy as np

from finwright.arrays import Array
from finwright.physics.pin_fins import fitted
from validation import coupled
from validation.radiation import percentages

GROUPS = {
    "pin": "Square pins, cross-validated",
    "best": "Sinks that `design --shape pin` chose, not in the fit",
    "round": "Round pins, not in the fit",
}


def compared(group: str) -> Array:
    return coupled.held_out(coupled.sound(group), fitted, coupled.stored_folds("pin"))


def table_row(group: str, found: Array) -> str:
    errors, likely = found.T
    covered = 100 * np.mean(abs(errors) <= likely)
    return (
        f"| {GROUPS[group]} | {len(errors)} | {percentages(errors)} | "
        f"{100 * errors.mean():+.1f} % | {covered:.0f} % |"
    )


def section(_: Path) -> str:
    table = "\n".join(table_row(group, compared(group)) for group in GROUPS)
    return f"""## Pin fins

The reference is coupled CFD, and the error is that of the source's rise. The model has
{len(fitted.CONSTANTS)} constants, which are fitted to square pins only.
The arrays have 4 to 196 pins, with
gaps from 0.6 to 34 mm, upright, tilted, and facing up and down.

| Cases | Number | Mean error | Worst | Bias | Covered by the likely error |
|---|--:|--:|--:|--:|--:|
{table}

A round pin is taken as the square one whose side is its diameter divided by 1.18. Those two
conduct alike into the air around them. In the CFD a round pin has a stepped outline, on a finer
mesh. The CFD of one more sink that `design` chose, with round pins of 1.5 mm, did not converge.
"""
