"""Fit the model of nearby walls to the coupled simulations, and write it into the package.

Run from `studies/` as `python -m validation.fit_clearance`. The fit compares heats at each
simulated temperature, which is quick. The errors that it reports come from `finwright.solve`.
"""

from collections import defaultdict
from copy import deepcopy

import numpy as np

import finwright
from finwright.arrays import Array
from finwright.models.parts.orientation import UPPER_SIDES
from finwright.models.result import sink_of
from finwright.physics.air import film
from finwright.physics.box.geometry import WALLS
from finwright.physics.clearance import fitted
from finwright.physics.clearance.hindrance import Constants, Surrounded
from finwright.physics.constants import SEA_LEVEL_PRESSURE, ZERO_CELSIUS
from validation import coupled
from validation.coupled import Row

# Where the fit starts: round values from a first look at the cases.
START = {
    "layer": 0.5, "back_layer": 1.5, "down.back_layer": 3.0, "ceiling": 0.2,
    "vertical.reach": 0.1, "level.reach": 1.0, "by_front": 1.5, "down.by_front": 0.2,
    "ends_outer": 0.3, "outer": 6.0, "friction": 6.0, "narrow": 1.0, "thin": 3.0,
    "head": 3.0, "corner": 0.6, "closed_side": 0.3,
    "above.between": 2.0, "below.between": 8.0, "sandwich": 0.6,
    "upright.above.own": 0.4, "upright.above.flow": 0.6,
    "upright.below.own": 0.4, "upright.below.flow": 2.0,
    "level.above.own": 0.5, "level.above.flow": 0.3,
    "level.below.own": 0.5, "level.below.flow": 0.5,
    "spread": 1.2, "wall_cooling": 0.2, "warm_wall": 0.15, "down.warm_walls": 0.1,
}  # fmt: skip
FOLDS = 10
_EXPONENT = 1.22  # heat grows about as this power of the rise
_NO_WALL = 1e7
_MIRRORS = {"vertical": ["left right"], "sideways": ["top bottom"]}


class Heats:
    """What each simulated sink would lose in open air at its simulated temperature."""

    def __init__(self, rows: list[Row]) -> None:
        self._count, columns = len(rows), defaultdict(list)
        for place, row in enumerate(rows):
            columns[row["model"]["heatsink"]["orientation"]].append([place, *_in_open_air(row)])
        self._columns = {orientation: np.array(own).T for orientation, own in columns.items()}

    def errors(self, constants: Constants) -> Array:
        """About the relative errors of the rise."""
        errors = np.zeros(self._count)
        for orientation, (place, *columns) in self._columns.items():
            size, (hollow, spacing, buoyancy, scale, black_area, emissivity, power) = (
                columns[:3],
                columns[3:10],
            )
            convected, radiated, gaps = np.array(columns[10:13]), columns[13:15], columns[15:]
            walls = Surrounded(
                size, hollow, spacing, dict(zip(WALLS, gaps, strict=True)), constants
            )
            shares = walls.convection(UPPER_SIDES[orientation], buoyancy, convected.sum(0) / scale)
            heat = (convected * shares).sum(0)
            kept = walls.radiation(black_area, emissivity, orientation == "horizontal_down")
            heat += sum(map(np.multiply, radiated, kept))
            errors[place.astype(int)] = np.log(power / heat) / _EXPONENT
        return errors


def _in_open_air(row: Row) -> list[float]:
    model, rise = deepcopy(row["model"]), row["source_rise_K"]["part"]
    ambient, table = model["environment"]["ambient"], model["heatsink"]
    gaps = table.pop("clearance")
    table["base_temperature"] = ambient + rise
    result = finwright.solve({"environment": model["environment"], "heatsink": table})
    sink, terms, kelvin = sink_of(result), result.terms, np.array([ambient + ZERO_CELSIUS])
    air, emissivity = film(kelvin + rise, kelvin, SEA_LEVEL_PRESSURE), sink.solid.emissivity
    front = sink.radiating_area(emissivity)
    back = emissivity * sink.size[0] * sink.size[1] * sink.exposed_back
    values = [
        *sink.size, sink.hollow, sink.gap, air.buoyancy * rise, air.conductivity * rise, front,
        emissivity, coupled.power(row),
        *(terms[name].heat_W if name in terms else 0 for name in ("channels", "outer", "back")),
        *(terms.radiation.heat_W * area / (front + back) for area in (front, back)),
        *(gaps.get(side, _NO_WALL) * 1e-3 for side in WALLS),
    ]  # fmt: skip
    return np.hstack(values).tolist()


def simulated_sides(rows: list[Row]) -> dict[str, list[str]]:
    """By the side that faces up, the largest sets of walls. Mirror images count as simulated."""
    found = defaultdict(set)
    for row in rows:
        sink = row["model"]["heatsink"]
        sets = [frozenset(sink["clearance"])]
        for pair in map(str.split, _MIRRORS.get(sink["orientation"], ["left right", "top bottom"])):
            swap = dict(zip(pair, pair[::-1], strict=True))
            sets += [frozenset(swap.get(side, side) for side in sides) for sides in sets]
        found[UPPER_SIDES[sink["orientation"]]].update(sets)
    return {
        upper: sorted(" ".join(sorted(s)) for s in sets if not any(s < other for other in sets))
        for upper, sets in sorted(found.items())
    }


def main() -> None:
    rows = coupled.near_walls()
    heats = Heats(rows)
    constants, folds = coupled.fit_in_folds(heats.errors, START, rows, FOLDS, "clearance")
    sinks = [sink_of(finwright.solve(_without_walls(row))) for row in rows]
    sizes = 1e3 * np.array([np.hstack(sink.size) for sink in sinks])
    ranges = {
        f"The sink's {name} [mm]": (float(np.floor(0.7 * low)), float(np.ceil(1.3 * high)))
        for name, low, high in zip(
            ("length", "width", "height"), sizes.min(0), sizes.max(0), strict=True
        )
    }
    written = {
        "CONSTANTS": constants,
        "ERROR": 0.0,
        "SIMULATED": simulated_sides(rows),
        "RANGES": ranges,
    }
    vars(fitted).update(written)
    # The least allowance for the walls with which the likely error covers nine cases in ten, and
    # two more in a hundred for the scatter of that share between samples of this size.
    errors, open_air = coupled.held_out(rows, fitted, folds).T
    fitted.ERROR = 1.0
    lost = coupled.held_out(rows, fitted, folds)[:, 1] - open_air
    needed = np.quantile((abs(errors) - open_air) / (lost + 1e-9), 0.92)
    written["ERROR"] = float(np.ceil(100 * needed) / 100)
    coupled.write_fitted(fitted, written)
    mean, worst = abs(errors).mean(), abs(errors).max()
    print(f"{len(rows)} cases, cross-validated: mean {mean:.1%}, worst {worst:.1%}")


def _without_walls(row: Row) -> dict:
    model = deepcopy(row["model"])
    del model["heatsink"]["clearance"]
    return model


if __name__ == "__main__":
    main()
