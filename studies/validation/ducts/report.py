"""Ducted plate fins against laminar CFD of one channel. No constant is fitted to them."""

from pathlib import Path

import numpy as np

import finwright
from finwright.arrays import Array
from validation.ducts import DATA
from validation.ducts.plan import BASE_THICKNESS, CONDUCTIVITY
from validation.shared.data import Row, read_rows
from validation.shared.reporting import percentages

CHANNELS = 60  # in the model, so that its two outer fins hardly count


def simulated() -> list[Row]:
    return [case for case in read_rows(DATA / "channels.jsonl") if not case["fault"]]


def model(case: Row) -> Row:
    """Return a sink of many such channels, with a fan so strong that it fixes the flow."""
    flow = case["speed_m_s"] * case["gap_mm"] * case["height_mm"] * 1e-3 * CHANNELS
    sink = {
        "length": case["length_mm"],
        "fin_count": CHANNELS + 1,
        "fin_spacing": case["gap_mm"],
        "fin_thickness": case["fin_mm"],
        "fin_height": case["height_mm"],
        "base_thickness": BASE_THICKNESS * 1e3,
        "conductivity": CONDUCTIVITY,
        "emissivity": 0,
        "orientation": "horizontal_up",
    }
    return {
        "heatsink": sink,
        "fan": {"free_flow": flow, "max_pressure": 2e4},
        "sources": {"part": {"power": case["power_W"] * CHANNELS}},
    }


def errors(case: Row) -> tuple[float, float]:
    """Return the relative errors of the resistance and of the pressure, at the case's flow."""
    result = finwright.solve(model(case))
    resistance = result.resistance_K_W * CHANNELS / case["resistance_K_W"]
    pressure = result.fan_pressure_Pa / case["pressure_Pa"]
    return resistance - 1, pressure - 1


def all_errors() -> Array:
    return np.array([errors(case) for case in simulated()])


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
