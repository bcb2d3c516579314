"""The warm-up under a small source, against 3-D conduction."""

from pathlib import Path

import numpy as np

import finwright
from finwright.arrays import Array
from validation.shared.data import read_rows
from validation.shared.reporting import percentages
from validation.warm_up import DATA
from validation.warm_up.plan import TIMES


def errors() -> Array:
    """A row for each sink, and a column for each of `TIMES`."""
    found = []
    for row in read_rows(DATA / "sinks.jsonl"):
        history = finwright.solve(row["model"] | {"time": {"duration": TIMES[-1]}}).history
        rises = np.interp(TIMES, history["time_s"], history["sources.part.sink_temperature_C"]) - 25
        found.append(rises / 10 / row["rise_K_W"] - 1)
    return np.array(found)


def section(_: Path) -> str:
    found = errors()
    rows = "\n".join(
        f"| {time:g} s | {percentages(e)} | {100 * e.mean():+.1f} % |"
        for time, e in zip(TIMES, found.T, strict=True)
    )
    return f"""## Warm-up under a small source

These are {len(found)} sinks and bare plates of aluminium and copper.
Their bases are 2 to 12 mm thick, and their sources 6 to 16 mm wide. The error is that of the mean
rise under the source, against 3-D conduction. No constant is fitted to them.

| Time after the start | Mean error | Worst | Bias |
|---|--:|--:|--:|
{rows}
"""
