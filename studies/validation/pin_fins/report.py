"""Pin fins against coupled CFD."""

from pathlib import Path

from finwright.arrays import Array
from finwright.physics.pin_fins import fitted
from validation.pin_fins.fit import FIT
from validation.shared import coupled
from validation.shared.reporting import coverage_table

GROUPS = {
    "pin": "Square pins, cross-validated",
    "best": "Sinks that `design --shape pin` chose, not in the fit",
    "round": "Round pins, not in the fit",
}


def compared(group: str) -> Array:
    return FIT.held_out(coupled.sound(group))


def section(_: Path) -> str:
    found = {title: compared(group) for group, title in GROUPS.items()}
    return f"""## Pin fins

The reference is coupled CFD, and the error is that of the source's rise. The model has
{len(fitted.CONSTANTS)} constants, which are fitted to square pins only.
The arrays have 4 to 196 pins, with
gaps from 0.6 to 34 mm, upright, tilted, and facing up and down.

{coverage_table(found)}

A round pin is taken as the square one whose side is its diameter divided by 1.18. Those two
conduct alike into the air around them. In the CFD a round pin has a stepped outline, on a finer
mesh. The CFD of one more sink that `design` chose, with round pins of 1.5 mm, did not converge.
"""
