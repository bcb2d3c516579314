"""The warm-up by 3-D conduction in the base and the fins.

The finite volumes give the Laplace transform of the rise, and the method of Gaver and Stehfest
(1970) turns that into time.
"""

from functools import cache
from math import comb, factorial, log

import numpy as np

from finwright.models.parts.materials import MATERIALS
from validation.shared.conduction import solve_back
from validation.shared.data import Row
from validation.warm_up.plan import TIMES

_HALF = 4
_STEHFEST = [
    (-1) ** (n + _HALF)
    * sum(
        k ** (_HALF + 1) * comb(_HALF, k) * comb(2 * k, k) * comb(k, n - k) / factorial(_HALF)
        for k in range((n + 1) // 2, min(n, _HALF) + 1)
    )
    for n in range(1, 2 * _HALF + 1)
]


def solve(case: Row) -> Row:
    return {"rise_K_W": _rises(case["model"])}


def _rises(model: Row) -> list[float]:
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
