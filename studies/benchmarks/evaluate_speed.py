"""`evaluate` against the script that an engineer would write: `ht`, and `brentq` in a loop."""

import ht
import numpy as np
import pandas as pd
from scipy.optimize import brentq
from timing import fastest

import finwright

ROWS, LOOPED_ROWS = 200_000, 3000
LENGTH, WIDTH, FIN, POWER, AMBIENT = 0.14, 0.11, 0.002, 27.0, 303.15


def scripted(height: float, count: int) -> float:
    """Base temperature in K, by the textbook's channel formula."""
    gap = (WIDTH - count * FIN) / (count - 1)

    def surplus(hot: float) -> float:
        film, rise = (hot + AMBIENT) / 2, hot - AMBIENT
        k, nu = 0.0263 * (film / 300) ** 0.85, 1.58e-5 * (film / 300) ** 1.78
        grashof = 9.81 * rise / film / nu**2
        elenbaas = 0.71 * grashof * gap**4 / LENGTH
        h = k / gap * (576 / elenbaas**2 + 2.873 / elenbaas**0.5) ** -0.5
        fin_number = (2 * h / 201 / FIN) ** 0.5 * height
        inner = h * LENGTH * (count - 1) * (gap + 2 * height * np.tanh(fin_number) / fin_number)
        nusselt = ht.Nu_vertical_plate_Churchill(0.71, grashof * LENGTH**3)
        outer = k * nusselt * (2 * height + count * FIN)
        envelope = LENGTH * WIDTH + 2 * height * (LENGTH + WIDTH)
        return (inner + outer) * rise + 0.85 * 5.67e-8 * (hot**4 - AMBIENT**4) * envelope - POWER

    return brentq(surplus, AMBIENT + 0.1, AMBIENT + 600)


def sink(**source: object) -> finwright.Model:
    shape = {"length": LENGTH * 1e3, "width": WIDTH * 1e3, "fin_thickness": FIN * 1e3}
    return finwright.load_model(
        {
            "environment": {"ambient": f"{AMBIENT} K"},
            "heatsink": shape | {"base_thickness": 5, "fin_count": 10, "fin_height": 30},
            "sources": {"part": {"power": POWER, **source}},
        }
    )


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    heights, counts = rng.uniform(10, 60, 10 * ROWS), rng.integers(4, 25, 10 * ROWS)
    designs = pd.DataFrame({"heatsink.fin_height": heights, "heatsink.fin_count": counts})
    pairs = list(zip((heights[:LOOPED_ROWS] / 1e3).tolist(), counts.tolist(), strict=False))
    even, small = sink(), sink(size=[12, 12], position=[-20, 10])
    named = designs[:ROWS].assign(
        **{
            "heatsink.material": rng.choice(["6063-T5", "6061-T6", "copper", "A380"], ROWS),
            "heatsink.finish": rng.choice(["black anodized", "bare", "white paint"], ROWS),
        }
    )
    walled = even.with_values({"heatsink.clearance.back": 0, "heatsink.clearance.front": 8})
    pcb = {"pcb": {"length": 60, "width": 40}, "sources": {"u": {"package": "DPAK", "power": 1}}}
    boards = pd.DataFrame({"pcb.copper_area": 40 * heights, "pcb.vias.count": counts})[: ROWS // 10]
    warming = even.with_values({"time.duration": "10 min"})
    blown = even.with_values({"fan.free_flow": 15, "fan.max_pressure": 50})
    pinned = even.with_values(
        {"heatsink.shape": "pin", "heatsink.pin_size": 3, "heatsink.pin_count": [12, 9]}
    )
    pins = designs[:ROWS].rename(columns={"heatsink.fin_count": "heatsink.pin_count.width"})
    jobs = {
        "script": (LOOPED_ROWS, lambda: [scripted(*pair) for pair in pairs]),
        "evaluate": (ROWS, lambda: finwright.evaluate(even, designs[:ROWS])),
        "ten times the rows": (10 * ROWS, lambda: finwright.evaluate(even, designs)),
        "material and finish": (ROWS, lambda: finwright.evaluate(even, named)),
        "under a lid": (ROWS, lambda: finwright.evaluate(walled, designs[:ROWS])),
        "a circuit board": (len(boards), lambda: finwright.evaluate(pcb, boards)),
        "a warm-up": (ROWS // 10, lambda: finwright.evaluate(warming, designs[: ROWS // 10])),
        "pins": (ROWS, lambda: finwright.evaluate(pinned, pins)),
        "a fan": (ROWS, lambda: finwright.evaluate(blown, designs[:ROWS])),
        "one small source": (ROWS, lambda: finwright.evaluate(small, designs[:ROWS])),
    }
    seconds = fastest({name: job for name, (_, job) in jobs.items()}, rounds=7)
    each = {name: seconds[name] / rows for name, (rows, _) in jobs.items()}
    for name, taken in each.items():
        print(f"{name:20} {taken * 1e6:6.2f} us a design  {each['script'] / taken:5.1f} x")
    growth = seconds["ten times the rows"] / seconds["evaluate"]
    print(f"ten times the rows take {growth:.1f} x as long")
