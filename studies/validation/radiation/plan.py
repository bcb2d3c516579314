"""Channels and sinks far beyond the usual shapes, from fixed seeds."""

from collections.abc import Iterator

import numpy as np

from validation.shared.data import Row

EMISSIVITIES = [0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1.0]
RAYS = 200_000
# Gap, length and height [m]. The fit reaches further, to pin down the limits.
_TESTED = ([0.001, 0.015, 0.003], [0.060, 0.400, 0.100])
_FITTED = ([0.0007, 0.008, 0.002], [0.100, 0.600, 0.150])


def _shape(rng: np.random.Generator, bounds: tuple[list[float], list[float]]) -> list[float]:
    return np.exp(rng.uniform(*np.log(bounds))).round(4).tolist()


def channels() -> Iterator[Row]:
    """Single channels, each at every emissivity: some to fit, the others to test."""
    rng = np.random.default_rng(1)
    fitted = [("fit", _shape(rng, _FITTED)) for _ in range(80)]
    tested = [("test", _shape(rng, _TESTED)) for _ in range(52)]
    gaps, lengths, heights = zip(*_TESTED, strict=True)
    corners = [("test", [g, n, h]) for g in gaps for n in lengths for h in heights]
    for use, (gap, length, height) in fitted + tested + corners:
        yield {
            "use": use,
            "gap_m": gap,
            "length_m": length,
            "height_m": height,
            "emissivities": EMISSIVITIES,
        }


def sinks() -> Iterator[Row]:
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
        yield case


def cases() -> list[Row]:
    return [*channels(), *sinks()]
