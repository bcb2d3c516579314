"""Fit the model of nearby walls to the coupled simulations."""

from collections import defaultdict
from copy import deepcopy
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

import finwright
from finwright.arrays import Array
from finwright.models.parts.orientation import UPPER_SIDES
from finwright.models.result import sink_of
from finwright.physics.air import film
from finwright.physics.box.geometry import WALLS
from finwright.physics.clearance import fitted
from finwright.physics.clearance.hindrance import Surrounded
from finwright.physics.constants import SEA_LEVEL_PRESSURE, ZERO_CELSIUS
from validation.clearance import DATA
from validation.shared import coupled
from validation.shared.data import Row
from validation.shared.fitting import Constant

CONSTANTS = {
    "half_gap": Constant(
        0.5,
        "The gap, over length/Ra^¼, at which an outer face keeps half of its heat.",
        (0, 1),
    ),
    "down.back.half_gap": Constant(
        3.0, "The gap, over length/Ra^¼, at which a back under a ceiling keeps half its heat.", (1,)
    ),
    "down.ceiling_loss": Constant(
        0.17, "The share of the channels' heat that a sink loses on a ceiling.", (0,), is_share=True
    ),
    "vertical.end_blockage_gap": Constant(
        0.1,
        "The gap, in sink heights, within which a wall blocks the end of an upright channel.",
        (0, 1),
    ),
    "front_bypass": Constant(
        0.6,
        "The share of the blocked air that passes through the open front instead.",
        (0, 1),
        is_share=True,
    ),
    "end_wall_outer_loss": Constant(
        0.23,
        "The share of the outer faces' heat that is lost if the channels' ends are blocked.",
        (0,),
        is_share=True,
    ),
    "slot.outer_loss": Constant(
        6.0, "How much more a narrow slot hinders the outer faces than the channels, squared.", (1,)
    ),
    "slot.channel_friction": Constant(
        6.0, "The friction of the channels, where the slot's air passes through them.", (0,)
    ),
    "slot.viscous_gap": Constant(
        3.0, "The gap, over length/Ra^¼, at which friction halves the flow in a slot.", (0,)
    ),
    "slot.active_height": Constant(
        0.45, "The share of the sink's height that adds to the slot above or below it.", (1,)
    ),
    "slot.stack_height": Constant(
        3.0, "The head that drives the slot's flow, over the active height of the sink.", (1,)
    ),
    "slot.closed_side_factor": Constant(
        0.3, "The share of the active height that carries air at a side without channels.", (0, 1)
    ),
    "above.confinement_loss": Constant(
        0.67,
        "The share of the flow under a lid that a near floor stops.",
        (0, 1, "below.confinement_loss"),
        is_share=True,
    ),
    "below.confinement_loss": Constant(
        0.89,
        "The share of the flow over a floor that a near lid stops.",
        (1, "above.confinement_loss"),
        is_share=True,
    ),
    "confinement_spacing": Constant(
        0.6,
        "The distance from floor to lid, over √(plan area), at which half of those losses apply.",
        (1, np.inf),
    ),
    "upright.above.discharge_coefficient": Constant(
        0.6,
        "The exchange flow around an upright sink under a lid, over area × √(g β ΔT × head).",
        ("level.above.discharge_coefficient", "upright.below.discharge_coefficient"),
    ),
    "upright.below.discharge_coefficient": Constant(
        2.0,
        "The exchange flow around an upright sink over a floor, over area × √(g β ΔT × head).",
        ("level.below.discharge_coefficient", "upright.above.discharge_coefficient"),
    ),
    "level.above.discharge_coefficient": Constant(
        0.3,
        "The exchange flow around a level sink under a lid, over area × √(g β ΔT × head).",
        ("upright.above.discharge_coefficient", "level.below.discharge_coefficient"),
    ),
    "level.below.discharge_coefficient": Constant(
        0.5,
        "The exchange flow around a level sink over a floor, over area × √(g β ΔT × head).",
        ("upright.below.discharge_coefficient", "level.above.discharge_coefficient"),
    ),
    "view_distance_factor": Constant(
        1.2, "The factor on the gap in the view factor to the warm part of a wall.", (1,)
    ),
    "wall_reradiation": Constant(
        0.15, "The share of all the sink's radiation that a near, warm wall sends back.", (0,)
    ),
    "down.stratification_loss": Constant(
        0.09,
        "The share of the radiation that is lost where warm air stays under a ceiling.",
        (0,),
        is_share=True,
    ),
}
_EXPONENT = 1.22  # heat grows about as this power of the rise
_NO_WALL = 1e7
_MIRRORS = {"vertical": ["left right"], "sideways": ["top bottom"]}


class InOpenAir(NamedTuple):
    """What sinks would lose in open air at their simulated temperatures. SI units."""

    length: Array
    width: Array
    height: Array
    hollow: Array
    spacing: Array
    buoyancy: Array
    heat_per_length: Array  # the air's conductivity times the rise
    black_area: Array
    emissivity: Array
    channels: Array
    outer: Array
    back: Array
    front_radiation: Array
    back_radiation: Array


class Heats:
    """Sinks of one orientation. Comparing heats at the simulated temperature needs no solve."""

    def __init__(self, rows: list[Row], orientation: str) -> None:
        self._orientation = orientation
        self._power = np.array([coupled.power(row) for row in rows])
        self._open = InOpenAir(*np.array([np.hstack(_in_open_air(row)) for row in rows]).T)
        gaps = [row["model"]["heatsink"]["clearance"] for row in rows]
        self._gaps = {
            side: 1e-3 * np.array([own.get(side, _NO_WALL) for own in gaps]) for side in WALLS
        }

    def log_errors(self) -> Array:
        """Return about the logarithm of each predicted rise over the simulated one."""
        sink = self._open
        size = sink.length, sink.width, sink.height
        walls = Surrounded(size, sink.hollow, sink.spacing, self._gaps, fitted.CONSTANTS)
        convected = np.array([sink.channels, sink.outer, sink.back])
        whole = convected.sum(0) / sink.heat_per_length
        shares = walls.convection(UPPER_SIDES[self._orientation], sink.buoyancy, whole)
        down = self._orientation == "horizontal_down"
        front, back = walls.radiation(sink.black_area, sink.emissivity, down)
        radiated = front * sink.front_radiation + back * sink.back_radiation
        return np.log(self._power / ((convected * shares).sum(0) + radiated)) / _EXPONENT


def _in_open_air(row: Row) -> InOpenAir:
    model, rise = without_walls(row["model"]), row["source_rise_K"]["part"]
    ambient = model["environment"]["ambient"]
    table = model["heatsink"] | {"base_temperature": ambient + rise}
    result = finwright.solve({"environment": model["environment"], "heatsink": table})
    sink, terms, kelvin = sink_of(result), result.terms, np.array([ambient + ZERO_CELSIUS])
    air, emissivity = film(kelvin + rise, kelvin, SEA_LEVEL_PRESSURE), sink.solid.emissivity
    front = sink.radiating_area(emissivity)
    back = emissivity * sink.size[0] * sink.size[1] * sink.exposed_back
    return InOpenAir(
        *sink.size,
        hollow=sink.hollow,
        spacing=sink.gap,
        buoyancy=air.buoyancy * rise,
        heat_per_length=air.conductivity * rise,
        black_area=front,
        emissivity=emissivity,
        channels=terms.channels.heat_W,
        outer=terms.outer.heat_W,
        back=terms.back.heat_W if "back" in terms else 0,
        front_radiation=terms.radiation.heat_W * front / (front + back),
        back_radiation=terms.radiation.heat_W * back / (front + back),
    )


def without_walls(model: Row) -> Row:
    model = deepcopy(model)
    del model["heatsink"]["clearance"]
    return model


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


def _is_in_duct(row: Row) -> bool:
    return {"back", "front", "left", "right"} <= set(row["model"]["heatsink"]["clearance"])


class ClearanceFit(coupled.CoupledFit):
    title = "Nearby walls"
    module, data, constants = fitted, DATA, CONSTANTS
    tolerance = 1e-4

    def __init__(self) -> None:
        # One case was run in a duct, which finwright refuses.
        self.rows = [row for row in coupled.sound("near", "winner") if not _is_in_duct(row)]

    @cached_property
    def _heats(self) -> list[tuple[list[int], Heats]]:
        places = defaultdict(list)
        for place, row in enumerate(self.rows):
            places[self.group(row)].append(place)
        return [
            (own, Heats([self.rows[place] for place in own], orientation))
            for orientation, own in places.items()
        ]

    def errors(self) -> Array:
        errors = np.zeros(len(self.rows))
        for places, heats in self._heats:
            errors[places] = heats.log_errors()
        return errors

    def ranges(self) -> dict[str, Any]:
        sinks = [sink_of(finwright.solve(without_walls(row["model"]))) for row in self.rows]
        sizes = 1e3 * np.array([np.hstack(sink.size) for sink in sinks])
        ranges = {}
        for name, values in zip(("length", "width", "height"), sizes.T, strict=True):
            low, high = np.floor(0.7 * values.min()), np.ceil(1.3 * values.max())
            ranges[f"The sink's {name} [mm]"] = float(low), float(high)
        return {"SIMULATED": simulated_sides(self.rows), "RANGES": ranges}


FIT = ClearanceFit()
