"""Radiation against ray tracing."""

from functools import cache
from pathlib import Path

import numpy as np

from finwright.arrays import Array
from finwright.physics.fitted_radiation import CONSTANTS
from finwright.physics.radiation import channel_radiating_area, radiating_area
from validation.radiation import DATA
from validation.shared.data import Row, column, fin_array, read_rows
from validation.shared.reporting import BLUE, ORANGE, percentages


def load(name: str) -> list[Row]:
    return read_rows(DATA / f"{name}.jsonl")


def sink_errors(name: str) -> Array:
    """Relative errors of the radiating area of the whole sinks in one file."""
    cases = load(name)
    area = radiating_area(fin_array(cases), column(cases, "emissivity"))
    return area / column(cases, "effective_area_m2") - 1


def channel_errors(use: str) -> Array:
    """Relative errors of the channels marked "fit" or "test"."""
    *channel, traced = _channels(use)
    return channel_radiating_area(*channel) / traced - 1


@cache
def _channels(use: str) -> list[Array]:
    """Gap, length, height, emissivity and traced area, a row for each emissivity of a channel."""
    cases = [case for case in load("channels") if case["use"] == use]
    sizes = (column(cases, key)[:, None] for key in ("gap_m", "length_m", "height_m"))
    traced = column(cases, "emissivities"), column(cases, "areas_m2")
    return [values.ravel() for values in np.broadcast_arrays(*sizes, *traced)]


def _textbook_area(gap: Array, length: Array, height: Array, emissivity: Array) -> Array:
    """The closed form of Shabany (2008), which takes the radiosity as uniform."""
    p = np.hypot(1, length / gap) - 1
    view = 1 - 2 * height / gap * p / (2 * height * length / gap**2 + p)
    return length * (gap + 2 * height) / ((1 - emissivity) / emissivity + 1 / view)


def section(out_dir: Path) -> str:
    """Write the plot into `out_dir`, and return the report's section as Markdown."""
    from matplotlib.figure import Figure

    gap, length, height, emissivity, traced = _channels("test")
    ours = channel_errors("test")
    textbook = _textbook_area(gap, length, height, emissivity) / traced - 1
    figure = Figure(figsize=(6, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.axhline(0, color="0.6", linewidth=0.8)
    axes.scatter(
        height / gap, 100 * textbook, s=12, c=ORANGE, marker="^", label="textbook (Shabany)"
    )
    axes.scatter(height / gap, 100 * ours, s=8, c=BLUE, label="finwright")
    axes.set(xscale="log", xlabel="Fin height / gap", ylabel="Error against ray tracing (%)")
    axes.set_title("Channels left out of the fit, emissivity 0.02 to 1")
    axes.legend()
    figure.savefig(out_dir / "radiation.png", dpi=100)

    rows = {
        "Whole sinks of usual shapes": sink_errors("usual_sinks"),
        "Whole sinks over the full range": sink_errors("wide_sinks"),
        "Single channels over the full range, corners included": ours,
        "The same channels by the textbook form": textbook,
    }
    lines = "\n".join(f"| {name} | {len(e)} | {percentages(e)} |" for name, e in rows.items())
    return f"""## Radiation

The reference is Monte Carlo ray tracing of isothermal, gray, diffuse walls, with 200,000 or
400,000 rays a channel (`studies/validation/radiation/simulate.py`). The full range is gaps of
1 to 60 mm, heights of 3 to 100 mm, lengths of 15 to 400 mm and emissivities of 0.02 to 1.
The model's {len(CONSTANTS)} constants are fitted to other channels; no case below is among
them. Tapered fins and mirror-like walls were not traced.

| Radiating area | Cases | Mean error | Worst |
|---|--:|--:|--:|
{lines}

![Error of a channel's radiating area against its depth](radiation.png)
"""
