"""The air at the top of a box, against coupled CFD."""

from pathlib import Path

import numpy as np

import finwright
from finwright.arrays import Array
from validation.shared.reporting import table
from validation.top_air.fit import FIT


def compared() -> Array:
    """Return a row for each case: its error, its likely error, and its simulated rise [K]."""
    found = []
    for row in FIT.rows:
        with FIT.using(FIT.constants_without(row["id"])):
            model = finwright.load_model(row["model"])
            result = finwright.solve(model.with_values({"enclosure.max_air_temperature": 100}))
        rise = result.top_air_temperature_C - row["model"]["environment"]["ambient"]
        simulated = row["air_rise_K"]["top"]
        found.append((rise - simulated, result.uncertainty_K, simulated))
    return np.array(found)


def section(out_dir: Path) -> str:
    errors, likely, rises = compared().T
    cells = [
        len(errors),
        f"{rises.mean():.1f} K",
        f"{abs(errors).mean():.1f} K",
        f"{abs(errors).max():.1f} K",
        f"{100 * np.mean(abs(errors) <= likely):.0f} %",
    ]
    return f"""## The air at the top of a box

`top_air_temperature_C` is compared with the mean of the highest quarter of the simulated air. Each
case is solved with constants that were fitted without it. A plume in that quarter is hotter still.
The likely error is that of a box with a `max_air_temperature`, which is larger than without.

{table("Boxes | Mean rise | Mean error | Worst | Covered by the likely error", [cells])}
"""
