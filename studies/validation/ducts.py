"""Ducted plate fins against laminar CFD of one channel. No constant is fitted to them.

`python -m validation.ducts` simulates the stored cases again, which needs OpenFOAM. The channel has
half a fin on each side, a base that is heated evenly, and a shroud on the tips. The duct before and
behind it has no friction. The pressure is that before the sink, over that at the channel's end.
"""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import finwright
from finwright.arrays import Array
from finwright.cfd.foam import find_foam, read_field
from finwright.cfd.grid import Grid, grid_lines
from finwright.cfd.scene import ENDLESS, Block, Heater, Scene, about
from finwright.cfd.sink_scene import SKIN
from finwright.cfd.solver import simulate
from validation.coupled import Row
from validation.radiation import percentages
from validation.sinks import DATA, read_rows

FILE = "ducts.jsonl"
_AMBIENT, _PRESSURE, _METAL, _BASE = 298.15, 101325.0, 200.0, 4e-3
_CHANNELS = 60  # in the model, so that its two outer fins hardly count


def solve(case: Row) -> Row:
    length, gap, fin, height = (
        case[f"{name}_mm"] * 1e-3 for name in ("length", "gap", "fin", "height")
    )
    along, across, top = about(length), about(gap + fin), _BASE + height
    blocks = [
        Block("duct", (ENDLESS, ENDLESS, ENDLESS), 0.0),
        Block("air", (ENDLESS, across, (_BASE, top)), None),
        Block("metal", (along, across, (0.0, _BASE)), _METAL),
        Block("metal", (along, (across[0], -gap / 2), (_BASE, top)), _METAL),
        Block("metal", (along, (gap / 2, across[1]), (_BASE, top)), _METAL),
        Block("shroud", (along, across, (top, top + 5e-4)), 1e-3),
    ]
    heater = Heater("part", case["power_W"], [((along, across, (0.0, SKIN)), 0.0)])
    inflow = case["speed_m_s"] * gap / (gap + fin)
    scene = Scene(blocks, [heater], (0.0, 0.0, 1.0), _AMBIENT, _AMBIENT, _PRESSURE, [], inflow)
    grid = Grid(scene, grid_lines(scene, 1.5))
    with tempfile.TemporaryDirectory() as folder:
        run = simulate(scene, grid, find_foam(), Path(folder), lambda _: None)
        pressures = read_field(Path(folder, str(run.iterations), "p_rgh"))
    layers, volumes = np.argwhere(grid.air)[:, 0], grid.volume[grid.air]
    ends = layers == 0, layers == np.flatnonzero(grid.middles[0] < length / 2)[-1]
    before, behind = (np.average(pressures[end], weights=volumes[end]) for end in ends)
    return {
        "resistance_K_W": round((run.under["part"] - _AMBIENT) / case["power_W"], 4),
        "pressure_Pa": round(float(before - behind), 4),
        "fault": run.fault,
    }


def drawn() -> Iterator[Row]:
    """Re on the hydraulic diameter is up to 2,200. The power gives a rise of roughly 20 K."""
    random = np.random.default_rng(4)
    for _ in range(20):
        gap, length = round(random.uniform(1.2, 5), 1), int(random.integers(30, 160))
        height, speed = (
            int(random.integers(10, 45)),
            round(min(random.uniform(0.8, 7), 17 / gap), 1),
        )
        carried = 1.2e-3 * speed * gap * height
        power = 20 / (1 / carried + 1 / (90e-6 * length * height))
        sizes = {
            "length_mm": length,
            "gap_mm": gap,
            "fin_mm": float(random.choice([0.6, 1, 1.5])),
            "height_mm": height,
        }
        yield sizes | {"speed_m_s": speed, "power_W": float(f"{power:.2g}")}


def errors(case: Row) -> tuple[float, float]:
    """Of the resistance and of the pressure, at the case's flow."""
    flow = case["speed_m_s"] * case["gap_mm"] * case["height_mm"] * 1e-3 * _CHANNELS
    sink = {
        "length": case["length_mm"], "fin_count": _CHANNELS + 1, "fin_spacing": case["gap_mm"],
        "fin_thickness": case["fin_mm"], "fin_height": case["height_mm"], "base_thickness": _BASE *
        1e3, "conductivity": _METAL, "emissivity": 0, "orientation": "horizontal_up",
    }  # fmt: skip
    fan, power = {"free_flow": flow, "max_pressure": 2e4}, case["power_W"] * _CHANNELS
    result = finwright.solve({"heatsink": sink, "fan": fan, "sources": {"part": {"power": power}}})
    return result.resistance_K_W * _CHANNELS / case[
        "resistance_K_W"
    ] - 1, result.fan_pressure_Pa / case["pressure_Pa"] - 1


def all_errors() -> Array:
    return np.array([errors(case) for case in read_rows(FILE) if not case["fault"]])


def section(_: Path) -> str:
    found = all_errors()
    rows = "\n".join(
        f"| {name} | {len(e)} | {percentages(e)} | {100 * e.mean():+.1f} % |"
        for name, e in zip(("Resistance", "Pressure drop"), found.T, strict=True)
    )
    return f"""## Ducted fins

The reference is laminar CFD of one shrouded channel, with conduction in its fins. The gaps are 1.2
to 5 mm, the lengths 30 to 160 mm, and the speeds between the fins 0.8 to 7 m/s. No constant is
fitted.

| Result | Channels | Mean error | Worst | Bias |
|---|--:|--:|--:|--:|
{rows}
"""


if __name__ == "__main__":
    with (DATA / FILE).open("w") as file:
        for case in drawn():
            print(json.dumps(case | solve(case)), file=file, flush=True)
