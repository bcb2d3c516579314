"""Channels with laminar flow, from a fixed seed."""

from collections.abc import Iterator

import numpy as np

from validation.shared.data import Row

CONDUCTIVITY = 200.0  # W/(m·K)
BASE_THICKNESS = 4e-3  # m


def cases() -> Iterator[Row]:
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
