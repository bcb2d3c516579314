"""Sinks and plates with one source or several, from fixed seeds."""

from collections.abc import Iterator

import numpy as np

from finwright.arrays import Array
from validation.shared.data import Row

Range = tuple[float, float]

# Ranges in mm, but for the count, k and h. Each family changes a few of the usual ones.
_USUAL: dict[str, Range] = {
    "length": (30, 220),
    "count": (4, 18),
    "gap": (2, 14),
    "height": (8, 60),
    "thickness": (0.8, 3.5),
    "base": (2, 10),
    "source": (9, 45),
    "k": (90, 400),
    "h": (3, 15),
}
FAMILIES: dict[str, dict[str, Range]] = {
    "usual": {},
    "light": {
        "length": (20, 120),
        "count": (2, 10),
        "gap": (6, 20),
        "height": (20, 90),
        "thickness": (1.5, 1.5),
        "base": (3, 3),
        "source": (9, 25),
        "k": (201, 201),
    },
    "thin base": {"count": (2, 9), "gap": (5, 30), "thickness": (1.5, 6), "base": (1, 3)},
    "small source": {"length": (20, 60), "count": (3, 7), "source": (2.5, 7)},
    "dense": {"count": (15, 50), "gap": (0.5, 2.5), "thickness": (0.3, 2), "h": (1, 80)},
    "poor conductor": {"count": (3, 12), "k": (0.2, 50)},
    "bare plate": {"height": (0, 0), "base": (0.8, 6), "k": (0.2, 400)},
}


def _draw(rng: np.random.Generator, span: Range) -> float:
    low, high = span
    return low if low == high else float(f"{low * (high / low) ** rng.random():.3g}")


def _body(rng: np.random.Generator, ranges: dict[str, Range]) -> Row:
    drawn = {name: _draw(rng, span) for name, span in ranges.items()}
    count = round(drawn["count"])
    return {
        "length_m": round(drawn["length"] / 1e3, 4),
        "width_m": round((count * drawn["thickness"] + (count - 1) * drawn["gap"]) / 1e3, 4),
        "base_thickness_m": round(drawn["base"] / 1e3, 4),
        "fin_height_m": round(drawn["height"] / 1e3, 4),
        "fin_thickness_m": round(drawn["thickness"] / 1e3, 4),
        "fin_count": count if drawn["height"] else 0,
        "conductivity_W_mK": drawn["k"],
        "h_W_m2K": drawn["h"],
    }


def _source(rng: np.random.Generator, body: Row, span: Range, place: int) -> tuple[Array, Array]:
    """A size and a position: centred, anywhere, or flush with a corner."""
    back = np.array([body["width_m"], body["length_m"]])
    size = np.minimum([_draw(rng, span) / 1e3, _draw(rng, span) / 1e3], 0.8 * back).round(4)
    offset = [0.0, rng.uniform(-1, 1, 2), 1.0][place]
    return size, (offset * (back - size) / 2).round(5)


def single_sources() -> Iterator[Row]:
    rng = np.random.default_rng(3)
    for family, changes in FAMILIES.items():
        ranges = _USUAL | changes
        for index in range(48 if family in ("usual", "light") else 21):
            body = _body(rng, ranges)
            size, position = _source(rng, body, ranges["source"], index % 3)
            case = body | {"source_size_m": size.tolist(), "source_position_m": position.tolist()}
            if family == "small source":
                case["refine"] = 2  # six layers through a thick base read up to 16 % high
            yield {"family": family, **case}


def several_sources() -> Iterator[Row]:
    rng = np.random.default_rng(4)
    for family in ("usual", "light", "bare plate") * 8:
        body = _body(rng, _USUAL | FAMILIES[family] | {"length": (70, 160), "count": (7, 12)})
        count = rng.integers(2, 7)
        sources: list[tuple[Array, Array]] = []
        while len(sources) < count:
            size, position = _source(rng, body, (9, 20), 1)
            if all((abs(position - at) >= (size + other) / 2).any() for other, at in sources):
                sources.append((size, position))
        sizes, positions = map(np.array, zip(*sources, strict=True))
        powers = rng.integers(1, 11, count)
        yield {
            "family": family,
            **body,
            "source_sizes_m": sizes.tolist(),
            "source_positions_m": positions.tolist(),
            "powers_W": powers.tolist(),
        }


def cases() -> list[Row]:
    return [*single_sources(), *several_sources()]
