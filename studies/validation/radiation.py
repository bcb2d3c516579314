"""Radiation against ray tracing."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from finwright.arrays import Array
from finwright.physics.plate_fins.geometry import FinArray
from finwright.physics.radiation import FITTED, ChannelFit, channel_radiating_area, radiating_area

DATA = Path(__file__).parent / "data"
BLUE, ORANGE = "#0072B2", "#E69F00"
Case = dict[str, Any]


def load(name: str) -> list[Case]:
    return [json.loads(line) for line in (DATA / f"{name}.jsonl").read_text().splitlines()]


def column(cases: list[Case], key: str) -> Array:
    return np.array([case[key] for case in cases], dtype=float)


def fin_array(cases: list[Case]) -> FinArray:
    sizes = "length_m", "width_m", "base_thickness_m", "fin_count", "fin_height_m"
    return FinArray(*(column(cases, key) for key in (*sizes, "fin_thickness_m", "fin_thickness_m")))


def percentages(errors: Array) -> str:
    """Two cells of a Markdown table: the mean and the worst size of relative errors."""
    return f"{100 * abs(errors).mean():.1f} % | {100 * abs(errors).max():.1f} %"


def sink_errors(name: str) -> Array:
    """Relative errors of the radiating area of the whole sinks in one file."""
    cases = load(name)
    area = radiating_area(fin_array(cases), column(cases, "emissivity"))
    return area / column(cases, "effective_area_m2") - 1


def channel_errors(use: str, fit: ChannelFit = FITTED) -> Array:
    """Relative errors of the channels marked "fit" or "test"."""
    *channel, traced = _channels(use)
    return channel_radiating_area(*channel, fit=fit) / traced - 1


def _channels(use: str) -> list[Array]:
    """Gap, length, height, emissivity and traced area, a row for each emissivity of a channel."""
    cases = [case for case in load("radiation_channels") if case["use"] == use]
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
        "Whole sinks of usual shapes": sink_errors("radiation"),
        "Whole sinks over the full range": sink_errors("radiation_wide"),
        "Single channels over the full range, corners included": ours,
        "The same channels by the textbook form": textbook,
    }
    table = "\n".join(f"| {name} | {len(e)} | {percentages(e)} |" for name, e in rows.items())
    return f"""## Radiation

The reference is Monte Carlo ray tracing of isothermal, gray, diffuse walls, with 200,000 or
400,000 rays a channel (`studies/validation/ray_trace.py`). The full range is gaps of 1 to 60 mm,
heights of 3 to 100 mm, lengths of 15 to 400 mm and emissivities of 0.02 to 1. The model's
{len(FITTED)} constants are fitted to other channels (`radiation_fit.py`); no case below is among
them. Tapered fins and mirror-like walls were not traced.

| Radiating area | Cases | Mean error | Worst |
|---|--:|--:|--:|
{table}

![Error of a channel's radiating area against its depth](radiation.png)
"""
