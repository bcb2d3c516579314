"""Sinks and plates with a small source, from a fixed seed."""

from collections.abc import Iterator

import numpy as np

from validation.shared.data import Row

TIMES = (0.1, 0.4, 1.6, 6.4, 25.6)  # s; they share most of their rates in the Laplace transform


def cases() -> Iterator[Row]:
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
        model = {
            "heatsink": sink,
            "sources": {"part": {"power": 10, "size": size, "position": position}},
        }
        yield {"model": model}
