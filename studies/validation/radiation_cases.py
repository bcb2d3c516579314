"""Trace random channels and sinks far beyond the usual shapes, and store the results.

Run from `studies/` as `python -m validation.radiation_cases` (two minutes).
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from validation.ray_trace import channel_areas, effective_area

DATA = Path(__file__).parent / "data"
EMISSIVITIES = [0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1.0]
RAYS = 200_000
# Gap, length and height [m]. The fit reaches further, to pin down the limits.
_TESTED = ([0.001, 0.015, 0.003], [0.060, 0.400, 0.100])
_FITTED = ([0.0007, 0.008, 0.002], [0.100, 0.600, 0.150])


def _shape(rng: np.random.Generator, bounds: tuple[list[float], list[float]]) -> list[float]:
    return np.exp(rng.uniform(*np.log(bounds))).round(4).tolist()


def channels() -> Iterator[dict[str, Any]]:
    """Single channels, each at every emissivity: some to fit, the others to test."""
    rng = np.random.default_rng(1)
    fitted = [("fit", _shape(rng, _FITTED)) for _ in range(80)]
    tested = [("test", _shape(rng, _TESTED)) for _ in range(52)]
    gaps, lengths, heights = zip(*_TESTED, strict=True)
    corners = [("test", [g, n, h]) for g in gaps for n in lengths for h in heights]
    for use, (gap, length, height) in fitted + tested + corners:
        areas = channel_areas(gap, length, height, EMISSIVITIES, RAYS)
        yield {
            "use": use,
            "gap_m": gap,
            "length_m": length,
            "height_m": height,
            "emissivities": EMISSIVITIES,
            "areas_m2": [float(f"{area:.5g}") for area in areas],
        }


def sinks() -> Iterator[dict[str, Any]]:
    rng = np.random.default_rng(2)
    for index in range(60):
        gap, length, height = _shape(rng, _TESTED)
        count, thickness = int(rng.integers(2, 31)), round(rng.uniform(0.0003, 0.003), 4)
        case = {
            "id": f"radiation-wide-{index:02}",
            "length_m": length,
            "width_m": round(count * thickness + (count - 1) * gap, 4),
            "base_thickness_m": round(rng.uniform(0.002, 0.008), 4),
            "fin_height_m": height,
            "fin_thickness_m": thickness,
            "fin_count": count,
            "emissivity": round(rng.uniform(0.02**0.5, 1) ** 2, 3),
            "rays": RAYS,
        }
        yield {**case, "effective_area_m2": float(f"{effective_area(case):.4g}")}


if __name__ == "__main__":
    for name, cases in ("radiation_channels", channels()), ("radiation_wide", sinks()):
        (DATA / f"{name}.jsonl").write_text("".join(json.dumps(case) + "\n" for case in cases))
