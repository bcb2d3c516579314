"""Laminar CFD of one channel between ducted plate fins.

The channel has half a fin on each side, a base that is heated evenly, and a shroud on the tips. The
duct before and behind it has no friction. The pressure is that before the sink, over that at the
channel's end.
"""

import tempfile
from pathlib import Path

import numpy as np

from finwright.cfd.foam import find_foam, read_field
from finwright.cfd.from_parts import SKIN
from finwright.cfd.grid import Grid, grid_lines
from finwright.cfd.scene import ENDLESS, Block, Heater, Scene, about
from finwright.cfd.solver import simulate
from validation.ducts.plan import BASE_THICKNESS, CONDUCTIVITY
from validation.shared.data import Row

_AMBIENT, _PRESSURE = 298.15, 101325.0


def solve(case: Row) -> Row:
    length, gap, fin, height = (
        case[f"{name}_mm"] * 1e-3 for name in ("length", "gap", "fin", "height")
    )
    along, across, top = about(length), about(gap + fin), BASE_THICKNESS + height
    blocks = [
        Block("duct", (ENDLESS, ENDLESS, ENDLESS), 0.0),
        Block("air", (ENDLESS, across, (BASE_THICKNESS, top)), None),
        Block("metal", (along, across, (0.0, BASE_THICKNESS)), CONDUCTIVITY),
        Block("metal", (along, (across[0], -gap / 2), (BASE_THICKNESS, top)), CONDUCTIVITY),
        Block("metal", (along, (gap / 2, across[1]), (BASE_THICKNESS, top)), CONDUCTIVITY),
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
