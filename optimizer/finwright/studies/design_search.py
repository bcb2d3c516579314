"""The best sink whose dimensions are in a drawing's steps.

The global search finds the region. But a step of length can weigh several per cent, so which
neighbour wins is a matter of rounding: each profile nearby is then tried at the longest cut that
would still beat the best.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from finwright.arrays import Array
from finwright.models.evaluation import evaluate_columns
from finwright.models.kind import Fields
from finwright.search import scipy_engine
from finwright.search.problem import Continuous, Points, Problem, Scores
from finwright.studies.design_request import SOURCE, Request

JUNCTION = f"sources.{SOURCE}.junction_temperature_C"
STEPS = {"length": 1.0, "width": 1.0, "fin_height": 0.5, "base_thickness": 0.5, "fin": 0.1}
_REACH = {"fin_count": 3, "width": 6, "fin_height": 8, "base_thickness": 1, "fin": 1}  # in steps
_TRIALS = 9000
_THICKEST_PLATE = 10.0  # mm; beyond it a plate is a block, which fins always beat

# Sinks by dimension in mm, and `fin_count`. `fin` is the thickness at the tip.
Sinks = dict[str, Array]


@dataclass(frozen=True)
class Goal:
    """What to minimize, and whether the temperature limit must hold.

    `per_length`, if given, is in proportion to the objective of each mm of a profile.
    """

    objective: Callable[[Fields], Array]
    limited: bool = True
    per_length: Callable[[Sinks], Array] | None = None


def _section_area(sinks: Sinks) -> Array:
    thickness = 0.5 * (sinks["root"] + sinks["fin"])
    fins = sinks["fin_count"] * thickness * sinks["fin_height"]
    return sinks["width"] * sinks["base_thickness"] + fins


GOALS = {
    "mass": Goal(lambda fields: fields["mass_g"], per_length=_section_area),
    "volume": Goal(
        lambda fields: fields["volume_cm3"] + 1e-7 * fields["mass_g"],  # the lighter of equals
        per_length=lambda sinks: sinks["width"] * (sinks["base_thickness"] + sinks["fin_height"]),
    ),
    "temperature": Goal(lambda fields: fields[JUNCTION], limited=False),
}


@dataclass(frozen=True)
class Found:
    objective: float
    sink: dict[str, float]
    variables: dict[str, Any]  # by dotted path


class Family:
    """The sinks of one orientation, finned or bare, that fit a request's envelope and process."""

    def __init__(self, request: Request, orientation: str, *, finned: bool) -> None:
        self._request, self._orientation, self._finned = request, orientation, finned
        process, (length, width, height) = request.process, request.envelope
        contact = request.contact or (0.0, 0.0)
        step = STEPS["fin_height"]
        limits = {
            "length": (max(process.least_length, contact[0]), length),
            "width": (max(2 * process.least_fin + process.least_gap, contact[1]), width),
            "base_thickness": (process.least_base, min(height, _THICKEST_PLATE)),
        }
        if finned:
            limits["base_thickness"] = (process.least_base, min(height - step, 100.0))
            limits["fin_height"] = (step, height - process.least_base)
            limits["fin"] = (process.least_fin, min(process.most_fin, 20.0))
        self._limits = {
            name: (float(_up(low, STEPS[name])), float(_down(high, STEPS[name])))
            for name, (low, high) in limits.items()
        }

    @property
    def empty(self) -> bool:
        return any(low > high for low, high in self._limits.values())

    def search(self, goal: Goal) -> Found | None:
        """The best sink of the family, or None if none was found to meet the goal's limits."""
        if self.empty or (goal.limited and not self._finned and not self._any_plate_holds()):
            return None
        # In logarithms, so that a small sink is found in a large envelope.
        ranges = dict(self._limits)
        if self._finned:
            ranges["gap"] = (self._request.process.least_gap, max(self._limits["width"][1], 4.0))
        variables = [
            Continuous(n, math.log(0.9 * a), math.log(1.1 * b)) for n, (a, b) in ranges.items()
        ]

        def score(points: Points) -> Scores:
            objective, violation = self._judge(self._decode(points), goal)
            return Scores({"objective": objective}, {"limits": violation})

        outcome = scipy_engine.search(Problem(variables, score), trials=_TRIALS)
        if outcome.best is None:
            return None
        start = self._decode({name: x[[outcome.best]] for name, x in outcome.points.items()})
        if not outcome.found and goal.limited:
            # Close to the most that the envelope carries, only the coolest sinks hold.
            coolest = self.search(GOALS["temperature"])
            start = {n: np.array([v]) for n, v in coolest.sink.items()} if coolest else start
        best = self._best_of(start, goal)
        while best and (better := self._improve(best, goal)):
            best = better
        return best

    def _any_plate_holds(self) -> bool:
        low, high = self._limits["base_thickness"]
        bases = np.arange(low, high + 0.01, STEPS["base_thickness"])
        largest = {name: np.full(len(bases), most) for name, (_, most) in self._limits.items()}
        plates = self._drawn(largest | {"base_thickness": bases})
        return self._best_of(plates, GOALS["mass"]) is not None

    def _decode(self, points: Points) -> Sinks:
        sizes = {name: np.exp(values) for name, values in points.items()}
        sinks = self._drawn(sizes)
        if self._finned:
            # Rounding the count must not close the gaps below the process's least.
            span, pitch = sinks["width"] - sinks["root"], sinks["root"] + sizes["gap"]
            most = np.floor(span / (sinks["root"] + self._request.process.least_gap) + 1e-9)
            sinks["fin_count"] = 1 + np.maximum(np.minimum(np.rint(span / pitch), most), 1)
        return sinks

    def _drawn(self, sizes: Sinks) -> Sinks:
        """The nearest sinks on a drawing's steps and within the envelope."""
        process = self._request.process
        sinks = {
            name: np.clip(_down(sizes[name] + STEPS[name] / 2, STEPS[name]), low, high)
            for name, (low, high) in self._limits.items()
        }
        none = np.zeros_like(sinks["length"])
        if not self._finned:
            fin = none + process.least_fin
            return sinks | {"fin_count": none, "fin_height": none, "fin": fin, "root": fin}
        least_base = _up(process.least_base_to_fin * sinks["fin"], STEPS["base_thickness"])
        base = np.clip(sinks["base_thickness"], least_base, self._limits["base_thickness"][1])
        room = _down(self._request.envelope[2] - base, STEPS["fin_height"])
        height = np.minimum(sinks["fin_height"], room)
        return sinks | {
            "base_thickness": base,
            "fin_height": height,
            "fin_count": np.maximum(sizes.get("fin_count", none), 2),
            "root": _up(process.least_root(sinks["fin"], height), STEPS["fin"]),
        }

    def _columns(self, sinks: Sinks) -> dict[str, Array]:
        names = {name: name for name in ("length", "width", "fin_count", "fin_height")}
        names |= {"fin_thickness": "root", "base_thickness": "base_thickness"}
        if self._finned and self._request.process.draft:
            names["fin_tip_thickness"] = "fin"
        return {f"heatsink.{key}": sinks[name] for key, name in names.items()}

    def _judge(self, sinks: Sinks, goal: Goal) -> tuple[Array, Array]:
        """Each sink's objective, and how far it is from its limits (zero or less holds)."""
        request, count = self._request, len(sinks["length"])
        model = request.model.with_values({"heatsink.orientation": self._orientation})
        fields = evaluate_columns(model, self._columns(sinks), count).fields
        if not fields:
            return np.full(count, np.nan), np.full(count, np.nan)
        violations = list(request.process.violations(fields).values())
        if goal.limited:
            violations.append((request.margin - fields[f"sources.{SOURCE}.margin_K"]) / 100)
        return goal.objective(fields), np.maximum(violations, 0).sum(axis=0)

    def _best_of(self, sinks: Sinks, goal: Goal) -> Found | None:
        """The best that holds, with each one cut shorter for as long as that may pay."""
        best, step = None, STEPS["length"]
        while len(sinks["length"]):
            objective, violation = self._judge(sinks, goal)
            holds = (violation <= 0) & np.isfinite(objective)
            if holds.any():
                row = int(np.where(holds, objective, np.inf).argmin())
                if best is None or objective[row] < best.objective:
                    best = self._found(float(objective[row]), sinks, row)
            holds &= (sinks["length"] > self._limits["length"][0]) & bool(goal.per_length)
            sinks = {name: values[holds] for name, values in sinks.items()}
            sinks["length"] = sinks["length"] - step
        return best

    def _found(self, objective: float, sinks: Sinks, row: int) -> Found:
        variables: dict[str, Any] = {p: float(v[row]) for p, v in self._columns(sinks).items()}
        variables["heatsink.fin_count"] = int(variables["heatsink.fin_count"])
        variables["heatsink.orientation"] = self._orientation
        return Found(objective, {name: float(v[row]) for name, v in sinks.items()}, variables)

    def _improve(self, best: Found, goal: Goal) -> Found | None:
        sink = best.sink
        reach = _REACH if self._finned else {"width": 200, "base_thickness": 4}
        grids = np.meshgrid(*(np.arange(-steps, steps + 1.0) for steps in reach.values()))
        moves = {name: grid.ravel() for name, grid in zip(reach, grids, strict=True)}
        sizes = {name: sink[name] + move * STEPS.get(name, 1) for name, move in moves.items()}
        if self._finned:  # a fin more takes a pitch more
            pitch = (sink["width"] - sink["root"]) / (sink["fin_count"] - 1)
            centre = np.minimum(
                sink["width"] + moves["fin_count"] * pitch, self._limits["width"][1]
            )
            sizes["width"] = centre + moves["width"] * STEPS["width"]
        sizes["length"] = np.full_like(sizes["width"], sink["length"])
        drawn = self._drawn(sizes)
        near = dict(zip(drawn, _distinct(np.array(list(drawn.values()))), strict=True))
        shortest, longest = self._limits["length"]
        if goal.per_length:
            to_beat = sink["length"] * goal.per_length({n: np.array([v]) for n, v in sink.items()})
            cut = _down(to_beat / goal.per_length(near) + 1e-6, STEPS["length"])
            near["length"] = np.minimum(cut, longest)
            near = {name: values[cut >= shortest] for name, values in near.items()}
        elif not goal.limited:
            near["length"] = np.full_like(near["length"], longest)
        found = self._best_of(near, goal)
        return found if found and found.objective < best.objective - 1e-9 else None


def _distinct(columns: Array) -> Array:
    ordered = columns[:, np.lexsort(columns)]
    return ordered[:, np.r_[True, np.diff(ordered).any(axis=0)]]


def _down(size: Array | float, step: float) -> Array:
    return np.round(np.floor(np.divide(size, step) + 1e-9) * step, 6)


def _up(size: Array | float, step: float) -> Array:
    return -_down(np.negative(size), step)
