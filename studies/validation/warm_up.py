"""The warm-up under a small source, against 3-D conduction in the base and the fins.

`python -m validation.warm_up` solves the stored cases again. The finite volumes give the Laplace
transform of the rise, and the method of Gaver and Stehfest (1970) turns that into time.
"""

import json
from collections.abc import Iterator
from functools import cache
from math import comb, factorial, log
from pathlib import Path

import numpy as np

import finwright
from finwright.arrays import Array
from finwright.models.parts.materials import MATERIALS
from validation.conduction import Case, solve_back
from validation.radiation import percentages
from validation.sinks import DATA, read_rows

FILE, TIMES = "warm_ups.jsonl", (0.1, 0.4, 1.6, 6.4, 25.6)  # they share most of their rates
_HALF = 4
_STEHFEST = [
    (-1) ** (n + _HALF)
    * sum(
        k ** (_HALF + 1) * comb(_HALF, k) * comb(2 * k, k) * comb(k, n - k) / factorial(_HALF)
        for k in range((n + 1) // 2, min(n, _HALF) + 1)
    )
    for n in range(1, 2 * _HALF + 1)
]


def simulate(model: Case) -> list[float]:
    """The mean rise under the source per watt, at each of `TIMES`."""
    sink, source = model["heatsink"], model["sources"]["part"]
    metal = MATERIALS[sink["material"]]
    case = {
        f"{key}_m": sink[key] * 1e-3
        for key in ("length", "width", "base_thickness", "fin_height", "fin_thickness")
    }
    # This early, the film coefficient hardly matters.
    case |= {
        "fin_count": sink["fin_count"],
        "conductivity_W_mK": metal.conductivity,
        "h_W_m2K": 6,
        "refine": 1,
    }
    size, position = (1e-3 * np.array([source[key][::-1]]) for key in ("size", "position"))
    per_rate = metal.density * metal.specific_heat / metal.conductivity

    @cache
    def transform(rate: float) -> float:
        back = solve_back(case | {"storing_per_m2": rate * log(2) * per_rate}, size, position)
        return back.resistances[0, 0] + back.mean_rises[0]

    return [
        round(sum(w / n * transform(round(n / time, 9)) for n, w in enumerate(_STEHFEST, 1)), 5)
        for time in TIMES
    ]


def drawn() -> Iterator[Case]:
    random = np.random.default_rng(13)
    for number in range(24):
        length, width = (int(random.integers(35, 100)) for _ in range(2))
        size = [int(random.integers(6, 17)) for _ in range(2)]
        sink = {
            "length": length,
            "width": width,
            "base_thickness": float(random.choice([2, 3, 5, 8, 12])),
            "fin_count": int(width / random.uniform(6, 12)) * (number % 4 > 0),
            "fin_height": int(random.integers(10, 40)),
            "fin_thickness": float(random.choice([1.5, 2, 3])),
            "material": str(random.choice(["6063-T5", "6063-T5", "copper", "A380"])),
        }
        position = [
            int(random.uniform(-0.45, 0.45) * (side - own)) * (number % 2)
            for side, own in zip((length, width), size, strict=True)
        ]
        yield {
            "heatsink": sink,
            "sources": {"part": {"power": 10, "size": size, "position": position}},
        }


def errors() -> Array:
    """A row for each sink, and a column for each of `TIMES`."""
    found = []
    for row in read_rows(FILE):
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


if __name__ == "__main__":
    with (DATA / FILE).open("w") as file:
        for model in drawn():
            print(json.dumps({"model": model, "rise_K_W": simulate(model)}), file=file, flush=True)
