"""How the time and the memory of a table of boxes grow with its rows and its finned walls."""

import tracemalloc
from functools import partial

import numpy as np
import pandas as pd
from timing import fastest

import finwright

WALLS = ("front", "back", "left", "right", "top", "bottom")
FINS = {"fins": {"fin_spacing": 8, "fin_height": 15, "fin_thickness": 2}}
SIZES = ((10_000, 1), (100_000, 1), (10_000, 2), (10_000, 6))  # rows, and finned walls


def table(rows: int, finned: int) -> pd.DataFrame:
    box = {"length": 160, "width": 120, "depth": 60, "material": "6063-T5"}
    box |= {"board": {"length": 120, "width": 90}, "walls": dict.fromkeys(WALLS[:finned], FINS)}
    model = {"enclosure": box, "sources": {"u": {"power": 10}}}
    return finwright.evaluate(model, pd.DataFrame({"sources.u.power": np.linspace(5, 30, rows)}))


def most_bytes(rows: int, finned: int) -> int:
    tracemalloc.start()
    table(rows, finned)
    _, most = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return most


if __name__ == "__main__":
    seconds = fastest({size: partial(table, *size) for size in SIZES}, rounds=2)
    memory = {size: most_bytes(*size) for size in SIZES}
    for size in SIZES:
        time, room = (figures[size] / figures[SIZES[0]] for figures in (seconds, memory))
        print(
            f"{size[0]:7,} rows, {size[1]} finned: {time:.1f} x the time, {room:.1f} x the memory"
        )
