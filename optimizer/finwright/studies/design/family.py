"""The sinks that `design` may choose from: on a drawing's steps, in the envelope, makeable."""

from typing import Any

import numpy as np

from finwright.arrays import Array
from finwright.models.core.kind import Fields
from finwright.models.evaluation import evaluate_columns
from finwright.models.parts.orientation import side_of
from finwright.models.sinks.pin import MOST_PINS
from finwright.physics.box.geometry import WALLS, opposite
from finwright.studies.design.request import Request

STEPS = {"length": 1.0, "width": 1.0, "fin_height": 0.5, "base_thickness": 0.5, "fin": 0.1}
_THICKEST = {"plate": 10.0, "base": 100.0, "fin": 20.0}  # mm; beyond these, metal only adds mass

# Sinks by dimension in mm, and `fin_count`. `fin` is the thickness at the tip, `root` at the base.
# Of pins, `fin_count` is that across the width, and the pitch along the length is about the same.
# `fill` is the share of a plate fin's metal that a row of them has.
Sinks = dict[str, Array]


class Family:
    """The sinks of one orientation, finned or bare. `limits` holds each dimension's range."""

    def __init__(self, request: Request, orientation: str, *, finned: bool) -> None:
        self.request, self.orientation, self.finned = request, orientation, finned
        self._model = request.model.with_values({"heatsink.orientation": orientation})
        self.has_pins = finned and request.shape == "pin"
        if self.has_pins:
            pins = {"heatsink.shape": "pin", "heatsink.pin_section": request.process.pin_section}
            self._model = self._model.with_values(pins)
        self.walls = [*dict.fromkeys(side_of(wall, orientation) for wall in request.walls)]
        process, (length, width, height) = request.process, request.envelope
        contact = request.contact or (0.0, 0.0)
        step = STEPS["fin_height"]
        limits = {
            "length": (max(process.least_length, contact[0]), length),
            "width": (max(2 * request.least_fin + process.least_gap, contact[1]), width),
            "base_thickness": (process.least_base, min(height, _THICKEST["plate"])),
        }
        if finned:
            limits["base_thickness"] = (process.least_base, min(height - step, _THICKEST["base"]))
            limits["fin_height"] = (step, height - process.least_base)
            limits["fin"] = (request.least_fin, min(process.most_fin, _THICKEST["fin"]))
        self.limits = {
            name: (float(_up(low, STEPS[name])), float(down(high, STEPS[name])))
            for name, (low, high) in limits.items()
        }

    @property
    def empty(self) -> bool:
        return any(low > high for low, high in self.limits.values())

    def drawn(self, sizes: Sinks) -> Sinks:
        """The family's nearest sinks. Fins that would stand too close are left out."""
        process = self.request.process
        sinks = {
            name: np.clip(down(sizes[name] + STEPS[name] / 2, STEPS[name]), low, high)
            for name, (low, high) in self.limits.items()
        }
        if not self.finned:
            none = np.zeros_like(sinks["length"])
            fin = none + process.least_fin
            return sinks | {
                "fin_count": none,
                "fin_height": none,
                "fin": fin,
                "root": fin,
                "fill": none,
            }
        least_base = _up(process.least_base_to_fin * sinks["fin"], STEPS["base_thickness"])
        base = np.clip(sinks["base_thickness"], least_base, self.limits["base_thickness"][1])
        room = down(self.request.envelope[2] - base, STEPS["fin_height"])
        height = np.minimum(sinks["fin_height"], room)
        root = _up(process.least_root(sinks["fin"], height), STEPS["fin"])
        root = sinks["fin"] if self.has_pins else root
        most = 1 + down((sinks["width"] - root) / (root + process.least_gap), 1)
        count = np.maximum(np.minimum(np.rint(sizes["fin_count"]), most), 2)
        fill = np.ones_like(root)
        if self.has_pins:
            section = np.pi / 4 if process.pin_section == "round" else 1.0
            fill = section * root / _pitch(sinks["width"], root, count)
        return sinks | {
            "fill": fill,
            "base_thickness": base,
            "fin_height": height,
            "fin_count": count,
            "root": root,
        }

    def solve(self, sinks: Sinks) -> Fields:
        return evaluate_columns(self._model, self._columns(sinks), len(sinks["length"])).fields

    def variables(self, sink: Sinks) -> dict[str, Any]:
        """The first of these sinks, by dotted path."""
        sizes = {path: float(values[0]) for path, values in self._columns(sink).items()}
        given = self._model.given()
        named = (f"heatsink.{key}" for key in ("orientation", "shape", "pin_section"))
        return {path: given[path] for path in named if path in given} | sizes

    def _columns(self, sinks: Sinks) -> dict[str, Array]:
        names = {name: name for name in ("length", "width", "fin_count", "fin_height")}
        names |= {"fin_thickness": "root", "base_thickness": "base_thickness"}
        if self.has_pins:
            names |= {
                "pin_size": names.pop("fin_thickness"),
                "pin_count.width": names.pop("fin_count"),
                "pin_count.length": "rows",
            }
            sinks = sinks | {"rows": self._rows(sinks)}
        elif self.finned and self.request.process.draft:
            names["fin_tip_thickness"] = "fin"
        columns = {f"heatsink.{key}": sinks[name] for key, name in names.items()}
        return columns | {f"heatsink.clearance.{s}": gap for s, gap in self._gaps(sinks).items()}

    def _rows(self, sinks: Sinks) -> Array:
        size = sinks["root"]
        pitch, span = _pitch(sinks["width"], size, sinks["fin_count"]), sinks["length"] - size
        most = down(span / (size + self.request.process.least_gap), 1)
        return 1 + np.clip(np.minimum(np.rint(span / pitch), most), 1, MOST_PINS - 1)

    def _gaps(self, sinks: Sinks) -> dict[str, Array]:
        """The back lies on the envelope's. A sink is midway between two walls, or far from one."""
        sizes = sinks["length"], sinks["width"], sinks["base_thickness"] + sinks["fin_height"]
        gaps = {}
        for side in self.walls:
            axis = WALLS[side][0]
            spare = np.maximum(self.request.envelope[axis] - sizes[axis], 0)
            share = 0.5 if axis != 2 and opposite(side) in self.walls else side != "back"
            gaps[side] = np.round(share * spare, 6)
        return gaps


def _pitch(width: Array, size: Array, count: Array) -> Array:
    return np.maximum((width - size) / (count - 1), size)


def down(size: Array | float, step: float) -> Array:
    return np.round(np.floor(np.divide(size, step) + 1e-9) * step, 6)


def _up(size: Array | float, step: float) -> Array:
    return -down(np.negative(size), step)
